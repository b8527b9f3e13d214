//! Each sampler on its own, whichever would be chosen.

use tempolab_testing::generate;

use super::{lanes::LaneRng, *};
use crate::exact_arrival;

fn with_routes(line: &str, test: impl Fn(&Routes)) {
    let instance = generate(line, 1);
    let tempolab_core::catalog::Network::RandomEdges(network) = instance.network() else {
        panic!("{line}")
    };
    test(&Routes::new(network, instance.source().unwrap(), instance.target().unwrap()));
}

#[test]
fn all_three_agree_with_the_exact_value() {
    for line in [
        "random vertices=10 p=0.02 p_max=0.5",
        "grid width=3 height=4 p=0.3",
        "grid width=3 height=4 p=0.5 directed=true",
    ] {
        with_routes(line, |routes| {
            let exact = exact_arrival(routes.network, routes.source, routes.target).unwrap();
            let sampling = Sampling::samples(100_001);
            let rare = RareOutcomes::of(routes);
            for moments in [
                draw(&Flood::new(routes).unwrap(), sampling, rare, 1),
                draw(&Sweep::new(routes).unwrap(), sampling, rare, 1),
                draw(&Search::new(routes), sampling, rare, 1),
            ] {
                let Estimate { lower, upper, samples, .. } =
                    moments.unwrap().estimate(0.9999, rare);
                assert!((lower..upper).contains(&exact.expected_arrival), "{line}");
                assert_eq!(samples, 100_001);
            }
        });
    }
}

#[test]
fn the_sweep_finds_each_lanes_shortest_path() {
    with_routes("grid width=12 p=0.5", |routes| {
        let sweep = Sweep::new(routes).unwrap();
        let mut batch = Default::default();
        for seed in 0..20 {
            let mut samples = [0.0; lanes::LANES];
            sweep.sample(&mut batch, &mut random::seeded(seed), &mut samples).unwrap();
            for (lane, sample) in samples.into_iter().enumerate() {
                let mut days = [f64::INFINITY; 144];
                days[0] = 0.0;
                for tail in (0..144).cycle().take(144 * 12).map(Vertex::new) {
                    for arc in &sweep.arcs[tail] {
                        let day =
                            days[tail.index()] + f64::from(batch.waits[arc.edge as usize].0[lane]);
                        days[arc.head as usize] = days[arc.head as usize].min(day);
                    }
                }
                assert_eq!(sample, days[sweep.target]);
            }
        }
    });
}

#[test]
fn portable_and_vector_code_draw_the_same() {
    with_routes("grid width=6 p=0.1 p_max=0.6", |routes| {
        let flood = Flood::new(routes).unwrap();
        let sweep = Sweep::new(routes).unwrap();
        let mut portable = [0.0; 200];
        let mut vector = [0.0; 200];
        let rng = || random::seeded(1);
        flood.fill(&mut Default::default(), &mut rng(), &mut portable);
        flood.sample(&mut Default::default(), &mut rng(), &mut vector).unwrap();
        assert_eq!(portable, vector);
        sweep.fill(&mut Default::default(), &mut rng(), &mut portable);
        sweep.sample(&mut Default::default(), &mut rng(), &mut vector).unwrap();
        assert_eq!(portable, vector);
    });
}

#[test]
fn the_logarithm_is_as_accurate_as_it_says() {
    let [mut drawn, mut twin] = [1, 1].map(|seed| LaneRng::new(&mut random::seeded(seed)));
    for _ in 0..100_000 {
        let exact = -(f64::from(twin.next(0) >> 1 | 1) / 2_f64.powi(31)).ln();
        assert!((f64::from(drawn.exponential(0)) - exact).abs() < 2e-7 * exact.max(1.0));
    }
}

#[test]
fn merged_moments_are_those_of_all_the_samples() {
    let samples = [1.0, 2.0, 4.0, 30.0, 35.0];
    let rare = RareOutcomes { earliest: 1.0, delay: 1.0 };
    let whole = Moments::of(&samples).unwrap().estimate(0.95, rare);
    for cut in 1..samples.len() {
        let [head, tail] = [&samples[..cut], &samples[cut..]].map(|it| Moments::of(it).unwrap());
        let merged = head.merge(tail).estimate(0.95, rare);
        assert!((merged.expected_arrival - whole.expected_arrival).abs() < 1e-12, "{cut}");
        assert!((merged.standard_error - whole.standard_error).abs() < 1e-12, "{cut}");
    }
}
