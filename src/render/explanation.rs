//! Explanations for people to read. Long lists are cut short.

use std::io::{self, Write};

use manhattan_models::route::RouteFinder;
use manhattan_models::{City, Plan, Solution};
use manhattan_solvers::Outcome;
use manhattan_solvers::explain::{self, Conflict, Dispute, Relief};

use super::words::{self, counted};
use crate::diagnosis::Diagnosis;

/// The most entries in a list, and the most numbers on a line.
const MAX_ENTRIES: usize = 20;
const MAX_NUMBERS: usize = 8;

pub(crate) fn verdict(out: &mut impl Write, outcome: &Outcome) -> io::Result<()> {
    match outcome {
        Outcome::Impossible => writeln!(out, "Impossible."),
        Outcome::Unknown(_) => writeln!(out, "unknown"),
        _ => writeln!(out, "Possible, for {}.", words::work_phrase(outcome)),
    }
}

pub(crate) fn possible(
    out: &mut impl Write,
    city: &City,
    solution: &Solution,
    outcome: &Outcome,
) -> io::Result<()> {
    verdict(out, outcome)?;
    let reversals = explain::reversals(city, solution);
    list(out, &reversal_title(reversals.len()), &reversals, |reversal| {
        format!(
            "{}; without it, {} would fail",
            words::reversal(city, reversal.street),
            requirements(&reversal.needed_by)
        )
    })?;
    if city.trips().is_empty() {
        return Ok(());
    }
    let [before, after] = finders(city, solution.plan());
    // The trips that the plan changes something for come first.
    let mut trips: Vec<usize> = before.unmet().collect();
    let title = format!(
        "Routes ({} of {} had no direct route before):",
        trips.len(),
        counted(city.trips().len(), "requirement")
    );
    trips.extend(before.met());
    list(out, &title, &trips, |&trip| {
        let length = |finder: &RouteFinder<'_>| {
            finder
                .shortest_drive(trip)
                .map_or_else(|| "no way".into(), |blocks| counted(blocks as usize, "block"))
        };
        let route = words::route(city, &after.route(trip).unwrap_or_default());
        format!(
            "{}: {} before, {} after\n      {route}",
            numbered(city, trip),
            length(&before),
            length(&after)
        )
    })
}

pub(crate) fn impossible(
    out: &mut impl Write,
    city: &City,
    diagnosis: &Diagnosis,
) -> io::Result<()> {
    verdict(out, &Outcome::Impossible)?;
    match &diagnosis.conflict {
        Some(found) => conflict(out, city, found)?,
        None => writeln!(out, "\nThe run was stopped before it had a minimal conflict.")?,
    }
    relief(out, city, &diagnosis.relief)
}

/// Route finders for the city as it is, and as a plan for it leaves it.
pub(crate) fn finders<'a>(city: &'a City, plan: &Plan) -> [RouteFinder<'a>; 2] {
    [&Plan::unchanged(city), plan]
        .map(|plan| RouteFinder::new(city, plan).expect("the plan was made for this city"))
}

fn conflict(out: &mut impl Write, city: &City, conflict: &Conflict) -> io::Result<()> {
    let locks = if conflict.locks.is_empty() {
        String::new()
    } else {
        format!(" and {}", counted(conflict.locks.len(), "lock"))
    };
    let title = format!(
        "{}{locks} cannot hold together, though any smaller part can:",
        counted(conflict.trips.len(), "requirement")
    );
    list(out, &title, &conflict.trips, |&trip| numbered(city, trip))?;
    entries(out, &conflict.locks, |&street| {
        format!(
            "{} is locked running {}",
            words::street(city, street),
            city.streets()[street].heading
        )
    })?;
    list(out, "They fight over:", &conflict.disputes, |Dispute { street, sides, .. }| {
        let is_locked = conflict.locks.binary_search(street).is_ok();
        let sides = sides.each_ref().map(|(heading, trips)| {
            match is_locked && *heading == city.streets()[*street].heading {
                true => format!("locked {heading}"),
                false => format!("wanted {heading} by {}", requirements(trips)),
            }
        });
        format!("{}: {}", words::street(city, *street), sides.join("; "))
    })
}

fn relief(out: &mut impl Write, city: &City, relief: &Relief) -> io::Result<()> {
    let proof = match relief.is_fewest() {
        true => "the fewest that will do".into(),
        false => format!("not proven the fewest; at least {} must go", relief.at_least),
    };
    list(
        out,
        &format!("Drop {} ({proof}):", counted(relief.dropped.len(), "requirement")),
        &relief.dropped,
        |&trip| numbered(city, trip),
    )?;
    let plan = relief.outcome.solution().map(Solution::plan);
    let streets: Vec<usize> = plan.into_iter().flat_map(Plan::reversed_streets).collect();
    let title = format!(
        "The rest is then possible for {}. {}",
        words::work_phrase(&relief.outcome),
        reversal_title(streets.len())
    );
    list(out, &title, &streets, |&street| words::reversal(city, street))
}

fn reversal_title(count: usize) -> String {
    if count == 0 {
        "No street needs reversing.".into()
    } else {
        format!("Reverse {}:", counted(count, "street"))
    }
}

fn numbered(city: &City, trip: usize) -> String {
    format!("{:>2}. {}", trip + 1, words::trip(city, trip))
}

/// `requirement 3`, `requirements 1, 2 and 40 more`.
fn requirements(trips: &[usize]) -> String {
    if trips.is_empty() {
        return "no requirement".into();
    }
    let numbers: Vec<String> =
        trips.iter().take(MAX_NUMBERS).map(|trip| (trip + 1).to_string()).collect();
    let more = if trips.len() > MAX_NUMBERS {
        format!(" and {} more", trips.len() - MAX_NUMBERS)
    } else {
        String::new()
    };
    format!("requirement{} {}{more}", if trips.len() == 1 { "" } else { "s" }, numbers.join(", "))
}

fn list<T>(
    out: &mut impl Write,
    title: &str,
    items: &[T],
    entry: impl Fn(&T) -> String,
) -> io::Result<()> {
    writeln!(out, "\n{title}")?;
    entries(out, items, entry)
}

fn entries<T>(out: &mut impl Write, items: &[T], entry: impl Fn(&T) -> String) -> io::Result<()> {
    items.iter().take(MAX_ENTRIES).try_for_each(|item| writeln!(out, "  {}", entry(item)))?;
    if items.len() > MAX_ENTRIES {
        writeln!(out, "  ... and {} more; --json lists them all", items.len() - MAX_ENTRIES)?;
    }
    Ok(())
}
