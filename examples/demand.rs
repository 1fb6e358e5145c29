//! Builds a district whose wishes conflict, and lists the best plan for each amount of work.

use manhattan_models::Heading::{East, North, South, West};
use manhattan_models::{City, Rule, Street, Trip};
use manhattan_solvers::{Options, tradeoff};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rows = vec![Street::new(West, 3), Street::new(East, 9)];
    let columns = vec![Street::new(North, 1), Street::two_way(false), Street::new(South, 2)];
    let city = City::new(rows, columns, Vec::new())?
        .with_wish(Trip::new((0, 0), (0, 2)), 12)?
        .with_wish(Trip::new((0, 2), (0, 1)), 5)?
        .with_wish(Trip::new((0, 0), (1, 0)), 2)?
        .with_rule(Rule::Opposite([0, 1]))?
        .with_budget(12);

    for point in tradeoff::curve(&city, &Options::default(), |_| {})?.points {
        println!("work {}: unmet weight {}", point.solution.work(), point.solution.unmet_weight());
    }
    Ok(())
}
