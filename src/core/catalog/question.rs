//! The question that is put to an instance: from where, and to where.

use serde::{Deserialize, Serialize};

use super::{Draw, Instance, TerminalError, Terminals};
use crate::{
    digest::Digest,
    graph::{Names, Vertex},
};

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Question {
    pub source: Option<String>,
    pub target: Option<String>,
    /// The seed that draws a source or a target that is not named.
    pub random: Option<u64>,
    pub nth_source: Option<NthSource>,
}

/// One of the sources of `sources`, counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct NthSource {
    pub number: usize,
    /// The seed that orders the vertices. Without one they come in their own order.
    pub seed: Option<u64>,
}

impl Question {
    /// Whether only the instance can tell its source or its target.
    pub fn is_drawn(&self) -> bool {
        self.random.is_some() || self.nth_source.is_some()
    }

    /// The source and the target in `instance`.
    pub fn choose(&self, instance: &Instance) -> Result<[Option<Vertex>; 2], TerminalError> {
        let names = instance.names();
        let mut terminals = Terminals {
            source: self.source.clone(),
            target: self.target.clone(),
            terminals: if self.random.is_some() { Draw::Random } else { Draw::Named },
        };
        let mut seed = self.random.unwrap_or(0);
        if let Some(nth) = self.nth_source {
            let target = self.target.as_deref().map_or(instance.target(), |name| names.find(name));
            terminals.source = Some(names[nth.choose(names, target)?].to_owned());
            seed += nth.number as u64;
        }
        terminals.choose(names, instance.terminals, seed)
    }
}

impl NthSource {
    /// Vertices are ranked by their names, so that a transform that numbers them anew changes no
    /// draw. The target comes last.
    fn choose(self, names: &Names, target: Option<Vertex>) -> Result<Vertex, TerminalError> {
        if self.number >= names.count() {
            return Err(TerminalError::TooFewVertices {
                needed: self.number + 1,
                found: names.count(),
            });
        }
        let Some(seed) = self.seed else { return Ok(Vertex::new(self.number)) };
        let mut ranked = Vec::with_capacity(names.count());
        for (index, name) in names.iter().enumerate() {
            let vertex = Vertex::new(index);
            let rank = Digest::of(&[&seed.to_le_bytes(), name.as_bytes()].concat());
            ranked.push((Some(vertex) == target, rank, vertex));
        }
        let (_, &mut (.., vertex), _) = ranked.select_nth_unstable(self.number);
        Ok(vertex)
    }
}
