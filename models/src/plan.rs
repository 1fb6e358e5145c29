//! Plans, and solutions: the plans that the route finder has passed.

use crate::route::RouteFinder;
use crate::{City, Heading, printable};

/// Which streets to reverse.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Plan {
    reversed: Vec<bool>,
}

impl Plan {
    /// The plan with one flag for each street, rows first.
    pub fn new(reversed: Vec<bool>) -> Self {
        Self { reversed }
    }

    /// The plan that reverses nothing.
    pub fn unchanged(city: &City) -> Self {
        Self::new(vec![false; city.streets.len()])
    }

    /// The plan after which each street runs east or south exactly where `forward` says so.
    pub fn from_forward(city: &City, forward: impl IntoIterator<Item = bool>) -> Self {
        let streets = city.streets.iter().zip(forward);
        Self::new(streets.map(|(street, forward)| street.heading.is_forward() != forward).collect())
    }

    /// For each street, whether it is reversed.
    pub fn reversed(&self) -> &[bool] {
        &self.reversed
    }

    /// The indices of the reversed streets, ascending.
    pub fn reversed_streets(&self) -> impl Iterator<Item = usize> {
        (0..self.reversed.len()).filter(|&street| self.reversed[street])
    }

    /// Reverses a street, or takes its reversal back.
    ///
    /// # Panics
    /// If there is no such street.
    pub fn toggle(&mut self, street: usize) {
        self.reversed[street] ^= true;
    }

    /// The way each street runs afterwards.
    pub fn headings<'a>(&'a self, city: &'a City) -> impl Iterator<Item = Heading> + 'a {
        city.streets.iter().zip(&self.reversed).map(|(street, &reversed)| {
            Heading::new(street.heading.is_along_row(), street.heading.is_forward() != reversed)
        })
    }

    /// The direction strings afterwards: the rows, and the columns.
    pub fn directions(&self, city: &City) -> (String, String) {
        let mut letters = self.headings(city).map(Heading::letter);
        (letters.by_ref().take(city.rows).collect(), letters.collect())
    }

    /// The total work of the reversed streets.
    pub fn work(&self, city: &City) -> u64 {
        let streets = city.streets.iter().zip(&self.reversed);
        streets.map(|(street, &reversed)| u64::from(street.work) * u64::from(reversed)).sum()
    }
}

/// Why a plan is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// It was made for a city of another size.
    #[error("the plan has {found} streets and the city has {expected}")]
    Size {
        /// Streets in the city.
        expected: usize,
        /// Streets in the plan.
        found: usize,
    },
    /// It reverses a locked street.
    #[error("the plan reverses {}, which is locked", printable(.name))]
    Locked {
        /// The street's index.
        street: usize,
        /// The street's name.
        name: String,
    },
    /// It leaves a trip without a route of Manhattan length.
    #[error("requirement {}, {}, has no route of Manhattan length", .trip + 1, printable(.name))]
    Unmet {
        /// The index of the first such trip.
        trip: usize,
        /// The trip's name.
        name: String,
    },
}

/// A valid plan with its true work. The only way to get one is through the route finder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    plan: Plan,
    work: u64,
}

impl Solution {
    /// Finds a route for every trip and adds up the work.
    ///
    /// # Errors
    /// When the plan does not fit the city, breaks a lock or leaves a trip unmet.
    pub fn check(city: &City, plan: Plan) -> Result<Self, PlanError> {
        let finder = RouteFinder::new(city, &plan)?;
        let mut streets = city.streets.iter().zip(&plan.reversed);
        if let Some(street) = streets.position(|(street, &reversed)| street.locked && reversed) {
            return Err(PlanError::Locked { street, name: city.street_name(street).into_owned() });
        }
        if let Some(trip) = finder.unmet().next() {
            return Err(PlanError::Unmet { trip, name: city.trip_name(trip) });
        }
        Ok(Self { work: plan.work(city), plan })
    }

    /// The plan.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Its total work.
    pub fn work(&self) -> u64 {
        self.work
    }
}
