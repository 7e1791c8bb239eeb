//! Inputs that are read in parts, or that need more memory than there is.

use std::process::{Command, Stdio};

use crate::support::{BINARY, Run, Scratch};

/// Large enough to be read in parts, with one warning at the very end.
fn large() -> String {
    let padding = "Text. ".repeat(200);
    let resources: String = (0..2000).map(|n| format!("## GET /{n}\n{padding}\n\n+ Response 204\n")).collect();
    format!("# API\n{resources}## GET /0\n+ Response 204\n")
}

#[test]
fn a_large_blueprint_is_parsed_and_checked_whole() {
    let scratch = Scratch::with(&[("a.apib", &large())]);
    let result = scratch.run("parse a.apib").json();
    assert_eq!(result["content"][0]["content"].as_array().unwrap().len(), 2001);
    assert_eq!(result["content"][1]["element"], "annotation");
    let found = scratch.run("check a.apib --format json").json();
    assert_eq!((found.as_array().unwrap().len(), found[0]["start"]["line"].as_u64()), (1, Some(8002)));
}

#[test]
#[cfg(target_os = "linux")]
fn a_command_refuses_what_it_has_no_memory_for() {
    let members: String = (0..100_000).map(|n| format!("+ a{n}: 1, 2, 3, 4, 5, 6\n")).collect();
    let scratch = Scratch::with(&[("a.apib", &format!("# API\n# Data Structures\n## T\n{members}"))]);
    let mut capped = Command::new("sh");
    capped.args(["-c", "ulimit -v 500000 && exec \"$0\" tokens \"$1\"", BINARY]);
    capped.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    Run::of(capped.arg(scratch.path("a.apib")), b"").assert_refused("too large for this command");
}

#[test]
fn a_large_blueprint_in_another_encoding_keeps_its_text_and_its_warning() {
    let scratch = Scratch::new();
    let padding = format!("{}\n", "Text. ".repeat(200)).repeat(8000);
    scratch.write("a.apib", [b"# Caf\xe9\n", padding.as_bytes(), b"# GET /a\n"].concat());
    let found = scratch.run("check a.apib --format json").json();
    let place = |at: usize| (found[at]["rule"].as_str().unwrap(), found[at]["start"]["line"].as_u64().unwrap());
    assert_eq!([place(0), place(1)], [("assumed-encoding", 1), ("missing-response", 8002)]);
    assert!(scratch.run("parse a.apib").stdout[..200].contains("Café"));
}
