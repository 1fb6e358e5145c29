//! Designed cities that reach each limit of the contest and each extreme of its answer.

use manhattan_models::random::Random;
use manhattan_models::route::RouteFinder;
use manhattan_models::{City, Heading, Plan, Street, Trip};

use super::parts::Parts;
use crate::backends::Bitmask;
use crate::{Backend, Options};

/// The contest's limits.
const ROWS: u32 = 10;
const COLUMNS: u32 = 100;
const TRIPS: usize = 100;
const WORK: u32 = 10_000;

/// Random trips to choose each trip of a tight city from.
const CANDIDATES: usize = 150;

/// The first twenty are a judge's tests, so between them they go in every direction.
const DESIGNS: [fn(&mut Random) -> Parts; 27] = [
    |_| city([1, 1], |_, _| (true, WORK), [Trip::new((0, 0), (0, 0))]),
    |random| tight(random, [1, COLUMNS], COLUMNS, any_work),
    |random| tight(random, [ROWS, 1], ROWS, any_work),
    every_street_reversed,
    every_row_reversed_to_east,
    nothing_to_reverse,
    every_column_reversed,
    two_columns_for_each_trip,
    |random| staircase(random, |_| true, 1),
    |random| staircase(random, |_| false, 3).mirrored(1),
    |random| staircase(random, |step| step % 2 == 0, 2),
    nested_and_repeated_spans,
    middle_rows,
    impossible_at_the_last_trip,
    impossible_for_want_of_a_column,
    impossible_for_want_of_a_row,
    |random| tight(random, [ROWS, COLUMNS], 3, |_| 0),
    |random| tight(random, [ROWS, COLUMNS], 3, |_| 1),
    |random| tight(random, [ROWS, COLUMNS], 4, any_work),
    |random| tight(random, [ROWS, COLUMNS], COLUMNS, |random| WORK - random.below(4) as u32),
    |_| against([Trip::new((0, 0), (ROWS - 1, COLUMNS - 1))]),
    |_| against([Trip::new((ROWS - 2, COLUMNS - 2), (ROWS - 1, COLUMNS - 1)); TRIPS]),
    |_| against((0..COLUMNS).map(|y| Trip::new((y % ROWS, y), (y % ROWS, y)))),
    |_| against([Trip::new((0, 0), (0, 1)), Trip::new((0, COLUMNS - 1), (0, COLUMNS - 2))]),
    |_| against([Trip::new((0, 0), (1, 0)), Trip::new((ROWS - 1, 0), (ROWS - 2, 0))]),
    |random| tight(random, [ROWS, 2], ROWS, any_work),
    |random| tight(random, [2, COLUMNS], 2, any_work),
];

/// Every design, then every design again in each of seven more orientations; then `None`.
pub(super) fn extreme(index: u64, random: &mut Random) -> Option<City> {
    let (orientation, design) = (index / DESIGNS.len() as u64, index as usize % DESIGNS.len());
    let turns: [fn(Parts) -> Parts; 3] =
        [|parts| parts.mirrored(0), |parts| parts.mirrored(1), Parts::backwards];
    (orientation < 1 << turns.len()).then(|| {
        let chosen = turns.iter().enumerate().filter(|(bit, _)| orientation >> bit & 1 == 1);
        chosen.fold(DESIGNS[design](random), |parts, (_, turn)| turn(parts)).into_city()
    })
}

/// `street` takes a side and a position, and gives whether it runs east or south, and its work.
fn city(
    size: [u32; 2],
    mut street: impl FnMut(usize, u32) -> (bool, u32),
    trips: impl IntoIterator<Item = Trip>,
) -> Parts {
    let sides = [0, 1].map(|side| {
        let streets = (0..size[side]).map(|at| street(side, at));
        streets.map(|(forward, work)| Street::new(Heading::new(side == 0, forward), work)).collect()
    });
    Parts { sides, trips: trips.into_iter().collect(), ..Parts::default() }
}

/// The largest grid, running west and north, at the highest work.
fn against(trips: impl IntoIterator<Item = Trip>) -> Parts {
    city([ROWS, COLUMNS], |_, _| (false, WORK), trips)
}

fn any_work(random: &mut Random) -> u32 {
    random.between(1, WORK as usize) as u32
}

fn along_row(row: u32, east: bool) -> Trip {
    let (from, to) = if east { (0, COLUMNS - 1) } else { (COLUMNS - 1, 0) };
    Trip::new((row, from), (row, to))
}

