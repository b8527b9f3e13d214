//! `KEY=VALUE` arguments.

use std::path::Path;

use tempolab_core::{
    catalog::{Args, Param},
    error::Result,
    params,
};
use tempolab_formats::Loaded;

#[derive(clap::Args)]
pub(super) struct Pairs {
    /// Parameters; `tempolab describe NAME` lists them
    #[arg(value_name = "KEY=VALUE", value_parser = pair)]
    pairs: Vec<(String, String)>,
}

pub(super) fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE")?;
    Ok((key.to_owned(), value.to_owned()))
}

params! {
    pub(super) struct Seed {
        /// The seed of whatever is random.
        seed: u64 = 1;
    }
}

impl Pairs {
    pub fn get(&self, key: &str) -> Option<&str> {
        self.pairs.iter().find(|pair| pair.0 == key).map(|pair| pair.1.as_str())
    }

    /// Shares the pairs out among some lists of parameters, and validates each share.
    pub fn parse<const N: usize>(&self, lists: [&[Param]; N]) -> Result<[Args; N]> {
        let all = lists.concat();
        for (at, (key, _)) in self.pairs.iter().enumerate() {
            Param::find(&all, key)?;
            if self.pairs[..at].iter().any(|earlier| earlier.0 == *key) {
                return Err(format!("`{key}` is given twice").into());
            }
        }
        let mut shares = lists.map(|_| Args::default());
        for (share, params) in shares.iter_mut().zip(lists) {
            let given = params.iter().filter_map(|param| Some((param.name, self.get(param.name)?)));
            *share = Args::parse(params, given)?;
        }
        Ok(shares)
    }
}

/// Reads an instance file, and tells the user what was left out of it.
pub(super) fn load(file: &Path, args: &Args, seed: u64) -> Result<Loaded> {
    let loaded = tempolab_formats::read_asked(file, args, seed)?;
    for note in &loaded.notes {
        super::say(format_args!("note: {}: {note}", file.display()));
    }
    Ok(loaded)
}
