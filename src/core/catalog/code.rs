//! Which code computes a result.

use std::{
    any::TypeId,
    fmt,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
    sync::LazyLock,
};

use crate::digest::Digest;

/// The code of a stage. As text, it is the fingerprint that goes into the stage's key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Code {
    /// A crate of tempolab's. [`code_of_crate!`](crate::code_of_crate) makes this.
    Crate {
        /// The digest of its files, of those of the crates beneath it, and of the compiler's flags.
        source: &'static str,
        /// The id of a type in it, which stands for all else that it was built with.
        ///
        /// Cargo gives each crate a `-C metadata` that covers the compiler, the profile, the target,
        /// and the versions and features of all that it depends on, and the compiler derives type
        /// ids from that. A lock file would not do: `cargo install` ignores it without `--locked`,
        /// and a program that depends on tempolab has its own.
        build: TypeId,
    },
    /// Registered by another program, of whose source nothing is known.
    Program,
}

/// The [`Code`] of the crate that it stands in, whose build script is `tempolab_fingerprint::emit`.
#[macro_export]
macro_rules! code_of_crate {
    () => {{
        struct InThisCrate;
        $crate::catalog::Code::Crate {
            source: env!("TEMPOLAB_SOURCE"),
            build: std::any::TypeId::of::<InThisCrate>(),
        }
    }};
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        static PROGRAM: LazyLock<Digest> = LazyLock::new(|| {
            let digest = std::env::current_exe().and_then(|program| Digest::of_file(&program));
            digest.expect("a program can read itself")
        });
        match self {
            Self::Crate { source, build } => {
                let build = BuildHasherDefault::<DefaultHasher>::new().hash_one(build);
                write!(f, "{source}-{build:016x}")
            }
            Self::Program => PROGRAM.fmt(f),
        }
    }
}
