//! The solver's declaration, and what it measures for the paper's lemmas.

use super::{
    RoundaboutRun, TupleSearch, epoch_count, lemmas, picture, roundabout, roundabout_paper,
};
use crate::{
    catalog::{Answer, Bounds, Curve, Metric, Refusal, Rng, Solver, Task, builtin, choice},
    graph::Snapshots,
    params,
    problems::exploration::{
        PAPER, PROBLEM,
        setting::{Footing, Plan, Schedule, Setting},
    },
};

choice! {
    enum Search {
        LasVegas = "las-vegas",
        Deterministic = "deterministic",
        Enumeration = "enumeration",
    }
}

params! {
    struct Options {
        /// How the paper's schedule finds its covering tuple. `enumeration` is the paper's
        /// deterministic way, which suits only the least k; `deterministic` is polynomial for all.
        tuple: Search = "las-vegas";
        /// The random tuples to draw for `covering_share`, under the paper's schedule.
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
const TWELFTH_EPOCHS: Metric =
    Metric::new("twelfth_epochs", "The epochs after which a twelfth of them have covered it.");
const MEAN_EPOCHS: Metric =
    Metric::new("mean_epochs", "The mean epochs that those which cover take to do so.");
const DEFICIENT_SHARE: Metric = Metric::new(
    "deficient_share",
    "With `audit`, a given k and a recovered tree: the share of the first 2q snapshots that lack at \
     most 2k of its edges.",
);
const MEAN_DEFICIENCY: Metric =
    Metric::new("mean_deficiency", "The mean number of its edges that those snapshots lack.");

const ACTIVE: Curve = Curve {
    name: "active",
    help: "The most agents that are active after each step, over all epochs.",
    x: "step",
    y: "active agents",
};
const LOAD: Curve = Curve {
    name: "load",
    help: "The same as a share of the most that Lemma 2.5 allows.",
    x: "step",
    y: "active agents / bound",
};
const COVERING: Curve = Curve {
    name: "covering",
    help: "The share of the random tuples that have covered the tour after each epoch.",
    x: "epochs / ρ",
    y: "share of tuples that cover",
};

builtin!(
    Solver::new(
        "explore-roundabout",
        "Exploration behind virtual agents that run round a tour of a spanning tree. The paper's \
         schedule takes O(nk log k) days on an always-connected graph. The practical one is far \
         shorter, but is only proven to take O(nk log n).",
        &PROBLEM,
        solve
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
    .curves(&[ACTIVE, LOAD, COVERING])
    .picture(picture::draw)
    .random()
);

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let (Plan { schedule, tree }, Options { tuple, samples, audit, lemmas }) =
        (task.params(), task.params());
    let setting = Setting::new(task, tree)?;
    let (network, start, footing) = (&*setting.network, setting.start, setting.footing()?);
    let (backbone, k, rng) = (&*footing.backbone, footing.k, &mut task.rng());
    let search = match tuple {
        Search::LasVegas => TupleSearch::LasVegas,
        Search::Deterministic => TupleSearch::Deterministic,
        Search::Enumeration => TupleSearch::Enumeration,
    };
    let mut run = match schedule {
        Schedule::Practical => roundabout(network, start, backbone, k)?,
        Schedule::Paper => {
            roundabout_paper(network, start, backbone, k, setting.delta()?, search, rng)?
        }
    };
    let answer = setting
        .answer(std::mem::take(&mut run.exploration))
        .with(EPOCHS, run.epochs)
        .with(HORIZON, run.horizon)
        .with(AGENT_STEPS, run.agent_steps)
        .with_some(TRIALS, (schedule == Schedule::Paper).then_some(run.trials));
    let answer = with_agents(answer, &run.active, k);
    let mut answer = with_tuples(answer, &run, k, samples, rng);
    if lemmas {
        answer = lemmas::with_worst_cases(answer, network, backbone, k, &run.eves);
    }
    Ok(if audit { with_tree(answer, network, &footing) } else { answer })
}

/// Lemma 2.5 and Corollary 2.6.
fn with_agents(answer: Answer, active: &[usize], k: usize) -> Answer {
    // The lemma's t ≤ (2N − r) / (r − 2k), solved for r.
    let most = |step: usize| 2.0 * (active[0] + k * step) as f64 / (step + 1) as f64;
    let load = |step: usize| active[step] as f64 / most(step);
    // Most agents go in the first steps, so the curves are sampled for a logarithmic axis.
    let last = active.len() - 1;
    let sampled = std::iter::successors(Some(1), |&step| {
        (step < last).then(|| (step + 1 + step / 16).min(last))
    });
    let sampled = sampled.filter(|&step| step <= last);
    answer
        .with(SURVIVORS, active[last])
        .with_some(CROWDING, (1..=last).map(load).reduce(f64::max))
        .with_curve(ACTIVE, sampled.clone().map(|step| (step as f64, active[step] as f64)))
        .with_curve(LOAD, sampled.map(|step| (step as f64, load(step))))
}

/// Lemma 2.9.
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
        .with_some(MEAN_EPOCHS, (!needed.is_empty()).then_some(mean))
        .with_curve(COVERING, (0..=all as usize).map(|epochs| (epochs as f64 / all, share(epochs))))
}

/// Lemma 3.2.
fn with_tree(answer: Answer, network: &Snapshots, footing: &Footing) -> Answer {
    let Some(days @ 1..) = footing.promised_days else { return answer };
    let counts = footing.backbone.deficiencies(network, days);
    let usable: u64 = counts.iter().take(footing.k + 1).sum();
    let lacking: u64 = counts.iter().zip(0..).map(|(count, edges)| count * edges).sum();
    answer
        .with(DEFICIENT_SHARE, usable as f64 / days as f64)
        .with(MEAN_DEFICIENCY, lacking as f64 / days as f64)
}
