//! Nothing is lost, a closed pipe is no error, and names stay text.

use crate::harness::*;

#[test]
fn an_input_is_never_written_over() {
    let scratch = Scratch::new();
    std::fs::hard_link(scratch.path("sample.in"), scratch.path("link.svg")).unwrap();
    for words in [
        "export sample.in --format lp -o ./sample.in",
        "draw sample.in -o link.svg",
        "sample.in --proof sample.in",
    ] {
        scratch.run(words).expect(2, "is an input");
    }
    let redirected = std::fs::File::open(scratch.path("sample.in")).unwrap();
    finish(scratch.command(MANHATTAN, "export --format lp -o sample.in").stdin(redirected), "")
        .expect(2, "is an input");
    assert_eq!(scratch.read("sample.in"), SAMPLE);
}

#[test]
fn a_failed_export_leaves_the_old_file_and_no_other() {
    let scratch = Scratch::new();
    scratch.generate("long.in", "corridor", [10, 100_000, 50_000]);
    scratch.write("old.lp", "precious");
    let files = || std::fs::read_dir(scratch.path("")).unwrap().count();
    let before = files();
    scratch
        .run("export long.in --format lp -o old.lp")
        .expect(2, "the limit is 100000000 literals");
    scratch
        .run("export sample.in --format lp -o nowhere/new.lp")
        .expect(2, "cannot write nowhere/new.lp");
    assert_eq!(scratch.read("old.lp"), "precious");
    scratch.run("export sample.in --format lp -o old.lp").ok();
    assert_eq!(
        (scratch.read("old.lp"), files()),
        (scratch.run("export sample.in --format lp").ok(), before)
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch = Scratch::new();
    for words in [
        "sample.in",
        "explain sample.in --json",
        "export sample.in --format mps",
        "draw sample.in",
        "completions zsh",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = finish(scratch.command(MANHATTAN, words).stdout(writer), "");
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{words}");
    }
}

#[test]
fn names_cannot_drive_a_terminal() {
    let scratch = Scratch::new();
    let is_tame = |text: &str| !text.contains(['\u{1b}', '\u{9b}', '\u{202e}']);
    for (example, name) in [("harbour.toml", "Mill Rd"), ("gridlock.toml", "Castle St")] {
        scratch.write("named.toml", &scratch.read(example).replace(name, HOSTILE_NAME));
        for words in [
            "explain named.toml",
            "explain named.toml --json",
            "draw named.toml",
            "export named.toml --format lp",
        ] {
            let text = scratch.run(words).ok();
            assert!(is_tame(&text) && text.contains("<b>&"), "{words}: {text}");
        }
        assert!(is_tame(&scratch.run("named.toml").ok()));
    }
    let result = scratch.run("explain named.toml --json").json();
    assert_eq!(result["locks"][0]["name"], "<b>&\"街\"\n\u{1b}[2J\u{9b}\u{202e}");
    assert!(is_tame(&scratch.run("\u{1b}[2J.in").expect(2, "cannot read").stderr));
}
