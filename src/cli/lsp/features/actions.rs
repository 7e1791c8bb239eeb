//! Code actions: the fix of each diagnostic, the name that was probably meant, and all safe fixes at once.

use std::ops::Range;

use crate::Diagnostic;
use crate::tree::{Kind, SyntaxTree};
use serde_json::{Value, json};

use super::edits::Edits;
use crate::check::Levels;
use crate::cli::lsp::diagnostics::Problem;
use crate::cli::lsp::file::File;
use crate::cli::lsp::message::{Answer, Params, answer};
use crate::cli::lsp::reading::{Part, Reading, bytes_of};
use crate::cli::lsp::session::Session;
use crate::cli::lsp::settings::EntrySettings;
use crate::fix::{self, Changes};
use crate::project::report::diff::pair_lines;

pub const QUICK_FIX: &str = "quickfix";
pub const FIX_ALL: &str = "source.fixAll.apib";
/// Applies an edit, for an editor that knows actions only as commands.
pub const COMMAND: &str = "apib.applyEdit";

struct Action {
    title: String,
    kind: &'static str,
    problem: Option<Problem>,
    edits: Edits,
}

pub fn list(session: &Session, file: &File, mut params: Params) -> Answer {
    let range = params.take("/range")?;
    let only: Option<Vec<String>> = params.take("/context/only")?;
    let is_asked_for = |kind: &str| {
        let covers =
            |wanted: &String| kind.strip_prefix(wanted).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        only.as_ref().map(|only| only.iter().any(covers))
    };
    let mut has_fix_all = false;
    let found = session.gather(file, |reading, part| {
        let levels = EntrySettings::of(reading.entry, &session.workspace).levels(reading.document);
        let mut actions = Vec::new();
        if is_asked_for(QUICK_FIX) != Some(false) {
            actions = quick_fixes(reading, part, &levels, part.text.bytes(range));
        }
        // It takes several parses, and editors ask at every move of the cursor.
        if is_asked_for(FIX_ALL).unwrap_or(!actions.is_empty()) && !std::mem::replace(&mut has_fix_all, true) {
            actions.extend(fix_all(session, part));
        }
        actions
    })?;
    let mut actions: Vec<Action> = Vec::new();
    for action in found {
        if !actions.iter().any(|known| known.kind == action.kind && known.edits == action.edits) {
            actions.push(action);
        }
    }
    answer(&actions.iter().map(|action| action.to_protocol(session)).collect::<Vec<_>>())
}

impl Action {
    fn to_protocol(&self, session: &Session) -> Value {
        let edit = self.edits.to_protocol(session);
        if !session.client.takes_action_literals {
            return json!({"title": self.title, "command": COMMAND, "arguments": [edit]});
        }
        let diagnostics: Vec<_> = self.problem.iter().map(Problem::to_protocol).collect();
        json!({"title": self.title, "kind": self.kind, "diagnostics": diagnostics, "edit": edit})
    }
}

fn quick_fixes(reading: &Reading<'_>, part: &Part<'_>, levels: &Levels, wanted: Range<usize>) -> Vec<Action> {
    let (mut actions, mut tree) = (Vec::new(), None);
    for found in reading.document.check_files(levels) {
        let bytes = found.location().bytes();
        // A diagnostic that ends with its line does not reach into the next.
        let end = bytes.start + found.location().file_text()[bytes.clone()].trim_end_matches(['\r', '\n']).len();
        if found.location().file() != part.name || end < wanted.start || wanted.end < start_of_line(part, bytes.start) {
            continue;
        }
        let problem = Some(Problem::new(&found, part.text.range(bytes)));
        if let Some(edits) = found.fix() {
            let title = format!("Fix: {}", found.message());
            actions.push(Action { title, kind: QUICK_FIX, problem, edits: Edits::of(reading, &edits) });
        } else if let Some(name) = found.suggestion()
            && let Some(tree) = tree.get_or_insert_with(|| reading.document.tree_of(part.name))
            && let Some(misspelt) = unknown_name(tree, &found)
        {
            let mut edits = Edits::default();
            edits.add(&part.file, part.text.range(misspelt), name);
            actions.push(Action { title: format!("Change to '{name}'"), kind: QUICK_FIX, problem, edits });
        }
    }
    actions
}

fn start_of_line(part: &Part<'_>, byte: usize) -> usize {
    part.text.whole[..byte].rfind(['\r', '\n']).map_or(0, |found| found + 1)
}

/// The word that a diagnostic says is not defined, without its backticks.
fn unknown_name(tree: &SyntaxTree<'_>, found: &Diagnostic<'_>) -> Option<Range<usize>> {
    let (within, written) = (found.location().bytes(), found.data.suggestion?.written);
    let names = tree.root().descendants();
    let names = names.filter(|node| matches!(node.kind(), Kind::TypeName | Kind::ModelName | Kind::PrototypeName));
    let mut names = names.filter(|node| within.contains(&bytes_of(*node).start));
    names.find_map(|node| {
        let name = node.value().filter(|name| name == written)?;
        let start = bytes_of(node).start + node.text().find(&*name)?;
        Some(start..start + name.len())
    })
}

/// All the blueprints that a file is in, since a fix must be right for each.
struct EntriesOf<'e> {
    session: &'e Session,
    file: &'e File,
}

impl fix::Blueprints for EntriesOf<'_> {
    fn read(&self, changes: &Changes, visit: &mut dyn FnMut(&fix::Reading<'_>)) {
        let workspace = &self.session.workspace;
        for entry in self.session.blueprints.entries(self.file, workspace) {
            let settings = EntrySettings::of(&entry, workspace);
            workspace.read(&entry, &workspace.project.options, |reading| {
                let file = reading.document.file_named(reading.part_of(&self.file.id)?.name)?;
                let select: &fix::Filter<'_> = &|document| document.wanted(&settings.levels(document));
                fix::OneFile { document: reading.document, file, select }.read(changes, visit);
                Some(())
            });
        }
    }
}

/// What `apib check --fix` does. Lines that it leaves alone get no edit, so cursors and marks stay where they are.
fn fix_all(session: &Session, part: &Part<'_>) -> Option<Action> {
    let fixed = fix::settle(&EntriesOf { session, file: &part.file }).remove(&0)?;
    let (old, new) = (part.text.whole, str::from_utf8(fixed.bytes()).ok()?);
    let (mut edits, mut old_at, mut new_at) = (Edits::default(), 0, 0);
    // The editor's text may not have the byte order mark, so no edit may bring it in.
    let mark = old.len() - old.trim_start_matches('\u{feff}').len();
    for run in pair_lines(old.as_bytes(), new.as_bytes()).chunk_by(|a, b| (a.0 == a.1) == (b.0 == b.1)) {
        let old_end = old_at + run.iter().filter_map(|pair| pair.0).map(<[u8]>::len).sum::<usize>();
        let new_end = new_at + run.iter().filter_map(|pair| pair.1).map(<[u8]>::len).sum::<usize>();
        if run[0].0 != run[0].1 {
            edits.add(&part.file, part.text.range(old_at.max(mark)..old_end), new.get(new_at.max(mark)..new_end)?);
        }
        (old_at, new_at) = (old_end, new_end);
    }
    Some(Action { title: "Fix all that is safe to fix".into(), kind: FIX_ALL, problem: None, edits })
}
