//! A node of the search tree.

use std::cmp::Reverse;

use manhattan_models::model::Lit;

use super::network::Network;
use super::relaxation::{Relaxed, WarmStart, is_short};
use super::steps::Recipe;

/// What being decided by the relaxation leaves of a variable's claim to be branched on.
const DOUBT: f32 = 0.3;

/// A connected network that no reduction or direct method gets any further with.
#[derive(Clone, Debug)]
pub(super) struct Kernel {
    pub(super) network: Network,
    pub(super) bound: i64,
    /// The literal to try first when branching.
    pub(super) branch: Lit,
    /// Literals that every assignment under the cutoff it was made with has.
    pub(super) implied: Vec<Lit>,
    pub(super) warm_start: WarmStart,
}

impl Kernel {
    pub(super) fn new(network: Network, Relaxed { bound, implied, warm_start }: Relaxed) -> Self {
        Self { branch: branch_literal(&network, &warm_start), network, bound, implied, warm_start }
    }
}

/// A network as a recipe for what is settled, and kernels for the rest, the smallest last.
#[derive(Clone, Debug, Default)]
pub(super) struct Node {
    pub(super) recipe: Recipe,
    pub(super) kernels: Vec<Kernel>,
}

impl Node {
    pub(super) fn bound(&self) -> i64 {
        self.recipe.cost + self.kernels.iter().map(|kernel| kernel.bound).sum::<i64>()
    }

    pub(super) fn sort_kernels(&mut self) {
        self.kernels.sort_by_key(|kernel| Reverse(kernel.network.variables()));
    }

    /// This node together with one that stands for a kernel taken out of it.
    pub(super) fn joined(&self, other: Self) -> Self {
        let mut joined = self.clone();
        joined.recipe.append(&other.recipe);
        joined.kernels.extend(other.kernels);
        joined.sort_kernels();
        joined
    }
}

/// A variable with heavy clauses that the relaxation is unsure of, set first the way it leans.
fn branch_literal(network: &Network, relaxed: &WarmStart) -> Lit {
    let mut weight = vec![0.0; network.variables()];
    let heavy = 2.0 * network.typical_price() as f32;
    for edge in &network.edges {
        edge.lits
            .iter()
            .for_each(|lit| weight[lit.variable()] += (edge.weight as f32 / heavy).min(1.0));
    }
    for span in network.spans.iter().filter(|span| is_short(span)) {
        weight[span.range()].iter_mut().for_each(|weight| *weight += 0.5);
    }
    let scores = weight.iter().enumerate().map(|(variable, weight)| {
        (weight * (1.0 + DOUBT - relaxed.value(variable).powi(2)), variable)
    });
    let variable = scores.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, variable)| variable);
    Lit::new(variable, relaxed.value(variable) > 0.0)
}
