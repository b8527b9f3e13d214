//! What is asked about recorded contacts. The two problems on random edges take no parameters.

use tempolab_core::{catalog::Bounds, graph::Span, params};

params! {
    pub(super) struct Calendar {
        /// The length of one day of the model, in the file's times.
        day: Span;
        /// Whether to leave out the days without any contact, such as nights.
        skip_idle: bool = true;
        /// The number of days to set out on. They are spaced evenly over the recording.
        starts: u32 = 32 => Bounds::at_least(1.0).at_most(1e5);
    }
}

params! {
    pub(super) struct GapModel {
        /// The length of one day of the model, in the file's times.
        day: Span;
        /// Whether to leave out the days without any contact, such as nights.
        skip_idle: bool = true;
        /// The days that an edge of the model remembers.
        memory: usize = 1 => Bounds::at_least(0.0).at_most(8.0);
        /// The most edges that the model keeps. The best route is kept whole even if it has more.
        max_edges: usize = 5 => Bounds::at_least(1.0).at_most(64.0);
    }
}
