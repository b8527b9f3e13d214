//! The files of a report.

use crate::lab::{ANSWER, Lab, ROOT, assert_has, script_spec};

/// A lab with the report of every kind of figure, on hostile names, as the one result of a paper.
pub fn gallery() -> Lab {
    let lab = Lab::new();
    lab.write(
        "experiments/a #1/gallery.yaml",
        std::fs::read(format!("{ROOT}/tests/fixtures/gallery.yaml")).unwrap(),
    );
    lab.write(
        "experiments/a #1/_paper.yaml",
        "title: <b>A paper</b>\nauthors: Its authors\ncontents:\n  - {item: Lemma 1, experiments: [gallery]}\n  - {item: Lemma 12, reason: It is a definition.}\n",
    );
    assert_has(
        &lab.exits(0, "run").out,
        "6 claims: 1 fails, 1 is an erratum, 1 holds in part, 1 holds, 1 is comparable, 1 was not run",
    );
    lab
}

#[test]
fn users_text_stays_text_in_every_file() {
    let lab = gallery();
    for (path, bytes) in lab.files("reports") {
        let text = String::from_utf8(bytes).unwrap();
        let forbidden: &[&str] = match path.extension().unwrap().to_str().unwrap() {
            "html" | "svg" => &[
                "<script>alert",
                "<img",
                "<i>loose",
                "<b>\\",
                "<b>A paper",
                "href=\"javascript",
                ">NaN",
                "NaN ",
            ],
            "csv" => &["\n=cmd", ",=cmd", "\"=cmd"],
            "tex" => &["\\input{x}", "100% ", "NaN"],
            _ => &[],
        };
        assert_eq!(forbidden.iter().find(|part| text.contains(**part)), None, "{}", path.display());
    }
    let paper = lab.read("reports/a #1/paper.html");
    let [first, second] = ["Lemma 1<", "Lemma 12<"]
        .map(|item| paper.split_once(item).unwrap().1.split_once("</tr>").unwrap().0);
    assert!(
        first.contains("1 holds")
            && second.contains("It is a definition.")
            && !second.contains("holds")
    );
    assert_eq!(lab.read("reports/a #1/gallery/index.html").matches("role=\"img\"").count(), 28);
}

#[test]
fn results_have_a_column_for_each_parameter_and_metric() {
    let lab = Lab::with(
        "instances: [{generator: path, with: {edges: 2, contacts: 200}}]\nderive: {third: 1 / 3}\n\
         solvers: [{command: [echo, '{\"metrics\": {\"m\": 5}}'], with: {lifetime: 7, m: 1}}]",
    );
    lab.executed("");
    let row = &lab.rows_of("reports/e/results.csv")[0];
    for (column, value) in [
        ("solver", "echo"),
        ("edges", "2"),
        ("instance.edges", "2"),
        ("instance.lifetime", "100"),
        ("solver.lifetime", "7"),
        ("m", "5"),
        ("solver.m", "1"),
        ("third", "0.3333333333333333"),
        ("directed", "false"),
    ] {
        assert_eq!(row[column], value, "{column}");
    }
    assert!(row["peak_memory"].parse::<u64>().unwrap() > 0);
}

#[test]
fn results_have_the_road_model_only_where_it_applies_or_is_set() {
    let columns = |table: &str, with: &str| {
        let lab = Lab::with(&format!(
            "instances: [{{file: g.csv, with: {{{with}}}}}]\nsolvers: [{{command: [echo, '{{\"metrics\": {{}}}}']}}]"
        ));
        lab.write("experiments/g.csv", table);
        lab.executed("");
        let row = &lab.rows_of("reports/e/results.csv")[0];
        ["directed", "step", "delay"].map(|column| row.contains_key(column))
    };
    assert_eq!(columns("u,v,t\ns,y,1\n", ""), [true, false, false]);
    assert_eq!(columns("u,v,t\ns,y,1\n", "step: 2"), [true, true, false]);
    assert_eq!(columns("u,v,time,probability\ns,y,1,1\n", ""), [true; 3]);
}

#[test]
fn without_a_report_the_page_has_a_table_and_a_chart() {
    let lab = Lab::with(&(script_spec("[1, 2, 3]", ANSWER) + "metrics: [m]"));
    lab.executed("");
    assert_eq!(lab.read("reports/e/table-1.csv"), "n,m\n1,1\n2,2\n3,3\n");
    assert_has(&lab.read("reports/e/index.html"), "<svg");
    lab.spec(&script_spec("1", ANSWER).replace("with: {n", "where: n > 1, with: {n"));
    assert_eq!(lab.executed(""), 0);
    assert_has(&lab.read("reports/e/index.html"), "No run is selected.");
}

#[test]
fn out_removes_and_replaces_only_what_tempolab_wrote() {
    let lab = Lab::with(&(script_spec("1", ANSWER) + "report: [{table: [m]}, {table: [n]}]"));
    lab.write("reports/notes.txt", "mine");
    lab.write("reports/e/table-9.csv", "mine");
    lab.executed("");
    lab.edit("experiments/e.yaml", ", {table: [n]}", "");
    lab.executed("");
    assert!(
        lab.path("reports/e/table-1.csv").exists() && !lab.path("reports/e/table-2.csv").exists()
    );
    assert_eq!(
        [lab.read("reports/notes.txt"), lab.read("reports/e/table-9.csv")],
        ["mine", "mine"]
    );

    lab.write("site/index.html", "mine");
    assert_has(
        &lab.exits(2, "run --out site").err,
        "site/index.html: tempolab did not write this file",
    );
    assert_eq!(lab.read("site/index.html"), "mine");
}

#[test]
fn a_users_templates_replace_the_built_in_ones() {
    let lab = Lab::with(&script_spec("1", ANSWER));
    lab.write(
        "mine/experiment.html",
        "{% extends \"base.html\" %}{% block content %}Mine: {{ title }}{% endblock %}",
    );
    lab.write("mine/style.css", "body { color: teal }");
    lab.executed("--templates mine");
    assert_has(&lab.read("reports/e/index.html"), "Mine: T");
    assert_has(&lab.read("reports/index.html"), "color: teal");
    lab.write("mine/experiment.html", "\n{{ titel }}");
    assert_has(&lab.exits(2, "run --templates mine").err, "experiment.html:2");
}
