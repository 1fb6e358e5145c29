//! The order of effort on the kernels that the root leaves.

use super::ledger::Ledger;
use super::node::Kernel;
use super::{Halt, guess, lazy, subtrees};
use crate::threads;

/// Kernels smaller than this are solved side by side, one thread each.
const SMALL: usize = 64;

/// What to do about a kernel's short spans.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ShortSpans {
    /// Replace them by prices until an optimum needs them.
    Relax,
    /// They are the ones that an optimum needed.
    Keep,
}

/// An assignment to each kernel by greedy propagation, unless that gets stuck.
pub(super) fn greedy_starts(kernels: &[Kernel]) -> Vec<Option<Vec<bool>>> {
    kernels.iter().map(|kernel| kernel.network.hard_part().greedy_assignment()).collect()
}

/// Gets a recipe for every kernel from its start, then solves them from the smallest up.
pub(super) fn solve(
    kernels: &[Kernel],
    starts: &[Option<Vec<bool>>],
    spans: ShortSpans,
    ledger: &Ledger<'_>,
) -> Option<Halt> {
    let options = ledger.context.options;
    threads::map(options.thread_count(), kernels.len(), |(), index| {
        let recipe = starts[index]
            .as_ref()
            .map(|start| guess::by_annealing(&kernels[index].network, start, options));
        recipe.into_iter().for_each(|recipe| ledger.account(index).offer(recipe));
    });
    let solve = |index: usize, threads| {
        let (kernel, account) = (&kernels[index], ledger.account(index));
        let result = match spans {
            _ if !account.is_open() => return None,
            ShortSpans::Relax if lazy::applies(&kernel.network) => {
                lazy::solve(&kernel.network, account)
            }
            _ => subtrees::solve(kernel, account, threads),
        };
        result.map(|()| account.close()).err()
    };
    let large = kernels.partition_point(|kernel| kernel.network.variables() >= SMALL);
    let mut halts = threads::map(options.thread_count(), kernels.len() - large, |(), index| {
        solve(large + index, 1)
    });
    halts.extend((0..large).rev().map(|index| solve(index, options.thread_count())));
    halts.into_iter().flatten().next()
}
