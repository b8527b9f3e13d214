use std::path::Path;

use tempolab_core::{
    Value,
    catalog::{Instance, Metric},
    graph::random::seeded,
};
use tempolab_testing::{generate, golden, solve, try_generate};

use super::{SOLVABLE, formula::Cnf};
use crate::metrics::{FOUND, HOPS, PARAMETER, WORK};

fn fact(instance: &Instance, name: &str) -> f64 {
    instance.facts().get(name).and_then(Value::number).unwrap()
}

fn metric(line: &str, instance: &Instance, metric: Metric) -> f64 {
    solve(line, instance).unwrap().number(metric).unwrap()
}

#[test]
fn a_gadget_has_a_path_if_and_only_if_its_source_problem_says_so() {
    for (generator, delta) in [
        ("restless-sat variables=4 clauses=24", 1),
        ("restless-sat variables=3 clauses=12 width=2 delta=3", 3),
        ("restless-sat variables=3 clauses=12 width=2 delta=2 variant=almost-complete", 2),
        ("restless-clique colours=3 per_colour=2", 1),
        ("restless-clique colours=4 per_colour=2 density=0.65 delta=3", 3),
        ("restless-lifted lifts=0", 1),
        ("restless-lifted delta=2 lifts=3", 5),
    ] {
        let mut seen = [false; 2];
        for seed in 0..20 {
            let instance = generate(generator, seed);
            let solvable = fact(&instance, SOLVABLE.name);
            let found = metric(&format!("restless delta={delta}"), &instance, FOUND);
            assert_eq!(found, solvable, "{generator} at seed {seed}");
            seen[solvable as usize] = true;
        }
        assert_eq!(seen, [true; 2], "{generator} has both answers");
    }
}

#[test]
fn gadgets_have_the_structure_of_their_theorems() {
    let facts = |line, names: [&str; 3]| names.map(|name| fact(&generate(line, 1), name));
    let sizes = ["edges", "contacts", "last_time"];
    let [edges, contacts, last_time] = facts("restless-sat variables=6 delta=4", sizes);
    assert_eq!((edges, last_time), (contacts, 6.0));
    let [edges, contacts, _] = facts("restless-clique colours=4", sizes);
    assert_eq!(edges, contacts);

    let shape = ["vertices", "edges", "max_degree"];
    assert_eq!(facts("restless-sat variables=6 width=5 variant=degree-six", shape)[2], 6.0);
    let [vertices, edges, _] = facts("restless-sat variables=3 variant=almost-complete", shape);
    assert_eq!(edges, vertices * (vertices - 1.0) / 2.0 - 1.0);
    let hubs = facts("restless-clique colours=4 density=1", ["hubs", "only_paths", "solvable"]);
    assert_eq!(hubs, [22.0, 1.0, 1.0]);
}

#[test]
fn what_is_planted_is_what_the_solvers_measure() {
    for (seed, trap) in (0..6).flat_map(|seed| [(seed, false), (seed, true)]) {
        for (generator, solver, measured, planted) in [
            ("planted-path vertices=12 length=6 noise=90", "restless-sieve", HOPS, 6.0),
            (
                "planted-feedback-edges vertices=20 feedback_edges=7",
                "restless-feedback-edge",
                PARAMETER,
                7.0,
            ),
            (
                "planted-timed-feedback vertices=16 feedback_vertices=4",
                "restless-timed-feedback",
                PARAMETER,
                4.0,
            ),
        ] {
            let instance = generate(&format!("{generator} delta=2 trap={trap}"), seed);
            let answer = solve(&format!("{solver} delta=2"), &instance).unwrap();
            assert_eq!(answer.get(FOUND), Some(&(!trap).into()), "{generator}");
            if !trap || measured != HOPS {
                assert_eq!(answer.number(measured), Ok(planted), "{generator}");
            }
            assert_eq!(metric("restless-walk delta=2", &instance, FOUND), 1.0, "{generator}");
        }
    }
}

#[test]
fn splitting_wide_clauses_keeps_the_answer() {
    let answers = (0..40).map(|seed| {
        let formula = Cnf::random(5, 130, 5, &mut seeded(seed));
        let satisfiable = formula.is_satisfiable(u64::MAX);
        assert_eq!(formula.narrowed().is_satisfiable(u64::MAX), satisfiable);
        satisfiable
    });
    assert!((5..35).contains(&answers.filter(|&satisfiable| satisfiable.unwrap()).count()));
}

fn parse(text: &str) -> Result<Cnf, String> {
    let lines: Vec<_> = text.lines().map(str::to_owned).collect();
    Cnf::parse(Path::new("f.cnf"), &lines).map_err(|error| error.to_string())
}

#[test]
fn spellings_of_a_dimacs_file_are_one_formula() {
    let plain = parse("p cnf 3 2\n1 -2 0\n2 3 0\n").unwrap();
    for text in
        ["c note\n\np cnf 3  2 \n 1 -2 0\nc more\n2 3 0\n%\n0\n", "p cnf 3 2\n-2 1 1 0 2\n\t+3"]
    {
        assert_eq!(parse(text).as_ref(), Ok(&plain), "{text}");
    }
}

#[test]
fn a_bad_dimacs_file_is_refused_with_its_line() {
    for (text, message) in [
        ("c only\n", "f.cnf: there is no line `p cnf"),
        ("c\n1 2 0\n", "f.cnf:2: expected `p cnf VARIABLES CLAUSES`, not `1 2 0`"),
        ("p cnf 2 -1\n", "f.cnf:1: expected `p cnf"),
        ("p cnf 9999999999 1\n", "f.cnf:1: 9999999999 variables are more than the limit"),
        ("p cnf 2 1\n1 x 0\n", "f.cnf:2: expected a literal"),
        ("p cnf 2 1\n\n1 -3 0\n", "f.cnf:3: the literal -3 is beyond the header's 2 variables"),
        ("p cnf 2 1\n1 0\n2 0\n", "f.cnf:3: the formula goes on after the header's 1 clause"),
        ("p cnf 2 3\n1 0\n", "f.cnf:1: the header promises 3 clauses, but the file has 1"),
    ] {
        assert!(parse(text).unwrap_err().starts_with(message), "{message}");
    }
}

