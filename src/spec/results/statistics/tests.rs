//! The expected values are those of SciPy 1.17.1, with its defaults.

use super::*;

/// Two samples, with `wilcoxon(x, y).pvalue`, and the `statistic` of `spearmanr`, `kendalltau` and `weightedtau`.
const SAMPLES: [(&str, &str, [f64; 4]); 4] = [
    // Ten pairs with no tie.
    (
        "1.83 0.5 1.62 2.48 1.68 1.88 1.55 3.06 1.3 2.01",
        "0.878 0.647 0.598 2.05 1.06 1.29 1.07 3.14 1.29 2.9",
        [0.16015625, 0.7173285415424762, 0.5393598899705937, 0.7276793047799146],
    ),
    // Twelve pairs with ties and a zero.
    (
        "5 5 1 5 3 4 4 2 6 1 2 3",
        "5 4 2 2 2 2 3 8 3 6 7 3",
        [0.8515625, -0.22001309207765157, -0.13795154010012944, -0.21775230007797794],
    ),
    // Thirty pairs with ties and zeros.
    (
        "3 4 3 8 2 8 7 7 1 4 6 4 6 6 6 1 8 5 8 3 3 8 2 1 3 6 1 7 3 2",
        "6 9 9 8 4 2 8 7 8 2 2 6 4 5 9 3 6 4 4 8 3 4 2 3 4 7 6 5 3 8",
        [0.22868725957629332, 0.06896161565846572, 0.051813645378843455, 0.10026939310874108],
    ),
    // Sixty pairs.
    (
        "79 23 5 31 14 79 51 50 28 50 95 23 76 1 31 92 86 8 83 83 44 36 97 94 67 39 20 92 26 55 66 23 31 73 19 66 93 67 63 45 95 21 35 63 64 10 16 68 83 62 92 37 32 79 4 19 19 38 15 78",
        "89 33 3 57 13 75 35 81 54 84 84 54 60 48 21 55 64 46 70 91 78 42 73 80 71 47 46 103 57 46 58 35 24 36 56 58 67 70 64 78 83 65 51 50 51 64 43 45 90 80 46 27 57 63 22 13 20 70 56 88",
        [0.08421744090427524, 0.6237764184836819, 0.45233325644103495, 0.5564338567382382],
    ),
];

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-9, "{found}, not {expected}");
}

#[test]
fn tests_and_correlations_of_ranks() {
    for (xs, ys, expected) in SAMPLES {
        let pairs: Vec<_> = xs
            .split(' ')
            .zip(ys.split(' '))
            .map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap()))
            .collect();
        for (statistic, expected) in
            [wilcoxon, spearman, kendall, weighted_kendall].into_iter().zip(expected)
        {
            assert_close(statistic(&pairs).unwrap(), expected);
        }
    }
}

#[test]
fn tied_places_at_the_top_are_shared() {
    let pairs = [(5.0, 5.0), (4.0, 1.0), (3.0, 4.0), (3.0, 3.0), (3.0, 2.0)];
    let overlaps = [1, 2, 3, 5, 6].map(|k| top_overlap(&pairs, k));
    assert_eq!(
        overlaps,
        [Some(1.0), Some(1.0), Some(1.0 + 1.0 / 3.0 + 1.0 / 3.0), Some(5.0), None]
    );
}

#[test]
fn a_level_is_crossed_between_two_means_or_not_at_all() {
    let pairs = [(1.0, 30.0), (8.0, 10.0), (4.0, 10.0), (2.0, 20.0)];
    let crossings = [6.0, 3.0, 1.0, 0.5, 7.0].map(|level| crossing(&pairs, level));
    assert_eq!(crossings, [Some(10.0), Some(17.5), Some(30.0), None, None]);
}

/// The chance of so many hits in so many draws.
fn binomial(hits: usize, count: usize, share: f64) -> f64 {
    let ways: f64 = (0..hits).map(|at| (count - at) as f64 / (at + 1) as f64).product();
    ways * share.powi(hits as i32) * (1.0 - share).powi((count - hits) as i32)
}

#[test]
fn each_end_of_a_share_s_interval_leaves_a_chance_of_one_in_forty() {
    for (hits, count) in [(1, 2), (9, 10), (3, 7), (17, 60)] {
        let flags: Vec<f64> = (0..count).map(|at| f64::from(at < hits)).collect();
        let (low, high) = share_interval(&flags).unwrap();
        assert_close((hits..=count).map(|more| binomial(more, count, low)).sum(), 0.025);
        assert_close((0..=hits).map(|fewer| binomial(fewer, count, high)).sum(), 0.025);
    }
    assert_eq!(share_interval(&[0.0]).map(|(low, high)| (low, high > 0.97)), Some((0.0, true)));
}
