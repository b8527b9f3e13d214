//! Local search for an instance with a high score.

use crate::catalog::Rng;

/// Where a search has ended.
#[derive(Debug, Clone, PartialEq)]
pub struct Found<T, S> {
    pub best: T,
    /// `None` if no candidate counted, and `best` is the start.
    pub score: Option<S>,
    pub first_score: Option<S>,
}

/// Tries `steps` random moves from `start`. `score` gives nothing for a candidate that does not count.
///
/// It keeps each move that does not lower the score, and so drifts across plateaus. Until some
/// candidate counts, it wanders near the start.
pub fn search<T: Clone + PartialEq, S: PartialOrd + Copy>(
    start: &T,
    steps: u64,
    rng: &mut Rng,
    vary: impl Fn(&T, &mut Rng) -> T,
    mut score: impl FnMut(&T) -> Option<S>,
) -> Found<T, S> {
    const LONGEST_WANDER: u64 = 32;
    let first_score = score(start);
    let mut found = Found { best: start.clone(), score: first_score, first_score };
    for step in 1..=steps {
        let candidate = vary(&found.best, rng);
        if candidate != found.best {
            let new = score(&candidate);
            if new >= found.score {
                found = Found { best: candidate, score: new, first_score };
            }
        }
        if found.score.is_none() && (step % LONGEST_WANDER == 0 || step == steps) {
            found.best = start.clone();
        }
    }
    found
}
