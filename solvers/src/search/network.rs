//! The problem as the search sees it: a formula whose pairs may be broken at a price.

use manhattan_models::formula::{Formula, Price};
use manhattan_models::model::{Lit, Span};

/// The weight of a pair that must hold. Real totals stay far below it, and three of it fit an `i64`.
pub(super) const HARD: i64 = 1 << 61;

/// Adds two costs, either of which may be [`HARD`].
#[inline]
pub(super) fn add(a: i64, b: i64) -> i64 {
    if a + b >= HARD / 2 { HARD } else { a + b }
}

/// A pair that costs `weight` when both its literals are false.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) lits: [Lit; 2],
    pub(super) weight: i64,
}

impl Edge {
    pub(super) fn is_soft(&self) -> bool {
        self.weight != HARD
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Network {
    /// Each variable's number in the presolved formula, ascending.
    pub(super) names: Vec<u32>,
    /// What each variable costs when true, or if negative, saves; its cheaper value costs 0.
    pub(super) bias: Vec<i64>,
    pub(super) edges: Vec<Edge>,
    pub(super) spans: Vec<Span>,
}

impl Network {
    pub(super) fn new(formula: &Formula) -> Self {
        let bias = formula
            .prices
            .iter()
            .map(|price| if price.free { -(price.work as i64) } else { price.work as i64 });
        // Sorting puts the edges between two variables next to each other, where they are merged.
        let mut pairs: Vec<[Lit; 2]> =
            formula.pairs.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
        pairs.sort_by_key(|&[a, b]| (a.variable(), b.variable()));
        Self {
            names: (0..formula.prices.len() as u32).collect(),
            bias: bias.collect(),
            edges: pairs.into_iter().map(|lits| Edge { lits, weight: HARD }).collect(),
            spans: formula.spans.clone(),
        }
    }

    pub(super) fn variables(&self) -> usize {
        self.bias.len()
    }

    pub(super) fn size(&self) -> usize {
        self.bias.len() + self.edges.len() + self.spans.len()
    }

    /// The mean size of a variable's price and a soft edge's weight, the scale for heuristics.
    pub(super) fn typical_price(&self) -> f64 {
        let soft = self.edges.iter().filter(|edge| edge.is_soft()).map(|edge| edge.weight);
        let (total, count) = self
            .bias
            .iter()
            .map(|bias| bias.abs())
            .chain(soft)
            .fold((1.0, 0.0), |(total, count), price| (total + price as f64, count + 1.0));
        total / count
    }

    /// What a variable costs when this literal of it holds.
    #[inline]
    pub(super) fn price(&self, lit: Lit) -> i64 {
        let bias = self.bias[lit.variable()];
        if lit.value() { bias.max(0) } else { (-bias).max(0) }
    }

    /// What the variables' own prices come to when all are false.
    pub(super) fn price_of_all_false(&self) -> i64 {
        self.bias.iter().map(|&bias| (-bias).max(0)).sum()
    }

    /// The cost of an assignment, [`HARD`] if it breaks a hard edge. Spans are not looked at.
    pub(super) fn cost(&self, values: &[bool]) -> i64 {
        let prices = values
            .iter()
            .enumerate()
            .map(|(variable, &value)| self.price(Lit::new(variable, value)));
        let broken =
            self.edges.iter().filter(|edge| !edge.lits.iter().any(|lit| lit.holds(values)));
        prices.chain(broken.map(|edge| edge.weight)).fold(0, add)
    }

    /// The clauses that must hold, with the variables' own prices.
    pub(super) fn hard_part(&self) -> Formula {
        let mut formula = Formula::default();
        formula.prices = self
            .bias
            .iter()
            .map(|&bias| Price { free: bias < 0, work: bias.unsigned_abs() })
            .collect();
        formula.pairs =
            self.edges.iter().filter(|edge| !edge.is_soft()).map(|edge| edge.lits).collect();
        formula.spans = self.spans.clone();
        formula
    }

    /// For each variable and value, the earliest start of a run of that value that reaches it.
    pub(super) fn run_starts(&self) -> Vec<[u32; 2]> {
        let mut starts = vec![[0; 2]; self.variables()];
        for span in &self.spans {
            let start = &mut starts[span.last as usize][usize::from(!span.forward)];
            *start = (span.first + 1).max(*start);
        }
        for variable in 1..starts.len() {
            starts[variable] =
                [0, 1].map(|value| starts[variable][value].max(starts[variable - 1][value]));
        }
        starts
    }
}
