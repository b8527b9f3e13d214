//! Stochastic temporal graphs: edges that appear at random from day to day.

use super::{Edge, Graph};

/// How an edge appears: its chance to be there today, for each history of the last k days.
///
/// A history is a binary number whose highest bit is the oldest day and whose lowest is yesterday.
#[derive(Debug, Clone, PartialEq)]
pub struct EdgeLaw {
    table: Box<[f64]>,
    history: usize,
}

super::content!(EdgeLaw { table, history });

impl EdgeLaw {
    /// The longest memory that an edge may have.
    pub const MAX_MEMORY: usize = 16;

    /// An edge with a `table` of 2^k chances, whose days before the first are `history`.
    ///
    /// # Errors
    /// If a chance is outside [0, 1], their number is no power of two, or the history is too long.
    pub fn new(table: Vec<f64>, history: usize) -> Result<Self, String> {
        let length = table.len();
        if let Some(chance) = table.iter().find(|chance| !(0.0..=1.0).contains(*chance)) {
            Err(format!("the probability {chance} is outside [0, 1]"))
        } else if !length.is_power_of_two() {
            Err(format!("the table has {length} probabilities, which is no power of two"))
        } else if length > 1 << Self::MAX_MEMORY {
            Err(format!("the table has a memory of more than {} days", Self::MAX_MEMORY))
        } else if history >= length {
            Err(format!("the history {history:b} is longer than the memory of {}", length.ilog2()))
        } else {
            Ok(Self { table: table.into(), history })
        }
    }

    /// An edge that is there each day with probability `p`, whatever came before.
    ///
    /// # Panics
    /// If `p` is outside [0, 1].
    pub fn memoryless(p: f64) -> Self {
        Self::new(vec![p], 0).expect("a probability")
    }

    /// An edge-Markovian edge: if absent it appears with `p`, and if present it vanishes with `q`.
    ///
    /// # Panics
    /// If `p` or `q` is outside [0, 1].
    pub fn markovian(p: f64, q: f64, present: bool) -> Self {
        Self::new(vec![p, 1.0 - q], present.into()).expect("two probabilities")
    }

    /// The number of days that the edge remembers (k).
    #[inline]
    pub fn memory(&self) -> usize {
        self.table.len().ilog2() as usize
    }

    /// The chance to be there today, indexed by history.
    #[inline]
    pub fn table(&self) -> &[f64] {
        &self.table
    }

    /// The history before the first day.
    #[inline]
    pub fn history(&self) -> usize {
        self.history
    }

    /// The history after a day on which the edge was `present` or not.
    #[inline]
    pub fn advance(&self, history: usize, present: bool) -> usize {
        (history << 1 | usize::from(present)) & (self.table.len() - 1)
    }
}

/// A graph whose edges appear independently of one another, each by its own law.
#[derive(Debug, Clone, PartialEq)]
pub struct RandomEdges {
    graph: Graph,
    laws: Vec<EdgeLaw>,
}

super::content!(RandomEdges { graph, laws });

impl RandomEdges {
    /// A network from the law of each edge.
    ///
    /// # Panics
    /// Unless there is one law for each edge.
    pub fn new(graph: Graph, laws: Vec<EdgeLaw>) -> Self {
        assert_eq!(laws.len(), graph.edge_count(), "one law for each edge");
        Self { graph, laws }
    }

    /// The underlying graph.
    #[inline]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// An edge's law.
    #[inline]
    pub fn law(&self, edge: Edge) -> &EdgeLaw {
        &self.laws[edge]
    }

    /// The longest memory of any edge.
    #[inline]
    pub fn memory(&self) -> usize {
        self.laws.iter().map(EdgeLaw::memory).max().unwrap_or(0)
    }
}
