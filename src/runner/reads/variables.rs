//! The variables that a command inherits.

use std::collections::BTreeMap;

use tempolab_core::digest::Digest;
use tempolab_spec::{Program, privacy};

use super::{Seen, names};

/// These differ from one login or job to the next, or are set for each run. `docs/cache.md` lists them.
const OF_A_LOGIN: &str = "_ BROWSER COLORTERM COLUMNS DISPLAY EDITOR GPG_TTY HOME HOST HOSTNAME \
    INVOCATION_ID JOURNAL_STREAM KRB5CCNAME LINES LOGNAME LS_COLORS MAIL MKL_NUM_THREADS OLDPWD \
    OMP_NUM_THREADS OPENBLAS_NUM_THREADS PAGER PATH PROMPT_COMMAND PS1 PWD RAYON_NUM_THREADS \
    SECURITYSESSIONID SESSION_MANAGER SHELL SHLVL STY TERM TMPDIR USER VISUAL WINDOW WINDOWID \
    WSL_INTEROP XAUTHORITY XDG_RUNTIME_DIR XDG_SEAT XDG_VTNR";
const STARTS_OF_A_LOGIN: &str = "DBUS_ GNOME_ ITERM_ KITTY_ KONSOLE_ LC_TERMINAL SBATCH_ SCANCEL_ \
    SINFO_ SLURM SQUEUE_ SRUN_ SSH_ TEMPOLAB TERM_ TMUX VSCODE_ WAYLAND_ WT_ XDG_SESSION_ XPC_ __CF";

/// Those that may count for `program`, without the ones that are `ignored`.
pub(super) fn inherited_by(program: &Program, ignored: &[String]) -> BTreeMap<String, Seen> {
    let mut variables = BTreeMap::new();
    for (name, value) in std::env::vars_os() {
        let name = names::encode(&name);
        let is_of_login = OF_A_LOGIN.split(' ').any(|login| login == name)
            || STARTS_OF_A_LOGIN.split(' ').any(|start| name.starts_with(start));
        if !is_of_login && !program.env.contains_key(&name) && !ignored.contains(&name) {
            let is_plain = privacy::is_plain(&name, &value.to_string_lossy());
            let sha256 = Digest::of(value.as_encoded_bytes());
            variables.insert(name, Seen::Value { sha256, is_plain });
        }
    }
    variables
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_them() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/cache.md");
        let manual = std::fs::read_to_string(path).unwrap().replace('\n', " ");
        let starts = STARTS_OF_A_LOGIN.replace(' ', "* ") + "*";
        assert!(manual.contains(OF_A_LOGIN) && manual.contains(&starts));
    }
}
