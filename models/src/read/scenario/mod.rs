//! Scenarios: cities with names, locks and places, in TOML.

mod document;
mod events;
mod map;
mod punctuation;
mod value;

use std::sync::Arc;

use self::document::Document;
use self::map::Map;
use self::punctuation::plain_outside_strings;
use self::value::Value;
use super::ReadError;
use crate::limits::MAX_TRIPS;
use crate::{City, Trip};

/// Whether one of the first few lines opens a table or sets a key.
pub(super) fn looks_like_toml(text: &str) -> bool {
    let code = text.split(['\n', '\r']).filter_map(|line| line.split('#').next()).map(str::trim);
    code.filter(|line| !line.is_empty())
        .take(3)
        .any(|line| line.starts_with('[') || line.contains('='))
}

pub(super) fn parse(text: &str) -> Result<City, ReadError> {
    let text = &plain_outside_strings(text);
    let document = Document::parse(text)?;
    let root = Value::root(&document);
    let [rows, columns, places, trips] =
        root.fields("a scenario", ["rows", "columns", "places", "trips"])?;

    let mut map = Map::default();
    map.add_streets(root.require(rows, "rows")?, true)?;
    map.add_streets(root.require(columns, "columns")?, false)?;
    places.map(|places| map.add_places(places)).transpose()?;
    let mut requirements = Vec::new();
    let trips =
        trips.map(|trips| trips.items("a list of trips, each under [[trips]]")).transpose()?;
    for trip in trips.into_iter().flatten() {
        let [from, to, both_ways] = trip.fields("a trip", ["from", "to", "both_ways"])?;
        let (from, from_place) = map.end(trip.require(from, "from")?)?;
        let (to, to_place) = map.end(trip.require(to, "to")?)?;
        requirements.push(Trip { from, to });
        map.names.ends.push([from_place, to_place]);
        if both_ways.map_or(Ok(false), Value::boolean)? {
            requirements.push(Trip { from: to, to: from });
            map.names.ends.push([to_place, from_place]);
        }
        if requirements.len() > MAX_TRIPS {
            return Err(trip.error(format!("expected at most {MAX_TRIPS} trips, found more")));
        }
    }
    Ok(City {
        rows: map.rows,
        streets: map.streets,
        trips: requirements,
        names: Some(Arc::new(map.names)),
    })
}
