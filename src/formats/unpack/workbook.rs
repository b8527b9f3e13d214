//! A sheet of an xlsx workbook, as the text of a table whose lines are the sheet's rows.

use std::{
    fs::File,
    io::{self, BufReader, Cursor, Read},
    path::Path,
};

use calamine::{DataRef, ExcelDateTime, Reader, Style, Xlsx};
use tempolab_core::{
    error::{Error, OnFile, Result, excerpt, unknown},
    graph::Decimal,
};

use super::{Stream, Zip, stream::within_limit};

/// The rows and columns that a sheet can have.
const ROWS: u32 = 1 << 20;
const COLUMNS: u32 = 1 << 14;

/// calamine unpacks without a limit, so all parts are measured first.
pub(super) fn check_size(archive: &mut Zip, limit: u64) -> io::Result<()> {
    let mut size = 0;
    for index in 0..archive.len() {
        size += io::copy(&mut archive.by_index(index)?.take(limit + 1), &mut io::sink())?;
        within_limit(size, limit)?;
    }
    Ok(())
}

/// The sheet called `wanted`, or else the only one that has cells.
pub(super) fn sheet(path: &Path, wanted: Option<&str>, limit: u64) -> Result<Stream<'static>> {
    let mut workbook: Xlsx<_> = calamine::open_workbook(path).on_file("read", path)?;
    let names = workbook.sheet_names();
    if let Some(wanted) = wanted
        && !names.iter().any(|name| name == wanted)
    {
        return Err(Error::in_file(path, unknown("sheet", wanted, &names)));
    }
    let mut table = Vec::new();
    for name in names.iter().filter(|&name| wanted.is_none_or(|wanted| wanted == name)) {
        let text = text(&mut workbook, name, limit).on_file("read", path)?;
        if table.is_empty() {
            table = text;
        } else if !text.is_empty() {
            let sheets: Vec<_> = names.iter().map(|name| excerpt(name)).collect();
            let first = &sheets[0];
            let all = sheets.join(", ");
            let cause = format!("it has the sheets {all}; pick one, as in member={first}");
            return Err(Error::in_file(path, cause));
        }
    }
    Stream::new(Cursor::new(table), vec!["xlsx"]).on_file("read", path)
}

fn text(workbook: &mut Xlsx<BufReader<File>>, sheet: &str, limit: u64) -> io::Result<Vec<u8>> {
    let mut cells = match workbook.worksheet_cells_reader(sheet) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(Vec::new()),
        other => other.map_err(io::Error::other)?,
    };
    let mut table = csv::WriterBuilder::new().delimiter(b'\t').flexible(true).from_writer(vec![]);
    let mut row = 0;
    let mut column = 0;
    let percentages: Vec<bool> = cells.styles().iter().map(shows_percentages).collect();
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(io::Error::other)? {
        let position = cell.get_position();
        if *cell.get_value() == DataRef::Empty {
            continue;
        }
        if position < (row, column) || position.0 >= ROWS || position.1 >= COLUMNS {
            return Err(io::Error::other("a cell of the sheet is out of place"));
        }
        for _ in row..position.0 {
            table.write_record(None::<&str>)?;
            column = 0;
        }
        for _ in column..position.1 {
            table.write_field("")?;
        }
        table.write_field(cell_text(cell.get_value(), percentages.get(style) == Some(&true)))?;
        (row, column) = (position.0, position.1 + 1);
        within_limit(table.get_ref().len() as u64, limit)?;
    }
    if column > 0 {
        table.write_record(None::<&str>)?;
    }
    table.into_inner().map_err(|error| error.into_error())
}

/// Whether a format multiplies by 100, which a `%` in quotes or after a backslash does not.
fn shows_percentages(style: &Style) -> bool {
    let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
    code.replace("\\%", "").split('"').step_by(2).any(|unquoted| unquoted.contains('%'))
}

fn cell_text(cell: &DataRef, is_percentage: bool) -> String {
    const HUNDRED: Decimal = Decimal { digits: 100, places: 0 };
    match cell {
        DataRef::Float(share)
            if is_percentage
                && let Some(percent) = Decimal::of(*share).and_then(|it| it.times(HUNDRED)) =>
        {
            format!("{percent}%")
        }
        DataRef::DateTime(stamp) => stamp_text(stamp),
        other => calamine::Data::from(other.clone()).to_string(),
    }
}

/// A date, a time of day or both. A workbook holds each as a number of days.
fn stamp_text(stamp: &ExcelDateTime) -> String {
    if stamp.is_duration() || stamp.as_f64() < 1.0 {
        let all = (stamp.as_f64() * 86_400_000.0).round() as i64;
        let hour = all / 3_600_000;
        let minute = all / 60_000 % 60;
        let second = all / 1000 % 60;
        return format!("{hour:02}:{minute:02}:{second:02}.{:03}", all % 1000);
    }
    let (year, month, day, hour, minute, second, milli) = stamp.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    if stamp.as_f64().fract() == 0.0 {
        return date;
    }
    format!("{date} {hour:02}:{minute:02}:{second:02}.{milli:03}")
}
