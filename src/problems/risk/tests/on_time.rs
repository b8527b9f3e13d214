use proptest::prelude::*;
use rand::RngExt;
use serde_json::json;
use tempolab_core::{
    catalog::{Answer, Checked, Witness},
    graph::{kernel::Kernel, random},
};
use tempolab_testing::{cases, check, generate, grade, read, solve};

use super::*;
use crate::{
    OnTimeQuery, Policy,
    on_time::{
        correct_labels,
        metrics::{MEAN_TIME, PROBABILITY},
        on_time,
        sweep::on_time_with,
    },
};

const SOLVERS: [&str; 2] = ["on-time", "on-time-paper"];

/// The source's chance for each budget, by value iteration on Equation (2), one time after another.
fn iterate(network: &TravelTimes, horizon: usize) -> Vec<f64> {
    let mut chances = vec![vec![0.0; VERTICES]; horizon + 1];
    for left in 0..=horizon {
        chances[left][TARGET] = 1.0;
        for (arc, u, v) in network.graph().edges().cycle().take(VERTICES * 26) {
            let fitting = network.time(arc).points().filter(|&(time, _)| time <= left);
            let chance: f64 = fitting.map(|(time, mass)| mass * chances[left - time][v]).sum();
            chances[left][u] = chance.max(chances[left][u]);
        }
    }
    chances.iter().map(|chances| chances[SOURCE]).collect()
}

proptest! {
    #![proptest_config(cases(150))]

    /// The three scales put arcs within a block, across blocks, and around wide gaps.
    #[test]
    fn every_kernel_and_the_paper_agree_with_value_iteration(
        network in prop_oneof![3 => networks(9), 3 => networks(100), 1 => networks(600)],
        budget in 0..300_usize,
    ) {
        let expected = iterate(&network, 700);
        let query = OnTimeQuery::new(SOURCE, TARGET);
        let (paper, _) = correct_labels(&network, query, 0.0, |_| {}).unwrap();
        for kernel in Kernel::available() {
            let all = on_time_with(kernel, &network, query).unwrap();
            for (budget, &expected) in expected.iter().enumerate() {
                prop_assert!(close(all.probability(budget).unwrap(), expected), "{budget}");
                prop_assert!(close(paper.probability(budget).unwrap(), expected), "{budget}");
            }
            prop_assert!(close(all.mean_time().unwrap(), paper.mean_time().unwrap()));
            let one = on_time_with(kernel, &network, query.within(budget)).unwrap();
            prop_assert!(close(one.probability(budget).unwrap(), expected[budget]));
            prop_assert_eq!(one.probability(budget + 1), None);
        }
    }

    /// The checker follows each policy exactly, and finds any loop.
    #[test]
    fn policies_achieve_their_chance(
        network in prop_oneof![networks(2), networks(9), networks(100)],
        budget in prop_oneof![0..20_u64, 0..300_u64, Just(1 << 60)],
    ) {
        for solver in SOLVERS {
            let answer = solve(&format!("{solver} budget={budget} policy=true"), &instance(&network));
            prop_assert!(answer.unwrap().witness().is_some());
        }
    }
}

/// Here s and c come within the solvers' tolerances of being sure at different times, each by way
/// of the other.
#[test]
fn policies_do_not_loop_on_nearly_sure_arcs() {
    let rows = "u,v,time,probability \
        a,b,0,1 s,a,1,0.97 s,a,2,0.029 s,a,0,0.001 b,d,0,0.73 b,d,2,0.27 s,c,0,1 c,s,0,0.32 \
        c,s,1,0.68 c,s,2,5e-11 c,e,2,1e-8 c,e,0,1 s,d,2,0.01 s,d,1,0.99 s,f,1,1 d,g,0,0.999 \
        d,g,2,0.001 e,i,0,1 e,i,2,3e-8 f,g,1,1 f,g,2,6e-24 g,h,2,0.9997 g,h,0,0.0003 g,k,2,1 \
        h,y,0,1 i,j,0,0.9999 i,j,2,0.0001 j,k,1,1 k,y,0,1";
    let instance = read(&rows.replace(' ', "\n"), "");
    for solver in SOLVERS {
        let answer = solve(&format!("{solver} budget=12 policy=true"), &instance).unwrap();
        assert!(close(answer.number(PROBABILITY).unwrap(), 1.0));
    }
}

/// The gamble by way of b has the greatest mean, so the sweep comes to it last. It helps a only
/// with little time left, which is also where s is after the slow outcome of its arc.
#[test]
fn a_late_gain_reaches_every_outcome_of_the_arcs_before_it() {
    let rows = "u,v,time,probability s,a,0,0.5 s,a,500,0.5 a,y,200,0.5 a,y,400,0.5 a,b,0,1 \
        b,y,10,0.5 b,y,2000,0.5";
    for solver in SOLVERS {
        let answer = solve(&format!("{solver} budget=600"), &read(&rows.replace(' ', "\n"), ""));
        assert!(close(answer.unwrap().number(PROBABILITY).unwrap(), 0.75), "{solver}");
    }
}

