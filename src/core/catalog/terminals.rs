//! The source and the target of a question.

use std::fmt;

use rand::RngExt;

use super::{Params, choice};
use crate::{
    error::unknown,
    graph::{Names, Vertex, random},
    params,
};

choice! {
    pub enum Draw {
        Named = "named",
        Random = "random",
    }
}

params! {
    /// The parameters that every instance takes, generated or read.
    pub struct Terminals {
        /// The vertex to start from. By default the generator's own, or in a file the vertex `s`.
        source: Option<String>;
        /// The vertex to reach. By default the generator's own, or in a file the vertex `y`.
        target: Option<String>;
        /// With `random`, a source or target that is not named is drawn by the seed, anew for each
        /// repeat.
        terminals: Draw = "named";
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Source,
    Target,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum TerminalError {
    #[error("{message}")]
    Unknown { role: Role, message: String },
    #[error("{needed} distinct vertices are to be drawn, but there are only {found}")]
    TooFewVertices { needed: usize, found: usize },
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Source => "source vertex",
            Self::Target => "target vertex",
        })
    }
}

impl Role {
    fn find(self, name: Option<&str>, names: &Names) -> Result<Option<Vertex>, TerminalError> {
        let Some(name) = name else { return Ok(None) };
        match names.find(name) {
            Some(vertex) => Ok(Some(vertex)),
            None => {
                let message = unknown(&self.to_string(), name, names.with_places());
                Err(TerminalError::Unknown { role: self, message })
            }
        }
    }
}

impl Terminals {
    /// Whether a parameter belongs to the question, and not to the instance.
    pub fn has(name: &str) -> bool {
        static NAMES: std::sync::LazyLock<Vec<&str>> =
            std::sync::LazyLock::new(|| Terminals::declare().iter().map(|it| it.name).collect());
        NAMES.contains(&name)
    }

    /// The source and the target among `names`, given the ones that the instance has of its own.
    pub fn choose(
        &self,
        names: &Names,
        own: [Option<Vertex>; 2],
        seed: u64,
    ) -> Result<[Option<Vertex>; 2], TerminalError> {
        let source = Role::Source.find(self.source.as_deref(), names)?;
        let target = Role::Target.find(self.target.as_deref(), names)?;
        if self.terminals == Draw::Named {
            return Ok([source.or(own[0]), target.or(own[1])]);
        }
        if names.count() < 2 {
            return Err(TerminalError::TooFewVertices { needed: 2, found: names.count() });
        }
        let mut rng = random::stream(seed, u64::MAX);
        let source = source.unwrap_or_else(|| other_than(target, names, &mut rng));
        let target = target.unwrap_or_else(|| other_than(Some(source), names, &mut rng));
        Ok([Some(source), Some(target)])
    }
}

fn other_than(taken: Option<Vertex>, names: &Names, rng: &mut random::Rng) -> Vertex {
    loop {
        let vertex = Vertex::new(rng.random_range(0..names.count()));
        if Some(vertex) != taken {
            return vertex;
        }
    }
}
