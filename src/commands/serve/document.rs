//! A city as it was opened, before any edit.

use manhattan_models::export::{Export, Format};
use manhattan_models::layout::{Direction, Junction, Point, Stretch};
use manhattan_models::model::Model;
use manhattan_models::read::internals::decode;
use manhattan_models::{Change, City, printable};
use manhattan_solvers::backends;
use manhattan_solvers::report::{Picture, words};
use serde_json::{Value, json};

use super::upload::{File, Upload, base_name};
use crate::exit::Failure;

/// Each answer keeps its own copy of the listed trips, and each click drives them all.
pub(super) const MAX_TRIPS: usize = 1_000_000;

pub(super) struct Document {
    name: String,
    pub(super) city: City,
    /// If it is a scenario.
    pub(super) text: Option<String>,
    notes: Vec<String>,
}

impl Document {
    pub(super) fn example() -> Self {
        let file = |name: &str, bytes: &[u8]| File { name: name.into(), bytes: bytes.into() };
        let city = file("quayside.toml", include_bytes!("../../../examples/quayside.toml"));
        let table = file("quayside.csv", include_bytes!("../../../examples/quayside.csv"));
        let upload = Upload { city, tables: vec![table] };
        let loaded = upload.read().expect("the example is sound");
        Self::new(&upload.city.name, loaded.city, &upload.city.bytes, loaded.notes)
            .expect("it is small")
    }

    pub(super) fn new(
        path: &str,
        city: City,
        bytes: &[u8],
        notes: Vec<String>,
    ) -> Result<Self, Failure> {
        Picture::check(&city, &[]).map_err(Failure::bad_input)?;
        if city.itemised_trips() > MAX_TRIPS {
            return Err(Failure::bad_input(format_args!(
                "a city of {} trips is too large to draw: the page's limit is {MAX_TRIPS}",
                city.itemised_trips()
            )));
        }
        let text = if city.is_named() { Some(decode(bytes).into_owned()) } else { None };
        Ok(Self { name: printable(base_name(path)).into(), city, text, notes })
    }

    /// Those at its top, which may credit the map.
    pub(super) fn comments(&self) -> impl Iterator<Item = String> {
        let lines = self.text.iter().flat_map(|text| text.lines());
        lines.take_while(|line| line.starts_with('#')).map(|line| printable(line).into_owned())
    }

    pub(super) fn describe(&self) -> Value {
        let city = &self.city;
        let comments: Vec<String> =
            self.comments().map(|line| line.trim_start_matches(['#', ' ']).into()).collect();
        let credit = comments.iter().find(|comment| comment.contains('©')).map(String::as_str);
        let pairs = city.between().len() * city.between().len().saturating_sub(1);
        json!({
            "kind": if city.is_grid() { "grid" } else { "roads" },
            "name": self.name,
            "credit": city.credit().map(printable).or(credit.map(Into::into)),
            "notes": ([comments.clone(), self.notes.clone()].concat()),
            "streets": Vec::from_iter((0..city.streets().len()).map(|index| street(city, index))),
            "junctions": Vec::from_iter(city.junctions().map(|at| junction(city, at))),
            "trips": city.trip_count() - pairs,
            "unit": city.unit(),
            "weight_step": city.amount(1_u8).to_string(),
            "objective": city.objective().name(),
            // A larger budget is no limit, and a script could not hold it exactly.
            "budget": city.budget().filter(|&budget| budget < 1 << 53),
            "is_on_earth": city.is_on_earth(),
            "backends": Vec::from_iter(backends::ALL.iter().map(|backend| backend.name())),
        })
    }
}

/// The formats that can hold all of a city, its objective included.
pub(super) fn formats(city: &City) -> Vec<&'static str> {
    let Ok(export) = Export::new(Model::new(city)) else { return Vec::new() };
    let mut names = Vec::new();
    for &format in Format::ALL {
        let loses_the_wishes = format == Format::Dimacs && city.has_weights();
        if export.fits(format).is_ok() && !loses_the_wishes {
            names.push(format.name());
        }
    }
    names
}

/// To a tenth of the unit.
pub(super) fn pair(point: Point) -> [f64; 2] {
    [point.x, point.y].map(|length| (10.0 * length).round() / 10.0)
}

pub(super) fn line(city: &City, stretch: Stretch) -> Vec<[f64; 2]> {
    city.line(stretch).into_iter().map(pair).collect()
}

fn junction(city: &City, at: Junction) -> Value {
    json!({ "at": pair(city.point(at)), "name": printable(&city.junction_description(at)) })
}

fn street(city: &City, index: usize) -> Value {
    let street = city.streets()[index];
    let whole = city.whole_street(index);
    let blocks = if city.is_grid() { vec![whole] } else { whole.split().collect() };
    let direction = city.direction_today(index);
    json!({
        "name": words::street(city, index),
        "blocks": Vec::from_iter(blocks.into_iter().map(|block| line(city, block))),
        "direction": direction.map_or(0, |way| if way == Direction::Forward { 1 } else { -1 }),
        "ways": ([direction, direction.map(|way| !way)].map(|way| words::compass_way(city, index, way))),
        "opens": city.change(index) == Change::TwoWay,
        "work": street.work,
        "locked": street.locked,
        "reason": city.lock_reason(index).map(printable),
    })
}
