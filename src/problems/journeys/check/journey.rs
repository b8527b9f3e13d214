//! Replays a journey, and searches for a better one.

use tempolab_core::{
    catalog::{Answer, Checked, Metric, Task, Witness, check_walk},
    graph::{Step, Time, Vertex},
    value::Value,
};

use super::{flood::flood, optima, replay::replay_rides, search::Ride};
use crate::{
    Criterion, Rules,
    metrics::{ARRIVAL, HOPS, OPTIMUM, REACHED, SPREAD, start_of_spread},
    question::{Ends, JourneyParams, foremost_rules, rules},
};

pub fn journey(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let JourneyParams { criterion } = task.params();
    let rules = rules(task)?;
    let optima = optima(task, &Ends::of(task)?.sources, criterion, &rules)?;
    hold_against(&optima, OPTIMUM, criterion, &rules, task, answer)
}

pub fn foremost(task: &Task, answer: &Answer) -> Result<Checked, String> {
    let rules = foremost_rules(task)?;
    let optima = if task.instance().timetable().is_some() {
        optima(task, &Ends::of(task)?.sources, Criterion::Foremost, &rules)?
    } else {
        let earliest = flood(task.contacts()?, task.source()?, rules.strict);
        earliest.into_iter().map(|time| time.map(i128::from)).collect()
    };
    check_spread(task, &optima, answer)?;
    hold_against(&optima, ARRIVAL, Criterion::Foremost, &rules, task, answer)
}

/// Holds the curve to the staircase of the `earliest` arrivals. A point may lie on a riser, where
/// several vertices are reached at once, but the curve must end on a step.
fn check_spread(task: &Task, earliest: &[Option<i128>], answer: &Answer) -> Result<(), String> {
    let Some(&last) = answer.points(SPREAD).last() else { return Ok(()) };
    let network = task.contacts()?;
    let start = start_of_spread(task.instance(), network);
    let sources = Ends::of(task)?.at_the_start();
    let mut times: Vec<f64> =
        earliest.iter().flatten().map(|&time| network.clock().real(time as Time) - start).collect();
    times.sort_unstable_by(f64::total_cmp);
    answer.expect_curve(SPREAD, |time, count| {
        let rounding = 2.0 * f64::EPSILON * (start.abs() + time);
        let before = sources + times.partition_point(|&other| other < time - rounding);
        let by_then = sources + times.partition_point(|&other| other <= time + rounding);
        let least = if (time, count) == last { by_then } else { before };
        time >= 0.0 && count.fract() == 0.0 && (least..=by_then).contains(&(count as usize))
    })
}

/// Holds an answer that states its optimum as `metric` against the true `optima`.
fn hold_against(
    optima: &[Option<i128>],
    metric: Metric,
    criterion: Criterion,
    rules: &Rules,
    task: &Task,
    answer: &Answer,
) -> Result<Checked, String> {
    let network = task.contacts()?;
    let ends = Ends::of(task)?;
    let name = metric.name;
    let reached = ends.at_the_start() + optima.iter().flatten().count();
    if let Some(stated) = answer.get(REACHED).filter(|it| it.number() != Some(reached as f64)) {
        return Err(format!("the source reaches {reached} vertices, not {stated}"));
    }
    let journey = answer.witness().filter(|witness| witness.length() > 0);
    let Some(targets) = &ends.targets else {
        answer.expect_none(&[metric, HOPS], "the instance has no target")?;
        if journey.is_some() {
            return Err("the answer has a journey, but the instance has no target".to_owned());
        }
        return Ok(Checked::Optimal);
    };

    let stated = answer.get(metric).ok_or_else(|| format!("the answer has no `{name}`"))?;
    let mut steps = 0;
    if let Some(journey) = journey {
        let own = match (journey, task.instance().timetable()) {
            (Witness::Journey(journey), None) => {
                steps = journey.len();
                replay(task, journey, targets[0], criterion, rules)?
            }
            (Witness::Rides(journey), Some(timetable)) => {
                steps = journey.iter().filter(|segment| segment.is_boarded()).count();
                let ends = [&ends.sources[..], targets];
                replay_rides(task.instance(), timetable, journey, ends, criterion, rules)?
            }
            _ => return Err("the witness must have rides just if there is a timetable".to_owned()),
        };
        let own = criterion.value(Some(own), network.clock());
        if !is_same(stated, &own) {
            return Err(format!("the journey has the value {own}, not {stated}"));
        }
    }
    let optimum = criterion.best(targets.iter().filter_map(|&target| optima[target]));
    let best = if ends.is_there {
        criterion.of_staying()
    } else {
        criterion.value(optimum, network.clock())
    };
    if !is_same(stated, &best) {
        return Err(format!("the {name} is {best}, not {stated}"));
    }
    if journey.is_none() && optimum.is_some() && !ends.is_there {
        return Err(format!("the {name} {stated} comes without a journey"));
    }
    match answer.get(HOPS) {
        Some(hops) if hops.number() != Some(steps as f64) => {
            Err(format!("the journey has {steps} steps, not {hops}"))
        }
        _ => Ok(Checked::Optimal),
    }
}

fn is_same(stated: &Value, found: &Value) -> bool {
    stated.compare(found).is_some_and(|order| order.is_eq())
}

/// The value of a journey. Where a step stands for several contacts, it takes the best one that lets
/// the next step follow.
fn replay(
    task: &Task,
    steps: &[Step],
    target: Vertex,
    criterion: Criterion,
    rules: &Rules,
) -> Result<i128, String> {
    let instance = task.instance();
    let network = task.contacts()?;
    let end =
        check_walk(instance, task.source()?, steps, |step| network.allows(step), |_, _| true)?;
    if end != target {
        return Err(format!("the journey ends at {}, not at the target", &instance.names()[end]));
    }
    let mut score = None;
    let mut value = 0;
    for (index, &step) in steps.iter().enumerate() {
        let Step { from, to, time: departure } = step;
        let rides = network.arrivals(step).map(|arrival| Ride { from, to, departure, arrival });
        let mut rides: Vec<Ride> = rides.filter(|ride| ride.is_allowed(rules)).collect();
        if rides.is_empty() {
            return Err(format!("step {} of the witness is outside the window", index + 1));
        }
        let best = match steps.get(index + 1) {
            Some(next) => {
                rides.retain(|ride| ride.onward(rules).contains(&next.time.into()));
                rides.iter().min_by_key(|ride| ride.score(criterion, score))
            }
            None => rides.iter().min_by_key(|ride| ride.arrival),
        };
        let best = best.ok_or_else(|| {
            let (Step { from, to, time }, names) = (steps[index + 1], instance.names());
            format!(
                "step {} of the witness leaves too soon or too late after the one before: {} to {} at {time}",
                index + 2,
                &names[from],
                &names[to]
            )
        })?;
        value = best.value(criterion, best.score(criterion, score));
        score = Some(best.score(criterion, score));
    }
    Ok(value)
}
