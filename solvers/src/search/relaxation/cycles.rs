//! Finds frustrated cycles, whose inequalities tighten the relaxation.
//!
//! Call an edge *tight* when exactly one of its literals holds. A cycle is frustrated when its
//! edges cannot all be tight, so the chances that each is not, its *slack*, add up to at least 1.

use manhattan_models::graph::Lists;
use manhattan_models::model::Lit;

/// A cycle is violated when its slack is under 1; the margin leaves out those that gain too little.
const LIMIT: f32 = 0.95;
/// The most variables whose edges one search looks at.
const MAX_VISITS: usize = 64;

/// A way from one variable to another along a tight edge.
#[derive(Clone, Copy, Default)]
struct Hop {
    /// The literal that then holds, if the variable left behind is false.
    to: Lit,
    slack: f32,
}

/// A variable's place in a breadth-first tree.
#[derive(Clone, Copy, Default)]
struct Reached {
    parent: u32,
    depth: u32,
}

/// Looks for short frustrated cycles with too little slack, and gives each one's variables to
/// `found`. `edges` has each edge's literals and slack; `turn` varies where the search starts.
pub(super) fn find(
    variables: usize,
    edges: &[([Lit; 2], f32)],
    turn: usize,
    mut found: impl FnMut(&[u32]),
) {
    let hops = edges.iter().flat_map(|&([p, q], slack)| {
        [(p, q), (q, p)].map(|(own, other)| {
            (own.variable(), Hop { to: if own.value() { other } else { !other }, slack })
        })
    });
    let mut search = Search {
        hops: Lists::new(variables, hops),
        slack: vec![f32::INFINITY; 2 * variables],
        tree: vec![Reached::default(); variables],
        queue: Vec::new(),
    };
    let mut is_covered = vec![false; variables];
    let (mut cycle, mut back) = (Vec::new(), Vec::new());
    let first = 37 * turn % variables;
    for root in (first..variables).chain(0..first) {
        if is_covered[root] {
            continue;
        }
        let closing = search.closing_edge(root);
        search.queue.drain(..).for_each(|lit| search.slack[lit.index()] = f32::INFINITY);
        let Some([mut left, mut right]) = closing else {
            // No other search need pass through it.
            search.slack[2 * root..][..2].fill(f32::MAX);
            continue;
        };
        cycle.clear();
        back.clear();
        while left != right {
            let is_left_deeper = search.tree[left].depth >= search.tree[right].depth;
            let (deeper, path) =
                if is_left_deeper { (&mut left, &mut cycle) } else { (&mut right, &mut back) };
            path.push(*deeper as u32);
            *deeper = search.tree[*deeper].parent as usize;
        }
        cycle.push(left as u32);
        cycle.extend(back.iter().rev());
        cycle.iter().for_each(|&variable| is_covered[variable as usize] = true);
        found(&cycle);
    }
}

struct Search {
    hops: Lists<Hop>,
    /// For each literal, the slack of the tree's path that makes it hold; infinite if none does.
    slack: Vec<f32>,
    tree: Vec<Reached>,
    queue: Vec<Lit>,
}

impl Search {
    /// Grows a tree from the root until an edge closes a frustrated cycle, and gives its ends.
    fn closing_edge(&mut self, root: usize) -> Option<[usize; 2]> {
        self.queue.push(Lit::new(root, false));
        self.slack[2 * root] = 0.0;
        self.tree[root].depth = 0;
        for head in 0..MAX_VISITS {
            let here = *self.queue.get(head)?;
            let (variable, slack) = (here.variable(), self.slack[here.index()]);
            for hop in self.hops.of(variable) {
                let next = Lit::from_index(hop.to.index() ^ usize::from(here.value()));
                let total = slack + hop.slack;
                let (same, opposite) = (self.slack[next.index()], self.slack[(!next).index()]);
                if total + opposite < LIMIT {
                    return Some([variable, next.variable()]);
                }
                if (2.0 * total < LIMIT) & (same == f32::INFINITY) & (opposite == f32::INFINITY) {
                    self.slack[next.index()] = total;
                    self.tree[next.variable()] =
                        Reached { parent: variable as u32, depth: self.tree[variable].depth + 1 };
                    self.queue.push(next);
                }
            }
        }
        None
    }
}
