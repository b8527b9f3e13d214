mod accounting;

use tempolab_spec::{
    Body,
    analysis::Selected,
    results::Sheet,
    testing::{sheet, try_load},
};
use tempolab_testing::catalog;

use super::{clip::Side, shapes::Sign, *};
use crate::tests::{experiment, rows};

fn panels_of(sheet: &Sheet) -> Vec<Chart> {
    let item = &sheet.experiment.report[0];
    let Body::Plot(plot) = &item.body else { panic!("expected a plot") };
    let palette = Palette::new(sheet.experiment, catalog());
    charts(sheet, plot, &item.selection, &Selected::shown(sheet, &item.selection).rows, &palette)
}

fn panels(item: &str) -> Vec<Chart> {
    panels_of(&rows(&experiment(item)))
}

fn chart(item: &str) -> Chart {
    panels(item).remove(0)
}

/// The panels of `item`, over one run for each of `values`. They are its metric `y`, and `n` counts from 1.
fn panels_over(values: &[f64], item: &str) -> Vec<Chart> {
    let count = values.len();
    let spec = format!(
        "title: T\nreport: [{item}]\nsolvers: [{{command: [sh], with: {{n: {{from: 1, to: {count}}}}}}}]"
    );
    let experiment = try_load(catalog(), &spec, &[], None).unwrap();
    panels_of(&sheet(&experiment, |run| {
        let y = values[run.run.args.get("n")?.number()? as usize - 1];
        (!y.is_nan()).then(|| vec![("y", y), ("peak_memory", y)])
    }))
}

/// Each flag of one sign, with its side and its place along that.
fn flags(series: &Series, sign: Sign) -> Vec<(Side, f64)> {
    let flags = series.shapes.flags.iter().filter(|flag| flag.sign == sign);
    let along = |side, (x, y)| if matches!(side, Side::Top | Side::Bottom) { x } else { y };
    flags.map(|flag| (flag.side, along(flag.side, flag.at))).collect()
}

/// The text of an SVG, without its spaces and the breaks of its lines.
fn words_in(svg: &str) -> String {
    svg.split('<')
        .filter_map(|tag| tag.split_once('>'))
        .flat_map(|(_, text)| text.split_whitespace())
        .collect()
}

#[test]
fn plots_have_the_points_of_their_rows() {
    let line =
        chart("{plot: line, x: edges, y: y, fit: power, overlay: {bound: 2 * edges}, log: xy}");
    let labelled = |label: &str| line.series.iter().find(|it| it.label.starts_with(label)).unwrap();
    assert_eq!(labelled("a (fitted exponent 2").line, [(1.0, 1.0), (2.0, 4.0), (4.0, 16.0)]);
    assert_eq!(labelled("b (").line[0], (1.0, 2.5));
    assert_eq!(flags(labelled("b ("), Sign::NoAnswer), [(Side::Top, 4.0)]);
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
        zero.omissions,
        ["Beyond the frame: 2 points, infinite or not positive on a logarithmic axis."]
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
    assert!(maps.iter().all(|map| map.legend()[4].label == "16"));
    assert_eq!(panels("{plot: heatmap, x: edges, y: solver, z: y}").len(), 1);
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
    assert_eq!(ticks(&[1000.01, 1000.08], false), "1000.02 1000.04 1000.06 1000.08");
    assert!(!ticks(&[], true).is_empty());
}

#[test]
fn a_share_has_clopper_and_pearson_s_interval() {
    let band = &chart("{plot: line, solver: a, x: edges, y: y > 2}").series[0].band;
    let rounded: Vec<_> =
        band.iter().map(|&(_, low, high)| format!("{low:.3} {high:.3}")).collect();
    assert_eq!(rounded, ["0.000 0.842", "0.158 1.000", "0.158 1.000"]);
}

#[test]
fn a_box_has_the_quartiles_of_its_runs() {
    let numbers = chart("{plot: box, y: y, solver: a}").csv();
    assert!(numbers.ends_with(",4,1,1.75,13,16,6\n"), "{numbers}");
}

#[test]
fn runs_that_share_a_computed_x_make_one_point() {
    let line = chart("{plot: line, x: floor(edges / 3), y: y, solver: a}");
    assert_eq!(line.series[0].line, [(0.0, 2.5), (1.0, 16.0)]);
}

#[test]
fn a_profile_pairs_runs_by_their_parameters() {
    let spec = "title: T\nreport: [{plot: profile, x_range: [1, 1.5]}]\nsolvers:
        - {command: [sh], label: fast, with: {k: [1, 100]}}
        - {command: [sh], label: slow, with: {k: [1, 100]}}";
    let experiment = try_load(catalog(), spec, &[], None).unwrap();
    let sheet = sheet(&experiment, |run| {
        Some(vec![("cpu_time", run.run.args.get("k")?.number()? * (1 + run.run.solver) as f64)])
    });
    let chart = panels_of(&sheet).remove(0);
    assert_eq!(chart.series[0].shapes.lines, [[(1.0, 0.0), (1.0, 1.0), (1.5, 1.0)]]);
    assert_eq!(chart.series[1].line[..2], [(2.0, 0.0), (2.0, 1.0)]);
    assert_eq!(flags(&chart.series[1], Sign::Beyond), [(Side::Right, 1.0)]);
}

