//! The functions that an expression may call.

/// A function's spelling, from which its name and its number of arguments are read.
pub struct Entry<F> {
    pub function: F,
    /// `…` as the last argument stands for any number more.
    pub usage: &'static str,
    pub help: &'static str,
}

impl<F> Entry<F> {
    pub fn name(&self) -> &'static str {
        self.usage.split('(').next().unwrap_or_default()
    }

    pub(super) fn accepts(&self, name: &str, count: usize) -> bool {
        let listed = self.usage.matches(',').count() + usize::from(!self.usage.ends_with("()"));
        self.name() == name
            && if self.usage.contains('…') { count >= listed - 1 } else { count == listed }
    }
}

macro_rules! functions {
    ($(#[$doc:meta])* enum $name:ident { $($variant:ident $usage:literal $help:literal,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $name { $($variant,)* }

        impl $name {
            pub const ALL: &[Entry<Self>] =
                &[$(Entry { function: Self::$variant, usage: $usage, help: $help },)*];
        }
    };
}

functions! {
    /// A function of one row's values.
    enum Function {
        Abs "abs(x)" "The absolute value.",
        Sqrt "sqrt(x)" "The square root.",
        Exp "exp(x)" "e to the power x.",
        Ln "ln(x)" "The natural logarithm.",
        Log "log(x)" "The natural logarithm too.",
        Log2 "log2(x)" "The logarithm to base 2.",
        Log10 "log10(x)" "The logarithm to base 10.",
        Floor "floor(x)" "x rounded down.",
        Ceil "ceil(x)" "x rounded up.",
        Round "round(x)" "The nearest whole number.",
        Min "min(a, b, …)" "The least argument.",
        Max "max(a, b, …)" "The greatest argument.",
        Close "close(a, b, tolerance)" "Whether a and b are equal, or differ by at most tolerance times the larger of their absolute values.",
        Finite "finite(x)" "Whether x is a finite number.",
        If "if(condition, a, b)" "a if the condition holds, otherwise b.",
        At "at(x, parameter == value)" "x in the run that has this value of the parameter, and is otherwise the same.",
        Partial "partial(metric)" "A metric, or the unchecked value that the run had given it when it passed a limit.",
        VertexSpearman "vertex_spearman(a, b)" "Short for `spearman(a, b)` over the run's table `vertices`.",
        VertexKendall "vertex_kendall(a, b)" "Short for `kendall(a, b)` over the run's table `vertices`.",
    }
}

functions! {
    /// A function of a group of rows.
    enum Aggregate {
        Mean "mean(x)" "The arithmetic mean; of a condition, the share of rows that meet it.",
        Median "median(x)" "The median.",
        Geomean "geomean(x)" "The geometric mean, which is 0 if any value is.",
        Min "min(x)" "The least value.",
        Max "max(x)" "The greatest value.",
        Sum "sum(x)" "The sum; of a condition, the number of rows that meet it.",
        Stddev "stddev(x)" "The sample standard deviation.",
        Interval "interval(x)" "Half the width of the mean's 95% confidence interval by Student's t. Of a condition, the distance from the share to the farther end of Clopper and Pearson's interval.",
        Quantile "quantile(x, q)" "The q-quantile, interpolated.",
        All "all(condition)" "Whether every row meets the condition.",
        Any "any(condition)" "Whether some row meets the condition.",
        Count "count()" "The number of runs, solved or not, or of lines under `over`.",
        Solved "solved()" "The number of runs whose status is ok.",
        Par2 "par2()" "The mean wall time, counting an unsolved run as twice its time limit.",
        Slope "slope(y, x)" "b in the least-squares fit y = a + b·x.",
        Exponent "exponent(y, x)" "b in the fit y = a·x^b, by least squares on logarithms.",
        Base "base(y, x)" "b in the fit y = a·b^x, by least squares on the logarithm of y.",
        Wilcoxon "wilcoxon(a, b)" "The two-sided p-value of Wilcoxon's signed-rank test on the rows' pairs of a and b.",
        Spearman "spearman(a, b)" "Spearman's rank correlation ρ.",
        Kendall "kendall(a, b)" "Kendall's rank correlation τ-b.",
        WeightedKendall "weighted_kendall(a, b)" "Vigna's weighted τ, as SciPy's `weightedtau` has it by default. An exchange of the rows with the ranks r and s, counted from the greatest value, weighs 1/r + 1/s.",
        TopOverlap "top_overlap(a, b, k)" "How many rows are among the k greatest of both a and b. Where values tie at the k-th place, it is the mean over all ways to break the ties of each.",
        ArgMin "argmin(x, y)" "x in the row where y is least. Of several such rows, the least x.",
        ArgMax "argmax(x, y)" "x in the row where y is greatest. Of several such rows, the least x.",
        Crossing "crossing(y, x, level)" "The least x at which the mean of y reaches the level, from either side. It is interpolated between the values of x, and unknown if they do not get there.",
        BootstrapLow "bootstrap_low(aggregate)" "The lower end of an aggregate's 95% interval, from 2,000 resamples of at least 10 rows.",
        BootstrapHigh "bootstrap_high(aggregate)" "The upper end of the interval whose lower end is `bootstrap_low`.",
    }
}

impl Function {
    /// Whether it reads more than its arguments' values, so that only a row can evaluate it.
    pub fn reads_further(self) -> bool {
        matches!(self, Self::At | Self::Partial | Self::VertexSpearman | Self::VertexKendall)
    }

    /// Whether it never falls when an argument rises.
    pub fn is_increasing(self) -> bool {
        use Function::*;
        matches!(self, Sqrt | Exp | Ln | Log | Log2 | Log10 | Floor | Ceil | Round | Min | Max)
    }

    /// The function of numbers. A condition is a number other than 0.
    pub fn of(self, arguments: &[f64]) -> f64 {
        let x = arguments[0];
        match self {
            Self::Abs => x.abs(),
            Self::Sqrt => x.sqrt(),
            Self::Exp => libm::exp(x),
            Self::Ln | Self::Log => libm::log(x),
            Self::Log2 => libm::log2(x),
            Self::Log10 => libm::log10(x),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::Round => x.round(),
            Self::Min => extreme(arguments, f64::min),
            Self::Max => extreme(arguments, f64::max),
            Self::Close => {
                let y = arguments[1];
                let gap = (x - arguments[1]).abs();
                (x == y || (gap.is_finite() && gap <= arguments[2] * x.abs().max(y.abs()))).into()
            }
            Self::Finite => x.is_finite().into(),
            Self::If => arguments[if x == 0.0 { 2 } else { 1 }],
            Self::At | Self::Partial | Self::VertexSpearman | Self::VertexKendall => f64::NAN,
        }
    }
}

/// The least or the greatest of some numbers, as `pick` chooses. It is NaN if any of them is, since
/// passing over a NaN, as `f64::min` does, would let a broken value meet a bound.
fn extreme(numbers: &[f64], pick: fn(f64, f64) -> f64) -> f64 {
    if numbers.iter().any(|x| x.is_nan()) {
        return f64::NAN;
    }
    numbers.iter().copied().fold(numbers[0], pick)
}
