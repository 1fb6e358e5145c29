//! `manhattan generate`.

use manhattan_models::generate::Family;
use manhattan_models::write;

use crate::exit::{Failure, Status};
use crate::output;
use crate::values::one_of;

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  manhattan generate planted --rows 10 --columns 100 --trips 100 > city.in
  manhattan generate cover --rows 204 --columns 204 --trips 600 --seed 7 | manhattan -v")]
pub(crate) struct Args {
    /// The kind of instance
    #[arg(value_parser = one_of(Family::ALL, Family::name))]
    family: Family,
    /// Streets that run east or west
    #[arg(long, value_name = "M")]
    rows: usize,
    /// Streets that run south or north
    #[arg(long, value_name = "N")]
    columns: usize,
    /// Trips; for cover, the graph's edges, to which 2M trips are added
    #[arg(long, value_name = "K")]
    trips: usize,
    /// Picks one instance of the family
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
}

pub(crate) fn run(args: &Args) -> Result<Status, Failure> {
    let city = args
        .family
        .generate(args.rows, args.columns, args.trips, args.seed)
        .map_err(Failure::bad_input)?;
    output::print(|out| write::contest(&city, out))?;
    Ok(Status::Answered)
}