#[test]
fn a_line_and_its_band_stop_where_no_run_has_an_answer() {
    let values = [2.0, 3.0, f64::NAN, f64::NAN, 5.0, 6.0];
    let chart = panels_over(&values, "{plot: line, x: ceil(n / 2), y: y}").remove(0);
    let shapes = &chart.series[0].shapes;
    assert!(shapes.lines.is_empty() && shapes.bands.is_empty());
    assert_eq!(shapes.marks, [(1.0, 2.5), (3.0, 5.5)]);
}

#[test]
fn a_band_does_not_narrow_to_a_single_run() {
    let values = [2.0, 3.0, 3.0, 4.0, 5.0, f64::NAN];
    let chart = panels_over(&values, "{plot: line, x: ceil(n / 2), y: y}").remove(0);
    let shapes = &chart.series[0].shapes;
    assert_eq!(shapes.lines, [[(1.0, 2.5), (2.0, 3.5), (3.0, 5.0)]]);
    assert!(shapes.bands.len() == 1 && shapes.bands[0].iter().all(|corner| corner.0 <= 2.0));
}

#[test]
fn a_whisker_and_a_bar_go_on_to_the_frame_and_say_so() {
    let values = [1.0, 2.0, 3.0, 4.0, 100.0];
    let boxes = panels_over(&values, "{plot: box, y: y, y_range: [0, 20]}").remove(0);
    assert!(boxes.series[0].shapes.whiskers.contains(&[(0.0, 4.0), (0.0, 20.0)]));
    assert_eq!(flags(&boxes.series[0], Sign::Beyond), [(Side::Top, 0.0)]);

    let bars = panels_over(&values, "{plot: bar, x: n, y: y, y_range: [0, 20]}").remove(0);
    let heights: Vec<_> = bars.series[0].shapes.blocks.iter().map(|bar| bar[1].1).collect();
    assert_eq!(heights, [1.0, 2.0, 3.0, 4.0, 20.0]);
    assert_eq!(bars.omissions, ["Beyond the frame: 1 point."]);
    assert!(bars.csv().ends_with(",5,100,beyond the frame,1\n"), "{}", bars.csv());
}

#[test]
fn a_line_leaves_the_frame_on_its_own_course() {
    let line = |keys| panels_over(&[1.0, 100.0], &format!("{{plot: line, x: n, y: y, {keys}}}"));
    assert_eq!(line("y_range: [1, 50.5]")[0].series[0].shapes.lines, [[(1.0, 1.0), (1.5, 50.5)]]);
    assert_eq!(
        line("y_range: [1, 10], log: y")[0].series[0].shapes.lines,
        [[(1.0, 1.0), (1.5, 10.0)]]
    );
}

#[test]
fn a_band_keeps_its_slope_at_the_frame() {
    let values = [2.0, 4.0, 6.0, 4.9, 5.0, 5.1];
    let chart =
        panels_over(&values, "{plot: line, x: ceil(n / 3), y: y, y_range: [3, 7]}").remove(0);
    let [(_, _, wide), (_, _, narrow)] = chart.series[0].band[..] else { panic!("expected two x") };
    let crossing = 1.0 + (wide - 7.0) / (wide - narrow);
    let corners = &chart.series[0].shapes.bands[0];
    assert!(corners.iter().any(|&(x, y)| y == 7.0 && (x - crossing).abs() < 1e-12), "{corners:?}");
    assert_eq!(flags(&chart.series[0], Sign::Beyond), [(Side::Bottom, 1.0), (Side::Top, 1.0)]);
}

#[test]
fn an_interval_is_the_same_on_a_logarithmic_axis() {
    let [linear, log] = ["x", "xy"]
        .map(|log| chart(&format!("{{plot: line, x: edges, y: y, solver: b, log: {log}}}")));
    assert_eq!(linear.series[0].band, log.series[0].band);
    assert_eq!(log.notes.last().unwrap(), "Some intervals go on beyond the frame.");
}

#[test]
fn a_histogram_has_its_bins_within_its_range_and_the_same_in_each_panel() {
    let values = [1.0, 2.0, 3.0, 12.0, 100.0, 300.0];
    let ranged = panels_over(&values, "{plot: histogram, x: y, bins: 3, x_range: [0, 15]}");
    assert_eq!(
        ranged[0].csv(),
        "series,y,runs,from,to,drawn,runs\n,2.5,3,0,5,,3\n,12.5,1,10,15,,1\n,100,2,100,300,beyond the frame,2\n"
    );
    let facets =
        panels_over(&[0.0, 1.0, 2.0, 8.0], "{plot: histogram, x: y, bins: 2, facet: n > 2}");
    assert_eq!(facets[0].series[0].data[0].more, [("from", 0.0), ("to", 4.0)]);
    assert_eq!(facets[1].series[0].data[1].more, [("from", 4.0), ("to", 8.0)]);
    assert_eq!(facets[0].axes[0].range, facets[1].axes[0].range);
}

