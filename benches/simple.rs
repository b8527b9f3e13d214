//! Times the walk through all simple temporal graphs on six vertices, with no solver.

use std::{hint::black_box, time::Instant};

use tempolab_testing::try_family;

fn main() {
    let (family, _) = try_family("simple vertices=6").expect("it is within the limits");
    let started = Instant::now();
    let mut count = 0_u64;
    family.for_each(|member| {
        black_box(member);
        count += 1;
    });
    println!("{count} graphs in {:.2} s", started.elapsed().as_secs_f64());
}
