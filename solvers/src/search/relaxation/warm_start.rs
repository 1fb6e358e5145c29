//! A solved relaxation, for the networks derived from it to start from.

use std::ops::Range;

use crate::search::network::Network;

/// A value this far from 0 counts as decided.
pub(super) const DECIDED: f32 = 0.8;

/// An edge with a multiplier.
#[derive(Clone, Copy, Debug)]
pub(super) struct EdgeStart {
    pub(super) ends: [u32; 2],
    pub(super) multiplier: f32,
    /// The value of the column that says it is broken.
    pub(super) broken: f32,
}

/// Variables are numbered as in the network that was solved. The default is a cold start.
#[derive(Clone, Debug, Default)]
pub(in crate::search) struct WarmStart {
    pub(super) names: Vec<u32>,
    pub(super) values: Vec<f32>,
    /// For each variable and direction, the multiplier of the span that starts there.
    pub(super) spans: Vec<[f32; 2]>,
    pub(super) edges: Vec<EdgeStart>,
    /// The range in `members` and the multiplier of each cycle.
    pub(super) cycles: Vec<(Range<usize>, f32)>,
    pub(super) members: Vec<u32>,
}

impl WarmStart {
    pub(in crate::search) fn is_cold(&self) -> bool {
        self.names.is_empty()
    }

    /// A variable's value, from -1 (false) to 1 (true); 0 on a cold start.
    pub(in crate::search) fn value(&self, variable: usize) -> f32 {
        self.values.get(variable).copied().unwrap_or_default()
    }

    /// Whether the relaxation has made up its mind about a third of the variables.
    pub(in crate::search) fn is_partly_decided(&self) -> bool {
        3 * self.values.iter().filter(|value| value.abs() > DECIDED).count() > self.values.len()
    }

    /// Each variable's number in a derived network, if it is still there.
    pub(super) fn numbers_in(&self, derived: &Network) -> Vec<Option<u32>> {
        let mut names = derived.names.iter().zip(0..).peekable();
        self.names
            .iter()
            .map(|old| names.next_if(|(new, _)| *new == old).map(|(_, number)| number))
            .collect()
    }
}
