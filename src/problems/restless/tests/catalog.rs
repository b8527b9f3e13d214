//! The solvers as a user meets them: the checker, bad input, limits and extreme times.

use tempolab_core::{
    catalog::{Answer, Checked, Instance, Refusal, Witness},
    graph::{Step, Time},
};
use tempolab_testing::{check, generate, grade, read, solve};

use super::PATH_SOLVERS;
use crate::metrics::{FALSE_NO, FOUND, HOPS, REACHED};

/// Steps written like `sd2 db4`.
fn journey(instance: &Instance, steps: &str) -> Witness {
    let vertex = |name: &str| instance.vertex(name).unwrap();
    let step = |word: &str| Step {
        from: vertex(&word[..1]),
        to: vertex(&word[1..2]),
        time: word[2..].parse().unwrap(),
    };
    Witness::Journey(steps.split_whitespace().map(step).collect())
}

fn found(line: &str, instance: &Instance) -> bool {
    solve(line, instance).unwrap().number(FOUND).unwrap() != 0.0
}

#[test]
fn the_checker_knows_a_false_no() {
    let no = |line, rows| check(line, &read(rows, ""), &Answer::new().with(FOUND, false));
    let only_a_walk = "u,v,t\ns,a,1\na,b,2\nb,a,3\na,y,4\n";
    assert_eq!(no("restless delta=1", only_a_walk), Ok(()));
    assert!(no("restless delta=3", only_a_walk).unwrap_err().ends_with("of length 2"));
    assert!(no("restless-walk delta=1", only_a_walk).unwrap_err().ends_with("of length 4"));
    assert_eq!(no("restless-walk delta=1 max_length=3", only_a_walk), Ok(()));
    let (line, too_few) =
        ("restless-walk delta=1 all_targets=true", Answer::new().with(REACHED, 3));
    assert!(check(line, &read(only_a_walk, ""), &too_few).unwrap_err().ends_with("reach 4"));
}

#[test]
fn a_count_that_the_checker_cannot_settle_leaves_the_answer_unchecked() {
    // Only a walk reaches z, and a clique at a has more paths than the checker tries.
    let mut rows = "u,v,t\ns,y,1\ns,a,1\na,b,2\nb,a,3\na,z,4\n".to_owned();
    for member in 0..12 {
        rows += &format!("a,c{member},2\n");
        rows.extend((0..member).map(|other| format!("c{other},c{member},2\n")));
    }
    let instance = read(&rows, "");
    let yes = Answer::new().with(FOUND, true).with_witness(journey(&instance, "sy1"));
    assert_eq!(grade("restless delta=1", &instance, &yes), Ok(Checked::Optimal));
    assert_eq!(grade("restless delta=1", &instance, &yes.with(REACHED, 16)), Ok(Checked::No));
}

#[test]
fn a_long_waiting_limit_keeps_every_digit() {
    let instance = read("u,v,t\ns,a,1700000000000000000\na,y,1710000000000000001\n", "");
    assert!(!found("restless delta=10000000000000000", &instance));
    for delta in ["10000000000000001", "9223372036854775807", "1e30"] {
        assert!(found(&format!("restless delta={delta}"), &instance), "{delta}");
    }
}

#[test]
fn the_checker_judges_the_routes_of_figure_1_as_the_text_does() {
    let figure = generate("restless-figure", 1);
    let verdict = |line, steps| {
        let answer = Answer::new().with(FOUND, true).with_witness(journey(&figure, steps));
        check(line, &figure, &answer)
    };
    let with_loop = "sb1 bc2 cd3 db4 by6";
    assert_eq!(verdict("restless delta=2", "sd2 db4 by6"), Ok(()));
    assert_eq!(verdict("restless delta=2", "sa1 ac2 cd3 db4 by6"), Ok(()));
    assert_eq!(verdict("restless-walk delta=2", with_loop), Ok(()));
    for (line, steps, fault) in [
        ("restless delta=2", "sb1 by6", "step 2 of the witness goes back in time, or waits"),
        ("restless delta=9", "sd2 db4 bc2", "step 3 of the witness goes back in time"),
        ("restless delta=2", with_loop, "step 4 of the witness returns to a vertex"),
        ("restless delta=2", "sb1 bs1", "returns to a vertex"),
        ("restless delta=2", "sd2 db3 by6", "no contact"),
        ("restless delta=2", "db4 by6", "where the route is not"),
        ("restless delta=2", "sb1 sd2 db4 by6", "where the route is not"),
        ("restless delta=2", "sd2 db4", "does not end at the target"),
        ("restless delta=2", "", "no witness"),
        ("restless delta=2 max_length=2", "sd2 db4 by6", "longer than `max_length`"),
        ("restless-walk delta=1", with_loop, "waits longer"),
    ] {
        assert!(verdict(line, steps).unwrap_err().contains(fault), "{steps}: {fault}");
    }
}

