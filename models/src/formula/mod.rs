//! The model in the form that solvers take, and presolve.
//!
//! A [`Formula`] differs from the [`Model`] in one way: a variable is true when its street runs
//! east or south, whichever way it runs now. Every literal of a span then has the same sign, and
//! a span stays a range however many variables presolve removes.

mod equivalence;
mod fixing;
mod presolve;
mod propagate;
mod spans;
mod substitute;

pub use presolve::{Presolved, Removed};
pub(crate) use spans::ShortestSpans;

use crate::graph::{Lists, connected_components};
use crate::model::{Lit, Model, Span};

const STREETS_PER_BLOCK: usize = 4096;

/// The price of one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Price {
    /// The value that costs nothing.
    pub free: bool,
    /// What the other value costs.
    pub work: u64,
}

/// Prices, and clauses over the variables that they belong to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula {
    /// One price for each variable.
    pub prices: Vec<Price>,
    /// Clauses of two literals on different variables.
    pub pairs: Vec<[Lit; 2]>,
    /// Clauses that some variable in a range has the value `forward`.
    pub spans: Vec<Span>,
}

/// A piece of a formula that shares no variable with the rest.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Part {
    /// The piece, with its variables numbered from 0.
    pub formula: Formula,
    /// The number of each of its variables in the whole.
    pub variables: Vec<usize>,
}

impl Part {
    /// A formula as its own only part.
    pub fn whole(formula: Formula) -> Self {
        Self { variables: (0..formula.prices.len()).collect(), formula }
    }
}

impl Formula {
    /// Every clause of the model, as it stands.
    fn new(model: Model<'_>) -> Self {
        let mut spans = Vec::new();
        model.for_each_span(|span| spans.push(span));
        Self { spans, ..Self::without_spans(model) }
    }

    fn without_spans(model: Model<'_>) -> Self {
        let streets = model.city().streets();
        let prices = streets.iter().zip(model.objective());
        let prices = prices
            .map(|(street, work)| Price { free: street.heading.is_forward(), work: work.into() });
        // Ordered roughly along the longer side, the pairs let later passes stay in cache.
        let longer = usize::from(model.city().columns().len() >= model.city().rows().len());
        let pairs =
            model.city().trips().iter().filter_map(|&trip| model.needs(trip).pairs).flatten();
        let blocks = pairs.map(|pair| (pair[longer].variable() / STREETS_PER_BLOCK, pair));
        let pairs = Lists::new(streets.len().div_ceil(STREETS_PER_BLOCK), blocks).into_items();
        Self { prices: prices.collect(), pairs, spans: Vec::new() }
    }

    /// What an assignment costs.
    pub fn cost(&self, values: &[bool]) -> u64 {
        let paid = self.prices.iter().zip(values).filter(|&(price, &value)| value != price.free);
        paid.map(|(price, _)| price.work).sum()
    }

    /// Tries each variable's free value in turn, dearest first, and propagates.
    ///
    /// `None` is no proof that the clauses cannot hold: the search never takes a choice back.
    pub fn greedy_assignment(&self) -> Option<Vec<bool>> {
        let mut propagator = propagate::Propagator::new(self).ok()?;
        let mut order: Vec<usize> = (0..self.prices.len()).collect();
        order.sort_by_key(|&variable| std::cmp::Reverse(self.prices[variable].work));
        for variable in order {
            let free = Lit::new(variable, self.prices[variable].free);
            propagator.try_assign(free).or_else(|_| propagator.try_assign(!free)).ok()?;
        }
        (0..self.prices.len()).map(|variable| propagator.value(variable)).collect()
    }

    /// Splits the formula into independent parts, each with its variables in their old order.
    pub fn parts(&self) -> Vec<Part> {
        let links = self.pairs.iter().map(|pair| pair.map(Lit::variable));
        let runs = self.spans.iter().map(|span| span.range());
        let (part_of, count) = connected_components(self.prices.len(), links, runs);
        let mut parts = vec![Part::default(); count];
        let mut position = Vec::with_capacity(self.prices.len());
        for (variable, &price) in self.prices.iter().enumerate() {
            let part = &mut parts[part_of[variable] as usize];
            position.push(part.variables.len() as u32);
            part.variables.push(variable);
            part.formula.prices.push(price);
        }
        for pair in &self.pairs {
            let moved = pair.map(|lit| Lit::new(position[lit.variable()] as usize, lit.value()));
            parts[part_of[pair[0].variable()] as usize].formula.pairs.push(moved);
        }
        for &span in &self.spans {
            let moved = Span {
                first: position[span.first as usize],
                last: position[span.last as usize],
                ..span
            };
            parts[part_of[span.first as usize] as usize].formula.spans.push(moved);
        }
        parts
    }
}

/// The clauses cannot all hold.
#[derive(Clone, Copy, Debug)]
struct Conflict;

#[cfg(test)]
mod tests;
