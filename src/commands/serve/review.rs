//! All that the page shows of an answer, or of a plan made by hand.

use manhattan_models::Figure;
use manhattan_models::evaluation::Evaluation;
use manhattan_solvers::report::{Exact, Report};
use serde::{Deserialize, Serialize};

use super::reply::{self, Refusal, Reply};
use super::state::State;
use super::trips::{self, Detail, Listed};
use crate::output;

#[derive(Deserialize)]
pub(super) struct Request {
    answer: u64,
    /// The streets to reverse, in place of the solver's plan.
    by_hand: Option<Vec<usize>>,
    /// What the listed trips' names must contain.
    search: String,
    trip: Option<usize>,
    /// It can take long on roads.
    #[serde(default)]
    wants_explanation: bool,
}

#[derive(Serialize)]
struct Review {
    headline: String,
    /// How a plan made by hand compares with the solver's.
    comparison: Option<String>,
    warning: Option<String>,
    /// As `explain` prints it.
    explanation: Option<String>,
    /// On roads.
    saving: Option<String>,
    total_weight: Option<Exact>,
    trip_count: usize,
    today: View,
    /// Unless there is no plan.
    best: Option<View>,
    by_hand: Option<View>,
    conflict: Vec<Listed>,
    dropped: Vec<Listed>,
    /// The first of so many that match.
    trips: Vec<Listed>,
    matches: usize,
    detail: Option<Detail>,
}

/// The city under one plan.
#[derive(Serialize)]
struct View {
    reversed: Vec<usize>,
    work: u64,
    detour: Exact,
    stranded_weight: Exact,
    direct_weight: Exact,
    direct_trips: usize,
    /// On a grid, junctions with the detour or unmet weight that starts or ends there.
    trouble: Vec<(usize, f64)>,
    /// On roads, the weight on each block of each street.
    traffic: Vec<Vec<Exact>>,
}

impl View {
    fn new(evaluation: &Evaluation<'_>, traffic: Option<&Vec<Vec<u64>>>) -> Self {
        let city = evaluation.city();
        let mut trouble = Vec::new();
        if city.is_grid() {
            trouble.extend(
                evaluation
                    .goal_by_junction()
                    .into_iter()
                    .map(|(junction, amount)| (junction.index(), amount as f64)),
            );
        }
        let exact =
            |blocks: &Vec<u64>| blocks.iter().map(|&weight| Exact::new(city, weight)).collect();
        Self {
            reversed: evaluation.plan().reversed_streets().collect(),
            work: evaluation.work(),
            detour: Exact::new(city, evaluation.driving().detour),
            stranded_weight: Exact::new(city, evaluation.driving().stranded_weight),
            direct_weight: Exact::new(city, city.total_weight() - evaluation.unmet_weight()),
            direct_trips: evaluation.met().count(),
            trouble,
            traffic: traffic.into_iter().flatten().map(exact).collect(),
        }
    }
}

pub(super) fn review(request: &Request, state: &State) -> Result<Reply, Refusal> {
    let answer = state.answers.get(request.answer)?;
    let city = &answer.city;
    let best = answer.best();
    let by_hand = match &request.by_hand {
        Some(streets) => Some(answer.shown(Some(streets))?),
        None => None,
    };
    let shown = by_hand.as_ref().unwrap_or(&best);
    let effect = shown.effect();

    let mut explanation = None;
    if request.wants_explanation {
        let text = output::render(|out| shown.write_explanation(out));
        explanation = Some(reply::without_flags(String::from_utf8_lossy(&text).trim()));
    }
    let mut headline = shown.headline();
    if let Some(budget) = city.budget().filter(|_| shown.plan().is_some()) {
        headline += &format!(" The budget is {budget}.");
    }
    let picked = request.trip.filter(|&trip| trip < city.trip_count());
    let (found, matches) = trips::search(effect, &request.search, best.conflict());
    let listed = |trips: &[usize]| trips.iter().map(|&trip| Listed::new(effect, trip)).collect();
    let [before, after] = [0, 1].map(|side| shown.traffic().map(|traffic| &traffic[side]));
    let total_weight = Some(Exact::new(city, city.total_weight())).filter(|_| city.has_weights());
    Ok(reply::json(&Review {
        headline,
        comparison: by_hand.as_ref().and_then(|by_hand| comparison(by_hand, &best)),
        warning: match by_hand {
            Some(_) => shown.harms(),
            None => shown.warning().map(|warning| reply::without_flags(&warning)),
        },
        explanation,
        saving: shown.saving(),
        total_weight,
        trip_count: city.trip_count(),
        today: View::new(&effect.before, before),
        best: best
            .plan()
            .map(|_| View::new(&best.effect().after, after.filter(|_| by_hand.is_none()))),
        by_hand: by_hand.as_ref().map(|_| View::new(&effect.after, after)),
        conflict: listed(best.conflict()),
        dropped: listed(
            answer.diagnosis.as_ref().map_or(&[], |diagnosis| &diagnosis.relief.dropped),
        ),
        trips: listed(&found),
        matches,
        detail: picked.map(|trip| Detail::new(effect, trip)),
    }))
}

/// By the first figure in which they differ. `None` unless both plans are valid.
fn comparison(by_hand: &Report<'_>, best: &Report<'_>) -> Option<String> {
    let city = best.effect().after.city();
    let [own, other] = [by_hand.solution()?.score(), best.solution()?.score()];
    let Some(&figure) = Figure::ALL.iter().find(|&&figure| own.get(figure) != other.get(figure))
    else {
        return Some("It is as good as the solver's plan.".into());
    };
    let (verdict, way) = if own < other {
        ("better than the solver's unproven", "less")
    } else {
        ("worse than the solver's", "more")
    };
    let amount = figure.amount(own.get(figure).abs_diff(other.get(figure)), city.weight_decimals());
    let unit = if figure == Figure::Detour { format!(" {}", city.unit()) } else { String::new() };
    Some(format!("It is {verdict} plan: it has {amount}{unit} {way} {}.", figure.name()))
}
