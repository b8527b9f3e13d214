//! Declarations of what a run measures.

/// A value that a solver reports, or that a generator knows of its instance.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Metric {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub help: &'static str,
    #[doc(hidden)]
    pub unit: Option<&'static str>,
    /// Whether it depends on the machine and the moment, as time and memory do.
    #[doc(hidden)]
    pub volatile: bool,
}

impl Metric {
    /// A metric whose value is the same on every run.
    pub const fn new(name: &'static str, help: &'static str) -> Self {
        Self { name, help, unit: None, volatile: false }
    }

    /// A measured time in seconds.
    pub const fn seconds(name: &'static str, help: &'static str) -> Self {
        Self { name, help, unit: Some("s"), volatile: true }
    }

    /// Names its unit, for axes and table headings.
    #[must_use]
    pub const fn unit(self, unit: &'static str) -> Self {
        Self { unit: Some(unit), ..self }
    }
}

/// A function that a solver reports as points, such as a distribution function.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Curve {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub help: &'static str,
    #[doc(hidden)]
    pub x: &'static str,
    #[doc(hidden)]
    pub y: &'static str,
}

impl Curve {
    /// A curve whose axes have the titles `x` and `y`.
    pub const fn new(
        name: &'static str,
        help: &'static str,
        x: &'static str,
        y: &'static str,
    ) -> Self {
        Self { name, help, x, y }
    }
}

/// The metrics that come from the runner or the instance, not from a solver.
pub mod standard {
    use super::Metric;

    pub const CPU_TIME: Metric = Metric::seconds(
        "cpu_time",
        "Processor time of the solve alone. For your own program it includes start-up. If that \
         reports `solve_time`, this is that time instead, of whatever kind it is.",
    );
    pub const WALL_TIME: Metric = Metric::seconds(
        "wall_time",
        "Elapsed time of the solve alone. For your own program it includes start-up, unless it \
         reports `solve_time`.",
    );
    pub const PEAK_MEMORY: Metric = Metric {
        unit: Some("bytes"),
        ..Metric::seconds("peak_memory", "Peak resident memory of the run, instance included.")
    };
    pub const VERTICES: Metric = Metric::new("vertices", "The instance's vertices.");
    pub const EDGES: Metric =
        Metric::new("edges", "The edges or arcs of the instance's underlying graph.");

    /// Every run has these.
    pub const ALL: &[Metric] = &[VERTICES, EDGES, CPU_TIME, WALL_TIME, PEAK_MEMORY];

    pub const SOLVE_TIME: Metric = Metric::seconds(
        "solve_time",
        "The time that an outside program reports for its solve alone.",
    );
    pub const PROCESS_CPU_TIME: Metric = Metric::seconds(
        "process_cpu_time",
        "The measured processor time of a program that reports `solve_time`.",
    );
    pub const PROCESS_WALL_TIME: Metric = Metric::seconds(
        "process_wall_time",
        "The measured elapsed time of a program that reports `solve_time`.",
    );

    /// An outside program may have these.
    pub const OF_PROGRAMS: &[Metric] = &[SOLVE_TIME, PROCESS_CPU_TIME, PROCESS_WALL_TIME];

    pub const EXIT_CODE: Metric =
        Metric::new("exit_code", "The code with which a program that has `exit_codes` exited.");

    pub const CPU_TIME_SPREAD: Metric = Metric::seconds(
        "cpu_time_spread",
        "The greatest `cpu_time` of a run's trials, less the least.",
    );
    pub const WALL_TIME_SPREAD: Metric = Metric::seconds(
        "wall_time_spread",
        "The greatest `wall_time` of a run's trials, less the least.",
    );
    pub const TRIALS_DIFFER: Metric = Metric::new(
        "trials_differ",
        "Whether a run's trials differ in a metric that is no time or memory.",
    );

    /// A run with several trials has these.
    pub const OF_TRIALS: &[Metric] = &[CPU_TIME_SPREAD, WALL_TIME_SPREAD, TRIALS_DIFFER];

    pub const CONTACTS: Metric = Metric::new("contacts", "The instance's distinct contacts.");
    pub const CONNECTIONS: Metric = Metric::new(
        "connections",
        "For a GTFS feed: the pairs of consecutive stops of the trips that are read. Unlike \
         `contacts`, it includes repeated ones.",
    );
    pub const FIRST_TIME: Metric = Metric::new("first_time", "The instance's first time stamp.");
    pub const LAST_TIME: Metric = Metric::new("last_time", "The instance's last time stamp.");
}
