//! Formats that are not read, and the way in for each.

const PARQUET: &str = "import sys, pandas; pandas.read_parquet(sys.argv[1])";
const GEXF: &str = "import sys, networkx as nx; nx.to_pandas_edgelist(nx.read_gexf(sys.argv[1]))";
const GRAPHML: &str =
    "import sys, networkx as nx; nx.to_pandas_edgelist(nx.read_graphml(sys.argv[1]))";

/// What to tell the user, if a file that starts with `head` is in one of these formats.
pub(super) fn refusal(head: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(head);
    let is_xml = text.trim_start_matches('\u{feff}').trim_start().starts_with('<');
    let (format, table) = match head {
        [b'P', b'A', b'R', b'1', 0x15, ..] => ("Parquet", PARQUET),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Some("this is an xls workbook; save it as CSV or xlsx".to_owned());
        }
        _ if is_xml && text.contains("<gexf") => ("GEXF", GEXF),
        _ if is_xml && text.contains("<graphml") => ("GraphML", GRAPHML),
        _ => return None,
    };
    Some(format!(
        "this is a {format} file; make a table of it with\n  \
         python3 -c \"{table}.to_csv(sys.stdout, index=False)\" FILE > table.csv"
    ))
}
