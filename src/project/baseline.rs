//! The diagnostics that a team has chosen to live with. Every later release must read what this one writes.
//!
//! A diagnostic is known by its file, its rule and the text of its line, so lines may move and messages may be reworded.
//! The heading above it only decides which of several equal lines is the new one.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::settings::PathOf;
use super::text::path_name;
use super::{Failure, Project};
use crate::Diagnostic;
use crate::scan::{LineKind, Scanner};
use crate::source::relative_path;

const VERSION: u64 = 1;

/// So many characters of a line are kept.
const MAX_TEXT: usize = 160;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    section: String,
    rule: String,
    text: String,
}

pub(crate) struct Baseline {
    /// The paths of files start here.
    folder: PathBuf,
    /// By file, how often each diagnostic is known.
    files: BTreeMap<String, BTreeMap<Key, u64>>,
}

impl Baseline {
    fn new(project: &Project<'_>, path: &Path) -> Self {
        Self { folder: project.placed(path).parent().unwrap_or(Path::new("")).to_owned(), files: BTreeMap::new() }
    }

    pub fn read(project: &Project<'_>, path: &Path) -> Result<Self, Failure> {
        let shown = project.shown(path);
        let refusal = |cause: &str| Failure::new(format!("cannot read the baseline {}: {cause}", path_name(&shown)));
        let bytes = match project.files.read(path, project.options.limits.memory) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                return Err(refusal("there is no such file; make it with --write-baseline").because_of(&error));
            }
            bytes => bytes.map_err(|error| Failure::reading(&shown, &error))?,
        };
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        let json: Value =
            serde_json::from_slice(bytes).map_err(|error| refusal(&format!("it is not JSON: {error}")))?;
        let items = match (json["version"].as_u64(), json["diagnostics"].as_array()) {
            (Some(VERSION), Some(items)) => items,
            (Some(later), _) if later > VERSION => {
                return Err(refusal(&format!("it has version {later}, which needs a later apib")));
            }
            _ => return Err(refusal("it needs \"version\": 1 and a list of \"diagnostics\"")),
        };
        let mut baseline = Self::new(project, path);
        for (item, number) in items.iter().zip(1..) {
            let form = || refusal(&format!("diagnostic {number} needs a file, section, rule, text and count"));
            let text = |name: &str| item[name].as_str().map(str::to_owned).ok_or_else(form);
            let key = Key { section: text("section")?, rule: text("rule")?, text: text("text")? };
            let count = baseline.files.entry(text("file")?).or_default().entry(key).or_default();
            *count = count.saturating_add(item["count"].as_u64().ok_or_else(form)?);
        }
        Ok(baseline)
    }

    /// Takes out the diagnostics that are known. They must be by file and then by place.
    pub fn remove_known(&self, project: &Project<'_>, diagnostics: &mut Vec<Diagnostic<'_>>, path_of: PathOf<'_>) {
        let mut is_known = Vec::with_capacity(diagnostics.len());
        for of_file in by_file(diagnostics) {
            let known = self.files.get(&self.name_of(project, &path_of(of_file[0].location().file())));
            is_known.extend(matched(&keys(of_file), known.cloned().unwrap_or_default()));
        }
        let mut is_known = is_known.into_iter();
        diagnostics.retain(|_| is_known.next() != Some(true));
    }

    fn name_of(&self, project: &Project<'_>, file: &Path) -> String {
        let path = relative_path(&self.folder, &project.placed(file));
        path_name(&path).replace(std::path::MAIN_SEPARATOR, "/")
    }
}

