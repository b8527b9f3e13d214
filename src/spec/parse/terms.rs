//! Reads expressions. What their names mean is for the next pass to say.

use tempolab_core::{
    catalog::{Bounds, Param},
    error::unknown,
    expr::{self, Aggregate, Expr, Function, Operator},
    value::Value,
};

use super::{Content, Fields, Node, Parser, fields::COMMA_HINT};
use crate::{Derived, Over, Selection, Term, terms::Place};

pub(crate) const DERIVE_KEYS: &[&str] = &["value", "solver", "over", "where", "by"];
pub(super) const FORMAT_KEYS: &[&str] = &["value", "unit", "digits"];

/// Whether an expression is plainly a number, where a condition is wanted.
fn is_arithmetic(expr: &Expr) -> bool {
    use expr::Node::*;
    match &expr.node {
        Binary(Operator::And | Operator::Or, left, right) => {
            is_arithmetic(left) || is_arithmetic(right)
        }
        Binary(operator, ..) => !operator.compares(),
        Call(Function::At | Function::Partial, arguments) => is_arithmetic(&arguments[0]),
        Call(function, _) => !matches!(function, Function::Close | Function::Finite | Function::If),
        Aggregate(function, _) => !matches!(function, self::Aggregate::All | self::Aggregate::Any),
        Literal(value) => !matches!(value, Value::Bool(_)),
        Negate(_) | OverVertices(_) => true,
        Name(_) | Not(_) => false,
    }
}

impl Parser<'_> {
    pub(super) fn term(&self, node: &Node) -> Option<Term> {
        self.term_in(node, self.source.string(node)?)
    }

    /// Parses `text`, which is `node` or stands somewhere in it.
    pub(super) fn term_in(&self, node: &Node, text: &str) -> Option<Term> {
        let is_exact = self.source.spells(&node.span, text);
        let place = Place { span: node.span.clone(), is_exact };
        match Expr::parse(text, &self.labels) {
            Ok(expr) => Some(Term {
                text: text.to_owned(),
                expr,
                heading: None,
                unit: None,
                digits: None,
                place,
            }),
            Err(mistake) => {
                let is_cut = text.matches('(').count() != text.matches(')').count();
                let hint = if is_cut { format!("; {COMMA_HINT}") } else { String::new() };
                self.source.fail(place.of(&mistake.span), format!("{mistake}{hint}"))
            }
        }
    }

    /// A term that is true or false. A bare number would count as true, and so could never fail.
    pub(super) fn condition(&self, node: &Node) -> Option<Term> {
        let term = self.term(node)?;
        if is_arithmetic(&term.expr) {
            let message = "this is a number, not a condition; compare it with something";
            return self.source.fail(node.span.clone(), message);
        }
        Some(term)
    }

    pub(super) fn row_term(&self, node: &Node) -> Option<Term> {
        self.per_row(self.term(node)?)
    }

    pub(super) fn row_condition(&self, node: &Node) -> Option<Term> {
        self.per_row(self.condition(node)?)
    }

    fn per_row(&self, term: Term) -> Option<Term> {
        if let Some(part) = term.expr.parts().find(|part| part.is_aggregate()) {
            let message = "this is evaluated for each row, so it cannot aggregate";
            return self.source.fail(term.place.of(&part.span), message);
        }
        Some(term)
    }

    /// One term, a list of them, or a map from heading to term.
    pub(super) fn terms(&self, node: &Node) -> Vec<Term> {
        let mut terms = Vec::new();
        for item in node.items() {
            if !matches!(item.content, Content::Map(_)) {
                terms.extend(self.term(item));
                continue;
            }
            for entry in self.source.entries(item) {
                let heading = Some(entry.key.to_owned());
                let term = match entry.value.content {
                    Content::Map(_) => self
                        .source
                        .fields(entry.value, FORMAT_KEYS)
                        .and_then(|it| self.formatted_term(&it)),
                    _ => self.term(entry.value),
                };
                terms.extend(term.map(|term| Term { heading, ..term }));
            }
        }
        terms
    }

    /// A term with the keys that say how to write its values.
    pub(super) fn formatted_term(&self, fields: &Fields) -> Option<Term> {
        let places = Param::new::<usize>("digits", "").within(Bounds::at_least(0.0).at_most(17.0));
        let digits = fields.get("digits").and_then(|node| self.source.typed(node, &places));
        Some(Term { unit: fields.text("unit"), digits, ..self.term(fields.required("value")?)? })
    }

    pub(super) fn selection(&self, fields: &Fields) -> Selection {
        let over = fields.spanned("over");
        Selection {
            span: over.as_ref().map_or(fields.span, |table| &table.span).clone(),
            over: over.map(|table| Over { table: table.value, ..Over::default() }),
            solvers: fields.items("solver").iter().filter_map(|it| self.labelled(it)).collect(),
            filter: fields.get("where").and_then(|node| self.row_condition(node)),
            by: fields.items("by").iter().filter_map(|node| self.row_term(node)).collect(),
        }
    }

    /// An entry of `derive`: an expression, or a map that has one as its `value`.
    pub(super) fn derived(&self, node: &Node) -> Option<Derived> {
        let is_map = matches!(node.content, Content::Map(_));
        let fields = if is_map { Some(self.source.fields(node, DERIVE_KEYS)?) } else { None };
        let term =
            self.term(fields.as_ref().map_or(Some(node), |fields| fields.required("value"))?)?;
        let selection = fields.as_ref().map(|fields| self.selection(fields)).unwrap_or_default();
        let is_of_group = fields.is_some_and(|fields| fields.get("by").is_some());
        let message = match (term.expr.aggregates(), is_of_group || selection.over.is_some()) {
            (true, false) => {
                "this is evaluated for each row, so it cannot aggregate; write {value: …, by: []} \
                 for the value over all rows"
            }
            (false, true) => "with `over` or `by`, this must aggregate, as `mean(x)` does",
            _ => {
                let selection = selection.reading(selection.terms().chain([&term]));
                return Some(Derived { term, selection, is_of_group });
            }
        };
        self.source.fail(term.place.span, message)
    }

    /// The number of the solver whose label `node` is.
    fn labelled(&self, node: &Node) -> Option<usize> {
        let label = self.source.string(node)?;
        let number = self.labels.iter().position(|&known| known == label);
        self.source
            .at(&node.span, number.ok_or_else(|| unknown("solver label", label, &self.labels)))
    }
}
