//! Presolve: rounds of reductions that keep the least work, and the way back from them.

use super::equivalence::merge_equivalent;
use super::fixing::{leave_unwanted, probe};
use super::propagate::Propagator;
use super::substitute::{Fate, substitute};
use super::{Conflict, Formula, ShortestSpans};
use crate::Plan;
use crate::model::Model;

/// How many variables each reduction removed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Removed {
    /// Forced by unit propagation.
    pub propagated: usize,
    /// Forced because the other value leads to a conflict.
    pub probed: usize,
    /// Left at their free value, since no open clause wants the other.
    pub unwanted: usize,
    /// Merged into an equivalent variable.
    pub merged: usize,
}

/// A formula that stands for a model: its least cost, plus the committed work, is the least work.
#[derive(Clone, Debug)]
pub struct Presolved {
    pub(super) formula: Formula,
    pub(super) committed: u64,
    removed: Removed,
    /// The fate of each variable at each step, oldest step first.
    history: Vec<Vec<Fate>>,
}

impl Presolved {
    /// Presolves a model in near-linear time. `None` proves that the city is impossible.
    pub fn new(model: Model<'_>) -> Option<Self> {
        let mut shortest = ShortestSpans::new(model.objective().len());
        model.for_each_span(|span| shortest.insert(span));
        let mut formula = Formula::without_spans(model);
        formula.add_minimal_spans(shortest);
        let mut presolved = Self::from_formula(formula);
        presolved.reduce().ok().map(|()| presolved)
    }

    /// The model with no reduction applied.
    pub fn skipped(model: Model<'_>) -> Self {
        Self::from_formula(Formula::new(model))
    }

    pub(super) fn from_formula(formula: Formula) -> Self {
        Self { formula, committed: 0, removed: Removed::default(), history: Vec::new() }
    }

    /// What is left to solve.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The work that the removed variables cost.
    pub fn committed_work(&self) -> u64 {
        self.committed
    }

    /// What each reduction removed.
    pub fn removed(&self) -> Removed {
        self.removed
    }

    /// The plan for the model that an assignment to the formula stands for.
    ///
    /// # Panics
    /// If `values` has fewer entries than the formula has variables.
    pub fn plan(&self, model: Model<'_>, values: Vec<bool>) -> Plan {
        Plan::from_forward(model.city(), self.restore(values))
    }

    pub(super) fn restore(&self, values: Vec<bool>) -> Vec<bool> {
        self.history.iter().rev().fold(values, |later, fates| {
            let mut kept = 0;
            let value = |&fate| {
                kept += usize::from(fate == Fate::Kept);
                if fate == Fate::Kept { later[kept - 1] } else { fate == Fate::Fixed(true) }
            };
            let mut values: Vec<bool> = fates.iter().map(value).collect();
            for (variable, fate) in fates.iter().enumerate() {
                if let Fate::Merged(leader) = fate {
                    values[variable] = leader.holds(&values);
                }
            }
            values
        })
    }

    /// A step has to shrink the formula by a fixed share to earn another, so the total is linear.
    pub(super) fn reduce(&mut self) -> Result<(), Conflict> {
        while !self.formula.prices.is_empty() {
            let before = self.formula.prices.len();
            self.fix()?;
            let fixed = self.formula.prices.len();
            if 4 * fixed > before {
                self.merge()?;
                if 8 * self.formula.prices.len() > 7 * fixed {
                    break;
                }
            }
        }
        Ok(())
    }

    pub(super) fn fix(&mut self) -> Result<(), Conflict> {
        let mut propagator = Propagator::new(&self.formula)?;
        let propagated = propagator.trail.len();
        probe(&self.formula, &mut propagator)?;
        let forced = propagator.trail.len();
        let mut values: Vec<_> =
            (0..self.formula.prices.len()).map(|v| propagator.value(v)).collect();
        leave_unwanted(&self.formula, &propagator, &mut values);
        drop(propagator);
        self.removed.propagated += propagated;
        self.removed.probed += forced - propagated;
        self.removed.unwanted += values.iter().flatten().count() - forced;
        self.apply(values.iter().map(|value| value.map_or(Fate::Kept, Fate::Fixed)).collect())
    }

    pub(super) fn merge(&mut self) -> Result<(), Conflict> {
        let fates = merge_equivalent(&self.formula)?;
        let merged = fates.iter().filter(|&&fate| fate != Fate::Kept).count();
        self.removed.merged += merged;
        if merged == 0 { Ok(()) } else { self.apply(fates) }
    }

    fn apply(&mut self, fates: Vec<Fate>) -> Result<(), Conflict> {
        let (formula, committed) = substitute(&self.formula, &fates)?;
        self.formula = formula;
        self.committed += committed;
        self.history.push(fates);
        Ok(())
    }
}
