//! What it costs at least to finish a walk, by one pass backwards in time.

use std::collections::VecDeque;

use tempolab_core::graph::{Step, Time};

use super::Price;
use crate::Query;

/// The price of a way that does not exist. Adding real prices to it cannot overflow.
const UNAFFORDABLE: Price = Price::MAX / 2;

/// A time at which one can leave a vertex, and the least price from there to the target.
#[derive(Clone, Copy)]
struct Departure {
    time: Time,
    price: Price,
}

/// For each step, the least price of a walk that goes on from its end to the target.
pub(super) fn least_prices(steps: &[Step], query: Query, prices: &[Price]) -> Vec<Price> {
    let mut onward = vec![UNAFFORDABLE; steps.len()];
    // For each vertex, the departures that no earlier one undercuts. The latest, and so the
    // cheapest, is in front.
    let mut departures = vec![VecDeque::<Departure>::new(); prices.len()];
    let mut end = steps.len();
    for snapshot in steps.chunk_by(|a, b| a.time == b.time).rev() {
        let onward = &mut onward[end - snapshot.len()..end];
        end -= snapshot.len();
        // Steps at one time can follow one another in any order.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (step, known) in snapshot.iter().zip(onward.iter_mut()) {
                let price = if step.to == query.target {
                    0
                } else {
                    cheapest(&mut departures[step.to], step.time, query.limits.waiting)
                };
                if price < *known {
                    *known = price;
                    let departure = Departure { time: step.time, price: price + prices[step.to] };
                    has_changed |= offer(&mut departures[step.from], departure);
                }
            }
        }
    }
    onward
}

/// The least price for one who arrives `now`. Departures that are too late by now are dropped.
fn cheapest(departures: &mut VecDeque<Departure>, now: Time, waiting: u64) -> Price {
    while departures.front().is_some_and(|it| it.time.abs_diff(now) > waiting) {
        departures.pop_front();
    }
    departures.front().map_or(UNAFFORDABLE, |it| it.price)
}

/// Adds a departure that is no later than the others, and says whether it is of any use.
fn offer(departures: &mut VecDeque<Departure>, new: Departure) -> bool {
    if departures.back().is_some_and(|last| last.time == new.time && last.price <= new.price) {
        return false;
    }
    while departures.back().is_some_and(|last| last.price >= new.price) {
        departures.pop_back();
    }
    departures.push_back(new);
    true
}
