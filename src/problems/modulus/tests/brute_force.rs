//! Every solver against the usage matrix of all paths, written out.

use clarabel::{
    algebra::CscMatrix,
    solver::{DefaultSettings, DefaultSolver, IPSolver, SupportedConeT as Cone},
};
use proptest::{prelude::*, sample::select};
use tempolab_core::{
    catalog::{Instance, Network},
    graph::{Contact, Contacts, Edge, Graph, Time, Vertex},
};
use tempolab_testing::{cases, solve};

use super::{close, value};
use crate::{
    Family, Penalty,
    distance::{pareto_dijkstra, static_expansion},
};

const VERTICES: usize = 6;
const SOURCE: Vertex = Vertex::new(0);
const TARGET: Vertex = Vertex::new(1);

/// Weighted multigraphs whose edges have one to three times, many of them tied.
fn multigraphs() -> impl Strategy<Value = Contacts> {
    let times = prop::collection::vec(0..7 as Time, 1..=3);
    let edge = (0..VERTICES, 0..VERTICES, select(&[0.5, 1.0, 3.0][..]), times);
    (prop::collection::vec(edge, 6..18), any::<bool>()).prop_map(|(edges, directed)| {
        let ends = edges.iter().map(|&(u, v, ..)| (Vertex::new(u), Vertex::new(v))).collect();
        let rows = edges.iter().enumerate().flat_map(|(index, (.., times))| {
            times.iter().map(move |&time| (Edge::new(index), time))
        });
        Contacts::on_edges(Graph::new(VERTICES, ends, directed), rows)
            .with_weights(edges.iter().map(|&(_, _, weight, _)| weight).collect())
    })
}

#[derive(Debug, Clone, Copy)]
struct Setting {
    /// As on the command line.
    words: &'static str,
    /// `None` for the static family.
    penalty: Option<Penalty>,
    phi: fn(f64) -> f64,
}

const SETTINGS: &[Setting] = &[
    Setting { words: "family=static", penalty: None, phi: |_| 0.0 },
    Setting { words: "penalty=none", penalty: Some(Penalty::None), phi: |_| 0.0 },
    Setting {
        words: "penalty=edge-product phi=1+t/2",
        penalty: Some(Penalty::EdgeProduct),
        phi: |t| 1.0 + t / 2.0,
    },
    Setting { words: "phi=1+t/2", penalty: Some(Penalty::PathProduct), phi: |t| 1.0 + t / 2.0 },
    Setting {
        words: "penalty=edge-sum phi=t/8",
        penalty: Some(Penalty::EdgeSum),
        phi: |t| t / 8.0,
    },
    Setting {
        words: "penalty=path-sum phi=t/4",
        penalty: Some(Penalty::PathSum),
        phi: |t| t / 4.0,
    },
];

/// Every path without a repeated vertex, at every choice of times if it is `timed`.
fn all_paths(network: &Contacts, timed: bool) -> Vec<Vec<Contact>> {
    let (mut paths, mut open) = (Vec::new(), vec![(vec![SOURCE], Vec::<Contact>::new())]);
    let mut contacts = network.contacts().to_vec();
    if !timed {
        contacts.sort_by_key(|contact| contact.edge);
        contacts.dedup_by_key(|contact| contact.edge);
    }
    while let Some((visited, path)) = open.pop() {
        if visited.last() == Some(&TARGET) {
            paths.push(path);
            continue;
        }
        for &contact in &contacts {
            let in_time = !timed || path.last().is_none_or(|last| last.time < contact.time);
            for step in network.steps(&contact).filter(|_| in_time) {
                if visited.last() == Some(&step.from) && !visited.contains(&step.to) {
                    open.push((
                        [&visited, &[step.to][..]].concat(),
                        [&path, &[contact][..]].concat(),
                    ));
                }
            }
        }
    }
    paths
}

fn usage_matrix(network: &Contacts, setting: Setting) -> Vec<Vec<f64>> {
    let row = |path: Vec<Contact>| {
        let phi: Vec<_> = path.iter().map(|contact| (setting.phi)(contact.time as f64)).collect();
        let (sum, max) = (phi.iter().sum::<f64>(), phi.iter().copied().fold(0.0, f64::max));
        let mut row = vec![0.0; network.graph().edge_count()];
        for (contact, phi) in path.iter().zip(phi) {
            row[contact.edge] = match setting.penalty {
                None | Some(Penalty::None) => 1.0,
                Some(Penalty::EdgeProduct) => phi,
                Some(Penalty::PathProduct) => max,
                Some(Penalty::EdgeSum) => (sum < 1.0).then(|| 1.0 / (1.0 - sum))?,
                Some(Penalty::PathSum) => (max < 1.0).then(|| 1.0 / (1.0 - max))?,
            };
        }
        Some(row)
    };
    all_paths(network, setting.penalty.is_some()).into_iter().filter_map(row).collect()
}

