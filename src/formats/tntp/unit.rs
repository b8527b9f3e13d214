//! The unit of a network's free-flow times, which TNTP leaves open. Most files have minutes.

use super::Sheet;
use crate::table::heading::seconds_in;

/// A note, if the file hints at another unit than minutes.
pub(super) fn doubt(sheet: &Sheet) -> Option<String> {
    let (hint, unit) = match sheet.headers.iter().find_map(|header| stated_seconds(header)) {
        Some(60) => return None,
        Some(3600) => ("its header has hours".to_owned(), "h"),
        Some(1) => ("its header has seconds".to_owned(), "s"),
        _ => by_speed(sheet)?,
    };
    Some(format!(
        "the free-flow times are read as minutes, but {hint} (time_unit={unit} reads them so, and \
         time_unit=min confirms minutes)"
    ))
}

/// The seconds in the unit of a heading such as `Free Flow Time (h)` or `fftt(min)`.
fn stated_seconds(header: &str) -> Option<i64> {
    let (_, rest) = header.split_once("time").or_else(|| header.split_once("fftt"))?;
    let (unit, _) = rest.trim_start().strip_prefix(['(', '['])?.split_once([')', ']'])?;
    seconds_in(unit.trim().trim_end_matches('.')).filter(|it| it.places == 0).map(|it| it.digits)
}

/// In a minute, traffic goes about one mile or kilometre, or hundreds of metres or feet.
fn by_speed(sheet: &Sheet) -> Option<(String, &'static str)> {
    let speeds = sheet.links.iter().map(|link| link.length / link.free_time);
    let mut speeds: Vec<f64> = speeds.filter(|speed| speed.is_normal()).collect();
    speeds.sort_by(f64::total_cmp);
    let median = *speeds.get(speeds.len() / 2)?;
    let (words, unit) = match median {
        ..0.05 => ("seconds", "s"),
        5.0..150.0 => ("hours", "h"),
        _ => return None,
    };
    let rounded: f64 = format!("{median:.1e}").parse().ok()?;
    let hint = format!(
        "the median link covers a length of {rounded} in one, which in miles or kilometres \
         suggests {words}"
    );
    Some((hint, unit))
}
