//! The functions for several files in memory. `lib/project.js` calls them.

use std::error::Error;
use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use apib::project::{FileKind, FileSystem, MemoryFiles, OpenFile, Project};
use serde_json::{Value, json};

use crate::diagnostics;
use crate::request::Request;

/// `contents` has the files one after another. A file that cannot be worked on ends the call with a `Failure`.
pub fn run(request: &Request, mut contents: &[u8], out: &mut Vec<u8>) -> Result<(), Box<dyn Error>> {
    let mut memory = MemoryFiles::new();
    for (path, size) in request.files() {
        memory = memory.file(path, contents.split_off(..size).ok_or("a file is cut short")?);
    }
    let files: &dyn FileSystem = if request.flag("ignoreFolders") { &ByName(&memory) } else { &memory };
    let project = Project::new(files, &request.options).rules(request.levels.clone());
    let paths: Vec<&str> = request.list("paths").collect();
    let result = match request.text("command").unwrap_or_default() {
        "entries" => project.entries(&paths)?.iter().map(|path| path.to_string_lossy()).collect(),
        "check" => return check(&project, &paths, out),
        "fix" => {
            let (changes, text) = (project.fix(&paths)?, String::from_utf8_lossy);
            changes
                .iter()
                .map(|change| json!([change.path().to_string_lossy(), text(change.fixed().bytes())]))
                .collect()
        }
        "bundle" => Value::from(project.bundle(&paths)?),
        command => return Err(format!("there is no command '{command}'").into()),
    };
    Ok(serde_json::to_writer(out, &result)?)
}

/// Writes an array of diagnostics for each file.
fn check(project: &Project<'_>, paths: &[&str], out: &mut Vec<u8>) -> Result<(), Box<dyn Error>> {
    let mut first_error: Option<Box<dyn Error>> = None;
    out.extend_from_slice(b"[[]");
    project.check(paths, |_, found| {
        out.push(b',');
        let error = match found {
            Ok(found) => diagnostics::write(found, out).err().map(Box::from),
            Err(failure) => Some(failure.into()),
        };
        first_error = first_error.take().or(error);
    });
    out.push(b']');
    first_error.map_or(Ok(()), Err)
}

/// Files whose folders are not known, as from a browser's dialog. A path leads to the one that has its last name.
struct ByName<'f>(&'f MemoryFiles);

fn last_name(path: &Path) -> &Path {
    path.file_name().map_or(Path::new("."), Path::new)
}

impl FileSystem for ByName<'_> {
    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        self.0.real_path(last_name(path))
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        self.0.kind(last_name(path))
    }

    fn list(&self, folder: &Path, visit: &mut dyn FnMut(&OsStr, FileKind)) -> io::Result<()> {
        self.0.list(last_name(folder), visit)
    }

    fn open(&self, path: &Path) -> io::Result<OpenFile<'_>> {
        self.0.open(last_name(path))
    }
}
