//! Times the parts of one piece of work through the library, on one thread, and prints them as JSON.
//!
//! ```text
//! phases read FILE [KEY=VALUE]…
//! phases solve FILE SOLVER [KEY=VALUE]…
//! phases transform FILE TRANSFORM [KEY=VALUE]…
//! phases generate GENERATOR [KEY=VALUE]…
//! ```

use std::{env, error::Error, time::Instant};

use serde_json::{Map, Value, json};
use tempolab_core::catalog::{Args, Param, Task};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SEED: u64 = 1;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let words: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let pairs: Vec<_> = words.iter().filter_map(|word| word.split_once('=')).collect();
    let parse = |params: &[Param]| {
        let known = pairs.iter().copied().filter(|(key, _)| Param::find(params, key).is_ok());
        Args::parse(params, known)
    };
    let file_args = parse(&tempolab_formats::params_of_any_kind())?;
    let read = |file: &str| tempolab_formats::read_asked(file.as_ref(), &file_args, SEED);
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let builtin = tempolab::catalog::Catalog::builtin();
    let catalog = builtin.entries();

    let mut phases = Phases::default();
    match words[..words.len() - pairs.len()] {
        ["read", file] => drop(phases.time("reading", || read(file))?),
        ["solve", file, name] => {
            let instance = phases.time("reading", || read(file))?.instance;
            let solver = catalog.solver(name)?;
            let args = parse(&solver.about.params)?;
            let task = Task::new(&instance, &args, SEED);
            let answer = phases.time("computing", || solver.solve(&task))?;
            let level = phases.time("checking", || solver.verify(&task, &answer))?;
            phases.0.insert("level".to_owned(), level.to_string().into());
        }
        ["transform", file, name] => {
            let instance = phases.time("reading", || read(file))?.instance;
            let transform = catalog.transform(name)?;
            let args = parse(&transform.about.params)?;
            phases.time("computing", || transform.run(&instance, &args, SEED))?;
        }
        ["generate", name] => {
            let given = |key: &str| pairs.iter().find(|pair| pair.0 == key).map(|pair| pair.1);
            let recipe = catalog.recipe(name, given)?;
            let args = parse(&recipe.params())?;
            phases.time("computing", || recipe.build(&args, SEED, tempolab_formats::read_lines))?;
        }
        _ => return Err("expected read, solve, transform or generate".into()),
    }
    println!("{}", json!({"metrics": phases.0}));
    Ok(())
}

/// The seconds of each phase, by its name.
#[derive(Default)]
struct Phases(Map<String, Value>);

impl Phases {
    fn time<T>(&mut self, name: &str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.0.insert(name.to_owned(), start.elapsed().as_secs_f64().into());
        result
    }
}