/// The share of trips that `policy` brings to the target in time.
fn simulate(instance: &Instance, policy: &Policy, budget: usize, trips: u32) -> f64 {
    let (network, mut rng) = (network_of(instance), random::seeded(1));
    let mut trip = || {
        let (mut here, mut left) = (instance.source()?, budget);
        while Some(here) != instance.target() {
            let arc = policy.arc(here, left)?;
            let (time, drawn) = (network.time(arc), rng.random::<f64>());
            let taken = (time.least()..time.greatest()).find(|&t| drawn < time.cdf(t));
            left = left.checked_sub(taken.unwrap_or(time.greatest()))?;
            here = network.graph().ends(arc).1;
        }
        Some(())
    };
    (0..trips).filter_map(|_| trip()).count() as f64 / f64::from(trips)
}

#[test]
fn simulated_travellers_are_on_time_as_often_as_promised() {
    const TRIPS: u32 = 20_000;
    let instance = generate("grid width=8 travel_time=generic max_least_time=12", 1);
    let (network, [source, target]) =
        (network_of(&instance), instance.terminals.map(Option::unwrap));
    let query = OnTimeQuery::new(source, target);
    let budget = on_time(network, query).unwrap().mean_time().unwrap() as usize;
    let query = query.within(budget).with_policy();
    for chances in
        [on_time(network, query).unwrap(), correct_labels(network, query, 0.0, |_| {}).unwrap().0]
    {
        let promised = chances.probability(budget).unwrap();
        let seen = simulate(&instance, chances.policy().unwrap(), budget, TRIPS);
        assert!((0.3..0.7).contains(&promised), "{promised}");
        assert!((seen - promised).abs() < 4.0 * 0.5 / f64::from(TRIPS).sqrt(), "{seen} {promised}");
    }
}

/// Long routes, where the sweep's horizons and its forgetting of old values take effect.
#[test]
fn the_sweep_agrees_with_the_paper_on_long_routes() {
    for line in [
        "grid width=25 travel_time=generic",
        "grid width=60 height=3 travel_time=lognormal mean_scale=3",
        "grid width=20 travel_time=gamma max_least_time=1",
        "random vertices=200 travel_time=generic max_least_time=200",
    ] {
        let instance = generate(line, 2);
        let (network, [source, target]) =
            (network_of(&instance), instance.terminals.map(Option::unwrap));
        let query = OnTimeQuery::new(source, target);
        let (paper, _) = correct_labels(network, query, 0.0, |_| {}).unwrap();
        let mean = paper.mean_time().unwrap();
        for kernel in Kernel::available() {
            assert!(close(
                on_time_with(kernel, network, query).unwrap().mean_time().unwrap(),
                mean
            ));
            for budget in [0.8, 1.0, 1.15].map(|share| (share * mean) as usize) {
                let fast = on_time_with(kernel, network, query.within(budget)).unwrap();
                let gap = fast.probability(budget).unwrap() - paper.probability(budget).unwrap();
                assert!(gap.abs() < 1e-10, "{line} within {budget}: {gap}");
            }
        }
    }
}

#[test]
fn certain_times_make_the_papers_algorithm_dijkstras() {
    let instance = generate("grid width=9 travel_time=generic support_scale=0", 1);
    let [source, target] = instance.terminals.map(Option::unwrap);
    let (_, work) =
        correct_labels(network_of(&instance), OnTimeQuery::new(source, target), 0.0, |_| {})
            .unwrap();
    assert_eq!((work.expansions, work.updates, work.support), (81, 4 * 9 * 8, 1));
}

#[test]
fn extreme_questions_have_plain_answers() {
    let table = "u,v,time,probability\ns,a,1,0.5\ns,a,1000000,0.5\na,y,2,0.5\na,y,1000000,0.5\n";
    for solver in SOLVERS {
        let value = |ends, params, metric| {
            solve(&format!("{solver} {params}"), &read(table, ends))
                .unwrap()
                .number(metric)
                .unwrap()
        };
        assert_eq!(value("source=y target=s", "", MEAN_TIME), f64::INFINITY);
        assert_eq!(value("source=y target=s", "budget=inf policy=true", PROBABILITY), 0.0);
        assert_eq!(value("source=a target=a", "", MEAN_TIME), 0.0);
        assert_eq!(value("source=a target=a", "budget=0", PROBABILITY), 1.0);
        assert_eq!(value("source=a target=y", "budget=1e300", PROBABILITY), 1.0);
    }
    let answer = solve("on-time", &read(table, "")).unwrap();
    assert!(close(answer.number(MEAN_TIME).unwrap(), 1_000_001.5));
}

