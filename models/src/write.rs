//! Cities and answers as text that [`read`](crate::read) takes back.

use std::fmt::Write as _;
use std::io::{self, Write};

use crate::{City, Crossing, Plan, Solution};

/// Writes a city in the contest format, which has no place for names or locks.
///
/// # Errors
/// When `out` fails.
pub fn contest(city: &City, out: &mut impl Write) -> io::Result<()> {
    let (rows, columns) = Plan::unchanged(city).directions(city);
    writeln!(out, "{} {}\n{rows}\n{columns}", rows.len(), columns.len())?;
    for side in [city.rows(), city.columns()] {
        for (index, street) in side.iter().enumerate() {
            write!(out, "{}{}", street.work, if index + 1 < side.len() { ' ' } else { '\n' })?;
        }
    }
    writeln!(out, "{}", city.trips.len())?;
    city.trips.iter().try_for_each(|trip| {
        let (from, to) = (trip.from, trip.to);
        writeln!(out, "{} {} {} {}", from.row + 1, from.column + 1, to.row + 1, to.column + 1)
    })
}

/// Writes a city as a scenario, locks included. Trips name their crossings, not places.
///
/// # Errors
/// When `out` fails.
pub fn scenario(city: &City, out: &mut impl Write) -> io::Result<()> {
    let name = |street| toml_string(&city.street_name(street));
    for (key, range) in [("rows", 0..city.rows), ("columns", city.rows..city.streets.len())] {
        writeln!(out, "{key} = [")?;
        for index in range {
            let street = city.streets[index];
            let lock = if street.locked { ", locked = true" } else { "" };
            let (runs, work) = (street.heading, street.work);
            writeln!(
                out,
                "  {{ name = {}, runs = \"{runs}\", work = {work}{lock} }},",
                name(index)
            )?;
        }
        writeln!(out, "]")?;
    }
    let crossing = |at: Crossing| {
        format!("[{}, {}]", name(at.row as usize), name(city.rows + at.column as usize))
    };
    city.trips.iter().try_for_each(|trip| {
        writeln!(out, "\n[[trips]]\nfrom = {}\nto = {}", crossing(trip.from), crossing(trip.to))
    })
}

/// Writes a solution as the contest's four lines.
///
/// # Errors
/// When `out` fails.
pub fn answer(city: &City, solution: &Solution, out: &mut impl Write) -> io::Result<()> {
    let (rows, columns) = solution.plan().directions(city);
    writeln!(out, "possible\n{}\n{rows}\n{columns}", solution.work())
}

fn toml_string(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        if c.is_control() || c == '"' || c == '\\' {
            let _ = write!(quoted, "\\u{:04x}", u32::from(c));
        } else {
            quoted.push(c);
        }
    }
    quoted + "\""
}
