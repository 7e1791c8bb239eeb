//! Finds the blueprints in a folder, sorted by path.
//!
//! Sorting needs all the names of a folder at once. They are packed into one buffer, since a full entry for each,
//! as the `ignore` crate's walker keeps, would take most of the memory of a run over a large folder.

use std::io;
use std::path::{Path, PathBuf};

use apib::FileLoader;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::inputs::Input;
use super::list::path_from_bytes;
use crate::read::{Settings, Source};

/// Later files overrule earlier ones.
const IGNORE_FILES: [&str; 2] = [".gitignore", ".ignore"];

const NO_BLUEPRINT: &str = "it has no blueprint; in a folder, only *.apib files count, unless they are hidden or \
    ignored. Name a file that has another extension, such as .md, or list such files with --files-from";

/// Whether an entry is a regular file.
const FILE: u8 = 0;
const OTHER: u8 = 1;

pub struct Walk {
    /// The folder as the user named it, and as ignore rules see it.
    top: PathBuf,
    resolved_top: PathBuf,
    /// The ignore rules of the folders above the top, nearest first.
    outer_rules: Vec<Gitignore>,
    open: Vec<Listing>,
    /// Knows the roots, which no symbolic link may lead out of.
    loader: FileLoader,
    has_started: bool,
    has_answered: bool,
}

struct Listing {
    /// From the top.
    folder: PathBuf,
    rules: Option<Gitignore>,
    /// For each entry: its name, a NUL, and [`FILE`] or [`OTHER`].
    names: Vec<u8>,
    /// Where the names that are still to come start, the next one last.
    starts: Vec<u32>,
}

impl Walk {
    pub fn new(top: &Path, settings: &Settings) -> Self {
        let resolved_top = top.canonicalize().unwrap_or_else(|_| top.to_owned());
        let repository = resolved_top.ancestors().find(|folder| folder.join(".git").exists()).map(Path::to_owned);
        let outermost = repository.or_else(|| Path::new(".").canonicalize().ok()).unwrap_or(resolved_top.clone());
        let above = resolved_top.ancestors().skip(1).take_while(|folder| folder.starts_with(&outermost));
        let mut outer_rules: Vec<_> = above.filter_map(|folder| rules(folder, &IGNORE_FILES)).collect();
        if resolved_top.starts_with(&outermost) {
            outer_rules.extend(rules(&outermost, &[".git/info/exclude"]));
        }
        let loader = settings.loader(top).include_folder(top);
        Self {
            top: top.to_owned(),
            resolved_top,
            outer_rules,
            open: Vec::new(),
            loader,
            has_started: false,
            has_answered: false,
        }
    }

    fn enter(&mut self, folder: PathBuf) -> io::Result<()> {
        let (mut names, mut starts, mut has_rules) = (Vec::new(), Vec::new(), false);
        for entry in self.top.join(&folder).read_dir()? {
            let entry = entry?;
            let (name, kind) = (entry.file_name(), entry.file_type()?);
            let bytes = name.as_encoded_bytes();
            if bytes.starts_with(b".") {
                has_rules |= IGNORE_FILES.iter().any(|file| name == *file);
            } else if kind.is_dir() || bytes.ends_with(b".apib") {
                starts.push(u32::try_from(names.len()).map_err(|_| io::Error::other("it has too many entries"))?);
                names.extend_from_slice(bytes);
                names.extend_from_slice(&[0, if kind.is_file() { FILE } else { OTHER }]);
            }
        }
        // Names differ by their NUL at the latest, so the bytes after them never count.
        starts.sort_unstable_by(|a, b| names[*b as usize..].cmp(&names[*a as usize..]));
        let rules = has_rules.then(|| rules(&self.resolved_top.join(&folder), &IGNORE_FILES)).flatten();
        self.open.push(Listing { folder, rules, names, starts });
        Ok(())
    }

    fn is_ignored(&self, path: &Path, is_folder: bool) -> bool {
        let rules = self.open.iter().rev().filter_map(|listing| listing.rules.as_ref()).chain(&self.outer_rules);
        let mut verdicts = rules.map(|rules| rules.matched(self.resolved_top.join(path), is_folder));
        verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }

    /// Deals with one entry. It gives no input if it is ignored, or a folder to go into.
    fn visit(&mut self, below: PathBuf, is_file: bool) -> Option<Input> {
        let path = self.top.join(&below);
        // Links to folders are not followed: they can form cycles.
        let is_folder = !is_file && path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir());
        if self.is_ignored(&below, is_folder) {
            None
        } else if is_folder {
            self.enter(below).err().map(|error| Input::unreadable(path, &error))
        } else if !is_file && let Err(error) = self.loader.confine(&path) {
            Some(Input::unreadable(path, &error))
        } else if !is_file && path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            // Opening a named pipe would wait for a writer.
            Some(Input::unreadable(path, &io::Error::other("it is not a regular file")))
        } else {
            Some(Input::new(Source::file(path, None)))
        }
    }

    fn next_found(&mut self) -> Option<Input> {
        if !std::mem::replace(&mut self.has_started, true)
            && let Err(error) = self.enter(PathBuf::new())
        {
            return Some(Input::unreadable(self.top.clone(), &error));
        }
        loop {
            let listing = self.open.last_mut()?;
            let Some(start) = listing.starts.pop() else {
                self.open.pop();
                continue;
            };
            let entry = &listing.names[start as usize..];
            let length = memchr::memchr(0, entry)?;
            let (below, is_file) = (listing.folder.join(path_from_bytes(&entry[..length])), entry[length + 1] == FILE);
            if let Some(input) = self.visit(below, is_file) {
                return Some(input);
            }
        }
    }
}

impl Iterator for Walk {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        let found = self.next_found();
        let is_first = !std::mem::replace(&mut self.has_answered, true);
        if found.is_none() && is_first {
            return Some(Input::unreadable(self.top.clone(), &io::Error::other(NO_BLUEPRINT)));
        }
        found
    }
}

/// The rules that those of `files` that exist in `folder` give. As in Git, a pattern that makes no sense matches nothing.
fn rules(folder: &Path, files: &[&str]) -> Option<Gitignore> {
    let mut builder = GitignoreBuilder::new(folder);
    for file in files.iter().map(|file| folder.join(file)).filter(|file| file.is_file()) {
        builder.add(file);
    }
    builder.build().ok().filter(|rules| !rules.is_empty())
}
