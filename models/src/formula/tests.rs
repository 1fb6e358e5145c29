//! Each reduction against brute force, on random formulas.

use super::propagate::Propagator;
use super::*;
use crate::random::Random;

fn random_formula(seed: u64) -> Formula {
    let mut random = Random::new(&[seed]);
    let count = random.between(3, 10);
    let price = |random: &mut Random| Price { free: random.one_in(2), work: random.below_u64(6) };
    let mut formula =
        Formula { prices: (0..count).map(|_| price(&mut random)).collect(), ..Formula::default() };
    for _ in 0..random.below(count + 3) {
        let a = random.below(count);
        let b = (a + random.between(1, count - 1)) % count;
        let pair = [a, b].map(|variable| Lit::new(variable, random.one_in(2)));
        formula.pairs.push(pair);
        if random.one_in(5) {
            formula.pairs.push(pair.map(|lit| !lit));
        }
    }
    for _ in 0..random.below(count) {
        let first = random.below(count);
        let last = (first + random.between(1, 4)).min(count - 1);
        formula.spans.push(Span {
            first: first as u32,
            last: last as u32,
            forward: random.one_in(2),
        });
    }
    formula
}

fn satisfies(formula: &Formula, values: &[bool]) -> bool {
    formula.pairs.iter().all(|pair| pair.iter().any(|lit| lit.holds(values)))
        && formula.spans.iter().all(|span| values[span.range()].contains(&span.forward))
}

fn cheapest(formula: &Formula) -> Option<Vec<bool>> {
    let count = formula.prices.len();
    (0..1_u32 << count)
        .map(|mask| (0..count).map(|bit| mask >> bit & 1 == 1).collect::<Vec<_>>())
        .filter(|values| satisfies(formula, values))
        .min_by_key(|values| formula.cost(values))
}

fn least_cost(formula: &Formula) -> Option<u64> {
    cheapest(formula).map(|values| formula.cost(&values))
}

/// Checks a reduction, and returns what it removed from each formula.
fn keeps_the_optimum(reduce: fn(&mut Presolved) -> Result<(), Conflict>) -> Vec<Removed> {
    let check = |seed| {
        let formula = random_formula(seed);
        let mut presolved = Presolved::from_formula(formula.clone());
        let found =
            reduce(&mut presolved).ok().and_then(|()| cheapest(&presolved.formula)).map(|values| {
                let cost = presolved.committed + presolved.formula.cost(&values);
                let restored = presolved.restore(values);
                assert!(satisfies(&formula, &restored), "seed {seed}");
                assert_eq!(formula.cost(&restored), cost, "seed {seed}");
                cost
            });
        assert_eq!(found, least_cost(&formula), "seed {seed}");
        presolved.removed()
    };
    (0..4000).map(check).collect()
}

#[test]
fn fixing_keeps_the_optimum() {
    let removed = keeps_the_optimum(Presolved::fix);
    assert!(removed.iter().filter(|r| r.propagated > 0).count() > 200);
    assert!(removed.iter().filter(|r| r.probed > 0).count() > 200);
    assert!(removed.iter().filter(|r| r.unwanted > 0).count() > 200);
}

#[test]
fn merging_keeps_the_optimum() {
    assert!(keeps_the_optimum(Presolved::merge).iter().filter(|r| r.merged > 0).count() > 200);
}

#[test]
fn rounds_of_all_reductions_keep_the_optimum() {
    keeps_the_optimum(Presolved::reduce);
}

#[test]
fn minimal_spans_are_those_that_contain_no_other() {
    for seed in 0..1000 {
        let formula = random_formula(seed);
        let mut shortest = ShortestSpans::new(formula.prices.len());
        formula.spans.iter().for_each(|&span| shortest.insert(span));
        let contains = |a: &Span, b: &Span| {
            a != b && a.forward == b.forward && a.first <= b.first && b.last <= a.last
        };
        let mut expected = formula.spans.clone();
        expected.retain(|a| !formula.spans.iter().any(|b| contains(a, b)));
        expected.sort();
        expected.dedup();
        let mut found = shortest.into_minimal();
        found.sort();
        assert_eq!(found, expected, "seed {seed}");
    }
}

#[test]
fn propagation_leaves_no_span_with_one_open_literal() {
    for seed in 0..4000 {
        let formula = random_formula(seed);
        let Ok(mut propagator) = Propagator::new(&formula) else { continue };
        let mut random = Random::new(&[seed, 1]);
        for _ in 0..4 {
            let _ = propagator.try_assign(Lit::from_index(random.below(2 * formula.prices.len())));
            for span in &formula.spans {
                let values: Vec<_> =
                    span.range().map(|variable| propagator.value(variable)).collect();
                let open = values.iter().filter(|value| value.is_none()).count();
                assert!(open > 1 || values.contains(&Some(span.forward)), "seed {seed}");
            }
        }
    }
}

#[test]
fn parts_add_up_to_the_whole() {
    for seed in 0..2000 {
        let formula = random_formula(seed);
        let total: Option<u64> = formula.parts().iter().map(|part| least_cost(&part.formula)).sum();
        assert_eq!(total, least_cost(&formula), "seed {seed}");
    }
}

#[test]
fn greedy_assignments_satisfy_the_clauses() {
    let formulas = (0..2000).map(random_formula);
    let found: Vec<_> =
        formulas.filter_map(|f| Some(satisfies(&f, &f.greedy_assignment()?))).collect();
    assert!(found.len() > 1000 && found.iter().all(|&valid| valid));
}
