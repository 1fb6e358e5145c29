//! Which trips to give up, and the cheapest plan for the rest.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use manhattan_models::model::Model;
use manhattan_models::route::RouteFinder;
use manhattan_models::{City, Plan};

use super::fewest::{self, News};
use super::walk;
use crate::backends::Auto;
use crate::lock::lock;
use crate::threads;
use crate::{Backend, Options, Outcome, Shortfall, SolveError};

/// The shares of the time by which local search, and then the exact search for the trips to drop,
/// must end. The rest is for the plan.
const SHARE_FOR_WALKING: f64 = 0.2;
const SHARE_FOR_DROPPING: f64 = 0.8;

/// A way out of an impossible city.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relief {
    /// The indices of the trips to drop, ascending. Locks are never dropped.
    pub dropped: Vec<usize>,
    /// It is proven that at least this many must go.
    pub at_least: usize,
    /// The outcome for the city without them, which always has a plan.
    pub outcome: Outcome,
}

impl Relief {
    /// Whether it is proven that no fewer trips would do.
    pub fn is_fewest(&self) -> bool {
        self.dropped.len() == self.at_least
    }
}

/// The plan that leaves the fewest trips unmet so far.
#[derive(Clone)]
struct Best {
    plan: Plan,
    unmet: Vec<usize>,
    at_least: usize,
}

/// Finds the fewest trips to drop. That is NP-hard, so give `options` a deadline for a large city.
///
/// # Errors
/// When an engine fails.
pub fn relief(city: &City, options: &Options) -> Result<Relief, SolveError> {
    let time_left =
        options.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
    let dropping = options.nested(time_left.map(|time| time.mul_f64(SHARE_FOR_DROPPING)));
    let walking = options.nested(time_left.map(|time| time.mul_f64(SHARE_FOR_WALKING)));
    let plan = Plan::unchanged(city);
    let best = Arc::new(Mutex::new(Best { unmet: unmet(city, &plan), plan, at_least: 0 }));

    let (copy, shared, settings) = (city.clone(), best.clone(), dropping.clone());
    threads::detached(&dropping, Duration::ZERO, move || {
        let tell = |news| {
            let mut best = lock(&shared);
            match news {
                News::Bound(at_least) => best.at_least = at_least,
                News::Plan(plan) => {
                    let unmet = unmet(&copy, &plan);
                    if unmet.len() < best.unmet.len() {
                        (best.plan, best.unmet) = (plan, unmet);
                    }
                }
            }
            best.at_least < best.unmet.len()
        };
        tell(News::Plan(walk::meet_most(Model::new(&copy), &walking)));
        fewest::search(Model::new(&copy), &settings, tell)
    })?;

    let Best { plan, unmet: dropped, at_least } = lock(&best).clone();
    let rest = city.filter_trips(|trip| dropped.binary_search(&trip).is_err());
    let outcome = match Auto.solve(&rest, &options.nested(None))? {
        Outcome::Unknown(_) => {
            Outcome::judge(&rest, plan, Some(0), Some(Shortfall::Stopped), options)?
        }
        Outcome::Impossible => {
            return Err(SolveError::Engine("it finds no plan for trips that a plan meets".into()));
        }
        outcome => outcome,
    };
    Ok(Relief { dropped, at_least, outcome })
}

fn unmet(city: &City, plan: &Plan) -> Vec<usize> {
    RouteFinder::new(city, plan).expect("the plan was made for this city").unmet().collect()
}
