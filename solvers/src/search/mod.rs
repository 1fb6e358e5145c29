//! The native exact solver behind `auto` and `branch`. `docs/algorithms.md` describes it.

mod anneal;
mod autarky;
mod buckets;
mod expand;
mod flow;
mod guess;
mod kernels;
mod lazy;
mod ledger;
mod line;
mod network;
mod node;
mod reduce;
mod relaxation;
mod steps;
mod subtrees;
#[cfg(test)]
mod tests;
mod tree;

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use manhattan_models::formula::Presolved;
use manhattan_models::model::Model;

use self::expand::Expander;
use self::kernels::ShortSpans;
use self::ledger::Ledger;
use self::network::{HARD, Network};
use self::node::Node;
use crate::oracle::{Feasibility, satisfy};
use crate::{Options, Outcome, Shortfall, SolveError};

/// A cutoff that every real cost is under.
const NO_CUTOFF: i64 = HARD / 2;

/// Why a search ended before its proof did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Halt {
    Stopped,
    Memory,
}

/// What all threads of one solve share.
struct Context<'a> {
    options: &'a Options,
    nodes: AtomicU64,
}

impl Context<'_> {
    fn count_node(&self) {
        self.nodes.fetch_add(1, Ordering::Relaxed);
    }
}

/// Where each kernel's first assignment comes from.
#[derive(Clone, Copy)]
pub(crate) enum FirstPlan {
    /// varisat, which also settles whether there is one.
    Varisat,
    /// Greedy propagation; if that gets stuck, the search starts without one.
    Greedy,
}

pub(crate) fn solve(
    model: Model<'_>,
    presolved: &Presolved,
    first_plan: FirstPlan,
    options: &Options,
) -> Result<Outcome, SolveError> {
    let started = Instant::now();
    let context = Context { options, nodes: AtomicU64::new(0) };
    let Node { recipe, kernels } =
        match Expander::default().root(&Network::new(presolved.formula()), &context) {
            Ok(Some(root)) => root,
            Ok(None) => return Ok(Outcome::Impossible),
            Err(_) => return Ok(Outcome::Unknown(Shortfall::Stopped)),
        };
    options.monitor.stage("reduce", started, || {
        let largest = kernels.first().map_or(0, |kernel| kernel.network.variables());
        format!("parts left to search: {}, the largest of {largest} variables", kernels.len())
    });
    let settled = presolved.committed_work() as i64 + recipe.cost;
    let publish = |work: Option<i64>, bound: i64| {
        work.inspect(|&work| options.monitor.found(work as u64));
        options.monitor.proved(bound as u64);
    };
    let ledger = Ledger::new(settled, &kernels, &context, &publish);

    let mut halt = None;
    if !kernels.is_empty() {
        let started = Instant::now();
        let starts = match first_plan {
            FirstPlan::Greedy => kernels::greedy_starts(&kernels),
            FirstPlan::Varisat => match satisfy(
                kernels.iter().map(|kernel| kernel.network.hard_part()).collect(),
                options,
            )? {
                Feasibility::Satisfied(starts) => starts.into_iter().map(Some).collect(),
                Feasibility::Impossible => return Ok(Outcome::Impossible),
                Feasibility::Stopped => return Ok(Outcome::Unknown(Shortfall::Stopped)),
            },
        };
        options.monitor.stage("first plan", started, || match first_plan {
            FirstPlan::Varisat => "from varisat".into(),
            FirstPlan::Greedy => "by greedy propagation".into(),
        });
        let started = Instant::now();
        halt = kernels::solve(&kernels, &starts, ShortSpans::Relax, &ledger);
        options.monitor.stage("search", started, || {
            format!("{} nodes", context.nodes.load(Ordering::Relaxed))
        });
    }

    let shortfall =
        halt.map(|halt| if halt == Halt::Memory { Shortfall::Memory } else { Shortfall::Stopped });
    let Some(bound) = ledger.bound() else { return Ok(Outcome::Impossible) };
    let Some(recipe) = ledger.complete(recipe) else {
        return Ok(Outcome::Unknown(shortfall.unwrap_or(Shortfall::Stopped)));
    };
    let plan = presolved.plan(model, recipe.values(presolved.formula().prices.len()));
    Outcome::judge(model.city(), plan, Some(bound as u64), shortfall, options)
}
