//! The files that go into a paper.

use std::path::Path;

use crate::{
    lab::{ANSWER, Lab, ROOT, assert_has, files_under, has, script_spec},
    reports::gallery,
};

pub fn has_latex() -> bool {
    has(
        "kpsewhich pgfplots.sty booktabs.sty && pdflatex -version",
        "compiling the LaTeX exports, for want of pdfLaTeX with pgfplots",
    )
}

/// Sets every export under `folder` in a two-column article. It gives the number of pages.
#[track_caller]
pub fn typeset(folder: &Path) -> usize {
    let exports = files_under(folder).into_iter().filter(|path| {
        path.extension().is_some_and(|it| it == "tex") && !path.ends_with("macros.tex")
    });
    let body: Vec<_> = exports.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let preamble = r"\documentclass[twocolumn]{article}
        \usepackage{amsmath,amssymb,booktabs,graphicx,pgfplots}\pgfplotsset{compat=1.16}";
    let lab = Lab::new();
    let document = format!("\\begin{{document}}\n{}\n\\end{{document}}", body.join("\n\n"));
    lab.write("paper.tex", format!("{preamble}{document}"));
    let log = lab.sh("pdflatex -halt-on-error -interaction=nonstopmode paper.tex | tr -d '\\n'");
    assert!(!log.contains("Overfull") && log.contains("Output written"), "{log}");
    let pages = log.rsplit_once("paper.pdf (").unwrap().1;
    pages.split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn every_kind_of_export_fits_a_column() {
    if has_latex() {
        assert!(typeset(&gallery().path("reports")) > 2);
    }
}

#[test]
#[ignore = "needs the reports of `cargo xtask reproduce`"]
fn every_shipped_export_fits_a_column() {
    assert!(has_latex());
    for paper in ["akrida", "casteigts", "lahtin", "mikheev", "parmentier", "studies"] {
        assert!(typeset(&Path::new(ROOT).join("reports").join(paper)) > 1);
    }
}

#[test]
fn a_wide_table_shrinks_and_a_long_one_breaks_across_pages() {
    if !has_latex() {
        return;
    }
    let columns: Vec<_> = (0..30).map(|column| format!("c{column}: mean(m)")).collect();
    let report = format!("report: [{{table: {{{}}}}}, {{table: [m]}}]", columns.join(", "));
    let lab = Lab::with(&(script_spec("{from: 1, to: 130}", ANSWER) + &report));
    lab.executed("");
    assert!(typeset(&lab.path("reports")) > 1);
}

#[test]
fn a_chart_is_exported_in_the_units_of_its_data_under_its_id() {
    let plot = "{plot: line, id: growth, x: n, y: 100 * m, x_label: 'size $n^2$ & more'}";
    let lab = Lab::with(&format!("{}report: [{plot}]", script_spec("[10, 20]", ANSWER)));
    lab.executed("");
    let code = lab.read("reports/e/growth.tex");
    assert_has(&code, "coordinates {(10,1000)(20,2000)}");
    assert_has(&code, r"xlabel={size $n^2$ \& more}");
    assert_eq!(code, lab.read("reports/e/figure-1.tex"));
    let points = lab.rows_of("reports/e/growth.csv");
    assert_eq!([&points[1]["100 * m"], &points[1]["runs"]], ["2000", "1"]);

    lab.edit("experiments/e.yaml", "id: growth", "id: results");
    assert_has(&lab.exits(2, "run").err, "not the name of another of the report's files");
}

#[test]
fn a_column_has_its_unit_and_its_digits() {
    let table = "{table: {n: n, share: {value: m / 8, unit: '%', digits: 2}}}";
    let lab = Lab::with(&format!("{}report: [{table}]", script_spec("[1, 4]", ANSWER)));
    lab.executed("");
    let code = lab.read("reports/e/table-1.tex");
    for part in [r"(\%)", "{12.50}", "{50.00}"] {
        assert_has(&code, part);
    }
    lab.edit("experiments/e.yaml", "m / 8, unit: '%'", "cpu_time, unit: MiB");
    assert_has(&lab.exits(2, "run").err, "unknown unit `MiB`");
}

#[test]
fn prose_and_macros_follow_the_data() {
    let spec = script_spec("[1, 2, 6]", ANSWER)
        + "finding: The mean is {{Mean}}, and the last {{Last}}.\n\
           macros: {Mean: {value: mean(m), digits: 1}, Last: {value: m, where: n > 5}}";
    let lab = Lab::with(&spec);
    lab.executed("");
    assert_has(&lab.read("reports/e/index.html"), "The mean is 3.0, and the last 6.");
    assert_eq!(
        lab.read("reports/e/macros.tex"),
        "\\newcommand{\\Mean}{3.0}\n\\newcommand{\\Last}{6}\n"
    );

    lab.edit("experiments/e.yaml", "[1, 2, 6]", "[1, 2]");
    assert_has(&lab.exits(0, "run").err, "`Last`");
    assert_has(&lab.read("reports/e/index.html"), "finding is not shown");
    assert_has(&lab.read("reports/e/macros.tex"), "{\\Last}{??}");

    lab.edit("experiments/e.yaml", "{{Mean}}", "{{Meen}}");
    assert_has(&lab.exits(2, "run").err, "unknown macro `Meen`");
}

#[test]
fn any_letter_any_scale_and_any_label_is_typeset() {
    if !has_latex() {
        return;
    }
    let letters = ('¡'..='ɏ').chain('ʰ'..='ω').chain('ᴬ'..='ỿ').chain('‐'..='ₜ');
    let letters: String = letters.filter(|c| c.is_alphanumeric()).collect();
    let mut items = Vec::new();
    for scale in ["1e-80", "1e-300", "1e40"] {
        items.push(format!("{{plot: line, x: n, y: m * {scale}, log: y}}"));
    }
    items.push("{plot: line, x: n + 1700000000, y: 1000 + m / 100, log: xy}".to_owned());
    items.push(r#"{plot: line, x: n, y: m, x_label: "$\\text{a_b}$ $x'^2'$"}"#.to_owned());
    let long = "a label that goes on for much longer than a column is wide, ".repeat(3);
    items.push(format!("{{plot: line, x: n, y: {{'{long}': m, other: n}}, y_label: '{long}'}}"));
    let letters: Vec<char> = letters.chars().collect();
    for some in letters.chunks(150) {
        items.push(format!("{{table: {{text: '\"{}\"'}}, top: 1}}", String::from_iter(some)));
    }
    let lab =
        Lab::with(&format!("{}report: [{}]", script_spec("[2, 4, 8]", ANSWER), items.join(", ")));
    lab.executed("");
    assert!(typeset(&lab.path("reports")) > 1);
    assert_has(&lab.read("reports/e/figure-1.tex"), "each y is written divided by 2e-80");
    assert_has(&lab.read("reports/e/figure-6.tex"), r"a label that goes on for much\\longer");
}

#[test]
fn a_macro_is_refused_just_if_latex_would_refuse_it() {
    if !has_latex() {
        return;
    }
    for name in
        ["max", "time", "Delta", "endtime", "relax", "toprule", "Large", "Largest", "slowest"]
    {
        let lab = Lab::with(&format!("{}macros: {{{name}: m}}", script_spec("1", ANSWER)));
        let packages = "amsmath,amssymb,booktabs,graphicx,pgfplots";
        lab.write("p.tex", format!(r"\documentclass{{article}}\usepackage{{{packages}}}\newcommand{{\{name}}}{{1}}\stop"));
        let statuses = lab.sh(
            "for command in 'tempolab check' 'pdflatex -halt-on-error -interaction=batchmode p.tex'; do
               $command > /dev/null && echo takes || echo refuses
             done",
        );
        let expected = if name.ends_with("est") { "takes\n" } else { "refuses\n" };
        assert_eq!(statuses, expected.repeat(2), "{name}");
    }
}
