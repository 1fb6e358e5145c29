//! A city in which each trip and lock can be switched on by an assumption.

use manhattan_models::Plan;
use manhattan_models::model::{Clause, Lit, Model, Origin, Shape};

use crate::SolveError;
use crate::cnf::{Cnf, PaidLit};
use crate::oracle::{Oracle, Verdict, flags};

/// A group of clauses that the user asked for as one thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Group {
    Trip(usize),
    Lock(usize),
}

impl Group {
    /// Every group of a city, ascending.
    pub(super) fn all(model: Model<'_>) -> Vec<Self> {
        let locks =
            (0..model.objective().len()).filter(|&street| model.lock_clause(street).is_some());
        (0..model.city().trips().len()).map(Self::Trip).chain(locks.map(Self::Lock)).collect()
    }

    pub(super) fn of(clause: &Clause) -> Self {
        match clause.origin {
            Origin::Lock(street) => Self::Lock(street),
            origin => Self::Trip(origin.trip().unwrap_or_default()),
        }
    }

    pub(super) fn trip(self) -> Option<usize> {
        if let Self::Trip(trip) = self { Some(trip) } else { None }
    }

    pub(super) fn lock(self) -> Option<usize> {
        if let Self::Lock(street) = self { Some(street) } else { None }
    }

    pub(super) fn clauses(self, model: Model<'_>) -> Vec<Clause> {
        match self {
            Self::Trip(trip) => model.trip_clauses(trip).collect(),
            Self::Lock(street) => model.lock_clause(street).into_iter().collect(),
        }
    }
}

pub(super) struct Selectors<'a> {
    model: Model<'a>,
    pub(super) cnf: Cnf,
    oracle: Oracle,
}

impl<'a> Selectors<'a> {
    pub(super) fn new(model: Model<'a>) -> Self {
        Self { model, cnf: Cnf::new(model.objective().len()), oracle: Oracle::new() }
    }

    /// Adds a group's clauses, and returns the literal that switches them on. They ascend.
    pub(super) fn add(&mut self, group: Group) -> PaidLit {
        let (model, selector) = (self.model, self.cnf.fresh());
        let paid = |reversed: Lit| PaidLit::from_index(reversed.index());
        for clause in group.clauses(model) {
            let literals = match clause.shape {
                Shape::Pair(lits) => lits.map(paid).to_vec(),
                Shape::Span(span) => self
                    .cnf
                    .span_literals(span, &|street, forward| paid(model.runs(street, forward))),
            };
            self.cnf.add(literals.into_iter().chain([!selector]));
        }
        selector
    }

    /// A plan under the assumptions, or else some of them that cannot hold together, ascending.
    pub(super) fn solve(
        &mut self,
        assumptions: &[PaidLit],
    ) -> Result<Result<Plan, Vec<PaidLit>>, SolveError> {
        Ok(match self.oracle.solve(&self.cnf, assumptions)? {
            Verdict::Satisfiable(reversed) => {
                Ok(Plan::new(flags(&reversed, self.model.objective().len())))
            }
            Verdict::Unsatisfiable(mut core) => {
                core.sort_unstable();
                core.dedup();
                Err(core)
            }
        })
    }
}
