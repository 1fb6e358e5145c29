//! A scenario's streets and places, and looking them up by name.

use std::borrow::Cow;
use std::collections::HashMap;

use super::value::{Value, suggestion};
use crate::limits::{MAX_SIDE, MAX_WORK};
use crate::names::Names;
use crate::read::error::quoted;
use crate::read::{ReadError, text};
use crate::{Crossing, Heading, Street};

/// What a name is matched by: the kind of space or the width of a letter makes no difference.
fn key(name: Cow<'_, str>) -> Cow<'_, str> {
    match name {
        Cow::Borrowed(name) if name.is_ascii() => name.trim_matches(' ').into(),
        _ => text::plain_punctuation(&name).trim_matches(' ').to_owned().into(),
    }
}

#[derive(Default)]
pub(super) struct Map<'a> {
    pub(super) rows: usize,
    pub(super) streets: Vec<Street>,
    pub(super) names: Names,
    /// Both by [`key`].
    street_index: HashMap<Cow<'a, str>, u32>,
    place_index: HashMap<Cow<'a, str>, u32>,
    places: Vec<Crossing>,
}

impl<'a> Map<'a> {
    pub(super) fn add_streets(
        &mut self,
        list: Value<'a>,
        along_row: bool,
    ) -> Result<(), ReadError> {
        let entries = list.items("a list of streets")?;
        let count = entries.clone().count();
        if !(1..=MAX_SIDE).contains(&count) {
            return Err(list.error(format!("expected 1 to {MAX_SIDE} streets, found {count}")));
        }
        self.street_index.reserve(count);
        for entry in entries {
            let [name, runs, work, locked] =
                entry.fields("a street", ["name", "runs", "work", "locked"])?;
            let name = self.add_name(entry.require(name, "name")?)?;
            self.names.streets.push(name);
            self.streets.push(Street {
                heading: heading(entry.require(runs, "runs")?, along_row)?,
                work: work.map_or(Ok(1), |work| work.integer("work", MAX_WORK))?,
                locked: locked.map_or(Ok(false), Value::boolean)?,
            });
        }
        self.rows += if along_row { count } else { 0 };
        Ok(())
    }

    /// Gives the next street a name.
    fn add_name(&mut self, value: Value<'a>) -> Result<Box<str>, ReadError> {
        let name = value.string("a street name in quotes")?;
        if name.trim().is_empty() {
            return Err(value.expected("a street name"));
        }
        if self.street_index.insert(key(name.clone()), self.streets.len() as u32).is_some() {
            return Err(value.error(format!(
                "expected a new street name, found a duplicate of {}",
                quoted(&name)
            )));
        }
        Ok(name.into())
    }

    pub(super) fn add_places(&mut self, table: Value<'a>) -> Result<(), ReadError> {
        for (name, crossing) in table.entries("a table of places")? {
            if self.place_index.insert(key(name.clone()), self.places.len() as u32).is_some() {
                return Err(crossing.key_error(format!(
                    "expected a new place name, found the duplicate key {}",
                    quoted(&name)
                )));
            }
            self.places.push(self.crossing(crossing)?);
            self.names.places.push(name.into());
        }
        Ok(())
    }

    fn street(&self, value: Value<'a>) -> Result<usize, ReadError> {
        let name = value.string("a street name in quotes")?;
        let unknown = || {
            let hint = suggestion(&name, self.names.streets.iter().map(|name| &**name));
            value
                .error(format!("expected a street, found the unknown name {}{hint}", quoted(&name)))
        };
        self.street_index
            .get(&key((*name).into()))
            .map(|&street| street as usize)
            .ok_or_else(unknown)
    }

    fn crossing(&self, value: Value<'a>) -> Result<Crossing, ReadError> {
        let [a, b] = value.two("a crossing: the names of two streets, in brackets")?;
        let (a, b) = (self.street(a)?, self.street(b)?);
        let (row, column) = (a.min(b), a.max(b));
        if row >= self.rows || column < self.rows {
            let [a, b] = [a, b].map(|street| quoted(&self.names.streets[street]));
            return Err(value.error(format!(
                "expected a row and a column, found {a} and {b}, which are parallel and never cross"
            )));
        }
        Ok(Crossing { row: row as u32, column: (column - self.rows) as u32 })
    }

    /// One end of a trip, and the place that it was given as.
    pub(super) fn end(&self, value: Value<'a>) -> Result<(Crossing, u32), ReadError> {
        let Some(name) = value.as_string() else {
            return Ok((self.crossing(value)?, Names::NO_PLACE));
        };
        let key = key((*name).into());
        self.place_index.get(&key).map(|&place| (self.places[place as usize], place)).ok_or_else(
            || {
                let hint = match self.street_index.contains_key(&key) {
                    true => "; that is a street, and a crossing takes two in brackets".into(),
                    false => suggestion(&name, self.names.places.iter().map(|name| &**name)),
                };
                value.error(format!(
                    "expected a place, found the unknown name {}{hint}",
                    quoted(&name)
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
    let word = text::plain_punctuation(&value.string(expected)?).trim().to_lowercase();
    let matches =
        |heading: &Heading| word == heading.to_string() || word == heading.to_string()[..1];
    [true, false]
        .map(|forward| Heading::new(along_row, forward))
        .into_iter()
        .find(matches)
        .ok_or_else(|| value.expected(expected))
}
