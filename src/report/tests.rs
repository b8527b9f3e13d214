use tempolab_spec::{
    Body, Experiment, Planned,
    analysis::Selected,
    results::Sheet,
    testing::{sheet, try_load},
};
use tempolab_testing::catalog;

use super::{table::Grid, *};

pub(crate) fn experiment(item: &str) -> Experiment {
    let text = format!(
        "title: T\ninstances: [{{generator: path, with: {{edges: [1, 2, 4], contacts: 1}}, repeat: 2}}]\n\
         solvers: [{{command: [sh], label: a}}, {{command: [sh], label: b}}]\nreport: [{item}]"
    );
    try_load(catalog(), &text, &[], None).unwrap_or_else(|error| panic!("{error}"))
}

/// `a` has y = edges², and `b` has y = edges + repeat but times out once on 4 edges.
pub(crate) fn rows(experiment: &Experiment) -> Sheet<'_> {
    sheet(experiment, |run: Planned| {
        let edges = run.instance.parameter("edges")?.number()?;
        let y = if run.solver.label == "a" {
            edges * edges
        } else {
            edges + run.instance.repeat as f64
        };
        (y != 6.0).then(|| vec![("y", y), ("cpu_time", y)])
    })
}

fn grid(item: &str) -> Grid {
    let experiment = experiment(item);
    let (sheet, item) = (rows(&experiment), &experiment.report[0]);
    let Body::Table(table) = &item.body else { panic!("expected a table") };
    Grid::new(&sheet, table, item, Selected::shown(&sheet, &item.selection))
}

#[test]
fn a_table_pivots_marks_the_best_and_owns_up_to_timeouts() {
    let grid = grid("{table: [y], by: [edges], pivot: solver, best: min}");
    let latex = grid.latex();
    for line in [
        r"{1} & \textbf{1.0} & {2.5} $\pm$ 6.4 \\",
        r"{2} & {4.0} & \textbf{3.5} $\pm$ 6.4 \\",
        r"{4} & {16.0} & {5.0}$\dagger$ \\",
    ] {
        assert!(latex.contains(line), "{latex}");
    }
    assert_eq!(grid.notes.last().unwrap(), "1 of 12 runs gave no answer: 1 timeout.");
    assert!(grid.csv().ends_with("\n4,16,5,,timeout\n"), "{}", grid.csv());
}

#[test]
fn common_keeps_what_every_solver_solved() {
    assert_eq!(
        grid("{table: [max(y), count()]}").csv(),
        "solver,greatest y,greatest y unsolved,runs\na,16,,6\nb,5,timeout,6\n"
    );
    assert_eq!(
        grid("{table: [sum(y), count()], common: true}").csv(),
        "solver,sum of y,runs\na,26,5\nb,17,5\n"
    );
}

#[test]
fn a_table_repeats_no_key_and_prefers_an_answer_to_a_timeout() {
    let grid =
        grid("{table: [edges, y], where: edges == 4 and repeat == 2, by: [edges], best: min}");
    assert!(grid.csv().starts_with("edges,solver,y,"), "{}", grid.csv());
    assert!(grid.latex().contains(r"\textbf{16}"), "{}", grid.latex());
}

#[test]
fn numbers_keep_their_significant_digits() {
    let shown = [0.5, 2.0 / 3.0, 1.99999, 123456.7, -1.23456e-9, 1e-9, f64::INFINITY]
        .map(|x| number::real(x, 4));
    assert_eq!(shown, ["0.5", "0.6667", "2.000", "123457", "−1.23e-9", "1e-9", "∞"]);
}

#[test]
fn markdown_runs_nothing_and_loads_nothing() {
    for hostile in [
        "<script>alert(1)</script>",
        "a <img src=x onerror=alert(1)>",
        "[a](javascript:alert(1)) [b](JaVaScRiPt&#58;x) <javascript:x> [c](data:text/html,x) [d](<java\tscript:x>)",
        "![a](http://example.org/a.png)",
        r"$\text{<script>alert(1)</script>}$ $<img src=x>$ $\operatorname{<img>}$ $\href{javascript:x}{y}$",
    ] {
        let html = markdown::blocks(hostile).to_lowercase();
        assert!(
            ["<script", "<img", "href=\"java", "href=\"data"].iter().all(|it| !html.contains(it)),
            "{html}"
        );
    }
    assert_eq!(
        markdown::inline("*a* [b](https://example.org)"),
        r#"<em>a</em> <a href="https://example.org">b</a>"#
    );
    assert!(markdown::inline(r"$\operatorname{<mi/onclick=x>}$").starts_with("<code>"));
    for latex in [
        r"x^2 < \frac{a}{\sqrt b}",
        r"\sum_{e} \hat\rho\,\binom nk",
        r"\left(\begin{cases} a & b \end{cases}\right)",
    ] {
        assert!(markdown::inline(&format!("${latex}$")).starts_with("<math"), "{latex}");
    }
}

#[test]
fn text_stays_text_in_spreadsheets_and_latex() {
    let cells = ["=1+1", "@x", "-2+3", " +a", "-2.5", "-inf", "a=b"].map(str::to_owned);
    assert_eq!(csv::text([cells.to_vec()]), "'=1+1,'@x,'-2+3,' +a,-2.5,-inf,a=b\n");
    assert_eq!(
        latex::escape(r"\input{x} 5% a_b ε≤1 字"),
        r"\textbackslash{}input\{x\} 5\% a\_b $\varepsilon$$\le$1 ?"
    );
}

#[test]
fn a_filtered_table_names_its_runs_but_repeats_no_equation() {
    assert_eq!(
        grid("{table: [y], where: y == 5}").csv(),
        "edges,repeat,y,y unsolved\n4,1,5,\n4,2,,timeout\n"
    );
    assert_eq!(
        grid("{table: [y], solver: b, where: y < 3 and edges < 4}").csv(),
        "edges,repeat,y\n1,1,2\n"
    );
    assert_eq!(grid("{table: [y], solver: a, where: edges == 2}").csv(), "repeat,y\n1,4\n2,4\n");
}

#[test]
fn latex_explains_a_dagger_in_print() {
    let code = grid("{table: [y], by: [edges]}").latex();
    let note = code.lines().find(|line| line.contains("do not settle it: timeout")).unwrap();
    assert!(note.starts_with(r"\par") && note.contains(r"$\dagger$"), "{note}");
}

#[test]
fn latex_sets_the_letters_of_names_and_makes_no_ligature_of_them() {
    for (text, code) in [
        ("Łódź Dvořák", "Łódź Dvořák"),
        ("Wałęsa", r"Wał{\fontencoding{T1}\selectfont ę}sa"),
        ("Nguyễn", r"Nguy\~{\^{e}}n"),
        ("log₂ 2ⁿ", r"log\textsubscript{2} 2\textsuperscript{n}"),
        ("--fast !`a", r"-{}-fast !\`{}a"),
    ] {
        assert_eq!(latex::escape(text), code);
    }
}
