//! Replaces a kernel's short spans by prices, and brings back only those that the prices get wrong.
//!
//! A span pins its variables against elimination and persistency. Paying its multiplier for each
//! true literal beyond the first, in place of enforcing it, can only lower the optimum; and with
//! the multipliers of the linear relaxation, most spans end up with just what they need anyway.

use std::sync::Mutex;

use manhattan_models::model::Span;

use super::expand::Expander;
use super::kernels::{self, ShortSpans};
use super::ledger::{Account, Ledger, Listener};
use super::network::Network;
use super::node::Node;
use super::relaxation::{is_short, span_multipliers};
use super::steps::Recipe;
use super::{Context, Halt, NO_CUTOFF, guess};
use crate::threads::lock;

/// Costs are multiplied by up to this, so that whole multipliers can still break ties.
const MAX_SCALE: i64 = 256;
/// The most that the scaled costs, or the multipliers, may come to: far below a hard edge's weight.
const MAX_TOTAL: i64 = 1 << 53;

pub(super) fn applies(network: &Network) -> bool {
    network.spans.iter().any(is_short)
}

/// Finds the network's cheapest recipe, if it beats the one in the account.
pub(super) fn solve(network: &Network, account: Account<'_>) -> Result<(), Halt> {
    let context = account.context();
    let total = network.typical_price() * network.size() as f64;
    let scale = ((MAX_TOTAL as f64 / total) as i64).clamp(1, MAX_SCALE);
    let multipliers = span_multipliers(network, context.options)?;
    let (short, mut enforced): (Vec<Span>, Vec<Span>) =
        network.spans.iter().copied().partition(is_short);
    let most = MAX_TOTAL / short.iter().map(|span| span.range().len() as i64).sum::<i64>();
    let multipliers = multipliers
        .into_iter()
        .map(|multiplier| ((multiplier * scale as f32) as i64).clamp(0, most));
    let mut priced: Vec<(Span, i64)> = short.into_iter().zip(multipliers).collect();
    while account.is_open() {
        let (relaxed, offset) = with_prices(network, scale, &priced, &enforced);
        // Costs of the relaxed network are not those of plans, so only its bound is passed on.
        let listener = |_, bound: i64| {
            account.report(NO_CUTOFF, ((bound + offset).max(0) + scale - 1) / scale)
        };
        let (recipe, halt) = optimum(&relaxed, context, &listener)?;
        let Some(recipe) = recipe else { return halt.map_or(Ok(()), Err) };
        let values = recipe.values(network.variables());
        let is_wrong = |(span, multiplier): &mut (Span, i64)| {
            let holding =
                values[span.range()].iter().filter(|&&value| value == span.forward).count();
            holding == 0 || (holding > 1 && *multiplier > 0)
        };
        let before = enforced.len();
        enforced.extend(priced.extract_if(.., is_wrong).map(|(span, _)| span));
        if enforced.len() == before {
            account.offer(Recipe::of_values(network, &values));
            return halt.map_or(Ok(()), Err);
        }
        guess::by_repairing(network, &values).into_iter().for_each(|recipe| account.offer(recipe));
        halt.map_or(Ok(()), Err)?;
    }
    Ok(())
}

/// The network with some spans priced and the others enforced, and the constant to add to its costs.
fn with_prices(
    network: &Network,
    scale: i64,
    priced: &[(Span, i64)],
    enforced: &[Span],
) -> (Network, i64) {
    let mut relaxed = Network {
        names: (0..network.variables() as u32).collect(),
        bias: network.bias.iter().map(|bias| bias * scale).collect(),
        edges: network.edges.clone(),
        spans: enforced.to_vec(),
    };
    relaxed.edges.iter_mut().filter(|edge| edge.is_soft()).for_each(|edge| edge.weight *= scale);

    let mut offset = relaxed.price_of_all_false();
    for &(span, multiplier) in priced {
        let holding_when_all_false = if span.forward { 0 } else { span.range().len() as i64 };
        offset += multiplier * (1 - holding_when_all_false);
        relaxed.bias[span.range()]
            .iter_mut()
            .for_each(|bias| *bias += if span.forward { -multiplier } else { multiplier });
    }
    offset -= relaxed.price_of_all_false();
    (relaxed, offset)
}

/// The best recipe, and why it may not be the cheapest. With neither, there is no assignment.
fn optimum(
    network: &Network,
    context: &Context<'_>,
    listener: Listener<'_>,
) -> Result<(Option<Recipe>, Option<Halt>), Halt> {
    let Some(Node { recipe, kernels }) = Expander::default().root(network, context)? else {
        return Ok((None, None));
    };
    let books = Mutex::default();
    let ledger = Ledger::open(&books, recipe, &kernels, context, listener);
    let halt =
        kernels::solve(&kernels, &kernels::greedy_starts(&kernels), ShortSpans::Keep, &ledger);
    Ok((lock(&books).best(), halt))
}
