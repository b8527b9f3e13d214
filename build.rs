//! Fingerprints the source at build time, so that the cache knows which code made a result.

use std::{env, error::Error, fmt::Write, fs, path::Path, process::Command};

#[path = "src/catalog/fingerprint.rs"]
mod fingerprint;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-changed=Cargo.toml");
    let compiler = Command::new(env::var("RUSTC")?).arg("--version").output()?;
    // A crate that is built as a dependency may come without its lock file.
    let lock = fs::read_to_string("Cargo.lock").unwrap_or_default();
    if !lock.is_empty() {
        println!("cargo::rerun-if-changed=Cargo.lock");
    }
    let mut toolchain = String::from_utf8(compiler.stdout)?;
    toolchain += &fingerprint::dependencies(&fs::read_to_string("Cargo.toml")?, &lock)?;
    // These change a result's times, and with them its timeouts.
    for setting in ["TARGET", "OPT_LEVEL", "CARGO_CFG_DEBUG_ASSERTIONS", "CARGO_ENCODED_RUSTFLAGS"]
    {
        write!(toolchain, "\n{setting}={:?}", env::var(setting).ok())?;
    }

    let mut table = String::from("&[\n");
    for (module, digest) in fingerprint::of_tree(Path::new("src"), &toolchain)? {
        writeln!(table, "    ({module:?}, {digest:?}),")?;
    }
    table.push(']');
    fs::write(Path::new(&env::var("OUT_DIR")?).join("fingerprints.rs"), table)?;
    Ok(())
}
