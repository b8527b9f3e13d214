//! Compression, archives, workbooks and encodings.

use std::io::Write;

use encoding_rs::{WINDOWS_1250, WINDOWS_1252};

use super::{CLEAN, gzip, normal, proposal, refusal, zip};

/// [`CLEAN`] as the program `xz` packs it.
const XZ: &[u8] =
    b"\xfd\x37\x7a\x58\x5a\x00\x00\x04\xe6\xd6\xb4\x46\x02\x00\x21\x01\x16\x00\x00\x00\
    \x74\x2f\xe5\xa3\x01\x00\x24\x75\x2c\x76\x2c\x74\x0a\x41\x6e\x61\x2c\x5a\x6f\xc3\
    \xab\x2c\x31\x0a\x5a\x6f\xc3\xab\x2c\x43\x79\x2c\x32\x2e\x35\x0a\x43\x79\x2c\x44\
    \x69\x2c\x33\x0a\x00\x00\x00\x00\x4a\xd1\xc2\xb1\xe3\x8e\x8d\x89\x00\x01\x3d\x25\
    \xd2\x29\x6a\x01\x1f\xb6\xf3\x7d\x01\x00\x00\x00\x00\x04\x59\x5a";

/// A comment line of 2²⁰ spaces, packed with xz, in hexadecimal.
const XZ_COMMENT: &str = "\
    fd377a585a0000016922de360200210116000000742fe5a3f0000100dc5d00118833ffdfff51d6af901c1b4caa3d\
    7b28e47a74bce5a84a630953df64df76854221b77fc994b640d1059fd7dee3b87a1e5e245afe8c7818d5bb29b9d6\
    9ff685de4e2239c0421fb9eda02c0c6f1fab4faf9db61ccbfe1973113da07e48f4d07456839c046eccbdd9e88aad\
    972dff2eeb9a1dbaceb127185c5986e9665258bee976ac59e4e55b0508f9c7daadfcfb522b74cd1e5b2042f9dd53\
    3df82964093b80cb2a6cdfb53bf0c4bd2e5faa0f3e4b664290130eff1093f8717859f80bcdff9528460fa9fc7cde\
    fb9a302e56c08f85f38381c065c3e6dbf6dc6a000000bcdc1ae80001f40182804000578c2a263e300d8b02000000\
    0001595a";

pub(super) fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(super) fn zstd(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(super) fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        archive.append_data(&mut header, name, *bytes).unwrap();
    }
    archive.into_inner().unwrap()
}

/// A workbook of sheets with these rows. Style 1 is a date with its time, and style 2 a percentage.
pub(super) fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut list, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (name, rows) in sheets {
        list += &format!(r#"<sheet name="{name}" sheetId="1" r:id="{name}"/>"#);
        links += &format!(
            r#"<Relationship Id="{name}" Type="{OFFICE}/worksheet" Target="worksheets/{name}.xml"/>"#
        );
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/worksheets/{name}.xml"), sheet));
    }
    let root = format!(
        r#"<Relationship Id="w" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    let styles = r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="9"/></cellXfs></styleSheet>"#;
    parts.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{list}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml".into(), styles.into()),
    ]);
    zip(&parts.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect::<Vec<_>>())
}

