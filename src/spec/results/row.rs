//! One planned run with its outcome, or one line of its table, in which expressions find their values.

use tempolab_core::{
    catalog::{Catalog, Instance},
    error::Result,
    expr::{Evaluated, Expr, Function, Gap, Name, Node, Scope},
    value::Value,
};

use super::{Doubt, Line, Outcome, Sheet, Status};
use crate::{ANALYSE, Membership, Over, Planned, Selection, Term, analysis};

#[derive(Clone, Copy)]
pub struct Row<'s> {
    pub sheet: &'s Sheet<'s>,
    /// That of its run.
    pub index: usize,
    /// Under `over`, the line of the run's table.
    pub line: Option<Line<'s>>,
}

impl<'s> Row<'s> {
    pub fn planned(self) -> Planned<'s> {
        self.sheet.experiment.planned(self.index)
    }

    /// The row of its whole run.
    pub fn run(self) -> Self {
        Self { line: None, ..self }
    }

    /// A row for each line of its run's table.
    pub fn lines(self, over: &Over) -> impl Iterator<Item = Self> + use<'s> {
        let lines = self.sheet.lines(self.index, over).all();
        lines.map(move |line| Self { line: Some(line), ..self })
    }

    /// The same row in another reading of its sheet.
    pub(crate) fn in_sheet(self, sheet: &'s Sheet) -> Self {
        let line = self.line.map(|line| line.among(sheet.lines(self.index, line.over())));
        Self { sheet, line, ..self }
    }

    /// Why it stands for any number of rows, of which not all is known yet, if it does.
    pub fn stands_for_many(self) -> Option<Gap> {
        match self.line {
            Some(line) => line.unknown().cloned(),
            None => self.planned().run.is_pending.then(|| self.unanswered()),
        }
    }

    /// How many rows it counts as. That is 1, unless it stands for a class of an enumeration.
    pub fn weight(self) -> usize {
        self.planned().instance.weight()
    }

    /// Whether the value of this metric or fact is the same on all instances that it stands for.
    fn is_kept(self, name: &str) -> bool {
        match &self.planned().instance.membership {
            Some(Membership::First(call, _)) => call.kept.contains(name),
            _ => true,
        }
    }

    /// Whether this may be a fact that only a run can tell, although a parameter has its name.
    fn is_untold(self, name: &str) -> bool {
        let instance = self.planned().instance;
        (instance.membership.is_some() || instance.is_searched)
            && name != "vertices"
            && self.sheet.experiment.facts.contains(name)
    }

    pub fn label(self) -> &'s str {
        &self.planned().solver.label
    }

    pub fn outcome(self) -> Option<&'s Outcome> {
        self.sheet.outcomes[self.index].as_deref()
    }

    pub fn status(self) -> Option<Status> {
        self.outcome().map(|outcome| outcome.status)
    }

    pub fn is_solved(self) -> bool {
        self.status() == Some(Status::Ok)
    }

    /// Whether its solver had its chance, whatever came of it.
    pub fn was_tried(self) -> bool {
        self.status().is_some_and(|status| status != Status::MissingData)
    }

    /// Why it has no answer, if it has none.
    pub fn unanswered(self) -> Gap {
        let is_outdated = self.sheet.outdated.contains(&self.index);
        let absence = match self.planned().instance.membership {
            _ if is_outdated => "out of date",
            Some(Membership::Unseen) => "for an unfinished shard",
            _ => "not run",
        };
        Gap::Unanswered(self.status().map_or(absence, Status::name))
    }

    fn doubt(self) -> Option<&'s Doubt> {
        self.outcome()?.doubt.as_ref()
    }

    /// Whether it has a result that is shown, but settles nothing.
    pub fn is_outdated(self) -> bool {
        self.doubt().is_some_and(|doubt| *doubt != Doubt::Starved)
    }

    /// Whether its status says how its solver fares, and not just that it had no fair chance.
    pub fn has_sure_status(self) -> bool {
        self.was_tried() && self.doubt() != Some(&Doubt::Starved)
    }

    /// Whether this is the name of its solver's own metric, though its instance has such a fact too.
    fn is_namesake(self, name: &str) -> bool {
        self.sheet.namesakes[self.planned().run.solver].contains(name)
    }

    pub fn fact(self, name: &str) -> Option<&'s Value> {
        self.outcome()?.facts.get(name).filter(|_| self.is_kept(name))
    }

    pub fn eval(self, term: &Term) -> Option<Value> {
        term.expr.eval(&self)
    }

    /// The same with the reason for a missing value.
    pub fn evaluate(self, expr: &Expr) -> Evaluated {
        expr.evaluate(&self).map_err(|gap| gap.in_row(self.index))
    }

    /// A derived metric, a metric or a fact.
    pub fn metric(self, name: &str) -> Option<&'s Value> {
        static NAN: Value = Value::Real(f64::NAN);
        match self.sheet.derived.get(name).map(|column| &column[self.index]) {
            Some(Ok(value)) => Some(value),
            Some(Err(Gap::NaN)) => Some(&NAN),
            Some(Err(_)) => None,
            None => {
                let own = self.outcome()?.metrics.get(name).filter(|_| self.is_kept(name));
                own.or_else(|| self.fact(name).filter(|_| !self.is_namesake(name)))
            }
        }
    }

    /// Makes its network again in this process, as its solver saw it.
    pub fn instance(self, catalog: &Catalog) -> Result<Instance> {
        let outcome = self.outcome();
        let printed = outcome.and_then(|it| it.details.as_ref()?.printed_instance.as_ref());
        let terminals = outcome.map(|it| it.terminals.clone()).unwrap_or_default();
        self.planned().instance.rebuild(printed, &terminals, catalog)
    }

    /// A source or a target that was drawn, and so is known only from the run.
    pub fn drawn(self, name: &str) -> Option<Value> {
        let [source, target] = &self.outcome()?.terminals;
        let vertex = match name {
            "source" => source,
            "target" => target,
            _ => return None,
        };
        self.planned().instance.question.is_drawn().then_some(vertex.as_deref()?.into())
    }

    /// A parameter as the run had it: as planned, or as its instance settled it.
    pub fn parameter(self, name: &Name) -> Option<Value> {
        let details = self.outcome().and_then(|outcome| outcome.details.as_ref());
        let default = || details?.defaults.get(&name.name).cloned();
        let planned = || self.planned().value(name);
        let is_of_solver = || {
            name.owner.as_deref() != Some("instance")
                && self.planned().run.args.get(&name.name).is_some()
        };
        if details.is_some_and(|it| it.is_printed_directed)
            && name.name == "directed"
            && !is_of_solver()
        {
            return Some(true.into());
        }
        match name.owner.as_deref() {
            Some("instance") => planned().or_else(|| self.drawn(&name.name)),
            Some(_) => default().or_else(planned),
            None => default().or_else(planned).or_else(|| self.drawn(&name.name)),
        }
    }

    /// The row whose value `name` is: this one, or another solver's.
    pub fn owner_of(self, name: &Name) -> Option<Self> {
        let experiment = self.sheet.experiment;
        match name.owner.as_deref() {
            None | Some("instance" | "solver") => Some(self.run()),
            Some(label) => {
                let index =
                    experiment.counterpart(self.index, experiment.solver_labelled(label)?).one()?;
                Some(self.sheet.row(index))
            }
        }
    }

    /// The row that `at` reads for this condition.
    pub fn neighbour(self, condition: &Expr) -> Option<Self> {
        let index = self.sheet.neighbours.of(self.sheet.experiment, self.index, condition)?;
        Some(self.sheet.row(index))
    }

    /// What says which run it is and how it ended is tempolab's word, whatever a program prints.
    fn own(self, bare: &Name) -> Option<Value> {
        match bare.name.as_str() {
            "status" => Some(self.status()?.name().into()),
            "checked" => self.is_solved().then_some(self.outcome()?.checked.to_string().into()),
            "solver" | "name" | "case" | "repeat" => self.planned().value(bare),
            name if self.sheet.derived.contains_key(name)
                || self.is_namesake(name)
                || self.is_untold(name) =>
            {
                self.metric(name).cloned()
            }
            name => self.metric(name).cloned().or_else(|| self.parameter(bare)),
        }
    }

    /// Whether its solver may report a metric of this name.
    fn may_report(self, name: &str) -> bool {
        let experiment = self.sheet.experiment;
        match &self.planned().solver.metrics {
            Some(declared) => declared.contains(name),
            None => !experiment.parameter_names.contains(name) && name != "case" && name != "seed",
        }
    }

    fn own_gap(self, name: &str) -> Gap {
        if let Some(Err(gap)) = self.sheet.derived.get(name).map(|column| &column[self.index]) {
            return gap.clone();
        }
        let experiment = self.sheet.experiment;
        let is_expected = self.may_report(name)
            || self.is_namesake(name)
            || experiment.parsed_facts.contains(name);
        if self.is_solved() {
            return if is_expected { Gap::Null } else { Gap::Inapplicable };
        }
        let comes_with_a_run = ["status", "checked"].contains(&name)
            || experiment.glossary.contains_key(name)
            || (["source", "target"].contains(&name)
                && self.planned().instance.question.is_drawn());
        if is_expected || comes_with_a_run { self.unanswered() } else { Gap::Inapplicable }
    }

    /// A metric, or what the run had said of it when it passed a limit.
    fn partial(self, name: &Name) -> Evaluated {
        let row = self.owner_of(name).ok_or(Gap::Inapplicable)?;
        let printed = row.outcome().and_then(|it| it.details.as_ref()?.partial.get(&name.name));
        printed.cloned().or_else(|| self.value(name)).ok_or_else(|| self.gap(name))
    }
}