#[test]
fn the_checker_holds_the_metrics_to_the_witness() {
    let mut figure = generate("restless-figure", 1);
    let path = Answer::new().with_witness(journey(&figure, "sd2 db4 by6"));
    for (answer, fault) in [
        (path.clone().with(HOPS, 3), "no number for `found`"),
        (path.clone().with(FOUND, 2), "neither true nor false"),
        (path.clone().with(FOUND, false), "but there is a witness"),
        (path.clone().with(FOUND, true).with(HOPS, 2), "`hops` is not"),
        (path.with(FOUND, true).with_witness(Witness::Path(Vec::new())), "not of the kind"),
    ] {
        assert!(
            check("restless delta=2", &figure, &answer).unwrap_err().contains(fault),
            "{fault}"
        );
    }

    figure.terminals[1] = None;
    let verdict = |reached: u32, steps: Option<&str>| {
        let witness = steps.map(|steps| journey(&figure, steps));
        check(
            "restless delta=2",
            &figure,
            &Answer::new().with(REACHED, reached).with_witness(witness),
        )
    };
    assert_eq!(verdict(6, Some("sa1 ac2 cb2 cd3 sd2 db4 by6")), Ok(()));
    assert_eq!(verdict(6, None), Ok(()));
    for (reached, steps, fault) in [
        (4, Some("sa1 sb1"), "the witness reaches 3"),
        (4, Some("sa1 sb1 ac2"), "where the route is not"),
        (5, Some("sb1 bc2 cd3 db4 by6"), "returns to a vertex"),
        (7, None, "of 6 vertices"),
    ] {
        assert!(verdict(reached, steps).unwrap_err().contains(fault), "{fault}");
    }
}

#[test]
fn bad_questions_are_invalid() {
    let rows = "u,v,t\ns,a,1\na,y,2\n";
    for solver in PATH_SOLVERS.into_iter().chain(["restless-walk"]) {
        for (params, terminals, cause) in [
            ("delta=-1", "", "cannot be negative"),
            ("delta=1 max_length=0", "", "`max_length` cannot be `0`"),
            ("delta=5min", "", "plain numbers"),
            ("delta=1", "target=s", "both `s`"),
        ] {
            let refusal = solve(&format!("{solver} {params}"), &read(rows, terminals));
            assert!(matches!(refusal, Err(Refusal::Invalid(it)) if it.contains(cause)), "{cause}");
        }
    }
}

#[test]
fn a_parameter_beyond_reach_is_unsupported_with_its_value() {
    let long = "planted-path vertices=80 length=40 noise=0";
    let dense = "complete vertices=30 contacts=20000 lifetime=50";
    let busy = "complete vertices=5 contacts=50000 lifetime=5000";
    for (solver, instance, cause) in [
        ("restless-sieve", long, "limits it, is 40, and this method takes at most 30"),
        ("restless-representative", long, "limits it, is 40"),
        ("restless-feedback-edge", dense, "the feedback edge number is 406"),
        ("restless-timed-feedback", dense, "timed feedback vertex number is 17"),
        ("restless-walk explicit=true", busy, "arcs of the expansion is"),
    ] {
        let refusal = solve(&format!("{solver} delta=inf"), &generate(instance, 1));
        assert!(matches!(refusal, Err(Refusal::Unsupported(it)) if it.contains(cause)), "{cause}");
    }
}

#[test]
fn times_may_lie_at_the_ends_of_their_range() {
    let (first, last) = (Time::MIN + 1, Time::MAX);
    let near = |t: Time| read(&format!("u,v,t\ns,a,{t}\na,b,{t}\ns,b,{t}\nb,y,{}\n", t + 2), "");
    let (early, late) = (near(first), near(last - 2));
    let far = read(&format!("u,v,t\ns,a,{first}\na,b,{first}\ns,b,0\na,y,{last}\n"), "");
    for solver in PATH_SOLVERS.into_iter().chain(["restless-walk", "restless-walk explicit=true"]) {
        let found = |delta, instance| found(&format!("{solver} delta={delta}"), instance);
        assert!(found("2", &early) && found("9e18", &late) && found("inf", &far), "{solver}");
        assert!(!found("1", &early) && !found("1", &late) && !found("9e18", &far), "{solver}");
    }
}

#[test]
fn delta_is_in_the_unit_of_the_times_and_parallel_edges_are_one() {
    let instance = read("u,v,t,edge\ns,a,0.1,p\ns,a,0.1,q\na,y,0.4,p\n", "");
    for solver in PATH_SOLVERS {
        assert!(found(&format!("{solver} delta=0.3"), &instance), "{solver}");
        assert!(!found(&format!("{solver} delta=0.29"), &instance), "{solver}");
    }
}

#[test]
fn only_a_no_of_the_sieve_is_in_doubt() {
    let doubt = |solver: &str, trap: bool| {
        let instance =
            generate(&format!("planted-path vertices=12 length=5 noise=40 trap={trap}"), 1);
        solve(&format!("{solver} delta=1"), &instance).unwrap().number(FALSE_NO).unwrap()
    };
    assert!((1e-19..1e-17).contains(&doubt("restless-sieve", true)));
    assert_eq!([doubt("restless-sieve", false), doubt("restless-search", true)], [0.0; 2]);
}

#[test]
fn a_long_path_overflows_no_stack() {
    let instance = generate("planted-feedback-edges vertices=50000 feedback_edges=0", 1);
    for solver in
        ["restless", "restless-search", "restless-feedback-edge", "restless-timed-feedback"]
    {
        let answer = solve(&format!("{solver} delta=1"), &instance).unwrap();
        assert_eq!(answer.number(HOPS), Ok(50_000.0), "{solver}");
    }
}