/// A row that starts in column B, with two texts and then `last`.
pub(super) fn sheet_row(row: usize, [u, v]: [&str; 2], last: &str) -> String {
    let text = |column, text| format!(r#"<c r="{column}{row}" t="str"><v>{text}</v></c>"#);
    format!(r#"<row r="{row}">{}{}<c r="D{row}" {last}</v></c></row>"#, text('B', u), text('C', v))
}

#[test]
fn every_packing_gives_the_plain_file() {
    let clean = CLEAN.as_bytes();
    let (first, second) = clean.split_at(9);
    let skippable = b"\x50\x2a\x4d\x18\x02\0\0\0ab".to_vec();
    let packed = [
        XZ.to_vec(),
        bzip2(clean),
        [bzip2(first), bzip2(second)].concat(),
        zstd(clean),
        [skippable.clone(), zstd(first), skippable.clone(), zstd(second), skippable].concat(),
        [zstd(clean), vec![0; 512]].concat(),
        [bzip2(clean), vec![0; 512]].concat(),
        [gzip(first), gzip(second), vec![0; 700]].concat(),
        tar(&[("d.csv", clean), ("._d.csv", b"x")]),
        gzip(&tar(&[("a/d.csv", clean)])),
        tar(&[("d.csv.xz", XZ)]),
        zip(&[("./d.csv", CLEAN)]),
    ];
    for (index, bytes) in packed.iter().enumerate() {
        assert_eq!(normal(bytes, ""), CLEAN, "{index}");
    }
    let konect = [("n/README.n", &b"About"[..]), ("n/out.n", clean), ("n/meta.n", b"name: n")];
    assert_eq!(normal(bzip2(&tar(&konect)), ""), CLEAN);
    assert_eq!(normal(tar(&konect[..2]), ""), CLEAN);
    assert_eq!(normal(zip(&[("./d.csv", CLEAN), ("e", "")]), "member=d.csv"), CLEAN);
}

#[test]
fn a_damaged_archive_is_refused() {
    let clean = CLEAN.as_bytes();
    for whole in [XZ.to_vec(), bzip2(clean), zstd(clean), gzip(&tar(&[("d.csv", clean)]))] {
        assert!(refusal(&whole[..whole.len() - 6], "").starts_with("cannot read file"));
    }
    let mut altered = zstd(clean);
    *altered.iter_mut().rev().skip(4).find(|byte| **byte == b'3').unwrap() = b'4';
    assert!(refusal(altered, "").contains("checksum"));
    assert!(refusal(&tar(&[("d.csv", clean)])[..528], "").starts_with("cannot read file"));
}

#[test]
fn every_packing_has_the_limit() {
    let comment = format!("#{}\n", " ".repeat(1 << 20));
    for pack in [bzip2, zstd] {
        let bomb = [pack(CLEAN.as_bytes()), pack(comment.as_bytes()).repeat(70)].concat();
        assert!(refusal(bomb, "").contains("unpacks to more than 64 MiB"));
    }
    let xz_comment = hex::decode(XZ_COMMENT).unwrap();
    assert_eq!(normal([XZ, &xz_comment].concat(), ""), CLEAN);
    let bomb = [XZ, &xz_comment.repeat(70)].concat();
    assert!(refusal(bomb, "").contains("unpacks to more than 64 MiB"));
    let long = comment.repeat(70);
    for bomb in [gzip(&tar(&[("d.csv", long.as_bytes())])), workbook(&[("a", &long)])] {
        assert!(refusal(bomb, "").contains("unpacks to more than 64 MiB"));
    }
}

#[test]
fn a_sheet_is_a_table_with_its_own_row_numbers() {
    let header = sheet_row(2, ["u", "v"], r#"t="str"><v>time"#);
    let numbers = [header.clone(), sheet_row(4, ["a, b", "c"], "><v>1.234")].concat();
    let dates = [header.clone(), sheet_row(3, ["a", "b"], r#"s="1"><v>45364.375"#)].concat();
    assert_eq!(
        normal(workbook(&[("one", &numbers), ("two", "")]), ""),
        "u,v,t\n\"a, b\",c,1.234\n"
    );
    let both = workbook(&[("one", &numbers), ("two", &dates)]);
    assert!(refusal(&both, "").contains("the sheets one, two; pick one, as in member=one"));
    assert_eq!(normal(&both, "member=two"), "u,v,t\na,b,2024-03-13T09:00:00Z\n");
    let faulty = [header, sheet_row(7, ["a", "b"], r#"t="str"><v>soon"#)].concat();
    assert!(refusal(workbook(&[("one", &faulty)]), "").starts_with("file:7: `soon`"));
}

#[test]
fn a_percentage_in_a_workbook_is_what_its_cell_shows() {
    for heading in ["p", "p (%)"] {
        let header = sheet_row(1, ["u", "v"], &format!(r#"t="str"><v>{heading}"#));
        let rows = [header, sheet_row(2, ["a", "b"], r#"s="2"><v>0.07"#)].concat();
        assert_eq!(normal(workbook(&[("one", &rows)]), ""), "u,v,p\na,b,0.07\n");
    }
}

/// Files that other programs packed, each of the rows `a,b,1` and `b,c,2`.
#[test]
fn the_methods_of_other_packers_are_read() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/packed");
    let files: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() > 10);
    for file in files {
        let bytes = std::fs::read(&file).unwrap();
        if file.ends_with("encrypted.zip") {
            assert!(refusal(bytes, "").to_lowercase().contains("password"));
        } else {
            assert_eq!(normal(bytes, ""), "u,v,t\na,b,1\nb,c,2\n", "{}", file.display());
        }
    }
}

#[test]
fn another_format_is_named_with_the_way_in() {
    assert!(refusal("<graphml>\n", "").contains("nx.read_graphml"));
}

#[test]
fn a_text_that_is_not_utf_8_is_in_doubt_wherever_it_is_read() {
    let late = format!("u,v,t\n{}José,Josè,2\n", "a,b,1\n".repeat(20_000));
    let bytes = WINDOWS_1252.encode(&late).0;
    assert!(refusal(&bytes, "").contains("file:20002: `Jos\u{fffd}` is not UTF-8"));
    assert_eq!(normal(&bytes, &proposal(&bytes, "")), "u,v,t\na,b,1\nJosé,Josè,2\n");
    let unit = WINDOWS_1252.encode("u,v,t,travel (µs)\na,b,2024-03-01,5\n").0;
    assert!(normal(&unit, &proposal(&unit, "")).ends_with(",0.000005\n"));
    let unread = WINDOWS_1252.encode("# café\nu,v,t,note\na,b,1,thé\n").0;
    assert_eq!(normal(unread, ""), "u,v,t\na,b,1\n");

    let polish = "u,v,t\nŁukasz,b,1\n";
    assert_eq!(normal(WINDOWS_1250.encode(polish).0, "encoding=windows-1250"), polish);
    let unmarked: Vec<u8> = CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(refusal(&unmarked, "").contains("encoding=utf-16le"));
    assert_eq!(normal(&unmarked, "encoding=utf-16le"), CLEAN);
}
