//! A city taken apart, to be edited.

use manhattan_models::{City, Street, Trip};

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Parts {
    /// The rows, and the columns.
    pub(super) sides: [Vec<Street>; 2],
    pub(super) trips: Vec<Trip>,
}

impl Parts {
    pub(super) fn of(city: &City) -> Self {
        Self {
            sides: [city.rows().to_vec(), city.columns().to_vec()],
            trips: city.trips().to_vec(),
        }
    }

    pub(super) fn streets(&mut self) -> impl Iterator<Item = &mut Street> {
        self.sides.iter_mut().flatten()
    }

    pub(super) fn into_city(self) -> City {
        let [rows, columns] = self.sides;
        City::new(rows, columns, self.trips).expect("edits keep a city within its limits")
    }
}
