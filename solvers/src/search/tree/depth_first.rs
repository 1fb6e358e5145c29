//! Depth-first branch and bound that solves independent kernels apart, on a stack of its own.
//!
//! Marinescu and Dechter, "AND/OR branch-and-bound search for combinatorial optimization in
//! graphical models" (2009).

use manhattan_models::presolve::Postsolve;

use super::expand::Expander;
use super::node::Node;
use crate::search::config::MAX_STACK_SIZE;
use crate::search::context::{Context, Halt};

/// A node whose last kernel is being branched on.
struct Frame {
    node: Node,
    /// How far below the cutoff the node's bound is; it shrinks as kernels are solved.
    slack: i64,
    branches_tried: u8,
    /// The best for the last kernel so far.
    best: Option<Postsolve>,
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
pub(crate) struct SearchResult {
    /// Without a halt, the cheapest solution, if any costs less than the cutoff.
    pub(crate) best: Option<Postsolve>,
    pub(crate) halt: Option<Halt>,
}

/// Searches below a node.
pub(crate) fn search(
    expander: &mut Expander,
    root: Node,
    cutoff: i64,
    context: &Context<'_>,
) -> SearchResult {
    let mut stack = Vec::from_iter((root.bound() < cutoff).then(|| Frame::new(root, cutoff, 0)));
    while let Some(frame) = stack.last_mut() {
        // A frame without slack would pass up a solution that is no better than the cutoff.
        assert!(frame.slack > 0, "a node's bound reached its cutoff");
        let Some(kernel) = frame.node.kernels.last() else {
            let solved = stack.pop().map(|frame| frame.node.postsolve);
            match stack.last_mut() {
                Some(parent) => parent.best = solved,
                None => return SearchResult { best: solved, halt: None },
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
                Err(halt) => return SearchResult { best: best_on(stack), halt: Some(halt) },
            }
        } else if let Some(best) = frame.best.take() {
            frame.slack -= best.cost - kernel.bound;
            frame.node.postsolve.append(&best);
            frame.node.kernels.pop();
            frame.branches_tried = 0;
        } else {
            stack.pop();
        }
    }
    SearchResult { best: None, halt: None }
}

/// The best complete solution on an interrupted stack.
fn best_on(stack: Vec<Frame>) -> Option<Postsolve> {
    stack.into_iter().rev().fold(None, |deeper, mut frame| {
        let best = deeper.or(frame.best).filter(|_| frame.node.kernels.len() == 1)?;
        frame.node.postsolve.append(&best);
        Some(frame.node.postsolve)
    })
}
