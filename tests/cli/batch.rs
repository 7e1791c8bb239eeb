//! Many inputs in one run.

use crate::support::{Scratch, VALID, WITH_ERROR, named, title};

#[test]
fn lines_keep_the_order_of_the_inputs_and_a_bad_file_stops_nothing() {
    let scratch = Scratch::with(&[("z.apib", VALID), ("a.apib", WITH_ERROR)]);
    let run = scratch.feed("parse z.apib gone.apib - a.apib", "# Piped\n");
    assert_eq!(run.files(), ["z.apib", "gone.apib", "<stdin>", "a.apib"]);
    let lines = run.lines();
    assert_eq!(lines[0]["result"], scratch.run("parse z.apib").json());
    assert!(
        lines[1]["error"].as_str().unwrap().starts_with("cannot read gone.apib") && lines[1].get("result").is_none()
    );
    assert_eq!((title(&lines[2]["result"]), title(&lines[3]["result"])), ("Piped", "Shop"));
    assert_eq!((run.status, scratch.run("parse z.apib a.apib").status), (2, 1));
}

#[test]
fn a_small_file_after_a_large_one_gets_none_of_its_bytes() {
    let scratch = Scratch::with(&[("a.apib", &named("Large", 50)), ("b.apib", "# Small"), ("c.apib", "")]);
    let lines = scratch.run("parse . --jobs 1").lines();
    assert_eq!(lines[1]["result"], scratch.run("parse b.apib").json());
    assert_eq!(lines[2]["result"], scratch.run("parse c.apib").json());
}

#[test]
fn a_folder_is_sorted_by_path_and_gives_only_blueprints() {
    let names = ["d/b.apib", "d/a/z.apib", "d/B.apib", "d/c/d/e.apib", "d/b.apib.apib", "d/notes.md", "d/.old/x.apib"];
    let run = Scratch::with(&names.map(|name| (name, VALID))).run("parse d");
    assert_eq!(run.files(), ["d/B.apib", "d/a/z.apib", "d/b.apib", "d/b.apib.apib", "d/c/d/e.apib"]);
}

#[test]
fn ignore_files_count_from_the_repository_down() {
    let scratch = Scratch::with(&[
        (".gitignore", "*.apib\n"),
        ("repo/.git/info/exclude", "private.apib\n"),
        ("repo/.gitignore", "draft-*\n/api/build/\n"),
        ("repo/api/.ignore", "old.apib\n"),
        ("repo/api/v2/.gitignore", "!draft-kept.apib\n"),
    ]);
    for name in ["a", "private", "draft-1", "old", "build/b", "v2/draft-2", "v2/draft-kept", "v2/build/c"] {
        scratch.write(&format!("repo/api/{name}.apib"), VALID);
    }
    let found = scratch.run("parse repo/api").files();
    assert_eq!(found, ["repo/api/a.apib", "repo/api/v2/build/c.apib", "repo/api/v2/draft-kept.apib"]);
    assert_eq!(scratch.run("parse repo/api/old.apib repo/api/build").lines().len(), 2, "what is named is read");
}

#[test]
fn a_folder_without_blueprints_says_so() {
    let run = Scratch::with(&[("api.md", VALID)]).run("parse .");
    assert!(run.status == 2 && run.stderr.contains("*.apib") && run.stderr.contains(".md"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn links_to_files_are_read_and_links_to_folders_are_not() {
    use std::os::unix::fs::symlink;
    let scratch = Scratch::with(&[("d/a.apib", VALID)]);
    for (target, link) in [("a.apib", "b.apib"), (".", "cycle"), ("gone", "c.apib"), ("/dev/zero", "d.apib")] {
        symlink(target, scratch.path("d").join(link)).unwrap();
    }
    let run = scratch.run("parse d");
    assert_eq!(run.files(), ["d/a.apib", "d/b.apib", "d/c.apib", "d/d.apib"]);
    assert_eq!(
        run.lines().iter().map(|line| line["error"].is_string()).collect::<Vec<_>>(),
        [false, false, true, true]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_utf8() {
    use std::os::unix::ffi::OsStrExt;
    let scratch = Scratch::new();
    std::fs::write(scratch.path(".").join(std::ffi::OsStr::from_bytes(b"caf\xe9\".apib")), VALID).unwrap();
    for run in [scratch.run("parse ."), scratch.feed("parse --files-from -", b"./caf\xe9\".apib")] {
        assert_eq!((run.status, run.lines()[0]["file"].as_str()), (0, Some("./caf\\xE9\".apib")));
    }
}

#[test]
fn a_list_may_be_saved_on_windows() {
    let scratch = Scratch::with(&[("a b.apib", VALID), ("c.txt", VALID), ("list", "\u{feff}c.txt\r\n\r\na b.apib")]);
    let run = scratch.run("parse --files-from list");
    assert_eq!((run.status, run.files()), (0, vec!["c.txt".to_owned(), "a b.apib".to_owned()]));
    let run = scratch.feed("parse --files-from -", "c.txt\0a b.apib\0");
    assert!(run.status == 2 && run.stderr.contains("one path on each line"), "{run:?}");
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_jobs() {
    let scratch = Scratch::new();
    for index in 0..1500 {
        // The large ones are more than may wait in memory, and the small ones after them are more in number.
        let resources = if matches!(index, 3 | 4) { 20_000 } else { index % 97 / 90 * 150 };
        scratch.write(&format!("{index:04}.apib"), named(&format!("Api {index}"), resources));
    }
    let alone = scratch.run("parse . --jobs 1");
    assert_eq!(alone.stdout.lines().count(), 1500);
    for jobs in [2, 7] {
        assert!(scratch.run(&format!("parse . --jobs {jobs}")).stdout == alone.stdout, "--jobs {jobs}");
    }
}
