//! Input at and beyond the edge of what makes sense.

use tempolab_core::{
    catalog::Refusal,
    graph::{Contacts, Vertex},
};
use tempolab_testing::{read, solve};

use super::{close, value};
use crate::{Family, ModulusError, Precision, distance::pareto_dijkstra, modulus};

const SOLVERS: [&str; 2] = ["modulus", "modulus-paper"];

#[test]
fn no_path_gives_zero() {
    let (tied, late) = (read("u,v,t\ns,a,2\na,y,2\n", ""), read("u,v,t\ns,a,2\na,y,8\n", ""));
    for solver in SOLVERS {
        assert_eq!(value(solver, &tied), 0.0);
        assert_eq!(value(&format!("{solver} penalty=path-sum phi=t/8"), &late), 0.0);
        assert_eq!(value(&format!("{solver} penalty=edge-sum phi=t/10"), &late), 0.0);
    }
}

#[test]
fn a_sum_that_misses_one_by_rounding_is_dropped() {
    let instance = read("u,v,t\ns,a,1\na,b,2\nb,y,3\ns,y,3\n", "");
    let phi = "if(t==1,0.2,if(t==2,0.4-1e-16,0.4))";
    for solver in SOLVERS {
        assert!(close(
            value(&format!("{solver} penalty=edge-sum phi={phi}"), &instance),
            0.36,
            1e-6
        ));
    }
}

#[test]
fn bad_input_is_named_with_its_remedy() {
    let unix = read("u,v,t\ns,a,1700000000\na,y,1700000600\n", "");
    let from_zero = read("u,v,t\ns,y,0\ns,a,1\na,y,2\n", "");
    let round_trip = read("u,v,t\ns,y,1\n", "target=s");
    for (words, instance, message) in [
        ("phi=exp(t)", &unix, "exp((t - 1700000000) / 600)"),
        ("phi=sqrt(t-1)", &from_zero, "not finite at t = 0"),
        ("phi=t-1", &from_zero, "negative at t = 0"),
        ("phi=1/(1+t)", &from_zero, "decreasing from t = 0 to t = 1"),
        ("phi=t", &from_zero, "phi is 0 on a path that arrives at t = 0"),
        ("p=0.5", &from_zero, "`p` cannot be `0.5`"),
        ("penalty=edge-sum", &from_zero, "needs `phi`"),
        ("family=static phi=t", &from_zero, "no times to penalise"),
        ("", &round_trip, "the source is the target"),
        ("", &read("u,v,t,weight\ns,y,1,0\n", ""), "one positive weight"),
        ("", &read("u,v,t,weight\ns,y,1,1\ns,y,2,3\n", ""), "one positive weight"),
    ] {
        for solver in SOLVERS {
            match solve(&format!("{solver} {words}"), instance) {
                Err(Refusal::Invalid(cause)) => assert!(cause.contains(message), "{cause}"),
                other => panic!("{words}: {other:?}"),
            }
        }
    }
    assert!(value("modulus phi=exp((t-1700000000)/600)", &unix) > 0.0);
}

#[test]
fn what_does_not_fit_is_unsupported() {
    let instance = read("u,v,t\ns,a,1\na,y,400\n", "");
    let lines = SOLVERS.map(|solver| [format!("{solver} phi=exp(t)"), format!("{solver} p=1e300")]);
    for line in lines.as_flattened() {
        let Err(Refusal::Unsupported(cause)) = solve(line, &instance) else { panic!("{line}") };
        assert!(cause.contains("beyond the range") && cause.len() < 200, "{cause}");
    }
    let rows: String = (0..5001).map(|step| format!("{step},{},{step}\n", step + 1)).collect();
    let long = read(&format!("u,v,t\n{rows}"), "source=0 target=5001");
    assert!(matches!(solve("distance-expansion", &long), Err(Refusal::Unsupported(_))));
    assert!(close(value("modulus", &long), 1.0 / 5001.0, 1e-6));
}

#[test]
fn extreme_scales_give_a_checked_answer_or_a_refusal() {
    let rows = ["s,a,1", "a,y,2", "s,y,5", "a,b,2", "b,y,3"];
    for weight in ["1", "1e-300", "1e300"] {
        let instance =
            read(&format!("u,v,t,weight\n{},1\n", rows.join(&format!(",{weight}\n"))), "");
        for phi in ["1e-320", "1e-308*t", "1e-200", "1e-320*exp(140*t)", "1e299"] {
            for penalty in ["edge-product", "path-product", "edge-sum"] {
                let question = format!("phi={phi} penalty={penalty}");
                for p in ["1", "2", "7", "inf"] {
                    // `solve` asserts that the checker accepts whatever is answered.
                    for solver in SOLVERS {
                        solve(&format!("{solver} {question} p={p}"), &instance).ok();
                    }
                }
                for solver in ["distance-pareto", "distance-expansion"] {
                    solve(&format!("{solver} {question}"), &instance).ok();
                }
            }
        }
    }
    let instance = read(&format!("u,v,t\n{}\n", rows.join("\n")), "");
    for solver in SOLVERS {
        let refusal = solve(&format!("{solver} phi=1e-320"), &instance).unwrap_err();
        assert!(refusal.to_string().contains("about 10^640"), "{refusal}");
    }
}

#[test]
fn the_library_refuses_what_the_parameters_rule_out() {
    let network = Contacts::new(2, [(0, 1, 1)], false);
    let family = Family::time_respecting(&network, Vertex::new(0), Vertex::new(1)).unwrap();
    assert_eq!(modulus(&family, 0.5, Precision::new(1e-6)), Err(ModulusError::Exponent(0.5)));
    assert_eq!(modulus(&family, 2.0, Precision::new(0.0)), Err(ModulusError::Tolerance(0.0)));
    for density in [&[][..], &[-1.0], &[f64::NAN]] {
        assert_eq!(pareto_dijkstra(&family, density), Err(ModulusError::Density));
    }
}
