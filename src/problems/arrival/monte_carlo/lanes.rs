//! What the samplers share that work on many samples side by side. It is plain code over arrays,
//! written so that the compiler vectorises it.
//!
//! Only operations that IEEE 754 defines exactly are used, so every processor draws the same.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2};

use rand::RngExt;
use tempolab_core::graph::search::ShortestPaths;

use super::{Rng, Routes};

pub(super) const LANES: usize = 32;

/// Beyond this many edges, a value in each lane for each of them takes too much memory.
const MOST_EDGES: usize = 1 << 20;

/// The quickest paths, if the edges are memoryless, not too many, and none rarer than `least_chance`.
pub(super) fn suitable(routes: &Routes, least_chance: f64) -> Option<ShortestPaths> {
    let is_suitable = routes.edges.len() <= MOST_EDGES
        && routes.remembering().next().is_none()
        && routes.edges.iter().all(|&edge| routes.chance(edge) >= least_chance);
    if is_suitable { Some(routes.quickest_paths()) } else { None }
}

/// A number in each lane, aligned to cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Lanes(pub [u32; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn splat(value: u32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn from_fn(mut value: impl FnMut(usize) -> u32) -> Self {
        let mut lanes = Self::splat(0);
        for (lane, slot) in lanes.0.iter_mut().enumerate() {
            *slot = value(lane);
        }
        lanes
    }

    /// Whether any bit is set.
    #[inline(always)]
    pub fn any(&self) -> bool {
        self.0.iter().fold(0, |all, bits| all | bits) != 0
    }
}

/// A generator xoshiro128++, by Blackman and Vigna, in each lane.
pub(super) struct LaneRng([[u32; LANES]; 4]);

impl LaneRng {
    pub fn new(rng: &mut Rng) -> Self {
        Self(std::array::from_fn(|_| std::array::from_fn(|_| rng.random())))
    }

    #[inline(always)]
    pub fn next(&mut self, lane: usize) -> u32 {
        let [a, b, c, d] = &mut self.0;
        let [a, b, c, d] = [&mut a[lane], &mut b[lane], &mut c[lane], &mut d[lane]];
        let output = a.wrapping_add(*d).rotate_left(7).wrapping_add(*a);
        let shifted = *b << 9;
        *c ^= *a;
        *d ^= *b;
        *b ^= *c;
        *a ^= *d;
        *c ^= shifted;
        *d = d.rotate_left(11);
        output
    }

    /// A standard exponential number, to within about 10⁻⁷ and below 22.
    #[inline(always)]
    pub fn exponential(&mut self, lane: usize) -> f32 {
        const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;
        // An odd number below 2³¹ is split into 2^exponent times a mantissa in [√½, √2).
        let bits = ((self.next(lane) >> 1 | 1) as i32 as f32).to_bits();
        let exponent = (bits - FRAC_1_SQRT_2.to_bits()) >> FRACTION_BITS;
        let mantissa = f32::from_bits(bits - (exponent << FRACTION_BITS));
        // ln m = 2·artanh z, whose series converges quickly for |z| < 0.172.
        let z = (mantissa - 1.0) / (mantissa + 1.0);
        let square = z * z;
        let series = 2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0)));
        (31 - exponent as i32) as f32 * LN_2 - z * series
    }
}

/// The whole part of a number in [0, 2²²). A cast would saturate, which does not vectorise.
#[inline(always)]
pub(super) fn whole_part(x: f32) -> u32 {
    const UNIT_SPACING: f32 = (1 << (f32::MANTISSA_DIGITS - 1)) as f32;
    (x.floor() + UNIT_SPACING).to_bits().wrapping_sub(UNIT_SPACING.to_bits())
}
