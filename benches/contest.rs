//! Each backend's time on contest-size cities, in process: from bytes to a checked outcome.
//!
//! Prints one line for each backend: its name, then the median and the worst in microseconds.

use std::hint::black_box;
use std::time::Instant;

use manhattan_models::generate::Family;
use manhattan_models::{read, write};
use manhattan_solvers::{Options, backends};

const SEEDS: u64 = 40;
const REPEATS: usize = 21;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut files = Vec::new();
    for &family in Family::ALL.iter().filter(|&&family| family != Family::Cover) {
        for seed in 0..SEEDS {
            let mut file = Vec::new();
            write::contest(&family.generate(10, 100, 100, seed)?, &mut file)?;
            files.push(file);
        }
    }
    for backend in backends::ALL {
        let mut medians = Vec::new();
        for file in &files {
            let mut times = Vec::new();
            for _ in 0..REPEATS {
                let started = Instant::now();
                black_box(backend.solve(&read::city(file)?, &Options::default())?);
                times.push(started.elapsed());
            }
            times.sort();
            medians.push(times[REPEATS / 2].as_secs_f64() * 1e6);
        }
        medians.sort_by(f64::total_cmp);
        println!(
            "{} {:.1} {:.1}",
            backend.name(),
            medians[medians.len() / 2],
            medians[medians.len() - 1]
        );
    }
    Ok(())
}
