//! `tempolab generate`.

use std::{
    fs::File,
    io::{self, Write},
    path::PathBuf,
};

use flate2::{Compression, write::GzEncoder};
use tempolab_core::{
    catalog::{Catalog, Params},
    error::{OnFile, Result},
};

use super::pairs::{Pairs, Seed};

/// Write a generated instance to a file
#[derive(clap::Args)]
pub(super) struct Generate {
    /// The generator; `tempolab list` has them all
    generator: String,
    #[command(flatten)]
    pairs: Pairs,
    /// The file to write, as CSV; with gzip if its name ends in .gz. `-` is standard output
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

impl Generate {
    pub fn run(self, catalog: &Catalog) -> Result<()> {
        let recipe = catalog.recipe(&self.generator, |key| self.pairs.get(key))?;
        let [args, seed] = self.pairs.parse([&recipe.params(), &Seed::declare()])?;
        recipe.validate(&args)?;
        if let Some(suffix @ ("zip" | "tsv" | "xlsx")) =
            self.out.extension().and_then(|it| it.to_str())
        {
            return Err(format!("cannot write a .{suffix} file: name it .csv or .csv.gz").into());
        }
        let instance =
            recipe.build(&args, seed.read::<Seed>().seed, tempolab_formats::read_lines)?;
        let write = |file: &mut File| {
            if self.out.extension().is_none_or(|suffix| suffix != "gz") {
                return tempolab_formats::write(&instance, file);
            }
            let mut packed = GzEncoder::new(file, Compression::default());
            tempolab_formats::write(&instance, &mut packed)?;
            packed.finish()?.flush()
        };
        match self.out == *"-" {
            true => tempolab_formats::write(&instance, io::stdout().lock())
                .on_file("write", &self.out)?,
            false => super::write_keeping(&self.out, write)?,
        }

        let facts: Vec<_> =
            instance.facts().iter().map(|(name, value)| format!("{name} {value}")).collect();
        let terminals = ["source", "target"].into_iter().zip(instance.terminals);
        let terminals = terminals
            .filter_map(|(key, vertex)| Some(format!("{key}={}", &instance.names()[vertex?])));
        let directed = format!("directed={}", instance.network().graph().is_directed());
        super::say(format_args!("wrote {}: {}", self.out.display(), facts.join(", ")));
        super::say(format_args!(
            "read it with {}",
            terminals.chain([directed]).collect::<Vec<_>>().join(" ")
        ));
        Ok(())
    }
}
