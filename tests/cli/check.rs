//! `check` and `decode`.

use crate::harness::*;

const DEARER: &str = "possible\n10\nWW\nSNS\n";

#[test]
fn every_score_has_its_status_and_reason() {
    let scratch = Scratch::new();
    scratch.write("jury.ans", SAMPLE_ANSWER);
    for (output, status, reason) in [
        (SAMPLE_ANSWER, 0, "ok a valid plan of work 9"),
        (DEARER, 7, "points 4 a valid plan of work 10"),
        ("possible\n0\nWE\nNNS\n", 1, "wrong answer requirement 1, (1, 3) to (2, 1)"),
        ("possible\n9\nWW\nSNS\n", 1, "the plan costs 10"),
        ("impossible\n", 1, "there is a plan of work 9"),
        ("possible\n9\nWW\n", 2, "wrong output format standard input: line 3"),
        ("", 2, "an empty file"),
    ] {
        scratch.feed("check sample.in -", output).expect(status, reason);
        scratch.feed("check sample.in - jury.ans", output).expect(status, reason);
    }
    scratch.run("check sample.in missing.out").expect(2, "cannot read");
}

#[test]
fn any_cheapest_plan_earns_full_marks() {
    let scratch = Scratch::new();
    scratch.write("tied.in", "2 2\nWW\nSS\n1 1\n1 1\n1\n1 1 2 2\n");
    scratch.write("jury.ans", "possible\n1\nEW\nSS\n");
    scratch.feed("check tied.in - jury.ans", "possible\n1\nWE\nSS\n").expect(0, "ok");
}

#[test]
fn faults_of_the_jury_are_not_the_contestants() {
    let scratch = Scratch::new();
    scratch.write("best.out", SAMPLE_ANSWER);
    for (jury, reason) in [
        (DEARER, "beats it"),
        ("impossible", "beats it"),
        ("possible 0 WE NNS", "requirement 1"),
        ("possible", "jury's answer is wrong"),
    ] {
        scratch.feed("check sample.in best.out -", jury).expect(3, "FAIL").expect(3, reason);
    }
    scratch.feed("check - best.out", "2 3 WE").expect(3, "FAIL standard input: line 1");
}

#[test]
fn a_broken_lock_is_a_wrong_answer() {
    Scratch::new()
        .feed("check harbour.toml -", "possible 71 WWWEW NSSNNS")
        .expect(1, "reverses Market St, which is locked");
}

#[test]
fn decode_checks_plans_and_claims() {
    let scratch = Scratch::new();
    let decode = |solution: &str| scratch.feed("decode sample.in -", solution);
    assert_eq!(decode("s OPTIMUM FOUND\nv 01100\n").expect(0, "was not checked").stdout, DEARER);
    assert_eq!(decode("s SATISFIABLE\nv -1 -2 -3 -4 -5 0\n").expect(1, "requirement 1").stdout, "");
    assert_eq!(decode("s UNSATISFIABLE\n").expect(1, "finds a valid one").stdout, "");
    assert_eq!(decode("s UNKNOWN\n").expect(3, "neither").stdout, "unknown\n");
    decode("hello").expect(2, "line 1, column 1");
    scratch.write("impossible.in", IMPOSSIBLE);
    assert_eq!(
        scratch.feed("decode impossible.in -", "UNSAT\n").expect(0, "confirmed").stdout,
        "impossible\n"
    );
}
