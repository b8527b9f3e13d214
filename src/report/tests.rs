use tempolab_core::catalog::{Drawing, Ink, Stroke};
use tempolab_spec::{
    Body, Experiment, Planned,
    analysis::Selected,
    results::Sheet,
    testing::{sheet, try_load},
};
use tempolab_testing::catalog;

use super::{
    chart::{Axis, Palette, charts},
    table::Grid,
    *,
};

fn experiment(item: &str) -> Experiment {
    let text = format!(
        "title: T\ninstances: [{{generator: path, with: {{edges: [1, 2, 4], contacts: 1}}, repeat: 2}}]\n\
         solvers: [{{command: [sh], label: a}}, {{command: [sh], label: b}}]\nreport: [{item}]"
    );
    try_load(catalog(), &text, &[], None).unwrap_or_else(|error| panic!("{error}"))
}

/// `a` has y = edges², and `b` has y = edges + repeat but times out once on 4 edges.
fn rows(experiment: &Experiment) -> Sheet<'_> {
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

fn chart(item: &str) -> chart::Chart {
    panels(item).remove(0)
}

fn panels(item: &str) -> Vec<chart::Chart> {
    let experiment = experiment(item);
    let (sheet, item) = (rows(&experiment), &experiment.report[0]);
    let Body::Plot(plot) = &item.body else { panic!("expected a plot") };
    let palette = Palette::new(&experiment, catalog());
    charts(&sheet, plot, &item.selection, &Selected::shown(&sheet, &item.selection).rows, &palette)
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
fn plots_have_the_points_of_their_rows() {
    let line =
        chart("{plot: line, x: edges, y: y, fit: power, overlay: {bound: 2 * edges}, log: xy}");
    let labelled = |label: &str| line.series.iter().find(|it| it.label.starts_with(label)).unwrap();
    assert_eq!(labelled("a (fitted exponent 2").line, [(1.0, 1.0), (2.0, 4.0), (4.0, 16.0)]);
    assert_eq!((&labelled("b (").unsolved, labelled("b (").line[0]), (&vec![4.0], (1.0, 2.5)));
    assert_eq!(labelled("bound").line[2], (4.0, 8.0));

    assert_eq!(chart("{plot: cactus}").series[1].line.last(), Some(&(5.0, 5.0)));
    let profile = chart("{plot: profile}");
    assert_eq!(profile.series[0].line[1], (1.0, 4.0 / 6.0));
    assert_eq!(profile.series[1].line.last(), Some(&(3.2, 5.0 / 6.0)));
    let heights: Vec<_> = chart("{plot: histogram, x: y, solver: b}").series[0]
        .blocks
        .iter()
        .map(|it| it[1].1)
        .collect();
    assert_eq!(heights, [1.0, 2.0, 1.0, 1.0]);
    let zero = chart("{plot: scatter, x: edges, y: y - 1, solver: a, log: y}");
    assert_eq!(
        zero.notes,
        ["Not drawn: 2 points, infinite, or not positive on a logarithmic axis."]
    );
}

#[test]
fn panels_share_a_scale_or_say_that_they_do_not() {
    let shared = panels("{plot: line, x: edges, y: max(y + 10 * edges), facet: solver}");
    assert_eq!(shared[0].axes[1].range, shared[1].axes[1].range);
    let apart = panels("{plot: line, x: edges, y: max(y^4), facet: solver}");
    assert!(apart[0].axes[1].range.1 > 100.0 * apart[1].axes[1].range.1);
    assert_eq!(apart[0].notes, ["The panels have different scales."]);

    let maps = panels("{plot: heatmap, x: edges, y: repeat, z: y}");
    assert!(maps.iter().all(|map| map.series.last().unwrap().label == "16"));
    assert_eq!(panels("{plot: heatmap, x: edges, y: solver, z: y}").len(), 1);
}

#[test]
fn a_wide_interval_stays_positive_on_a_logarithmic_axis_and_is_cut_with_a_word() {
    let line = chart("{plot: line, x: edges, y: y, solver: b, log: y}");
    assert!(line.series[0].band.iter().all(|&(_, low, _)| low > 0.0));
    assert_eq!(line.notes.last().unwrap(), "Some intervals are cut off at the frame.");
}

#[test]
fn a_table_repeats_no_key_and_prefers_an_answer_to_a_timeout() {
    let grid =
        grid("{table: [edges, y], where: edges == 4 and repeat == 2, by: [edges], best: min}");
    assert!(grid.csv().starts_with("edges,solver,y,"), "{}", grid.csv());
    assert!(grid.latex().contains(r"\textbf{16}"), "{}", grid.latex());
}

#[test]
fn a_picture_takes_in_its_bends_and_keeps_its_labels_apart() {
    let edge = Stroke {
        label: Some("12".into()),
        ..Stroke::new(vec![(0.0, 0.0), (1.0, 0.0)], Ink::Plain, 1.0)
    };
    let svg = picture::sketch(&Drawing { strokes: vec![edge; 9], ..Drawing::default() }).svg();
    let values = |key: &str| -> Vec<&str> {
        svg.split(key).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
    };
    let numbers =
        |texts: Vec<&str>| texts.iter().map(|it| it.parse().unwrap()).collect::<Vec<f64>>();
    let frame = numbers(values("viewBox=\"")[0].split(' ').collect());
    let labels: Vec<_> =
        numbers(values(" x=\"")).into_iter().zip(numbers(values(" y=\""))).collect();
    assert_eq!(labels.len(), 9);
    for (at, (x, y)) in labels.iter().enumerate() {
        assert!((frame[1] + 12.0..frame[1] + frame[3]).contains(y), "{svg}");
        assert!(labels[..at].iter().all(|it| (it.0 - x).abs() > 14.0 || (it.1 - y).abs() > 12.0));
    }
}

#[test]
fn ticks_are_round_and_tell_apart() {
    let ticks = |values: &[f64], log| {
        let mut axis = Axis::new("", log);
        axis.fit(values);
        assert!(values.iter().all(|&value| (0.0..=1.0).contains(&axis.place(value))), "{values:?}");
        axis.ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(ticks(&[0.03, 0.97], false), "0 0.2 0.4 0.6 0.8 1.0");
    assert_eq!(ticks(&[1.0, 2.0], false), "1 2");
    assert_eq!(ticks(&[5.0], false), "5");
    assert_eq!(ticks(&[4.0, 8.0, 16.0], true), "4 8 16");
    assert_eq!(ticks(&[1.234e-9, 0.01234], true), "10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻²");
    assert_eq!(ticks(&[1.7e9, 1.7e9 + 100.0], false), "1700000000 1700000050 1700000100");
    assert_eq!(ticks(&[0.0234567, 7.65432], true), "0.03 0.1 0.3 1 3");
    assert!(!ticks(&[], true).is_empty());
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
fn a_share_has_clopper_and_pearson_s_interval() {
    let band = &chart("{plot: line, solver: a, x: edges, y: y > 2}").series[0].band;
    let rounded: Vec<_> =
        band.iter().map(|&(_, low, high)| format!("{low:.3} {high:.3}")).collect();
    assert_eq!(rounded, ["0.000 0.842", "0.158 1.000", "0.158 1.000"]);
}

#[test]
fn a_profile_pairs_runs_by_their_parameters() {
    let spec = "title: T\nreport: [{plot: profile}]\nsolvers:
        - {command: [sh], label: fast, with: {k: [1, 100]}}
        - {command: [sh], label: slow, with: {k: [1, 100]}}";
    let experiment = try_load(catalog(), spec, &[], None).unwrap();
    let sheet = sheet(&experiment, |run| {
        Some(vec![("cpu_time", run.run.args.get("k")?.number()? * (1 + run.run.solver) as f64)])
    });
    let item = &experiment.report[0];
    let Body::Plot(plot) = &item.body else { panic!("expected a plot") };
    let palette = Palette::new(&experiment, catalog());
    let chart = charts(
        &sheet,
        plot,
        &item.selection,
        &Selected::shown(&sheet, &item.selection).rows,
        &palette,
    )
    .remove(0);
    assert_eq!(chart.series[0].line, [(1.0, 0.0), (1.0, 1.0), (2.0, 1.0)]);
    assert_eq!(chart.series[1].line, [(2.0, 0.0), (2.0, 1.0), (2.0, 1.0)]);
}

#[test]
fn a_line_and_its_band_stop_where_no_run_has_an_answer() {
    let experiment = experiment("{plot: line, x: edges, y: y, solver: a}");
    let sheet = sheet(&experiment, |run| {
        let edges = run.instance.parameter("edges")?.number()?;
        (edges != 2.0).then(|| vec![("y", edges + run.instance.repeat as f64)])
    });
    let item = &experiment.report[0];
    let Body::Plot(plot) = &item.body else { panic!("expected a plot") };
    let palette = Palette::new(&experiment, catalog());
    let rows = Selected::shown(&sheet, &item.selection).rows;
    let series = charts(&sheet, plot, &item.selection, &rows, &palette).remove(0).series.remove(0);
    assert!(series.line_pieces().all(|piece| piece.len() < 2));
    assert!(series.band_outlines().is_empty());
    assert_eq!(series.marks, [(1.0, 2.5), (4.0, 5.5)]);
}

#[test]
fn a_box_has_the_quartiles_of_its_runs() {
    let numbers = chart("{plot: box, y: y, solver: a}").csv();
    assert!(numbers.ends_with(",4,1,1.75,13,16,6\n"), "{numbers}");
}

#[test]
fn a_range_is_kept_and_what_falls_outside_it_is_counted() {
    let line = chart("{plot: scatter, x: edges, y: y, solver: a, y_range: [0, 5]}");
    assert_eq!(line.axes[1].range, (0.0, 5.0));
    assert!(line.notes.concat().contains("2 points"), "{:?}", line.notes);
}

#[test]
fn runs_that_share_a_computed_x_make_one_point() {
    let line = chart("{plot: line, x: floor(edges / 3), y: y, solver: a}");
    assert_eq!(line.series[0].line, [(0.0, 2.5), (1.0, 16.0)]);
}
