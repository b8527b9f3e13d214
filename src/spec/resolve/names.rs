//! Checks that every name in an expression means something, and every word that it is compared with.

use indexmap::IndexSet;
use tempolab_core::{
    error::unknown,
    expr::{Expr, Function, Name, Node},
    table::VERTICES,
    value::Value,
};

use super::{
    Resolver, Vocabulary,
    vocabulary::{OF_INSTANCE, OF_RUN, SolverWords},
};
use crate::{ANALYSE, Claim, Derived, Macro, Selection, Term, Test, results::LINE};

const STATUSES: [&str; 7] =
    ["ok", "timeout", "out-of-memory", "unsupported", "missing-data", "crashed", "wrong"];
const LEVELS: [&str; 4] = ["optimal", "feasible", "partly", "no"];

impl Resolver<'_, '_> {
    pub(super) fn check_expressions(&mut self) {
        let syntax = self.syntax;
        for filter in syntax.instances.iter().flatten().filter_map(|it| it.filter.as_ref()) {
            self.check_planned(filter, None);
        }
        for (entry, words) in syntax.solvers.iter().zip(&self.vocabulary.solvers) {
            if let Some(filter) = entry.as_ref().and_then(|entry| entry.filter.as_ref()) {
                self.check_planned(filter, Some(words));
            }
        }
        let everything = Selection::default();
        for (name, derived) in &syntax.derived {
            derived.iter().for_each(|derived| self.check_derived(derived));
            if Vocabulary::is_taken(&name.value)
                || self.vocabulary.glossary.contains_key(name.value.as_str())
            {
                let message = format!("runs already have `{}`; choose another name", name.value);
                self.source.report(name.span.clone(), message);
            }
            self.vocabulary.derived.insert(name.value.clone());
        }
        syntax.metrics.iter().for_each(|term| self.check_term(term, &everything));
        for Macro { term, selection, .. } in &syntax.macros {
            self.check_terms(selection.terms().chain([term]), selection);
        }
        for search in syntax.instances.iter().flatten().filter_map(|entry| entry.search.as_ref()) {
            search
                .filter
                .iter()
                .chain([&search.objective])
                .for_each(|term| self.check_term(term, &everything));
        }
        syntax.claims.iter().for_each(|(_, claim)| self.check_claim(claim));
        syntax.report.iter().for_each(|(_, item)| self.check_terms(item.terms(), &item.selection));
    }

    fn check_derived(&self, derived @ Derived { term, selection, .. }: &Derived) {
        self.check_terms(selection.filter.iter().chain([term]), selection);
        // Its value is for whole runs, and so are its groups.
        self.check_terms(&selection.by, &Selection::default());
        for term in derived.terms().filter(|_| self.vocabulary.analysis.is_some()) {
            for (_, span) in
                term.expr.names().filter(|(name, _)| name.owner.as_deref() == Some(ANALYSE))
            {
                let message = "the analysis is handed the derived metrics, so they cannot read it";
                self.source.report(term.place.of(span), message);
            }
        }
    }

