//! Makes a counterexample as small as single moves can.

use std::collections::HashSet;

use super::Links;
use crate::digest::Digest;

/// So many candidates are judged at once, so that a judge can keep several cores busy.
const BATCH: usize = 8;

#[derive(Debug, Clone, PartialEq)]
pub struct Shrunk {
    pub links: Links,
    /// Whether every move has been tried on it. Otherwise the budget ran out.
    pub is_minimal: bool,
    /// How many candidates were judged.
    pub tried: usize,
}

/// Takes moves from `start` for as long as they keep it a counterexample, and judges at most
/// `budget` candidates. `first_failing` says which of some candidates is the first counterexample.
pub fn shrink<E>(
    start: Links,
    budget: usize,
    mut first_failing: impl FnMut(&[Links]) -> Result<Option<usize>, E>,
) -> Result<Shrunk, E> {
    let digest = |links: &Links| Digest::of(format!("{links:?}").as_bytes());
    let mut shrunk = Shrunk { links: start, is_minimal: false, tried: 0 };
    let mut refused = HashSet::new();
    // After a success the moves go on from where they were, as the earlier ones seldom work now.
    let mut next = 0;
    let mut has_changed = false;
    loop {
        let current = &shrunk.links;
        let mut batch_digests = HashSet::new();
        let (places, mut batch): (Vec<usize>, Vec<Links>) = (current.reductions().enumerate())
            .skip(next)
            .map(|(place, change)| (place, current.after(&change)))
            .filter(|(_, candidate)| candidate != current)
            .filter(|(_, candidate)| {
                let digest = digest(candidate);
                !refused.contains(&digest) && batch_digests.insert(digest)
            })
            .take(BATCH)
            .unzip();
        if batch.is_empty() {
            if !std::mem::take(&mut has_changed) {
                return Ok(Shrunk { is_minimal: true, ..shrunk });
            }
            next = 0;
            continue;
        }
        batch.truncate(budget - shrunk.tried);
        if batch.is_empty() {
            return Ok(shrunk);
        }
        shrunk.tried += batch.len();
        let found = first_failing(&batch)?;
        refused.extend(batch[..found.unwrap_or(batch.len())].iter().map(digest));
        match found {
            Some(found) => {
                next = places[found];
                shrunk.links = batch.swap_remove(found);
                has_changed = true;
            }
            None => next = places[batch.len() - 1] + 1,
        }
    }
}
