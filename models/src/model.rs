//! The clause model: one variable per street, at most four clauses per requirement.
//!
//! Variable `i` is true when street `i` is reversed, so the objective is the plain sum of the work
//! of the true variables. `docs/model.md` proves that the clauses are exact.

use std::collections::HashSet;
use std::ops::Not;

use crate::{City, Crossing, Heading};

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

/// A city seen as clauses. They are made as they are read, so the model takes no memory.
#[derive(Clone, Copy, Debug)]
pub struct Model<'a> {
    city: &'a City,
}

impl<'a> Model<'a> {
    /// The model of a city.
    pub fn new(city: &'a City) -> Self {
        Self { city }
    }

    /// The city.
    pub fn city(self) -> &'a City {
        self.city
    }

    /// The objective: for each variable, the work paid when it is true.
    pub fn objective(self) -> impl ExactSizeIterator<Item = u32> + 'a {
        self.city.streets.iter().map(|street| street.work)
    }

    /// The literal that makes a street run east or south (`forward`), or else west or north.
    pub fn runs(self, street: usize, forward: bool) -> Lit {
        Lit::new(street, self.city.streets[street].heading.is_forward() != forward)
    }

    /// The way a street runs when its literal holds.
    pub fn heading(self, lit: Lit) -> Heading {
        let now = self.city.streets[lit.variable()].heading;
        if lit.value() { now.opposite() } else { now }
    }

    /// Every clause: those of each trip in order, then the locks.
    pub fn clauses(self) -> impl Iterator<Item = Clause> + 'a {
        let trips = (0..self.city.trips.len()).flat_map(move |trip| self.trip_clauses(trip));
        trips.chain((0..self.city.streets.len()).filter_map(move |street| self.lock_clause(street)))
    }

    /// The clauses of one trip.
    #[inline]
    pub fn trip_clauses(self, index: usize) -> impl Iterator<Item = Clause> {
        let trip = self.city.trips[index];
        let (from, to, rows) = (trip.from, trip.to, self.city.rows as u32);
        let (east, south) = (to.column > from.column, to.row > from.row);
        let (across, down) = (from.column != to.column, from.row != to.row);
        let span = |a: u32, b: u32, forward| {
            Shape::Span(Span { first: a.min(b), last: a.max(b), forward })
        };
        let pair = |at: Crossing| {
            Shape::Pair([
                self.runs(at.row as usize, east),
                self.runs((rows + at.column) as usize, south),
            ])
        };
        let clause =
            |needed: bool, shape, origin| needed.then_some(Clause { shape, origin }).into_iter();
        clause(across, span(from.row, to.row, east), Origin::Across(index))
            .chain(clause(
                down,
                span(rows + from.column, rows + to.column, south),
                Origin::Down(index),
            ))
            .chain(clause(across && down, pair(from), Origin::Leave(index)))
            .chain(clause(across && down, pair(to), Origin::Enter(index)))
    }

    /// The clause that keeps a street as it is, if it is locked.
    pub fn lock_clause(self, index: usize) -> Option<Clause> {
        let street = self.city.streets[index];
        let span =
            Span { first: index as u32, last: index as u32, forward: street.heading.is_forward() };
        street.locked.then_some(Clause { shape: Shape::Span(span), origin: Origin::Lock(index) })
    }

    /// A clause's literals, written out in ascending order of variable.
    pub fn literals(self, shape: Shape) -> impl Iterator<Item = Lit> + 'a {
        let (pair, range, forward) = match shape {
            Shape::Pair(lits) => (Some(lits), 0..0, false),
            Shape::Span(span) => (None, span.range(), span.forward),
        };
        pair.into_iter().flatten().chain(range.map(move |street| self.runs(street, forward)))
    }

    /// The clauses without repeats, and without spans that contain another of the same direction.
    pub fn distinct_clauses(self) -> Vec<Clause> {
        let mut shortest = crate::formula::ShortestSpans::new(self.city.streets.len());
        for clause in self.clauses() {
            if let Shape::Span(span) = clause.shape {
                shortest.insert(span);
            }
        }
        let mut unseen_spans: HashSet<Span> = shortest.into_minimal().into_iter().collect();
        let mut seen_pairs = HashSet::new();
        let is_new = |clause: &Clause| match clause.shape {
            Shape::Pair(lits) => seen_pairs.insert(lits),
            Shape::Span(span) => unseen_spans.remove(&span),
        };
        self.clauses().filter(is_new).collect()
    }
}
