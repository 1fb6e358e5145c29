//! Makes one node of the search: reduce, split, solve the easy parts and bound the others.

use manhattan_models::model::Lit;

use super::buckets::Order;
use super::flow::Flow;
use super::network::{HARD, Network};
use super::node::{Kernel, Node};
use super::reduce::Reducer;
use super::relaxation::{self, Relaxed, WarmStart};
use super::steps::Recipe;
use super::{Context, Halt, NO_CUTOFF, autarky, line};
use crate::Options;

/// One thread's scratch space.
#[derive(Default)]
pub(super) struct Expander {
    reducer: Reducer,
}

/// What became of one connected part.
enum Examined {
    /// It has no assignment under the cutoff.
    Pruned,
    Solved(Vec<bool>),
    /// Some cheapest assignment has these literals.
    Simplified(Vec<Lit>),
    Bounded(Relaxed),
}

impl Expander {
    /// The first node, with only the cheap bounds. `None` proves that the network has no assignment.
    pub(super) fn root(
        &mut self,
        network: &Network,
        context: &Context<'_>,
    ) -> Result<Option<Node>, Halt> {
        self.expand(network, &[], None, NO_CUTOFF, context)
    }

    /// The kernel under a decision, or with none, only bounded more tightly.
    ///
    /// `None` proves that nothing there costs less than `cutoff`.
    pub(super) fn child(
        &mut self,
        kernel: &Kernel,
        decision: Option<Lit>,
        cutoff: i64,
        context: &Context<'_>,
    ) -> Result<Option<Node>, Halt> {
        let decisions: Vec<Lit> = kernel.implied.iter().copied().chain(decision).collect();
        self.expand(&kernel.network, &decisions, Some(&kernel.warm_start), cutoff, context)
    }

    fn expand(
        &mut self,
        network: &Network,
        decisions: &[Lit],
        parent: Option<&WarmStart>,
        cutoff: i64,
        context: &Context<'_>,
    ) -> Result<Option<Node>, Halt> {
        context.count_node();
        let mut node = Node::default();
        let Ok(mut pending) = self.reducer.reduce(network, decisions, &mut node.recipe) else {
            return Ok(None);
        };
        let mut kernel_bounds = 0;
        loop {
            let room = cutoff - node.recipe.cost - kernel_bounds;
            if room <= 0 {
                return Ok(None);
            }
            let Some(part) = pending.pop() else { break };
            match examine(&part, parent, room, context.options)? {
                Examined::Pruned => return Ok(None),
                Examined::Solved(values) => node.recipe.append(&Recipe::of_values(&part, &values)),
                Examined::Simplified(sure) => {
                    match self.reducer.reduce(&part, &sure, &mut node.recipe) {
                        Ok(parts) => pending.extend(parts),
                        Err(_) => return Ok(None),
                    }
                }
                Examined::Bounded(relaxed) if relaxed.bound >= room => return Ok(None),
                Examined::Bounded(relaxed) => {
                    kernel_bounds += relaxed.bound;
                    node.kernels.push(Kernel::new(part, relaxed));
                }
            }
        }
        node.sort_kernels();
        Ok(Some(node))
    }
}

/// Tries the methods from the cheapest up.
fn examine(
    part: &Network,
    parent: Option<&WarmStart>,
    cutoff: i64,
    options: &Options,
) -> Result<Examined, Halt> {
    if options.should_stop() {
        return Err(Halt::Stopped);
    }
    if line::is_line(part) {
        return Ok(line::solve(part).map_or(Examined::Pruned, Examined::Solved));
    }
    let mut bound = 0;
    // Where the parent's relaxation left nearly everything open, the flow would settle nothing.
    if parent.is_none_or(WarmStart::is_partly_decided) || !part.spans.is_empty() {
        let flow = Flow::maximum(part, options)?;
        match flow_and_line_bound(part, &flow) {
            Some(cheap_bound) if cheap_bound < cutoff => bound = cheap_bound,
            _ => return Ok(Examined::Pruned),
        }
        let sure = autarky::find(part, &flow);
        if !sure.is_empty() {
            return Ok(Examined::Simplified(sure));
        }
        if let Some(order) = Order::find(part) {
            return Ok(order.solve(part).map_or(Examined::Pruned, Examined::Solved));
        }
    }
    let relaxed = parent
        .map(|parent| relaxation::solve(part, parent, cutoff, options))
        .transpose()?
        .unwrap_or_default();
    Ok(Examined::Bounded(Relaxed { bound: relaxed.bound.max(bound), ..relaxed }))
}

/// The flow's bound, plus what the spans add to its residual. `None` if they cannot hold.
fn flow_and_line_bound(network: &Network, flow: &Flow) -> Option<i64> {
    let mut twice = flow.twice_bound;
    if !network.spans.is_empty() {
        let price =
            |lit: Lit| (flow.bias(lit.variable()) * if lit.value() { 1 } else { -1 }).max(0);
        let weight = |edge: usize| {
            if network.edges[edge].weight == HARD { HARD } else { flow.weight(4 * edge as u32) }
        };
        twice += line::cheapest(network, price, weight)?.0;
    }
    Some((twice + 1) / 2)
}
