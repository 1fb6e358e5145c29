//! Finding literals that imply each other.

use super::substitute::Fate;
use super::{Conflict, Formula};
use crate::graph::strong_components;
use crate::model::Lit;

/// Merges each variable into one equivalent to it. Variables in spans stay, so spans stay ranges.
pub(super) fn merge_equivalent(formula: &Formula) -> Result<Vec<Fate>, Conflict> {
    let count = formula.prices.len();
    let class = strong_components(&formula.implications(), Lit::index);
    let mut span_end = vec![0; count];
    for span in &formula.spans {
        span_end[span.first as usize] = span_end[span.first as usize].max(span.last + 1);
    }
    let mut reach = 0;
    let (in_span, outside): (Vec<usize>, Vec<usize>) = (0..count).partition(|&variable| {
        reach = reach.max(span_end[variable]);
        (variable as u32) < reach
    });

    let mut leader = vec![None; 2 * count];
    let mut fates = vec![Fate::Kept; count];
    let candidates = in_span.iter().map(|&v| (v, false)).chain(outside.iter().map(|&v| (v, true)));
    for (variable, may_merge) in candidates {
        let lit = Lit::new(variable, true);
        let (own, opposite) = (class[lit.index()] as usize, class[(!lit).index()] as usize);
        match leader[own] {
            _ if own == opposite => return Err(Conflict),
            Some(leader) if may_merge => fates[variable] = Fate::Merged(leader),
            Some(_) => {}
            None => (leader[own], leader[opposite]) = (Some(lit), Some(!lit)),
        }
    }
    Ok(fates)
}
