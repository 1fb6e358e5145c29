//! Literals and clauses.

use std::ops::Not;

/// The statement that a variable has a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    /// The literal that holds when `variable` is `value`.
    pub fn new(variable: usize, value: bool) -> Self {
        Self::from_index(variable << 1 | usize::from(value))
    }

    /// The inverse of [`index`](Self::index).
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// The variable, from 0.
    pub fn variable(self) -> usize {
        self.index() >> 1
    }

    /// The value that makes the literal hold.
    pub fn value(self) -> bool {
        self.0 & 1 == 1
    }

    /// A dense index for tables with two entries per variable.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether the literal holds when each variable has its entry in `values`.
    pub fn holds(self, values: &[bool]) -> bool {
        values[self.variable()] == self.value()
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A clause kept as a range: some street from `first` to `last` runs one way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The lowest index in the range.
    pub first: u32,
    /// The highest index in the range.
    pub last: u32,
    /// Whether the way is east or south.
    pub forward: bool,
}

impl Span {
    /// The indices in the range.
    pub fn range(self) -> std::ops::Range<usize> {
        self.first as usize..self.last as usize + 1
    }
}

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
