//! The senses in which a journey can be optimal, for each problem that has a choice.

use tempolab_core::catalog::choice;

choice! {
    /// What makes a journey the best.
    #[non_exhaustive]
    pub enum Criterion {
        /// The earliest arrival.
        Foremost = "foremost",
        /// The latest departure from the source.
        Latest = "latest",
        /// The least time from departure to arrival.
        Fastest = "fastest",
        /// The fewest steps.
        Shortest = "shortest",
        /// The least sum of travel times.
        LeastTravel = "least-travel",
        /// The least sum of the waits between steps.
        LeastWaiting = "least-waiting",
    }
}

choice! {
    /// How far one vertex is from another.
    #[non_exhaustive]
    pub enum Distance {
        /// The fewest steps of a journey.
        Shortest = "shortest",
        /// The least time from a journey's departure to its arrival.
        Fastest = "fastest",
    }
}

choice! {
    /// Which walks between two vertices are counted.
    #[non_exhaustive]
    pub enum Optimal {
        /// Those with the fewest steps.
        Shortest = "shortest",
        /// Among those that arrive first, those with the fewest steps.
        ShortestForemost = "shortest-foremost",
    }
}