/// Two different rows, the first north of the second if `south`.
fn two_rows(random: &mut Random, south: bool) -> (u32, u32) {
    let high = random.between(1, ROWS as usize - 1);
    let rows = (random.below(high) as u32, high as u32);
    if south { rows } else { (rows.1, rows.0) }
}

/// The largest answer. Rows are pinned in turn east and west, so a trip can force two columns.
fn every_street_reversed(_: &mut Random) -> Parts {
    let pins = (0..ROWS).map(|row| along_row(row, row % 2 == 0));
    let pairs = (0..COLUMNS / 2).map(|y| match y % 2 == 0 {
        true => Trip::new((0, 2 * y + 1), (ROWS - 2, 2 * y)),
        false => Trip::new((ROWS - 1, 2 * y), (1, 2 * y + 1)),
    });
    city([ROWS, COLUMNS], |side, at| ((at >> side) % 2 == 1, WORK), pins.chain(pairs))
}

/// The last mask, whether a set bit means "east" or "reversed".
fn every_row_reversed_to_east(random: &mut Random) -> Parts {
    let pins = (0..ROWS).map(|row| along_row(row, true));
    let parts =
        city([ROWS, COLUMNS], |side, at| (side == 1 && at / 9 % 2 == 0, any_work(random)), pins);
    let hidden = (0..ROWS + COLUMNS).map(|street| street < ROWS || random.one_in(2)).collect();
    tighten(random, parts, hidden, 6)
}

/// The first mask, and an answer of 0.
fn nothing_to_reverse(random: &mut Random) -> Parts {
    let parts =
        city([ROWS, COLUMNS], |side, _| (side == 1 && random.one_in(2), any_work(random)), []);
    let hidden = parts.sides.iter().flatten().map(|street| street.heading.is_forward()).collect();
    tighten(random, parts, hidden, 6)
}

/// The most spans of one direction, none inside another, and every mask of the rows is feasible.
fn every_column_reversed(random: &mut Random) -> Parts {
    against((0..COLUMNS).map(|y| {
        let (from, to) = two_rows(random, true);
        Trip::new((from, y), (to, y))
    }))
}

/// The most forced columns before repeats are dropped: both end rows run against every trip.
fn two_columns_for_each_trip(random: &mut Random) -> Parts {
    let trips = (0..COLUMNS)
        .map(|y| Trip::new((ROWS - 1, y.min(COLUMNS - 2)), (0, (y + 1).min(COLUMNS - 1))));
    let street = |side, at| match side {
        0 => (at == ROWS / 2, WORK),
        _ => (true, random.between(1, 150) as u32),
    };
    city([ROWS, COLUMNS], street, trips)
}

/// Eastward trips whose column spans overlap in a chain. The rows are too dear to change.
fn staircase(random: &mut Random, goes_south: fn(u32) -> bool, reach: u32) -> Parts {
    let trips: Vec<Trip> = (0..COLUMNS - reach)
        .map(|y| {
            let (from, to) = two_rows(random, goes_south(y));
            Trip::new((from, y), (to, y + reach))
        })
        .collect();
    let street = |side, at: u32| match side {
        0 => (true, WORK),
        _ => (!goes_south(at / 7), any_work(random) / 4 + 1),
    };
    let mut parts = city([ROWS, COLUMNS], street, trips);
    parts.trips.sort_by_cached_key(|_| random.word());
    parts
}

/// Each span comes twice, inside longer ones that share its first or its last column.
fn nested_and_repeated_spans(random: &mut Random) -> Parts {
    let mut trips = Vec::new();
    for first in (0..COLUMNS).step_by(5) {
        let (from, to) = two_rows(random, first < COLUMNS / 2);
        let inner = first + random.below(4) as u32;
        let spans = [
            (inner, inner + 1),
            (inner, inner + 1),
            (first, inner + 1),
            (inner, first + 4),
            (0, COLUMNS - 1),
        ];
        trips.extend(spans.map(|(low, high)| Trip::new((from, low), (to, high))));
    }
    trips.sort_by_cached_key(|_| random.word());
    city([ROWS, COLUMNS], |side, at| (side == 0 || at >= COLUMNS / 2, any_work(random)), trips)
}

