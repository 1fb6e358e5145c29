//! Bucket elimination: exact, and linear in the size of a network that is close to a tree.
//!
//! Dechter, "Bucket elimination: a unifying framework for reasoning" (1999).

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use manhattan_models::presolve::ForwardLit;

use crate::search::config::{ENTRIES_PER_VARIABLE, HUB_DEGREE, MAX_INDUCED_WIDTH};
use crate::search::network::{HARD, Network, add};

/// The variables in order of elimination, each with its neighbours at that time.
pub(crate) struct EliminationOrder(Vec<(u32, Vec<u32>)>);

/// Costs by the values of `scope`, the first variable in the lowest bit.
struct Factor {
    scope: Vec<u32>,
    costs: Vec<i64>,
}

impl EliminationOrder {
    /// The minimum-degree order; `None` if the tables grow too large.
    pub(crate) fn min_degree(network: &Network) -> Option<Self> {
        if network.spans.iter().any(|span| span.range().len() > MAX_INDUCED_WIDTH)
            || network.edges.len() > MAX_INDUCED_WIDTH * network.variables()
        {
            return None;
        }
        let mut neighbours = vec![Vec::new(); network.variables()];
        for (clause, _) in clauses(network) {
            for lit in &clause {
                let others = clause.iter().filter(|&other| other != lit);
                neighbours[lit.variable()].extend(others.map(|other| other.variable() as u32));
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        // The lists keep eliminated variables, since taking one out of a hub's would be slow.
        let mut degrees: Vec<usize> = neighbours.iter().map(Vec::len).collect();
        let mut heap: BinaryHeap<_> = degrees.iter().copied().zip(0_u32..).map(Reverse).collect();
        let (mut done, mut joined_hubs) = (vec![false; network.variables()], HashSet::new());
        let mut budget = ENTRIES_PER_VARIABLE * network.variables();
        let mut order = Vec::with_capacity(network.variables());
        while let Some(Reverse((degree, variable))) = heap.pop() {
            if done[variable as usize] || degree != degrees[variable as usize] {
                continue;
            }
            if degree > MAX_INDUCED_WIDTH {
                return None;
            }
            budget = budget.checked_sub(1 << degree)?;
            done[variable as usize] = true;
            let mut scope = std::mem::take(&mut neighbours[variable as usize]);
            scope.retain(|&other| !done[other as usize]);
            for (index, &a) in scope.iter().enumerate() {
                for &b in &scope[index + 1..] {
                    let mut ends = [a, b].map(|end| end as usize);
                    ends.sort_by_key(|&end| neighbours[end].len());
                    let shorter = &neighbours[ends[0]];
                    let is_known =
                        shorter.len() > HUB_DEGREE && !joined_hubs.insert((a.min(b), a.max(b)));
                    if !is_known && !shorter.contains(&(ends[1] as u32)) {
                        for (end, other) in [(a, b), (b, a)] {
                            neighbours[end as usize].push(other);
                            degrees[end as usize] += 1;
                        }
                    }
                }
                degrees[a as usize] -= 1;
                heap.push(Reverse((degrees[a as usize], a)));
            }
            order.push((variable, scope));
        }
        Some(Self(order))
    }

    /// The cheapest assignment, if there is any.
    pub(crate) fn solve(&self, network: &Network) -> Option<Vec<bool>> {
        let mut turn = vec![0; network.variables()];
        self.0
            .iter()
            .enumerate()
            .for_each(|(index, &(variable, _))| turn[variable as usize] = index);
        let mut buckets: Vec<Vec<Factor>> = self.0.iter().map(|_| Vec::new()).collect();
        let file = |buckets: &mut [Vec<Factor>], factor: Factor| {
            let first = factor.scope.iter().map(|&variable| turn[variable as usize]).min();
            // A factor of no variables is a whole component's least cost.
            first.map_or(factor.costs[0] < HARD, |first| {
                buckets[first].push(factor);
                true
            })
        };
        for (clause, weight) in clauses(network) {
            let mut costs = vec![0; 1 << clause.len()];
            costs[clause.iter().rev().fold(0, |row, lit| 2 * row + usize::from(!lit.value()))] =
                weight;
            file(
                &mut buckets,
                Factor { scope: clause.iter().map(|lit| lit.variable() as u32).collect(), costs },
            );
        }

        let mut choices = Vec::with_capacity(self.0.len());
        let mut rows = Vec::new();
        for (index, (variable, scope)) in self.0.iter().enumerate() {
            let prices = [false, true]
                .map(|value| network.price(ForwardLit::new(*variable as usize, value)));
            let mut totals = vec![prices; 1 << scope.len()];
            for factor in std::mem::take(&mut buckets[index]) {
                let stride = |variable: &u32| {
                    factor
                        .scope
                        .iter()
                        .position(|other| other == variable)
                        .map_or(0, |bit| 1 << bit)
                };
                // The factor's row for each assignment to the scope.
                rows.clear();
                rows.push(0);
                for stride in scope.iter().map(stride) {
                    (0..rows.len()).for_each(|row| rows.push(rows[row] + stride));
                }
                let own = stride(variable);
                for (total, &row) in totals.iter_mut().zip(&rows) {
                    *total =
                        [add(total[0], factor.costs[row]), add(total[1], factor.costs[row + own])];
                }
            }
            choices.push(totals.iter().map(|total| total[1] < total[0]).collect::<Vec<_>>());
            let costs = totals.iter().map(|total| total[0].min(total[1])).collect();
            if !file(&mut buckets, Factor { scope: scope.clone(), costs }) {
                return None;
            }
        }

        let mut values = vec![false; network.variables()];
        for ((variable, scope), choice) in self.0.iter().zip(choices).rev() {
            let row = scope
                .iter()
                .rev()
                .fold(0, |row, &other| 2 * row + usize::from(values[other as usize]));
            values[*variable as usize] = choice[row];
        }
        Some(values)
    }
}

/// The edges and spans, each with what breaking it costs.
fn clauses(network: &Network) -> impl Iterator<Item = (Vec<ForwardLit>, i64)> {
    let spans = network.spans.iter().map(|span| {
        (span.range().map(|variable| ForwardLit::new(variable, span.forward)).collect(), HARD)
    });
    network.edges.iter().map(|edge| (edge.lits.to_vec(), edge.weight)).chain(spans)
}
