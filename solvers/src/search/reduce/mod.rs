//! Local reductions, applied at every node of the search. `docs/algorithms.md` says why each is sound.

mod graph;
mod rules;
mod spans;
mod tables;

use std::collections::VecDeque;

use manhattan_models::graph::connected_components;
use manhattan_models::model::{Lit, Span};

use self::graph::Graph;
use super::network::{Edge, Network};
use super::steps::Recipe;

/// No assignment satisfies the hard clauses.
#[derive(Clone, Copy, Debug)]
pub(super) struct Infeasible;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Open,
    Fixed(bool),
    /// Its value follows from its neighbours'. Such a variable was in no span.
    Eliminated,
}

#[derive(Clone, Copy)]
struct Variable {
    name: u32,
    /// What true costs more than false. What false costs is in the recipe's total.
    bias: i64,
    state: State,
    queued: bool,
    /// For each value, whether an unsatisfied span may want it.
    spanned: [bool; 2],
}

/// Scratch space, kept between calls to save allocations.
#[derive(Default)]
pub(super) struct Reducer {
    variables: Vec<Variable>,
    graph: Graph,
    spans: Vec<Span>,
    recipe: Recipe,
    /// Literals that must be fixed before any other rule runs.
    forced: Vec<Lit>,
    /// Literals found to be equivalent.
    tied: Vec<[Lit; 2]>,
    /// Variables whose surroundings have changed.
    queue: VecDeque<u32>,
}

impl Reducer {
    /// Fixes `decisions` and reduces. The least cost is what `recipe` gains plus that of each part.
    pub(super) fn reduce(
        &mut self,
        network: &Network,
        decisions: &[Lit],
        recipe: &mut Recipe,
    ) -> Result<Vec<Network>, Infeasible> {
        std::mem::swap(&mut self.recipe, recipe);
        let parts = self.load(network, decisions).and_then(|()| self.run()).map(|()| self.parts());
        std::mem::swap(&mut self.recipe, recipe);
        parts
    }

    fn load(&mut self, network: &Network, decisions: &[Lit]) -> Result<(), Infeasible> {
        let variable = |(&name, &bias)| Variable {
            name,
            bias,
            state: State::Open,
            queued: true,
            spanned: [false; 2],
        };
        self.variables.clear();
        self.variables.extend(network.names.iter().zip(&network.bias).map(variable));
        self.recipe.cost += network.price_of_all_false();
        self.graph.reset(network.variables());
        self.spans.clone_from(&network.spans);
        decisions.clone_into(&mut self.forced);
        self.tied.clear();
        self.queue.clear();
        self.queue.extend(0..network.variables() as u32);
        let mut previous = None;
        for &edge in &network.edges {
            let ends = edge.lits.map(Lit::variable);
            if previous.replace(ends) == Some(ends) {
                self.add_edge(edge)?;
            } else {
                self.graph.insert(edge);
            }
        }
        Ok(())
    }

    fn run(&mut self) -> Result<(), Infeasible> {
        self.fix_forced()?;
        self.update_spans()?;
        loop {
            let before = self.recipe.steps.len();
            self.apply_rules()?;
            let removed = self.recipe.steps.len() - before;
            let had_spans = !self.spans.is_empty();
            self.update_spans()?;
            // Each pass over the spans takes linear time, so it has to earn the next one.
            let is_stalled = 256 * removed.max(self.queue.len()) <= self.variables.len();
            if !had_spans || (self.forced.is_empty() && is_stalled) {
                return Ok(());
            }
        }
    }

    fn wake(&mut self, variable: usize) {
        if !std::mem::replace(&mut self.variables[variable].queued, true) {
            self.queue.push_back(variable as u32);
        }
    }

    /// The open variables, split into networks that share nothing.
    fn parts(&mut self) -> Vec<Network> {
        let mut position = Vec::with_capacity(self.variables.len());
        let mut whole = Network::default();
        for variable in &self.variables {
            position.push(whole.variables() as u32);
            if variable.state == State::Open {
                whole.names.push(variable.name);
                whole.bias.push(variable.bias);
                self.recipe.cost += variable.bias.min(0);
            }
        }
        whole.edges.extend(self.graph.edges().map(|edge| moved_edge(edge, &position)));
        whole.spans.extend(self.spans.iter().map(|&span| moved_span(span, &position)));

        let links = whole.edges.iter().map(|edge| edge.lits.map(Lit::variable));
        let (part_of, count) = connected_components(
            whole.variables(),
            links,
            whole.spans.iter().map(|span| span.range()),
        );
        if count == 1 {
            return vec![whole];
        }
        let mut parts = vec![Network::default(); count];
        for (variable, &part) in part_of.iter().enumerate() {
            let part = &mut parts[part as usize];
            position[variable] = part.variables() as u32;
            part.names.push(whole.names[variable]);
            part.bias.push(whole.bias[variable]);
        }
        for edge in whole.edges {
            parts[part_of[edge.lits[0].variable()] as usize]
                .edges
                .push(moved_edge(edge, &position));
        }
        for span in whole.spans {
            parts[part_of[span.first as usize] as usize].spans.push(moved_span(span, &position));
        }
        parts
    }
}

fn moved_edge(edge: Edge, position: &[u32]) -> Edge {
    Edge {
        lits: edge.lits.map(|lit| Lit::new(position[lit.variable()] as usize, lit.value())),
        ..edge
    }
}

fn moved_span(span: Span, position: &[u32]) -> Span {
    Span { first: position[span.first as usize], last: position[span.last as usize], ..span }
}
