//! What a record says of itself. All of it but `release`, `instance`, `place` and `defaults` makes up its key.

use std::{collections::BTreeMap, fmt::Display};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::{Args, Code, Param},
    digest::{Digest, KeyHasher},
};

use crate::Fingerprints;

pub const RELEASE: &str = env!("CARGO_PKG_VERSION");

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Instance,
    Solve,
    Check,
}

/// Values by names that can stand in the sentence "… changed".
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entries(BTreeMap<String, String>);

/// This is a stored format: a field may be added with a default, but none may change.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct About {
    pub stage: Role,
    pub release: String,
    /// The instance in words, as the spec had it that first asked for this record.
    pub instance: String,
    /// For a command, the spec's folder from where tempolab was called.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
    /// What is run: a solver, a generator, a file or a command line.
    pub subject: Entries,
    pub parameters: Entries,
    /// The parameters that have their defaults. Those are part of the code, so that a record is
    /// still found after a later release has added one.
    #[serde(default)]
    pub defaults: Entries,
    /// What else follows from the spec: the content that it is handed, seeds, `env`.
    pub settings: Entries,
    /// What follows from the machine: the digests of an instance's files, and of what `version` printed.
    pub seen: Entries,
    /// The fingerprints of tempolab's own code.
    pub code: Entries,
}

impl Entries {
    pub fn set(&mut self, name: impl Into<String>, value: impl Display) {
        self.0.insert(name.into(), value.to_string());
    }

