//! Seeded randomness that is the same on every machine.

use rand::{RngExt, SeedableRng};

/// The random generator that generators and randomised solvers are handed.
pub type Rng = rand_chacha::ChaCha8Rng;

/// The generator for a seed.
pub fn seeded(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// One of a seed's independent streams: a chunk of parallel work, or a day drawn on demand.
pub fn stream(seed: u64, number: u64) -> Rng {
    let mut rng = seeded(seed);
    rng.set_stream(number);
    rng
}

/// A Fisher–Yates shuffle. The one in `rand` changes its output between versions.
pub fn shuffle<T>(items: &mut [T], rng: &mut Rng) {
    for last in (1..items.len()).rev() {
        items.swap(last, rng.random_range(0..=last));
    }
}

/// `count` different numbers below `bound`, by Floyd's method, in no particular order.
pub fn distinct(count: u64, bound: u64, rng: &mut Rng) -> Vec<u64> {
    let mut taken = hashbrown::HashSet::with_capacity(count as usize);
    let mut numbers = Vec::with_capacity(count as usize);
    for last in bound - count..bound {
        let drawn = rng.random_range(0..=last);
        let chosen = if taken.contains(&drawn) { last } else { drawn };
        taken.insert(chosen);
        numbers.push(chosen);
    }
    numbers
}
