//! Shares one kernel's search between threads, with a result that their timing cannot change.
//!
//! The tree is cut into a fixed list of subtrees. Threads share their best cost, so which of
//! several cheapest recipes a subtree returns may vary. But the least cost and the first subtree
//! that reaches it do not vary, and searching that one again gives the same recipe every time.

use std::sync::Mutex;

use super::expand::Expander;
use super::ledger::Account;
use super::node::{Kernel, Node};
use super::steps::Recipe;
use super::tree::search;
use super::{Halt, NO_CUTOFF, guess};
use crate::threads::{self, lock};

/// The most subtrees. More keep the threads evenly busy, but are cut with fewer threads at work.
const SUBTREES: usize = 32;
/// The most variables and clauses in all the subtrees together.
const MAX_TOTAL_SIZE: usize = 2_000_000;
/// A gap of this many typical prices at the root means that the search may never end.
const HOPELESS_GAP: f64 = 16.0;

struct Shared {
    /// The best recipe and the subtree it came from.
    best: Option<(Recipe, usize)>,
    finished: Vec<bool>,
    halt: Option<Halt>,
}

/// Finds the kernel's cheapest recipe, if it beats the one in the account.
pub(super) fn solve(kernel: &Kernel, account: Account<'_>, threads: usize) -> Result<(), Halt> {
    let subtrees = cut(kernel, account, threads)?;
    let (cutoff, context) = (account.cost(), account.context());
    let shared =
        Mutex::new(Shared { best: None, finished: vec![false; subtrees.len()], halt: None });
    threads::map(threads, subtrees.len(), |expander, index| {
        // A tie with a later subtree still has to be found, since the earlier one wins it.
        let own_cutoff = lock(&shared)
            .best
            .as_ref()
            .map_or(cutoff, |(best, from)| best.cost + i64::from(*from > index));
        let searched = search(expander, subtrees[index].clone(), own_cutoff, context);
        let mut shared = lock(&shared);
        shared.finished[index] = searched.halt.is_none();
        shared.halt = shared.halt.or(searched.halt);
        let candidates =
            shared.best.take().into_iter().chain(searched.best.map(|best| (best, index)));
        shared.best = candidates.min_by_key(|(best, from)| (best.cost, *from));
        let cost = shared.best.as_ref().map_or(cutoff, |(best, _)| best.cost);
        let first_open = shared.finished.iter().position(|&finished| !finished);
        account.report(cost, first_open.map_or(cost, |open| cost.min(subtrees[open].bound())));
    });
    let mut shared = lock(&shared);
    if let Some((best, from)) = shared.best.take() {
        let again = || {
            search(&mut Expander::default(), subtrees[from].clone(), best.cost + 1, context).best
        };
        account.offer(shared.halt.is_none().then(again).flatten().unwrap_or(best));
    }
    shared.halt.map_or(Ok(()), Err)
}

/// Branches on the node of lowest bound until there are enough, and rounds each new one for a plan.
fn cut(kernel: &Kernel, account: Account<'_>, threads: usize) -> Result<Vec<Node>, Halt> {
    let context = account.context();
    let mut nodes = Vec::new();
    let (mut parent, mut rest, mut decisions) = (kernel.clone(), Node::default(), vec![None]);
    for round in 1.. {
        let cutoff = account.cost() - rest.bound();
        let children = threads::map(threads, decisions.len(), |expander: &mut Expander, side| {
            let child = expander
                .child(&parent, decisions[side], cutoff, context)?
                .map(|child| rest.joined(child));
            Ok(child.map(|child| (guess::by_rounding(&child, round, context.options), child)))
        });
        for child in children {
            if let Some((guess, child)) = child? {
                guess.into_iter().for_each(|recipe| account.offer(recipe));
                nodes.push(child);
            }
        }
        if let (1, [root]) = (round, &nodes[..])
            && (account.cost() - root.bound()) as f64
                > HOPELESS_GAP * kernel.network.typical_price()
        {
            account.report(NO_CUTOFF, root.bound());
            guess::at_length(&kernel.network, threads, context.options, |recipe| {
                account.offer(recipe)
            });
        }
        let cost = account.cost();
        nodes.retain(|node| node.bound() < cost);
        nodes.sort_by_key(Node::bound);
        account.report(NO_CUTOFF, nodes.first().map_or(cost, Node::bound));
        if nodes.is_empty()
            || round as usize >= SUBTREES.min(MAX_TOTAL_SIZE / kernel.network.size())
        {
            break;
        }
        // A node with no kernel is its own guess, so it is never under the cost.
        rest = nodes.remove(0);
        parent = rest.kernels.remove(0);
        decisions = vec![Some(parent.branch), Some(!parent.branch)];
    }
    Ok(nodes)
}
