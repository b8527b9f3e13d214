//! A drawing without axes, ready for SVG and TikZ: its scale, and the course of each stroke.

use std::{
    collections::{HashMap, HashSet},
    f64::consts::FRAC_PI_4,
};

use tempolab_core::catalog::{Drawing, Ink, Stroke, Xy};

use super::{colour, pen::Pen};
use crate::chart::Colour;

/// A picture of so few strokes is read label by label, so a crowded one is better than a missing one.
const ALWAYS_LABELLED: usize = 28;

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
    let (edges, steps) = (courses(&drawing.strokes, &at, size.bend), courses(steps, &at, 16.0));
    let mut pen = Pen::new(size.width);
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

/// A stroke in pixels. Between just two points, its middle is moved `bend` to the side.
struct Course<'a> {
    stroke: &'a Stroke,
    points: Vec<Xy>,
    bend: f64,
}

/// Strokes between the same two points are bent apart, but bare ones, as a grid's arcs both ways,
/// are one line.
fn courses<'a>(strokes: &'a [Stroke], at: &impl Fn(Xy) -> Xy, apart: f64) -> Vec<Course<'a>> {
    let ends = |stroke: &Stroke| {
        let [a, b] = <[Xy; 2]>::try_from(&stroke.through[..]).ok()?;
        let [a, b] = [a, b].map(at).map(|(x, y)| (x.round() as i64, y.round() as i64));
        Some(((a.min(b), a.max(b)), if a > b { -1.0 } else { 1.0 }))
    };
    let is_crowded = strokes.len() > 40;
    let is_bare =
        |it: &Stroke| is_crowded && it.ink == Ink::Faint && !it.arrow && it.label.is_none();
    let mut bundles: HashMap<_, (f64, f64)> = HashMap::new();
    for (pair, _) in strokes.iter().filter(|it| !is_bare(it)).filter_map(ends) {
        bundles.entry(pair).or_default().0 += 1.0;
    }
    let mut drawn = HashSet::new();
    let course = |stroke: &'a Stroke| {
        let bend = match ends(stroke) {
            Some((pair, _)) if is_bare(stroke) => drawn.insert(pair).then_some(0.0)?,
            Some((pair, sign)) => {
                let (count, rank) = bundles.get_mut(&pair)?;
                *rank += 1.0;
                sign * (*rank - (*count + 1.0) / 2.0) * apart * (3.6 / *count).min(1.0)
            }
            None => 0.0,
        };
        let points: Vec<_> = stroke.through.iter().copied().map(at).collect();
        (points.len() > 1).then_some(Course { stroke, points, bend })
    };
    strokes.iter().filter_map(course).collect()
}

fn direction(from: Xy, to: Xy) -> Xy {
    let length = (to.0 - from.0).hypot(to.1 - from.1).max(1e-9);
    ((to.0 - from.0) / length, (to.1 - from.1) / length)
}

/// Eight directions from a dot, those furthest from its strokes first, and among equals upwards.
fn open_sides(centre: Xy, courses: &[Course]) -> impl Iterator<Item = Xy> {
    let legs = courses.iter().flat_map(|course| course.points.windows(2));
    let taken: Vec<Xy> = legs
        .flat_map(|leg| [(leg[0], leg[1]), (leg[1], leg[0])])
        .filter(|&(from, _)| from == centre)
        .map(|(from, to)| direction(from, to))
        .collect();
    let mut sides = [0.0, 4.0, 1.0, -1.0, 3.0, -3.0, 2.0, -2.0]
        .map(|eighths| (libm::sin(eighths * FRAC_PI_4), -libm::cos(eighths * FRAC_PI_4)));
    sides.sort_by_key(|side| {
        let nearest = taken.iter().map(|it| it.0 * side.0 + it.1 * side.1).fold(0.35, f64::max);
        (nearest * 100.0) as i32
    });
    sides.into_iter()
}

impl Course<'_> {
    fn last_leg(&self) -> [Xy; 2] {
        *self.points.last_chunk().expect("a course has two points")
    }

    fn normal(&self) -> Xy {
        let [from, to] = self.last_leg();
        let (x, y) = direction(from, to);
        (-y, x)
    }

    /// The point a `share` of the way along the last leg, moved `aside`.
    fn beside(&self, share: f64, aside: f64) -> Xy {
        let ([from, to], normal) = (self.last_leg(), self.normal());
        (
            from.0 + (to.0 - from.0) * share + normal.0 * aside,
            from.1 + (to.1 - from.1) * share + normal.1 * aside,
        )
    }

    fn draw(&self, pen: &mut Pen, dot_radius: f64) {
        let ink = colour(self.stroke.ink);
        let width = self.stroke.width;
        let ([from, to], control) = (self.last_leg(), self.beside(0.5, 2.0 * self.bend));
        if self.bend == 0.0 {
            pen.line(ink, width, &self.points);
        } else {
            pen.curve(ink, width, [from, control, to]);
        }
        if self.stroke.arrow {
            let angle = libm::atan2(to.1 - control.1, to.0 - control.0);
            let back = |(x, y): Xy, distance: f64, turn: f64| {
                (x - distance * libm::cos(angle + turn), y - distance * libm::sin(angle + turn))
            };
            let tip = back(to, dot_radius + 2.0 + width / 2.0, 0.0);
            pen.line(
                ink,
                width,
                &[back(tip, 7.0 + width, 0.45), tip, back(tip, 7.0 + width, -0.45)],
            );
        }
    }

    /// Its label goes beside it, as near its middle as there is room: above a straight stroke, or
    /// outside a bent one. With no room it is left out, unless it `is_needed`.
    fn label(&self, pen: &mut Pen, colour: Colour, is_needed: bool) {
        let Some(label) = &self.stroke.label else { return };
        let (x, y) = self.normal();
        let sign = if self.bend == 0.0 { -y.signum() } else { self.bend.signum() };
        let on = |share: f64| self.beside(share, 4.0 * share * (1.0 - share) * self.bend);
        let places = [0.5, 0.38, 0.62, 0.26, 0.74].into_iter().flat_map(|share| {
            [sign, -sign]
                .map(|sign| (on(share), (sign * x, sign * y), self.stroke.width / 2.0 + 3.0))
        });
        if !pen.label(label, places, colour) && is_needed {
            pen.label_from_afar(label, on(0.5), colour);
        }
    }
}