#[test]
fn the_checker_names_each_fault() {
    let table = "u,v,time,probability\ns,a,0,1\na,s,0,1\na,y,2,0.5\na,y,6,0.5\ns,y,9,1\n";
    let instance = read(table, "");
    let verdict = |chance: f64, policy| {
        let answer = Answer::new().with(PROBABILITY, chance).with_witness(Witness::Json(policy));
        check("on-time budget=4", &instance, &answer)
    };
    let good = json!({"s": [[0, "a"]], "a": [[2, "y"]]});
    assert_eq!(verdict(0.5, good.clone()), Ok(()));
    for (chance, policy, fault) in [
        (0.6, good.clone(), "with probability 0.5"),
        (f64::NAN, good, "with probability 0.5"),
        (0.5, json!({"s": [[0, "a"]], "a": [[0, "s"]]}), "loop"),
        (0.5, json!({"s": [[0, "s"]]}), "takes no arc"),
        (0.5, json!({"s": [[0, "a", 1]]}), "takes no arc"),
        (0.5, json!({"s": [[-1, "a"]]}), "is not [time left"),
        (0.5, json!({"s": [[0]]}), "is not [time left"),
        (0.5, json!({"s": 3}), "no list"),
        (0.5, json!({"z": []}), "unknown vertex"),
        (0.5, json!([]), "not a map"),
    ] {
        assert!(verdict(chance, policy).unwrap_err().contains(fault), "{fault}");
    }
    for (line, answer, fault) in [
        ("on-time", Answer::new().with(MEAN_TIME, 4.5), "in [2, 4]"),
        ("on-time", Answer::new().with(MEAN_TIME, 1.0), "in [2, 4]"),
        ("on-time budget=6", Answer::new().with(PROBABILITY, 0.5), "best chance is 1"),
        ("on-time budget=1", Answer::new().with(PROBABILITY, 0.5), "best chance is 0"),
        ("on-time budget=4 policy=true", Answer::new().with(PROBABILITY, 0.5), "missing"),
    ] {
        assert!(check(line, &instance, &answer).unwrap_err().contains(fault), "{line}");
    }
}

#[test]
fn the_checker_says_how_far_it_got() {
    let mean = |value: f64| Answer::new().with(MEAN_TIME, value);
    let chance = |value: f64| Answer::new().with(PROBABILITY, value);
    let certain = read("u,v,time,probability\ns,y,9,1\n", "");
    assert_eq!(grade("on-time", &certain, &mean(9.0)), Ok(Checked::Optimal));

    // Two arcs of 20,000 times each take more products than the checker spends.
    let points = (0..20_000).map(|time| format!("s,a,{time},0.00005\na,y,{time},0.00005\n"));
    let wide = read(&format!("u,v,time,probability\n{}", points.collect::<String>()), "");
    let line = "on-time budget=20000";
    assert_eq!(grade("on-time", &wide, &mean(19_000.0)), Ok(Checked::No));
    assert_eq!(grade(line, &wide, &chance(0.4)), Ok(Checked::No));
    assert!(grade(line, &wide, &chance(1.5)).unwrap_err().contains("no probability"));
}

#[test]
fn trimming_shortens_the_support_and_is_forgiven_only_so_far() {
    let instance = generate("grid width=6 travel_time=gamma spread=deviation", 1);
    let line = "on-time-paper trim=1e-5";
    let [whole, mut cut] = ["on-time-paper", line].map(|line| solve(line, &instance).unwrap());
    let support = |answer: &Answer| answer.metrics["support"].number().unwrap();
    assert!(support(&cut) < 0.7 * support(&whole));
    let [exact, near] = [&whole, &cut].map(|answer| answer.number(MEAN_TIME).unwrap());
    assert!(near != exact && (near - exact).abs() < 1e-4 * exact);
    assert!(check("on-time-paper", &instance, &cut).is_err(), "the question allowed no trimming");
    cut.metrics.insert("mean_time".to_owned(), (0.98 * exact).into());
    assert!(check(line, &instance, &cut).is_err());
    assert!(solve("on-time-paper trim=1e-5 policy=true", &instance).is_err());
}

#[test]
fn the_sweep_gives_the_same_bits_on_any_number_of_threads() {
    let instance = generate("grid width=70 travel_time=generic", 1);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let answer = pool.install(|| solve("on-time policy=true", &instance).unwrap());
        (answer.metrics.clone(), answer.witness().map(|witness| witness.to_json(&instance)))
    };
    assert!(on(1) == on(3));
}
