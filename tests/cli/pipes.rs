//! Readers and writers that are slow, gone or full.

use std::io::{BufRead, BufReader, Read, Write};

use crate::support::{Scratch, named};

#[test]
fn each_listed_path_is_answered_before_the_next_is_sent() {
    let scratch = Scratch::with(&[("a.apib", "# A\n"), ("b.apib", "# B\n")]);
    for jobs in [1, 3] {
        let mut child = scratch.command(&format!("parse --files-from - --jobs {jobs}")).spawn().unwrap();
        let (mut paths, mut answers) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
        for name in ["a.apib", "gone.apib", "b.apib", "a.apib"] {
            writeln!(paths, "{name}").unwrap();
            assert!(answers.next().unwrap().unwrap().starts_with(&format!("{{\"file\":\"{name}\"")));
        }
        drop(paths);
        assert_eq!(child.wait().unwrap().code(), Some(2));
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = Scratch::with(&[("a.apib", &named("A", 3000)), ("list", &("a.apib\n".repeat(1000) + "gone.apib\n"))]);
    for args in ["parse a.apib", "parse --files-from list --jobs 1", "parse --files-from list --jobs 3"] {
        let mut child = scratch.command(args).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]), "{args}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported_once() {
    let scratch = Scratch::with(&[("a.apib", "# GET /1\n"), ("b.apib", &named("B", 3000))]);
    for args in ["parse a.apib", "parse . --jobs 1", "parse . --jobs 3", "check .", "check b.apib --format sarif"] {
        let full = std::fs::File::create("/dev/full").unwrap();
        let run = crate::support::Run::of(scratch.command(args).stdout(full), b"");
        run.assert_refused("No space left on device");
        assert_eq!(run.stderr.lines().count(), 1, "{args}");
    }
    scratch.run("parse a.apib -o /dev/full").assert_refused("cannot write /dev/full");
}