#[test]
fn degenerate_formulas_keep_their_answer() {
    let folder = tempfile::tempdir().unwrap();
    for (text, solvable) in [
        ("p cnf 0 0", 1.0),
        ("p cnf 2 0", 1.0),
        ("p cnf 1 2\n1 0\n0", 0.0),
        ("p cnf 1 1\n1 -1 0", 1.0),
        ("p cnf 2 2\n1 0\n-1 0", 0.0),
    ] {
        let path = folder.path().join("f.cnf");
        std::fs::write(&path, text).unwrap();
        let instance = generate(&format!("restless-sat cnf={}", path.display()), 1);
        let found = metric("restless delta=1", &instance, FOUND);
        assert_eq!([found, fact(&instance, SOLVABLE.name)], [solvable; 2], "{text}");
    }
}

#[test]
fn parameters_that_do_not_fit_together_are_refused() {
    for (line, cause) in [
        ("restless-sat", "give either"),
        ("restless-sat cnf=f variables=3", "give either"),
        ("restless-sat variables=2", "needs 3 variables"),
        ("restless-sat variables=2000 clauses=2000 variant=almost-complete", "at most 5000"),
        ("planted-path vertices=5 length=6 noise=0", "`length` cannot exceed"),
        ("planted-feedback-edges vertices=5 feedback_edges=6", "`feedback_edges` cannot exceed"),
        ("planted-feedback-edges vertices=5 feedback_edges=1 stamps=5", "`stamps` cannot exceed"),
        ("planted-timed-feedback vertices=5 feedback_vertices=2", "must be at least"),
    ] {
        assert!(try_generate(line, 1).unwrap_err().contains(cause), "{line}");
    }
}

#[test]
fn output_is_pinned() {
    let pins = [
        ("restless-figure", "0113a7640d37"),
        ("restless-sat variables=5", "9396d48f04c1"),
        ("restless-clique colours=3", "f3f662efe158"),
        ("restless-lifted", "022ce6e10514"),
        ("planted-path vertices=20 length=6 noise=50", "5e849495c918"),
        ("planted-feedback-edges vertices=20 feedback_edges=4 trap=true", "6cd4f10ede73"),
        ("planted-timed-feedback vertices=20 feedback_vertices=3 trap=true", "a34a7cb13fb6"),
    ];
    assert_eq!(pins.map(|(line, _)| golden(line)), pins.map(|(_, digest)| digest));
}

#[test]
fn kept_instances_reach_the_algebra() {
    for (keep, solvable) in [("detour", 1.0), ("impasse", 0.0)] {
        for seed in 0..10 {
            let instance = generate(&format!("restless-lifted lifts=0 keep={keep}"), seed);
            assert!(fact(&instance, "walk_hops") < fact(&instance, "fewest_hops"));
            let answer = solve("restless-sieve delta=1", &instance).unwrap();
            assert_eq!(answer.number(FOUND), Ok(solvable));
            assert!(answer.number(WORK).unwrap() > 0.0, "{keep} at seed {seed}");
        }
    }
    let refusal = try_generate("restless-lifted walk=2 noise=0 keep=detour", 1).unwrap_err();
    assert!(refusal.contains("of the kind to `keep`"));
}

#[test]
fn pigeons_need_the_spare_hole_and_take_restless_to_the_sieve() {
    for (holes, others, delta) in [(2, 2, 1), (3, 4, 2), (4, 4, 1)] {
        for (spare, seed) in [(false, 0), (true, 0), (true, 1), (true, 2)] {
            let shape = format!("holes={holes} others={others} delta={delta} spare={spare}");
            let instance = generate(&format!("restless-pigeonhole {shape}"), seed);
            let found = metric(&format!("restless-search delta={delta}"), &instance, FOUND);
            assert_eq!(found, f64::from(spare), "{shape}");
        }
    }
    let instance = generate("restless-pigeonhole holes=4 others=60", 1);
    let answer = solve("restless delta=1 max_length=10", &instance).unwrap();
    assert_eq!(answer.metrics["method"], "sieve".into());
}

#[test]
fn an_enumeration_has_the_gadget_of_each_formula_once() {
    let all = tempolab_testing::enumerate("restless-sat variables=2 clauses=8 width=2");
    let clauses =
        ["x1", "not_x1", "x2", "not_x2", "x1|x2", "x1|not_x2", "not_x1|x2", "not_x1|not_x2"];
    let set_of = |spelling: &str| -> usize {
        let places = spelling
            .split(' ')
            .filter_map(|clause| clauses.iter().position(|&known| known == clause));
        places.map(|place| 1 << place).sum()
    };
    let mut sets: Vec<_> = all.iter().map(|(spelling, _)| set_of(spelling)).collect();
    sets.sort_unstable();
    assert!(sets.into_iter().eq(0..256));
    let mut satisfiable = 0;
    for (spelling, instance) in &all {
        let found =
            &tempolab_testing::solve("restless delta=1", instance).unwrap().metrics["found"];
        assert_eq!(*found, instance.facts()["solvable"], "{spelling}");
        satisfiable += usize::from(*found == true.into());
    }
    // By inclusion and exclusion over the four assignments, of which each satisfies five clauses.
    assert_eq!(satisfiable, 4 * 32 - (4 * 8 + 2 * 4) + 4 * 2 - 1);
}
