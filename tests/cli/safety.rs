//! What reading a folder and replacing a file must never do.

#![cfg(unix)]

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::Duration;

use crate::support::{Scratch, VALID, WITH_WARNING};

const FIXABLE: &str = "# GET /1\n+ Response 200\n    text\n";

#[test]
fn a_link_out_of_the_root_is_neither_read_nor_rewritten() {
    let scratch = Scratch::with(&[("outside.apib", FIXABLE), ("docs/a.apib", VALID)]);
    symlink("../outside.apib", scratch.path("docs/out.apib")).unwrap();
    symlink("a.apib", scratch.path("docs/in.apib")).unwrap();
    scratch.run("check --fix docs --root docs").assert_refused("docs/out.apib: it lies outside the root");
    let from_inside = scratch.command("check --fix .").current_dir(scratch.path("docs")).output().unwrap();
    assert_eq!((from_inside.status.code(), scratch.read("outside.apib").as_str()), (Some(2), FIXABLE));
    let is_read = |args| scratch.run(args).lines().iter().map(|line| line["error"].is_null()).collect::<Vec<_>>();
    assert_eq!(is_read("parse docs --root docs"), [true, true, false]);
    assert_eq!(is_read("parse docs"), [true; 3]);
}

#[test]
fn mode_owner_and_extended_attributes_are_kept() {
    for args in ["check --fix old", "parse a.apib -o old"] {
        let scratch = Scratch::with(&[("a.apib", VALID), ("old", FIXABLE)]);
        let path = scratch.path("old");
        // Either may be refused, by the user's rights or by the file system.
        let _ = (chown(&path, Some(4321), Some(8765)), xattr::set(&path, "user.origin", b"review"));
        fs::set_permissions(&path, Permissions::from_mode(0o604)).unwrap();
        let facts = || {
            let metadata = path.metadata().unwrap();
            (metadata.mode(), metadata.uid(), metadata.gid(), xattr::get(&path, "user.origin").ok())
        };
        let before = facts();
        assert_eq!((scratch.run(args).status, facts()), (0, before));
        assert_ne!(scratch.read("old"), FIXABLE);
    }
}

/// A run that has made its temporary file, and waits for its input.
fn waiting(scratch: &Scratch) -> Child {
    let child = scratch.command("parse -o out").spawn().unwrap();
    for _ in 0..6000 {
        if scratch.list(".").len() > 1 {
            break;
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    child
}

#[test]
fn the_temporary_file_is_as_private_as_its_target_and_a_signal_removes_it() {
    let scratch = Scratch::with(&[("out", "old")]);
    fs::set_permissions(scratch.path("out"), Permissions::from_mode(0o600)).unwrap();
    let mut child = waiting(&scratch);
    assert_eq!(scratch.path(&scratch.list(".")[0]).metadata().unwrap().mode() & 0o777, 0o600);
    // Tests that run in the background inherit an ignored SIGINT, so the second signal is for them.
    let script = format!("kill -INT {0}; kill -TERM {0}", child.id());
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    assert!(child.wait().unwrap().signal().is_some());
    assert_eq!((scratch.list("."), scratch.read("out")), (vec!["out".to_owned()], "old".to_owned()));
}

#[cfg(target_os = "linux")]
#[test]
fn names_that_are_not_utf8_stay_distinct() {
    let scratch = Scratch::new();
    for name in [b"\xE8", b"\xE9"] {
        let folder = scratch.path("").join(OsStr::from_bytes(name));
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("a.apib"), "# A\n<!-- include(b.md) -->\n# GET /2\n").unwrap();
        fs::write(folder.join("b.md"), WITH_WARNING).unwrap();
    }
    let lines = scratch.run("parse .").lines();
    assert_eq!([&lines[0]["file"], &lines[1]["file"]], [r"./\xE8/a.apib", r"./\xE9/a.apib"]);
    let log = scratch.run("check . --format sarif").stdout;
    for uri in ["%E8/a.apib", "%E8/b.md", "%E9/a.apib", "%E9/b.md"] {
        assert!(log.contains(&format!("\"{uri}\"")), "{uri}");
    }
}
