//! Why a city is impossible and what to drop, or why a plan reverses what it does.

mod conflict;
mod counter;
mod disputes;
mod fewest;
mod relief;
mod selectors;
mod walk;

use manhattan_models::model::Model;
use manhattan_models::{City, Solution};

pub use self::conflict::{Conflict, conflict};
pub use self::disputes::Dispute;
pub use self::relief::{Relief, relief};
use crate::tally::Tally;

/// A reversed street, and what it is reversed for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reversal {
    /// The street's index.
    pub street: usize,
    /// The trips that would fail if this street alone were left as it is, ascending.
    pub needed_by: Vec<usize>,
}

/// Every reversal of a solution to this city, in street order.
///
/// # Panics
/// If the solution is for a smaller city.
pub fn reversals(city: &City, solution: &Solution) -> Vec<Reversal> {
    let model = Model::new(city);
    let tally = Tally::new(model, model.clauses().collect(), solution.plan().clone());
    let explain = |street| {
        let mut needed_by: Vec<usize> = tally
            .relying_on(street)
            .filter_map(|clause| tally.clauses()[clause].origin.trip())
            .collect();
        needed_by.sort_unstable();
        needed_by.dedup();
        Reversal { street, needed_by }
    };
    solution.plan().reversed_streets().map(explain).collect()
}
