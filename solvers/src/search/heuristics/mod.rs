//! Primal heuristics: good solutions without proof, to give the search an early cutoff.

mod annealing;

use manhattan_models::presolve::{Postsolve, Price};

use self::annealing::Schedule;
use super::config::{COOL, HOT, LONG_RUNS, LONG_SWEEPS, QUICK_SWEEPS};
use super::network::Network;
use crate::{Options, threads};

/// A few sweeps of annealing from a valid assignment.
pub(super) fn anneal(network: &Network, start: &[bool], options: &Options) -> Postsolve {
    let schedule = Schedule { sweeps: QUICK_SWEEPS, initial_temperature: HOT };
    network.solution(&annealing::improve(network, start, schedule, 0, options))
}

/// Ever longer runs of annealing, each handed to `found`, for when the plan is all a user will get.
pub(super) fn anneal_at_length(
    network: &Network,
    threads: usize,
    options: &Options,
    found: impl Fn(Postsolve),
) {
    let Some(start) = network.hard_part().greedy_assignment() else { return };
    for sweeps in LONG_SWEEPS {
        let schedule = Schedule { sweeps, initial_temperature: HOT };
        let runs = threads::map(threads, LONG_RUNS, |(), run| {
            annealing::improve(network, &start, schedule, run as u64, options)
        });
        runs.iter().for_each(|values| found(network.solution(values)));
    }
}

/// Rounds values from -1 to 1, the surest first, and anneals gently.
pub(super) fn round(
    network: &Network,
    value: impl Fn(usize) -> f32,
    seed: u64,
    options: &Options,
) -> Option<Postsolve> {
    // The bits of floats that are not negative sort as the floats do.
    let preference = |value: f32| Price { free: value > 0.0, work: value.abs().to_bits().into() };
    let start = satisfying(network, (0..network.variables()).map(value).map(preference))?;
    let schedule = Schedule { sweeps: QUICK_SWEEPS, initial_temperature: COOL };
    Some(network.solution(&annealing::improve(network, &start, schedule, seed, options)))
}

/// Keeps as much of an invalid assignment as propagation lets it, the dearest variables first.
pub(super) fn repair(network: &Network, values: &[bool]) -> Option<Postsolve> {
    let preferences = values
        .iter()
        .zip(&network.bias)
        .map(|(&free, bias)| Price { free, work: bias.unsigned_abs() });
    Some(network.solution(&satisfying(network, preferences)?))
}

/// A valid assignment that follows these preferences where propagation lets it.
fn satisfying(network: &Network, preferences: impl Iterator<Item = Price>) -> Option<Vec<bool>> {
    let mut instance = network.hard_part();
    instance.prices = preferences.collect();
    instance.greedy_assignment()
}
