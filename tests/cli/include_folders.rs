//! `-I`

use crate::support::{Scratch, WITH_WARNING};

const MAIN: &str = "# Notes\n# Import part.apib\n";

fn files_with_diagnostics(scratch: &Scratch, args: &str) -> Vec<String> {
    let report = scratch.run(&format!("check --format short {args}")).stdout;
    report.lines().map(|line| line.split(':').next().unwrap().to_owned()).collect()
}

#[test]
fn a_file_beside_wins_and_then_the_first_folder() {
    let scratch =
        Scratch::with(&[("api/a.apib", MAIN), ("one/part.apib", WITH_WARNING), ("two/part.apib", WITH_WARNING)]);
    assert_eq!(files_with_diagnostics(&scratch, "api/a.apib -I api -I two -I one"), ["two/part.apib"]);
    assert_eq!(scratch.run("index api/a.apib -I one").json()["includes"][0]["file"], "one/part.apib");
    scratch.write("api/part.apib", WITH_WARNING);
    assert_eq!(files_with_diagnostics(&scratch, "api/a.apib -I two"), ["api/part.apib"]);
    scratch.run("parse api/a.apib -I three").assert_refused("-I three is not a folder");
}

#[test]
fn a_folder_is_a_root_and_its_files_import_from_there() {
    let scratch = Scratch::with(&[
        ("api/a.apib", MAIN),
        ("api/deep.apib", "# Group Wrong\n"),
        ("lib/part.apib", "# Import deep.apib\n# Import ../secret.apib\n"),
        ("lib/deep.apib", WITH_WARNING),
        ("secret.apib", "# Group Secret\n"),
    ]);
    let args = "api/a.apib --root api -I lib";
    assert_eq!(files_with_diagnostics(&scratch, args), ["lib/part.apib", "lib/deep.apib"]);
    assert!(scratch.run(&format!("check {args}")).stdout.contains("outside the root"));
    scratch.run(&format!("parse {args} -o lib/deep.apib")).assert_refused("is also an input");
}

#[test]
fn a_file_found_in_two_ways_is_read_once() {
    let main = "# Notes\n# Import types.apib\n# Import sub/b.apib\n";
    let types = "# Data Structures\n## T\n+ a\n";
    let scratch = Scratch::with(&[("a.apib", main), ("sub/b.apib", "# Import types.apib\n"), ("types.apib", types)]);
    let run = scratch.run(&format!("check a.apib -I {}", scratch.path("").display()));
    assert_eq!((run.status, run.stdout.as_str()), (0, ""));
}

#[test]
fn fixing_sees_the_same_files() {
    let main = format!("{MAIN}# GET /a\n+ Response 200\n    {{}}\n");
    let scratch = Scratch::with(&[("a.apib", &main), ("lib/part.apib", "# GET /b\n+ Response 204\n")]);
    let run = scratch.run("check --fix a.apib -I lib");
    assert_eq!((run.status, run.stdout.as_str()), (0, ""));
    assert!(scratch.read("a.apib").ends_with("\n\n        {}\n"));
}
