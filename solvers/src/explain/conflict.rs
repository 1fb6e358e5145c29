//! A minimal conflict, by deletion under varisat's assumptions.

use std::collections::BTreeSet;
use std::time::Duration;

use manhattan_models::model::{Lit, Model};
use manhattan_models::{City, Plan};

use super::disputes::{Dispute, disputes};
use super::selectors::{Demand, Selectors};
use crate::tally::Tally;
use crate::{Options, SolveError, threads};

/// Trips and locks that cannot hold together, while any smaller part of them can.
///
/// The trips are minimal even with all of the city's other locks in force.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The trips' indices, ascending.
    pub trips: Vec<usize>,
    /// The locked streets' indices, ascending.
    pub locks: Vec<usize>,
    /// The streets that they pull both ways, ascending.
    pub disputes: Vec<Dispute>,
}

/// A minimal conflict of an impossible city, or `None` if the solve was stopped first.
///
/// # Errors
/// When the city is possible, or varisat fails.
pub fn conflict(city: &City, options: &Options) -> Result<Option<Conflict>, SolveError> {
    let (city, settings) = (city.clone(), options.clone());
    let found = threads::detached(options, Duration::ZERO, move || {
        let model = Model::new(&city);
        Ok(minimise(model, &settings)?.map(|demands| describe(model, &demands)))
    })?;
    Ok(found.flatten())
}

/// The demands under test, each with its selector. Both ascend.
struct Trial<'a> {
    selectors: Selectors<'a>,
    members: Vec<(Demand, Lit)>,
}

impl<'a> Trial<'a> {
    fn new(model: Model<'a>, demands: impl IntoIterator<Item = Demand>) -> Self {
        let mut selectors = Selectors::new(model);
        let members = demands.into_iter().map(|demand| (demand, selectors.add(demand))).collect();
        Self { selectors, members }
    }

    /// A plan for all members but `skipped`; or if there is none, keeps only those to blame.
    ///
    /// Locks stay while `keep_locks`, so that no trip is blamed for what they alone would do.
    fn test(
        &mut self,
        skipped: Option<Demand>,
        keep_locks: bool,
    ) -> Result<Option<Plan>, SolveError> {
        let active = self.members.iter().filter(|&&(demand, _)| Some(demand) != skipped);
        let core = match self
            .selectors
            .solve(&active.map(|&(_, selector)| selector).collect::<Vec<_>>())?
        {
            Ok(plan) => return Ok(Some(plan)),
            Err(core) => core,
        };
        self.members.retain(|(demand, selector)| {
            (keep_locks && demand.lock().is_some()) || core.binary_search(selector).is_ok()
        });
        Ok(None)
    }

    fn demands(&self) -> impl Iterator<Item = Demand> {
        self.members.iter().map(|&(demand, _)| demand)
    }
}

fn minimise(model: Model<'_>, options: &Options) -> Result<Option<Vec<Demand>>, SolveError> {
    let mut trial = Trial::new(model, Demand::all(model));
    let mut built_with = trial.members.len();
    if trial.test(None, true)?.is_some() {
        return Err(SolveError::Engine("a possible city has no conflict".into()));
    }
    let mut needed = BTreeSet::new();
    loop {
        if options.should_stop() {
            return Ok(None);
        }
        // Every call assigns all the solver's variables, so a shrunken core gets a new solver.
        if 2 * trial.members.len() < built_with {
            trial = Trial::new(model, trial.demands());
            built_with = trial.members.len();
        }
        let Some(candidate) = trial.demands().find(|demand| !needed.contains(demand)) else {
            break;
        };
        if let Some(plan) = trial.test(Some(candidate), candidate.trip().is_some())? {
            needed.insert(candidate);
            let clauses = trial.demands().flat_map(|demand| demand.clauses(model)).collect();
            rotate(model, Tally::new(model, clauses, plan), candidate, &mut needed);
        }
    }
    Ok(Some(trial.demands().collect()))
}

/// Model rotation: the plan breaks only `demand`. If flipping one street makes it break only some
/// other demand, that one is needed too, with no call to the solver. This keeps long chains linear.
fn rotate(model: Model<'_>, mut tally: Tally<'_>, demand: Demand, needed: &mut BTreeSet<Demand>) {
    let streets_of = |tally: &Tally<'_>, broken: &[usize]| -> Vec<usize> {
        let first = broken.first().map(|&clause| tally.clauses()[clause].shape);
        first.into_iter().flat_map(|shape| model.literals(shape)).map(Lit::variable).collect()
    };
    let own =
        (0..tally.clauses().len()).filter(|&clause| Demand::of(&tally.clauses()[clause]) == demand);
    let broken: Vec<usize> = own.filter(|&clause| tally.is_broken(clause)).collect();
    // Each level: the street flipped to get there, the clauses then broken, the streets left to try.
    let mut stack = vec![(None, streets_of(&tally, &broken), broken)];
    while let Some((flipped, untried, broken)) = stack.last_mut() {
        let Some(street) = untried.pop() else {
            flipped.inspect(|&street| tally.flip(street));
            stack.pop();
            continue;
        };
        let now_broken: Vec<usize> = tally.relying_on(street).take(5).collect();
        let blamed: BTreeSet<Demand> =
            now_broken.iter().map(|&clause| Demand::of(&tally.clauses()[clause])).collect();
        let mends_all = blamed.len() == 1 && tally.waiting_on(street).count() == broken.len();
        if mends_all && blamed.into_iter().all(|demand| needed.insert(demand)) {
            tally.flip(street);
            stack.push((Some(street), streets_of(&tally, &now_broken), now_broken));
        }
    }
}

fn describe(model: Model<'_>, demands: &[Demand]) -> Conflict {
    let trips = demands.iter().filter_map(|demand| demand.trip()).collect();
    let locks = demands.iter().filter_map(|demand| demand.lock()).collect();
    let clauses = demands.iter().flat_map(|demand| demand.clauses(model)).collect();
    Conflict { trips, locks, disputes: disputes(model, clauses) }
}
