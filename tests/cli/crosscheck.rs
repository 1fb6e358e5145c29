//! `crosscheck`, on sound solvers and on deliberately faulty ones.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use manhattan_models::{City, read};

use crate::harness::*;

static FAULTY: LazyLock<PathBuf> = LazyLock::new(|| {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(format!("faulty-solver{}", std::env::consts::EXE_SUFFIX));
    let rustc = std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let mut compile = std::process::Command::new(rustc);
    compile
        .args(["--edition=2024", "-O", "-o"])
        .args([&program, &project("tests/cli/faulty_solver.rs")]);
    assert!(compile.status().unwrap().success());
    program
});

fn test_program(scratch: &Scratch, words: &str, fault: &str) -> Run {
    finish(
        scratch
            .command(MANHATTAN, &format!("crosscheck {words} --"))
            .arg(&*FAULTY)
            .args([fault, MANHATTAN]),
        "",
    )
}

/// Catches a fault under its name, replays the saved city, and returns it.
fn catch(fault: &str, name: &str) -> City {
    let scratch = Scratch::new();
    let limit = if fault == "hangs" { 1 } else { 60 };
    test_program(&scratch, &format!("--save faults --time-limit {limit}"), fault)
        .expect(1, name)
        .expect(1, "crosscheck faults/fault-1.in");
    test_program(&scratch, &format!("faults/fault-1.in --time-limit {limit}"), fault)
        .expect(1, name);
    read::city(scratch.read("faults/fault-1.in").as_bytes()).unwrap()
}

fn assert_small(city: &City, streets: usize, trips: usize) {
    assert!(city.streets().len() <= streets && city.trips().len() <= trips, "{city:?}");
    assert!(city.streets().iter().all(|street| street.work <= 3), "{city:?}");
}

#[test]
fn the_backends_agree_on_a_seeded_slice_and_on_files() {
    let scratch = Scratch::new();
    let table = scratch
        .run("crosscheck --cases 500 --seed 3 --time-limit 600")
        .expect(0, "No fault in 500 cases.")
        .stdout;
    for row in
        ["auto ", "sat --no-presolve ", "ilp ", "bitmask ", "branch --no-presolve ", "brute force "]
    {
        assert!(table.lines().any(|line| line.starts_with(row)), "{table}");
    }
    scratch
        .run("crosscheck sample.in harbour.toml gridlock.toml --time-limit 600")
        .expect(0, "No fault in 3 cases.");
}

#[test]
fn a_sound_program_passes_by_files_and_by_streams() {
    let scratch = Scratch::new();
    test_program(&scratch, "--cases 100 --time-limit 60", "none").expect(0, "your program");
    std::fs::create_dir(scratch.path("bin")).unwrap();
    std::fs::copy(MANHATTAN, scratch.path("bin/solver")).unwrap();
    scratch.run("crosscheck --cases 20 --time-limit 60 -- bin/solver").expect(0, "your program");
    // The script is a relative argument, and the file that it names is the scratch folder's.
    if cfg!(unix) {
        scratch.write("run.sh", "exec \"$1\" \"$2\"\n");
        scratch.write("manhattan.in", IMPOSSIBLE);
        scratch
            .run("crosscheck --cases 20 --time-limit 60 -- sh run.sh bin/solver manhattan.in")
            .expect(0, "your program");
    }
}

#[test]
fn one_turn_only_is_caught_and_shrunk() {
    assert_small(&catch("one-turn", "wrong verdict"), 6, 3);
}

#[test]
fn ignored_row_spans_are_caught_and_shrunk() {
    assert_small(&catch("no-row-spans", "invalid plan"), 4, 1);
}

#[test]
fn a_plan_that_is_not_minimal_is_caught_and_shrunk() {
    assert_small(&catch("not-minimal", "dearer plan"), 5, 2);
}

#[test]
fn a_hang_is_caught_and_shrunk() {
    assert_small(&catch("hangs", "hang: "), 3, 1);
}

#[test]
fn a_crash_malformed_output_and_a_flood_are_each_named() {
    assert_small(&catch("crashes", "crash: "), 3, 1);
    assert_small(&catch("babbles", "malformed output: "), 2, 1);
    assert_small(&catch("floods", "too much output: "), 2, 1);
}

#[test]
fn an_earlier_fault_is_kept_and_the_replay_is_quoted() {
    let scratch = Scratch::new();
    scratch.write("fault-1.in", "precious");
    let mut command = scratch.command(MANHATTAN, "crosscheck --time-limit 60 --save . --");
    finish(command.arg(&*FAULTY).args(["babbles", "a b;", "\u{1b}"]), "")
        .expect(1, "./fault-2.in")
        .expect(1, r"babbles 'a b;' $'\x1b'");
    assert_eq!(scratch.read("fault-1.in"), "precious");
}

#[test]
fn what_cannot_be_tested_is_refused() {
    let scratch = Scratch::new();
    scratch.run("crosscheck -- ./missing").expect(2, "cannot run");
    scratch.run("crosscheck harbour.toml -- ./missing").expect(2, "has locks");
}
