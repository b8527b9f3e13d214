//! The parameters with which a file is read.

use encoding_rs::Encoding;
use tempolab_core::{
    catalog::{Bounds, InputFile, Param, Params, Terminals, choice},
    graph::{Decimal, Span},
    params,
};

choice! {
    pub(crate) enum Mark {
        Point = "point",
        Comma = "comma",
    }
}

choice! {
    /// How the dates of a file are written.
    pub(crate) enum Dates {
        DayFirst = "day-first",
        MonthFirst = "month-first",
        YearFirst = "year-first",
        Spreadsheet = "spreadsheet",
        Never = "none",
    }
}

choice! {
    pub(crate) enum TimeUnit {
        Days = "d",
        Hours = "h",
        Minutes = "min",
        Seconds = "s",
        Milliseconds = "ms",
        Microseconds = "us",
        Nanoseconds = "ns",
    }
}

choice! {
    /// What a column `duration` or `end` stands for.
    pub(crate) enum Meaning {
        Travel = "travel",
        Interval = "interval",
        Ignored = "ignored",
    }
}

choice! {
    pub(crate) enum SimilarNames {
        Merge = "merge",
        Keep = "keep",
    }
}

choice! {
    pub(crate) enum Quotes {
        Multiline = "multiline",
        Text = "text",
    }
}

choice! {
    pub(crate) enum SizeLine {
        Ignored = "ignored",
    }
}

choice! {
    /// What a GTFS feed is read as.
    pub(crate) enum TimetableModel {
        Rides = "rides",
        Connections = "connections",
    }
}

params! {
    pub(crate) struct Options {
        /// Whether a row leads only from u to v. Without it, the file or its headings must say.
        /// Travel-time distributions and GTFS are always directed.
        directed: Option<bool>;
        /// The columns in their order, such as `t,u,v`, where `_` skips one and further ones are
        /// ignored. Or some by their headings, such as `u=caller,t=when`, where `u=house+member`
        /// joins two, `weight=_` leaves out a role and `_=tz` a column.
        columns: Option<String>;
        /// The characters that start a comment line, or `none`. Any but the default also skips
        /// the comments that look like rows.
        comments: String = "#%";
        /// The decimal mark, for a file that leaves it open.
        decimal: Option<Mark>;
        /// The order of dates like 01/02/2024 or 01022024, for a file that leaves it open. With
        /// `spreadsheet`, a number counts days as Excel does. With `none`, it is no date.
        dates: Option<Dates>;
        /// The offset from UTC of dates that have none, such as `+01:00` or `Europe/Paris`.
        offset: Option<String>;
        /// Reads times that are numbers as dates, counted in this unit from 1970. A column of travel
        /// times is in this unit too, unless its heading gives one. For TNTP: the unit of the
        /// free-flow times.
        time_unit: Option<TimeUnit>;
        /// The file to read from an archive or a folder, a glob such as `*.csv` for several, or the
        /// sheet of a workbook.
        member: Option<String>;
        /// The text's encoding, such as `windows-1252` or `utf-16le`, if it is not UTF-8 and has no
        /// byte-order mark.
        encoding: Option<String>;
        /// Whether the two ends are of two sides, whose names are kept apart as `u:1` and `v:1`.
        bipartite: Option<bool>;
        /// Skips the rows with an end that is empty or one of these markers, such as `-1,NA`.
        /// `empty` skips only the empty ones, and `none` keeps names such as `NULL`.
        skip_ends: Option<String>;
        /// Whether names that differ only in case, a final full stop or `.0` are one vertex.
        similar_names: Option<SimilarNames>;
        /// With `multiline`, a quoted cell may hold lines that look like rows. With `text`, a quote
        /// is a character like any other.
        quotes: Option<Quotes>;
        /// Reads a KONECT or Matrix Market file that has another number of rows than it states.
        size_line: Option<SizeLine>;
        /// One travel time for all contacts.
        travel: Option<Span>;
        /// What a column `duration` or `end` gives: a contact's travel time, or the interval in which
        /// its edge is open.
        duration: Option<Meaning>;
        /// The time from one contact of an interval to the next. By default the unit of
        /// whole-numbered times, or a day for whole days.
        interval_step: Option<Span>;
        /// For GTFS: the service day, such as `2016-12-12`.
        date: Option<String>;
        /// For GTFS: how many service days to read from `date` on. By default one.
        days: Option<u64> => Bounds::at_least(1.0).at_most(366.0);
        /// For GTFS: by default, journeys are the `rides` that the feed allows. `connections` gives
        /// a plain contact for each pair of consecutive stops instead.
        timetable: Option<TimetableModel>;
        /// For GTFS: how long a change between two stops takes where the feed allows it but gives no
        /// time. By default 120 s.
        platform_change: Option<Span>;
    }
}

