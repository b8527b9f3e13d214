use proptest::prelude::*;
use tempolab_testing::cases;

use super::*;
use crate::{RiskMeasure, measure::Gauge, survival::Survival};

fn measures() -> impl Strategy<Value = RiskMeasure> {
    let beta = || prop_oneof![Just(1.0), Just(0.5), Just(1e-9), 0.01..1.0];
    let f = prop::sample::select(&["t^2", "floor(t / 7)", "-exp(-t / 90)", "exp(t / 30)"]);
    prop_oneof![
        Just(RiskMeasure::Mean),
        f.prop_map(|f| RiskMeasure::Expected(f.parse().unwrap())),
        (0..400_usize).prop_map(|deadline| RiskMeasure::Late { deadline }),
        beta().prop_map(|beta| RiskMeasure::ValueAtRisk { beta }),
        beta().prop_map(|beta| RiskMeasure::ConditionalValueAtRisk { beta }),
    ]
}

proptest! {
    #![proptest_config(cases(1000))]

    #[test]
    fn the_meet_is_the_greatest_lower_bound(a in times(9), b in times(9), c in times(4)) {
        let meet = a.meet(&b);
        for time in 0..12 {
            prop_assert!(close(meet.cdf(time), a.cdf(time).max(b.cdf(time))));
        }
        prop_assert_eq!(a.precedes(&b), (0..12).all(|time| a.cdf(time) >= b.cdf(time) - 1e-12));
        prop_assert_eq!(c.precedes(&meet), c.precedes(&a) && c.precedes(&b));
        prop_assert!(meet.plus(&c).precedes(&a.plus(&c)));
    }

    #[test]
    fn convolution_adds_independent_times(a in times(400), b in times(400)) {
        let pairs = a.points().flat_map(|(s, p)| b.points().map(move |(t, q)| (s + t, p * q)));
        let (sum, expected) = (a.plus(&b), Distribution::from_points(&pairs.collect::<Vec<_>>()));
        prop_assert!(sum.precedes(&expected) && expected.precedes(&sum));
        prop_assert!(close(sum.variance(), a.variance() + b.variance()));
    }

    #[test]
    fn every_measure_is_consistent_with_the_order(measure in measures(), a in times(400), b in times(400)) {
        for (earlier, later) in [(&a.meet(&b), &a), (&a, &a.plus(&b))] {
            prop_assert!(earlier.precedes(later));
            let (low, high) = (measure.of(earlier), measure.of(later));
            prop_assert!(low <= high || close(low, high), "{low} > {high}");
        }
    }

    #[test]
    fn the_risk_of_a_sum_is_that_of_the_convolution(measure in measures(), a in times(400), b in times(400)) {
        for kernel in tempolab_core::graph::kernel::Kernel::available() {
            let mut gauge = Gauge::new(&measure, 500).unwrap();
            gauge.kernel = kernel;
            prop_assert!(close(gauge.of_sum(&Survival::of(&a), &b), measure.of(&a.plus(&b))));
        }
    }

    #[test]
    fn a_dominant_time_is_no_worse_with_any_completion(
        measure in measures(), a in times(200), b in times(200), rest in times(200),
    ) {
        let gauge = Gauge::new(&measure, 0).unwrap();
        if gauge.never_worse(&Survival::of(&a), &Survival::of(&b)) {
            let (low, high) = (measure.of(&a.plus(&rest)), measure.of(&b.plus(&rest)));
            prop_assert!(low <= high || close(low, high), "{low} > {high}");
        } else {
            prop_assert!(!a.precedes(&b));
        }
    }
}

#[test]
fn a_tail_of_exactly_beta_is_within_the_value_at_risk() {
    let time = Distribution::from_points(&[(1, 0.7), (5, 0.2), (9, 0.1)]);
    let values = [0.3, 0.29, 0.1, 0.09].map(|beta| RiskMeasure::ValueAtRisk { beta }.of(&time));
    assert_eq!(values, [1.0, 5.0, 5.0, 9.0]);
    for (beta, expected) in [(1.0, 2.6), (0.2, 7.0), (1e-30, 9.0)] {
        assert!(close(RiskMeasure::ConditionalValueAtRisk { beta }.of(&time), expected), "{beta}");
    }
}
