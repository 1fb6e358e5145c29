//! `explain`.

use serde_json::json;

use crate::harness::*;

#[test]
fn a_possible_city_gives_reasons_and_routes() {
    let scratch = Scratch::new();
    scratch
        .run("explain harbour.toml")
        .expect(0, "Mill Rd: south to north, work 14; without it, requirements 1, 4 would fail")
        .expect(0, "fire station to school: 7 blocks before, 3 blocks after")
        .expect(0, "1 block west on Cooper Lane, then 2 blocks north on Mill Rd");
    let result = scratch.run("explain sample.in --json").json();
    assert_eq!(
        result["reversals"],
        json!([{"street": 2, "name": "row 2", "from": "east", "to": "west", "work": 9, "needed_by": [1, 2]}])
    );
    let route =
        json!([{"street": 2, "name": "row 2", "heading": "west", "blocks": 1, "to": [2, 2]}]);
    let trip = json!({"requirement": 2, "name": "(2, 3) to (2, 2)", "from": [2, 3], "to": [2, 2], "before": null, "after": 1, "route": route});
    assert_eq!(result["trips"][1], trip);
}

#[test]
fn an_impossible_city_names_its_conflict_and_locks() {
    let scratch = Scratch::new();
    scratch
        .run("explain gridlock.toml")
        .expect(0, "Castle St is locked running east")
        .expect(0, "Drop 1 requirement (the fewest that will do)");
    let result = scratch.run("explain gridlock.toml --json").json();
    assert_eq!(
        (&result["status"], &result["conflict"], &result["drop"]),
        (&json!("impossible"), &json!([1, 2, 3]), &json!([2]))
    );
    assert_eq!((&result["drop_is_fewest"], &result["rest"]["work"]), (&json!(true), &json!(0)));
}

#[test]
fn long_lists_are_cut_in_text_and_whole_in_json() {
    let scratch = Scratch::new();
    scratch.generate("city.in", "planted", [300, 300, 500]);
    assert!(scratch.run("explain city.in").expect(0, "and 480 more").stdout.lines().count() < 80);
    assert_eq!(
        scratch.run("explain city.in --json").json()["trips"].as_array().unwrap().len(),
        500
    );
}

#[test]
fn a_time_limit_withholds_the_word_fewest() {
    let scratch = Scratch::new();
    scratch.generate("city.in", "uniform", [100, 100, 3000]);
    let result = scratch.run("explain city.in --time-limit 1 --json").expect(3, "stopped").json();
    assert!(result["drop_is_fewest"] == false || result["status"] == "unknown");
}
