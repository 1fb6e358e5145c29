//! The rules that remove a variable: fixing, dominance, merging and elimination.

use manhattan_models::model::Lit;

use super::{Infeasible, Reducer, State};
use crate::search::network::{Edge, HARD, add};
use crate::search::steps::Step;

impl Reducer {
    pub(super) fn apply_rules(&mut self) -> Result<(), Infeasible> {
        loop {
            self.fix_forced()?;
            if let Some(lits) = self.tied.pop() {
                self.merge(lits)?;
            } else if let Some(variable) = self.queue.pop_front() {
                self.variables[variable as usize].queued = false;
                self.examine(variable as usize)?;
            } else {
                return Ok(());
            }
        }
    }

    #[inline]
    pub(super) fn fix_forced(&mut self) -> Result<(), Infeasible> {
        while let Some(lit) = self.forced.pop() {
            let variable = &mut self.variables[lit.variable()];
            match variable.state {
                State::Open => variable.state = State::Fixed(lit.value()),
                state if state == State::Fixed(lit.value()) => continue,
                _ => return Err(Infeasible),
            }
            self.recipe.cost += variable.bias * i64::from(lit.value());
            self.recipe.steps.push(Step::fixed(variable.name, lit.value()));
            while let Some(Edge { lits: [own, other], weight }) =
                self.graph.take_any(lit.variable())
            {
                self.charge(!other, if own == lit { 0 } else { weight });
            }
        }
        Ok(())
    }

    /// Adds to what it costs for a literal to hold; [`HARD`] forbids it.
    #[inline]
    pub(super) fn charge(&mut self, lit: Lit, cost: i64) {
        if cost == HARD {
            self.forced.push(!lit);
        } else if lit.value() {
            self.variables[lit.variable()].bias += cost;
        } else {
            self.variables[lit.variable()].bias -= cost;
            self.recipe.cost += cost;
        }
        self.wake(lit.variable());
    }

    fn examine(&mut self, index: usize) -> Result<(), Infeasible> {
        let variable = self.variables[index];
        if variable.state != State::Open {
            return Ok(());
        }
        // Dominance: one value saves at least as much as the edges could ever lose by it.
        let better = variable.bias < 0;
        for value in [better, !better] {
            let saving = if value { -variable.bias } else { variable.bias };
            if !variable.spanned[usize::from(!value)]
                && self.graph.support(Lit::new(index, !value)) <= i128::from(saving)
            {
                self.forced.push(Lit::new(index, value));
                return Ok(());
            }
        }
        if variable.spanned == [false; 2] && self.graph.degree(index) <= 2 {
            self.eliminate(index)
        } else {
            Ok(())
        }
    }

    /// Replaces a variable of one or two edges by its least cost for each value of its neighbours.
    fn eliminate(&mut self, index: usize) -> Result<(), Infeasible> {
        let Some(first) = self.graph.take_any(index) else { return Ok(()) };
        let second = self.graph.take_any(index).unwrap_or(Edge { weight: 0, ..first });
        let neighbours = [first, second].map(|edge| edge.lits[1].variable());
        let loss = |edge: Edge, own: bool, other: usize| {
            if edge.lits[0].value() == own || usize::from(edge.lits[1].value()) == other {
                0
            } else {
                edge.weight
            }
        };
        let variable = self.variables[index];
        let mut choices = 0;
        let table = [0, 1].map(|a| {
            [0, 1].map(|b| {
                let [if_false, if_true] = [false, true].map(|own| {
                    add(loss(first, own, a) + variable.bias * i64::from(own), loss(second, own, b))
                });
                choices |= u8::from(if_true < if_false) << (2 * a + b);
                if_true.min(if_false)
            })
        });
        self.variables[index].state = State::Eliminated;
        let inputs = neighbours.map(|neighbour| self.variables[neighbour].name);
        self.recipe.steps.push(Step { name: variable.name, inputs, table: choices });
        self.add_table(neighbours, table)
    }

    /// Moves everything about one of two equivalent literals onto the other.
    fn merge(&mut self, mut lits: [Lit; 2]) -> Result<(), Infeasible> {
        let is_spanned = |lit: Lit| self.variables[lit.variable()].spanned != [false; 2];
        lits.sort_by_key(|&lit| (is_spanned(lit), self.graph.degree(lit.variable())));
        let [gone, kept] = lits;
        if is_spanned(gone)
            || lits.iter().any(|lit| self.variables[lit.variable()].state != State::Open)
        {
            return Ok(());
        }
        let image = |value: bool| if value == gone.value() { kept } else { !kept };
        let variable = self.variables[gone.variable()];
        self.variables[gone.variable()].state = State::Eliminated;
        let inputs = [self.variables[kept.variable()].name; 2];
        self.recipe.steps.push(Step {
            name: variable.name,
            inputs,
            table: if image(true).value() { 0b1000 } else { 0b0001 },
        });
        self.charge(image(true), variable.bias);
        while let Some(Edge { lits: [own, other], weight }) = self.graph.take_any(gone.variable()) {
            self.add_edge(Edge { lits: [image(own.value()), other], weight })?;
        }
        Ok(())
    }
}
