//! Scenarios: cities with names, locks and places, in TOML.

mod punctuation;
mod value;

use std::collections::HashMap;
use std::sync::Arc;

use toml::de::DeValue;

use self::punctuation::plain_outside_strings;
use self::value::{Value, suggestion};
use super::error::quoted;
use super::{ReadError, text};
use crate::limits::{MAX_SIDE, MAX_TRIPS, MAX_WORK};
use crate::names::Names;
use crate::{City, Crossing, Heading, Street, Trip, printable};

/// Whether one of the first few lines opens a table or sets a key.
pub(super) fn looks_like_toml(text: &str) -> bool {
    let code = text.split(['\n', '\r']).filter_map(|line| line.split('#').next()).map(str::trim);
    code.filter(|line| !line.is_empty())
        .take(3)
        .any(|line| line.starts_with('[') || line.contains('='))
}

pub(super) fn parse(text: &str) -> Result<City, ReadError> {
    let text = &plain_outside_strings(text);
    let document = toml::de::DeTable::parse(text).map_err(|error| {
        let message = format!("expected valid TOML: {}", printable(error.message()));
        ReadError::at(text, error.span().map_or(0, |span| span.start), message)
    })?;
    let document = toml::Spanned::new(0..0, DeValue::Table(document.into_inner()));
    let root = Value { text, node: &document };
    let [rows, columns, places, trips] =
        root.fields("a scenario", ["rows", "columns", "places", "trips"])?;

    let mut map = Map::default();
    map.add_streets(root.require(rows, "rows")?, true)?;
    map.rows = map.streets.len();
    map.add_streets(root.require(columns, "columns")?, false)?;
    if let Some(places) = places {
        for (name, _, crossing) in places.entries("a table of places")? {
            if map.places.insert(key(name), (map.crossing(crossing)?, name)).is_some() {
                return Err(crossing.error(format!(
                    "expected a new place name, found a duplicate of {}",
                    quoted(name)
                )));
            }
        }
    }
    let mut names =
        Names { streets: map.names.iter().map(|&name| name.into()).collect(), places: Vec::new() };
    let mut requirements = Vec::new();
    for trip in trips
        .map(|trips| trips.items("a list of trips, each under [[trips]]"))
        .transpose()?
        .unwrap_or_default()
    {
        let [from, to, both_ways] = trip.fields("a trip", ["from", "to", "both_ways"])?;
        let (from, from_place) = map.end(trip.require(from, "from")?)?;
        let (to, to_place) = map.end(trip.require(to, "to")?)?;
        requirements.push(Trip { from, to });
        names.places.push([from_place, to_place].map(|place| place.map(String::from)));
        if both_ways.map_or(Ok(false), Value::boolean)? {
            requirements.push(Trip { from: to, to: from });
            names.places.push([to_place, from_place].map(|place| place.map(String::from)));
        }
        if requirements.len() > MAX_TRIPS {
            return Err(trip.error(format!("expected at most {MAX_TRIPS} trips, found more")));
        }
    }
    Ok(City {
        rows: map.rows,
        streets: map.streets,
        trips: requirements,
        names: Some(Arc::new(names)),
    })
}

/// What a name is matched by: the kind of space or the width of a letter makes no difference.
fn key(name: &str) -> String {
    text::plain_punctuation(name).trim_matches(' ').into()
}

/// The streets and places read so far.
#[derive(Default)]
struct Map<'a> {
    rows: usize,
    streets: Vec<Street>,
    names: Vec<&'a str>,
    /// By [`key`].
    index: HashMap<String, usize>,
    /// By [`key`], with the name as it was defined.
    places: HashMap<String, (Crossing, &'a str)>,
}

impl<'a> Map<'a> {
    fn add_streets(&mut self, list: Value<'a>, along_row: bool) -> Result<(), ReadError> {
        let entries = list.items("a list of streets")?;
        if !(1..=MAX_SIDE).contains(&entries.len()) {
            return Err(
                list.error(format!("expected 1 to {MAX_SIDE} streets, found {}", entries.len()))
            );
        }
        for entry in entries {
            let [name, runs, work, locked] =
                entry.fields("a street", ["name", "runs", "work", "locked"])?;
            let name_value = entry.require(name, "name")?;
            let name = name_value.string("a street name in quotes")?;
            if name.trim().is_empty() {
                return Err(name_value.expected("a street name"));
            }
            if self.index.insert(key(name), self.names.len()).is_some() {
                return Err(name_value.error(format!(
                    "expected a new street name, found a duplicate of {}",
                    quoted(name)
                )));
            }
            self.names.push(name);
            self.streets.push(Street {
                heading: heading(entry.require(runs, "runs")?, along_row)?,
                work: work.map_or(Ok(1), |work| work.integer("work", MAX_WORK))?,
                locked: locked.map_or(Ok(false), Value::boolean)?,
            });
        }
        Ok(())
    }

    fn street(&self, value: Value<'a>) -> Result<usize, ReadError> {
        let name = value.string("a street name in quotes")?;
        let unknown = || {
            value.error(format!(
                "expected a street, found the unknown name {}{}",
                quoted(name),
                suggestion(name, &self.names)
            ))
        };
        self.index.get(&key(name)).copied().ok_or_else(unknown)
    }

    fn crossing(&self, value: Value<'a>) -> Result<Crossing, ReadError> {
        let expected = "a crossing: the names of two streets, in brackets";
        let [a, b] = value.items(expected)?[..] else { return Err(value.expected(expected)) };
        let (a, b) = (self.street(a)?, self.street(b)?);
        let (row, column) = (a.min(b), a.max(b));
        if row >= self.rows || column < self.rows {
            let [a, b] = [a, b].map(|street| quoted(self.names[street]));
            return Err(value.error(format!(
                "expected a row and a column, found {a} and {b}, which are parallel and never cross"
            )));
        }
        Ok(Crossing { row: row as u32, column: (column - self.rows) as u32 })
    }

    /// One end of a trip, and the place that it was given as.
    fn end(&self, value: Value<'a>) -> Result<(Crossing, Option<&'a str>), ReadError> {
        let Some(name) = value.node.get_ref().as_str() else {
            return Ok((self.crossing(value)?, None));
        };
        self.places.get(&key(name)).map(|&(crossing, name)| (crossing, Some(name))).ok_or_else(
            || {
                let hint = if self.index.contains_key(&key(name)) {
                    "; that is a street, and a crossing takes two in brackets".into()
                } else {
                    suggestion(
                        name,
                        &self.places.values().map(|&(_, name)| name).collect::<Vec<_>>(),
                    )
                };
                value.error(format!(
                    "expected a place, found the unknown name {}{hint}",
                    quoted(name)
                ))
            },
        )
    }
}

fn heading(value: Value<'_>, along_row: bool) -> Result<Heading, ReadError> {
    let expected = if along_row {
        "\"east\" or \"west\" for a row"
    } else {
        "\"south\" or \"north\" for a column"
    };
    let word = text::plain_punctuation(value.string(expected)?).trim().to_lowercase();
    let matches =
        |heading: &Heading| word == heading.to_string() || word == heading.to_string()[..1];
    [true, false]
        .map(|forward| Heading::new(along_row, forward))
        .into_iter()
        .find(matches)
        .ok_or_else(|| value.expected(expected))
}
