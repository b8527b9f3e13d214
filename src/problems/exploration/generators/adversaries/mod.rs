//! Adversaries. Each plays its victim's method in advance, and notes the edges that it blocked.

mod board;
mod greedy;
mod roundabout;
mod script;
mod subtrees;

use tempolab_core::catalog::Rng;

use self::script::SharedScript;
pub(super) use self::{board::Board, script::Script};
use super::{deletions::Deletions, parameters::Adversary};

/// The snapshots that `adversary` chooses.
pub(super) fn play(
    adversary: Adversary,
    board: &Board,
    deletions: Deletions,
    rng: &mut Rng,
) -> Script {
    let script = SharedScript::new(Script::new(deletions));
    match adversary {
        Adversary::Random => {}
        Adversary::Greedy => greedy::play(board, &mut script.lock()),
        Adversary::Agents => roundabout::play_paper(board, &mut script.lock(), rng),
        Adversary::Practical => roundabout::play_practical(board, &script, rng),
        Adversary::Subtrees => subtrees::play(board, &script),
    }
    script.into_inner()
}
