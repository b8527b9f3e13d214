//! Times the walk through all simple temporal graphs on six vertices, with no solver, and prints
//! that as JSON.

use std::{error::Error, hint::black_box, time::Instant};

use serde_json::json;
use tempolab_core::catalog::Args;

fn main() -> Result<(), Box<dyn Error>> {
    let catalog = tempolab::catalog::Catalog::builtin();
    let recipe = catalog.entries().family("simple", |_| false)?;
    let family = recipe.open(&Args::parse(&recipe.params(), [("vertices", "6")])?)?;
    let started = Instant::now();
    let mut count = 0_u64;
    family.for_each(|member| {
        black_box(member);
        count += 1;
    });
    let seconds = started.elapsed().as_secs_f64();
    println!("{}", json!({"metrics": {"instances": count, "solve_time": seconds}}));
    Ok(())
}