    pub fn set_some(&mut self, name: &str, value: Option<impl Display>) {
        if let Some(value) = value {
            self.set(name, value);
        }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    pub fn remove(&mut self, name: &str) -> Option<String> {
        self.0.remove(name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    pub fn values(&self) -> impl Iterator<Item = &str> {
        self.0.values().map(String::as_str)
    }

    fn feed(&self, fields: &mut KeyHasher) {
        fields.add("entries", self.0.len());
        for (name, value) in &self.0 {
            fields.add(name, value);
        }
    }

    /// The names whose values here are not those of `other`.
    fn unlike<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a str> {
        let differing = self.0.iter().filter(|&(name, value)| other.0.get(name) != Some(value));
        differing.map(|(name, _)| name.as_str())
    }
}

impl About {
    pub fn new(stage: Role, instance: &str) -> Self {
        Self {
            stage,
            release: RELEASE.to_owned(),
            instance: instance.to_owned(),
            place: None,
            subject: Entries::default(),
            parameters: Entries::default(),
            defaults: Entries::default(),
            settings: Entries::default(),
            seen: Entries::default(),
            code: Entries::default(),
        }
    }

    /// Adds the values that `args` has for `params`.
    pub fn add_args(&mut self, args: &Args, params: &[Param]) {
        for param in params {
            let value = args.get(param.name);
            let entries = if value == param.default.as_ref() {
                &mut self.defaults
            } else {
                &mut self.parameters
            };
            entries.set_some(param.name, value);
        }
    }

    /// Adds the code of a generator, a solver or a checker that is part of this program.
    pub fn add_code(&mut self, of: &str, code: Code) {
        let entries = if code == Code::Program { &mut self.seen } else { &mut self.code };
        entries.set(format!("the code of {of}"), code);
    }

    fn digest_of(&self, parts: &[&Entries]) -> KeyHasher {
        let mut fields = KeyHasher::default();
        fields.add("stage", self.stage as u8);
        parts.iter().for_each(|entries| entries.feed(&mut fields));
        fields
    }

    pub fn key(&self) -> Digest {
        self.digest_of(&[&self.subject, &self.parameters, &self.settings, &self.seen, &self.code])
            .digest()
    }

    /// A digest of all that the spec says of it, which needs no program, data or build to compute.
    pub fn name(&self) -> Digest {
        self.digest_of(&[&self.subject, &self.parameters, &self.settings]).digest()
    }

    /// The same with each file's digest in place of its path, which depends on where tempolab is called.
    pub fn name_by_contents(&self) -> Digest {
        let [subject, parameters] = [&self.subject, &self.parameters].map(|entries| {
            let by_content = |value| self.seen.get(value).unwrap_or(value).to_owned();
            Entries(
                entries.iter().map(|(name, value)| (name.to_owned(), by_content(value))).collect(),
            )
        });
        self.digest_of(&[&subject, &parameters, &self.settings]).digest()
    }

    /// A digest of what a user would call the same run, even after a setting has changed.
    pub fn topic(&self) -> Digest {
        self.digest_of(&[&self.subject, &self.parameters]).add("instance", &self.instance).digest()
    }

    /// Whether this build of tempolab could still ask for it.
    pub fn is_current(&self, fingerprints: &Fingerprints) -> bool {
        self.code.values().all(|code| fingerprints.contains(code))
    }

    /// What can be seen to differ from `earlier`. A file that is not here now tells nothing.
    pub fn changes_since<'a>(&'a self, earlier: &'a Self) -> Vec<&'a str> {
        let mut changes: Vec<&str> = self.settings.unlike(&earlier.settings).collect();
        changes.extend(
            earlier
                .settings
                .unlike(&self.settings)
                .filter(|name| self.settings.get(name).is_none()),
        );
        changes.extend(self.seen.unlike(&earlier.seen));
        changes.extend(self.code.unlike(&earlier.code));
        // A folder goes without saying where one of its files is named.
        let all = changes.clone();
        changes.retain(|folder| {
            !all.iter().any(|it| it.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/')))
        });
        changes
    }

    /// What `earlier` saw, and is not here now.
    pub fn lost_since<'a>(&'a self, earlier: &'a Self) -> Vec<&'a str> {
        earlier.seen.unlike(&self.seen).filter(|name| self.seen.get(name).is_none()).collect()
    }
}

/// "a.py and b.py changed", with at most three of them named.
pub fn changed(names: &[&str]) -> String {
    match names {
        [] => "nothing changed".to_owned(),
        [one] => format!("{one} changed"),
        [first @ .., last] if names.len() <= 3 => {
            format!("{} and {last} changed", first.join(", "))
        }
        _ => format!("{} and {} more changed", names[..2].join(", "), names.len() - 2),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn about() -> About {
        let mut about = About::new(Role::Solve, "grid");
        about.subject.set("solver", "foremost");
        about.settings.set("the seed", 1);
        about.seen.set("lib", "a");
        about.seen.set("lib/x.py", "b");
        about
    }

    #[test]
    fn every_part_is_in_the_key_but_the_words() {
        let parts: [fn(&mut About) -> &mut Entries; 5] = [
            |it| &mut it.subject,
            |it| &mut it.parameters,
            |it| &mut it.settings,
            |it| &mut it.seen,
            |it| &mut it.code,
        ];
        let mut keys = vec![about().key(), About { stage: Role::Check, ..about() }.key()];
        for part in parts {
            let mut other = about();
            part(&mut other).set("x", 1);
            assert!(!keys.contains(&other.key()));
            keys.push(other.key());
        }
        let reworded = About { release: "9".into(), instance: "lattice".into(), ..about() };
        assert_eq!(reworded.key(), keys[0]);
    }

    #[test]
    fn a_change_is_named_by_its_file_and_a_missing_file_is_none() {
        let mut now = about();
        now.seen.set("lib", "c");
        now.seen.set("lib/x.py", "d");
        now.settings.set("`threads`", 2);
        assert_eq!(changed(&now.changes_since(&about())), "`threads` and lib/x.py changed");
        assert_eq!(about().changes_since(&About { seen: about().seen, ..now }), ["`threads`"]);

        let blind = About { seen: Entries::default(), ..about() };
        assert!(blind.changes_since(&about()).is_empty());
        assert_eq!(blind.lost_since(&about()), ["lib", "lib/x.py"]);
        assert_eq!(blind.name(), about().name());
    }
}
