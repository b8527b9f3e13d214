//! The solver's declaration, and what it measures for the paper's lemmas.

use tempolab_core::{
    catalog::{Answer, Bounds, Curve, Metric, Refusal, Rng, Solver, Task},
    graph::Snapshots,
    params,
};

use super::{
    cover::TupleSearch,
    lemmas, picture,
    schedule::{RoundaboutRun, roundabout, roundabout_paper},
};
use crate::{
    lengths::epoch_count,
    metrics::{DEFICIENT_SHARE, MEAN_DEFICIENCY},
    problem::{PAPER, PROBLEM},
    setting::{Plan, Schedule, Setting, WorkingTree},
};

params! {
    struct Options {
        /// How the paper's schedule picks one agent from each epoch, such that together they cover
        /// the tour. `las-vegas` draws such tuples at random until one covers. `enumeration` tries
        /// them in turn, as the paper does, which suits only the smallest k. Testing a tuple counts
        /// as a step for each epoch and each interval of the tour, and it gives up after 2³² steps.
        /// `deterministic` picks greedily, and takes polynomial time for every k.
        tuple: TupleSearch = "las-vegas";
        /// The number of random tuples from which to estimate `covering_share`. It needs
        /// schedule=paper.
        samples: u32 = 0 => Bounds::at_least(0.0).at_most(1e6);
        /// Whether to read the snapshots a second time, for `deficient_share` and `mean_deficiency`.
        audit: bool = false;
        /// Whether to play every roundabout a second time, for the worst cases of §2.1 and §2.2.
        /// That takes time quadratic in the vertices.
        lemmas: bool = false;
    }
}

const EPOCHS: Metric = Metric::new("epochs", "The epochs that the explorer takes part in.");
const HORIZON: Metric =
    Metric::new("horizon", "The number of the last snapshot of the last epoch that is simulated.");
const SURVIVORS: Metric =
    Metric::new("survivors", "The most agents that are active at the end of a roundabout.");
const CROWDING: Metric = Metric::new(
    "crowding",
    "The active agents as a share of the most that Lemma 2.5 allows, at the worst step of any epoch.",
);
const AGENT_STEPS: Metric = Metric::new("agent_steps", "The moves that agents attempt in all.");
const TRIALS: Metric = Metric::new("trials", "The tuples that the paper's schedule tries.");
const COVERING_SHARE: Metric =
    Metric::new("covering_share", "The share of the `samples` random tuples that cover the tour.");
const TWELFTH_EPOCHS: Metric = Metric::new(
    "twelfth_epochs",
    "The number of epochs after which a twelfth of the random tuples have covered the tour.",
);
const MEAN_EPOCHS: Metric = Metric::new(
    "mean_epochs",
    "The mean number of epochs that a random tuple takes to cover the tour, among those that do.",
);

const ACTIVE: Curve = Curve {
    name: "active",
    help: "The most agents that are active after each step, over all epochs.",
    x: "step",
    y: "active agents",
};
const LOAD: Curve = Curve {
    name: "load",
    help: "The curve `active` as a share of the most agents that Lemma 2.5 allows.",
    x: "step",
    y: "active agents / bound",
};
const COVERING: Curve = Curve {
    name: "covering",
    help: "The share of the random tuples that have covered the tour after each epoch.",
    x: "epochs / ρ",
    y: "share of tuples that cover",
};

