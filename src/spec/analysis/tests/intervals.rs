//! Each 95% interval misses the true value at most 5% of the time. One that is unknown misses nothing.

use rand::RngExt;
use tempolab_core::{catalog::Rng, graph::random};
use tempolab_testing::catalog;

use crate::{
    Term,
    analysis::Group,
    testing::{sheet, try_load},
};

type Law = fn(&mut Rng) -> f64;

fn exponential(rng: &mut Rng) -> f64 {
    -(1.0 - rng.random::<f64>()).ln()
}

fn normal(rng: &mut Rng) -> f64 {
    (2.0 * exponential(rng)).sqrt() * (std::f64::consts::TAU * rng.random::<f64>()).cos()
}

fn uniform(rng: &mut Rng) -> f64 {
    rng.random()
}

fn coin(rng: &mut Rng) -> f64 {
    rng.random_bool(0.5).into()
}

/// In how many of `samples` of so many rows the interval is known, and in how many it `misses`.
fn simulate(misses: &str, law: Law, rows: usize, samples: usize) -> (usize, usize) {
    let spec =
        format!("title: T\nsolvers: [{{command: [sh], with: {{n: {{from: 1, to: {rows}}}}}}}]");
    let experiment = try_load(catalog(), &spec, &[], None).unwrap();
    let misses = Term::of(misses).expr;
    let mut rng = random::seeded(rows as u64);
    let results: Vec<bool> = (0..samples)
        .filter_map(|_| {
            let xs: Vec<f64> = (0..rows).map(|_| law(&mut rng)).collect();
            let sheet = sheet(&experiment, |run| {
                Some(vec![("x", xs[run.run.args.get("n")?.number()? as usize - 1])])
            });
            misses.holds(&Group::new(sheet.rows().collect()))
        })
        .collect();
    (results.len(), results.iter().filter(|&&misses| misses).count())
}

/// It allows for the simulation's own error, by two standard deviations.
#[track_caller]
fn assert_covers(misses: &str, law: Law, samples: usize, is_known_at_20: bool) {
    let allowed = 0.05 * samples as f64 + 2.0 * (0.05 * 0.95 * samples as f64).sqrt();
    for rows in [2, 5, 20] {
        let (known, missed) = simulate(misses, law, rows, samples);
        assert!(missed as f64 <= allowed, "{misses} on {rows} rows: {missed} of {samples}");
        assert!(
            rows < 20 || (known * 2 > samples) == is_known_at_20,
            "{misses}: {known} of {samples} are known"
        );
    }
}

#[test]
fn the_interval_of_a_mean() {
    assert_covers("abs(mean(x)) > interval(x)", normal, 4000, true);
    assert_covers("abs(mean(x) - 0.5) > interval(x)", coin, 4000, true);
}

#[test]
fn the_interval_of_a_share() {
    for share in [0.008, 0.09, 0.17, 0.5, 0.97] {
        assert_covers(
            &format!("abs(mean(x < {share}) - {share}) > interval(x < {share})"),
            uniform,
            2000,
            true,
        );
    }
}

#[test]
fn the_bootstrap() {
    for (statistic, law, truth, is_known) in [
        ("mean(x)", normal as Law, 0.0, true),
        ("mean(x)", exponential, 1.0, true),
        ("median(x)", exponential, 2_f64.ln(), true),
        ("stddev(x)", normal, 1.0, true),
        ("max(x)", uniform, 1.0, false),
    ] {
        let misses = format!(
            "bootstrap_low({statistic}) > {truth} or bootstrap_high({statistic}) < {truth}"
        );
        assert_covers(&misses, law, 200, is_known);
    }
}

/// SciPy's percentile interval of these is [3.70, 6.00] around 4.85. For 20 rows the factor is 1.426.
#[test]
fn a_bootstrap_interval_is_no_wider_than_its_factor_makes_it() {
    const DIGITS: &[u8] = b"31415926535897932384";
    let spec = "title: T\nsolvers: [{command: [sh], with: {n: {from: 0, to: 19}}}]";
    let experiment = try_load(catalog(), spec, &[], None).unwrap();
    let sheet = sheet(&experiment, |run| {
        Some(vec![("x", (DIGITS[run.run.args.get("n")?.number()? as usize] - b'0').into())])
    });
    let group = Group::new(sheet.rows().collect());
    for (text, expected) in [("bootstrap_low(mean(x))", 3.21), ("bootstrap_high(mean(x))", 6.49)] {
        let found = Term::of(text).expr.number(&group).unwrap();
        assert!((found - expected).abs() < 0.15, "{text}: {found}");
    }
}
