//! Summaries of numbers. Each is `None` where there are too few for it.

mod ranks;
#[cfg(test)]
mod tests;

pub use ranks::{kendall, spearman, top_overlap, weighted_kendall, wilcoxon};
use statrs::{
    distribution::{ContinuousCDF, StudentsT},
    function::beta::inv_beta_reg,
};

pub fn mean(values: &[f64]) -> Option<f64> {
    // Equal values have just that mean, which a sum could miss by a rounding error.
    let first = *values.first()?;
    Some(if values.iter().all(|&x| x == first) {
        first
    } else {
        values.iter().sum::<f64>() / values.len() as f64
    })
}

pub fn geometric_mean(values: &[f64]) -> Option<f64> {
    mean(&values.iter().map(|x| x.ln()).collect::<Vec<_>>()).map(f64::exp)
}

pub fn standard_deviation(values: &[f64]) -> Option<f64> {
    let mean = mean(values).filter(|_| values.len() > 1)?;
    Some(
        (values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (values.len() - 1) as f64).sqrt(),
    )
}

/// Half the width of the mean's 95% confidence interval. A few equal values give none, since values
/// that do vary agree by chance too often.
pub fn interval(values: &[f64]) -> Option<f64> {
    const FEWEST_EQUAL: usize = 6;
    let deviation = standard_deviation(values)?;
    if deviation == 0.0 {
        return (values.len() >= FEWEST_EQUAL).then_some(0.0);
    }
    Some(students_t(values.len())? * deviation / (values.len() as f64).sqrt())
}

/// How many standard errors the 95% interval of a mean of so many normal values reaches.
pub fn students_t(count: usize) -> Option<f64> {
    Some(StudentsT::new(0.0, 1.0, count as f64 - 1.0).ok()?.inverse_cdf(0.975))
}

/// The ends of Clopper and Pearson's interval for the share of `flags` that are 1. It has the true
/// share at least 95% of the time, whatever that is.
pub fn share_interval(flags: &[f64]) -> Option<(f64, f64)> {
    let hits = flags.iter().filter(|&&flag| flag != 0.0).count() as f64;
    let misses = flags.len() as f64 - hits;
    let least =
        |these, others| if these == 0.0 { 0.0 } else { inv_beta_reg(these, others + 1.0, 0.025) };
    (!flags.is_empty()).then(|| (least(hits, misses), 1.0 - least(misses, hits)))
}

/// Interpolates between neighbours, as NumPy and R do by default.
pub fn quantile(values: &[f64], share: f64) -> Option<f64> {
    if values.iter().any(|x| x.is_nan()) || !(0.0..=1.0).contains(&share) {
        return Some(f64::NAN);
    }
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let place = share * sorted.len().checked_sub(1)? as f64;
    let below = sorted[place.floor() as usize];
    let above = sorted[place.ceil() as usize];
    Some(if below == above { below } else { below * (1.0 - place.fract()) + above * place.fract() })
}

/// The least-squares line, as its intercept and its slope.
pub fn line(points: &[(f64, f64)]) -> Option<(f64, f64)> {
    let (xs, ys): (Vec<_>, Vec<_>) = points.iter().copied().unzip();
    let mean_x = mean(&xs)?;
    let mean_y = mean(&ys)?;
    let spread: f64 = xs.iter().map(|x| (x - mean_x).powi(2)).sum();
    let slope = points.iter().map(|(x, y)| (x - mean_x) * (y - mean_y)).sum::<f64>() / spread;
    (spread != 0.0).then_some((mean_y - slope * mean_x, slope))
}

/// The least x at which the mean of y is `level`, if the means are joined by straight lines. It takes
/// pairs of y and x.
pub fn crossing(pairs: &[(f64, f64)], level: f64) -> Option<f64> {
    let mut sorted = pairs.to_vec();
    sorted.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut last: Option<(f64, f64)> = None;
    for alike in sorted.chunk_by(|a, b| a.1 == b.1) {
        let x = alike[0].1;
        let excess = mean(&alike.iter().map(|pair| pair.0).collect::<Vec<_>>())? - level;
        match last {
            _ if excess == 0.0 => return Some(x),
            _ if excess.is_nan() => return Some(f64::NAN),
            Some((before, earlier)) if (earlier < 0.0) != (excess < 0.0) => {
                return Some(before + (x - before) * earlier / (earlier - excess));
            }
            _ => last = Some((x, excess)),
        }
    }
    None
}
