//! Where `--out-dir` puts each result.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Component, Path, PathBuf};

use super::Layout;
use super::plan::Plan;
use crate::cli::System;
use crate::project::Failure;
use crate::project::FileSystem;
use crate::project::text::path_name;

pub struct OutDir<'s> {
    files: &'s dyn FileSystem,
    folder: PathBuf,
    extension: &'static str,
    /// The only input, if that is a folder. Paths are then mirrored from there, and no two can meet.
    top: Option<PathBuf>,
    working_directory: PathBuf,
    /// Hashes of the paths that are taken, which need far less memory than the paths.
    taken: HashSet<u64>,
    hasher: RandomState,
    /// Inputs that are named like results, resolved.
    endangered: HashSet<PathBuf>,
}

impl<'s> OutDir<'s> {
    pub fn new(system: &'s dyn System, folder: PathBuf, layout: Layout, plan: &Plan) -> Result<Self, Failure> {
        if plan.reads_stdin() {
            return Err(Failure::new("--out-dir needs named inputs; for standard input, use -o"));
        }
        system.create_folders(&folder).map_err(|error| Failure::writing(&folder, &error))?;
        let extension = if layout == Layout::Yaml { "yaml" } else { "json" };
        let inputs = plan.arguments().iter().map(PathBuf::as_path).chain(plan.list());
        let like_results = inputs.filter(|input| input.extension().is_some_and(|found| found == extension));
        let files = system.files();
        Ok(Self {
            files,
            folder,
            extension,
            top: plan.only_folder().map(Path::to_owned),
            working_directory: files.working_folder(),
            taken: HashSet::new(),
            hasher: RandomState::new(),
            endangered: like_results.filter_map(|input| files.real_path(input).ok()).collect(),
        })
    }

    /// The path for the result of `input`. Of two inputs that want the same path, the first gets it.
    pub fn claim(&mut self, input: &Path) -> Result<PathBuf, Failure> {
        let base = self.top.as_ref().unwrap_or(&self.working_directory);
        let mut below = confined(input.strip_prefix(base).unwrap_or(input));
        if !below.set_extension(self.extension) {
            return Err(Failure::reading(input, &io::ErrorKind::IsADirectory.into()));
        }
        let path = self.folder.join(below);
        let problem = if self.top.is_none() && !self.taken.insert(self.hasher.hash_one(&path)) {
            "is taken by an earlier input"
        } else if !self.endangered.is_empty()
            && self.files.real_path(&path).is_ok_and(|path| self.endangered.contains(&path))
        {
            "is also an input"
        } else {
            return Ok(path);
        };
        Err(Failure::new(format!("cannot write the result of {}: {} {problem}", path_name(input), path_name(&path))))
    }
}

/// The path without its root and without `..`, so that it stays inside any folder that it is joined to.
fn confined(path: &Path) -> PathBuf {
    let mut kept = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => kept.push(name),
            Component::ParentDir => drop(kept.pop()),
            Component::Prefix(_) | Component::RootDir | Component::CurDir => {}
        }
    }
    kept
}
