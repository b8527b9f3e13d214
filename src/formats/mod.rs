//! Instance files, in and out.

mod contacts;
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

pub(crate) use write::write;

use self::table::{Layout, Table};
use crate::{
    catalog::{Args, Bounds, Code, InputFile, Instance, Kind, Param, Params, Terminals, choice},
    error::{Error, Result},
    params,
};

choice! {
    enum Mark {
        Point = "point",
        Comma = "comma",
    }
}

choice! {
    enum DateOrder {
        DayFirst = "day-first",
        MonthFirst = "month-first",
    }
}

choice! {
    enum TimeUnit {
        Seconds = "s",
        Milliseconds = "ms",
        Microseconds = "us",
        Nanoseconds = "ns",
    }
}

params! {
    #[derive(Clone)]
    struct Options {
        /// Whether a row leads only from u to v. Travel times always do.
        directed: bool = false;
        /// The columns of a file without a header, such as `t,u,v`. `_` skips a column, and further
        /// columns are ignored.
        columns: Option<String>;
        /// The characters that start a comment line, or `none`.
        comments: String = "#%";
        /// The decimal mark, for a file that leaves it open.
        decimal: Option<Mark>;
        /// The order of dates like 01/02/2024, for a file that leaves it open.
        dates: Option<DateOrder>;
        /// The offset from UTC, such as `+01:00`, of dates that have none.
        offset: Option<String>;
        /// Reads times that are numbers as dates, counted in this unit from 1970.
        time_unit: Option<TimeUnit>;
        /// The file to read from a zip archive that holds several.
        member: Option<String>;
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
pub(crate) fn params() -> Vec<Param> {
    [Terminals::declare(), Options::declare(), RoadModel::declare()].concat()
}

/// The parameters that mean nothing to a file of this kind.
pub(crate) fn idle_params(kind: Kind) -> Vec<Param> {
    if kind == Kind::TravelTimes { Vec::new() } else { RoadModel::declare() }
}

/// The code that turns a file's bytes into an instance.
pub(crate) fn code() -> Code {
    Code::of_module(module_path!())
}

/// An instance, and how it was read.
#[derive(Debug)]
pub(crate) struct Loaded {
    pub instance: Instance,
    /// What the file turned out to be, as pairs of an aspect and a finding.
    pub reading: Vec<(&'static str, String)>,
    /// What was left out or changed, which the user must be told.
    pub notes: Vec<String>,
}

/// Reads an instance file, and puts to it the question of `args`. `seed` draws what is random in that.
pub(crate) fn read_asked(path: &Path, args: &Args, seed: u64) -> Result<Loaded> {
    let loaded = read(path, args)?;
    let asked = loaded.instance.asked(&args.read(), seed);
    Ok(Loaded { instance: asked.map_err(|cause| Error::in_file(path, cause))?, ..loaded })
}

/// Reads an instance file. Its own source and target are the vertices named `s` and `y`.
pub(crate) fn read(path: &Path, args: &Args) -> Result<Loaded> {
    let mut loaded = read_network(path, args)?;
    loaded.instance.terminals = ["s", "y"].map(|name| loaded.instance.names().find(name));
    Ok(loaded)
}

fn read_network(path: &Path, args: &Args) -> Result<Loaded> {
    let mut options: Options = args.read();
    // A cell like 1,234 or 01/02/2024 may be settled by another further down. Then the whole file
    // is read again, with what was learnt.
    loop {
        let mut settled = None;
        let loaded = unpack::open(path, options.member.as_deref(), |mut lines| {
            if tntp::is_tntp(&mut lines)? {
                return tntp::read(lines, &args.read());
            }
            let layout = Layout::find(&mut lines, &options)?;
            let kind = layout.kind;
            let mut table = Table::new(lines, layout, &options);
            let network = match kind {
                Kind::RandomEdges => random_edges::read(&mut table),
                Kind::TravelTimes => travel_times::read(&mut table),
                _ => contacts::read(&mut table),
            };
            if network.is_err() {
                settled = table.settle_doubt()?;
            }
            let mut loaded = table.finish(network?)?;
            if args.read::<RoadModel>().flow.is_some() {
                loaded.notes.push("`flow` is ignored, as this is no TNTP network".to_owned());
            }
            Ok(loaded)
        });
        match settled {
            Some(better) => options = better,
            None => return loaded,
        }
    }
}

/// The lines of a file of another format, for a generator that takes one.
pub(crate) fn read_lines(InputFile(path): &InputFile) -> Result<Vec<String>> {
    unpack::open(path, None, |mut lines| {
        let mut all = Vec::new();
        while lines.advance()? {
            all.push(lines.current().to_owned());
        }
        Ok(all)
    })
}