pub(crate) fn solver() -> Solver {
    Solver::new(
        "explore-roundabout",
        "Exploration behind virtual agents that run round a tour of a spanning tree. The paper's \
         schedule takes O(nk log k) days on an always-connected graph. The practical one is far \
         shorter, but is only proven to take O(nk log n).",
        &PROBLEM,
        solve,
    )
    .source(PAPER)
    .params::<Plan>()
    .params::<Options>()
    .validate(|args| match (args.read::<Plan>().schedule, args.read::<Options>().samples) {
        (Schedule::Practical, 1..) => Err("`samples` needs schedule=paper".to_owned()),
        _ => Ok(()),
    })
    .metrics(&[
        EPOCHS,
        HORIZON,
        SURVIVORS,
        CROWDING,
        AGENT_STEPS,
        TRIALS,
        COVERING_SHARE,
        TWELFTH_EPOCHS,
        MEAN_EPOCHS,
        DEFICIENT_SHARE,
        MEAN_DEFICIENCY,
        lemmas::FEWEST_VISITORS,
        lemmas::MOST_TOGETHER,
        lemmas::MOST_VISITORS,
        lemmas::VISITS_SHARE,
        lemmas::LEAST_OVERLAP,
        lemmas::FEWEST_COVERERS,
    ])
    .effort(&[
        EPOCHS,
        HORIZON,
        SURVIVORS,
        CROWDING,
        AGENT_STEPS,
        TRIALS,
        COVERING_SHARE,
        TWELFTH_EPOCHS,
        MEAN_EPOCHS,
        lemmas::FEWEST_VISITORS,
        lemmas::MOST_TOGETHER,
        lemmas::MOST_VISITORS,
        lemmas::VISITS_SHARE,
        lemmas::FEWEST_COVERERS,
    ])
    .curves(&[ACTIVE, LOAD, COVERING])
    .picture(picture::draw)
    .random()
}

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let Plan { schedule, tree } = task.params();
    let Options { tuple, samples, audit, lemmas } = task.params();
    let setting = Setting::new(task, tree)?;
    let network = &*setting.network;
    let start = setting.start;
    let working_tree = setting.working_tree()?;
    let backbone = &*working_tree.backbone;
    let k = working_tree.k;
    let rng = &mut task.rng();
    let mut run = match schedule {
        Schedule::Practical => roundabout(network, start, backbone, k)?,
        Schedule::Paper => {
            roundabout_paper(network, start, backbone, k, setting.delta()?, tuple, rng)?
        }
    };
    let mut answer = setting
        .answer(std::mem::take(&mut run.exploration))
        .with(EPOCHS, run.epochs)
        .with(HORIZON, run.horizon)
        .with(AGENT_STEPS, run.agent_steps);
    if schedule == Schedule::Paper {
        answer = answer.with(TRIALS, run.trials);
    }
    answer = with_agents(answer, &run.active, k);
    answer = with_tuples(answer, &run, k, samples, rng);
    if lemmas {
        answer = lemmas::with_worst_cases(answer, network, backbone, k, &run.ready_days);
    }
    Ok(if audit { with_tree(answer, network, &working_tree) } else { answer })
}

/// Adds how many agents were active, to compare with Lemma 2.5 and Corollary 2.6.
fn with_agents(answer: Answer, active: &[usize], k: usize) -> Answer {
    let last = active.len() - 1;
    let sampled = sampled_steps(last);
    answer
        .with(SURVIVORS, active[last])
        .with_some(CROWDING, (1..=last).map(|step| load(active, k, step)).reduce(f64::max))
        .with_curve(ACTIVE, sampled.iter().map(|&step| (step as f64, active[step] as f64)))
        .with_curve(LOAD, sampled.iter().map(|&step| (step as f64, load(active, k, step))))
}

/// The agents that are active after `step`, as a share of the most that Lemma 2.5 allows.
fn load(active: &[usize], k: usize, step: usize) -> f64 {
    // The lemma's t ≤ (2N − r) / (r − 2k), solved for r.
    let most = 2.0 * (active[0] + k * step) as f64 / (step + 1) as f64;
    active[step] as f64 / most
}

/// Steps from 1 to `last`, spaced for a logarithmic axis, since most agents go in the first steps.
fn sampled_steps(last: usize) -> Vec<usize> {
    let mut steps = Vec::new();
    let mut step = 1;
    while step < last {
        steps.push(step);
        step += 1 + step / 16;
    }
    if last > 0 {
        steps.push(last);
    }
    steps
}

/// Adds how soon `samples` random tuples cover the tour, to compare with Lemma 2.9.
fn with_tuples(
    answer: Answer,
    run: &RoundaboutRun,
    k: usize,
    samples: u32,
    rng: &mut Rng,
) -> Answer {
    if samples == 0 || run.trials == 0 {
        return answer;
    }
    let covers = (0..samples).filter_map(|_| run.cover.epochs_to_cover(&run.cover.draw(rng)));
    let mut needed: Vec<_> = covers.collect();
    needed.sort_unstable();
    let share = |epochs| needed.partition_point(|&it| it <= epochs) as f64 / f64::from(samples);
    let all = epoch_count(k);
    let mean = needed.iter().sum::<usize>() as f64 / needed.len() as f64;
    answer
        .with(COVERING_SHARE, share(all as usize))
        .with_some(TWELFTH_EPOCHS, needed.get(samples.div_ceil(12) as usize - 1).copied())
        .with_some(MEAN_EPOCHS, if needed.is_empty() { None } else { Some(mean) })
        .with_curve(COVERING, (0..=all as usize).map(|epochs| (epochs as f64 / all, share(epochs))))
}

/// Adds how many edges of the recovered tree the snapshots lack, to compare with Lemma 3.2.
fn with_tree(answer: Answer, network: &Snapshots, working_tree: &WorkingTree) -> Answer {
    let Some(days @ 1..) = working_tree.surveyed_days else { return answer };
    let counts = working_tree.backbone.deficiencies(network, days);
    let usable: u64 = counts.iter().take(working_tree.k + 1).sum();
    let lacking: u64 = counts.iter().zip(0..).map(|(count, edges)| count * edges).sum();
    answer
        .with(DEFICIENT_SHARE, usable as f64 / days as f64)
        .with(MEAN_DEFICIENCY, lacking as f64 / days as f64)
}
