//! Finds the line where a value is missing or extra.
//!
//! In a stream of values one slip shifts all that follows, and the first value to go out of range
//! may be far away. When the file has the usual line breaks, they show where the slip is.

use super::ReadError;
use super::error::{counted, offset_in};
use super::scanner::Scanner;

struct Line<'a> {
    first: &'a str,
    values: usize,
}

/// The first line at fault among the numbers that start at `scanner`, if the layout shows one.
pub(super) fn fault(mut scanner: Scanner<'_>, rows: usize, columns: usize) -> Option<ReadError> {
    let text = scanner.text;
    let mut lines = Vec::new();
    while !scanner.peek().is_empty() {
        let mut line = Line { first: scanner.token(), values: 1 };
        while !scanner.at_line_start() {
            scanner.token();
            line.values += 1;
        }
        lines.push(line);
    }
    let (line, message) =
        work_fault(&lines, rows, columns).or_else(|| trip_fault(&lines, rows + columns))?;
    Some(ReadError::at(text, offset_in(text, lines[line].first), message))
}

/// The number of lines that hold exactly the first `values` values.
fn lines_holding(lines: &[Line<'_>], values: usize) -> Option<usize> {
    let mut total = 0;
    let last = lines.iter().position(|line| {
        total += line.values;
        total >= values
    })?;
    (total == values).then_some(last + 1)
}

fn total(lines: &[Line<'_>]) -> usize {
    lines.iter().map(|line| line.values).sum()
}

fn work_fault(lines: &[Line<'_>], rows: usize, columns: usize) -> Option<(usize, String)> {
    // The count of trips stands alone, above as many lines of four.
    let count_line = lines.iter().rposition(|line| line.values != 4)?;
    let trips = lines.len() - count_line - 1;
    if count_line == 0
        || lines[count_line].values != 1
        || lines[count_line].first.parse() != Ok(trips)
    {
        return None;
    }
    let work = &lines[..count_line];
    let found = total(work);
    let row_lines = lines_holding(work, rows);
    let wrong = |line, side: &str, expected, found| {
        Some((
            line,
            format!("expected {}, found {found}", counted(expected, &format!("{side} work value"))),
        ))
    };
    match (work, row_lines) {
        // With no trips, a lone last value may belong to a wrapped file that was cut short.
        _ if trips == 0 && work.len() != 2 => None,
        ([first, second], None) if (first.values, second.values) == (columns, rows) => {
            wrong(0, "row", rows, first.values)
                .map(|(line, message)| (line, message + " (rows and columns look swapped)"))
        }
        ([first, _], None) => wrong(0, "row", rows, first.values),
        _ if found == rows + columns => None,
        (_, Some(row_lines)) => wrong(row_lines, "column", columns, found - rows),
        _ if found > columns && lines_holding(work, found - columns).is_some() => {
            wrong(0, "row", rows, found - columns)
        }
        _ => wrong(0, "row and column", rows + columns, found),
    }
}

fn trip_fault(lines: &[Line<'_>], streets: usize) -> Option<(usize, String)> {
    let count_line = lines_holding(lines, streets)?;
    let (count, trips) = lines[count_line..].split_first()?;
    if count.values == 4 && trips.iter().all(|line| line.values == 4) {
        return Some((count_line, "expected the number of trips, found a line of 4 values".into()));
    }
    let promised: usize = count.first.parse().ok().filter(|_| count.values == 1)?;
    let whole = trips.iter().filter(|line| line.values == 4).count();
    if Some(total(trips)) == promised.checked_mul(4)
        || (trips.len() != promised && 2 * whole < trips.len())
    {
        return None;
    }
    let trip = trips.iter().take(promised).position(|line| line.values != 4)?;
    Some((
        count_line + 1 + trip,
        format!("expected 4 values for trip {}, found {}", trip + 1, trips[trip].values),
    ))
}
