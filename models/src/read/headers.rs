//! Finds the columns of the ends in a published table of trips.

use std::io::Read;

use super::ReadError;
use super::table::Table;

/// The columns that have each trip's start and end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EndHeaders {
    /// Those of the start's latitude and longitude, and of the end's.
    Points([[String; 2]; 2]),
    /// Those of names, ids or points in well-known text.
    Names([String; 2]),
    /// No header looks like either.
    Unknown,
}

/// The words for what a column may call a place by. Earlier ones are surer.
pub(super) const NAMES: &str =
    "id code location locationid point geom geometry wkt station zone place name";

/// The words for a trip's start and its end, and for latitude and longitude. Earlier ones are surer.
const ENDS: [&str; 2] = [
    "start from origin pickup pick begin source src departure orig origen origem origine depart \
     inicio von pu o 1",
    "end to destination dropoff drop stop target dst arrival dest destino arrivee fin fim ziel \
     nach do d 2",
];
const AXES: [&str; 2] = [
    "lat latitude latitud breitengrad breite y",
    "lon lng long longitude longitud längengrad länge x",
];

/// Looks at a table's header.
///
/// # Errors
/// When the file is no table.
pub fn end_headers(name: &str, file: impl Read) -> Result<EndHeaders, ReadError> {
    let table = Table::with_header(name, file, |row| {
        let fields: Vec<_> =
            row.iter().map(|field| String::from_utf8_lossy(field).into()).collect();
        match find(&fields) {
            EndHeaders::Points(_) => 0,
            EndHeaders::Names(_) => 1,
            EndHeaders::Unknown => 2,
        }
    })?;
    Ok(find(table.header()))
}

fn find(header: &[String]) -> EndHeaders {
    if let [Some([from_lat, to_lat]), Some([from_lon, to_lon])] =
        AXES.map(|axis| both_ends(header, axis))
    {
        return EndHeaders::Points([[from_lat, from_lon], [to_lat, to_lon]]);
    }
    // A header that is only the word for an end counts as one with an empty word after it.
    both_ends(header, NAMES)
        .or_else(|| both_ends(header, ""))
        .map_or(EndHeaders::Unknown, EndHeaders::Names)
}

/// The two distinct headers that most surely have one of these words, for the start and the end.
fn both_ends(header: &[String], words: &str) -> Option<[String; 2]> {
    let [starts, ends] = ENDS.map(|end| {
        let mut ranked: Vec<_> =
            header.iter().filter_map(|name| Some((rank(name, end, words)?, name))).collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.truncate(4);
        ranked
    });
    let pairs = starts.iter().flat_map(|start| ends.iter().map(move |end| (start, end)));
    let distinct = pairs.filter(|(start, end)| start.1 != end.1);
    let (start, end) =
        distinct.min_by_key(|((start, _), (end, _))| (start.0 + end.0, start.1 + end.1))?;
    Some([start.1.clone(), end.1.clone()])
}

/// In a table of places, the columns of the latitude and the longitude.
pub(super) fn axis_columns(header: &[String]) -> Option<[usize; 2]> {
    let [lat, lon] = AXES.map(|axis| columns_with(header, axis).first().copied());
    Some([lat?, lon?])
}

/// The columns whose header has one of some words, the surest first.
pub(super) fn columns_with(header: &[String], wanted: &str) -> Vec<usize> {
    let mut ranked = Vec::new();
    for (column, name) in header.iter().enumerate() {
        let own = words(name);
        if let Some(rank) = wanted.split(' ').position(|word| own.iter().any(|own| own == word)) {
            ranked.push((rank, column));
        }
    }
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, column)| column).collect()
}

/// How surely a header has one of the words for an end and one for an axis, apart or run together.
fn rank(header: &str, ends: &str, axes: &str) -> Option<(usize, usize)> {
    // A bare 1 or 2 is an id in a row of trips, and not a word for an end.
    if !header.contains(char::is_alphabetic) {
        return None;
    }
    let words = words(header);
    let has = |word: &str| words.iter().any(|found| found == word);
    for (axis_rank, axis) in axes.split(' ').enumerate() {
        for (end_rank, end) in ends.split(' ').enumerate() {
            let is_joined = |word: &String| {
                word.strip_prefix(end) == Some(axis) || word.strip_suffix(end) == Some(axis)
            };
            if (has(axis) && has(end)) || words.iter().any(is_joined) {
                return Some((axis_rank, end_rank));
            }
        }
    }
    None
}

/// In lower case, split at punctuation and before each capital that follows a small letter.
pub(super) fn words(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in header.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    spaced.to_lowercase().split(|c: char| !c.is_alphanumeric()).map(String::from).collect()
}
