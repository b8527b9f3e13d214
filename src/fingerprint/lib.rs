//! The build script of each crate whose code can change a result.
//!
//! It digests the crate's files, and takes in the digests of the workspace's crates beneath it.
//! Cargo hands those on because each such crate has a `links` key.

use std::{collections::BTreeMap, env, fs, io, path::Path};

use sha2::{Digest, Sha256};
use walkdir::{DirEntry, WalkDir};

/// Gives the crate that is being built its digest, as the variable `TEMPOLAB_SOURCE`.
pub fn emit() -> io::Result<()> {
    let files = files(Path::new("."))?;
    // A new file counts only once a `mod` line names it, which is an edit of one of these.
    for name in files.keys() {
        println!("cargo::rerun-if-changed={name}");
    }
    // The flags change a result's times, and with them its timeouts.
    let is_input =
        |name: &str| name.starts_with("DEP_TEMPOLAB_") || name == "CARGO_ENCODED_RUSTFLAGS";
    let variables = env::vars_os().filter_map(|(name, value)| {
        Some((name.into_string().ok().filter(|name| is_input(name))?, value.into_encoded_bytes()))
    });
    let mut hasher = Sha256::new();
    for (name, bytes) in files.into_iter().chain(BTreeMap::from_iter(variables)) {
        hasher.update(format!("{name}\0{}\0", bytes.len()));
        hasher.update(bytes);
    }
    let digest = hex::encode(&hasher.finalize()[..16]);
    println!("cargo::rustc-env=TEMPOLAB_SOURCE={digest}");
    println!("cargo::metadata=source={digest}");
    Ok(())
}

/// The Rust files under `folder` by their paths in it, without the tests.
fn files(folder: &Path) -> io::Result<BTreeMap<String, Vec<u8>>> {
    let is_test = |entry: &DirEntry| entry.path().file_stem() == Some("tests".as_ref());
    let mut files = BTreeMap::new();
    for entry in WalkDir::new(folder).into_iter().filter_entry(|entry| !is_test(entry)) {
        let entry = entry?;
        if entry.file_type().is_file() && entry.path().extension() == Some("rs".as_ref()) {
            files.insert(entry.path().display().to_string(), fs::read(entry.path())?);
        }
    }
    Ok(files)
}
