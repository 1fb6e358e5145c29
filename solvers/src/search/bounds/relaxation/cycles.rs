//! Separates cycle inequalities: Barahona and Mahjoub, "On the cut polytope" (1986).
//!
//! Call an edge *tight* when exactly one of its literals holds. A cycle is frustrated when its
//! edges cannot all be tight, so the chances that each is not, its *slack*, add up to at least 1.

use manhattan_models::graph::Lists;
use manhattan_models::presolve::ForwardLit;

use crate::search::config::{CYCLE_SEARCH_VISITS, HUB_DEGREE, ROOT_STRIDE, VIOLATED_CYCLE};

/// A way from one variable to another along a tight edge.
#[derive(Clone, Copy, Default)]
struct Arc {
    /// The literal that then holds, if the variable left behind is false.
    to: ForwardLit,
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
pub(crate) fn find(
    variables: usize,
    edges: &[([ForwardLit; 2], f32)],
    turn: usize,
    mut found: impl FnMut(&[u32]),
) {
    let arcs = edges.iter().flat_map(|&([p, q], slack)| {
        [(p, q), (q, p)].map(|(own, other)| {
            (own.variable(), Arc { to: if own.value() { other } else { !other }, slack })
        })
    });
    let mut search = Search {
        arcs: Lists::new(variables, arcs),
        slack: vec![f32::INFINITY; 2 * variables],
        tree: vec![Reached::default(); variables],
        queue: Vec::new(),
    };
    let mut is_covered = vec![false; variables];
    let (mut cycle, mut back) = (Vec::new(), Vec::new());
    let first = ROOT_STRIDE * turn % variables;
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
    arcs: Lists<Arc>,
    /// For each literal, the slack of the tree's path that makes it hold; infinite if none does.
    slack: Vec<f32>,
    tree: Vec<Reached>,
    queue: Vec<ForwardLit>,
}

impl Search {
    /// Grows a tree from the root until an edge closes a frustrated cycle, and gives its ends.
    fn closing_edge(&mut self, root: usize) -> Option<[usize; 2]> {
        self.queue.push(ForwardLit::new(root, false));
        self.slack[2 * root] = 0.0;
        self.tree[root].depth = 0;
        for head in 0..CYCLE_SEARCH_VISITS {
            let here = *self.queue.get(head)?;
            let (variable, slack) = (here.variable(), self.slack[here.index()]);
            // Every neighbour of a hub comes through it, so only the root's arcs are all tried.
            let arcs = self.arcs.of(variable);
            for arc in if head == 0 { arcs } else { &arcs[..arcs.len().min(HUB_DEGREE)] } {
                let next = ForwardLit::from_index(arc.to.index() ^ usize::from(here.value()));
                let total = slack + arc.slack;
                let (same, opposite) = (self.slack[next.index()], self.slack[(!next).index()]);
                if total + opposite < VIOLATED_CYCLE {
                    return Some([variable, next.variable()]);
                }
                if (2.0 * total < VIOLATED_CYCLE)
                    & (same == f32::INFINITY)
                    & (opposite == f32::INFINITY)
                {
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
