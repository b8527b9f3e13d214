//! Tests and correlations that rest on ranks. Tied values share the mean of their ranks.

use statrs::function::erf::erfc;

/// The rank of each value, from 1, and the size of each group of equal values.
fn ranks(values: &[f64]) -> (Vec<f64>, Vec<usize>) {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let mut ranks = vec![0.0; values.len()];
    let mut sizes = Vec::new();
    let mut below = 0;
    for tied in order.chunk_by(|&a, &b| values[a] == values[b]) {
        for &at in tied {
            ranks[at] = below as f64 + (tied.len() + 1) as f64 / 2.0;
        }
        below += tied.len();
        sizes.push(tied.len());
    }
    (ranks, sizes)
}

/// The two-sided p-value of Wilcoxon's signed-rank test. Pairs that are equal are left out.
///
/// As in SciPy, it is exact for up to 50 pairs with no tie, and for up to 13 with ties. Otherwise it
/// is the normal approximation, corrected for ties and not for continuity.
pub fn wilcoxon(pairs: &[(f64, f64)]) -> Option<f64> {
    let differences: Vec<f64> = pairs.iter().filter(|(a, b)| a != b).map(|(a, b)| a - b).collect();
    if differences.is_empty() {
        return (!pairs.is_empty()).then_some(1.0);
    }
    let (ranks, ties) = ranks(&differences.iter().map(|it| it.abs()).collect::<Vec<_>>());
    let positive: f64 =
        ranks.iter().zip(&differences).filter(|(_, it)| **it > 0.0).map(|it| it.0).sum();
    let total: f64 = ranks.iter().sum();
    let smaller = positive.min(total - positive);

    let has_ties = ties.len() < pairs.len();
    if pairs.len() <= if has_ties { 13 } else { 50 } {
        return Some((2.0 * chance_of_at_most(smaller, &ranks)).min(1.0));
    }
    let variance = ranks.iter().map(|rank| rank * rank).sum::<f64>() / 4.0;
    Some(erfc((total / 2.0 - smaller) / (2.0 * variance).sqrt()))
}

/// The chance that the ranks which a fair coin picks add up to at most `sum`.
fn chance_of_at_most(sum: f64, ranks: &[f64]) -> f64 {
    // Twice a rank is a whole number.
    let mut chances = vec![0.0; (2.0 * sum) as usize + 1];
    chances[0] = 1.0;
    for rank in ranks {
        for at in (0..chances.len()).rev() {
            let without = at.checked_sub((2.0 * rank) as usize).map_or(0.0, |rest| chances[rest]);
            chances[at] = (chances[at] + without) / 2.0;
        }
    }
    chances.iter().sum()
}

/// Spearman's ρ. It is NaN if either side is constant.
pub fn spearman(pairs: &[(f64, f64)]) -> Option<f64> {
    let (xs, ys): (Vec<f64>, Vec<f64>) = pairs.iter().copied().unzip();
    let middle = (pairs.len() + 1) as f64 / 2.0;
    let [xs, ys] =
        [xs, ys].map(|side| ranks(&side).0.iter().map(|it| it - middle).collect::<Vec<_>>());
    (pairs.len() > 1).then(|| dot(&xs, &ys) / (dot(&xs, &xs) * dot(&ys, &ys)).sqrt())
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Kendall's τ-b. It is NaN if either side is constant.
pub fn kendall(pairs: &[(f64, f64)]) -> Option<f64> {
    tau(pairs.iter().copied(), |_| 1.0)
}

/// Vigna's additive hyperbolic τ, as the mean over the rankings by either side first.
pub fn weighted_kendall(pairs: &[(f64, f64)]) -> Option<f64> {
    let weight = |rank: usize| 1.0 / (rank + 1) as f64;
    let swapped = pairs.iter().map(|&(x, y)| (y, x));
    Some((tau(pairs.iter().copied(), weight)? + tau(swapped, weight)?) / 2.0)
}

/// τ in time n log n, where two pairs together weigh the sum of the weights of their ranks. The
/// greatest pair has the rank 0.
fn tau(pairs: impl Iterator<Item = (f64, f64)>, weight: fn(usize) -> f64) -> Option<f64> {
    // Adding zero makes -0 sort as 0.
    let mut sorted: Vec<_> = pairs.map(|(x, y)| (x + 0.0, y + 0.0)).collect();
    sorted.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
    let count = sorted.len();
    let mut by_y: Vec<(f64, usize)> = sorted.iter().map(|pair| pair.1).zip(0..).collect();
    by_y.sort_by(|a, b| b.0.total_cmp(&a.0));

    // Two pairs are discordant just if the two orders have them the other way round.
    let mut discordant = vec![0; count];
    let mut seen = vec![0; count + 1];
    for (place, &(_, rank)) in by_y.iter().enumerate() {
        let before_in_both = count_below_and_add(&mut seen, rank);
        discordant[rank] = place + rank - 2 * before_in_both;
    }
    let mut tied_in_y = vec![0; count];
    for tied in by_y.chunk_by(|a, b| a.0 == b.0) {
        tied.iter().for_each(|&(_, rank)| tied_in_y[rank] = tied.len());
    }
    let size_for_each = |tied: &[(f64, f64)]| std::iter::repeat_n(tied.len(), tied.len());
    let tied_in_x = sorted.chunk_by(|a, b| a.0 == b.0).flat_map(size_for_each);
    let tied_in_both = sorted.chunk_by(|a, b| a == b).flat_map(size_for_each);

    let (mut surplus, mut untied_in_x, mut untied_in_y) = (0.0, 0.0, 0.0);
    for (rank, (in_x, in_both)) in tied_in_x.zip(tied_in_both).enumerate() {
        let untied = count + in_both - in_x - tied_in_y[rank];
        surplus += weight(rank) * (untied as f64 - 2.0 * discordant[rank] as f64);
        untied_in_x += weight(rank) * (count - in_x) as f64;
        untied_in_y += weight(rank) * (count - tied_in_y[rank]) as f64;
    }
    (count > 1).then(|| surplus / (untied_in_x * untied_in_y).sqrt())
}

/// How many numbers below `number` a Fenwick tree has. It then adds that one.
fn count_below_and_add(tree: &mut [usize], number: usize) -> usize {
    let (mut below, mut at) = (0, number);
    while at > 0 {
        below += tree[at];
        at &= at - 1;
    }
    at = number + 1;
    while at < tree.len() {
        tree[at] += 1;
        at += at & at.wrapping_neg();
    }
    below
}

/// How many pairs are among the `k` greatest on both sides, as the mean over all ways to break ties.
pub fn top_overlap(pairs: &[(f64, f64)], k: usize) -> Option<f64> {
    let (xs, ys): (Vec<f64>, Vec<f64>) = pairs.iter().copied().unzip();
    let fits = (1..=pairs.len()).contains(&k);
    fits.then(|| dot(&chances_of_top(&xs, k), &chances_of_top(&ys, k)))
}

/// For each value, the chance that it is among the `k` greatest if ties are broken at random.
fn chances_of_top(values: &[f64], k: usize) -> Vec<f64> {
    let last = *values.to_vec().select_nth_unstable_by(k - 1, |a, b| b.total_cmp(a)).1;
    let above = values.iter().filter(|&&value| value > last).count();
    let tied = values.iter().filter(|&&value| value == last).count();
    let shared = (k - above) as f64 / tied as f64;
    values.iter().map(|&value| if value == last { shared } else { (value > last).into() }).collect()
}
