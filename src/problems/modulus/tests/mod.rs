mod ascent;
mod brute_force;
mod checker;
mod generators;
mod input;
mod solvers;

use tempolab_core::catalog::{Answer, Instance};
use tempolab_testing::solve;

/// A metric that is a number.
fn number(answer: &Answer, name: &str) -> f64 {
    answer.metrics[name].number().unwrap()
}

/// The modulus from a run that the checker accepts and that reaches its tolerance.
fn value(line: &str, instance: &Instance) -> f64 {
    let answer = solve(line, instance).unwrap();
    assert_eq!(number(&answer, "converged"), 1.0, "{line}");
    number(&answer, "modulus")
}

fn close(a: f64, b: f64, tolerance: f64) -> bool {
    a == b || (a - b).abs() <= tolerance * a.abs().min(b.abs())
}