#[cfg(feature = "command")]
impl Baseline {
    /// An empty one, to be stored at `path`. A slip such as `--write-baseline api.apib` must not cost the blueprint.
    pub fn replacing(project: &Project<'_>, path: &Path) -> Result<Self, Failure> {
        let old = project.files.is_file(path).then(|| project.files.read(path, MAX_TEXT).ok()).flatten();
        let is_blank_or_json = |old: Vec<u8>| {
            let start = String::from_utf8_lossy(&old);
            start.trim_start_matches('\u{feff}').trim_start().chars().next().is_none_or(|first| first == '{')
        };
        if !old.is_none_or(is_blank_or_json) {
            return Err(Failure::writing(path, &std::io::Error::other("it exists, and is no baseline")));
        }
        Ok(Self::new(project, path))
    }

    pub fn record(&mut self, project: &Project<'_>, diagnostics: &[Diagnostic<'_>], path_of: PathOf<'_>) {
        for of_file in by_file(diagnostics) {
            let mut counts = BTreeMap::new();
            keys(of_file).into_iter().for_each(|key| *counts.entry(key).or_default() += 1);
            // A file that is named twice has its diagnostics once.
            self.files.entry(self.name_of(project, &path_of(of_file[0].location().file()))).or_default().extend(counts);
        }
    }

    /// Sorted, and with one diagnostic on each line, for a small diff.
    pub fn to_json(&self) -> String {
        let mut lines = Vec::new();
        for (file, known) in &self.files {
            for (key, count) in known {
                let [file, section, rule, text] =
                    [file, &key.section, &key.rule, &key.text].map(|text| super::text::json_string(text));
                lines.push(format!(
                    "\n    {{\"file\": {file}, \"section\": {section}, \"rule\": {rule}, \"text\": {text}, \"count\": {count}}}"
                ));
            }
        }
        format!("{{\n  \"version\": {VERSION},\n  \"diagnostics\": [{}\n  ]\n}}\n", lines.join(","))
    }
}

fn by_file<'s, 'd>(diagnostics: &'s [Diagnostic<'d>]) -> impl Iterator<Item = &'s [Diagnostic<'d>]> {
    diagnostics.chunk_by(|one, other| one.location().file() == other.location().file())
}

/// For each key, whether it is one of those known: first under its own heading, and then under any.
fn matched(keys: &[Key], mut known: BTreeMap<Key, u64>) -> Vec<bool> {
    fn take_one(count: Option<&mut u64>) -> bool {
        count.filter(|count| **count > 0).map(|count| *count -= 1).is_some()
    }
    let mut is_known: Vec<bool> = keys.iter().map(|key| take_one(known.get_mut(key))).collect();
    let mut left = HashMap::<_, u64>::new();
    for (key, count) in &known {
        let sum = left.entry((&key.rule, &key.text)).or_default();
        *sum = sum.saturating_add(*count);
    }
    for (key, is_known) in keys.iter().zip(&mut is_known) {
        *is_known = *is_known || take_one(left.get_mut(&(&key.rule, &key.text)));
    }
    is_known
}

/// The keys of the diagnostics of one file, in one pass over its lines.
fn keys(diagnostics: &[Diagnostic<'_>]) -> Vec<Key> {
    let file = diagnostics[0].location().file_text();
    let mut lines = Scanner::new(file).peekable();
    let (mut section, mut text, mut keys) = ("", "", Vec::new());
    for diagnostic in diagnostics {
        let start = diagnostic.location().range.start;
        while let Some(line) = lines.next_if(|line| line.start <= start) {
            text = &file[line.text as usize..line.end as usize];
            if line.kind == LineKind::Heading {
                section = text;
            }
        }
        // A problem of the whole file has nothing to do with its first line.
        let [section, text] = if diagnostic.location().range.end == 0 { ["", ""] } else { [section, text] };
        keys.push(Key { section: shortened(section), rule: diagnostic.rule().name().into(), text: shortened(text) });
    }
    keys
}

/// With one space for any white space, so that indenting a line leaves it known.
fn shortened(line: &str) -> String {
    let start: String = line.trim_start_matches('\u{feff}').trim_start().chars().take(MAX_TEXT).collect();
    start.split_whitespace().collect::<Vec<_>>().join(" ")
}
