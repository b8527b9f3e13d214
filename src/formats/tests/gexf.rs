//! GEXF, versions 1.2 and 1.3.

use super::{is_directed, normal, proposal, refusal};

/// A document with each edge on a line of its own, from line 2.
pub(super) fn gexf(graph: &str, nodes: &str, edges: &[String]) -> String {
    let edges = edges.join("\n");
    format!("<gexf><graph {graph}>{nodes}<edges>\n{edges}\n</edges></graph></gexf>")
}

fn edge(attributes: &str, inside: &str) -> String {
    format!("<edge source='a' target='b' {attributes}>{inside}</edge>")
}

#[test]
fn an_edge_exists_within_its_spells_and_those_of_its_nodes_and_its_graph() {
    let spells = "<spells><spell start='1' end='2'/><spell timestamp='5'/></spells>";
    let node = |lifetime| format!("<nodes><node id='a' {lifetime}/></nodes>");
    for (graph, nodes, edge, times) in [
        ("", String::new(), edge("start='1' end='3'", ""), "1 2 3"),
        ("", String::new(), edge("startopen='1' endopen='4'", ""), "2 3"),
        ("", String::new(), edge("start='8' end='9'", spells), "1 2 5"),
        ("", String::new(), edge("timestamps='&lt;[1.5, 4.0]&gt;'", ""), "1.5 4"),
        ("", String::new(), edge("intervals='&lt;[1, 3]&gt;'", ""), "1 2 3"),
        ("start='0' end='4'", String::new(), edge("start='3'", ""), "3 4"),
        ("mode='slice' timestamp='7'", String::new(), edge("", ""), "7"),
        ("", node("start='2' endopen='5'"), edge("", spells), "2"),
        ("", node("start='2' end='3'"), edge("", ""), "2 3"),
        (
            "timezone='Asia/Tokyo'",
            String::new(),
            edge("timestamp='2024-03-01T09:00:00'", ""),
            "2024-03-01T00:00:00Z",
        ),
    ] {
        let rows: String = times.split(' ').map(|time| format!("a,b,{time}\n")).collect();
        assert_eq!(normal(gexf(graph, &nodes, &[edge]), ""), format!("u,v,t\n{rows}"), "{times}");
    }
    let lasting = [edge("start='1'", ""), edge("timestamp='2' kind='k'", "")];
    assert_eq!(normal(gexf("", "", &lasting), "").lines().count(), 4);
}

#[test]
fn it_declares_its_direction() {
    let file = |graph, own| gexf(graph, "", &[edge(&format!("timestamp='1' {own}"), "")]);
    assert!(!is_directed(file("", ""), ""));
    assert!(is_directed(file("defaultedgetype='directed'", ""), ""));
    assert!(!is_directed(file("defaultedgetype='directed'", "type='mutual'"), ""));
    assert!(is_directed(file("", "type='directed'"), ""));
}

#[test]
fn the_attributes_of_edges_are_columns() {
    let declared = "<attributes class='edge'><attribute id='0' title='time'/>\
        <attribute id='1' title='duration'><default>2</default></attribute></attributes>\
        <nodes><node id='a'/><node id='b'/><node id='c &amp; d'/></nodes>";
    let file = gexf(
        "",
        declared,
        &[edge("weight='3'", "<attvalues><attvalue for='0' value='5'/></attvalues>")],
    );
    assert_eq!(
        normal(&file, &proposal(&file, "")),
        "u,v,t,weight,travel\na,b,5,3,2\nc & d,c & d,5,1,0\n"
    );
}

#[test]
fn it_declares_its_encoding() {
    let text = gexf("", "", &[edge("timestamp='1'", "")]).replace("'a'", "'é'");
    let text = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{text}");
    assert_eq!(normal(encoding_rs::WINDOWS_1252.encode(&text).0, ""), "u,v,t\né,b,1\n");
}

#[test]
fn an_error_names_the_line_of_the_document() {
    let after_one = |second: String| gexf("", "\n\n", &[edge("timestamp='1'", ""), second]);
    for (text, message) in [
        (after_one(edge("start='soon'", "")), "file:5: `soon` is no time"),
        (after_one(edge("start='3' end='2'", "")), "file:5: a spell"),
        (after_one(edge("timestamp='2024-03-01'", "")), "file:5: `<[2024-03-01, 2024-03-01]>`"),
        (after_one("<edge source='a'/>".to_owned()), "file:5: the edge has no `target`"),
        (after_one("<edge source='a'>".to_owned()), "file:6: "),
        (gexf("", "", &[]).replace("</graph></gexf>", ""), "file:3: the file ends within"),
        (gexf("", "", &[edge("", "")]), "file:1: no column is known as t"),
    ] {
        let found = refusal(text, "");
        assert!(found.starts_with(message), "{found}");
    }
}
