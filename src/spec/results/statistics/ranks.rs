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

/// Kendall's τ-b, by Knight's method in time n log n. It is NaN if either side is constant.
pub fn kendall(pairs: &[(f64, f64)]) -> Option<f64> {
    // Adding zero makes -0 sort as 0.
    let mut sorted: Vec<_> = pairs.iter().map(|(x, y)| (x + 0.0, y + 0.0)).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let tied_in_x: f64 = sorted.chunk_by(|a, b| a.0 == b.0).map(pair_count).sum();
    let tied_in_both: f64 = sorted.chunk_by(|a, b| a == b).map(pair_count).sum();
    let mut ys: Vec<f64> = sorted.iter().map(|pair| pair.1).collect();
    let discordant = sort_and_count_inversions(&mut ys);
    let tied_in_y: f64 = ys.chunk_by(|a, b| a == b).map(pair_count).sum();

    let all = pair_count(pairs);
    let surplus = all - tied_in_x - tied_in_y + tied_in_both - 2.0 * discordant;
    (pairs.len() > 1).then(|| surplus / ((all - tied_in_x) * (all - tied_in_y)).sqrt())
}

fn pair_count<T>(items: &[T]) -> f64 {
    items.len() as f64 * (items.len() as f64 - 1.0) / 2.0
}

fn sort_and_count_inversions(values: &mut [f64]) -> f64 {
    if values.len() < 2 {
        return 0.0;
    }
    let (left, right) = values.split_at_mut(values.len() / 2);
    let mut inversions = sort_and_count_inversions(left) + sort_and_count_inversions(right);
    let mut passed = 0;
    for value in right.iter() {
        passed += left[passed..].iter().take_while(|&other| other <= value).count();
        inversions += (left.len() - passed) as f64;
    }
    // The sort finds the two runs, and merges them in linear time.
    values.sort_by(f64::total_cmp);
    inversions
}
