//! `connection-scan FEED DATE HOUR` times the solvers `journey` and `reachability` against a plain
//! connection scan, from every stop and from that hour of the day on. It prints the result as JSON.
//!
//! One search takes less than a millisecond, so both sides run in this process, on one thread.

mod scan;

use std::{
    env,
    error::Error,
    path::Path,
    time::{Duration, Instant},
};

use serde_json::json;
use tempolab_core::{
    catalog::{Args, Catalog, Instance, Task},
    graph::Vertex,
};

use crate::scan::{NEVER, Scan};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each time is the least of so many, which leaves out what else the machine does. A round
/// goes through all sources, so that the processor cannot learn the branches of one search.
const ROUNDS: usize = 5;

fn main() -> Result<()> {
    let [_, feed, date, hour] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("expected FEED DATE HOUR".into());
    };
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let mut catalog = Catalog::default();
    tempolab_journeys::register(&mut catalog);
    let args = Args::parse(&tempolab_formats::params_of_any_kind(), [("date", date.as_str())])?;
    let mut instance = tempolab_formats::read(Path::new(feed), &args)?.instance;
    let timetable = instance.timetable().ok_or("expected a GTFS feed")?;
    let scan = Scan::new(timetable);
    let start = hour.parse::<i32>()? * 3600;
    let start_time = (timetable.begins() + i64::from(start)).to_string();
    let solve = |name: &str, metric: &str, instance: &Instance| -> Result<(f64, Duration)> {
        let solver = catalog.solver(name)?;
        let args = Args::parse(&solver.about.params, [("start_time", start_time.as_str())])?;
        let (answer, time) = timed(|| solver.solve(&Task::new(instance, &args, 0)));
        Ok((answer?.metrics[metric].number().ok_or("expected a number")?, time))
    };

    let stops = instance.names().count();
    let mut scans = vec![Least::NONE; stops];
    let mut journeys = vec![Least::NONE; stops];
    let mut reachability = Least::NONE;
    for _ in 0..ROUNDS {
        for source in 0..stops {
            let (arrivals, time) = timed(|| scan.earliest_arrivals(source, start));
            let reached = arrivals.iter().filter(|&&arrival| arrival != NEVER).count();
            scans[source].add(time, reached as f64 - 1.0);

            instance.terminals = [Some(Vertex::new(source)), None];
            let (reached, time) = solve("journey", "reached", &instance)?;
            journeys[source].add(time, reached - 1.0);
        }
        let (pairs, time) = solve("reachability", "pairs", &instance)?;
        reachability.add(time, pairs);
    }
    let [scans, journeys] = [scans, journeys].map(|each| Least::sum(&each));
    let metrics = json!({
        "scan_ms": scans.ms / stops as f64,
        "journey_ms": journeys.ms / stops as f64,
        "all_scans_ms": scans.ms,
        "reachability_ms": reachability.ms,
        "scan_pairs": scans.pairs,
        "journey_pairs": journeys.pairs,
        "reachability_pairs": reachability.pairs,
    });
    println!("{}", json!({ "metrics": metrics }));
    Ok(())
}

/// The least time that a search has taken, and the pairs of stops that it joins.
#[derive(Clone, Copy)]
struct Least {
    ms: f64,
    pairs: f64,
}

impl Least {
    const NONE: Self = Self { ms: f64::INFINITY, pairs: 0.0 };

    fn add(&mut self, time: Duration, pairs: f64) {
        *self = Self { ms: self.ms.min(1e3 * time.as_secs_f64()), pairs };
    }

    fn sum(each: &[Self]) -> Self {
        Self { ms: each.iter().map(|it| it.ms).sum(), pairs: each.iter().map(|it| it.pairs).sum() }
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    (result, start.elapsed())
}
