//! Plain clauses for varisat and good_lp, with long spans shortened by shared helper variables.
//!
//! A helper stands for "some street in this aligned block runs that way". A span is the few blocks
//! that tile it, so it takes a logarithmic number of literals, and all helpers take linear space.

use std::collections::HashMap;

use manhattan_models::formula::Formula;
use manhattan_models::model::{Lit, Span};

/// The smallest block. Spans shorter than two of them are written out.
const LEAF: u32 = 8;

/// Clauses in which a true variable is a street that is paid for, or a helper.
#[derive(Debug)]
pub(crate) struct Cnf {
    variables: usize,
    literals: Vec<Lit>,
    ends: Vec<usize>,
    helpers: HashMap<Span, Lit>,
}

impl Cnf {
    pub(crate) fn new(variables: usize) -> Self {
        Self { variables, literals: Vec::new(), ends: vec![0], helpers: HashMap::new() }
    }

    pub(crate) fn of(formula: &Formula) -> Self {
        let runs =
            |variable: usize, forward| Lit::new(variable, forward != formula.prices[variable].free);
        let mut cnf = Self::new(formula.prices.len());
        for pair in &formula.pairs {
            cnf.add(pair.map(|lit| runs(lit.variable(), lit.value())));
        }
        for &span in &formula.spans {
            let literals = cnf.span_literals(span, &runs);
            cnf.add(literals);
        }
        cnf
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    pub(crate) fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        self.ends.windows(2).map(|ends| &self.literals[ends[0]..ends[1]])
    }

    /// The positive literal of a new variable.
    pub(crate) fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit::new(self.variables - 1, true)
    }

    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.literals.extend(clause);
        self.ends.push(self.literals.len());
    }

    /// Literals whose disjunction stands for the span. `runs` gives a street's literal for a way.
    pub(crate) fn span_literals(
        &mut self,
        span: Span,
        runs: &impl Fn(usize, bool) -> Lit,
    ) -> Vec<Lit> {
        let mut literals = Vec::new();
        let mut first = span.first;
        while first <= span.last {
            let size = 1 << first.trailing_zeros().min((span.last - first + 1).ilog2());
            if size < LEAF || span.last - span.first < 2 * LEAF {
                literals.push(runs(first as usize, span.forward));
                first += 1;
            } else {
                literals.push(self.helper(Span { first, last: first + size - 1, ..span }, runs));
                first += size;
            }
        }
        literals
    }

    fn helper(&mut self, block: Span, runs: &impl Fn(usize, bool) -> Lit) -> Lit {
        if let Some(&helper) = self.helpers.get(&block) {
            return helper;
        }
        let middle = block.first.midpoint(block.last);
        let members: Vec<Lit> = if block.last - block.first < LEAF {
            block.range().map(|street| runs(street, block.forward)).collect()
        } else {
            vec![
                self.helper(Span { last: middle, ..block }, runs),
                self.helper(Span { first: middle + 1, ..block }, runs),
            ]
        };
        let helper = self.fresh();
        self.add(members.into_iter().chain([!helper]));
        self.helpers.insert(block, helper);
        helper
    }
}

/// The formula's values for an assignment to its [`Cnf`].
pub(crate) fn formula_values(formula: &Formula, paid: &[bool]) -> Vec<bool> {
    formula.prices.iter().zip(paid).map(|(price, &paid)| price.free != paid).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The streets that a literal stands for, following the helpers' clauses down.
    fn streets(cnf: &Cnf, lit: Lit) -> Vec<usize> {
        match cnf.clauses().find(|clause| clause.last() == Some(&!lit)) {
            Some([members @ .., _]) => {
                members.iter().flat_map(|&member| streets(cnf, member)).collect()
            }
            _ => vec![lit.variable()],
        }
    }

    #[test]
    fn helpers_tile_every_span_exactly() {
        let mut cnf = Cnf::new(100);
        for (first, last) in (0..100).flat_map(|first| (first..100).map(move |last| (first, last)))
        {
            let span = Span { first, last, forward: true };
            let literals = cnf.span_literals(span, &Lit::new);
            assert!(literals.len() <= 19);
            assert!(literals.into_iter().flat_map(|lit| streets(&cnf, lit)).eq(span.range()));
        }
        assert!(cnf.variables() < 125);
    }
}
