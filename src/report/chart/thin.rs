//! Fewer points that look the same. More would slow a browser or stop LaTeX.

use std::collections::HashSet;

use tempolab_core::catalog::Xy;

pub(super) const MOST_POINTS: usize = 1500;

/// The cell of a place from 0 to 1, in a grid with so many to a side.
pub(super) fn cell((x, y): Xy, cells: f64) -> (i32, i32) {
    ((x * cells) as i32, (y * cells) as i32)
}

/// Keeps one item in each cell of a grid that is just coarse enough to leave `most`, and the
/// outermost in each direction. So an item that stands alone stays.
pub(super) fn by_grid<T>(items: &mut Vec<T>, most: usize, place: impl Fn(&T) -> Xy) {
    let mut cells = 400.0;
    while items.len() > most && cells >= 1.0 {
        let places: Vec<Xy> = items.iter().map(&place).collect();
        let outermost = [extremes(&places, |it| it.0), extremes(&places, |it| it.1)].concat();
        let mut taken = HashSet::new();
        let mut stays = places
            .iter()
            .enumerate()
            .map(|(at, &place)| taken.insert(cell(place, cells)) || outermost.contains(&at));
        items.retain(|_| stays.next() == Some(true));
        cells /= 1.4;
    }
}

/// A line with its ends, and the lowest and the highest point of each short stretch.
pub(super) fn line(points: &[Xy]) -> Vec<Xy> {
    if points.len() <= MOST_POINTS {
        return points.to_vec();
    }
    let mut kept = vec![points[0]];
    for stretch in points.chunks(points.len().div_ceil(MOST_POINTS / 2)) {
        let [low, high] = extremes(stretch, |point| point.1);
        kept.extend([stretch[low.min(high)], stretch[low.max(high)]]);
    }
    kept.extend(points.last());
    kept.dedup();
    kept
}

/// The indexes of the least and of the greatest of some points.
fn extremes(points: &[Xy], value: fn(Xy) -> f64) -> [usize; 2] {
    let order = |&a: &usize, &b: &usize| value(points[a]).total_cmp(&value(points[b]));
    [(0..points.len()).min_by(order), (0..points.len()).max_by(order)]
        .map(Option::unwrap_or_default)
}
