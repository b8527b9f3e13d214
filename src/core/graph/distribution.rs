//! Probability distributions on the whole numbers.

/// A random whole time of finite support, as the masses of consecutive times.
#[derive(Debug, Clone, PartialEq)]
pub struct Distribution {
    least: usize,
    /// Sums to 1; the first and the last are positive.
    masses: Vec<f64>,
}

super::content!(Distribution { least, masses });

impl Distribution {
    /// The latest time that an arc may take. Masses are stored densely, which sets the limit.
    pub const LATEST: usize = 1_000_000;

    /// The time that is certain.
    pub fn certain(time: usize) -> Self {
        Self { least: time, masses: vec![1.0] }
    }

    /// Masses in proportion to `weights`, for the times `least`, `least + 1`, and so on.
    ///
    /// # Panics
    /// Unless the weights are finite, none is negative and one is positive.
    pub fn from_weights(least: usize, mut weights: Vec<f64>) -> Self {
        assert!(weights.iter().all(|w| w.is_finite() && *w >= 0.0), "a weight is out of range");
        let first = weights.iter().position(|&weight| weight > 0.0).expect("a positive weight");
        let last = weights.iter().rposition(|&weight| weight > 0.0).unwrap_or(first);
        weights.truncate(last + 1);
        weights.drain(..first);
        let total: f64 = weights.iter().sum();
        // Masses that sum to 1 but for rounding stay as they are, so a written file reads back.
        if (total - 1.0).abs() > 1e-14 {
            weights.iter_mut().for_each(|weight| *weight /= total);
        }
        Self { least: least + first, masses: weights }
    }

    /// The same from `(time, weight)` points in any order. Weights at one time add up.
    pub fn from_points(points: &[(usize, f64)]) -> Self {
        let least = points.iter().map(|&(time, _)| time).min().unwrap_or(0);
        let latest = points.iter().map(|&(time, _)| time).max().unwrap_or(0);
        let mut weights = vec![0.0; latest - least + 1];
        for &(time, weight) in points {
            weights[time - least] += weight;
        }
        Self::from_weights(least, weights)
    }

    /// The least time that has positive probability.
    #[inline]
    pub fn least(&self) -> usize {
        self.least
    }

    /// The greatest time that has positive probability.
    #[inline]
    pub fn greatest(&self) -> usize {
        self.least + self.masses.len() - 1
    }

    /// The probabilities of the times from [`least`](Self::least) to [`greatest`](Self::greatest).
    #[inline]
    pub fn masses(&self) -> &[f64] {
        &self.masses
    }

    /// Each time of positive probability, with that probability.
    #[inline]
    pub fn points(&self) -> impl Iterator<Item = (usize, f64)> {
        (self.least..).zip(self.masses.iter().copied()).filter(|&(_, mass)| mass > 0.0)
    }

    /// The expected time.
    pub fn mean(&self) -> f64 {
        self.least as f64 + self.expect(|delay| f64::from(delay as i32))
    }

    /// The expectation of a function of the delay, which is the time beyond the least.
    #[inline]
    #[doc(hidden)]
    pub fn expect(&self, value: impl Fn(usize) -> f64) -> f64 {
        // Four sums, so that an addition need not wait for the one before.
        let (quads, rest) = self.masses.as_chunks::<4>();
        let mut sums = [0.0; 4];
        for (at, quad) in quads.iter().enumerate() {
            sums = std::array::from_fn(|lane| sums[lane] + quad[lane] * value(4 * at + lane));
        }
        let rest = rest.iter().zip(4 * quads.len()..).map(|(mass, delay)| mass * value(delay));
        (sums[0] + sums[1]) + (sums[2] + sums[3]) + rest.sum::<f64>()
    }

    /// The variance of the time.
    pub fn variance(&self) -> f64 {
        let mean = self.mean();
        self.points().map(|(time, mass)| (time as f64 - mean).powi(2) * mass).sum()
    }

    /// The probability of a time of at most `time`.
    pub fn cdf(&self, time: usize) -> f64 {
        self.points().take_while(|&(point, _)| point <= time).fold(0.0, |sum, (_, mass)| sum + mass)
    }

    /// The sum of this time and an independent one: their convolution.
    ///
    /// ```
    /// use tempolab::graph::Distribution;
    ///
    /// let coin = Distribution::from_weights(1, vec![1.0, 1.0]);
    /// assert_eq!(coin.plus(&coin), Distribution::from_weights(2, vec![1.0, 2.0, 1.0]));
    /// ```
    #[must_use]
    pub fn plus(&self, other: &Self) -> Self {
        let mut sums = vec![0.0; self.masses.len() + other.masses.len() - 1];
        for (time, weight) in other.points() {
            let shifted = sums[time - other.least..].iter_mut();
            shifted.zip(&self.masses).for_each(|(sum, mass)| *sum += weight * mass);
        }
        Self::from_weights(self.least + other.least, sums)
    }

    /// Whether this time is no later than `other` in the usual stochastic order: its distribution
    /// function is nowhere smaller, but for a rounding error of 10⁻¹².
    pub fn precedes(&self, other: &Self) -> bool {
        self.cdfs(other).all(|(own, other)| own >= other - 1e-12)
    }

    /// The latest time that precedes both: the one with the greater distribution function.
    ///
    /// ```
    /// use tempolab::graph::Distribution;
    ///
    /// let gamble = Distribution::from_points(&[(1, 0.5), (9, 0.5)]);
    /// let sure = Distribution::certain(4);
    /// assert!(!gamble.precedes(&sure) && !sure.precedes(&gamble));
    /// assert_eq!(gamble.meet(&sure), Distribution::from_points(&[(1, 0.5), (4, 0.5)]));
    /// ```
    #[must_use]
    pub fn meet(&self, other: &Self) -> Self {
        let greater = self.cdfs(other).map(|(own, other)| own.max(other));
        let masses = greater.scan(0.0, |before, cdf| Some(cdf - std::mem::replace(before, cdf)));
        Self::from_weights(self.least.min(other.least), masses.collect())
    }

    /// The probability of `time`, which must not be after the greatest.
    #[inline]
    fn mass_at(&self, time: usize) -> f64 {
        time.checked_sub(self.least).map_or(0.0, |at| self.masses[at])
    }

    /// Both distribution functions, from the time when either leaves 0 until either reaches 1.
    fn cdfs(&self, other: &Self) -> impl Iterator<Item = (f64, f64)> {
        let times = self.least.min(other.least)..=self.greatest().min(other.greatest());
        times.scan((0.0, 0.0), move |sums, time| {
            *sums = (sums.0 + self.mass_at(time), sums.1 + other.mass_at(time));
            Some(*sums)
        })
    }
}
