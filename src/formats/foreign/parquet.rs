//! A Parquet file as a table, a batch of rows at a time.
//!
//! It is read by columns, because the crate's reader of rows panics on types that it does not know,
//! and takes times in nanoseconds for plain numbers.

use std::{
    io::{self, Cursor, Read},
    path::Path,
};

use bytes::Bytes;
use jiff::{SignedDuration, civil};
use parquet::{
    basic::{ConvertedType, LogicalType, TimeUnit},
    column::reader::{ColumnReader, ColumnReaderImpl},
    data_type::DataType,
    errors::ParquetError,
    file::reader::{FileReader, SerializedFileReader},
    schema::types::{ColumnDescPtr, ColumnDescriptor},
};
use tempolab_core::error::{OnFile, Result};

use super::push_row;
use crate::{lines::Lines, unpack::Stream};

const BATCH: usize = 4096;

/// Gives a column's next cells, up to a batch.
type Cells = Box<dyn FnMut() -> Result<Vec<String>, ParquetError>>;

struct Rows {
    file: SerializedFileReader<Bytes>,
    /// The columns that have one value in a row, with their numbers.
    flat: Vec<(usize, ColumnDescPtr)>,
    next_group: usize,
    columns: Vec<Cells>,
    text: Cursor<String>,
}

pub(super) fn lines<'a>(path: &'a Path, mut bytes: Stream<'a>) -> Result<Lines<'a>> {
    let layers = [&bytes.layers[..], &["Parquet"]].concat();
    let mut whole = Vec::new();
    bytes.read_to_end(&mut whole).on_file("read", path)?;
    let file = SerializedFileReader::new(Bytes::from(whole)).on_file("read", path)?;
    let columns = file.metadata().file_metadata().schema_descr().columns().iter().cloned();
    let is_flat = |column: &ColumnDescriptor| column.max_rep_level() == 0;
    let flat: Vec<_> = columns.enumerate().filter(|(_, column)| is_flat(column)).collect();
    let mut header = String::new();
    push_row(&mut header, flat.iter().map(|(_, column)| column.path().string()));
    let rows = Rows { file, flat, next_group: 0, columns: Vec::new(), text: Cursor::new(header) };
    Ok(Lines::new(path, Stream::new(rows, layers).on_file("read", path)?, None))
}

impl Read for Rows {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.text.position() == self.text.get_ref().len() as u64 {
            self.text = Cursor::new(self.next_batch().map_err(io::Error::other)?);
        }
        self.text.read(buffer)
    }
}

impl Rows {
    /// The next rows as text, which is empty after the last.
    fn next_batch(&mut self) -> Result<String, ParquetError> {
        loop {
            let batch =
                self.columns.iter_mut().map(|cells| cells()).collect::<Result<Vec<_>, _>>()?;
            let count = batch.first().map_or(0, Vec::len);
            if batch.iter().any(|cells| cells.len() != count) {
                return Err(ParquetError::General("its columns differ in length".to_owned()));
            }
            if count > 0 || self.next_group == self.file.num_row_groups() {
                let mut text = String::new();
                (0..count)
                    .for_each(|row| push_row(&mut text, batch.iter().map(|cells| &cells[row])));
                return Ok(text);
            }
            let group = self.file.get_row_group(self.next_group)?;
            self.next_group += 1;
            self.columns.clear();
            for (number, column) in &self.flat {
                self.columns.push(cells_of(group.get_column_reader(*number)?, column));
            }
        }
    }
}

fn cells_of(reader: ColumnReader, column: &ColumnDescriptor) -> Cells {
    let meaning = Meaning::of(column);
    let present = column.max_def_level();
    match reader {
        ColumnReader::BoolColumnReader(reader) => cells(reader, present, bool::to_string),
        ColumnReader::FloatColumnReader(reader) => cells(reader, present, f32::to_string),
        ColumnReader::DoubleColumnReader(reader) => cells(reader, present, f64::to_string),
        ColumnReader::Int32ColumnReader(reader) => {
            cells(reader, present, move |&value| match meaning {
                Meaning::Unsigned => value.cast_unsigned().to_string(),
                _ => meaning.text(value.into()),
            })
        }
        ColumnReader::Int64ColumnReader(reader) => {
            cells(reader, present, move |&value| match meaning {
                Meaning::Unsigned => value.cast_unsigned().to_string(),
                _ => meaning.text(value.into()),
            })
        }
        ColumnReader::Int96ColumnReader(reader) => cells(reader, present, |value| {
            Meaning::Timestamp { nanoseconds: 1, is_utc: false }.text(value.to_nanos().into())
        }),
        ColumnReader::ByteArrayColumnReader(reader) => {
            cells(reader, present, move |value| meaning.text_of_bytes(value.data()))
        }
        ColumnReader::FixedLenByteArrayColumnReader(reader) => {
            cells(reader, present, move |value| meaning.text_of_bytes(value.data()))
        }
    }
}

