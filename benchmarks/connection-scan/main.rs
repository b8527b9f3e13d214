//! `connection-scan FEED DATE HOUR` times the solvers `journey` and `reachability` against a plain
//! connection scan, from every stop and from that hour of the day on. It prints the result as JSON.
//!
//! One search takes less than a millisecond, so both sides run in this process, on one thread.

mod scan;

use std::{env, error::Error, path::Path, time::Instant};

use serde_json::json;
use tempolab_core::{
    catalog::{Answer, Args, Catalog, Instance, Task},
    graph::Vertex,
};

use crate::scan::{NEVER, Scan};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each time is the least of so many, which leaves out what else the machine does.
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
    let solve = |name: &str, instance: &Instance| -> Result<(Answer, f64)> {
        let solver = catalog.solver(name)?;
        let args = Args::parse(&solver.about.params, [("start_time", start_time.as_str())])?;
        let (answer, time) = timed(|| solver.solve(&Task::new(instance, &args, 0)));
        Ok((answer?, time))
    };

    let stops = instance.names().count();
    let (mut scan_time, mut journey_time) = (0.0, 0.0);
    let (mut scan_pairs, mut journey_pairs) = (0, 0.0);
    for source in 0..stops {
        let (arrivals, time) = timed(|| scan.earliest_arrivals(source, start));
        scan_time += time;
        scan_pairs += arrivals.iter().filter(|&&arrival| arrival != NEVER).count() - 1;

        instance.terminals = [Some(Vertex::new(source)), None];
        let (answer, time) = solve("journey", &instance)?;
        journey_time += time;
        journey_pairs += answer.metrics["reached"].number().ok_or("expected a number")? - 1.0;
    }
    let (answer, reachability_time) = solve("reachability", &instance)?;
    let metrics = json!({
        "scan_ms": 1e3 * scan_time / stops as f64,
        "journey_ms": 1e3 * journey_time / stops as f64,
        "all_scans_ms": 1e3 * scan_time,
        "reachability_ms": 1e3 * reachability_time,
        "scan_pairs": scan_pairs,
        "journey_pairs": journey_pairs,
        "reachability_pairs": answer.metrics["pairs"],
    });
    println!("{}", json!({ "metrics": metrics }));
    Ok(())
}

/// What `work` gives, and the least time that it takes, in seconds.
fn timed<T>(work: impl Fn() -> T) -> (T, f64) {
    let once = || {
        let start = Instant::now();
        let result = std::hint::black_box(work());
        (result, start.elapsed().as_secs_f64())
    };
    let least = (1..ROUNDS).map(|_| once().1).fold(f64::INFINITY, f64::min);
    let (result, time) = once();
    (result, time.min(least))
}
