//! Strongly connected components, by Tarjan's algorithm without recursion.

use super::{Row, State};

/// A state whose successors the search is going through.
struct Call<'a> {
    state: State,
    /// Its height on the stack of open states, counted from 1.
    height: usize,
    /// The transitions that are still to be followed.
    pending: &'a [(State, f64)],
}

/// The components of a chain, each after all those that it leads to.
pub(super) fn sinks_first(rows: &[Row]) -> Vec<Vec<State>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // The least height on `open`, counted from 1, that each state is known to reach.
    let mut lowest = vec![UNSEEN; rows.len()];
    let mut open = Vec::new();
    let mut calls = Vec::new();
    let mut components = Vec::new();
    for root in 0..rows.len() {
        let mut entering = if lowest[root] == UNSEEN { Some(root) } else { None };
        loop {
            if let Some(state) = entering.take() {
                open.push(state);
                lowest[state] = open.len();
                calls.push(Call { state, height: open.len(), pending: &rows[state] });
            }
            let Some(Call { state, height, pending }) = calls.last_mut() else { break };
            match **pending {
                [(next, _), ..] if lowest[next] == UNSEEN => entering = Some(next),
                [(next, _), ref rest @ ..] => {
                    lowest[*state] = lowest[*state].min(lowest[next]);
                    *pending = rest;
                }
                [] => {
                    if lowest[*state] == *height {
                        let component = open.split_off(*height - 1);
                        component.iter().for_each(|&member| lowest[member] = DONE);
                        components.push(component);
                    }
                    calls.pop();
                }
            }
        }
    }
    components
}
