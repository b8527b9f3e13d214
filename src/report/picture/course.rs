//! The course of each stroke of a sketch, and the places of labels beside it.

use std::{
    collections::{HashMap, HashSet},
    f64::consts::FRAC_PI_4,
};

use tempolab_core::catalog::{Ink, Stroke, Xy};

use super::{colour, pen::Pen};
use crate::chart::Colour;

/// A stroke in pixels. Between just two points, its middle is moved `bend` to the side.
pub(super) struct Course<'a> {
    pub stroke: &'a Stroke,
    points: Vec<Xy>,
    bend: f64,
}

/// Strokes between the same two points are bent apart, but bare ones, as a grid's arcs both ways,
/// are one line.
pub(super) fn courses<'a>(
    strokes: &'a [Stroke],
    at: &impl Fn(Xy) -> Xy,
    apart: f64,
) -> Vec<Course<'a>> {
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

fn distance(from: Xy, to: Xy) -> f64 {
    (to.0 - from.0).hypot(to.1 - from.1)
}

fn direction(from: Xy, to: Xy) -> Xy {
    let length = distance(from, to).max(1e-9);
    ((to.0 - from.0) / length, (to.1 - from.1) / length)
}

/// Eight directions from a dot, those furthest from its strokes first, and among equals upwards.
pub(super) fn open_sides(centre: Xy, courses: &[Course]) -> impl Iterator<Item = Xy> {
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

    /// The point of its last leg a `share` of the way along.
    fn at(&self, share: f64) -> Xy {
        self.beside(share, 4.0 * share * (1.0 - share) * self.bend)
    }

    /// Points of its last leg, a few pixels apart.
    pub fn samples(&self) -> impl Iterator<Item = Xy> {
        let [from, to] = self.last_leg();
        let count = (distance(from, to) / 4.0).ceil().max(1.0) as u32;
        (0..=count).map(move |step| self.at(f64::from(step) / f64::from(count)))
    }

    /// A straight stroke through a third dot would look like two, and hide those. So it takes the
    /// least bend that clears all dots, if there is one. That does not depend on its direction.
    pub fn bend_around(&mut self, dots: &[Xy], clearance: f64, most: f64) {
        let &[from, to] = &self.points[..] else { return };
        if self.bend != 0.0 {
            return;
        }
        let others = dots.iter().filter(|&&dot| dot != from && dot != to);
        let sign = if from < to { 1.0 } else { -1.0 };
        for share in [0.0, 0.55, -0.55, 1.0, -1.0] {
            self.bend = sign * share * most;
            if self
                .samples()
                .all(|point| others.clone().all(|&dot| distance(point, dot) > clearance))
            {
                return;
            }
        }
        self.bend = 0.0;
    }

    pub fn draw(&self, pen: &mut Pen, dot_radius: f64) {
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
    pub fn label(&self, pen: &mut Pen, colour: Colour, is_needed: bool) {
        let Some(label) = &self.stroke.label else { return };
        let (x, y) = self.normal();
        let sign = if self.bend == 0.0 { -y.signum() } else { self.bend.signum() };
        let places = [0.5, 0.38, 0.62, 0.26, 0.74].into_iter().flat_map(|share| {
            [sign, -sign]
                .map(|sign| (self.at(share), (sign * x, sign * y), self.stroke.width / 2.0 + 3.0))
        });
        if !pen.label(label, places, colour) && is_needed {
            pen.label_from_afar(label, self.at(0.5), colour);
        }
    }
}
