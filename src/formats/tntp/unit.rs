//! The unit of a network's free-flow times, which TNTP leaves open. Most files have minutes.

use std::path::Path;

use tempolab_core::{error::Error, graph::Decimal};

use super::{Link, Sheet};
use crate::{
    doubt::{Propose, Stop},
    options::TimeUnit,
    table::heading::seconds_in,
};

/// The unit that the header states, or else minutes if the links' speeds allow that.
pub(super) fn of(sheet: &Sheet, path: &Path) -> Result<TimeUnit, Stop> {
    if let Some(unit) =
        sheet.headers.iter().find_map(|header| TimeUnit::of(stated_seconds(header)?))
    {
        return Ok(unit);
    }
    let speed = median(sheet, |link| link.length / link.free_time);
    let time = median(sheet, |link| link.free_time);
    // In a minute, traffic goes about one mile or kilometre, or hundreds of metres or feet. Tens are
    // miles or kilometres in an hour, or, as no street takes hours, metres or feet in a second.
    let (speed, likely) = match (speed, time) {
        (Some(speed @ 5.0..150.0), Some(..1.0)) => (speed, TimeUnit::Hours),
        (Some(speed @ (..0.05 | 5.0..150.0)), _) => (speed, TimeUnit::Seconds),
        _ => return Ok(TimeUnit::Minutes),
    };
    let speed: f64 = format!("{speed:.1e}").parse().unwrap_or(speed);
    let cause = format!(
        "the median link covers a length of {speed} in one unit of time, which suggests {}; give \
         time_unit={} or time_unit=min",
        likely.words(),
        likely.name()
    );
    Err(Error::in_file(path, cause).propose("time_unit", likely.name()))
}

/// The seconds in the unit of a heading such as `Free Flow Time (h)` or `fftt(min)`.
fn stated_seconds(header: &str) -> Option<Decimal> {
    let (_, rest) = header.split_once("time").or_else(|| header.split_once("fftt"))?;
    let (unit, _) = rest.trim_start().strip_prefix(['(', '['])?.split_once([')', ']'])?;
    seconds_in(unit.trim().trim_end_matches('.'))
}

/// Over the links for which `measure` is positive and finite.
fn median(sheet: &Sheet, measure: fn(&Link) -> f64) -> Option<f64> {
    let mut values: Vec<f64> =
        sheet.links.iter().map(measure).filter(|it| it.is_normal()).collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
