//! The solver `spanner`.

use tempolab_core::{
    catalog::{Answer, Drawing, Ink, Refusal, Solver, Task, Witness},
    graph::Step,
};

use super::{
    least_spanner,
    problem::PROBLEM,
    question::{FOUND, Question, SIZE},
    spanner_within,
};

pub(super) fn solver() -> Solver {
    Solver::new(
        "spanner",
        "A least spanner of a small graph, by branch and bound. It takes up to 16 vertices and 128 \
         contacts, and exponential time.",
        &PROBLEM,
        solve,
    )
    .picture(draw)
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let Question { strict, max_size } = task.params();
    let network = task.contacts()?;
    let (answer, spanner) = match max_size {
        Some(most) => {
            let spanner = spanner_within(network, strict, most)?;
            (Answer::new().with(FOUND, spanner.is_some()), spanner)
        }
        None => {
            let spanner = least_spanner(network, strict)?;
            (Answer::new().with(SIZE, spanner.len()), Some(spanner))
        }
    };
    Ok(answer.with_witness(spanner.map(Witness::Journey)))
}

fn draw(task: &Task, answer: &Answer) -> Result<Drawing, Refusal> {
    let mut drawing = Drawing::of_instance(task.instance());
    let Some(Witness::Journey(spanner)) = answer.witness() else { return Ok(drawing) };
    let network = task.contacts()?;
    for contact in network.contacts() {
        if network.steps(contact).any(|step: Step| spanner.contains(&step)) {
            let stroke = &mut drawing.strokes[contact.edge];
            stroke.ink = Ink::Accent(0);
            stroke.width = 3.0;
        }
    }
    drawing.caption += " The thick ones have the spanner's contacts.";
    Ok(drawing)
}
