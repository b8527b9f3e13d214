//! Parquet files. `types.parquet` is from pyarrow, and has a column of each type.

use std::sync::Arc;

use parquet::{
    data_type::{ByteArray, ByteArrayType, Int64Type},
    file::writer::SerializedFileWriter,
    schema::parser::parse_message_type,
};

use super::{normal, proposal, refusal};

const TYPES: &[u8] = include_bytes!("types.parquet");

/// A file with a group for each chunk of rows.
pub(super) fn parquet<'a>(groups: impl Iterator<Item = &'a [(String, String, i64)]>) -> Vec<u8> {
    let schema =
        "message m { required binary u (UTF8); required binary v (UTF8); required int64 t; }";
    let schema = Arc::new(parse_message_type(schema).unwrap());
    let mut file = SerializedFileWriter::new(Vec::new(), schema, Arc::default()).unwrap();
    for rows in groups {
        let mut group = file.next_row_group().unwrap();
        let ends: (Vec<ByteArray>, Vec<ByteArray>) = rows
            .iter()
            .map(|(u, v, _)| (ByteArray::from(u.as_str()), ByteArray::from(v.as_str())))
            .unzip();
        for names in [ends.0, ends.1] {
            let mut column = group.next_column().unwrap().unwrap();
            column.typed::<ByteArrayType>().write_batch(&names, None, None).unwrap();
            column.close().unwrap();
        }
        let times: Vec<i64> = rows.iter().map(|&(.., time)| time).collect();
        let mut column = group.next_column().unwrap().unwrap();
        column.typed::<Int64Type>().write_batch(&times, None, None).unwrap();
        column.close().unwrap();
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

#[test]
fn each_type_has_its_value() {
    for (column, time) in [
        ("A", "2024-03-01T09:00:00.000000001Z"),
        ("B", "2024-03-01T08:00:00Z"),
        ("C", "2024-03-01T00:00:00Z"),
        ("D", "1970-01-01T09:05:00Z"),
        ("E", "-1.25"),
        ("F", "0.1"),
        ("G", "4000000000"),
    ] {
        let others =
            "ABCDEFG".replace(column, "").chars().map(|it| format!(",_=x{it}")).collect::<String>();
        let read = normal(TYPES, &format!("columns=t=x{column}{others} skip_ends=empty"));
        assert_eq!(read, format!("u,v,t\n0xff00,\"b \"\"c\"\"\",{time}\n"));
    }
    assert_eq!(proposal(TYPES, "columns=t=xA,travel=xG skip_ends=empty"), "time_unit=ns");
}

#[test]
fn rows_go_on_over_batches_and_groups() {
    let rows: Vec<_> = (0..10_000).map(|time| ("#a".to_owned(), "b".to_owned(), time)).collect();
    assert_eq!(normal(parquet(rows.chunks(4500)), "").lines().count(), 10_001);
}

#[test]
fn a_cut_file_is_refused() {
    for length in [9, TYPES.len() / 2, TYPES.len() - 1] {
        assert!(refusal(&TYPES[..length], "").starts_with("cannot read file"));
    }
}
