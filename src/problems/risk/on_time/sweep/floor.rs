//! A bound on all that is yet to be offered, by which a vertex is known to be final.

use rayon::prelude::*;

use crate::{
    block::{BLOCK, improves},
    trace::Trace,
};

/// For each block of times, a chance of being late that none of some traces undercuts there.
///
/// An arc only adds time, so nothing that derives from those traces undercuts it either. This is
/// Dijkstra's argument, in the stochastic order.
pub(super) struct Floor {
    /// The time of the first block. Before it the floor is 1, and after the last it is 0.
    first: usize,
    levels: Vec<f64>,
}

impl Floor {
    pub fn under(traces: &[&Trace]) -> Self {
        let spans = traces.iter().filter_map(|trace| trace.span());
        let first = spans.clone().map(|span| span.start).min().unwrap_or(usize::MAX);
        let widest = spans.map(|span| span.len()).max().unwrap_or(0);
        let level = |block: usize| {
            let end = first + (block + 1) * BLOCK - 1;
            traces.iter().map(|trace| trace.at(end)).fold(1.0, f64::min)
        };
        let blocks =
            (0..widest / BLOCK).into_par_iter().with_min_len(1 + (1 << 12) / (1 + traces.len()));
        Self { first, levels: blocks.map(level).collect() }
    }

    /// Whether it leaves no room to improve on `trace` before the time `settled`.
    pub fn supports(&self, trace: &Trace, settled: usize) -> bool {
        let mut levels = self.levels.iter();
        (self.first..settled)
            .step_by(BLOCK)
            .all(|now| levels.next().is_some_and(|&level| !improves(level, trace.at(now))))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use tempolab_core::graph::Distribution;
    use tempolab_testing::cases;

    use super::*;
    use crate::survival::Survival;

    fn traces() -> impl Strategy<Value = Trace> {
        let point = (0..6 * BLOCK, (1..10).prop_map(f64::from));
        prop::collection::vec(point, 1..=3)
            .prop_map(|points| Trace::of(&Survival::of(&Distribution::from_points(&points))))
    }

    proptest! {
        #![proptest_config(cases(500))]

        #[test]
        fn no_trace_improves_on_what_their_floor_supports(
            awaited in prop::collection::vec(traces(), 0..4), trace in traces(), settled in 0..7 * BLOCK,
        ) {
            let gains = |other: &Trace| (0..settled).any(|time| improves(other.at(time), trace.at(time)));
            prop_assert!(!(Floor::under(&Vec::from_iter(&awaited)).supports(&trace, settled) && awaited.iter().any(gains)));
        }
    }
}
