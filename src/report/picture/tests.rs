use tempolab_core::catalog::{Dot, Stroke, Xy};
use tempolab_testing::{generate, read, solve};

use super::*;

/// Each text of a picture, with its middle.
fn texts(pen: Pen) -> Vec<(String, Xy)> {
    let text = |element: &str| {
        let parts: Vec<&str> = element.split('"').collect();
        let words = element.split(['>', '<']).nth(1).unwrap().to_owned();
        (words, (parts[1].parse().unwrap(), parts[3].parse::<f64>().unwrap() - 5.0))
    };
    svg(&[pen]).split("<text").skip(1).map(text).collect()
}

fn words(pen: Pen) -> Vec<String> {
    texts(pen).into_iter().map(|(words, _)| words).collect()
}

#[test]
fn a_picture_takes_in_its_bends_and_keeps_its_labels_apart() {
    let edge = Stroke {
        label: Some("12".into()),
        ..Stroke::new(vec![(0.0, 0.0), (1.0, 0.0)], Ink::Plain, 1.0)
    };
    let svg = svg(&[sketch(&Drawing { strokes: vec![edge; 9], ..Drawing::default() })]);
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
fn no_label_covers_a_vertex() {
    let places = (0..400).map(|at| (f64::from(at % 20), f64::from(at / 20)));
    let mut crowd = Drawing::default();
    crowd.dots.extend(places.map(|at| Dot { at, ink: Ink::Plain, label: None }));
    crowd.dots[210].label = Some("in the very middle".to_owned());
    let gadget = generate("pp2dnf-policy left=2 right=2 clauses=3", 1);
    for (mut drawing, label) in
        [(crowd, "in the very middle"), (Drawing::of_instance(&gadget), "0.025")]
    {
        drawing.key.clear();
        let code = svg(&[sketch(&drawing)]);
        let dot = |path: &str| {
            let (x, y) = path.rsplit('M').next()?.split_once(' ')?;
            Some((x.parse::<f64>().ok()?, y.parse::<f64>().ok()?))
        };
        let dots: Vec<Xy> = code.split("h0").filter_map(dot).collect();
        let texts = texts(sketch(&drawing));
        assert!(dots.len() == drawing.dots.len() && texts.iter().any(|(words, _)| words == label));
        for (words, (x, y)) in texts {
            let half = 3.5 * words.len() as f64;
            assert!(
                dots.iter().all(|dot| (dot.0 - x).abs() > half || (dot.1 - y).abs() > 8.0),
                "{words}"
            );
        }
    }
}

#[test]
fn an_edge_goes_round_a_vertex_that_is_not_its_end() {
    let places = [(0.0, 0.0), (1.0, 0.0), (2.0, 0.0)];
    let edge =
        |ends: [usize; 2]| Stroke::new(ends.map(|end| places[end]).to_vec(), Ink::Plain, 1.0);
    let curves = |ends: &[[usize; 2]]| {
        let dots = places.map(|at| Dot { at, ink: Ink::Plain, label: None }).to_vec();
        let strokes = ends.iter().copied().map(edge).collect();
        svg(&[sketch(&Drawing { dots, strokes, ..Drawing::default() })]).matches('Q').count()
    };
    assert_eq!([curves(&[[0, 1], [1, 2]]), curves(&[[0, 1], [1, 2], [0, 2]])], [0, 1]);
}

const CONTACTS: &str = "u,v,t\ns,a,1\nb,y,2\na,b,3\nb,y,5\ns,b,9\n";

#[test]
fn a_route_has_an_arrow_and_a_number_for_each_step() {
    let instance = read(CONTACTS, "");
    let answer = solve("foremost", &instance).unwrap();
    let mut drawing = Drawing::of_answer(&instance, &answer);
    let steps = route::take_steps(&mut drawing);
    let name =
        |at: &Xy| drawing.dots.iter().find(|dot| dot.at == *at).unwrap().label.clone().unwrap();
    let told = steps.iter().filter(|step| step.arrow).map(|step| {
        format!(
            "{} {}",
            step.label.as_ref().unwrap(),
            step.through.iter().map(name).collect::<String>()
        )
    });
    assert_eq!(told.collect::<Vec<_>>(), ["#1 sa", "#2 ab", "#3 by"]);
    assert_eq!(drawing.strokes.len(), 4);
    assert!(words(sketch::with_steps(&drawing, &steps, Size::WHOLE)).contains(&"#3".to_owned()));
}

#[test]
fn snapshots_have_the_edges_of_each_time_and_end_with_the_answer() {
    let instance = read(CONTACTS, "");
    let frames = |witness| match snapshots::picture(&instance, witness).unwrap().shown {
        Shown::Graphs(frames) => frames,
        Shown::Diagram(_) => panic!("expected graphs"),
    };
    let answer = solve("foremost", &instance).unwrap();
    let told = frames(answer.witness()).into_iter().map(|frame| words(frame)[4..].join(", "));
    assert_eq!(told.collect::<Vec<_>>(), ["#1, time 1", "time 2", "#2, time 3", "#3, time 5"]);

    let all = frames(None);
    let dark_edge = |frame: &Pen| {
        let code = frame.svg_elements();
        let path = code.split_once(r#"stroke-width="1.6" d=""#).unwrap().1;
        path.split('"').next().unwrap().to_owned()
    };
    let edges: Vec<_> = all.iter().map(dark_edge).collect();
    assert!(edges.len() == 5 && edges.iter().all(|path| path.matches('M').count() == 1));
    assert!(edges[1] == edges[3] && edges[1] != edges[2]);
}
