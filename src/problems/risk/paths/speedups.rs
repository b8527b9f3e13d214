//! The switches of the labelling algorithm.

/// The devices that prune a search for a path. None changes the optimum, and by default all but
/// `path_lists` are on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Speedups {
    /// Adds the stochastic lower bound of §4 to a label's time before its risk is judged.
    pub bounds: bool,
    /// Takes the most promising label first (§5.3.1, §6.3.1), not the oldest.
    pub keys: bool,
    /// Completes each label by known paths, to find good solutions early (§5.3.2, §6.3.2).
    pub upper_bounds: bool,
    /// Collects those paths as the paper does, while the algorithm of §4.3 runs. Otherwise they come
    /// from a few trees of shortest paths, which is far quicker.
    pub path_lists: bool,
    /// Drops a label if one that was expanded at its vertex is no worse. This is not in the paper.
    pub dominance: bool,
}

impl Default for Speedups {
    fn default() -> Self {
        Self { bounds: true, keys: true, upper_bounds: true, path_lists: false, dominance: true }
    }
}
