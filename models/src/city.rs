//! The city: a grid of streets and the trips it must serve.

use std::sync::Arc;

use crate::Street;
use crate::limits::{MAX_SIDE, MAX_TRIPS, MAX_WORK};
use crate::names::Names;

/// Where a row meets a column, counted from 0 at the north-west corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Crossing {
    /// The row, from the north.
    pub row: u32,
    /// The column, from the west.
    pub column: u32,
}

/// A requirement: a journey that must be drivable in its Manhattan distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Trip {
    /// The start.
    pub from: Crossing,
    /// The end.
    pub to: Crossing,
}

impl Trip {
    /// A trip between two `(row, column)` pairs.
    pub fn new(from: (u32, u32), to: (u32, u32)) -> Self {
        let crossing = |(row, column)| Crossing { row, column };
        Self { from: crossing(from), to: crossing(to) }
    }

    /// The Manhattan distance, in blocks.
    pub fn distance(self) -> u64 {
        u64::from(self.from.row.abs_diff(self.to.row))
            + u64::from(self.from.column.abs_diff(self.to.column))
    }
}

/// Why streets and trips do not make a city. Indices count from 0, messages from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CityError {
    /// There are no rows or no columns, or too many.
    #[error("expected 1 to {MAX_SIDE} rows and as many columns, found {0} x {1}")]
    Size(usize, usize),
    /// There are too many trips.
    #[error("expected at most {MAX_TRIPS} trips, found {0}")]
    TooManyTrips(usize),
    /// This street is a row that runs north or south, or a column that runs east or west.
    #[error("street {} runs across its own length", .0 + 1)]
    Heading(usize),
    /// This street's work is past the limit.
    #[error("the work of street {} is more than {MAX_WORK}", .0 + 1)]
    Work(usize),
    /// This trip starts or ends outside the grid.
    #[error("trip {} leaves the grid", .0 + 1)]
    OffGrid(usize),
}

/// An instance of the problem, within the [limits](crate::limits).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct City {
    pub(crate) rows: usize,
    pub(crate) streets: Vec<Street>,
    pub(crate) trips: Vec<Trip>,
    pub(crate) names: Option<Arc<Names>>,
}

impl City {
    /// A city with these rows (north to south), columns (west to east) and trips.
    ///
    /// # Errors
    /// When a size, heading, work or coordinate is out of range.
    pub fn new(
        rows: Vec<Street>,
        columns: Vec<Street>,
        trips: Vec<Trip>,
    ) -> Result<Self, CityError> {
        let (m, n) = (rows.len(), columns.len());
        if !(1..=MAX_SIDE).contains(&m) || !(1..=MAX_SIDE).contains(&n) {
            return Err(CityError::Size(m, n));
        }
        if trips.len() > MAX_TRIPS {
            return Err(CityError::TooManyTrips(trips.len()));
        }
        let mut streets = rows;
        streets.extend(columns);
        for (index, street) in streets.iter().enumerate() {
            if street.heading.is_along_row() != (index < m) {
                return Err(CityError::Heading(index));
            }
            if street.work > MAX_WORK {
                return Err(CityError::Work(index));
            }
        }
        let inside = |at: Crossing| (at.row as usize) < m && (at.column as usize) < n;
        match trips.iter().position(|trip| !inside(trip.from) || !inside(trip.to)) {
            Some(index) => Err(CityError::OffGrid(index)),
            None => Ok(Self { rows: m, streets, trips, names: None }),
        }
    }

    /// Every street: the rows, then the columns.
    pub fn streets(&self) -> &[Street] {
        &self.streets
    }

    /// The streets that run east or west.
    pub fn rows(&self) -> &[Street] {
        &self.streets[..self.rows]
    }

    /// The streets that run south or north.
    pub fn columns(&self) -> &[Street] {
        &self.streets[self.rows..]
    }

    /// Whether any street is locked.
    pub fn has_locks(&self) -> bool {
        self.streets.iter().any(|street| street.locked)
    }

    /// The requirements.
    pub fn trips(&self) -> &[Trip] {
        &self.trips
    }

    /// The same streets with only the trips whose index `keep` accepts. Names are left behind.
    pub fn filter_trips(&self, mut keep: impl FnMut(usize) -> bool) -> Self {
        let trips = (0..self.trips.len()).filter(|&index| keep(index));
        Self {
            rows: self.rows,
            streets: self.streets.clone(),
            trips: trips.map(|index| self.trips[index]).collect(),
            names: None,
        }
    }
}
