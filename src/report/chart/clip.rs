//! Cuts lines, polygons and rectangles to the ranges of two axes. What stays keeps its course.

use tempolab_core::catalog::Xy;

use super::Axis;

/// An edge of the frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Top,
    Bottom,
    Right,
    Left,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::Top, Self::Bottom, Self::Right, Self::Left];

    /// The direction that leaves the frame through it, with y growing upwards.
    pub fn outwards(self) -> Xy {
        match self {
            Self::Top => (0.0, 1.0),
            Self::Bottom => (0.0, -1.0),
            Self::Right => (1.0, 0.0),
            Self::Left => (-1.0, 0.0),
        }
    }
}

/// The part of the plane that a chart shows.
#[derive(Clone, Copy)]
pub(super) struct Window<'a>(pub &'a [Axis; 2]);

impl Window<'_> {
    fn is_beyond(self, (x, y): Xy, side: Side) -> bool {
        let [across, up] = self.0;
        match side {
            Side::Top => y > up.range.1,
            Side::Bottom => y < up.range.0,
            Side::Right => x > across.range.1,
            Side::Left => x < across.range.0,
        }
    }

    /// An edge that a point lies beyond, if there is one.
    pub fn exit(self, point: Xy) -> Option<Side> {
        Side::ALL.into_iter().find(|&side| self.is_beyond(point, side))
    }

    pub fn nearest(self, (x, y): Xy) -> Xy {
        let [across, up] = self.0;
        (x.clamp(across.range.0, across.range.1), y.clamp(up.range.0, up.range.1))
    }

    /// Where a point lies, from 0 to 1 in each direction.
    pub fn place(self, point: Xy) -> Xy {
        let (x, y) = self.nearest(point);
        (self.0[0].place(x), self.0[1].place(y))
    }

    /// Whether the course of a line between two points is known. That of a line to infinity is not,
    /// unless it is level or upright.
    pub fn can_join(self, from: Xy, to: Xy) -> bool {
        let can_place = |(x, y): Xy| self.0[0].can_place(x) && self.0[1].can_place(y);
        (can_place(from) && can_place(to)) || from.0 == to.0 || from.1 == to.1
    }

    /// Where the line between two points, as it is drawn, passes an edge.
    fn crossing(self, inside: Xy, outside: Xy, side: Side) -> Xy {
        let [across, up] = self.0;
        let (xs, ys) = ((inside.0, outside.0), (inside.1, outside.1));
        let at_height = |y: f64| (across.between(xs, up.share(ys, y)), y);
        let at_width = |x: f64| (x, up.between(ys, across.share(xs, x)));
        match side {
            Side::Top => at_height(up.range.1),
            Side::Bottom => at_height(up.range.0),
            Side::Right => at_width(across.range.1),
            Side::Left => at_width(across.range.0),
        }
    }

    /// The part of a straight stroke that is on the near side of one edge.
    fn segment(self, from: Xy, to: Xy, side: Side) -> Option<[Xy; 2]> {
        match (self.is_beyond(from, side), self.is_beyond(to, side)) {
            (false, false) => Some([from, to]),
            (false, true) => Some([from, self.crossing(from, to, side)]),
            (true, false) => Some([self.crossing(to, from, side), to]),
            (true, true) => None,
        }
    }

    pub fn stroke(self, ends: [Xy; 2]) -> Option<[Xy; 2]> {
        Side::ALL.into_iter().try_fold(ends, |[from, to], side| self.segment(from, to, side))
    }

    /// The stretches of a line that are within the frame.
    pub fn line(self, points: &[Xy]) -> Vec<Vec<Xy>> {
        let mut stretches: Vec<Vec<Xy>> = Vec::new();
        for [from, to] in points.array_windows().filter_map(|&ends| self.stroke(ends)) {
            match stretches.last_mut() {
                Some(stretch) if stretch.last() == Some(&from) => stretch.push(to),
                _ => stretches.push(vec![from, to]),
            }
        }
        stretches
    }

    /// By the method of Sutherland and Hodgman.
    pub fn polygon(self, mut corners: Vec<Xy>) -> Vec<Xy> {
        for side in Side::ALL {
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            corners = edges.filter_map(|(&a, &b)| self.segment(a, b, side)).flatten().collect();
            corners.dedup();
        }
        corners
    }

    pub fn block(self, corners: [Xy; 2]) -> Option<[Xy; 2]> {
        let is_beyond = |side| corners.iter().all(|&corner| self.is_beyond(corner, side));
        if Side::ALL.into_iter().any(is_beyond) {
            return None;
        }
        Some(corners.map(|corner| self.nearest(corner)))
    }
}
