//! Any bytes give a plan of the city's size, a verdict, or an error that is safe to print.
#![no_main]

use manhattan_models::{printable, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let city = read::city(include_bytes!("../../examples/sample.in")).unwrap();
    match read::answer(&city, bytes) {
        Ok(read::Answer::Possible { plan, .. }) => assert_eq!(plan.reversed().len(), 5),
        Ok(read::Answer::Impossible) => {}
        Err(error) => assert_eq!(printable(&error.message), error.message),
    }
});
