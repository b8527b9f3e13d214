//! Which files of an archive or a folder make the instance.

use glob::Pattern;
use tempolab_core::error::{excerpt, unknown};

pub(super) fn is_hidden(part: &str) -> bool {
    (part.starts_with('.') && part != "." && part != "..") || part == "__MACOSX"
}

/// A member's name without its folders.
pub(crate) fn file_name(member: &str) -> &str {
    member.rsplit('/').next().unwrap_or(member)
}

pub(super) struct Chosen<'m> {
    pub names: Vec<&'m str>,
    /// If they are a series, the length of the folders that all their names start with.
    shared: Option<usize>,
}

impl<'m> Chosen<'m> {
    fn one(name: &'m str) -> Self {
        Self { names: vec![name], shared: None }
    }

    /// The tables of a folder, or what a glob matches.
    fn series(mut names: Vec<&'m str>) -> Self {
        names.sort_unstable();
        let [first, last] = [names[0], names[names.len() - 1]];
        let mut folders = first.rmatch_indices('/').map(|(at, _)| &first[..=at]);
        let shared = folders.find(|folder| last.starts_with(folder)).map_or(0, str::len);
        Self { names, shared: Some(shared) }
    }

    pub fn name_in_series(&self, name: &'m str) -> Option<&'m str> {
        Some(&name[self.shared?..])
    }
}

pub(super) fn choose<'m>(
    members: &'m [String],
    wanted: Option<&str>,
    is_folder: bool,
) -> Result<Chosen<'m>, String> {
    let all = members.iter().map(String::as_str);
    if let Some(wanted) = wanted {
        let plain = wanted.trim_start_matches("./");
        if let Some(name) = all.clone().find(|name| name.trim_start_matches("./") == plain) {
            return Ok(Chosen::one(name));
        }
        let glob = Pattern::new(plain).map_err(|cause| format!("member={wanted}: {cause}"))?;
        let matches: Vec<_> =
            all.filter(|name| glob.matches(name.trim_start_matches("./"))).collect();
        return if matches.is_empty() {
            Err(unknown("member", wanted, members))
        } else {
            Ok(Chosen::series(matches))
        };
    }
    // KONECT packs its network, `out.NAME`, with a description and attributes.
    let networks: Vec<_> = all.clone().filter(|name| file_name(name).starts_with("out.")).collect();
    if networks.len() == 1 && all.clone().any(|name| file_name(name).starts_with("meta.")) {
        return Ok(Chosen::one(networks[0]));
    }
    let tables: Vec<_> = all.filter(|name| !is_about_the_data(name)).collect();
    match (members, &tables[..]) {
        (_, []) => Err("it holds no table".to_owned()),
        _ if is_folder => Ok(Chosen::series(tables)),
        (_, [only]) => Ok(Chosen::one(only)),
        (_, [first, ..]) => {
            let suffix = file_name(first)
                .rsplit_once('.')
                .map(|(_, suffix)| format!(".{}", excerpt(suffix)));
            Err(format!(
                "it holds {} files; pick one, as in member={}, or several, as in member='*{}'",
                members.len(),
                excerpt(first),
                suffix.unwrap_or_default()
            ))
        }
    }
}

/// Whether a file describes the data, or is what Spark leaves beside it.
fn is_about_the_data(member: &str) -> bool {
    let stem = file_name(member).split('.').next().unwrap_or_default().to_lowercase();
    matches!(stem.as_str(), "readme" | "license" | "licence" | "_success")
}