impl Scope for Row<'_> {
    fn value(&self, name: &Name) -> Option<Value> {
        if let Some(cell) = self.line.and_then(|line| line.cell(name)) {
            return cell.ok();
        }
        match name.owner.as_deref() {
            Some(ANALYSE) if self.sheet.experiment.analysis.is_some() => {
                self.sheet.analysed(&name.name).ok()
            }
            Some("instance") => self.parameter(name).or_else(|| self.fact(&name.name).cloned()),
            Some("solver") => self.parameter(name),
            Some(_) => self.owner_of(name)?.own(&Name { owner: None, name: name.name.clone() }),
            None => self.own(name),
        }
    }

    fn gap(&self, name: &Name) -> Gap {
        if let Some(Err(gap)) = self.line.and_then(|line| line.cell(name)) {
            return gap;
        }
        if let Some(gap) = self.line.and_then(Line::unknown) {
            return gap.clone();
        }
        match (name.owner.as_deref(), self.owner_of(name)) {
            (Some(ANALYSE), None) => self.sheet.analysed(&name.name).err().unwrap_or(Gap::Null),
            (Some("instance"), _)
                if !self.was_tried() && self.sheet.experiment.facts.contains(&name.name) =>
            {
                self.unanswered()
            }
            (Some("instance" | "solver"), _) | (_, None) => Gap::Inapplicable,
            (_, Some(row)) => row.own_gap(&name.name).in_row(row.index),
        }
    }

    fn is_reported(&self, name: &Name) -> bool {
        if let Some(is_reported) = self.line.and_then(|line| line.is_reported(name)) {
            return is_reported;
        }
        if let Some(definition) = self.sheet.experiment.derived.get(&name.name)
            && self.sheet.derived.contains_key(name.name.as_str())
        {
            // A definition may read a metric of its own name, so this does not go through `Scope`.
            return self.sheet.experiment.reads(&definition.term, &|name| {
                self.owner_of(name).is_some_and(|row| row.reports(&name.name))
            });
        }
        !matches!(name.owner.as_deref(), Some("instance" | "solver"))
            && self.owner_of(name).is_some_and(|row| row.reports(&name.name))
    }

    fn beyond(&self, part: &Expr) -> Evaluated {
        match &part.node {
            Node::Call(Function::At, arguments) => {
                self.neighbour(&arguments[1]).ok_or(Gap::Inapplicable)?.evaluate(&arguments[0])
            }
            Node::Call(Function::Partial, arguments) => match &arguments[0].node {
                Node::Name(name) => self.partial(name),
                _ => Err(Gap::Inapplicable),
            },
            Node::OverVertices(aggregate) => {
                analysis::over_lines(aggregate, &Selection::of_vertices(aggregate), self.run())
            }
            _ => Err(Gap::Inapplicable),
        }
    }
}

impl Row<'_> {
    /// Whether its outcome has a value of this name.
    fn reports(self, name: &str) -> bool {
        self.outcome().is_some_and(|outcome| {
            outcome.metrics.contains_key(name)
                || outcome.facts.contains_key(name)
                || outcome.details.as_ref().is_some_and(|it| it.partial.contains_key(name))
        })
    }
}
