//! `apib drafter` and `apib crafter`.

use crate::support::{Scratch, VALID, WITH_ERROR, WITH_WARNING, title};

#[test]
fn drafter_prints_yaml_and_a_report() {
    let scratch = Scratch::new();
    let run = scratch.feed("drafter", WITH_WARNING);
    assert_eq!(run.stdout, scratch.feed("parse --format yaml", WITH_WARNING).stdout + "\n");
    assert_eq!((run.status, run.stderr.as_str()), (0, "\nOK.\nwarning: (6)  action is missing a response :0:9\n"));
}

#[test]
fn drafter_writes_indented_json_with_source_maps_to_a_file() {
    let scratch = Scratch::with(&[("a.apib", VALID)]);
    let run = scratch.run("drafter -f yaml --format=json -s -o out a.apib");
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("", "\nOK.\n"));
    assert_eq!(scratch.read("out"), scratch.run("parse a.apib --pretty --sourcemap").stdout);
}

#[test]
fn drafter_counts_characters_or_lines_up_to_the_last_character() {
    for (flags, text, place) in [
        ("-l", "# Café\n# GET /1\n", " :7:9\n"),
        ("-lu", "# Café\n# GET /1\n", "; line 2, column 1 - line 2, column 9\n"),
        ("-lu", "# Café\n# GET /1", "; line 2, column 1 - line 2, column 8\n"),
        ("-lu", "# Café\n# GET /1\n\n", "; line 2, column 1 - line 3, column 1\n"),
    ] {
        let run = Scratch::new().feed(&format!("drafter {flags}"), text);
        assert!(run.stdout.is_empty() && run.stderr.ends_with(place), "{run:?}");
    }
}

#[test]
fn drafter_exits_with_the_code_of_the_error() {
    let scratch = Scratch::new();
    let run = scratch.feed("drafter --validate", WITH_ERROR);
    assert!(run.status == 4 && run.stderr.starts_with("\nerror: (4)  "), "{run:?}");
    assert_eq!(scratch.feed("drafter", "# GET /\n+ Response 200\n\n    [Gone][]\n").status, 3);
    for args in ["gone.apib", "a b", "--format xml"] {
        assert_eq!(scratch.run(&format!("drafter {args}")).status, 1, "{args}");
    }
}

#[test]
fn crafter_prints_its_own_dialect() {
    let scratch = Scratch::with(&[("a.apib", VALID)]);
    let json = scratch.run("parse a.apib --dialect crafter --pretty --sourcemap").stdout;
    assert_eq!(scratch.run("crafter -s -f json a.apib").stdout, json);
    let yaml = scratch.run("parse a.apib --dialect crafter --format yaml").stdout + "\n";
    for args in ["a.apib", "-f xml a.apib", "a.apib other.apib -f"] {
        assert_eq!(scratch.run(&format!("crafter {args}")).stdout, yaml, "{args}");
    }
}

#[test]
fn crafter_fails_on_an_error_only_in_debug_mode() {
    let scratch = Scratch::with(&[("a.apib", WITH_ERROR)]);
    let run = scratch.run("crafter a.apib");
    assert!(run.status == 0 && run.stdout.contains("annotation"), "{run:?}");
    let result = scratch.run("crafter -f json a.apib").json();
    let elements: Vec<_> = result["content"].as_array().unwrap().iter().map(|part| &part["element"]).collect();
    assert_eq!(elements, ["annotation"]);
    let run = scratch.run("crafter -d a.apib");
    assert!(run.status == 1 && run.stdout.is_empty() && run.stderr.contains("Custmer"), "{run:?}");
    assert_eq!(title(&scratch.run("crafter -d -l -f json a.apib").json()), "Shop");
    assert_eq!(scratch.run("crafter gone.apib").status, 1);
}

#[test]
fn crafter_warns_on_standard_error_and_helps_without_a_file() {
    let scratch = Scratch::with(&[("a.apib", "# A\n# Data Structures\n## T\n+ n: x (number)\n")]);
    let warning = scratch.run("crafter a.apib").stderr;
    assert!(warning.starts_with("Warning at line 4: "), "{warning}");
    let help = scratch.run("crafter");
    assert!(help.status == 0 && help.stdout.contains("--langserver"), "{help:?}");
}

#[cfg(unix)]
#[test]
fn a_link_with_a_peers_name_is_that_peer() {
    let (scratch, version) = (Scratch::with(&[("a.apib", VALID)]), env!("CARGO_PKG_VERSION"));
    for (peer, prefix) in [("drafter", "v"), ("crafter", "")] {
        std::os::unix::fs::symlink(crate::support::BINARY, scratch.path(peer)).unwrap();
        let print = |arg| std::process::Command::new(scratch.path(peer)).arg(arg).output().unwrap().stdout;
        assert_eq!(print(scratch.path("a.apib")), scratch.run(&format!("{peer} a.apib")).stdout.into_bytes());
        assert_eq!(print("-v".into()), format!("{prefix}{version}\n").into_bytes());
    }
}
