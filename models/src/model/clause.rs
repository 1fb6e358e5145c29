//! Clauses.

use crate::literal::Lit;
use crate::spans::Span;

/// The literals of a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// One of two literals holds: a row's, then a column's.
    Pair([Lit; 2]),
    /// One of a range of parallel streets runs one way.
    Span(Span),
}

/// What a clause stands for. The numbers are indices of trips, or for a lock of a street.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// Some row between the trip's ends carries it east or west.
    Across(usize),
    /// Some column between the trip's ends carries it south or north.
    Down(usize),
    /// The trip can leave its start.
    Leave(usize),
    /// The trip can enter its end.
    Enter(usize),
    /// The street is not reversed.
    Lock(usize),
}

impl Origin {
    /// The index of the trip behind the clause, unless it is a lock.
    pub fn trip(self) -> Option<usize> {
        match self {
            Self::Across(trip) | Self::Down(trip) | Self::Leave(trip) | Self::Enter(trip) => {
                Some(trip)
            }
            Self::Lock(_) => None,
        }
    }
}

/// A disjunction that every valid plan satisfies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clause {
    /// Its literals.
    pub shape: Shape,
    /// The requirement or lock that it comes from.
    pub origin: Origin,
}
