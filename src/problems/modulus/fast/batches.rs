//! Path generation in batches around the convex solver, which needs no smooth energy.

use crate::{bracket::Bracket, convex, oracle::Search};

/// A batch has this many paths, or half as many as there are already.
const LEAST_BATCH: usize = 32;

pub(super) fn improve(bracket: &mut Bracket, search: &mut dyn Search) {
    let threshold = 1.0 - bracket.precision.tolerance / (4.0 * bracket.power());
    let mut rows = bracket.plan_rows();
    while !bracket.is_closed()
        && let Some(mut x) = convex::minimise(bracket, &rows)
    {
        // Lengthening each path that is found sends the next search elsewhere.
        let known = rows.len();
        while let Some(shortest) = bracket.offer_density(search, &x)
            && shortest.length < threshold
            && rows.len() < known + LEAST_BATCH.max(known / 2)
            && bracket.has_room()
            && !bracket.is_closed()
        {
            let row = bracket.row(shortest.route);
            bracket.count(&row);
            row.satisfy(&mut x);
            rows.push(row);
        }
        if rows.len() == known {
            return;
        }
    }
}
