//! Instance files, in and out.

mod contacts;
mod decoded;
mod doubt;
mod durations;
mod foreign;
mod gtfs;
mod intervals;
mod lines;
mod options;
mod random_edges;
mod scale;
mod table;
mod tables;
#[cfg(test)]
mod tests;
mod time_set;
mod times;
mod tntp;
mod travel_times;
mod unpack;
mod write;

use std::path::Path;

pub use decoded::Decoded;
pub use doubt::Doubts;
pub use options::{params, params_of_any_kind, road_params, undirected_by_default};
pub use write::{fits_a_table, write};

use tempolab_core::{
    catalog::{Args, Code, InputFile, Instance, Kind},
    error::{Error, Result},
};

use self::{doubt::Stop, lines::Lines, options::Options, tables::Tables, unpack::Package};

/// The code that turns a file's bytes into an instance, and back.
pub const CODE: Code = tempolab_core::code_of_crate!();

/// An instance, and how it was read.
#[derive(Debug)]
pub struct Loaded {
    pub instance: Instance,
    /// What the file turned out to be, as pairs of an aspect and a finding.
    pub reading: Vec<(&'static str, String)>,
    /// Counts of what was left out or changed.
    pub notes: Vec<String>,
}

impl From<Instance> for Loaded {
    fn from(instance: Instance) -> Self {
        Self { instance, reading: Vec::new(), notes: Vec::new() }
    }
}

impl Loaded {
    /// Puts the question of `args` to the instance. `seed` draws what is random in that.
    fn asked(self, path: &Path, args: &Args, seed: u64) -> Result<Self> {
        let asked = self.instance.asked(&args.read(), seed);
        Ok(Self { instance: asked.map_err(|cause| Error::in_file(path, cause))?, ..self })
    }
}

/// Reads an instance file. Its own source and target are the vertices named `s` and `y`.
pub fn read(path: &Path, args: &Args) -> Result<Loaded> {
    read_with_answers(path, args, &Args::default())
}

/// Reads an instance file, and puts to it the question of `args`. `seed` draws what is random in that.
pub fn read_asked(path: &Path, args: &Args, seed: u64) -> Result<Loaded> {
    read(path, args)?.asked(path, args, seed)
}

/// The same even if the file leaves doubts. It is then read as they propose.
pub fn inspect(path: &Path, args: &Args) -> Result<(Loaded, Doubts)> {
    let (loaded, doubts) = read_as_proposed(path, args, &Args::default())?;
    match loaded.asked(path, args, 1) {
        Err(error) if !doubts.is_empty() => Err(doubts.error(path, Some(error))),
        asked => Ok((asked?, doubts)),
    }
}

/// Reads what a command printed. `was_directed` is about the network that the command was given.
pub fn read_printed(path: &Path, mut args: Args, was_directed: Option<bool>) -> Result<Loaded> {
    let mut answers = Args::default();
    match was_directed {
        Some(true) => args.set("directed", true.into()),
        Some(false) => answers.set("directed", false.into()),
        None => {}
    }
    read_with_answers(path, &args, &answers).map_err(|error| {
        let cause = error.to_string().replace(&path.display().to_string(), "its output");
        if cause.contains("with: {") {
            return Error::new(cause);
        }
        Error::new(format_args!("{cause} (for a file that is no table, write `format: raw`)"))
    })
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

fn read_with_answers(path: &Path, args: &Args, answers: &Args) -> Result<Loaded> {
    match read_as_proposed(path, args, answers)? {
        (loaded, doubts) if doubts.is_empty() => Ok(loaded),
        (_, doubts) => Err(doubts.error(path, None)),
    }
}

fn read_as_proposed(path: &Path, args: &Args, answers: &Args) -> Result<(Loaded, Doubts)> {
    let mut package = Package::open(path)?;
    let (mut loaded, doubts) =
        doubt::read_through(path, args.clone(), answers, |args| read_once(&mut package, args))?;
    loaded.instance.terminals = ["s", "y"].map(|name| loaded.instance.names().find(name));
    Ok((loaded, doubts))
}

fn read_once(package: &mut Package, args: &Args) -> Result<Loaded, Stop> {
    let path = package.path;
    let options: Options = args.read();
    let encoding = options.encoding().map_err(|cause| Error::in_file(path, cause))?;
    let member = options.member.as_deref();
    if let Some(feed) = gtfs::Feed::find(package, member, encoding)? {
        refuse_idle(path, args, "a GTFS feed", &[NOT_FOR_FEEDS])?;
        return Ok(gtfs::read(feed, &options)?);
    }
    let mut tables = Tables::new(path, &options)?;
    let mut roads = None;
    package.read_all(member, &mut |file, bytes| {
        let mut lines = foreign::lines(&file.path, bytes, encoding)?;
        if !tntp::is_tntp(&mut lines)? {
            return tables.add(lines, file.name_in_series);
        }
        if file.name_in_series.is_some() {
            let cause = "a road network is read alone; name its file, or pick it with `member`";
            return Err(Error::in_file(&file.path, cause).into());
        }
        refuse_idle(path, args, "a road network", &[NOT_FOR_ROADS, ONLY_FOR_FEEDS])?;
        roads = Some(tntp::read(lines, args, options.time_unit)?);
        Ok::<_, Stop>(())
    })?;
    if let Some(roads) = roads {
        return Ok(roads);
    }
    let loaded = tables.finish()?;
    let kind = loaded.instance.network().kind();
    let idle = if kind == Kind::Contacts { NOT_FOR_CONTACTS } else { NOT_FOR_CHANCES };
    refuse_idle(path, args, &format!("a table of {kind}"), &[idle, ONLY_FOR_FEEDS])?;
    Ok(loaded)
}

// The parameters that would change a result if they applied, and that a kind of file has no use for.
const ONLY_FOR_FEEDS: &str = "date days timetable platform_change";
const NOT_FOR_CONTACTS: &str = "flow";
const NOT_FOR_CHANCES: &str = "flow travel duration interval_step";
const NOT_FOR_ROADS: &str = "travel duration interval_step columns bipartite skip_ends";
const NOT_FOR_FEEDS: &str =
    "flow travel duration interval_step columns bipartite skip_ends offset time_unit";

fn refuse_idle(path: &Path, args: &Args, kind: &str, idle: &[&str]) -> Result<()> {
    match idle.iter().flat_map(|names| names.split(' ')).find(|name| args.get(name).is_some()) {
        Some(name) => {
            Err(Error::in_file(path, format!("`{name}` means nothing to {kind}; leave it out")))
        }
        None => Ok(()),
    }
}
