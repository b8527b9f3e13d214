//! The second pass: finds what each name means, in the catalog, on disk and among the spec's own
//! entries. A name is known if any profile has it.

mod file_names;
mod handed;
mod instances;
mod names;
mod programs;
mod published;
mod solvers;
mod vocabulary;

pub(super) use instances::{Change, Origin, ResolvedInstance, ResolvedStage};
pub(super) use solvers::ResolvedSolver;
pub(super) use vocabulary::{SolverWords, Vocabulary};

use tempolab_core::{catalog::Catalog, table::VERTEX};

use super::{
    Context, Handing, Test,
    parse::{Profiles, Sweep, Syntax},
    results::LINE,
    source::Source,
};

/// A spec whose names are known. An entry that is too broken to tell is `None`.
pub(super) struct Resolved<'c> {
    pub catalog: &'c Catalog,
    /// Whether the files that it names must be there.
    pub needs_files: bool,
    pub syntax: Syntax,
    pub instances: Vec<Option<ResolvedInstance<'c>>>,
    pub solvers: Vec<Option<ResolvedSolver<'c>>>,
    /// For each solver, what it is handed of others.
    pub handings: Vec<Vec<Handing>>,
    pub analysis: Option<ResolvedSolver<'c>>,
    pub vocabulary: Vocabulary,
}

struct Resolver<'c, 'a> {
    syntax: &'a Syntax,
    source: &'a Source,
    context: &'a Context<'c, 'a>,
    vocabulary: Vocabulary,
}

pub(super) fn resolve<'c>(
    mut syntax: Syntax,
    source: &Source,
    context: &Context<'c, '_>,
) -> Resolved<'c> {
    let mut resolver = Resolver { syntax: &syntax, source, context, vocabulary: Vocabulary::new() };
    let mut instances: Vec<_> =
        syntax.instances.iter().map(|entry| resolver.instance(entry.as_ref()?)).collect();
    resolver.vocabulary.has_gaps |= instances.iter().any(Option::is_none);
    resolver.name_instances(&mut instances);
    let solvers: Vec<_> =
        syntax.solvers.iter().map(|entry| resolver.solver(entry.as_ref())).collect();
    let handings = resolver.handings();
    let analysis = syntax.analysis.as_ref().and_then(|entry| resolver.analysis(entry));
    syntax.analysis.iter().for_each(|entry| resolver.check_analysed_tables(entry));
    resolver.check_expressions();
    let vocabulary = resolver.vocabulary;
    for (_, claim) in &mut syntax.claims {
        let table_key =
            claim.selection.over.as_ref().map(|it| key_of(&it.table, &solvers)).unwrap_or_default();
        for statement in [&mut claim.statement].into_iter().chain(&mut claim.erratum) {
            if let Test::Published(published) = &mut statement.test {
                published.find_keys(&table_key, &vocabulary, source);
            }
        }
    }
    for (_, item) in &mut syntax.report {
        vocabulary.title_curve(item);
    }
    Resolved {
        catalog: context.catalog,
        needs_files: context.needs_files(),
        syntax,
        instances,
        solvers,
        handings,
        analysis,
        vocabulary,
    }
}

/// The columns that may tell apart the lines of a table.
fn key_of(table: &str, solvers: &[Option<ResolvedSolver>]) -> Vec<String> {
    let programs = solvers.iter().flatten().filter_map(|solver| solver.method.outside());
    let sources =
        programs.flat_map(|outside| &*outside.tables).filter(|source| source.name == table);
    let own = sources.flat_map(|source| source.key.clone());
    own.chain([VERTEX, LINE].map(str::to_owned)).collect()
}

impl Resolver<'_, '_> {
    /// Whether the files and programs of an entry with these profiles must be there.
    fn needs_files(&self, profiles: &Profiles) -> bool {
        self.context.needs_files() && profiles.admit(self.context.profile)
    }
}

impl Resolved<'_> {
    pub fn sweeps(&self) -> impl Iterator<Item = &Sweep> {
        let instances = self.syntax.instances.iter().flatten().flat_map(|entry| entry.sweeps());
        instances.chain(self.syntax.solvers.iter().flatten().map(|entry| &entry.sweep))
    }

    /// Whether two profiles have other entries, values or claims.
    pub fn differs_between(&self, one: Option<&str>, other: Option<&str>) -> bool {
        let syntax = &self.syntax;
        let mut marks: Vec<&Profiles> = Vec::new();
        marks.extend(syntax.instances.iter().flatten().map(|entry| &entry.profiles));
        marks.extend(syntax.solvers.iter().flatten().map(|entry| &entry.profiles));
        marks.extend(syntax.claims.iter().map(|(profiles, _)| profiles));
        marks.extend(syntax.report.iter().map(|(profiles, _)| profiles));
        marks.extend(self.sweeps().flat_map(|sweep| &sweep.cases).map(|case| &case.profiles));
        let mut overlaid = self.sweeps().flat_map(|sweep| sweep.by_profile.keys());
        marks.iter().any(|profiles| profiles.admit(one) != profiles.admit(other))
            || overlaid.any(|name| [one, other].contains(&Some(name)))
    }
}
