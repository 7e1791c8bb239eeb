//! Finds the blueprints in a folder, sorted by path.
//!
//! Sorting needs all the names of a folder at once. They are packed into one buffer, since a full entry for each,
//! as the `ignore` crate's walker keeps, would take most of the memory of a run over a large folder.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::text::path_from_bytes;
use super::{FileKind, FileSystem, Project, Source};
use crate::FileLoader;

/// Later files overrule earlier ones.
const IGNORE_FILES: [&str; 2] = [".gitignore", ".ignore"];

const NO_BLUEPRINT: &str = "it has no blueprint; in a folder, only *.apib files count, unless they are hidden or \
    ignored. Name a file that has another extension, such as .md, or list such files with --files-from";

/// No list of patterns is read further than this.
const MAX_IGNORE_BYTES: usize = 16 << 20;

pub struct Walk<'p> {
    project: &'p Project<'p>,
    with_listed_entries: bool,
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
    /// For each entry: its name, a NUL, and its [`FileKind`].
    names: Vec<u8>,
    /// Where the names that are still to come start, the next one last.
    starts: Vec<u32>,
}

impl<'p> Walk<'p> {
    /// `with_listed_entries` also finds the entries that an `apib.toml` lists, whatever their extension.
    pub fn new(project: &'p Project<'p>, top: &Path, with_listed_entries: bool) -> Self {
        let files = project.files;
        let resolved_top = files.real_path(top).unwrap_or_else(|_| top.to_owned());
        let repository =
            resolved_top.ancestors().find(|folder| files.kind(&folder.join(".git")).is_ok()).map(Path::to_owned);
        let outermost = repository.or_else(|| files.real_path(Path::new(".")).ok()).unwrap_or(resolved_top.clone());
        let above = resolved_top.ancestors().skip(1).take_while(|folder| folder.starts_with(&outermost));
        let mut outer_rules: Vec<_> = above.filter_map(|folder| rules(files, folder, &IGNORE_FILES)).collect();
        if resolved_top.starts_with(&outermost) {
            outer_rules.extend(rules(files, &outermost, &[".git/info/exclude"]));
        }
        let loader = project.loader(top).include_folder(top);
        Self {
            project,
            with_listed_entries,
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
        let (files, path) = (self.project.files, self.top.join(&folder));
        // What is wrong with the settings is said when a blueprint is checked.
        let settings = self.with_listed_entries.then(|| self.project.settings(&path).ok()).flatten();
        let listed = settings.as_ref().map_or(&[][..], |settings| settings.entries());
        let is_listed =
            |name: &OsStr| !listed.is_empty() && listed.contains(&self.resolved_top.join(&folder).join(name));
        files.list(&path, &mut |name, kind| {
            let bytes = name.as_encoded_bytes();
            if bytes.starts_with(b".") {
                has_rules |= IGNORE_FILES.iter().any(|file| name == *file);
            } else if kind == FileKind::Folder || bytes.ends_with(b".apib") || is_listed(name) {
                starts.push(names.len() as u32);
                names.extend_from_slice(bytes);
                names.extend_from_slice(&[0, kind as u8]);
            }
        })?;
        if u32::try_from(names.len()).is_err() {
            return Err(io::Error::other("it has too many entries"));
        }
        // Names differ by their NUL at the latest, so the bytes after them never count.
        starts.sort_unstable_by(|a, b| names[*b as usize..].cmp(&names[*a as usize..]));
        let rules = has_rules.then(|| rules(files, &self.resolved_top.join(&folder), &IGNORE_FILES)).flatten();
        self.open.push(Listing { folder, rules, names, starts });
        Ok(())
    }

    fn is_ignored(&self, path: &Path, is_folder: bool) -> bool {
        let rules = self.open.iter().rev().filter_map(|listing| listing.rules.as_ref()).chain(&self.outer_rules);
        let mut verdicts = rules.map(|rules| rules.matched(self.resolved_top.join(path), is_folder));
        verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }

    /// Deals with one entry. It gives no input if it is ignored, or a folder to go into.
    fn visit(&mut self, below: PathBuf, kind: u8) -> Option<Source> {
        let (files, is_file) = (self.project.files, kind == FileKind::File as u8);
        let path = self.top.join(&below);
        // Links to folders are not followed: they can form cycles.
        let is_folder = kind == FileKind::Folder as u8;
        if self.is_ignored(&below, is_folder) {
            None
        } else if is_folder {
            self.enter(below).err().map(|error| Source::unreadable(path, &error))
        } else if !is_file && let Err(error) = self.loader.on(files).confine(&path) {
            Some(Source::unreadable(path, &error))
        } else if !is_file && files.target_kind(&path).is_some_and(|kind| kind != FileKind::File) {
            // Opening a named pipe would wait for a writer.
            Some(Source::unreadable(path, &io::Error::other("it is not a regular file")))
        } else {
            Some(Source::file(path))
        }
    }

    fn next_found(&mut self) -> Option<Source> {
        if !std::mem::replace(&mut self.has_started, true)
            && let Err(error) = self.enter(PathBuf::new())
        {
            return Some(Source::unreadable(self.top.clone(), &error));
        }
        loop {
            let listing = self.open.last_mut()?;
            let Some(start) = listing.starts.pop() else {
                self.open.pop();
                continue;
            };
            let entry = &listing.names[start as usize..];
            let length = memchr::memchr(0, entry)?;
            let (below, kind) = (listing.folder.join(path_from_bytes(&entry[..length])), entry[length + 1]);
            if let Some(input) = self.visit(below, kind) {
                return Some(input);
            }
        }
    }
}

impl Iterator for Walk<'_> {
    type Item = Source;

    fn next(&mut self) -> Option<Source> {
        let found = self.next_found();
        let is_first = !std::mem::replace(&mut self.has_answered, true);
        if found.is_none() && is_first {
            return Some(Source::unreadable(self.top.clone(), &io::Error::other(NO_BLUEPRINT)));
        }
        found
    }
}

/// The rules that those of `names` that exist in `folder` give. As in Git, a pattern that makes no sense matches nothing.
fn rules(files: &dyn FileSystem, folder: &Path, names: &[&str]) -> Option<Gitignore> {
    let mut builder = GitignoreBuilder::new(folder);
    for file in names.iter().map(|name| folder.join(name)).filter(|file| files.is_file(file)) {
        let bytes = files.read(&file, MAX_IGNORE_BYTES).unwrap_or_default();
        for line in String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').lines() {
            let _ = builder.add_line(None, line);
        }
    }
    builder.build().ok().filter(|rules| !rules.is_empty())
}
