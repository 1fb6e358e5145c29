//! Rewriting a formula over the variables that a reduction leaves.

use super::{Conflict, Formula, Price, ShortestSpans};
use crate::model::{Lit, Span};

/// What a reduction does with one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Kept,
    Fixed(bool),
    /// True exactly when this literal, of a kept variable, holds.
    Merged(Lit),
}

/// Running totals of the variables fixed to each value.
pub(super) struct TrueCounts(Vec<[u32; 2]>);

impl TrueCounts {
    pub(super) fn new(values: impl ExactSizeIterator<Item = Option<bool>>) -> Self {
        let mut counts = Vec::with_capacity(values.len() + 1);
        let mut total = [0; 2];
        counts.push(total);
        counts.extend(values.map(|value| {
            total = [
                total[0] + u32::from(value == Some(false)),
                total[1] + u32::from(value == Some(true)),
            ];
            total
        }));
        Self(counts)
    }

    /// Whether a fixed variable satisfies the span.
    pub(super) fn covers(&self, span: Span) -> bool {
        let side = usize::from(span.forward);
        self.0[span.last as usize + 1][side] > self.0[span.first as usize][side]
    }
}

/// The formula over the kept variables, and the work that the others commit to.
///
/// Spans of two variables come out as pairs. No merged variable may be in a span.
pub(super) fn substitute(formula: &Formula, fates: &[Fate]) -> Result<(Formula, u64), Conflict> {
    let mut kept_before = Vec::with_capacity(fates.len() + 1);
    let mut prices = Vec::new();
    for (&fate, &price) in fates.iter().zip(&formula.prices) {
        kept_before.push(prices.len() as u32);
        if fate == Fate::Kept {
            prices.push(price);
        }
    }
    kept_before.push(prices.len() as u32);
    // A literal in the new formula, or else the literal's truth.
    let image = |lit: Lit| match fates[lit.variable()] {
        Fate::Kept => Ok(Lit::new(kept_before[lit.variable()] as usize, lit.value())),
        Fate::Merged(leader) => {
            Ok(Lit::new(kept_before[leader.variable()] as usize, leader.value() == lit.value()))
        }
        Fate::Fixed(value) => Err(value == lit.value()),
    };

    let mut committed = 0;
    for (variable, price) in
        formula.prices.iter().enumerate().filter(|&(v, _)| fates[v] != Fate::Kept)
    {
        match image(Lit::new(variable, !price.free)) {
            Ok(paid) => committed += charge(&mut prices[paid.variable()], paid.value(), price.work),
            Err(is_paid) => committed += price.work * u64::from(is_paid),
        }
    }

    let mut shortest = ShortestSpans::new(prices.len());
    let mut pairs = Vec::new();
    for pair in &formula.pairs {
        let (a, b) = match pair.map(image) {
            [Err(true), _] | [_, Err(true)] => continue,
            [Err(false), Err(false)] => return Err(Conflict),
            [Ok(lit), Err(false)] | [Err(false), Ok(lit)] => (lit, lit),
            [Ok(a), Ok(b)] => (a.min(b), a.max(b)),
        };
        // Neighbours go through the spans, so that the longer spans around them are dropped.
        if a.value() == b.value() && b.variable() - a.variable() <= 1 {
            shortest.insert(Span {
                first: a.variable() as u32,
                last: b.variable() as u32,
                forward: a.value(),
            });
        } else if a != !b {
            pairs.push([a, b]);
        }
    }
    let fixed = TrueCounts::new(fates.iter().map(|&fate| match fate {
        Fate::Fixed(value) => Some(value),
        _ => None,
    }));
    for &span in formula.spans.iter().filter(|&&span| !fixed.covers(span)) {
        let (first, end) = (kept_before[span.first as usize], kept_before[span.last as usize + 1]);
        if first == end {
            return Err(Conflict);
        }
        shortest.insert(Span { first, last: end - 1, ..span });
    }
    pairs.sort_unstable_by_key(|[a, b]| (a.index() as u64) << 32 | b.index() as u64);
    pairs.dedup();
    let mut reduced = Formula { prices, pairs, spans: Vec::new() };
    reduced.add_minimal_spans(shortest);
    Ok((reduced, committed))
}

/// Adds `work` to the cost of `value`, and returns what both values now cost in common.
fn charge(price: &mut Price, value: bool, work: u64) -> u64 {
    if value != price.free {
        price.work += work;
        return 0;
    }
    let common = price.work.min(work);
    *price = Price { free: price.free == (work <= price.work), work: price.work.abs_diff(work) };
    common
}

impl Formula {
    pub(super) fn add_minimal_spans(&mut self, shortest: ShortestSpans) {
        self.spans = shortest.into_minimal();
        self.spans.retain(|span| {
            let is_pair = span.last == span.first + 1;
            if is_pair {
                self.pairs
                    .push([span.first, span.last].map(|end| Lit::new(end as usize, span.forward)));
            }
            !is_pair
        });
    }
}