/// Trips that leave and enter by a column, and need one of the rows between, the ends included.
fn middle_rows(random: &mut Random) -> Parts {
    let spans = [(0, 2), (3, 4), (5, 6), (7, 9)];
    let trips = (0..COLUMNS).map(|y| {
        let (from, to) = spans[y as usize % spans.len()];
        Trip::new((from, y.max(1)), (to, random.below(y.max(1) as usize) as u32))
    });
    let trips: Vec<Trip> = trips.collect();
    let is_cheap = |row| [1, 3, 6, 8].contains(&row);
    city(
        [ROWS, COLUMNS],
        |side, at| {
            (true, any_work(random) / 3 + if side == 0 && is_cheap(at) { 1 } else { WORK / 2 })
        },
        trips,
    )
}

fn impossible_at_the_last_trip(random: &mut Random) -> Parts {
    let mut parts = tight(random, [ROWS, COLUMNS], 4, any_work);
    // Two trips up and down one column end the search, should it get that far.
    let straight = Trip::new((0, COLUMNS - 1), (ROWS - 1, COLUMNS - 1));
    for _ in 0..CANDIDATES {
        parts.trips[TRIPS - 1] = nearby_trip(random, [ROWS, COLUMNS], 4);
        if cheapest(&parts.clone().into_city()).is_none() {
            return parts;
        }
    }
    parts.trips[TRIPS - 2..]
        .copy_from_slice(&[straight, Trip { from: straight.to, to: straight.from }]);
    parts
}

/// The first trip could leave and enter by its rows, but every column in its reach is pinned north.
fn impossible_for_want_of_a_column(_: &mut Random) -> Parts {
    let pins = (1..COLUMNS).map(|y| Trip::new((ROWS - 1, y), (0, y)));
    against([Trip::new((0, 1), (ROWS - 1, COLUMNS - 1))].into_iter().chain(pins))
}

fn impossible_for_want_of_a_row(_: &mut Random) -> Parts {
    let pins = (0..ROWS).map(|row| along_row(row, true));
    against(pins.chain([Trip::new((ROWS - 1, COLUMNS - 1), (0, 0))]))
}

/// A city whose streets nearly all start opposite to a hidden plan, with trips that all count.
fn tight(random: &mut Random, size: [u32; 2], reach: u32, work: fn(&mut Random) -> u32) -> Parts {
    let parts = city(size, |_, _| (random.one_in(2), work(random)), []);
    let streets = parts
        .sides
        .iter()
        .enumerate()
        .flat_map(|(side, streets)| streets.iter().map(move |street| (side, street)));
    let hidden = streets
        .map(|(side, street)| street.heading.is_forward() == (size[side] > 1 && random.one_in(8)))
        .collect();
    tighten(random, parts, hidden, reach)
}

/// Fills up with trips that the hidden plan serves and, where it can, the cheapest plan so far does not.
fn tighten(random: &mut Random, mut parts: Parts, hidden: Vec<bool>, reach: u32) -> Parts {
    let size = parts.sides.each_ref().map(|side| side.len() as u32);
    while parts.trips.len() < TRIPS {
        let best = cheapest(&parts.clone().into_city()).expect("the hidden plan serves every trip");
        let trips = (0..CANDIDATES).map(|_| nearby_trip(random, size, reach)).collect();
        let candidates = Parts { trips, ..parts.clone() }.into_city();
        let [by_hidden, by_best] = [Plan::from_forward(&candidates, hidden.clone()), best]
            .map(|plan| RouteFinder::new(&candidates, &plan).expect("the streets are the same"));
        let served = || (0..CANDIDATES).filter(|&trip| by_hidden.route(trip).is_some());
        let chosen =
            served().find(|&trip| by_best.route(trip).is_none()).or_else(|| served().next());
        parts.trips.extend(chosen.map(|trip| candidates.trips()[trip]));
    }
    parts
}

fn nearby_trip(random: &mut Random, size: [u32; 2], reach: u32) -> Trip {
    let [rows, columns] = size.map(|count| {
        let from = random.below(count as usize) as u32;
        (
            from,
            random.between(
                from.saturating_sub(reach) as usize,
                (from + reach).min(count - 1) as usize,
            ) as u32,
        )
    });
    Trip::new((rows.0, columns.0), (rows.1, columns.1))
}

fn cheapest(city: &City) -> Option<Plan> {
    Some(Bitmask.solve(city, &Options::default()).ok()?.solution()?.plan().clone())
}
