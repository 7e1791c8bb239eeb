//! What each message does.

use std::io;
use std::path::PathBuf;

use gen_lsp_types::ErrorCodes;
use serde_json::{Value, json};

use super::blueprints::Blueprints;
use super::client::Client;
use super::diagnostics::Published;
use super::features::{actions, colours, completion, convert, hover, navigation, outline, rename};
use super::file::{File, path_of};
use super::message::{Answer, Error, Params, answer};
use super::reading::{Part, Reading};
use super::transport;
use super::workspace::Workspace;

const DOCUMENT: &str = "/textDocument/uri";
const WATCH_REQUEST: &str = "watch";
/// How a watcher says that a file has other content, and is neither new nor gone.
const CHANGED: i32 = 2;

pub struct Session {
    pub client: Client,
    pub workspace: Workspace,
    pub blueprints: Blueprints,
    published: Published,
    requests_sent: u64,
}

fn folder_paths(folders: impl Iterator<Item = Params>) -> Vec<PathBuf> {
    folders.filter_map(|folder| path_of(folder.0["uri"].as_str()?)).collect()
}

impl Session {
    pub fn new(workspace: Workspace) -> Self {
        let (client, blueprints, published) = Default::default();
        Self { client, workspace, blueprints, published, requests_sent: 0 }
    }

    pub fn initialize(&mut self, mut params: Params) -> Answer {
        self.client = Client::new(&params.0["capabilities"]);
        let mut folders = params.list("/workspaceFolders").map(folder_paths).unwrap_or_default();
        if folders.is_empty() {
            let root_uri: Option<String> = params.take("/rootUri")?;
            let root_path: Option<String> = params.take("/rootPath")?;
            folders.extend(root_uri.as_deref().and_then(path_of).or(root_path.map(PathBuf::from)));
        }
        folders.retain(|folder| folder.is_absolute());
        let (unit, encoding) = self.client.unit();
        (self.workspace.folders, self.workspace.unit) = (folders, unit);
        self.blueprints.search_again();
        answer(&json!({
            "serverInfo": {"name": "apib", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": encoding,
                "textDocumentSync": {"openClose": true, "change": 2, "save": true},
                "codeActionProvider": match self.client.takes_action_literals {
                    true => json!({"codeActionKinds": [actions::QUICK_FIX, actions::FIX_ALL]}),
                    false => json!(true),
                },
                "completionProvider": {"triggerCharacters": ["(", "[", " "]},
                "definitionProvider": true,
                "documentHighlightProvider": true,
                "documentLinkProvider": {},
                "documentSymbolProvider": true,
                "executeCommandProvider": {"commands": [convert::COMMAND, actions::COMMAND]},
                "foldingRangeProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": {"prepareProvider": true},
                "semanticTokensProvider": {"legend": colours::legend(), "full": true, "range": true},
                "workspaceSymbolProvider": true,
                "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
            },
        }))
    }

    pub fn answer(&mut self, method: &str, mut params: Params) -> Answer {
        self.blueprints.refresh(&self.workspace);
        let feature = match method {
            "workspace/symbol" => return outline::workspace_symbols(self, &params.take::<String>("/query")?),
            "workspace/executeCommand" => return self.execute(params),
            "textDocument/codeAction" => actions::list,
            "textDocument/completion" => completion::list,
            "textDocument/definition" => navigation::definition,
            "textDocument/documentHighlight" => navigation::highlights,
            "textDocument/documentLink" => outline::links,
            "textDocument/documentSymbol" => outline::symbols,
            "textDocument/foldingRange" => outline::folds,
            "textDocument/hover" => hover::describe,
            "textDocument/prepareRename" => rename::prepare,
            "textDocument/references" => navigation::references,
            "textDocument/rename" => rename::edits,
            "textDocument/semanticTokens/full" | "textDocument/semanticTokens/range" => colours::tokens,
            _ => return Err(Error::new(ErrorCodes::MethodNotFound, format!("there is no method '{method}'"))),
        };
        let file = self.workspace.file(&params.take::<String>(DOCUMENT)?);
        feature(self, &file, params)
    }

