//! Outputs that are links, pipes or read-only, and signals that come while one is written.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;

use rustix::process::Signal;

use crate::harness::*;

fn make_fifo(scratch: &Scratch, name: &str) {
    finish(&mut scratch.command("mkfifo", name), "").ok();
}

#[test]
fn a_link_to_an_open_descriptor_adds_to_what_is_there() {
    let scratch = Scratch::new();
    scratch.write("impossible.in", IMPOSSIBLE);
    let model = scratch.run("export sample.in --format lp").ok();
    for descriptor in 1..=3 {
        let link = format!("link{descriptor}");
        symlink(format!("/proc/self/fd/{descriptor}"), scratch.path(&link)).unwrap();
        scratch.write("log", "precious\n");
        let script = format!("\"$0\" export sample.in --format lp -o {link} {descriptor}>>log");
        finish(scratch.command("sh", "-c").args([&script, MANHATTAN]), "").ok();
        assert_eq!(scratch.read("log"), format!("precious\n{model}"));
        assert!(scratch.path(&link).is_symlink());
    }
    let log = File::create(scratch.path("log")).unwrap();
    finish(scratch.command(MANHATTAN, "impossible.in --proof link1").stdout(log), "").ok();
    assert_eq!(scratch.read("log"), "0\nimpossible\n");
}

#[test]
fn links_are_followed_and_kept() {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("deep")).unwrap();
    for (target, link) in [("deep/second", "first"), ("new.lp", "deep/second"), ("loop", "loop")] {
        symlink(target, scratch.path(link)).unwrap();
    }
    for format in ["lp", "mps"] {
        let words = format!("export sample.in --format {format}");
        scratch.run(&format!("{words} -o first")).ok();
        assert_eq!(scratch.read("deep/new.lp"), scratch.run(&words).ok());
    }
    scratch.run("export sample.in --format lp -o loop").expect(2, "form a loop");
    assert!(["first", "deep/second", "loop"].iter().all(|link| scratch.path(link).is_symlink()));
}

#[test]
fn a_read_only_file_is_refused() {
    let scratch = Scratch::new();
    scratch.write("old.lp", "precious");
    finish(&mut scratch.command("chmod", "a-w old.lp"), "").ok();
    scratch.run("export sample.in --format lp -o old.lp").expect(2, "read-only");
    assert_eq!(scratch.read("old.lp"), "precious");
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    let scratch = Scratch::new();
    scratch.generate("long.in", "corridor", [10, 40_000, 40_000]);
    scratch.write("old.lp", "precious");
    let files = || fs::read_dir(scratch.path("")).unwrap().count();
    let before = files();
    for sent in [Signal::INT, Signal::TERM] {
        let mut child =
            scratch.command(MANHATTAN, "export long.in --format lp -o old.lp").spawn().unwrap();
        wait_until(|| files() > before);
        signal(&child, sent);
        assert_eq!(child.wait().unwrap().signal(), Some(sent.as_raw()));
        assert_eq!((scratch.read("old.lp").as_str(), files()), ("precious", before));
    }
}

#[test]
fn a_pipe_is_written_to_once_it_has_a_reader() {
    let scratch = Scratch::new();
    make_fifo(&scratch, "pipe");
    scratch.generate("city.in", "planted", [500, 500, 2000]);
    let child = scratch.command(MANHATTAN, "export city.in --format lp -o pipe").spawn().unwrap();
    assert_eq!(scratch.read("pipe"), scratch.run("export city.in --format lp").ok());
    collect(child).ok();
}

#[test]
fn a_pipe_with_no_reader_yields_to_the_time_limit_and_to_ctrl_c() {
    let scratch = Scratch::new();
    make_fifo(&scratch, "pipe.svg");
    let run = scratch.feed("--proof pipe.svg --time-limit 1", IMPOSSIBLE).expect(3, "stopped");
    assert_eq!(run.stdout, "impossible\n");
    scratch.run("draw sample.in -o pipe.svg --time-limit 1").expect(3, "stopped");

    // The city comes through a pipe too, which opens only after the handler is in place.
    make_fifo(&scratch, "city");
    let child = scratch.command(MANHATTAN, "city --proof pipe.svg").spawn().unwrap();
    scratch.write("city", IMPOSSIBLE);
    std::thread::sleep(std::time::Duration::from_millis(200));
    signal(&child, Signal::INT);
    assert_eq!(collect(child).status, 3);
}
