//! Instance files, in and out.

mod contacts;
mod decoded;
mod durations;
mod foreign;
mod gtfs;
mod lines;
mod random_edges;
mod table;
#[cfg(test)]
mod tests;
mod times;
mod tntp;
mod travel_times;
mod unpack;
mod write;

use std::path::Path;

use encoding_rs::Encoding;

pub use decoded::Decoded;
pub use write::write;

use tempolab_core::{
    catalog::{Args, Bounds, Code, InputFile, Instance, Kind, Param, Params, Terminals, choice},
    error::{Error, Result},
    graph::Span,
    params,
};

use self::{lines::Lines, table::Table, unpack::Package};

choice! {
    enum Mark {
        Point = "point",
        Comma = "comma",
    }
}

choice! {
    #[expect(clippy::enum_variant_names, reason = "they are the words of the parameter")]
    enum DateOrder {
        DayFirst = "day-first",
        MonthFirst = "month-first",
        YearFirst = "year-first",
    }
}

choice! {
    enum TimeUnit {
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
    enum Meaning {
        Travel = "travel",
        Interval = "interval",
        Ignored = "ignored",
    }
}

params! {
    #[derive(Clone)]
    struct Options {
        /// Whether a row leads only from u to v. Travel-time distributions and GTFS always do. A
        /// KONECT file that says `asym` is directed without it.
        directed: bool = false;
        /// The columns in their order, such as `t,u,v`, where `_` skips one and further ones are
        /// ignored. Or some by their headings, such as `u=caller,t=when`, where `weight=_` leaves
        /// out a role and `_=tz` a column.
        columns: Option<String>;
        /// The characters that start a comment line, or `none`.
        comments: String = "#%";
        /// The decimal mark, for a file that leaves it open.
        decimal: Option<Mark>;
        /// The order of dates like 01/02/2024 or 01022024, for a file that leaves it open.
        dates: Option<DateOrder>;
        /// The offset from UTC, such as `+01:00`, of dates that have none.
        offset: Option<String>;
        /// Reads times that are numbers as dates, counted in this unit from 1970. A column of travel
        /// times is in this unit too, unless its heading gives one. For TNTP: the unit of the
        /// free-flow times, by default `min`.
        time_unit: Option<TimeUnit>;
        /// The file to read from an archive that holds several, or the sheet of a workbook.
        member: Option<String>;
        /// The text's encoding, such as `windows-1250` or `utf-16le`, if it is not found rightly.
        encoding: Option<String>;
        /// Whether the two ends are of two sides, whose names are kept apart as `u:1` and `v:1`.
        bipartite: Option<bool>;
        /// Skips the rows with an end that is empty or one of these markers, such as `-1,NA`.
        /// Give `empty` to skip only the rows with an empty end.
        skip_ends: Option<String>;
        /// One travel time for all contacts.
        travel: Option<Span>;
        /// What a column `duration` or `end` gives: a contact's travel time, or the interval in which
        /// its edge is open.
        duration: Option<Meaning>;
        /// For `duration=interval`: the time from one contact of an interval to the next.
        interval_step: Option<Span>;
        /// For GTFS: the service day, such as `2016-12-12`.
        date: Option<String>;
    }
}

params! {
    struct RoadModel {
        /// For TNTP: the file of equilibrium flows, which add their congestion delay.
        flow: Option<InputFile>;
        /// For TNTP: the seconds in one unit of time.
        step: f64 = 6 => Bounds::above(0.0);
        /// For TNTP: the mean delay of an empty road, as a share of its free-flow time.
        delay: f64 = 0.2 => Bounds::at_least(0.0).at_most(100.0);
        /// For TNTP: the standard deviation of a delay, as a share of its mean.
        spread: f64 = 1 => Bounds::at_least(0.01).at_most(10.0);
    }
}

/// The parameters of an instance that comes from a file.
pub fn params() -> Vec<Param> {
    [Terminals::declare(), Options::declare(), RoadModel::declare()].concat()
}

/// The same for a file of a kind that is not yet known. The road model's have no defaults there.
pub fn params_of_any_kind() -> Vec<Param> {
    let of_roads = road_params().into_iter().map(|param| Param { default: None, ..param });
    Terminals::declare().into_iter().chain(Options::declare()).chain(of_roads).collect()
}

/// The parameters that mean something only to a road network.
pub fn road_params() -> Vec<Param> {
    RoadModel::declare()
}

/// The code that turns a file's bytes into an instance, and back.
pub const CODE: Code = tempolab_core::code_of_crate!();

/// An instance, and how it was read.
#[derive(Debug)]
pub struct Loaded {
    pub instance: Instance,
    /// What the file turned out to be, as pairs of an aspect and a finding.
    pub reading: Vec<(&'static str, String)>,
    /// What was left out or changed, which the user must be told.
    pub notes: Vec<String>,
}

/// Reads an instance file, and puts to it the question of `args`. `seed` draws what is random in that.
pub fn read_asked(path: &Path, args: &Args, seed: u64) -> Result<Loaded> {
    let loaded = read(path, args)?;
    let asked = loaded.instance.asked(&args.read(), seed);
    Ok(Loaded { instance: asked.map_err(|cause| Error::in_file(path, cause))?, ..loaded })
}

/// Reads an instance file. Its own source and target are the vertices named `s` and `y`.
pub fn read(path: &Path, args: &Args) -> Result<Loaded> {
    let mut loaded = read_network(path, args)?;
    loaded.instance.terminals = ["s", "y"].map(|name| loaded.instance.names().find(name));
    Ok(loaded)
}

/// Reads what a command printed. It `is_directed` if the network that the command was given is.
pub fn read_printed(path: &Path, mut args: Args, is_directed: bool) -> Result<Loaded> {
    if is_directed {
        args.set("directed", true.into());
    }
    read(path, &args).map_err(|error| {
        let cause = error.to_string().replace(&path.display().to_string(), "its output");
        Error::new(format_args!("{cause} (for a file that is no table, write `format: raw`)"))
    })
}

fn read_network(path: &Path, args: &Args) -> Result<Loaded> {
    let mut options: Options = args.read();
    let encoding = options.encoding().map_err(|cause| Error::in_file(path, cause))?;
    let mut package = Package::open(path)?;
    if let Some(feed) = gtfs::Feed::find(&mut package, options.member.as_deref(), encoding)? {
        return Ok(gtfs::read(feed, options.date.as_deref())?.ignoring(args, NOT_FOR_FEEDS));
    }
    if path.is_dir() {
        return Err(Error::in_file(path, "this is a folder, and holds no GTFS feed"));
    }
    // A cell like 1,234 or 01/02/2024 may be settled by another further down. Then the whole file
    // is read again, with what was learnt.
    loop {
        let mut settled = None;
        let loaded = package.read(options.member.as_deref(), |bytes| {
            if let Some(cause) = foreign::refusal(bytes.head()) {
                return Err(Error::in_file(path, cause));
            }
            let mut lines = Lines::new(path, bytes, encoding);
            if tntp::is_tntp(&mut lines)? {
                let roads: RoadModel = args.clone().complete(&road_params())?.read();
                return Ok(
                    tntp::read(lines, &roads, options.time_unit)?.ignoring(args, NOT_FOR_ROADS)
                );
            }
            let mut table = Table::open(lines, &options)?;
            let (network, idle) = match table.kind() {
                Kind::RandomEdges => (random_edges::read(&mut table), NOT_FOR_CHANCES),
                Kind::TravelTimes => (travel_times::read(&mut table), NOT_FOR_CHANCES),
                _ => (contacts::read(&mut table), NOT_FOR_CONTACTS),
            };
            if network.is_err() {
                settled = table.settle_doubt()?;
            }
            Ok(table.finish(network?)?.ignoring(args, idle))
        });
        let Some(better) = settled else { return loaded };
        options = better;
        package = Package::open(path)?;
    }
}

// The parameters that would change a result if they applied, and that a kind of file has no use for.
const NOT_FOR_CONTACTS: &str = "flow date";
const NOT_FOR_CHANCES: &str = "flow date travel duration interval_step";
const NOT_FOR_ROADS: &str = "date travel duration interval_step columns bipartite skip_ends";
const NOT_FOR_FEEDS: &str =
    "flow travel duration interval_step columns bipartite skip_ends offset time_unit";

impl From<Instance> for Loaded {
    fn from(instance: Instance) -> Self {
        Self { instance, reading: Vec::new(), notes: Vec::new() }
    }
}

impl Loaded {
    /// Adds a note for each of the `idle` parameters that is given.
    fn ignoring(mut self, args: &Args, idle: &str) -> Self {
        for name in idle.split(' ').filter(|name| args.get(name).is_some()) {
            self.notes
                .push(format!("`{name}` is ignored, as it means nothing to this kind of file"));
        }
        self
    }
}

impl Options {
    fn encoding(&self) -> Result<Option<&'static Encoding>, String> {
        let Some(label) = &self.encoding else { return Ok(None) };
        let encoding = Encoding::for_label_no_replacement(label.as_bytes());
        encoding.map(Some).ok_or(format!("encoding={label} is no name like utf-8 or windows-1250"))
    }
}

/// The lines of a file of another format, for a generator that takes one.
pub fn read_lines(InputFile(path): &InputFile) -> Result<Vec<String>> {
    Package::open(path)?.read(None, |bytes| {
        let mut lines = Lines::new(path, bytes, None);
        let mut all = Vec::new();
        while lines.advance()? {
            all.push(lines.current().to_owned());
        }
        Ok(all)
    })
}