params! {
    pub(crate) struct RoadModel {
        /// For TNTP: the file of equilibrium flows, which add their congestion delay.
        flow: Option<InputFile>;
        /// For TNTP: the seconds in one unit of time. It must be given where the default is too
        /// coarse for the links.
        step: f64 = 6 => Bounds::above(0.0);
        /// For TNTP: the mean delay of an empty road, as a share of its free-flow time.
        delay: f64 = 0.2 => Bounds::at_least(0.0).at_most(100.0);
        /// For TNTP: the standard deviation of a delay, as a share of its mean.
        spread: f64 = 1 => Bounds::at_least(0.01).at_most(10.0);
    }
}

/// The parameters of an instance that comes from a file, as the manual lists them.
pub fn params() -> Vec<Param> {
    [Terminals::declare(), Options::declare(), RoadModel::declare()].concat()
}

/// The same as a reader takes them. The road model's have no defaults until the file has shown its
/// kind.
pub fn params_of_any_kind() -> Vec<Param> {
    let of_roads = road_params().into_iter().map(|param| Param { default: None, ..param });
    Terminals::declare().into_iter().chain(Options::declare()).chain(of_roads).collect()
}

/// The parameters that mean something only to a road network.
pub fn road_params() -> Vec<Param> {
    RoadModel::declare()
}

/// Makes `directed` false by default, which is how stored results and seeds count it.
pub fn undirected_by_default(mut params: Vec<Param>) -> Vec<Param> {
    for param in params.iter_mut().filter(|param| param.name == "directed") {
        param.default = Some(false.into());
    }
    params
}

impl Options {
    pub fn encoding(&self) -> Result<Option<&'static Encoding>, String> {
        let Some(label) = &self.encoding else { return Ok(None) };
        let encoding = Encoding::for_label_no_replacement(label.as_bytes());
        encoding.map(Some).ok_or(format!("encoding={label} is no name like utf-8 or windows-1250"))
    }

    #[inline]
    pub fn is_comment(&self, line: &str) -> bool {
        let is_mark = |first| self.comments.chars().any(|mark| mark == first);
        let first = match line.as_bytes().first() {
            Some(&byte) if byte.is_ascii_graphic() => Some(char::from(byte)),
            _ => line.trim_start().chars().next(),
        };
        first.is_some_and(is_mark) && self.comments != "none"
    }

    pub fn has_default_comments(&self) -> bool {
        self.comments == "#%"
    }
}

impl TimeUnit {
    /// Each unit with its name, its plural, and its seconds as digits and decimal places.
    const ALL: [(Self, &str, &str, i64, u16); 7] = [
        (Self::Days, "d", "days", 86_400, 0),
        (Self::Hours, "h", "hours", 3600, 0),
        (Self::Minutes, "min", "minutes", 60, 0),
        (Self::Seconds, "s", "seconds", 1, 0),
        (Self::Milliseconds, "ms", "milliseconds", 1, 3),
        (Self::Microseconds, "us", "microseconds", 1, 6),
        (Self::Nanoseconds, "ns", "nanoseconds", 1, 9),
    ];

    /// The unit that has this many seconds.
    pub fn of(seconds: Decimal) -> Option<Self> {
        Self::ALL.into_iter().map(|(unit, ..)| unit).find(|unit| unit.seconds() == seconds)
    }

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn words(self) -> &'static str {
        Self::ALL[self as usize].2
    }

    #[inline]
    pub fn seconds(self) -> Decimal {
        let (.., digits, places) = Self::ALL[self as usize];
        Decimal { digits, places }
    }
}
