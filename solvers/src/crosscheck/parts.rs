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

    /// The mirror image in which the streets of `side` come in the opposite order.
    pub(super) fn mirrored(mut self, side: usize) -> Self {
        self.sides[side].reverse();
        self.sides[1 - side]
            .iter_mut()
            .for_each(|street| street.heading = street.heading.opposite());
        let last = self.sides[side].len() as u32 - 1;
        self.coordinates(side).for_each(|at| *at = last - *at);
        self
    }

    /// Every street and trip the other way, and the trips in the opposite order.
    pub(super) fn backwards(mut self) -> Self {
        self.streets().for_each(|street| street.heading = street.heading.opposite());
        self.trips.iter_mut().for_each(|trip| *trip = Trip { from: trip.to, to: trip.from });
        self.trips.reverse();
        self
    }

    /// The row, or else the column, of each end of each trip.
    pub(super) fn coordinates(&mut self, side: usize) -> impl Iterator<Item = &mut u32> {
        let ends = self.trips.iter_mut().flat_map(|trip| [&mut trip.from, &mut trip.to]);
        ends.map(move |end| if side == 0 { &mut end.row } else { &mut end.column })
    }

    pub(super) fn into_city(self) -> City {
        let [rows, columns] = self.sides;
        City::new(rows, columns, self.trips).expect("edits keep a city within its limits")
    }
}
