//! What a map shows, whether it is drawn in the terminal or as SVG.

use std::collections::BTreeSet;

use manhattan_models::route::{Leg, RouteFinder};
use manhattan_models::{City, Heading, Plan, Trip, printable};

use super::explanation::finders;
use super::words::{self, counted};

/// The trips shown when the user picks none.
const DEFAULT_TRIPS: usize = 8;
/// The most cells that a street's name takes in a margin.
const MAX_LABEL: usize = 28;

/// The plan to show, and what to say about it.
pub(crate) struct Subject {
    pub(crate) headline: String,
    pub(crate) plan: Plan,
    /// The trips of a minimal conflict, ascending.
    pub(crate) conflict: Vec<usize>,
}

/// All text in a scene has been made printable.
pub(crate) struct Scene<'a> {
    pub(crate) city: &'a City,
    pub(crate) headline: String,
    /// Each street's name, or else its number.
    pub(crate) labels: Vec<String>,
    pub(crate) trips: Vec<ShownTrip>,
    /// Before, and after.
    pub(crate) panels: [Panel; 2],
    /// Says how to see the other trips, if there are any.
    pub(crate) footnote: Option<String>,
}

pub(crate) struct ShownTrip {
    pub(crate) number: usize,
    pub(crate) ends: Trip,
    pub(crate) in_conflict: bool,
    /// Its name, and how it fares.
    pub(crate) caption: String,
}

pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) headings: Vec<Heading>,
    pub(crate) reversed: Vec<bool>,
    /// For each shown trip, its route if it is met.
    pub(crate) routes: Vec<Option<Vec<Leg>>>,
}

impl<'a> Scene<'a> {
    pub(crate) fn new(city: &'a City, subject: Subject, picked: Option<Vec<usize>>) -> Self {
        let [before, after] = finders(city, &subject.plan);
        let in_conflict = |trip: usize| subject.conflict.binary_search(&trip).is_ok();
        let total = city.trips().len();
        let picked = picked.unwrap_or_else(|| {
            let count = subject.conflict.len().clamp(DEFAULT_TRIPS, 3 * DEFAULT_TRIPS);
            let in_trouble =
                subject.conflict.iter().copied().chain(after.unmet()).chain(before.unmet());
            let (mut candidates, mut trips) = (in_trouble.chain(0..total), BTreeSet::new());
            while let Some(trip) = candidates.next().filter(|_| trips.len() < count) {
                trips.insert(trip);
            }
            trips.into_iter().collect()
        });
        let shown = |&trip: &usize| {
            let fate = match (before.route(trip).is_some(), after.route(trip).is_some()) {
                (true, true) => "met before and after",
                (false, true) => "unmet before, met after",
                (true, false) => "met before, UNMET after",
                (false, false) => "UNMET before and after",
            };
            let conflict = if in_conflict(trip) { "; in the conflict" } else { "" };
            let caption = format!(
                "{}: {fate}{conflict}",
                words::fit(&words::trip(city, trip), 4 * MAX_LABEL)
            );
            ShownTrip {
                number: trip + 1,
                ends: city.trips()[trip],
                in_conflict: in_conflict(trip),
                caption,
            }
        };
        let panel = |title: String, plan: &Plan, finder: &RouteFinder<'_>| Panel {
            title: format!("{title}{} of {} unmet", finder.unmet().count(), counted(total, "trip")),
            headings: plan.headings(city).collect(),
            reversed: plan.reversed().to_vec(),
            routes: picked.iter().map(|&trip| finder.route(trip)).collect(),
        };
        let reversed = counted(subject.plan.reversed_streets().count(), "street");
        let label = |street: usize| match city.is_named() {
            true => words::fit(&words::street(city, street), MAX_LABEL),
            false => (street.checked_sub(city.rows().len()).unwrap_or(street) + 1).to_string(),
        };
        Self {
            city,
            headline: printable(&subject.headline).into_owned(),
            labels: (0..city.streets().len()).map(label).collect(),
            trips: picked.iter().map(shown).collect(),
            panels: [
                panel("Before: ".into(), &Plan::unchanged(city), &before),
                panel(format!("After: {reversed} reversed, "), &subject.plan, &after),
            ],
            footnote: (picked.len() < total).then(|| {
                format!("Showing {} of {total} trips; pick others with --trips.", picked.len())
            }),
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.city.rows().len()
    }

    pub(crate) fn columns(&self) -> usize {
        self.city.columns().len()
    }

    pub(crate) fn is_locked(&self, street: usize) -> bool {
        self.city.streets()[street].locked
    }
}
