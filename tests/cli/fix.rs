//! `apib check --fix`

use crate::support::{Scratch, VALID};

const BEFORE: &str = "# GET /a\n+ Response 200\n    {}\n";
const AFTER: &str = "# GET /a\n+ Response 200\n\n        {}\n";
const DIFF: &str = "@@ -1,3 +1,4 @@\n # GET /a\n + Response 200\n-    {}\n+\n+        {}\n";

#[test]
fn files_are_fixed_once_and_what_is_left_is_reported() {
    let scratch = Scratch::with(&[("a.apib", &format!("{BEFORE}# GET /b\n")), ("b.apib", VALID)]);
    let written = |name| scratch.path(name).metadata().unwrap().modified().unwrap();
    let untouched = written("b.apib");
    let first = scratch.run("check --fix --format short a.apib b.apib");
    assert_eq!(scratch.read("a.apib"), format!("{AFTER}# GET /b\n"));
    assert_eq!(first.stdout, "a.apib:5:1: warning: action is missing a response [missing-response]\n");
    let summary = "Checked 2 files: 0 errors, 1 warning\n";
    assert_eq!((first.status, first.stderr), (0, format!("a.apib: fixed 1 problem\n{summary}")));
    let second = scratch.run("check --fix --format short a.apib b.apib");
    assert_eq!((second.stdout, second.stderr.as_str()), (first.stdout, summary));
    assert_eq!((written("b.apib"), scratch.list(".").len()), (untouched, 2));
}

#[test]
fn a_fixed_warning_is_not_denied() {
    let scratch = Scratch::with(&[("a.apib", BEFORE)]);
    assert_eq!(scratch.run("check --fix --diff --deny-warnings a.apib").status, 1);
    assert_eq!(scratch.run("check --fix --deny-warnings a.apib").status, 0);
}

#[test]
fn a_diff_changes_no_file() {
    let scratch = Scratch::with(&[("a b.apib", BEFORE), ("c.apib", "# GET /c\n")]);
    let run = scratch.run("check --fix --diff .");
    assert_eq!((run.status, run.stdout), (0, format!("--- a b.apib\t\n+++ a b.apib\t\n{DIFF}")));
    assert_eq!(scratch.read("a b.apib"), BEFORE);
}

#[test]
fn changes_far_apart_have_a_hunk_each() {
    let text = format!("{BEFORE}# GET /b\n1\n2\n3\n4\n5\n+ Response 200\n\n    []");
    let expected = "\
--- <stdin>
+++ <stdin>
@@ -1,6 +1,7 @@
 # GET /a
 + Response 200
-    {}
+
+        {}
 # GET /b
 1
 2
@@ -9,4 +10,4 @@
 5
 + Response 200
\x20
-    []
\\ No newline at end of file
+        []
\\ No newline at end of file
";
    assert_eq!(Scratch::new().feed("check --fix --diff", text).stdout, expected);
}

#[test]
fn utf16_stays_utf16_and_its_diff_is_text() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let scratch = Scratch::new();
    scratch.write("a.apib", utf16(&format!("\u{feff}{BEFORE}")));
    assert!(scratch.run("check --fix --diff a.apib").stdout.replace('\u{feff}', "").ends_with(DIFF));
    scratch.run("check --fix a.apib");
    assert_eq!(std::fs::read(scratch.path("a.apib")).unwrap(), utf16(&format!("\u{feff}{AFTER}")));
}

#[test]
fn bad_usage_changes_nothing() {
    let scratch = Scratch::with(&[("a.apib", BEFORE)]);
    scratch.feed("check --fix", BEFORE).assert_refused("standard input");
    scratch.feed("check --fix a.apib -", BEFORE).assert_refused("standard input");
    scratch.run("check --diff a.apib").assert_refused("--fix");
    scratch.run("check --fix --diff --format json a.apib").assert_refused("--format");
    scratch.run("check --fix a.apib -o a.apib").assert_refused("is also an input");
    assert_eq!(scratch.read("a.apib"), BEFORE);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_a_descriptor_is_not_written() {
    let scratch = Scratch::with(&[("real.apib", BEFORE)]);
    let file = std::fs::File::open(scratch.path("real.apib")).unwrap();
    let refused = scratch.command("check --fix /dev/stdin").stdin(file).output().unwrap();
    assert_eq!((refused.status.code(), scratch.read("real.apib").as_str()), (Some(2), BEFORE));

    std::os::unix::fs::symlink("real.apib", scratch.path("link.apib")).unwrap();
    scratch.run("check --fix link.apib");
    assert!(scratch.path("link.apib").is_symlink());
    assert_eq!(scratch.read("real.apib"), AFTER);
}
