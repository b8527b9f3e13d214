//! Runs a spec from Rust, with a solver of your own that has a choice and reports a curve.
//!
//! ```sh
//! cargo run --release --example study -- SPEC
//! ```

use tempolab::{
    Error, Study,
    catalog::{Answer, Catalog, Curve, Metric, Refusal, Solver, Task, Witness},
    choice,
    graph::{Step, Time},
    params,
};

choice! {
    enum Order {
        Sorted = "sorted",
        Reversed = "reversed",
    }
}

params! {
    struct Flood {
        /// The order in which each pass reads the contacts.
        order: Order = "sorted";
    }
}

const ARRIVAL: Metric = Metric::new("arrival", "The earliest time at the target.");
const REACHED: Metric = Metric::new("reached", "The vertices that the source reaches.");
const INFORMED: Curve = Curve::new("informed", "How the flood grows.", "time", "vertices reached");

/// Passes over the contacts until no vertex is reached any earlier.
fn flood(task: &Task) -> Result<Answer, Refusal> {
    let network = task.contacts()?;
    let source = task.source()?;
    // This parameter is the problem's, and so every solver of it has it.
    let pause = Time::from(task.param::<bool>("strict")?);
    let mut steps: Vec<Step> = network.contacts().iter().flat_map(|it| network.steps(it)).collect();
    if task.params::<Flood>().order == Order::Reversed {
        steps.reverse();
    }

    let mut entry: Vec<Option<Step>> = vec![None; network.graph().vertex_count()];
    let mut has_improved = true;
    while std::mem::take(&mut has_improved) {
        for &step in steps.iter().filter(|step| step.to != source) {
            let can_leave = step.from == source
                || entry[step.from].is_some_and(|it| it.time + pause <= step.time);
            if can_leave && entry[step.to].is_none_or(|it| step.time < it.time) {
                entry[step.to] = Some(step);
                has_improved = true;
            }
        }
    }

    let last = entry[task.target()?];
    let mut journey: Vec<Step> = std::iter::successors(last, |step| entry[step.from]).collect();
    journey.reverse();
    let mut times: Vec<f64> =
        entry.iter().flatten().map(|step| network.clock().real(step.time)).collect();
    times.sort_by(f64::total_cmp);
    Ok(Answer::new()
        .with(ARRIVAL, last.map_or(f64::INFINITY.into(), |step| network.clock().value(step.time)))
        .with(REACHED, 1 + times.len())
        .with_curve(INFORMED, times.into_iter().zip((2..).map(f64::from)))
        .with_witness(Witness::Journey(journey)))
}

fn main() -> Result<(), Error> {
    let catalog = Catalog::builtin();
    let solver =
        Solver::new("flood", "Earliest arrival by flooding.", catalog.problem("foremost")?, flood)
            .params::<Flood>()
            .curves(&[INFORMED]);
    let spec = std::env::args().nth(1).ok_or("name a spec")?;
    let findings = Study::new(spec).run(&catalog.with_solver(solver))?;
    println!("{} executed", findings.executed);
    for (says, verdict) in findings.claims {
        println!("{verdict}: {says}");
    }
    Ok(())
}
