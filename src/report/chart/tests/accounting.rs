//! Each row is drawn, clipped with a mark, or counted in a note: alike in SVG, pgfplots and CSV.

use proptest::{option, prelude::*, sample::select};
use tempolab_core::catalog::Xy;

use super::{super::frame::Frame, *};

/// Two solvers on three sizes, three times each. A run's partner is at its index with the last bit flipped.
const RUNS: usize = 18;

/// Each kind of plot, with the axes that may have a range.
const KINDS: [(&str, &str); 11] = [
    ("line, x: edges, y: y", "xy"),
    ("line, x: edges, y: a.y + b.y", "xy"),
    ("scatter, x: edges, y: y", "xy"),
    ("scatter, x: a.y, y: b.y", "xy"),
    ("bar, x: edges, y: y", "y"),
    ("box, x: edges, y: y", "y"),
    ("histogram, x: y", "xy"),
    ("cdf, x: y", "xy"),
    ("cactus, y: y", "xy"),
    ("profile, y: abs(y)", "xy"),
    ("heatmap, x: edges, y: repeat, z: y", ""),
];

fn item() -> impl Strategy<Value = String> {
    let range = || option::of(select(&["[0.5, 2]", "[1, 3]", "[2, 50]", "[1e3, 1e4]"][..]));
    let log = select(&["null", "x", "y", "xy"][..]);
    let facet = select(&["null", "null", "solver", "repeat > 1"][..]);
    (select(&KINDS[..]), [range(), range()], log, facet).prop_map(
        |((kind, axes), ranges, log, facet)| {
            let log = if axes.is_empty() && log == "xy" { "z" } else { log };
            let mut item = format!("plot: {kind}, log: {log}, facet: {facet}");
            for (axis, range) in
                ["x", "y"].into_iter().zip(ranges).filter(|(axis, _)| axes.contains(axis))
            {
                item.extend(range.map(|range| format!(", {axis}_range: {range}")));
            }
            item
        },
    )
}

/// `None` is a timeout.
fn values() -> impl Strategy<Value = [Option<f64>; RUNS]> {
    let odd = select(&[0.0, -3.0, 100.0, 1e6, 1e-9, f64::INFINITY][..]);
    let value = prop_oneof![4 => (1..9).prop_map(f64::from), 2 => 0.1..5.0, 1 => odd];
    proptest::array::uniform(option::weighted(0.85, value))
}

proptest! {
    #![proptest_config(tempolab_testing::cases(400))]

    #[test]
    fn no_row_is_lost(item in item(), values in values()) {
        let spec = format!(
            "title: T\ninstances: [{{generator: path, with: {{edges: [1, 2, 4], contacts: 1}}, repeat: 3}}]\n\
             solvers: [{{command: [sh], label: a}}, {{command: [sh], label: b}}]\nreport: [{{{item}}}]"
        );
        let experiment = try_load(catalog(), &spec, &[], None).unwrap();
        let sheet = sheet(&experiment, |it| Some(vec![("y", values[2 * it.run.instance + it.run.solver]?)]));
        let lacks = |run: usize| values[run].is_none() || (item.contains("b.y") && values[run ^ 1].is_none());

        let mut seen = Vec::new();
        for chart in panels_of(&sheet) {
            let counted: Vec<usize> = chart.data().flat_map(|datum| datum.tally.counted.clone()).collect();
            let missing: Vec<usize> = chart.data().flat_map(|datum| &datum.tally.missing).map(|it| it.0).collect();
            assert!(!counted.iter().any(|&run| lacks(run)) && missing.iter().all(|&run| lacks(run)));
            assert_each_value_is_drawn_or_flagged(&chart);
            assert_exports_have_each_shape(&chart);
            assert_exports_count(&chart, counted.len(), missing.len());
            seen.extend(counted.into_iter().chain(missing));
        }
        seen.sort_unstable();
        assert_eq!(seen, Vec::from_iter(0..RUNS));
    }
}

fn is_near(a: Xy, b: Xy, distance: f64) -> bool {
    (a.0 - b.0).abs() <= distance && (a.1 - b.1).abs() <= distance
}

