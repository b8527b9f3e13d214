//! A drawing without axes, ready for SVG and TikZ: its scale, and what is drawn in which order.

use tempolab_core::catalog::{Drawing, Ink, Stroke, Xy};

use super::{
    colour,
    course::{courses, open_sides},
    pen::Pen,
};
use crate::chart::Colour;

/// A picture of so few strokes is read label by label, so a crowded one is better than a missing one.
const ALWAYS_LABELLED: usize = 28;

/// With more strokes than this, there is no keeping them clear of dots and labels.
const MOST_TIDIED: usize = 60;

/// The room for a drawing, in pixels.
#[derive(Clone, Copy)]
pub(super) struct Size {
    width: f64,
    margin: f64,
    tallest: f64,
    /// How far apart parallel strokes are bent, at most.
    bend: f64,
}

impl Size {
    pub const WHOLE: Self = Self { width: 430.0, margin: 34.0, tallest: 372.0, bend: 44.0 };
    /// Two of these stand side by side on a phone.
    pub const FRAME: Self = Self { width: 200.0, margin: 30.0, tallest: 130.0, bend: 18.0 };
}

pub(crate) fn sketch(drawing: &Drawing) -> Pen {
    with_steps(drawing, &[], Size::WHOLE)
}

/// `steps` lie on top of the drawing's own strokes, and are bent apart only from one another.
pub(super) fn with_steps(drawing: &Drawing, steps: &[Stroke], size: Size) -> Pen {
    let at = projection(drawing, size);
    let radius = (36.0 / (drawing.dots.len() as f64).sqrt()).clamp(1.0, 5.0);
    let (mut edges, mut steps) =
        (courses(&drawing.strokes, &at, size.bend), courses(steps, &at, 16.0));
    let mut pen = Pen::new(size.width);
    if edges.len() <= MOST_TIDIED {
        let dots: Vec<Xy> = drawing.dots.iter().map(|dot| at(dot.at)).collect();
        for course in edges.iter_mut().chain(&mut steps) {
            course.bend_around(&dots, radius + 2.0, size.bend);
        }
        edges.iter().for_each(|edge| pen.avoid(edge.samples()));
    }
    steps.iter().for_each(|step| pen.avoid(step.samples()));
    edges.iter().chain(&steps).for_each(|course| course.draw(&mut pen, radius));
    let radius_of =
        |ink| if matches!(ink, Ink::Accent(_)) { radius.max(4.0) + 1.0 } else { radius };
    // No label may cover a vertex, so they all come first.
    for dot in &drawing.dots {
        pen.dot(colour(dot.ink), at(dot.at), radius_of(dot.ink));
    }
    for dot in &drawing.dots {
        let (Some(name), centre) = (&dot.label, at(dot.at)) else { continue };
        let places =
            open_sides(centre, &edges).map(|side| (centre, side, radius_of(dot.ink) + 2.0));
        if !pen.label(name, places, Colour::INK) {
            pen.label_from_afar(name, centre, Colour::INK);
        }
    }
    for step in &steps {
        step.label(&mut pen, colour(step.stroke.ink), steps.len() <= ALWAYS_LABELLED / 2);
    }
    // The strokes on top matter most, and have the first choice of a place.
    for edge in edges.iter().rev() {
        edge.label(&mut pen, Colour::GUIDE, edges.len() <= ALWAYS_LABELLED);
    }
    drawing.key.iter().for_each(|&(ink, meaning)| pen.key(colour(ink), meaning));
    pen
}

/// From a drawing's coordinates to pixels.
fn projection(drawing: &Drawing, size: Size) -> impl Fn(Xy) -> Xy {
    let strokes = drawing.strokes.iter().flat_map(|stroke| stroke.through.iter().copied());
    let points = drawing.dots.iter().map(|dot| dot.at).chain(strokes);
    let bounds = |axis: fn(Xy) -> f64| {
        let low = points.clone().map(axis).reduce(f64::min).unwrap_or(0.0);
        (low, points.clone().map(axis).fold(low, f64::max) - low)
    };
    let ((left, across), (top, down)) = (bounds(|it| it.0), bounds(|it| it.1));
    let is_tiny = drawing.dots.len().max(drawing.strokes.len()) <= 6;
    let tallest = if is_tiny { size.tallest.min(172.0) } else { size.tallest };
    let scale = ((size.width - 2.0 * size.margin) / across.max(1e-9)).min(tallest / down.max(1e-9));
    move |(x, y)| ((x - left - across / 2.0) * scale + size.width / 2.0, (y - top) * scale)
}