    fn check_terms<'t>(&self, terms: impl IntoIterator<Item = &'t Term>, selection: &Selection) {
        if let Some(over) = &selection.over {
            self.check_table(&over.table, &self.selected(selection), &selection.span);
        }
        terms.into_iter().for_each(|term| self.check_term(term, selection));
    }

    fn check_claim(&self, claim: &Claim) {
        self.check_terms(claim.terms(), &claim.selection);
        for statement in [&claim.statement].into_iter().chain(&claim.erratum) {
            let Test::Published(published) = &statement.test else { continue };
            for cell in published.lines.iter().flat_map(|line| line.keys.iter().chain(&line.values))
            {
                if let Err(cause) = self.check_word(&cell.term.text, &cell.text) {
                    cell.report(self.source, cause);
                }
            }
        }
    }

    /// Checks a `where` that is evaluated before anything has run.
    fn check_planned(&self, term: &Term, solver: Option<&SolverWords>) {
        let vocabulary = &self.vocabulary;
        let of_instance: Vec<&str> =
            vocabulary.instance_params.iter().map(String::as_str).collect();
        let own: Vec<&str> = solver.iter().flat_map(|it| &it.params).map(String::as_str).collect();
        let of_run: &[&str] = if solver.is_some() { &OF_RUN } else { &[] };
        for (name, span) in term.expr.names().filter(|_| !vocabulary.has_gaps) {
            let known = match name.owner.as_deref() {
                None => [&own, &of_instance, &OF_INSTANCE[..], of_run].concat(),
                Some("instance") => of_instance.clone(),
                Some("solver") => own.clone(),
                Some(_) => Vec::new(),
            };
            let message = if known.contains(&name.name.as_str()) {
                continue;
            } else if vocabulary.is_metric(&name.name) {
                format!(
                    "`{name}` is a metric, but this is decided before anything runs; use a parameter or `name`"
                )
            } else {
                unknown("parameter", &name.to_string(), known)
            };
            self.source.report(term.place.of(span), message);
        }
        self.check_words(term);
    }

    fn selected(&self, selection: &Selection) -> Vec<&SolverWords> {
        let solvers = self.vocabulary.solvers.iter().enumerate();
        solvers.filter(|&(at, _)| selection.has_solver(at)).map(|(_, words)| words).collect()
    }

    fn check_term(&self, term: &Term, selection: &Selection) {
        self.check_part(
            &term.expr,
            term,
            selection,
            selection.over.as_ref().map(|it| it.table.as_str()),
        );
        self.source.at(&term.place.span, term.shown_unit(&self.vocabulary.glossary));
        self.check_words(term);
    }

    /// Checks the names in a part of `term`, whose rows are runs or else the lines of `table`.
    fn check_part(&self, part: &Expr, term: &Term, selection: &Selection, table: Option<&str>) {
        match &part.node {
            Node::Name(name) => {
                self.source.at(&term.place.of(&part.span), self.check_name(name, selection, table));
            }
            Node::OverVertices(aggregate) => {
                self.check_part(aggregate, term, selection, Some(VERTICES))
            }
            node => {
                let is_of_other_run = matches!(node, Node::Call(Function::At, _));
                let table = table.filter(|_| !is_of_other_run);
                part.operands()
                    .into_iter()
                    .for_each(|it| self.check_part(it, term, selection, table));
            }
        }
    }

    /// The solvers among whose words `name` is to be found.
    fn owners(&self, name: &Name, selection: &Selection) -> Result<Vec<&SolverWords>, String> {
        let labels = &self.syntax.labels;
        match name.owner.as_deref() {
            None | Some("solver") => Ok(self.selected(selection)),
            Some("instance") => Ok(Vec::new()),
            Some(ANALYSE) if let Some(words) = &self.vocabulary.analysis => Ok(vec![words]),
            Some(label) => match labels.iter().position(|known| known == label) {
                Some(solver) => Ok(vec![&self.vocabulary.solvers[solver]]),
                None => Err(unknown("solver label", label, labels)),
            },
        }
    }

    fn check_name(
        &self,
        full: &Name,
        selection: &Selection,
        table: Option<&str>,
    ) -> Result<(), String> {
        let vocabulary = &self.vocabulary;
        let solvers = self.owners(full, selection)?;
        let mut known: IndexSet<&str> = match full.owner.as_deref() {
            Some("instance") => vocabulary
                .instance_params
                .iter()
                .chain(&vocabulary.facts)
                .map(String::as_str)
                .collect(),
            Some("solver") => solvers
                .iter()
                .flat_map(|it| &it.params)
                .map(String::as_str)
                .chain(["seed"])
                .collect(),
            Some(ANALYSE) if let Some(words) = &vocabulary.analysis => {
                words.metrics.iter().map(String::as_str).collect()
            }
            _ => vocabulary.bare(&solvers),
        };
        if let Some(table) = table.filter(|_| full.owner.as_deref() != Some("solver")) {
            for words in &solvers {
                let Some(columns) = words.columns(table) else { return Ok(()) };
                known.extend(columns);
            }
            known.extend(full.owner.is_none().then_some(LINE));
        }
        let name = &full.name;
        if known.contains(name.as_str())
            || vocabulary.has_gaps
            || solvers.iter().any(|it| it.is_open)
        {
            return Ok(());
        }
        let mut own_tables = solvers.iter().flat_map(|words| &words.tables);
        if let Some((table, _)) =
            own_tables.find(|(_, columns)| columns.as_ref().is_some_and(|it| it.contains(name)))
        {
            return Err(format!(
                "`{name}` is a column of a table, which takes `over: {table}` and no `at`"
            ));
        }
        let has = |words: &SolverWords| {
            let columns = table.and_then(|table| words.columns(table)).unwrap_or_default();
            words.metrics.contains(name)
                || words.params.contains(name)
                || columns.contains(&name.as_str())
        };
        match vocabulary.solvers.iter().zip(&self.syntax.labels).find(|(words, _)| has(words)) {
            Some((_, label)) => Err(format!("only another solver has `{name}`, such as `{label}`")),
            None if table.is_some() => Err(unknown("column, metric or parameter", name, known)),
            None => Err(unknown("metric or parameter", name, known)),
        }
    }

    /// Reports each comparison of a name with a word that it cannot take, such as
    /// `status != "time-out"`, which would be true of every row.
    fn check_words(&self, term: &Term) {
        for part in term.expr.parts() {
            let Node::Binary(operator, left, right) = &part.node else { continue };
            for (one, other) in [(left, right), (right, left)] {
                let (Node::Name(Name { name, .. }), Node::Literal(value)) =
                    (&one.node, &other.node)
                else {
                    continue;
                };
                let result = match value {
                    _ if !operator.compares() => Ok(()),
                    Value::Text(word) => self.check_word(name, word),
                    _ if self.syntax.versions.has(name, value)
                        && self.vocabulary.untyped.contains(name) =>
                    {
                        Err(format!(
                            "`{name}` has this number in several spellings; put quotes around the one that is meant"
                        ))
                    }
                    _ => Ok(()),
                };
                self.source.at(&term.place.of(&other.span), result);
            }
        }
    }

    fn check_word(&self, name: &str, word: &str) -> Result<(), String> {
        let vocabulary = &self.vocabulary;
        let is_reported = vocabulary.is_metric(name)
            || vocabulary.solvers.iter().any(|words| words.metrics.contains(name));
        let (what, known): (&str, Vec<&str>) = match (name, vocabulary.choices.get(name)) {
            ("status", _) => ("status", STATUSES.into()),
            ("checked", None) => ("level of checking", LEVELS.into()),
            _ if is_reported || vocabulary.has_gaps => return Ok(()),
            ("solver", _) => {
                ("solver label", self.syntax.labels.iter().map(String::as_str).collect())
            }
            ("case", _) => ("case", vocabulary.cases.iter().map(String::as_str).collect()),
            ("name", _) if !vocabulary.has_unknown_names => {
                ("instance name", vocabulary.instance_names.iter().map(String::as_str).collect())
            }
            (_, Some(Some(choices))) => (name, choices.iter().map(String::as_str).collect()),
            _ => return Ok(()),
        };
        if known.contains(&word) { Ok(()) } else { Err(unknown(what, word, known)) }
    }
}