fn assert_each_value_is_drawn_or_flagged(chart: &Chart) {
    let window = chart.window();
    let blocks = chart.series.iter().flat_map(|series| &series.shapes.blocks);
    for series in &chart.series {
        let shapes = &series.shapes;
        let close = |a: Xy, b: Xy| is_near(window.place(a), window.place(b), 0.021);
        let is_flagged =
            |sign, point| shapes.flags.iter().any(|it| it.sign == sign && close(it.at, point));
        for datum in &series.data {
            if let Some(point @ (x, y)) =
                datum.position().filter(|_| !datum.tally.counted.is_empty())
            {
                // Bars stand side by side in a bin, whose middle need not be in each.
                let holds = |&&[a, b]: &&[Xy; 2]| {
                    let across = datum.area.map_or(x, |[from, to]| from.0.midpoint(to.0));
                    (a.0..=b.0).contains(&across) && (a.1.min(b.1)..=a.1.max(b.1)).contains(&y)
                };
                let is_drawn = blocks.clone().any(|block| holds(&block))
                    || shapes
                        .lines
                        .iter()
                        .flatten()
                        .chain(&shapes.marks)
                        .any(|&it| close(it, point))
                    || chart.labels.iter().any(|label| label.0 == point);
                let is_within = window.exit(point).is_none();
                assert!(
                    if is_within { is_drawn } else { is_flagged(Sign::Beyond, point) },
                    "{datum:?}"
                );

                for end in datum.span.into_iter().flat_map(|(low, high)| [(x, low), (x, high)]) {
                    let goes_on = chart.axes[0].contains(x) && !chart.axes[1].contains(end.1);
                    assert!(!goes_on || is_flagged(Sign::Beyond, end), "{datum:?}");
                }
            }
            if let (Some(x), false) = (datum.at[0], datum.tally.missing.is_empty()) {
                let is_crossed = is_flagged(Sign::NoAnswer, (x + datum.shift, f64::INFINITY))
                    || chart
                        .labels
                        .iter()
                        .any(|it| Some(it.0) == datum.position() && it.1.ends_with('×'));
                assert!(is_crossed || !chart.axes[0].contains(x), "{datum:?}");
            }
        }
    }
}

/// Each `x,y` in some code.
fn pairs(code: &str) -> Vec<Xy> {
    let pair = |word: &str| {
        let (x, y) = word.split_once(',')?;
        x.parse().ok().zip(y.parse().ok())
    };
    code.split([' ', '(', ')', '"', ':', 'M']).filter_map(pair).collect()
}

/// Where pgfplots puts a coordinate of one axis, from 0 to 1.
fn pgf_place(code: &str, axis: char) -> impl Fn(f64) -> f64 {
    let is_log = code.contains(&format!("{axis}mode=log"));
    let scaled = move |value: f64| if is_log { value.ln() } else { value };
    let [low, high] = ["min", "max"].map(|end| {
        let rest = code.split_once(&format!("{axis}{end}=")).unwrap().1;
        scaled(rest.split(',').next().unwrap().parse().unwrap())
    });
    move |value| (scaled(value) - low) / (high - low)
}

fn assert_exports_have_each_shape(chart: &Chart) {
    let (frame, window) = (Frame::new(chart), chart.window());
    let (svg, code) = (chart.svg().replace("\" cy=\"", ","), chart.pgfplots());
    let in_svg: Vec<Xy> = pairs(&svg).into_iter().map(|(x, y)| (x / 4.0, y / 4.0)).collect();
    let (across, up) = (pgf_place(&code, 'x'), pgf_place(&code, 'y'));
    let plots = code.split_once("]\n").unwrap().1;
    let in_pgf: Vec<Xy> = pairs(plots).into_iter().map(|(x, y)| (across(x), up(y))).collect();
    assert!(in_pgf.iter().all(|&place| is_near(place, (0.5, 0.5), 0.5001)), "{code}");

    for shapes in chart.series.iter().map(|series| &series.shapes) {
        let courses = shapes.lines.iter().chain(&shapes.bands).flatten();
        let is_long = |ends: &&[Xy; 2]| !is_near(frame.at(ends[0]), frame.at(ends[1]), 0.5);
        let corners = shapes.blocks.iter().chain(shapes.whiskers.iter().filter(is_long)).flatten();
        let points =
            courses.chain(corners).chain(&shapes.marks).map(|&point| (point, frame.at(point)));
        for (point, pixel) in points.chain(shapes.flags.iter().map(|it| (it.at, frame.flag_at(it))))
        {
            assert_eq!(window.exit(point), None);
            assert!(in_svg.iter().any(|&it| is_near(it, pixel, 9.0)), "{point:?} {svg}");
            assert!(
                in_pgf.iter().any(|&it| is_near(it, window.place(point), 0.002)),
                "{point:?} {code}"
            );
        }
        for flag in &shapes.flags {
            let key =
                if flag.sign == Sign::Beyond { "beyond the frame" } else { "runs with no answer" };
            assert!(svg.contains(key) && code.contains(&format!(r"\addlegendentry{{{key}}}")));
        }
    }
}

fn assert_exports_count(chart: &Chart, counted: usize, missing: usize) {
    let text = chart.csv();
    let mut reader = ::csv::Reader::from_reader(text.as_bytes());
    let headings: Vec<String> = reader.headers().unwrap().iter().map(str::to_owned).collect();
    let lines: Vec<_> = reader.records().map(Result::unwrap).collect();
    let sum = |name: &str| -> usize {
        let column = headings.iter().rposition(|heading| heading == name);
        column.map_or(0, |at| lines.iter().map(|line| line[at].parse::<usize>().unwrap()).sum())
    };
    assert_eq!((sum("runs"), sum("missing")), (counted, missing), "{text}");

    let note = format!("Values are missing for {missing} of {} run", counted + missing);
    let code = chart.pgfplots();
    let is_printed = code.lines().any(|line| line.contains(&note) && !line.starts_with('%'));
    let is_written = words_in(&chart.standalone_svg()).contains(&note.replace(' ', ""));
    assert_eq!([is_printed, is_written], [missing > 0; 2], "{code}");
}
