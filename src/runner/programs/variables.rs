//! Finds the variables of the environment that a command is seen to read. They belong in its key.

use std::{collections::BTreeSet, fs, sync::LazyLock};

use regex::Regex;
use tempolab_spec::Program;

/// A longer file is no script.
const MOST_BYTES: u64 = 1 << 20;

/// The variables that its words, or the scripts that those name, read by name.
pub(super) fn read_by(program: &Program) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for word in &program.words {
        names.extend(mentioned(word));
    }
    for path in program.words.iter().chain(&program.depends).map(|word| program.folder.join(word)) {
        if path.metadata().is_ok_and(|it| it.is_file() && it.len() <= MOST_BYTES) {
            names.extend(mentioned(&fs::read_to_string(path).unwrap_or_default()));
        }
    }
    names.retain(|name| !program.env.contains_key(name) && !is_passing(name));
    names
}

/// As a shell, Python, C, Rust, R, Julia, Perl, Ruby or JavaScript would.
fn mentioned(text: &str) -> impl Iterator<Item = String> {
    static MENTION: LazyLock<Regex> = LazyLock::new(|| {
        let ways = r#"\$ENV\{|\$\{?|process\.env\.|(?:environ(?:\.get)?|getenv|env::var(?:_os)?|ENV)[\[(]\s*["']"#;
        Regex::new(&format!(r"(?-u)(?:{ways})([A-Za-z_]\w*)")).expect("it is valid")
    });
    MENTION.captures_iter(text).map(|found| found[1].to_owned())
}

/// Whether it differs from one login, machine or job to the next, or is set for each run.
fn is_passing(name: &str) -> bool {
    ["HOME", "USER", "PATH", "PWD", "OLDPWD", "TMPDIR", "HOSTNAME", "SHLVL", "TERM", "_"]
        .contains(&name)
        || name.starts_with("TEMPOLAB")
        || name.starts_with("SLURM_")
        || name.ends_with("_NUM_THREADS")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_s_way_is_seen() {
        let text = r#"$A ${B} os.environ["C"] os.environ.get('D') getenv("E") env::var("F") $ENV{G} ENV["H"] process.env.I "J""#;
        assert_eq!(mentioned(text).collect::<String>(), "ABCDEFGHI");
    }
}
