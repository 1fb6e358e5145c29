//! Solutions as recipes: how to set each variable from those that outlasted it.

use super::network::Network;

/// Sets one variable from at most two others. All three are numbered as in the presolved formula.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) name: u32,
    pub(super) inputs: [u32; 2],
    /// Bit `2 * first input + second input` is the value.
    pub(super) table: u8,
}

impl Step {
    pub(super) fn fixed(name: u32, value: bool) -> Self {
        Self { name, inputs: [name; 2], table: if value { 0b1111 } else { 0 } }
    }
}

/// A way to set some variables, and what it costs.
#[derive(Clone, Debug, Default)]
pub(super) struct Recipe {
    pub(super) cost: i64,
    /// In order of removal, so they are carried out from the last to the first.
    pub(super) steps: Vec<Step>,
}

impl Recipe {
    pub(super) fn of_values(network: &Network, values: &[bool]) -> Self {
        let steps =
            network.names.iter().zip(values).map(|(&name, &value)| Step::fixed(name, value));
        Self { cost: network.cost(values), steps: steps.collect() }
    }

    /// Adds a recipe for variables that this one left open.
    pub(super) fn append(&mut self, later: &Self) {
        self.cost += later.cost;
        self.steps.extend_from_slice(&later.steps);
    }

    pub(super) fn values(&self, variables: usize) -> Vec<bool> {
        let mut values = vec![false; variables];
        for step in self.steps.iter().rev() {
            let [first, second] = step.inputs.map(|input| u8::from(values[input as usize]));
            values[step.name as usize] = step.table >> (2 * first + second) & 1 == 1;
        }
        values
    }
}
