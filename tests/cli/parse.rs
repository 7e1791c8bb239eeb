//! `apib parse` on one input.

use apib::{Arena, Dialect, Offsets, Options, Output};

use crate::support::{Scratch, VALID, WITH_ERROR, WITH_WARNING, title};

#[test]
fn each_flag_gives_what_the_library_gives() {
    let text = format!("é😀\n\n{}\n+ Response 404\n    + Attributes (Unknown)\n", &VALID["# Notes\n".len()..]);
    let (options, maps) = (Options::default, Output::json().source_maps(true));
    let cases = [
        ("", options(), Output::json()),
        ("--format yaml", options(), Output::yaml()),
        ("--format compact", options(), Output::compact()),
        ("--pretty", options(), Output::json().pretty(true)),
        ("--sourcemap", options(), maps),
        ("--sourcemap --offsets bytes", options(), maps.offsets(Offsets::Bytes)),
        ("--sourcemap --offsets chars", options(), maps.offsets(Offsets::Chars)),
        ("--sourcemap --offsets utf16", options(), maps.offsets(Offsets::Utf16)),
        ("--no-bodies", options().bodies(false), Output::json()),
        ("--no-schemas", options().schemas(false), Output::json()),
        ("--require-name", options().require_name(true), Output::json()),
        ("--tolerant", options().tolerant(true), Output::json()),
        ("--dialect crafter", options().dialect(Dialect::Crafter), Output::json()),
    ];
    let (scratch, mut seen) = (Scratch::new(), Vec::new());
    for (flags, options, output) in cases {
        let mut expected = Vec::new();
        apib::parse(&Arena::new(), &text, &options).write_elements(&mut expected, &output).unwrap();
        let printed = scratch.feed(&format!("parse {flags}"), &text).stdout;
        assert_eq!(printed, format!("{}\n", String::from_utf8(expected).unwrap().trim_end()), "{flags}");
        assert!(!seen.contains(&printed), "{flags} makes no difference on this input");
        seen.push(printed);
    }
}

#[test]
fn a_file_a_dash_and_no_input_agree() {
    let scratch = Scratch::with(&[("api.apib", VALID)]);
    let run = scratch.run("parse api.apib");
    assert_eq!((run.status, title(&run.json()), run.stderr.as_str()), (0, "Notes", ""));
    assert_eq!(scratch.feed("parse -", VALID).stdout, run.stdout);
    assert_eq!(scratch.feed("parse", VALID).stdout, run.stdout);
}

#[test]
fn long_standard_input_is_read_to_its_end() {
    let run = Scratch::new().feed("parse", crate::support::named("Long", 5000));
    assert_eq!(run.json()["content"][0]["content"].as_array().unwrap().len(), 5000);
}

#[test]
fn only_errors_change_the_status_and_the_result_is_still_written() {
    let scratch = Scratch::new();
    assert_eq!(scratch.feed("parse", WITH_WARNING).status, 0);
    let run = scratch.feed("parse", WITH_ERROR);
    assert_eq!((run.status, title(&run.json())), (1, "Shop"));
}

#[test]
fn bad_usage_is_status_2() {
    let scratch = Scratch::with(&[("a.apib", VALID)]);
    for (args, words) in [
        ("", "Usage"),
        ("a.apib", "`apib parse a.apib`"),
        ("parse missing.apib", "cannot read missing.apib"),
        ("parse --format xml", "xml"),
        ("parse --encoding klingon", "name of an encoding"),
        ("parse --max-size lots", "number of bytes"),
        ("parse --root nowhere", "--root nowhere is not a folder"),
        ("parse - -", "only once"),
        ("parse - --files-from -", "only once"),
        ("parse --files-from missing.txt", "cannot read missing.txt"),
        ("parse --out-dir out", "needs named inputs"),
        ("parse a.apib -o a.json --out-dir out", "cannot be used with"),
        ("parse . --format yaml", "--out-dir"),
        ("parse . --pretty", "--out-dir"),
    ] {
        scratch.run(args).assert_refused(words);
    }
    assert_eq!(scratch.list("."), ["a.apib"]);
}

#[test]
fn the_encoding_can_be_named() {
    let scratch = Scratch::new();
    assert_eq!(title(&scratch.feed("parse --encoding windows-1251", b"# \xc4\xe0\n").json()), "Да");
    assert_eq!(title(&scratch.feed("parse --encoding latin-1", b"# Caf\xe9\n").json()), "Café");
}

#[test]
fn the_size_limit_is_exact_for_files_and_pipes() {
    let (scratch, size) = (Scratch::with(&[("api.apib", VALID)]), VALID.len());
    for input in ["api.apib", "-"] {
        assert_eq!(scratch.feed(&format!("parse {input} --max-size {size}"), VALID).status, 0);
        scratch.feed(&format!("parse {input} --max-size {}", size - 1), VALID).assert_refused("--max-size");
    }
}

#[test]
fn imports_count_against_the_size_limit() {
    let scratch = Scratch::with(&[("api.apib", "# Notes\n# Import part.apib\n"), ("part.apib", &"\n".repeat(1024))]);
    assert_eq!(scratch.run("parse api.apib --max-size 2K").status, 0);
    scratch.run("parse api.apib --max-size 1K").assert_refused("api.apib:2:1");
}

#[cfg(unix)]
#[test]
fn an_endless_input_is_not_read_whole() {
    Scratch::new().run("parse /dev/zero --max-size 1M").assert_refused("--max-size");
}

#[test]
fn imports_stay_inside_the_root() {
    let scratch = Scratch::with(&[("api/main.apib", "# Notes\n# Import ../ping.apib\n"), ("ping.apib", WITH_WARNING)]);
    assert_eq!(scratch.run("parse api/main.apib").status, 0);
    let run = scratch.run("parse api/main.apib --root api");
    assert!(run.status == 1 && run.stdout.contains("outside the root"), "{run:?}");
    assert!(scratch.feed("parse", "# Notes\n# Import ping.apib\n").stdout.contains("\"/1\""));
}

#[test]
fn completions_know_the_options_of_each_command() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Scratch::new().run(&format!("completions {shell}")).stdout;
        assert!(script.contains("no-schemas") && script.contains("deny-warnings"), "{shell}");
    }
}