#[test]
fn another_solvers_timeout_is_marked_and_is_in_no_mean() {
    let against = |keys| chart(&format!("{{solver: a, {keys}}}"));
    let scatter = against("plot: scatter, x: b.y, y: y");
    assert_eq!(flags(&scatter.series[0], Sign::NoAnswer), [(Side::Right, 16.0)]);
    assert_eq!(scatter.omissions, ["Values are missing for 1 of 6 runs: 1 timeout."]);
    assert!(scatter.pgfplots().contains(r"\addlegendentry{runs with no answer}"));

    let ratio = against("plot: line, x: edges, y: b.y / a.y");
    assert_eq!(flags(&ratio.series[0], Sign::NoAnswer), [(Side::Top, 4.0)]);
    assert!(ratio.csv().ends_with(",4,0.3125,,,1,1,1 timeout\n"), "{}", ratio.csv());
    assert!(
        chart("{plot: bar, x: edges, y: solved()}")
            .series
            .iter()
            .all(|it| it.shapes.flags.is_empty())
    );
}

#[test]
fn a_wide_heat_map_marks_its_timeouts() {
    let mut values = [1.0; 30];
    values[9] = f64::NAN;
    let map = panels_over(&values, "{plot: heatmap, x: ceil(n / 2), y: 1, z: y}").remove(0);
    let labels: Vec<_> = map.labels.iter().map(|(at, text, _)| (*at, text.as_str())).collect();
    assert_eq!(labels, [((4.0, 0.0), "×")]);
    assert_eq!(map.legend().last().unwrap().label, "runs with no answer");
}

#[test]
fn a_heat_map_takes_a_logarithmic_scale_and_a_reversed_axis() {
    let item = "{plot: heatmap, x: 1, y: n, z: y, log: z, reverse: y}";
    let map = panels_over(&[1.0, 10.0, 100.0, 0.0], item).remove(0);
    assert_eq!(map.axes[1].categories.as_deref().unwrap(), ["4", "3", "2", "1"]);
    let middle = &map.series[10];
    assert_eq!((&middle.label[..], &middle.blocks[..]), ("10", &[[(-0.5, 1.5), (0.5, 2.5)]][..]));
    assert!(map.labels.contains(&((0.0, 0.0), "0".to_owned(), Colour::INK)));
}

#[test]
fn each_y_is_in_the_unit_that_its_label_names() {
    let item = "{plot: line, x: n, y: [peak_memory, n]}";
    let chart = panels_over(&[5_242_880.0], item).remove(0);
    let shown: Vec<_> = chart.series.iter().map(|it| (it.label.as_str(), it.line[0].1)).collect();
    assert_eq!(shown, [("peak memory (MiB)", 5.0), ("n", 1.0)]);
    let bars = panels_over(&[5_242_880.0], "{plot: bar, x: peak_memory, y: n}").remove(0);
    assert_eq!(bars.axes[0].categories.as_deref().unwrap(), ["5"]);
}

#[test]
fn no_label_is_cut_or_added_to() {
    const LONG: &str = "random geometric graph with very many vertices, and with edges that are";
    let kind = format!("'if(repeat == 1, \"{LONG} few\", \"{LONG} many\")'");
    for keys in [
        "line, x: edges, y: y, by",
        "line, x: edges, y: y, facet",
        "bar, y: y, x",
        "heatmap, x: edges, z: y, y",
    ] {
        let all = panels(&format!("{{solver: a, plot: {keys}: {kind}}}"));
        let words: String = all.iter().map(|panel| words_in(&panel.svg())).collect();
        for end in ["few", "many"] {
            assert!(words.contains(&(LONG.replace(' ', "") + end)), "{keys}: {words}");
        }
    }
    assert_eq!(chart("{plot: line, x: edges, y: y, y_label: Mine}").axes[1].title, "Mine");
}

#[test]
fn an_outlier_among_many_runs_is_drawn_and_has_a_tooltip() {
    let mut values: Vec<f64> = (0..6000).map(|run| f64::from(run * 37 % 100)).collect();
    (values[2713], values[4001]) = (900.0, 400.0);
    for keys in ["scatter, x: n", "line, x: n", "cactus"] {
        let chart = panels_over(&values, &format!("{{plot: {keys}, y: y}}")).remove(0);
        let data = chart.data_for_page();
        let shapes = &chart.series[0].shapes;
        let drawn: Vec<_> = shapes.lines.iter().flatten().chain(&shapes.marks).collect();
        assert!(data.len() <= 1500 && drawn.len() <= 1502, "{keys}");
        for run in [2713, 4001] {
            assert!(data.iter().any(|(_, datum)| datum.tally.counted == [run]), "{keys}");
        }
        assert!(drawn.iter().any(|point| point.1 == 900.0), "{keys}");
    }
}
