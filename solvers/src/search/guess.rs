//! Good recipes without proof, to give the search an early cutoff.

use manhattan_models::formula::Price;

use super::anneal::{self, Schedule};
use super::network::Network;
use super::node::Node;
use super::steps::Recipe;
use crate::{Options, threads};

/// From an arbitrary start, hot enough to forget it.
const FROM_SCRATCH: Schedule = Schedule { sweeps: 8, hottest: 0.25 };
/// From a good start, cool enough to keep it.
const POLISH: Schedule = Schedule { sweeps: 8, hottest: 0.1 };
const LONG_SWEEPS: [usize; 3] = [32, 256, 2048];
/// Runs of each length. The number is fixed so that the plan does not depend on the threads.
const RUNS: usize = 2;

/// A few sweeps of annealing from a valid assignment.
pub(super) fn by_annealing(network: &Network, start: &[bool], options: &Options) -> Recipe {
    Recipe::of_values(network, &anneal::improve(network, start, FROM_SCRATCH, 0, options))
}

/// Ever longer runs of annealing, each handed to `found`, for when the plan is all a user will get.
pub(super) fn at_length(
    network: &Network,
    threads: usize,
    options: &Options,
    found: impl Fn(Recipe),
) {
    let Some(start) = network.hard_part().greedy_assignment() else { return };
    for sweeps in LONG_SWEEPS {
        let schedule = Schedule { sweeps, ..FROM_SCRATCH };
        let runs = threads::map(threads, RUNS, |(), run| {
            anneal::improve(network, &start, schedule, run as u64, options)
        });
        runs.iter().for_each(|values| found(Recipe::of_values(network, values)));
    }
}

/// Rounds each kernel's relaxation, the surest variables first, and anneals gently.
pub(super) fn by_rounding(node: &Node, seed: u64, options: &Options) -> Option<Recipe> {
    let mut recipe = node.recipe.clone();
    for kernel in &node.kernels {
        let values =
            (0..kernel.network.variables()).map(|variable| kernel.warm_start.value(variable));
        let start = satisfying(
            &kernel.network,
            values.map(|value| Price { free: value > 0.0, work: (value.abs() * 1e6) as u64 }),
        )?;
        let values = anneal::improve(&kernel.network, &start, POLISH, seed, options);
        recipe.append(&Recipe::of_values(&kernel.network, &values));
    }
    Some(recipe)
}

/// Keeps as much of an invalid assignment as propagation lets it, the dearest variables first.
pub(super) fn by_repairing(network: &Network, values: &[bool]) -> Option<Recipe> {
    let preferences = values
        .iter()
        .zip(&network.bias)
        .map(|(&free, bias)| Price { free, work: bias.unsigned_abs() });
    Some(Recipe::of_values(network, &satisfying(network, preferences)?))
}

/// A valid assignment that follows these preferences where propagation lets it.
fn satisfying(network: &Network, preferences: impl Iterator<Item = Price>) -> Option<Vec<bool>> {
    let mut formula = network.hard_part();
    formula.prices = preferences.collect();
    formula.greedy_assignment()
}
