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

#[test]
fn the_rest_of_testlibs_arguments_are_taken() {
    let scratch = Scratch::new();
    scratch.write("jury.ans", SAMPLE_ANSWER);
    scratch
        .feed("check --testset pretests sample.in - jury.ans report --group 1", DEARER)
        .expect(7, "points 4 a valid");
    assert!(scratch.read("report").starts_with("4 a valid plan of work 10"));
    for (output, status, outcome, points) in [
        (DEARER, 7, "points", Some("4")),
        ("<&", 2, "presentation-error", None),
        (SAMPLE_ANSWER, 0, "accepted", None),
    ] {
        let run =
            scratch.feed("check sample.in - jury.ans report -appes", output).expect(status, "");
        let report = scratch.read("report");
        let document = roxmltree::Document::parse(&report).unwrap();
        let result = document.root_element();
        assert_eq!(
            (result.attribute("outcome"), result.attribute("points")),
            (Some(outcome), points)
        );
        assert!(run.stderr.trim_end().ends_with(result.text().unwrap()));
    }
}

#[test]
fn bad_usage_is_never_the_contestants_fault() {
    let scratch = Scratch::new();
    scratch.write("ans", SAMPLE_ANSWER);
    for words in [
        "",
        "sample.in",
        "sample.in ans --frob",
        "sample.in ans ans report -xml",
        "sample.in ans ans report -appes more",
        "sample.in ans ans --group",
        "sample.in ans ans ans",
        "sample.in ans ans nowhere/report",
    ] {
        let run = scratch.run(&format!("check {words}"));
        assert!(run.status == 3 && run.stderr.starts_with("FAIL "), "{words}: {run:?}");
    }
    assert_eq!(scratch.read("ans"), SAMPLE_ANSWER);
}

#[test]
fn the_verdict_comes_before_any_note() {
    let scratch = Scratch::new();
    let scenario =
        b"rows = [{ name = 'Gr\xf6\xdfe', runs = 'e' }]\ncolumns = [{ name = 'b', runs = 's' }]";
    std::fs::write(scratch.path("latin.toml"), scenario).unwrap();
    let run =
        scratch.feed("check latin.toml -", "possible 0 E S").expect(0, "read as windows-1252");
    assert!(run.stderr.starts_with("ok "));
}
