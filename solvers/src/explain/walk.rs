//! Local search for a plan that leaves few trips unmet: the answer if the exact search runs out of time.

use manhattan_models::Plan;
use manhattan_models::model::Model;
use manhattan_models::random::Random;

use super::flip_state::FlipState;
use crate::Options;

/// The passes over the streets; fewer in a city so large that they would pass `MAX_EFFORT` clauses.
const SWEEPS: usize = 300;
const MAX_EFFORT: usize = 3_000_000;
/// At first, one in this many flips that lose a trip is accepted; it grows rarer with each sweep.
const FIRST_ODDS: usize = 4;

/// Simulated annealing on the number of unmet trips. Locked streets are never flipped.
pub(super) fn meet_most(model: Model<'_>, options: &Options) -> Plan {
    let city = model.city();
    let clauses = (0..city.trips().len()).flat_map(|trip| model.trip_clauses(trip));
    let mut state = FlipState::new(model, clauses.collect(), Plan::unchanged(city));
    let trip_of: Vec<usize> =
        state.clauses().iter().filter_map(|clause| clause.origin.trip()).collect();
    let mut broken = vec![0_i8; city.trips().len()];
    (0..trip_of.len())
        .filter(|&clause| state.is_broken(clause))
        .for_each(|clause| broken[trip_of[clause]] += 1);

    let mut random = Random::new(&[]);
    let sweeps = SWEEPS.min(MAX_EFFORT / (city.streets().len() + trip_of.len())).max(2);
    let (mut best, mut unmet_beyond_best) = (state.plan().clone(), 0);
    let mut changes = Vec::new();
    for sweeps_left in (1..=sweeps).rev() {
        let odds = FIRST_ODDS * (sweeps * sweeps) / (sweeps_left * sweeps_left);
        for street in (0..city.streets().len()).filter(|&street| !city.streets()[street].locked) {
            if options.should_stop() {
                return if unmet_beyond_best < 0 { state.into_plan() } else { best };
            }
            changes.clear();
            changes.extend(state.break_set(street).map(|clause| (trip_of[clause], 1)));
            changes.extend(state.make_set(street).map(|clause| (trip_of[clause], -1)));
            let mut lost = 0;
            for &(trip, change) in &changes {
                lost += i64::from(broken[trip] + change > 0) - i64::from(broken[trip] > 0);
                broken[trip] += change;
            }
            if (0..lost).all(|_| random.one_in(odds)) {
                state.flip(street);
                unmet_beyond_best += lost;
            } else {
                changes.iter().for_each(|&(trip, change)| broken[trip] -= change);
            }
        }
        if unmet_beyond_best < 0 {
            (best, unmet_beyond_best) = (state.plan().clone(), 0);
        }
    }
    best
}
