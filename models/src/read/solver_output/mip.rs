//! The solution files of CBC and HiGHS.

use super::{Claim, Values, lines};
use crate::export::is_constraint_name;
use crate::read::ReadError;

/// How far from 0 or 1 a value may be; ten times the solvers' own tolerance.
const INTEGER_TOLERANCE: f64 = 1e-5;

/// A status line, then `[**] index name value cost` for each variable that is not 0.
pub(super) fn cbc(values: &mut Values<'_>) -> Result<Claim, ReadError> {
    let mut lines = lines(values.text);
    let status = lines.next().unwrap_or_default();
    if status.starts_with("Infeasible") || status.starts_with("Integer infeasible") {
        return Ok(Claim::Infeasible);
    }
    if status.contains("no integer solution")
        || !(status.starts_with("Optimal") || status.starts_with("Stopped"))
    {
        return Ok(Claim::Unknown);
    }
    for line in lines {
        match line.trim_start_matches('*').split_whitespace().collect::<Vec<_>>()[..] {
            [_, name, _, _] if is_constraint_name(name) => {}
            [_, name, value, _] => set_named(values, name, value)?,
            _ => return Err(values.expected(line, "an index, a name, a value and a cost")),
        }
    }
    Ok(if status.starts_with("Optimal") { Claim::Optimal } else { Claim::Feasible })
}

/// The default style, and the sparse one, where the count of columns is negative.
pub(super) fn highs_raw(values: &mut Values<'_>) -> Result<Claim, ReadError> {
    let mut lines = lines(values.text).skip(1);
    let mut next = || lines.next().unwrap_or_default();
    let status = highs_status(next());
    let (heading, primal) = (next(), next());
    if heading != "# Primal solution values" {
        return Err(values.expected(heading, "\"# Primal solution values\""));
    }
    match primal {
        _ if status == Claim::Infeasible => return Ok(status),
        "Feasible" => {}
        "None" | "Infeasible" => return Ok(Claim::Unknown),
        _ => return Err(values.expected(primal, "\"Feasible\", \"Infeasible\" or \"None\"")),
    }
    // The lines about the objective differ between versions.
    let columns = std::iter::repeat_with(&mut next)
        .find(|line| line.is_empty() || line.starts_with('#'))
        .unwrap_or_default();
    let count = columns
        .strip_prefix("# Columns ")
        .and_then(|rest| rest.split(' ').next()?.parse::<i64>().ok());
    for _ in 0..count
        .ok_or_else(|| values.expected(columns, "\"# Columns\" and a count"))?
        .unsigned_abs()
    {
        let line = next();
        let [name, value, ..] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err(values.expected(line, "a name and a value"));
        };
        set_named(values, name, value)?;
    }
    Ok(status)
}

/// A table whose rows end in `primal [dual] type name`, with the status below it.
pub(super) fn highs_pretty(values: &mut Values<'_>) -> Result<Claim, ReadError> {
    let status = lines(values.text).find_map(|line| line.strip_prefix("Model status: "));
    let status =
        highs_status(status.ok_or_else(|| values.expected("", "a \"Model status\" line"))?);
    if status == Claim::Infeasible {
        return Ok(status);
    }
    for line in lines(values.text).skip(2).take_while(|&line| line != "Rows") {
        let fields: Vec<_> = line.split_whitespace().collect();
        // The index and both bounds come before the value; a basis status may stand among them.
        let value = fields.iter().filter(|field| field.parse::<f64>().is_ok()).nth(3);
        match (fields.last(), value) {
            (Some(name), Some(value)) => set_named(values, name, value)?,
            _ => return Ok(Claim::Unknown),
        }
    }
    Ok(status)
}

fn highs_status(words: &str) -> Claim {
    match words {
        "Optimal" => Claim::Optimal,
        "Infeasible" | "Primal infeasible or unbounded" => Claim::Infeasible,
        _ => Claim::Feasible,
    }
}

fn set_named(values: &mut Values<'_>, name: &str, value: &str) -> Result<(), ReadError> {
    let number: f64 = value.parse().unwrap_or(f64::NAN);
    let is_near = |whole: f64| (number - whole).abs() <= INTEGER_TOLERANCE;
    if !is_near(0.0) && !is_near(1.0) {
        return Err(values.expected(value, "0 or 1"));
    }
    values.set(name, name.strip_prefix('x').and_then(|digits| digits.parse().ok()), is_near(1.0))
}
