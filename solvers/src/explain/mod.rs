//! Why a city is impossible and what to drop, or why a plan reverses what it does.

mod conflict;
mod disputes;
mod fewest;
mod flip_state;
mod relief;
mod selectors;
mod totalizer;
mod walk;

use manhattan_models::model::{Model, Shape};
use manhattan_models::{City, Solution};

pub use self::conflict::{Conflict, conflict};
pub use self::disputes::Dispute;
pub use self::relief::{Relief, relief};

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
    let (model, plan) = (Model::new(city), solution.plan());
    // For each street and direction, the first street from there on that runs that way.
    let mut next = vec![[u32::MAX; 2]; city.streets().len() + 1];
    for street in (0..city.streets().len()).rev() {
        next[street] = next[street + 1];
        next[street][usize::from(model.runs(street, true).holds(plan.reversed()))] = street as u32;
    }
    let mut needed_by = vec![Vec::new(); city.streets().len()];
    for clause in model.clauses() {
        let sole_support = match clause.shape {
            Shape::Pair([a, b]) => match [a, b].map(|lit| lit.holds(plan.reversed())) {
                [true, false] => Some(a.variable()),
                [false, true] => Some(b.variable()),
                _ => None,
            },
            Shape::Span(span) => {
                let from = |street: usize| {
                    Some(next[street][usize::from(span.forward)] as usize)
                        .filter(|found| span.range().contains(found))
                };
                from(span.range().start).filter(|&first| from(first + 1).is_none())
            }
        };
        if let Some((street, trip)) =
            sole_support.filter(|&street| plan.reversed()[street]).zip(clause.origin.trip())
            && needed_by[street].last() != Some(&trip)
        {
            needed_by[street].push(trip);
        }
    }
    plan.reversed_streets()
        .map(|street| Reversal { street, needed_by: std::mem::take(&mut needed_by[street]) })
        .collect()
}
