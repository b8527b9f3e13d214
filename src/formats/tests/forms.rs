//! A network that is written in any form which the reader takes reads back the same.

use std::collections::BTreeSet;

use jiff::Timestamp;
use proptest::prelude::*;
use tempolab_core::catalog::Network;
use tempolab_testing::{cases, try_read};

use super::{gexf::gexf, gzip, packing, zip};

type Row = (String, String, i64);

/// A file, the parameters that it needs, and the seconds in its unit if its times are dates.
struct Form {
    bytes: Vec<u8>,
    params: String,
    unit: i64,
}

/// The same for a file that leaves its direction to the parameter.
fn form(bytes: impl Into<Vec<u8>>, params: &str, directed: bool) -> Form {
    Form { bytes: bytes.into(), params: format!("{params} directed={directed}"), unit: 1 }
}

fn lines(header: &str, rows: &[Row], line: impl Fn(&str, &str, i64) -> String) -> String {
    rows.iter().fold(header.to_owned(), |text, (u, v, time)| text + &line(u, v, *time) + "\n")
}

fn layouts(rows: &[Row], directed: bool) -> Vec<Form> {
    let clean = lines("u,v,t\n", rows, |u, v, t| format!("{u},{v},{t}"));
    let wide: Vec<u8> =
        format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let bytes = clean.as_bytes();
    let files = [
        (bytes.to_vec(), ""),
        (wide, ""),
        (encoding_rs::WINDOWS_1252.encode(&clean).0.to_vec(), "encoding=windows-1252"),
        (gzip(bytes), ""),
        (packing::bzip2(bytes), ""),
        (packing::zstd(bytes), ""),
        (gzip(&packing::tar(&[("a.csv", bytes)])), ""),
        (zip(&[("a.csv", &clean)]), ""),
    ];
    let texts = [
        (lines("Title\r\nTime;From;To\r\n", rows, |u, v, t| format!("{t},0;\"{u}\"; {v}\r")), ""),
        (lines("# src dst ts\n", rows, |u, v, t| format!("{u}  {v} {t}")), ""),
        (lines("", rows, |u, v, t| format!("{t}\t{u}\t{v}\tx")), "columns=t,u,v"),
        (
            lines("wer|wen|wann\n", rows, |u, v, t| format!("{u}|{v}|{t}")),
            "columns=wer,wen,wann bipartite=false",
        ),
        (lines("u,v,t,weight\n", rows, |u, v, t| format!("{u},{v},{t},{}", t - 3)), ""),
        (lines("onset,terminus,tail,head\n", rows, |u, v, t| format!("{t},{},{u},{v}", t + 1)), ""),
        (lines("u,v,t,duration\n", rows, |u, v, t| format!("{u},{v},{t},1")), "duration=interval"),
        (lines("Source,Target,timeset\n", rows, |u, v, t| format!("{u},{v},<[{t}.0]>")), ""),
        (lines("u,v,day,hour\n", rows, |u, v, t| format!("{u},{v},{},{}", t / 24, t % 24)), ""),
    ];
    let files = files.into_iter().chain(texts.map(|(text, params)| (text.into_bytes(), params)));
    files.map(|(bytes, params)| form(bytes, params, directed)).collect()
}

/// The times as hours since 1970.
fn dates(rows: &[Row], directed: bool) -> Vec<Form> {
    let spellings = [
        ("time", "%FT%TZ", 0, ""),
        ("time", "%F %H:%M+05:00", 5, ""),
        ("time", "%d.%m.%Y %H:%M", 0, "dates=day-first"),
        ("time", "%m/%d/%y %I:%M %p", -3, "dates=month-first offset=-03:00"),
        ("date,time,tz", "%F,%H:%M,Asia/Tokyo", 9, ""),
        ("year,month,day,hour", "%Y,%m,%d,%H", 0, ""),
        ("time", "%s000", 0, "time_unit=ms"),
    ];
    let mut texts = Vec::from(spellings.map(|(headings, format, offset, params)| {
        let date =
            |hours: i64| Timestamp::from_second((hours + offset) * 3600).unwrap().strftime(format);
        (
            lines(&format!("u,v,{headings}\n"), rows, |u, v, t| format!("{u},{v},{}", date(t))),
            params,
        )
    }));
    texts.push((lines("u,v,time\n", rows, |u, v, t| format!("{u},{v},{t}:00")), ""));
    let serial = |u: &str, v: &str, t| format!("{u},{v},{}", 25_569.0 + t as f64 / 24.0);
    texts.push((lines("u,v,time\n", rows, serial), "dates=spreadsheet"));
    texts
        .into_iter()
        .map(|(text, params)| Form { unit: 3600, ..form(text, params, directed) })
        .collect()
}

