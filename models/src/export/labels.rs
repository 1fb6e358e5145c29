//! The names and comments that tie an export to its streets and requirements.

use std::fmt::Display;
use std::io::{self, Write};

use super::Export;
use crate::model::Origin;
use crate::names::excerpt;

/// The constraint that stands in when there is none, since some readers insist on one.
pub(super) const PLACEHOLDER: &str = "none";

/// Names in comments are cut to this many bytes, to keep lines within every reader's limit.
const NAME_BYTES: usize = 120;

/// Fixed MPS has room for seven digits after the letter, so the last possible trip is numbered 0.
const NAME_NUMBERS: usize = 10_000_000;

/// A letter for the kind of clause, and the number of its requirement or locked street.
///
/// No name starts with E, which an LP reader can take for an exponent.
pub(super) fn constraint_name(origin: Origin) -> String {
    let (letter, index) = match origin {
        Origin::Across(trip) => ('H', trip),
        Origin::Down(trip) => ('V', trip),
        Origin::Leave(trip) => ('O', trip),
        Origin::Enter(trip) => ('D', trip),
        Origin::Lock(street) => ('K', street),
    };
    format!("{letter}{}", (index + 1) % NAME_NUMBERS)
}

pub(crate) fn is_constraint_name(name: &str) -> bool {
    name == PLACEHOLDER
        || name
            .strip_prefix(['H', 'V', 'O', 'D', 'K'])
            .is_some_and(|number| number.parse::<u32>().is_ok())
}

impl Export<'_> {
    /// Comments, each starting with `mark`, that say what the variables are.
    pub(super) fn legend(&self, out: &mut impl Write, mark: char) -> io::Result<()> {
        let city = self.model.city();
        let (rows, columns, trips) = (city.rows().len(), city.columns().len(), city.trips().len());
        writeln!(out, "{mark} Manhattan: {rows} rows, {columns} columns, {trips} requirements")?;
        writeln!(out, "{mark} A variable is 1 when its street is reversed.")?;
        city.streets().iter().enumerate().try_for_each(|(index, street)| {
            let name = excerpt(&city.street_name(index), NAME_BYTES);
            let lock = if street.locked { ", locked" } else { "" };
            writeln!(
                out,
                "{mark} x{}: {name}, runs {}, work {}{lock}",
                index + 1,
                street.heading,
                street.work
            )
        })
    }

    /// A comment that says what a clause stands for.
    pub(super) fn describe(
        &self,
        out: &mut impl Write,
        mark: impl Display,
        origin: Origin,
    ) -> io::Result<()> {
        let city = self.model.city();
        let (trip, meaning) = match origin {
            Origin::Across(trip) => (trip, "some row carries it across"),
            Origin::Down(trip) => (trip, "some column carries it up or down"),
            Origin::Leave(trip) => (trip, "it can leave the start"),
            Origin::Enter(trip) => (trip, "it can enter the end"),
            Origin::Lock(street) => {
                return writeln!(
                    out,
                    "{mark} lock on {}",
                    excerpt(&city.street_name(street), NAME_BYTES)
                );
            }
        };
        writeln!(
            out,
            "{mark} requirement {}, {}: {meaning}",
            trip + 1,
            excerpt(&city.trip_name(trip), NAME_BYTES)
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::MAX_TRIPS;

    #[test]
    fn names_are_distinct_and_fit_fixed_mps() {
        let names =
            [0, MAX_TRIPS - 2, MAX_TRIPS - 1].map(|trip| constraint_name(Origin::Down(trip)));
        assert_eq!(names, ["V1", "V9999999", "V0"]);
    }
}
