//! The graph at each time, with the answer moving through it.

use tempolab_core::{
    catalog::{Drawing, Ink, Instance, Network, Witness},
    graph::{Step, Time},
};

use super::{
    Picture, Shown, route,
    sketch::{self, Size},
};

const MOST_VERTICES: usize = 60;
const MOST_EDGES: usize = 200;
const MOST_FRAMES: usize = 24;
/// A frame has no room for the names of more vertices.
const MOST_NAMED: usize = 12;

pub(super) fn picture(instance: &Instance, witness: Option<&Witness>) -> Result<Picture, String> {
    let network = instance.network();
    let graph = network.graph();
    if graph.vertex_count() > MOST_VERTICES || graph.edge_count() > MOST_EDGES {
        return Err(format!(
            "Snapshots have room for {MOST_VERTICES} vertices and {MOST_EDGES} edges."
        ));
    }
    let steps = match witness {
        Some(Witness::Journey(steps)) => &steps[..],
        _ => &[],
    };
    let (times, remark) = choose_times(network, steps)?;
    // Some witnesses are a tree or a set of steps, and then no one stands anywhere.
    let is_walk = !steps.is_empty() && steps.array_windows().all(|[a, b]| a.to == b.from);

    let mut plain = Drawing { key: Vec::new(), ..Drawing::of_instance(instance) };
    for (vertex, dot) in graph.vertices().zip(&mut plain.dots) {
        let is_terminal = instance.terminals.contains(&Some(vertex));
        dot.label.take_if(|_| graph.vertex_count() > MOST_NAMED && !is_terminal);
    }
    let frame = |&time: &Time| {
        let mut drawing = plain.clone();
        for (stroke, is_there) in drawing.strokes.iter_mut().zip(presence(network, time)) {
            (stroke.ink, stroke.width) =
                if is_there { (Ink::Plain, 1.6) } else { (Ink::Faint, 0.8) };
            stroke.arrow = is_there && graph.is_directed();
            stroke.label = None;
        }
        if is_walk {
            mark_progress(&mut drawing, steps, time);
        }
        let now = steps.iter().zip(1..).filter(|(step, _)| step.time == time);
        let arrow = |(step, number): (&Step, usize)| {
            route::arrow(&drawing, [step.from, step.to], is_walk.then_some(number))
        };
        let mut pen =
            sketch::with_steps(&drawing, &now.map(arrow).collect::<Vec<_>>(), Size::FRAME);
        pen.heading(&format!("time {}", instance.clock().text(time)), 26.0);
        pen
    };

    let mut caption = vec!["Bold edges are there at that time, and faint ones are not."];
    if is_walk {
        caption.push(route::NUMBERS);
        caption.push("It then stands at the orange vertex, and has been to the blue ones.");
    } else if !steps.is_empty() {
        caption.push("Arrows are the contacts of the answer.");
    }
    caption.extend(remark.as_deref());
    Ok(Picture {
        shown: Shown::Graphs(times.iter().map(frame).collect()),
        caption: caption.join(" "),
    })
}

/// The times up to the answer's last step, and what to say of those that are not drawn.
fn choose_times(network: &Network, steps: &[Step]) -> Result<(Vec<Time>, Option<String>), String> {
    let all: Box<dyn Iterator<Item = Time>> = match network {
        Network::Contacts(network) => Box::new(network.snapshots().map(|day| day[0].time)),
        Network::Snapshots(network) => Box::new(1..=network.lifetime()),
        _ => return Err("Only a network whose edges have times has snapshots.".to_owned()),
    };
    let last = steps.iter().map(|step| step.time).max();
    let until_last = all.take_while(|&time| last.is_none_or(|last| time <= last));
    let mut times: Vec<Time> = until_last.take(MOST_FRAMES + 1).collect();
    if times.is_empty() {
        return Err("It has no contact.".to_owned());
    }
    if times.len() <= MOST_FRAMES {
        return Ok((times, last.map(|_| "The strip ends with the answer.".to_owned())));
    }
    if steps.is_empty() {
        times.truncate(MOST_FRAMES);
        return Ok((times, Some(format!("Only the first {MOST_FRAMES} times are drawn."))));
    }
    times = steps.iter().map(|step| step.time).collect();
    times.sort_unstable();
    times.dedup();
    let which = match times.len() {
        ..=MOST_FRAMES => "the".to_owned(),
        count => format!("the first {MOST_FRAMES} of the {count}"),
    };
    times.truncate(MOST_FRAMES);
    Ok((times, Some(format!("Only {which} times at which it moves are drawn."))))
}

/// For each edge, whether it is there at this time.
fn presence(network: &Network, time: Time) -> Vec<bool> {
    let mut is_there = vec![false; network.graph().edge_count()];
    match network {
        Network::Contacts(network) => {
            network.at(time).iter().for_each(|contact| is_there[contact.edge] = true);
        }
        Network::Snapshots(network) if (1..=network.lifetime()).contains(&time) => {
            let mut missing = Vec::new();
            network.missing(time, &mut missing);
            is_there.fill(true);
            missing.into_iter().for_each(|edge| is_there[edge] = false);
        }
        _ => {}
    }
    is_there
}

/// Colours the vertices by where a walk has been once this time is over.
fn mark_progress(drawing: &mut Drawing, walk: &[Step], time: Time) {
    drawing.dots.iter_mut().for_each(|dot| dot.ink = Ink::Plain);
    let mut here = walk[0].from;
    for step in walk.iter().take_while(|step| step.time <= time) {
        drawing.dots[here].ink = Ink::Accent(0);
        here = step.to;
    }
    drawing.dots[here].ink = Ink::Accent(1);
}
