//! A 95% interval for any aggregate, from groups that are drawn from the rows with replacement.
//!
//! The resamples' own percentiles are too close together unless the rows are many and symmetric. So
//! both ends lie as far from the estimate as the farther percentile does, times a factor.

use rand::RngExt;
use tempolab_core::{
    expr::{Evaluated, Expr, Gap},
    graph::random,
};

use super::{Group, aggregate};
use crate::results::{Row, statistics};

const RESAMPLES: usize = 2000;
const FEWEST_ROWS: usize = 10;

/// The lower and the upper end. One is unknown if the resamples pile up at their extreme on its side,
/// as those of a maximum do: what lies beyond the rows cannot be drawn from them.
pub(super) fn ends(statistic: &Expr, group: &Group) -> Evaluated<[Option<f64>; 2]> {
    let estimate = statistic.number(group)?;
    let mut rows = group.rows.clone();
    rows.retain(|&row| aggregate::counts_in(statistic, row).is_ok());
    if rows.len() < FEWEST_ROWS {
        return Err(Gap::TooFew);
    }
    let values = resampled(statistic, &rows)?;
    let quantile = |share| statistics::quantile(&values, share).ok_or(Gap::TooFew);
    let (low, high) = (quantile(0.025)?, quantile(0.975)?);
    let reach = (estimate - low).max(high - estimate) * widening(rows.len()).ok_or(Gap::TooFew)?;
    Ok([
        (low > quantile(0.0)?).then_some(estimate - reach),
        (high < quantile(1.0)?).then_some(estimate + reach),
    ])
}

/// Makes up for the spread that resampling loses, for not knowing the spread, and for a skewness of
/// up to 2 by the first term of Edgeworth's expansion. With more rows, it falls to 1.
fn widening(rows: usize) -> Option<f64> {
    const NORMAL: f64 = 1.959963984540054;
    const SKEWNESS: f64 = 2.0;
    let count = rows as f64;
    let for_spread = statistics::students_t(rows)? * (count / (count - 1.0)).sqrt();
    let for_skewness = SKEWNESS * (2.0 * NORMAL * NORMAL + 1.0) / (6.0 * count.sqrt());
    Some((for_spread + for_skewness) / NORMAL)
}

/// A draw on which the statistic has no value, as a slope has none on one point, is left out. If more
/// than one in twenty are, the rest would mislead, and there is no interval.
fn resampled(statistic: &Expr, rows: &[Row]) -> Evaluated<Vec<f64>> {
    let mut rng = random::seeded(0);
    let mut values = Vec::with_capacity(RESAMPLES);
    for _ in 0..RESAMPLES {
        let drawn = rows.iter().map(|_| rows[rng.random_range(0..rows.len())]).collect();
        values.extend(statistic.number(&Group::new(drawn)));
    }
    if values.len() * 20 < RESAMPLES * 19 { Err(Gap::TooFew) } else { Ok(values) }
}