/// A cell has a value if its definition level is `present`, and is empty otherwise.
fn cells<T: DataType>(
    mut reader: ColumnReaderImpl<T>,
    present: i16,
    text: impl Fn(&T::T) -> String + 'static,
) -> Cells {
    Box::new(move || {
        let (mut levels, mut values) = (Vec::new(), Vec::new());
        let (count, ..) = reader.read_records(BATCH, Some(&mut levels), None, &mut values)?;
        levels.resize(count, present);
        let mut texts = values.iter().map(&text);
        let cell =
            |level| if level == present { texts.next().unwrap_or_default() } else { String::new() };
        Ok(levels.into_iter().map(cell).collect())
    })
}

/// What a column's whole numbers or bytes stand for. `nanoseconds` are those in its unit.
#[derive(Clone, Copy)]
enum Meaning {
    Plain,
    Unsigned,
    Decimal { scale: i32 },
    Date,
    TimeOfDay { nanoseconds: i128 },
    Timestamp { nanoseconds: i128, is_utc: bool },
}

impl Meaning {
    /// Old files have only a converted type, which no time in nanoseconds has.
    fn of(column: &ColumnDescriptor) -> Self {
        let nanoseconds = |unit| match unit {
            TimeUnit::MILLIS => 1_000_000,
            TimeUnit::MICROS => 1000,
            TimeUnit::NANOS => 1,
        };
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(time)), _) => Self::Timestamp {
                nanoseconds: nanoseconds(time.unit),
                is_utc: time.is_adjusted_to_u_t_c,
            },
            (Some(LogicalType::Time(time)), _) => {
                Self::TimeOfDay { nanoseconds: nanoseconds(time.unit) }
            }
            (_, ConvertedType::TIMESTAMP_MILLIS) => {
                Self::Timestamp { nanoseconds: 1_000_000, is_utc: true }
            }
            (_, ConvertedType::TIMESTAMP_MICROS) => {
                Self::Timestamp { nanoseconds: 1000, is_utc: true }
            }
            (_, ConvertedType::TIME_MILLIS) => Self::TimeOfDay { nanoseconds: 1_000_000 },
            (_, ConvertedType::TIME_MICROS) => Self::TimeOfDay { nanoseconds: 1000 },
            (_, ConvertedType::DATE) => Self::Date,
            (_, ConvertedType::DECIMAL) => Self::Decimal { scale: column.type_scale() },
            (_, ConvertedType::UINT_32 | ConvertedType::UINT_64) => Self::Unsigned,
            _ => Self::Plain,
        }
    }

    fn text(self, value: i128) -> String {
        const DAY: i128 = 86_400_000_000_000;
        let moment = |nanoseconds: i128| {
            let since = SignedDuration::try_from_nanos_i128(value.checked_mul(nanoseconds)?)?;
            civil::datetime(1970, 1, 1, 0, 0, 0, 0).checked_add(since).ok()
        };
        let text = match self {
            Self::Plain | Self::Unsigned | Self::Decimal { scale: ..=0 } => Some(value.to_string()),
            Self::Decimal { scale } => Some(format!("{value}e-{scale}")),
            Self::Date => moment(DAY).map(|moment| moment.date().to_string()),
            Self::TimeOfDay { nanoseconds } => {
                moment(nanoseconds).map(|moment| moment.time().to_string())
            }
            Self::Timestamp { nanoseconds, is_utc } => moment(nanoseconds)
                .map(|moment| format!("{moment}{}", if is_utc { "Z" } else { "" })),
        };
        text.unwrap_or_else(|| "out of range".to_owned())
    }

    /// Bytes that are no text, such as those of a hash, are given in hexadecimal.
    fn text_of_bytes(self, bytes: &[u8]) -> String {
        match (self, str::from_utf8(bytes)) {
            (Self::Decimal { .. }, _) if (1..=16).contains(&bytes.len()) => {
                let rest = bytes[1..].iter();
                self.text(rest.fold(bytes[0].cast_signed().into(), |high: i128, &byte| {
                    high << 8 | i128::from(byte)
                }))
            }
            (Self::Plain, Ok(text)) if !text.contains('\0') => text.to_owned(),
            _ => format!("0x{}", hex::encode(bytes)),
        }
    }
}
