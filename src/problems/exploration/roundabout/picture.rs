//! The first roundabout of a run, as a space–time diagram.

use tempolab_core::catalog::{Answer, Dot, Drawing, Ink, Refusal, Stroke, Task, Xy};

use super::process::Roundabout;
use crate::{
    explorer::Explorer,
    lengths::step_count,
    setting::{Plan, Schedule, Setting, WorkingTree},
};

/// Beyond this many vertices the lines would run together, and the walk is drawn instead.
const MOST_VERTICES: usize = 128;

pub(super) fn draw(task: &Task, answer: &Answer) -> Result<Drawing, Refusal> {
    if task.instance().names().count() > MOST_VERTICES {
        return Ok(Drawing::of_answer(task.instance(), answer));
    }
    let Plan { schedule, tree } = task.params();
    let setting = Setting::new(task, tree)?;
    let network = &*setting.network;
    let WorkingTree { backbone, k, .. } = setting.working_tree()?;
    let ready = match schedule {
        Schedule::Paper => setting.delta()?,
        Schedule::Practical => Explorer::new(network, setting.start).day_to_be_anywhere()?,
    };

    // Eliminated agents run on here, to show where they would merge with others.
    let states = backbone.tour().len();
    let mut tracks: Vec<_> = (0..states).map(|origin| vec![origin]).collect();
    let mut last_active = vec![0; states];
    let mut process = Roundabout::new(&backbone);
    let mut missing = Vec::new();
    let days = backbone.deficient_days(network, k, ready).take(step_count(&backbone, k));
    for (step, day) in days.enumerate() {
        network.missing(day, &mut missing);
        for track in &mut tracks {
            let is_closed = backbone.closed_states(&missing).any(|it| it == track[step] % states);
            track.push(track[step] + usize::from(!is_closed));
        }
        process.agents().iter().for_each(|agent| last_active[agent.origin as usize] = step + 1);
        process.step(&missing);
    }

    let mut drawing = Drawing {
        axes: Some(["step".to_owned(), "position on the tour".to_owned()]),
        caption: "A line is an agent: level where it is blocked, coloured if it survives, and \
                  faint from the dot at which it is eliminated."
            .to_owned(),
        ..Drawing::default()
    };
    let survivors: Vec<_> = process.agents().iter().map(|agent| agent.origin as usize).collect();
    drawing.strokes.extend(tracks.iter().flat_map(|track| strokes(track, states, Ink::Faint, 0.7)));
    for origin in (0..states).filter(|origin| !survivors.contains(origin)) {
        let end = last_active[origin];
        drawing.strokes.extend(strokes(&tracks[origin][..=end], states, Ink::Plain, 1.2));
        let at = (end as f64, (tracks[origin][end] % states) as f64);
        drawing.dots.push(Dot { at, ink: Ink::Plain, label: None });
    }
    for (colour, &origin) in survivors.iter().enumerate() {
        drawing.strokes.extend(strokes(&tracks[origin], states, Ink::Accent(colour), 2.5));
    }
    Ok(drawing)
}

/// A track as one line, or as two if it passes the end of the tour.
fn strokes(track: &[usize], states: usize, ink: Ink, width: f64) -> impl Iterator<Item = Stroke> {
    [0, states].into_iter().filter_map(move |lap| {
        let within = track.iter().enumerate().filter(|(_, at)| (lap..=lap + states).contains(at));
        let through: Vec<Xy> = within.map(|(step, at)| (step as f64, (at - lap) as f64)).collect();
        if through.len() > 1 { Some(Stroke::new(through, ink, width)) } else { None }
    })
}
