//! The reductions that fix a variable beyond propagation: probing, and leaving unwanted ones alone.

use super::propagate::Propagator;
use super::{Conflict, Formula};
use crate::model::Lit;

/// Probing stops after this many steps for each variable and pair, which keeps it linear.
const PROBE_STEPS_PER_ITEM: usize = 12;
/// It stops sooner after a run with no failure: this many of the longest probes, or a pass's worth.
const PATIENCE_IN_PROBES: usize = 24;
/// A literal with this many direct consequences is the likeliest to fail, and is probed first.
const HUB: usize = 32;

/// Fixes the opposite of each literal whose consequences contradict each other.
pub(super) fn probe(formula: &Formula, propagator: &mut Propagator) -> Result<(), Conflict> {
    let size = formula.prices.len() + formula.pairs.len();
    // Consequences that spread widely tend to collide within about the square root of the size;
    // a probe that has gone much further is more likely to be walking a large consistent set.
    let steps_per_probe = 256 + 16 * size.isqrt();
    let budget = propagator.steps + PROBE_STEPS_PER_ITEM * size;
    let patience = (PATIENCE_IN_PROBES * steps_per_probe).min(1000 + size);
    let mut last_failure = propagator.steps;
    // What a harmless probe implies is harmless too.
    let mut harmless = vec![false; 2 * formula.prices.len()];
    let literals = (0..harmless.len()).map(Lit::from_index);
    let hubs: Vec<Lit> =
        literals.clone().filter(|lit| propagator.implied.of(lit.index()).len() >= HUB).collect();
    for lit in hubs.into_iter().chain(literals) {
        if harmless[lit.index()] || propagator.value(lit.variable()).is_some() {
            continue;
        }
        let (mark, start) = (propagator.trail.len(), propagator.steps);
        if start > budget.min(last_failure + patience) {
            break;
        }
        propagator.push(lit)?;
        if propagator.propagate(start + steps_per_probe).is_ok() {
            propagator.trail[mark..].iter().for_each(|implied| harmless[implied.index()] = true);
            propagator.undo(mark);
            // A hub's own consequences can pass the cap, and must not use up the patience alone.
            last_failure += (propagator.steps - start).saturating_sub(steps_per_probe);
        } else {
            propagator.undo(mark);
            propagator.try_assign(!lit)?;
            last_failure = propagator.steps;
        }
    }
    Ok(())
}

/// Gives a variable its free value when no open clause wants the other, and follows that through.
///
/// `values` must be closed under propagation. Such a step falsifies no literal of an open clause,
/// so it forces nothing.
pub(super) fn leave_unwanted(
    formula: &Formula,
    propagator: &Propagator,
    values: &mut [Option<bool>],
) {
    let mut wanted = wanted_by_open_spans(formula, values);
    let partners = |lit: Lit| propagator.implied.of((!lit).index());
    let mut queue: Vec<usize> =
        (0..values.len()).filter(|&variable| values[variable].is_none()).collect();
    for lit in
        queue.iter().flat_map(|&variable| [Lit::new(variable, false), Lit::new(variable, true)])
    {
        let open = partners(lit).iter().filter(|partner| values[partner.variable()].is_none());
        wanted[lit.index()] += open.count() as u32;
    }
    while let Some(variable) = queue.pop() {
        let price = formula.prices[variable];
        let free = Lit::new(variable, price.free);
        if values[variable].is_some() || wanted[(!free).index()] > 0 {
            continue;
        }
        values[variable] = Some(price.free);
        for partner in partners(free).iter().filter(|partner| values[partner.variable()].is_none())
        {
            wanted[partner.index()] -= 1;
            if wanted[partner.index()] == 0 {
                queue.push(partner.variable());
            }
        }
    }
}

/// For each literal, 1 if it is in a span that `values` does not yet satisfy, else 0.
fn wanted_by_open_spans(formula: &Formula, values: &[Option<bool>]) -> Vec<u32> {
    // The entries first hold the end of the longest span that starts at each literal.
    let mut wanted = vec![0; 2 * values.len()];
    let satisfied = super::substitute::TrueCounts::new(values.iter().copied());
    for span in formula.spans.iter().filter(|&&span| !satisfied.covers(span)) {
        let end = &mut wanted[Lit::new(span.first as usize, span.forward).index()];
        *end = (span.last + 1).max(*end);
    }
    let mut reach = [0; 2];
    for (index, entry) in wanted.iter_mut().enumerate() {
        reach[index & 1] = reach[index & 1].max(*entry);
        *entry = u32::from((index as u32 >> 1) < reach[index & 1]);
    }
    wanted
}
