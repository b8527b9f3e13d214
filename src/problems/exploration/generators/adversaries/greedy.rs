//! The adversary of `explore-greedy`.

use super::{board::Board, script::Script};
use crate::flood::Flood;

/// Blocks the ways to unvisited vertices, the nearest first, so that the explorer is drawn to a far
/// one. Its search reads no day beyond the one on which it ends, so its knowledge of the future is
/// of no help.
pub(super) fn play(board: &Board, script: &mut Script) {
    let mut draft = script.draft(0);
    let mut flood = Flood::new(board.graph);
    let mut visited = vec![false; board.graph.vertex_count()];
    let mut unvisited = visited.len() - 1;
    let mut lacking = Vec::new();
    visited[board.start] = true;
    flood.restart(board.start);
    while unvisited > 0 && draft.today < board.lifetime && draft.has_room() {
        let boundary = flood.boundary();
        let onward = boundary.iter().filter(|hop| !visited[hop.to]);
        let others = boundary.iter().filter(|hop| visited[hop.to]);
        draft.next_day(Some(onward.chain(others).map(|hop| hop.edge))).clone_into(&mut lacking);
        lacking.sort_unstable();
        let added = flood.spread(draft.today, |edge| lacking.binary_search(&edge).is_err());
        if let Some(&found) = added.iter().find(|&&vertex| !visited[vertex]) {
            visited[found] = true;
            unvisited -= 1;
            flood.restart(found);
        }
    }
    script.adopt(draft.stretch);
}
