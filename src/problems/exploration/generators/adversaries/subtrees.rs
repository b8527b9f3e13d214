//! The adversary of `explore-subtrees`.

use super::{board::Board, script::SharedScript};
use crate::{flood::Hop, subtrees::subtrees_watched};

/// In each race of the practical schedule, blocks the agents that are nearest to their goals. So all
/// k + 1 must come close before one wins.
pub(super) fn play(board: &Board, shared: &SharedScript) {
    let network = shared.snapshots(board);
    // The victim may fail to explore the graph. The days chosen until then are kept all the same.
    let _ =
        subtrees_watched(&network, board.start, board.backbone, board.k, None, |ready, tours| {
            let mut script = shared.lock();
            let mut draft = script.draft(ready);
            let mut routes: Vec<&[Hop]> = tours.iter().map(Vec::as_slice).collect();
            routes.sort_by_key(|route| route.len());
            while !routes[0].is_empty() && draft.today < board.lifetime && draft.has_room() {
                let missing = draft.next_day(Some(routes.iter().map(|route| route[0].edge)));
                for route in routes.iter_mut().filter(|route| !missing.contains(&route[0].edge)) {
                    *route = &route[1..];
                }
                routes.sort_by_key(|route| route.len());
            }
            let stretch = draft.stretch;
            script.adopt(stretch);
        });
}