    fn execute(&mut self, mut params: Params) -> Answer {
        match params.take::<String>("/command")?.as_str() {
            convert::COMMAND => convert::to_openapi(self, params),
            actions::COMMAND => {
                let edit = params.0.pointer("/arguments/0").filter(|edit| edit.is_object());
                let edit = edit.ok_or_else(|| Error::invalid("params/arguments/0: expected an edit"))?;
                let sent = self.request("workspace/applyEdit", &json!({"edit": edit}));
                sent.map(|()| "null".into()).map_err(|error| Error::failed(error.to_string()))
            }
            other => Err(Error::invalid(format!("there is no command '{other}'"))),
        }
    }

    fn request(&mut self, method: &str, params: &Value) -> io::Result<()> {
        self.requests_sent += 1;
        transport::request(&self.requests_sent.to_string(), method, params)
    }

    /// Unknown notifications are passed over, as the protocol asks.
    pub fn take_note(&mut self, method: &str, mut params: Params) -> Result<(), Error> {
        match method {
            "initialized" if self.client.watches_files => {
                // A file of any name can be included.
                let options = json!({"watchers": [{"globPattern": "**/*"}]});
                let watch =
                    json!({"id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": options});
                transport::request(WATCH_REQUEST, "client/registerCapability", &json!({"registrations": [watch]}))
                    .map_err(|error| Error::failed(error.to_string()))?;
            }
            "textDocument/didOpen" => {
                let file = self.workspace.open(params)?;
                self.published.expect(&file);
                self.blueprints.opened_or_closed(&file.id);
                if !self.client.watches_files || self.workspace.folder_around(&file).is_none() {
                    self.blueprints.search_again();
                }
            }
            "textDocument/didChange" => {
                let file = self.workspace.file(&params.take::<String>(DOCUMENT)?);
                self.published.expect(&file);
                self.blueprints.changed(&file.id);
                self.workspace.change(&file, params)?;
            }
            "textDocument/didClose" => {
                let file = self.workspace.file(&params.take::<String>(DOCUMENT)?);
                self.workspace.close(&file);
                self.blueprints.opened_or_closed(&file.id);
            }
            "textDocument/didSave" => self.blueprints.look_again(),
            "workspace/didChangeWatchedFiles" => {
                for mut event in params.list("/changes")? {
                    let file = File::of_uri(&event.take::<String>("/uri")?);
                    self.blueprints.changed_on_disk(&file, event.take::<i32>("/type")? != CHANGED);
                }
            }
            "workspace/didChangeWorkspaceFolders" => {
                let removed = folder_paths(params.list("/event/removed")?);
                self.workspace.folders.retain(|folder| !removed.contains(folder));
                self.workspace.folders.extend(folder_paths(params.list("/event/added")?));
                self.blueprints = Blueprints::default();
                self.blueprints.search_again();
            }
            _ => {}
        }
        Ok(())
    }

    pub fn take_response(&mut self, id: &Value, is_error: bool) {
        if id == WATCH_REQUEST && is_error {
            self.client.watches_files = false;
        }
    }

    pub fn check(&mut self) -> Result<(), Error> {
        self.blueprints.refresh(&self.workspace);
        Ok(())
    }

    pub fn publish(&mut self) -> io::Result<()> {
        let Some(checked) = self.blueprints.take_checked() else { return Ok(()) };
        // An editor asks again for the colours of the buffer that was edited, but not for those of its neighbours.
        let has_neighbours =
            checked.iter().any(|id| self.workspace.buffer(id).is_some() && !self.published.expects(id));
        self.published.update(&self.blueprints, &self.workspace)?;
        if has_neighbours && self.client.refreshes_tokens {
            self.request("workspace/semanticTokens/refresh", &json!({}))?;
        }
        Ok(())
    }

    /// What `look` finds in the first blueprint that reads `file` and gives it anything.
    pub fn find<T>(
        &self,
        file: &File,
        mut look: impl FnMut(&Reading<'_>, &Part<'_>) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        for entry in self.blueprints.entries(file, &self.workspace) {
            let found = self.workspace.inspect(&entry, |reading| look(reading, reading.part_of(&file.id)?))?;
            if let Some(found) = found.flatten() {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// What `look` finds in all the blueprints that read `file`.
    pub fn gather<T>(
        &self,
        file: &File,
        mut look: impl FnMut(&Reading<'_>, &Part<'_>) -> Vec<T>,
    ) -> Result<Vec<T>, Error> {
        let mut all = Vec::new();
        self.find(file, |reading, part| {
            all.append(&mut look(reading, part));
            None::<()>
        })?;
        Ok(all)
    }
}
