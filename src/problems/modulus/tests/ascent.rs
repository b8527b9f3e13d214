//! Coordinate ascent alone, since the solver's other methods would hide a fault in it.

use tempolab_core::catalog::Network;
use tempolab_testing::{generate, solve};

use super::close;
use crate::{Family, Penalty, Precision, fast::by_ascent, modulus};

#[test]
fn ascent_proves_the_modulus_under_every_penalty() {
    for seed in 0..6 {
        let instance = generate("modulus-random vertices=9 parallel=2 times=2 growth=1.05", seed);
        let Network::Contacts(network) = instance.network() else { panic!("expected contacts") };
        let (source, target) = (instance.source().unwrap(), instance.target().unwrap());
        for penalty in [
            Penalty::None,
            Penalty::EdgeProduct,
            Penalty::PathProduct,
            Penalty::EdgeSum,
            Penalty::PathSum,
        ] {
            let family = Family::time_respecting(network, source, target).unwrap();
            let family = family.penalised(penalty, |t| (t + 5.0) / 40.0).unwrap();
            for p in [1.2, 1.5, 2.0, 3.0] {
                let exact = modulus(&family, p, Precision::new(1e-8)).unwrap().lower;
                let found = by_ascent(&family, p, Precision::new(1e-6)).unwrap();
                let case = format!("{penalty:?} at p = {p} and seed {seed}");
                assert!(found.converged && close(found.lower, exact, 2e-6), "{case}");
            }
        }
    }
}

#[test]
fn the_checker_accepts_a_plan_of_many_paths() {
    let instance = generate("complete vertices=70 contacts=12000 lifetime=500", 1);
    let answer = solve("modulus phi=1+t/5000", &instance).unwrap();
    assert_eq!(answer.metrics["converged"], true.into());
    assert!(answer.metrics["plan_paths"].number().unwrap() > 700.0);
}
