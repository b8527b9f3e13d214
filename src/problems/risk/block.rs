//! The inner loops, on blocks of consecutive times. They are inlined, so that they are vectorised
//! for the [`Kernel`](tempolab_core::graph::kernel::Kernel) that runs their caller.

use tempolab_core::graph::kernel::Width;

/// The times in a block.
pub(super) const BLOCK: usize = 64;

/// A function's values at [`BLOCK`] consecutive times.
pub(super) type Block = [f64; BLOCK];

/// The relative gain below which a probability counts as unchanged. Without it, rounding would let
/// a cycle of arcs of time 0 improve itself for ever.
const TOLERANCE: f64 = 1e-12;

/// Whether a chance of being late is better than the `current` one by more than rounding.
#[inline(always)]
pub(super) fn improves(candidate: f64, current: f64) -> bool {
    candidate < current * (1.0 - TOLERANCE)
}

/// Whether `candidate` [`improves`] on `current` anywhere.
#[inline(always)]
pub(super) fn undercuts(candidate: &Block, current: &Block) -> bool {
    let mut any = false;
    for at in 0..BLOCK {
        any |= improves(candidate[at], current[at]);
    }
    any
}

/// Takes each value of `candidate` that [`improves`] on `current`.
#[inline(always)]
pub(super) fn lower(current: &mut Block, candidate: &Block) {
    for (old, &new) in current.iter_mut().zip(candidate) {
        *old = if improves(new, *old) { new } else { *old };
    }
}

/// Sets `sums` to `base` plus a block of `window` for each mass, weighted by it. The last mass takes
/// the first block, and each earlier one the block `STRIDE` places further on.
#[inline(always)]
pub(super) fn convolve<const STRIDE: usize>(
    width: Width,
    sums: &mut Block,
    base: f64,
    masses: &[f64],
    window: &[f64],
) {
    /// Two masses this far apart read the same vectors but one, and so share their loads.
    const APART: usize = 8;

    #[inline(always)]
    fn add<const LANES: usize>(width: Width, sums: &mut [f64; LANES], mass: f64, values: &[f64]) {
        let values = &values[..LANES];
        for lane in 0..LANES {
            sums[lane] = width.multiply_add(mass, values[lane], sums[lane]);
        }
    }

    /// `LANES` sums fill eight registers.
    #[inline(always)]
    fn by<const LANES: usize, const STRIDE: usize>(
        width: Width,
        sums: &mut Block,
        base: f64,
        masses: &[f64],
        window: &[f64],
    ) {
        for (part, sums) in sums.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let mut registers = [base; LANES];
            for (group, masses) in masses.rchunks(2 * APART).enumerate() {
                let window = &window[part * LANES + group * 2 * APART * STRIDE..];
                let (far, near) = masses.split_at(masses.len().saturating_sub(APART));
                let mut taps = near.iter().rev().enumerate();
                for (&second, (tap, &first)) in far.iter().rev().zip(&mut taps) {
                    let values = &window[tap * STRIDE..][..LANES + APART * STRIDE];
                    add(width, &mut registers, first, values);
                    add(width, &mut registers, second, &values[APART * STRIDE..]);
                }
                for (tap, &mass) in taps {
                    add(width, &mut registers, mass, &window[tap * STRIDE..]);
                }
            }
            *sums = registers;
        }
    }
    match width {
        Width::Portable => by::<16, STRIDE>(width, sums, base, masses, window),
        Width::Avx2 => by::<32, STRIDE>(width, sums, base, masses, window),
        Width::Avx512 => by::<64, STRIDE>(width, sums, base, masses, window),
    }
}

/// The sum of the products of `forward` with `backward` in reverse. They have one length.
#[inline(always)]
pub(super) fn dot_reversed(width: Width, forward: &[f64], backward: &[f64]) -> f64 {
    let (forward, front_rest) = forward.as_chunks::<16>();
    let (back_rest, backward) = backward.as_rchunks::<16>();
    let mut sums = [0.0; 16];
    for (a, b) in forward.iter().zip(backward.iter().rev()) {
        for lane in 0..16 {
            sums[lane] = width.multiply_add(a[lane], b[15 - lane], sums[lane]);
        }
    }
    let rest = front_rest.iter().zip(back_rest.iter().rev()).map(|(a, b)| a * b);
    rest.chain(sums).sum()
}

/// The sum of `values`.
#[inline(always)]
pub(super) fn total(values: &[f64]) -> f64 {
    let (chunks, rest) = values.as_chunks::<16>();
    let mut sums = [0.0; 16];
    for chunk in chunks {
        for lane in 0..16 {
            sums[lane] += chunk[lane];
        }
    }
    sums.iter().chain(rest).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gain_at_any_one_time_counts() {
        for at in 0..BLOCK {
            let mut current = [0.5; BLOCK];
            let mut candidate = [0.5; BLOCK];
            candidate[at] -= 1e-10;
            assert!(undercuts(&candidate, &current) && !undercuts(&current, &candidate), "{at}");
            lower(&mut current, &candidate);
            assert_eq!(current, candidate);
        }
    }
}
