//! Builds a city in code, solves it, and prints each trip's route.

use manhattan_models::Heading::{East, North, South, West};
use manhattan_models::route::RouteFinder;
use manhattan_models::{City, Street, Trip};
use manhattan_solvers::backends::Auto;
use manhattan_solvers::{Backend, Options, Outcome};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rows = vec![Street::new(West, 3), Street::new(East, 9)];
    let columns = vec![Street::new(North, 1), Street::new(North, 4), Street::new(South, 2)];
    let trips = vec![Trip::new((0, 2), (1, 0)), Trip::new((1, 2), (1, 1))];
    let city = City::new(rows, columns, trips)?;

    let Outcome::Optimal(solution) = Auto.solve(&city, &Options::default())? else {
        return Err("the city is impossible".into());
    };
    println!("least work: {}", solution.work());
    let finder = RouteFinder::new(&city, solution.plan())?;
    for trip in 0..city.trips().len() {
        println!("{}", city.trip_name(trip));
        for leg in finder.route(trip).unwrap_or_default() {
            println!("  {} {} on {}", leg.blocks(), leg.heading, city.street_name(leg.street));
        }
    }
    Ok(())
}
