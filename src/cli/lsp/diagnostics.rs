//! What `apib check` reports, sent to the editor file by file.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io;

use crate::Severity;
use gen_lsp_types::{Code, Diagnostic, DiagnosticSeverity, Message, PublishDiagnosticsParams, Range};

use super::blueprints::Blueprints;
use super::file::{File, FileId};
use super::reading::Reading;
use super::settings::EntrySettings;
use super::transport;
use super::workspace::Workspace;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Problem {
    range: Range,
    is_error: bool,
    rule: Option<&'static str>,
    message: String,
}

impl Problem {
    pub fn new(found: &crate::Diagnostic<'_>, range: Range) -> Self {
        let is_error = found.severity() == Severity::Error;
        Self { range, is_error, rule: Some(found.rule().name()), message: found.full_message().into_owned() }
    }

    pub fn to_protocol(&self) -> Diagnostic {
        Diagnostic {
            range: self.range,
            severity: Some(if self.is_error { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning }),
            code: self.rule.map(|name| Code::String(name.to_owned())),
            source: Some("apib".into()),
            message: Message::String(self.message.clone()),
            ..Diagnostic::default()
        }
    }
}

/// The check of one blueprint.
pub struct Report {
    pub settings: EntrySettings,
    /// The URI and the problems of each file that was read.
    files: BTreeMap<FileId, (String, Vec<Problem>)>,
}

impl Report {
    pub fn new(reading: &Reading<'_>, workspace: &Workspace) -> Self {
        let settings = EntrySettings::of(reading.entry, workspace);
        let mut files: BTreeMap<_, _> =
            reading.parts().map(|part| (part.file.id.clone(), (part.file.uri.clone(), Vec::new()))).collect();
        let mut add = |file: &File, problem| files.get_mut(&file.id).map(|(_, problems)| problems.push(problem));
        let mut diagnostics = reading.document.check_files(&settings.levels(reading.document));
        for fault in settings.fault.iter().chain(&settings.remove_known(&mut diagnostics).err()) {
            let message = format!("the settings are left aside: {fault}");
            add(reading.entry, Problem { range: Range::default(), is_error: true, rule: None, message });
        }
        for found in diagnostics {
            let (file, range) = reading.place(found.location());
            add(file, Problem::new(&found, range));
        }
        Self { settings, files }
    }
}

/// The problems of a file that several blueprints read. One that not all of them have says which do.
fn merged(lists: &[(&File, &Vec<Problem>)]) -> Vec<Problem> {
    if let [(_, only)] = lists {
        return only.to_vec();
    }
    let (mut order, mut owners) = (Vec::new(), HashMap::<_, BTreeSet<usize>>::new());
    for (index, (_, problems)) in lists.iter().enumerate() {
        for problem in *problems {
            let owners = owners.entry(problem).or_default();
            order.extend(owners.is_empty().then_some(problem));
            owners.insert(index);
        }
    }
    let with_owners = |problem: &Problem| {
        let names: Vec<_> = owners[problem].iter().map(|index| lists[*index].0.name()).collect();
        let note =
            if names.len() < lists.len() { format!(" (as part of {})", names.join(", ")) } else { String::new() };
        Problem { message: format!("{}{note}", problem.message), ..problem.clone() }
    };
    order.into_iter().map(with_owners).collect()
}

/// What the editor shows.
#[derive(Default)]
pub struct Published {
    by_uri: BTreeMap<String, Vec<Problem>>,
    /// The buffers with a new version. They get their diagnostics even if those are as before.
    expected: BTreeSet<FileId>,
}

impl Published {
    pub fn expect(&mut self, file: &File) {
        self.expected.insert(file.id.clone());
    }

    pub fn expects(&self, id: &FileId) -> bool {
        self.expected.contains(id)
    }

    pub fn update(&mut self, blueprints: &Blueprints, workspace: &Workspace) -> io::Result<()> {
        let mut by_file = BTreeMap::new();
        for (entry, report) in blueprints.reports() {
            for (id, (uri, problems)) in &report.files {
                let uri = workspace.buffer(id).map_or(uri, |buffer| &buffer.file.uri);
                by_file.entry(id).or_insert((uri, Vec::new())).1.push((entry, problems));
            }
        }
        let expected = std::mem::take(&mut self.expected);
        let before = std::mem::take(&mut self.by_uri);
        // These go first, since the editor may take the old spelling of a URI and a new one for the same.
        let current: BTreeSet<&String> = by_file.values().map(|(uri, _)| *uri).collect();
        before.keys().filter(|uri| !current.contains(uri)).try_for_each(|uri| send(uri, None, &[]))?;
        for (id, (uri, lists)) in by_file {
            let problems = merged(&lists);
            if expected.contains(id) || before.get(uri).map_or(&[][..], Vec::as_slice) != problems {
                send(uri, workspace.buffer(id).map(|buffer| buffer.version), &problems)?;
            }
            if !problems.is_empty() {
                self.by_uri.insert(uri.clone(), problems);
            }
        }
        Ok(())
    }
}

fn send(uri: &str, version: Option<i32>, problems: &[Problem]) -> io::Result<()> {
    let diagnostics = problems.iter().map(Problem::to_protocol).collect();
    let params = PublishDiagnosticsParams { uri: uri.into(), version, diagnostics };
    transport::notify("textDocument/publishDiagnostics", &serde_json::to_string(&params)?)
}
