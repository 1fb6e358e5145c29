//! Depth-first branch and bound that solves independent kernels apart, on a stack of its own.

use super::expand::Expander;
use super::node::Node;
use super::steps::Recipe;
use super::{Context, Halt};

/// The most variables and clauses that one thread's stack may hold.
const MAX_STACK_SIZE: usize = 5_000_000;

/// A node whose last kernel is being branched on.
struct Frame {
    node: Node,
    /// How far below the cutoff the node's bound is; it shrinks as kernels are solved.
    slack: i64,
    branches_tried: u8,
    /// The best for the last kernel so far.
    best: Option<Recipe>,
    /// The size of this frame and all below it.
    stack_size: usize,
}

impl Frame {
    fn new(node: Node, cutoff: i64, below: usize) -> Self {
        let size: usize = node.kernels.iter().map(|kernel| kernel.network.size()).sum();
        Self {
            slack: cutoff - node.bound(),
            node,
            branches_tried: 0,
            best: None,
            stack_size: below + size,
        }
    }
}

/// What a search found, and why it ended early if it did.
pub(super) struct Searched {
    /// Without a halt, the cheapest recipe, if any costs less than the cutoff.
    pub(super) best: Option<Recipe>,
    pub(super) halt: Option<Halt>,
}

/// Searches below a node.
pub(super) fn search(
    expander: &mut Expander,
    root: Node,
    cutoff: i64,
    context: &Context<'_>,
) -> Searched {
    let mut stack = vec![Frame::new(root, cutoff, 0)];
    while let Some(frame) = stack.last_mut().filter(|frame| frame.slack > 0) {
        let Some(kernel) = frame.node.kernels.last() else {
            let solved = stack.pop().map(|frame| frame.node.recipe);
            match stack.last_mut() {
                Some(parent) => parent.best = solved,
                None => return Searched { best: solved, halt: None },
            }
            continue;
        };
        let cutoff = frame.best.as_ref().map_or(kernel.bound + frame.slack, |best| best.cost);
        if frame.branches_tried < 2 && kernel.bound < cutoff {
            let decision = if frame.branches_tried == 0 { kernel.branch } else { !kernel.branch };
            frame.branches_tried += 1;
            let below = frame.stack_size;
            let child = if below > MAX_STACK_SIZE {
                Err(Halt::Memory)
            } else {
                expander.child(kernel, Some(decision), cutoff, context)
            };
            match child {
                Ok(child) => stack.extend(child.map(|child| Frame::new(child, cutoff, below))),
                Err(halt) => return Searched { best: salvage(stack), halt: Some(halt) },
            }
        } else if let Some(best) = frame.best.take() {
            frame.slack -= best.cost - kernel.bound;
            frame.node.recipe.append(&best);
            frame.node.kernels.pop();
            frame.branches_tried = 0;
        } else {
            stack.pop();
        }
    }
    Searched { best: None, halt: None }
}

/// The best complete recipe on an interrupted stack.
fn salvage(stack: Vec<Frame>) -> Option<Recipe> {
    stack.into_iter().rev().fold(None, |deeper, mut frame| {
        let best = deeper.or(frame.best).filter(|_| frame.node.kernels.len() == 1)?;
        frame.node.recipe.append(&best);
        Some(frame.node.recipe)
    })
}
