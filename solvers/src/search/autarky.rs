//! Literals that some cheapest assignment is sure to have, read off the flow's residual.
//!
//! An *autarky* is a partial assignment that makes every term it touches cost nothing. Laying it
//! over any assignment cannot make that dearer. Without spans, this is the persistency of roof
//! duality; with them, whatever a span objects to is withdrawn.

use manhattan_models::graph::{Lists, strong_components};
use manhattan_models::model::Lit;

use super::flow::Flow;
use super::network::Network;

/// Passes over the spans, each in linear time, before the whole attempt is given up.
const PASSES: usize = 24;

pub(super) fn find(network: &Network, flow: &Flow) -> Vec<Lit> {
    let follows = |lit: Lit| {
        flow.arcs.of(lit.index()).iter().filter(|arc| flow.weight(arc.id) > 0).map(|arc| arc.to)
    };
    let mut values = vec![None; network.variables()];
    let preferred = (0..network.variables()).filter(|&variable| flow.bias(variable) != 0);
    let mut stack: Vec<Lit> =
        preferred.map(|variable| Lit::new(variable, flow.bias(variable) < 0)).collect();
    while let Some(lit) = stack.pop() {
        match values[lit.variable()].replace(lit.value()) {
            None => stack.extend(follows(lit)),
            // A maximum flow leaves no such path, but soundness need not rest on that.
            Some(value) if value != lit.value() => return Vec::new(),
            Some(_) => {}
        }
    }

    // The rest cost the same either way: a 2-SAT problem, satisfied wherever it can be.
    let literals = (0..2 * network.variables())
        .map(Lit::from_index)
        .filter(|lit| values[lit.variable()].is_none());
    let arcs = literals.flat_map(|lit| follows(lit).map(move |next| (lit.index(), next)));
    let component = strong_components(&Lists::new(2 * network.variables(), arcs), Lit::index);
    for (value, sides) in values.iter_mut().zip(component.chunks_exact(2)) {
        *value = value.or((sides[0] != sides[1]).then_some(sides[1] < sides[0]));
    }

    for _ in 0..PASSES {
        let mut stack = objections(network, &values);
        if stack.is_empty() {
            let assigned = values.iter().enumerate();
            return assigned
                .filter_map(|(variable, &value)| Some(Lit::new(variable, value?)))
                .collect();
        }
        while let Some(lit) = stack.pop() {
            if values[lit.variable()].take_if(|value| *value == lit.value()).is_some() {
                stack.extend(follows(!lit).map(|next| !next));
            }
        }
    }
    Vec::new()
}

/// The assigned literals that go against a span that no assigned literal satisfies.
fn objections(network: &Network, values: &[Option<bool>]) -> Vec<Lit> {
    let mut objections = Vec::new();
    if network.spans.is_empty() {
        return objections;
    }
    for forward in [false, true] {
        let mut next_satisfying = vec![u32::MAX; values.len() + 1];
        for (variable, &value) in values.iter().enumerate().rev() {
            next_satisfying[variable] = if value == Some(forward) {
                variable as u32
            } else {
                next_satisfying[variable + 1]
            };
        }
        let mut end = vec![0; values.len()];
        for span in network.spans.iter().filter(|span| {
            span.forward == forward && next_satisfying[span.first as usize] > span.last
        }) {
            end[span.first as usize] = end[span.first as usize].max(span.range().end);
        }
        let mut reach = 0;
        for (variable, value) in values.iter().enumerate() {
            reach = reach.max(end[variable]);
            if variable < reach && value.is_some() {
                objections.push(Lit::new(variable, !forward));
            }
        }
    }
    objections
}