/// The forms that say themselves whether they are directed.
fn declared(rows: &[Row], directed: bool) -> Vec<Form> {
    let [ends, kind, shape, symmetry] = match directed {
        true => ["sender,recipient", "directed", "asym", "general"],
        false => ["id1,id2", "undirected", "sym", "symmetric"],
    };
    let edge = |(u, v, t): &Row| {
        format!(
            "<edge source='{u}' target='{v}'><spells><spell start='{t}' end='{t}'/></spells></edge>"
        )
    };
    let matrix =
        format!("%%MatrixMarket matrix coordinate integer {symmetry}\n9 9 {}\n", rows.len());
    let texts = [
        (lines(&format!("{ends},time\n"), rows, |u, v, t| format!("{u},{v},{t}")), ""),
        (lines("Source,Target,Type,Time\n", rows, |u, v, t| format!("{u},{v},{kind},{t}")), ""),
        (lines(&format!("% {shape} positive\n"), rows, |u, v, t| format!("{u} {v} 1 {t}")), ""),
        (lines(&matrix, rows, |u, v, t| format!("{u} {v} {t}")), "columns=u,v,t"),
        (
            gexf(&format!("defaultedgetype='{kind}'"), "", &Vec::from_iter(rows.iter().map(edge))),
            "",
        ),
    ];
    texts
        .map(|(text, params)| Form { bytes: text.into(), params: params.to_owned(), unit: 1 })
        .into()
}

fn containers(rows: &[Row], directed: bool) -> Vec<Form> {
    let mut sheet = packing::sheet_row(1, ["u", "v"], r#"t="str"><v>t"#);
    for (number, (u, v, time)) in (2..).zip(rows) {
        sheet += &packing::sheet_row(number, [u, v], &format!("><v>{time}"));
    }
    let mut snapshots = std::collections::BTreeMap::new();
    for (u, v, time) in rows {
        *snapshots.entry(format!("step{time}.csv")).or_insert("u,v\n".to_owned()) +=
            &format!("{u},{v}\n");
    }
    let members: Vec<_> =
        snapshots.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    vec![
        form(packing::workbook(&[("one", &sheet)]), "", directed),
        form(zip(&members), "member=*.csv", directed),
        #[cfg(feature = "parquet")]
        form(super::parquet::parquet(rows.chunks(3)), "", directed),
    ]
}

fn canonical(rows: impl Iterator<Item = Row>, directed: bool) -> BTreeSet<Row> {
    rows.map(|(u, v, time)| if directed || u < v { (u, v, time) } else { (v, u, time) }).collect()
}

fn rows() -> impl Strategy<Value = Vec<Row>> {
    let names =
        prop::sample::subsequence(vec!["Ana", "Zoë", "7", "07", "x_1", "s"], 2).prop_shuffle();
    let row = (names, 1..100_i64).prop_map(|(ends, time)| (ends[0].into(), ends[1].into(), time));
    prop::collection::vec(row, 1..12)
}

proptest! {
    #![proptest_config(cases(30))]

    #[test]
    fn every_form_gives_the_same_network(rows in rows(), directed: bool) {
        let expected = canonical(rows.iter().cloned(), directed);
        let forms = [layouts, dates, declared, containers].map(|forms| forms(&rows, directed));
        for Form { bytes, params, unit } in forms.into_iter().flatten() {
            let shown = format!("{params}\n{}", String::from_utf8_lossy(&bytes));
            let instance = try_read(&bytes, &params).expect(&shown).instance;
            let Network::Contacts(network) = instance.network() else { panic!("{shown}") };
            let name = |vertex| instance.names()[vertex].to_owned();
            let time = |tick| network.clock().real(tick) / unit as f64;
            let read = network.contacts().iter().map(|it| (name(it.u), name(it.v), time(it.time) as i64));
            prop_assert!(network.contacts().iter().all(|it| time(it.time).fract() == 0.0), "{}", shown);
            prop_assert_eq!(network.graph().is_directed(), directed, "{}", shown);
            prop_assert_eq!(&canonical(read, directed), &expected, "{}", shown);
        }
    }
}
