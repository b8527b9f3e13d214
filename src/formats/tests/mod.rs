//! Each form in which people save a table must give what the clean file gives.

mod columns;
mod doubts;
mod forms;
mod gexf;
mod gtfs;
mod headings;
mod packing;
#[cfg(feature = "parquet")]
mod parquet;
mod rides;
mod roads;
mod series;

use std::io::Write;

use proptest::prelude::*;
use tempolab_core::catalog::{Instance, Network};
use tempolab_testing::{cases, generate, read, try_read};

const CLEAN: &str = "u,v,t\nAna,Zoë,1\nZoë,Cy,2.5\nCy,Di,3\n";

fn written(instance: &Instance) -> String {
    let mut bytes = Vec::new();
    super::write(instance, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The file as tempolab would write it again.
#[track_caller]
fn normal(bytes: impl AsRef<[u8]>, params: &str) -> String {
    written(&try_read(bytes, params).unwrap().instance)
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>, params: &str) -> String {
    try_read(bytes, params).map(|loaded| written(&loaded.instance)).unwrap_err()
}

/// The one note that a file gets.
#[track_caller]
fn note(bytes: impl AsRef<[u8]>, params: &str) -> String {
    let [only] = try_read(bytes, params).unwrap().notes.try_into().unwrap();
    only
}

/// The parameters that the error of a file in doubt proposes. They must be enough to read it.
#[track_caller]
fn proposal(bytes: impl AsRef<[u8]>, params: &str) -> String {
    let message = refusal(&bytes, params);
    assert!(message.contains("\n  with: {"), "{message}");
    let proposed = message.lines().last().unwrap().trim().replace('\'', "");
    normal(bytes, &format!("{params} {proposed}"));
    proposed
}

#[track_caller]
fn is_directed(bytes: impl AsRef<[u8]>, params: &str) -> bool {
    try_read(bytes, params).unwrap().instance.network().graph().is_directed()
}

#[track_caller]
fn assert_quiet(text: &str, params: &str) {
    assert_eq!(try_read(text, params).unwrap().notes, [""; 0], "{text}");
}

/// The times of a file whose column `t` has these cells.
#[track_caller]
fn times(cells: &[&str], params: &str) -> Result<Vec<String>, String> {
    let rows: String =
        cells.iter().enumerate().map(|(at, cell)| format!("a;b{at};{cell}\n")).collect();
    let text = written(&try_read(format!("u;v;t\n{rows}"), params)?.instance);
    Ok(text.lines().skip(1).map(|line| line.rsplit(',').next().unwrap().to_owned()).collect())
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn layouts() {
    for text in [
        CLEAN,
        "u;v;t\nAna;Zoë;1\nZoë;Cy;2,5\nCy;Di;3",
        "u\tv\tt\nAna\tZoë\t1\nZoë\tCy\t2.5\nCy\tDi\t3\n",
        "  u    v   t\n Ana  Zoë  1\n Zoë \t Cy 2.5  \n Cy   Di   3\n",
        "\"u\", \"v\" ,\"t\"\n \"Ana\" , Zoë\u{a0},\"1\"\nZoë,Cy,\"2,5\"\nCy , Di , 3\n",
        "sep=|\nu|v|t\nAna|Zoë|1\nZoë|Cy|2.5\nCy|Di|3\n",
        "u,v,t\r\nAna,Zoë,1\r\nZoë,Cy,2.5\rCy,Di,3\r",
        "# by hand\nWard 3, spring,,\n\nu,v,t\nAna,Zoë,1\n,,\n% later\nZoë,Cy,2.5\n\nCy,Di,3\n",
        "# u v t\nAna Zoë 1\nZoë Cy 2.5\nCy Di 3\n",
        ",u,v,t,note\n0,Ana,Zoë,1,\"two\nlines, \"\"quoted\"\"\"\n1,Zoë,Cy,2.5,\n2,Cy,Di,3\n",
        "\"u\" \"v\" \"t\"\n\"1\" \"Ana\" \"Zoë\" 1\n\"2\" \"Zoë\" \"Cy\" 2.5\n\"3\" \"Cy\" \"Di\" 3\n",
        "Time (s),FROM,To\n1,Ana,Zoë\n2.5,Zoë,Cy\n3,Cy,Di\n",
        "contact_time id1 id2\n1 Ana Zoë\n2.5 Zoë Cy\n3 Cy Di\n",
        "id,src,dst,Timestamp\n7,Ana,Zoë,1\n8,Zoë,Cy,5/2\n9,Cy,Di,3e0\n",
        "u,v,t\nAna,Zoë,1\nu,v,t\nZoë,Cy,2.50\nCy,Di,3\nDi,Cy,3.0\nCy,Cy,9\n",
    ] {
        assert_eq!(normal(text, "directed=false"), CLEAN, "{text}");
    }
    assert_eq!(normal("% c\n1 Ana x Zoë MED\n2.5 Zoë x Cy\n3 Cy x Di\n", "columns=t,u,_,v"), CLEAN);
    assert_eq!(normal("a,b,c\nAna,Zoë,1\nZoë,Cy,2.5\nCy,Di,3\n", "columns=u,v,t"), CLEAN);
}

#[test]
fn encodings_and_archives() {
    let wide = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{CLEAN}");
    for bytes in [
        marked.as_bytes().to_vec(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        gzip(CLEAN.as_bytes()),
        gzip(&wide(&marked, u16::to_le_bytes)),
        zip(&[("__MACOSX/._a.csv", "x"), ("folder/a.csv", CLEAN)]),
    ] {
        assert_eq!(normal(&bytes, ""), CLEAN);
    }
    let two = zip(&[("a.csv", CLEAN), ("b.csv", "text")]);
    assert!(refusal(&two, "").contains("member=a.csv"));
    assert_eq!(normal(&two, "member=a.csv"), CLEAN);
    assert!(refusal(&gzip(CLEAN.as_bytes())[..30], "").starts_with("cannot read file"));
}

#[test]
fn names_are_text_and_rows_may_come_in_any_order() {
    let text = "u,v,t\n2,NA,7\n02,null,5\nno,2,5\n";
    assert_eq!(normal(text, "directed=true skip_ends=none"), "u,v,t\n02,null,5\nno,2,5\n2,NA,7\n");
    assert_eq!(normal("u,v,t\n#a,b,1\n", "comments=none"), "\"u\",\"v\",\"t\"\n\"#a\",\"b\",1\n");
}

#[test]
fn whatever_is_left_out_is_counted() {
    let notes = try_read("Title\nu,v,t\na,b,1\nb,a,1\n# a,c,1\nc,c,2\nc,c,3\n", "").unwrap().notes;
    assert_eq!(
        notes,
        [
            "1 line before the table skipped: `Title`",
            "1 repeated contact counted once",
            "1 comment line among the rows skipped",
            "2 rows from a vertex to itself skipped",
        ]
    );
}

#[test]
fn a_line_before_the_table_is_counted_unless_it_is_one_of_several_rows() {
    let told = note("s,a,NA\ns,y,9\n", "columns=u,v,t");
    assert_eq!(told, "1 line before the table skipped: `s,a,NA`");
    assert!(refusal("a,b,1\nb,c,2\nu,v,t\nx,y,3\n", "").starts_with("file:1: rows stand above"));
}

#[test]
fn a_date_may_be_spread_over_cells() {
    let clean = "u,v,t\ns,y,2024-03-13T14:00:00Z\n";
    for (text, params) in [
        ("s y 2024-03-13 09:00 -0500\n", "columns=u,v,t"),
        ("t u v\n2024-03-13 3:00 PM +01:00 s y\n", ""),
        ("from;to;Date;Time\ns;y;13.03.2024;14:00\n", "directed=false"),
    ] {
        assert_eq!(normal(text, params), normal(clean, ""), "{text}");
    }
    let gap = refusal("u,v,date,time\ns,a,2024-03-13,9:00\na,y,2024-03-14,\n", "");
    assert_eq!(gap, "file:3: the row has no value for `time`");
}

#[test]
fn a_heading_may_hold_the_percent_sign() {
    assert_eq!(normal("u,v,prob (%)\na,b,0.5\nb,c,50%\n", ""), "u,v,p\na,b,0.005\nb,c,0.5\n");
}

#[test]
fn numbers_as_times() {
    let exact = ["-4", "0", "1700000000000000001", "1700000000000000002"];
    assert_eq!(times(&exact, "").unwrap(), exact);
    let far_apart = ["0.000012345678901234568", "0.30000000000000004", "12345.678"];
    assert_eq!(times(&far_apart, "").unwrap(), far_apart);
    assert_eq!(
        times(&["−1,5", "1,234", "1 000", "2.000,5"], "").unwrap(),
        ["-1.5", "1.234", "1000", "2000.5"]
    );
    assert_eq!(times(&["1,234", "1,234,567"], "").unwrap(), ["1234", "1234567"]);
    assert_eq!(times(&["1.000000000000000056e-01"], "").unwrap(), ["0.1"]);
    assert_eq!(times(&["1,234"], "decimal=point").unwrap(), ["1234"]);
    assert!(
        times(&["1", "1,234"], "")
            .unwrap_err()
            .contains("file:3: `1,234` in column `t` may have a decimal mark")
    );
    assert_eq!(times(&["1.234", "1,5", "2,125"], "").unwrap(), ["1.5", "2.125", "1234"]);
    assert_eq!(times(&["0,5", "2,125"], "").unwrap(), ["0.5", "2.125"]);
    assert!(times(&["1.234"], "").unwrap_err().contains("decimal=comma or decimal=point"));
    assert!(times(&["1.5", "1,5"], "").unwrap_err().contains("differs in its decimal mark"));
    assert!(times(&["1e-30", "2e-30", "1e9"], "").unwrap_err().contains("more than 18 digits"));
}

#[test]
fn dates_as_times() {
    for cell in [
        "2024-03-13 09:05:00",
        "2024-03-13T09:05Z",
        "2024-03-13T10:05:00+01:00",
        "2024-03-13 04:05:00.000 -0500",
        "2024/03/13 9:05",
        "13.03.2024 09:05",
        "3/13/2024 9:05:00 AM",
        "13-Mar-2024 09:05",
        "March 13, 2024 9:05 am",
    ] {
        assert_eq!(times(&[cell], "").unwrap(), ["2024-03-13T09:05:00Z"], "{cell}");
    }
    assert_eq!(normal("u v t\na b 2024-03-13 09:05:00\n", ""), "u,v,t\na,b,2024-03-13T09:05:00Z\n");
    assert_eq!(times(&["1500"], "time_unit=ms").unwrap(), ["1970-01-01T00:00:01.5Z"]);
    assert_eq!(times(&["01/02/2024", "13/02/2024"], "").unwrap()[0], "2024-02-01T00:00:00Z");
    assert_eq!(times(&["01/02/2024"], "dates=month-first").unwrap(), ["2024-01-02T00:00:00Z"]);
    assert!(
        times(&["01/02/2024"], "").unwrap_err().contains("dates=day-first or dates=month-first")
    );
    let mixed = ["2024-03-13 09:00", "2024-03-13T08:30Z"];
    assert!(times(&mixed, "").unwrap_err().contains("offset=+01:00"));
    assert_eq!(
        times(&mixed, "offset=+01:00").unwrap(),
        ["2024-03-13T08:00:00Z", "2024-03-13T08:30:00Z"]
    );
}

#[test]
fn probabilities() {
    let clean = "u,v,p\na,b,0.07\nb,c,0.25\n";
    for text in ["u;v;Probability\na;b;0,07\nb;c;1/4\n", "u,v,prob\na,b,7%\nb,c,25 %\n"] {
        assert_eq!(normal(text, ""), clean);
    }
    assert_eq!(
        normal("u,v,p,q,history\na,b,0.5,0.25,1\n", ""),
        "u,v,table,history\na,b,0.5 0.75,1\n"
    );
    assert_eq!(
        normal("u,v,table,history\na,b,0 1 1/2 1,1\nb,c,0.5,\n", ""),
        "u,v,table,history\na,b,0 1 0.5 1,01\nb,c,0.5,\n"
    );
}

#[test]
fn an_error_names_the_line_and_the_cause() {
    for (text, message) in [
        ("", "file: the file has no rows"),
        ("u,v,t\n", "file: the table has no rows"),
        ("1 2 3\n4 5 6\n", "file:1: `1 2 3` is no header"),
        ("u,v,t\n\na,b,soon\n", "file:3: `soon` in column `t` is neither a number nor a date"),
        ("u,v,t\na,b\n", "file:2: the row has no value for `t`"),
        ("u,v,t\na,b,1,5\n", "file:2: the row has 4 cells, but the header has 3"),
        ("u,v,t\na,b,inf\n", "file:2: `inf` in column `t` is not a finite number"),
        ("u,v,t\na,b,2024-02-30\n", "file:2: `2024-02-30` in column `t` is not a valid date"),
        ("u,v,t,t\na,b,1,2\n", "file:1: two columns are called `t`"),
        ("u,v,p\na,b,1.5\n", "file:2: `1.5` in column `p` must be a probability in [0, 1]"),
        (
            "u,v,table,history\na,b,0 1 1,1\n",
            "file:2: the table has 3 probabilities, which is no power of two",
        ),
        (
            "u,v,time,probability\na,b,-1,1\n",
            "file:2: `-1` in column `time` must be a whole number",
        ),
        (
            "u,v,time,probability,cost\na,b,1,1,-2\n",
            "file:2: `-2` in column `cost` must be at least 0",
        ),
        (
            "u,v,time,probability\na,b,1,0.5\na,b,2,0.4\n",
            "file:2: the probabilities of the arc from a to b sum to 0.9,",
        ),
    ] {
        let found = refusal(text, "");
        assert!(found.starts_with(message), "{found}");
    }
    assert_eq!(
        refusal(CLEAN, "source=Anna"),
        "file: unknown source vertex `Anna`; did you mean `Ana`?"
    );
}

#[test]
fn input_past_a_limit_is_refused() {
    assert!(refusal(vec![b'a'; 5 << 20], "").contains("file:1: the line is longer than the limit"));
    // Members of a gzip file may follow one another, which makes a large one quickly.
    let padding = gzip(format!("#{}\n", " ".repeat(1 << 20)).as_bytes());
    let bomb = [gzip(CLEAN.as_bytes()), padding.repeat(70)].concat();
    assert!(refusal(bomb, "").contains("unpacks to more than 64 MiB"));
}

#[test]
fn what_is_written_reads_back() {
    let parallel = "u,v,t,edge,weight\na,b,1,e0,2\na,b,1,e1,0.5\na,b,2,e0,2\nc,c,1,e0,1\n";
    assert_eq!(normal(parallel, ""), parallel);
    for line in ["grid width=3 travel_time=gamma", "complete vertices=9 contacts=3"] {
        let instance = generate(line, 1);
        let again = read(&written(&instance), "");
        assert_eq!(again.facts(), instance.facts(), "{line}");
        assert_eq!(
            [again.source(), again.target()].map(|it| &again.names()[it.unwrap()]),
            ["s", "y"]
        );
        if let (Network::TravelTimes(a), Network::TravelTimes(b)) =
            (instance.network(), again.network())
        {
            assert!(
                a.graph()
                    .edges()
                    .all(|(arc, ..)| a.time(arc) == b.time(arc) && a.cost(arc) == b.cost(arc))
            );
        }
    }
}

#[test]
fn any_weight_is_read_and_none_is_lost_in_writing() {
    let kept = "u,v,t,weight\na,b,1,0.5\nb,c,2,-1\na,b,3,0.5\n";
    assert_eq!(normal(kept, ""), kept);
    for last in ["0.3", "heavy"] {
        let text = kept.replace("3,0.5", &format!("3,{last}"));
        let mut bytes = Vec::new();
        let message = super::write(&read(&text, ""), &mut bytes).unwrap_err().to_string();
        assert!(message.starts_with("the rows from `a` to `b`") && bytes.is_empty(), "{message}");
        assert_eq!(normal(text, "columns=weight=_"), "u,v,t\na,b,1\nb,c,2\na,b,3\n");
    }
    assert_eq!(normal("u,v,t,weight (%)\na,b,1,50\n", ""), "u,v,t,weight\na,b,1,0.5\n");
}

fn debris() -> impl Strategy<Value = Vec<u8>> {
    let headers = [
        "",
        "u,v,t\n",
        "u;v;t;edge;weight\n",
        "u v p q history\n",
        "u,v,t,travel\n",
        "u,v,day,hour\n",
        "u v date time\n",
        "u,v,date,dep,arr,am_pm\n",
        "% bip positive\n",
        "%%MatrixMarket matrix coordinate real general\n",
        "BZh91A",
        "u,v,table,history\n",
        "u,v,time,p\n",
        roads::ROADS,
        "u,v,timeset\na,b,\"<[",
        "u,v,type,onset,terminus,tz\n",
        "h1,m1,h2,m2,t\n",
        "<gexf><graph><edges><edge source='a' target='b' start='",
        "PAR1\u{15}",
        "\u{1f}",
        "PK\u{3}\u{4}",
    ];
    let pieces = "a|b|é|,|,|;| |\t|\n|\n|\r|\"|#|0|1|9|.|-|/|:|e|%|1e308|9223372036854775807|2024-01-02|T|Z|+|PM|a,b,|1 2 ";
    let piece = prop_oneof![
        20 => prop::sample::select(pieces.split('|').collect::<Vec<_>>()).prop_map(|it| it.as_bytes().to_vec()),
        1 => any::<u8>().prop_map(|byte| vec![byte]),
    ];
    (prop::sample::select(headers.to_vec()), prop::collection::vec(piece, 0..24))
        .prop_map(|(header, pieces)| [header.as_bytes().to_vec(), pieces.concat()].concat())
}

/// A file either reads to something that reads back the same, or is refused under its name.
fn is_read_or_refused(bytes: &[u8], params: &str) {
    match try_read(bytes, params) {
        Ok(loaded) => assert_eq!(
            read(&written(&loaded.instance), "directed=true skip_ends=none similar_names=keep dates=none quotes=multiline encoding=utf-8").facts()["vertices"],
            loaded.instance.facts()["vertices"]
        ),
        Err(message) => {
            // The file's name, then perhaps a line, and then a cause.
            let (place, cause) = message.split_once(": ").unwrap_or_default();
            let place = place.trim_start_matches("cannot read ");
            let (path, line) = place.split_once(':').unwrap_or((place, "1"));
            assert!(path == "file" && line.parse::<usize>().is_ok(), "{message}");
            assert!(cause.contains(' '), "{message}");
        }
    }
}

proptest! {
    #![proptest_config(cases(1500))]

    #[test]
    fn no_bytes_cause_a_panic(bytes in prop_oneof![debris(), prop::collection::vec(any::<u8>(), 0..64)], named: bool) {
        is_read_or_refused(&bytes, if named { "columns=u,v,t" } else { "" });
    }

    #[test]
    fn no_cell_causes_a_panic(cells in prop::collection::vec("[-+0-9]{0,4}[-/.,e: ]?[0-9]{0,19}[-/.,e%]?[0-9]{0,4}( [0-9]{1,2}:[0-9:.Z+é]{0,8})?", 1..4), kind in 0..6_usize) {
        let rows: String = cells.iter().map(|cell| format!("a;b;{cell};1\n")).collect();
        is_read_or_refused(format!("u;v;{}\n{rows}", ["t;x", "table;history", "time;p", "date;hour", "year;month", "t;travel"][kind]).as_bytes(), "");
    }
}
