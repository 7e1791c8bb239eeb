//! `-o` and `--out-dir`.

use crate::support::{Scratch, VALID, WITH_ERROR, title};

#[test]
fn the_output_file_gets_what_standard_output_would() {
    let scratch = Scratch::with(&[("a.apib", VALID), ("b.apib", WITH_ERROR), ("out", "old")]);
    for inputs in ["a.apib", "b.apib", "a.apib gone.apib b.apib"] {
        let (printed, written) =
            (scratch.run(&format!("parse {inputs}")), scratch.run(&format!("parse {inputs} -o out")));
        assert_eq!(
            (written.status, written.stdout.as_str(), scratch.read("out")),
            (printed.status, "", printed.stdout)
        );
    }
    assert_eq!(scratch.list("."), ["a.apib", "b.apib", "out"]);
}

#[test]
fn a_failed_run_leaves_the_old_output() {
    let scratch = Scratch::with(&[("a.apib", VALID), ("out", "old")]);
    scratch.run("parse gone.apib -o out").assert_refused("gone.apib");
    scratch.run("parse a.apib --max-size 3 -o new").assert_refused("--max-size");
    scratch.run("parse a.apib -o nowhere/out").assert_refused("cannot write nowhere/out");
    assert_eq!((scratch.read("out").as_str(), scratch.list(".")), ("old", vec!["a.apib".to_owned(), "out".to_owned()]));
}

#[test]
fn no_output_replaces_an_input() {
    let including = "# GET /\n+ Response 200\n\n        <!-- include(b.json) -->\n";
    let files = [("a.apib", VALID), ("b.apib", including), ("b.json", "{}"), ("a.json", "{}"), ("list", "a.apib")];
    let scratch = Scratch::with(&files);
    for args in [
        "parse a.apib -o ./a.apib",
        "parse . -o b.apib",
        "parse b.apib -o b.json",
        "parse --files-from list -o list",
        "parse b.apib --out-dir .",
        "parse a.json --out-dir .",
        "parse a.apib a.json --out-dir .",
    ] {
        scratch.run(args).assert_refused("is also an input");
    }
    assert_eq!(scratch.run("drafter a.apib -o a.apib").status, 1);
    files.iter().for_each(|(name, text)| assert_eq!(scratch.read(name), *text));
    assert_eq!(scratch.list(".").len(), files.len());
}

#[test]
fn a_folder_is_mirrored() {
    let scratch = Scratch::with(&[("docs/a.v1.apib", VALID), ("docs/sub/b.apib", WITH_ERROR)]);
    let run = scratch.run("parse docs --out-dir out/new");
    assert_eq!((run.status, run.stdout.as_str()), (1, ""));
    assert_eq!(scratch.list("out/new"), ["a.v1.json", "sub"]);
    assert_eq!(scratch.read("out/new/sub/b.json"), scratch.run("parse docs/sub/b.apib").stdout);
    scratch.run("parse docs --out-dir yaml --format yaml");
    assert_eq!(scratch.read("yaml/a.v1.yaml"), scratch.run("parse docs/a.v1.apib --format yaml").stdout);
}

#[test]
fn no_input_path_leads_out_of_the_output_folder() {
    let scratch = Scratch::with(&[("up.apib", "# Up"), ("work/in/a.apib", "# A"), ("work/b.apib", "# B")]);
    let mut command = scratch.command("parse --out-dir out ../up.apib in/../b.apib");
    assert!(command.arg(scratch.path("work/in/a.apib")).current_dir(scratch.path("work")).status().unwrap().success());
    for (file, name) in [("up", "Up"), ("b", "B"), ("in/a", "A")] {
        assert_eq!(title(&scratch.json(&format!("work/out/{file}.json"))), name);
    }
    assert_eq!(scratch.list("."), ["up.apib", "work"]);
}

#[test]
fn of_two_inputs_with_one_output_the_first_wins() {
    let scratch = Scratch::with(&[("a.apib", "# First"), ("a.md", "# Second"), ("b.md", "# Third")]);
    scratch.run("parse a.apib a.md b.md --out-dir out").assert_refused("the result of a.md");
    assert_eq!((title(&scratch.json("out/a.json")), title(&scratch.json("out/b.json"))), ("First", "Third"));
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    use crate::support::{Run, Scratch, VALID, title};

    #[test]
    fn permissions_are_kept_and_links_followed() {
        let scratch = Scratch::with(&[("a.apib", VALID), ("real/old", "")]);
        let mode = |name| fs::metadata(scratch.path(name)).unwrap().permissions().mode() & 0o777;
        fs::set_permissions(scratch.path("real/old"), Permissions::from_mode(0o640)).unwrap();
        for (target, link) in [("real/old", "to-old"), ("real/new", "to-new")] {
            symlink(target, scratch.path(link)).unwrap();
            scratch.run(&format!("parse a.apib -o {link}"));
            assert!(scratch.path(link).is_symlink());
            assert_eq!(title(&scratch.json(target)), "Notes");
        }
        assert_eq!((mode("real/old"), mode("real/new")), (0o640, mode("a.apib")));
    }

    #[test]
    fn devices_and_descriptors_are_written_not_replaced() {
        let scratch = Scratch::with(&[("a.apib", VALID), ("log", "before\n")]);
        let result = scratch.run("parse a.apib").stdout;
        assert_eq!(scratch.run("parse a.apib -o /dev/null").status, 0);
        for name in ["-", "/dev/stdout", "/dev/fd/1"] {
            let log = fs::OpenOptions::new().append(true).open(scratch.path("log")).unwrap();
            Run::of(scratch.command(&format!("parse a.apib -o {name}")).stdout(log), b"");
        }
        assert_eq!(scratch.read("log"), format!("before\n{}", result.repeat(3)));
    }
}