/// The definition (1.3) as one conic program, in the densities and a bound on each one's energy.
fn least_energy(network: &Contacts, matrix: &[Vec<f64>], p: f64) -> f64 {
    if matrix.is_empty() {
        return 0.0;
    }
    let count = network.graph().edge_count();
    let (mut rows, mut constants, mut cones) = (Vec::new(), Vec::new(), Vec::new());
    let mut row = |terms: &[(usize, f64)], constant: f64| {
        let mut row = vec![0.0; 2 * count];
        terms.iter().for_each(|&(column, factor)| row[column] -= factor);
        rows.push(row);
        constants.push(constant);
    };
    for usage in matrix {
        row(&usage.iter().copied().enumerate().collect::<Vec<_>>(), -1.0);
    }
    (0..count).for_each(|edge| row(&[(edge, 1.0)], 0.0));
    cones.push(Cone::NonnegativeConeT(matrix.len() + count));
    let mut objective = vec![0.0; 2 * count];
    for edge in 0..count {
        let (weight, bound) = (network.weight(Edge::new(edge)), count + edge);
        if p == 1.0 {
            objective[edge] = weight;
        } else if p.is_infinite() {
            objective[count] = 1.0;
            row(&[(count, 1.0), (edge, -weight)], 0.0);
            cones.push(Cone::NonnegativeConeT(1));
        } else {
            objective[bound] = weight;
            row(&[(bound, 1.0)], 0.0);
            row(&[], 1.0);
            row(&[(edge, 1.0)], 0.0);
            cones.push(Cone::PowerConeT(1.0 / p));
        }
    }
    let (square, matrix) = (CscMatrix::zeros((2 * count, 2 * count)), CscMatrix::from(&rows));
    let settings =
        DefaultSettings { verbose: false, tol_gap_abs: 1e-11, ..DefaultSettings::default() };
    let mut solver =
        DefaultSolver::new(&square, &objective, &matrix, &constants, &cones, settings).unwrap();
    solver.solve();
    solver.solution.obj_val
}

fn least_length(matrix: &[Vec<f64>], density: &[f64]) -> f64 {
    let length = |row: &Vec<f64>| row.iter().zip(density).map(|(a, b)| a * b).sum();
    matrix.iter().map(length).fold(f64::INFINITY, f64::min)
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn the_modulus_is_that_of_all_paths(
        network in multigraphs(),
        setting in select(SETTINGS),
        p in select(&[1.0, 1.2, 1.5, 2.0, 3.0, f64::INFINITY][..]),
    ) {
        let expected = least_energy(&network, &usage_matrix(&network, setting), p);
        let instance = Instance::numbered(Network::Contacts(network), SOURCE, TARGET);
        for solver in ["modulus", "modulus-paper", "modulus-paper oracle=expansion"] {
            let found = value(&format!("{solver} p={p} {}", setting.words), &instance);
            prop_assert!(close(found, expected, 1e-5), "{solver}: {found}, not {expected}");
        }
    }

    #[test]
    fn both_searches_find_the_pareto_set_and_the_shortest_path(
        network in multigraphs(),
        setting in select(SETTINGS),
        density in prop::collection::vec(select(&[0.0, 0.25, 1.0, 3.0][..]), 18),
    ) {
        let density = &density[..network.graph().edge_count()];
        let family = match setting.penalty {
            None => Family::connecting(&network, SOURCE, TARGET)?,
            Some(penalty) => {
                Family::time_respecting(&network, SOURCE, TARGET)?.penalised(penalty, setting.phi)?
            }
        };
        let expected = least_length(&usage_matrix(&network, setting), density);
        let paths = all_paths(&network, setting.penalty.is_some());
        let cost = |contact: &Contact| match setting.penalty {
            Some(Penalty::EdgeProduct) => density[contact.edge] * (setting.phi)(contact.time as f64),
            _ => density[contact.edge],
        };
        let pair = |path: &Vec<Contact>| (path[path.len() - 1].time, path.iter().map(cost).sum());
        let mut pareto: Vec<(Time, f64)> = paths.iter().map(pair).collect();
        pareto.sort_by(|a, b| a.partial_cmp(b).unwrap());
        pareto.dedup_by(|later, kept| later.1 >= kept.1);
        pareto.retain(|_| setting.penalty.is_some());

        for found in [pareto_dijkstra(&family, density)?, static_expansion(&family, density)?] {
            prop_assert!(close(found.length, expected, 1e-12), "{found:?}, not {expected}");
            prop_assert_eq!(&found.pareto, &pareto);
            let edges = |path: &Vec<Contact>| path.iter().map(|it| it.edge).collect::<Vec<_>>();
            prop_assert!(found.path.is_none_or(|found| paths.iter().any(|it| edges(it) == found.edges)));
        }
    }

    #[test]
    fn the_distance_is_the_reciprocal_of_the_modulus_at_infinity(
        network in multigraphs(),
        setting in select(&SETTINGS[1..]),
    ) {
        let instance = Instance::numbered(Network::Contacts(network), SOURCE, TARGET);
        let expected = value(&format!("modulus p=inf {}", setting.words), &instance).recip();
        for solver in ["distance-pareto", "distance-expansion"] {
            let answer = solve(&format!("{solver} {}", setting.words), &instance)?;
            prop_assert!(close(super::number(&answer, "distance"), expected, 1e-12));
        }
    }
}
