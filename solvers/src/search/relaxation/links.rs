//! Looking edges up by their variables.

use manhattan_models::graph::Lists;
use manhattan_models::model::Lit;

use crate::search::network::Network;

/// An edge as seen from one of its variables.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) own: Lit,
    pub(super) other: Lit,
    pub(super) edge: u32,
}

pub(super) struct Links(Lists<Link>);

impl Links {
    pub(super) fn new(network: &Network) -> Self {
        let links = network.edges.iter().zip(0..).flat_map(|(edge, index)| {
            let [p, q] = edge.lits;
            [(p, q), (q, p)].map(|(own, other)| (own.variable(), Link { own, other, edge: index }))
        });
        Self(Lists::new(network.variables(), links))
    }

    /// The same edge from either side. The shorter list is searched, since one may be a hub's.
    pub(super) fn between(&self, from: usize, to: usize) -> Option<Link> {
        let find =
            |from, to| self.0.of(from).iter().copied().find(|link| link.other.variable() == to);
        if self.0.of(from).len() <= self.0.of(to).len() {
            find(from, to)
        } else {
            find(to, from).map(|link| Link { own: link.other, other: link.own, ..link })
        }
    }
}
