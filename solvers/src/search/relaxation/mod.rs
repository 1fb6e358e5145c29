//! The strong lower bound: the linear relaxation of edges and spans, with cycle inequalities.

mod cycles;
mod links;
mod program;
mod rows;
mod warm_start;

use manhattan_models::model::{Lit, Span};

use self::rows::Rows;
pub(super) use self::warm_start::WarmStart;
use super::Halt;
use super::network::Network;
use crate::Options;

/// Longer spans overlap so much that few of them bind, and those are added as they are violated.
const LONGEST_SPAN: usize = 16;
/// The steps between searches for cycles, and the most such rounds at one node.
const STEPS_PER_ROUND: usize = 12;
const ROUNDS: usize = 12;
/// A node is branched on once this many more rounds at the present rate would not prune it.
const PATIENCE: f64 = 3.0;
/// Multipliers for spans are final once a round gains less than this share of the bound.
const SETTLED: f64 = 5e-5;
const ROUNDS_FOR_SPANS: usize = 80;
const CENTRING_PASSES: usize = 20;

pub(super) fn is_short(span: &Span) -> bool {
    span.range().len() <= LONGEST_SPAN
}

/// What the relaxation says about a network.
#[derive(Default)]
pub(super) struct Relaxed {
    pub(super) bound: i64,
    /// Literals that every assignment under the cutoff has.
    pub(super) implied: Vec<Lit>,
    pub(super) warm_start: WarmStart,
}

/// Raises the bound until it reaches `cutoff` or is plainly not going to.
pub(super) fn solve(
    network: &Network,
    warm: &WarmStart,
    cutoff: i64,
    options: &Options,
) -> Result<Relaxed, Halt> {
    let mut rows = Rows::new(network, warm);
    let (goal, mut best) = (cutoff as f64, f64::MIN);
    for round in 0..ROUNDS {
        if round > 0 {
            rows.add_violated_spans();
            rows.add_violated_cycles(round);
        }
        let before = best;
        best = take_steps(&mut rows, best, goal, options)?;
        if best >= goal || (!warm.is_cold() && PATIENCE * (best - before) < goal - best) {
            break;
        }
    }
    let certificate = rows.program.certify();
    let bound = certificate.bound();
    if bound >= cutoff {
        return Ok(Relaxed { bound, ..Relaxed::default() });
    }
    let implied =
        (0..network.variables()).filter_map(|variable| certificate.implied(variable, cutoff));
    Ok(Relaxed { bound, implied: implied.collect(), warm_start: rows.into_warm_start() })
}

/// Nearly optimal multipliers for the short spans, as free of ties as can be.
pub(super) fn span_multipliers(network: &Network, options: &Options) -> Result<Vec<f32>, Halt> {
    let mut rows = Rows::new(network, &WarmStart::default());
    let mut best = f64::MIN;
    for _ in 0..ROUNDS_FOR_SPANS {
        let before = best;
        best = take_steps(&mut rows, best, f64::INFINITY, options)?;
        if best - before <= SETTLED * best {
            break;
        }
    }
    (0..CENTRING_PASSES).for_each(|_| rows.program.centre_multipliers());
    Ok(rows.program.multipliers().skip(network.edges.len()).collect())
}

/// One round of steps, or fewer if they reach `goal`. Returns the best estimate of the bound.
fn take_steps(
    rows: &mut Rows<'_>,
    mut best: f64,
    goal: f64,
    options: &Options,
) -> Result<f64, Halt> {
    for _ in 0..STEPS_PER_ROUND {
        if options.should_stop() {
            return Err(Halt::Stopped);
        }
        best = best.max(rows.program.step());
        if best >= goal {
            break;
        }
    }
    Ok(best)
}
