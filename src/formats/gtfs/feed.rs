//! The files of a feed, as typed rows.
//!
//! The crate `gtfs-structures` would do this, but it unpacks without a limit, holds the stop times
//! of all days, and refuses published feeds whose dates have hyphens, as Turku's do.

use std::{
    path::{Path, PathBuf},
    str::FromStr,
};

use encoding_rs::Encoding;
use serde::{
    Deserialize, Deserializer,
    de::{DeserializeOwned, Error as _},
};
use tempolab_core::error::{Error, Result, excerpt};

use crate::{
    Decoded,
    decoded::undecoded,
    unpack::{Package, file_name},
};

pub(super) const STOP_TIMES: &str = "stop_times.txt";

pub(crate) struct Feed<'p, 'a> {
    package: &'p mut Package<'a>,
    /// What the names of its files start with, if it is in a subfolder.
    folder: String,
    encoding: Option<&'static Encoding>,
}

impl<'p, 'a> Feed<'p, 'a> {
    /// The feed in a package, if it has one and `member` names no other file.
    pub fn find(
        package: &'p mut Package<'a>,
        member: Option<&str>,
        encoding: Option<&'static Encoding>,
    ) -> Result<Option<Self>> {
        let feeds = package.members.iter().filter(|name| file_name(name) == STOP_TIMES);
        let feeds: Vec<_> = feeds.filter(|name| member.is_none_or(|it| it == *name)).collect();
        let folder = match feeds[..] {
            [] => return Ok(None),
            [only] => only[..only.len() - STOP_TIMES.len()].to_owned(),
            [first, ..] => {
                let count = feeds.len();
                let first = excerpt(first);
                let cause = format!("it holds {count} feeds; pick one, as in member={first}");
                return Err(Error::in_file(package.path, cause));
            }
        };
        Ok(Some(Self { package, folder, encoding }))
    }

    pub(super) fn path(&self) -> &'a Path {
        self.package.path
    }

    /// How messages call one of its files.
    pub(super) fn path_of(&self, name: &str) -> PathBuf {
        self.path().join(format!("{}{name}", self.folder.trim_start_matches('/')))
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.package.members.contains(&format!("{}{name}", self.folder))
    }

    /// Hands `take` each row of a file with its line. A file that is not there has none.
    pub(super) fn rows<R: DeserializeOwned>(
        &mut self,
        name: &str,
        mut take: impl FnMut(R, usize) -> Result<(), String>,
    ) -> Result<()> {
        if !self.has(name) {
            return Ok(());
        }
        let path = self.path_of(name);
        let encoding = self.encoding;
        self.package.read(Some(&format!("{}{name}", self.folder)), |bytes| {
            let mut reader = csv::ReaderBuilder::new()
                .trim(csv::Trim::All)
                .flexible(true)
                .from_reader(Decoded::new(bytes, encoding));
            let header = reader.headers().map_err(|cause| Error::in_file(&path, cause))?.clone();
            check_cells(&header, &header).map_err(|cause| Error::at_line(&path, 1, cause))?;
            for record in reader.records() {
                let mut record = record.map_err(|cause| Error::in_file(&path, cause))?;
                if record.iter().all(str::is_empty) {
                    continue;
                }
                let line = record.position().map_or(0, |it| it.line() as usize);
                check_cells(&record, &header)
                    .map_err(|cause| Error::at_line(&path, line, cause))?;
                let mut ids =
                    record.iter().zip(&header).filter(|(_, heading)| heading.ends_with("_id"));
                if !record.as_slice().is_ascii()
                    && encoding.is_none()
                    && let Some(cause) = ids.find_map(|(id, _)| undecoded(id))
                {
                    return Err(Error::at_line(&path, line, cause));
                }
                while record.len() < header.len() {
                    record.push_field("");
                }
                let row = record.deserialize(Some(&header)).map_err(|it| cause(&it, &header));
                row.and_then(|row| take(row, line))
                    .map_err(|it| Error::at_line(&path, line, it))?;
            }
            Ok(())
        })
    }
}

/// Refuses a record that a stray or a missing quote has put out of shape.
fn check_cells(record: &csv::StringRecord, header: &csv::StringRecord) -> Result<(), &'static str> {
    let mut later_lines = record.iter().filter_map(|cell| cell.split_once(['\n', '\r']));
    if later_lines.any(|(_, lines)| lines.contains(',')) {
        return Err("a quote takes the rows after it into one cell; close it or remove it");
    }
    if record.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
        return Err(
            "the row has more cells than the header; a cell that holds a comma needs quotes",
        );
    }
    Ok(())
}

fn cause(error: &csv::Error, header: &csv::StringRecord) -> String {
    let csv::ErrorKind::Deserialize { err, .. } = error.kind() else { return error.to_string() };
    match err.field().and_then(|column| header.get(column as usize)) {
        Some(heading) => format!("in column `{}`: {}", excerpt(heading), err.kind()),
        None => err.kind().to_string(),
    }
}

/// Reads a cell that is empty or has a whole number. Data frames write one like `2.0` where its
/// column has empty cells.
pub(super) fn whole<'de, D: Deserializer<'de>, T: FromStr>(cell: D) -> Result<Option<T>, D::Error> {
    let Some(text) = Option::<&str>::deserialize(cell)? else { return Ok(None) };
    let fault = |_| D::Error::custom(format!("`{}` is no whole number in range", excerpt(text)));
    text.strip_suffix(".0").unwrap_or(text).parse().map(Some).map_err(fault)
}

/// A date, with or without hyphens.
pub(super) struct Day(pub jiff::civil::Date);

impl<'de> Deserialize<'de> for Day {
    fn deserialize<D: Deserializer<'de>>(cell: D) -> Result<Self, D::Error> {
        let text = <&str>::deserialize(cell)?;
        let fault = |_| D::Error::custom(format!("`{}` is no date like 20161212", excerpt(text)));
        text.parse().map(Self).map_err(fault)
    }
}

/// `H:MM:SS` as seconds into the service day, whose hours go on past 24.
#[derive(Clone, Copy)]
pub(super) struct Seconds(pub i64);

impl<'de> Deserialize<'de> for Seconds {
    fn deserialize<D: Deserializer<'de>>(cell: D) -> Result<Self, D::Error> {
        let text = <&str>::deserialize(cell)?;
        let parts: Option<Vec<u16>> = text.split(':').map(|part| part.parse().ok()).collect();
        match parts.as_deref() {
            Some(&[hours, minutes @ ..60, seconds @ ..60]) => {
                Ok(Self(i64::from(hours) * 3600 + i64::from(minutes * 60 + seconds)))
            }
            _ => Err(D::Error::custom(format!("`{}` is no time like 25:05:00", excerpt(text)))),
        }
    }
}
