//! Short ways to parse a text and to look at the result.

use std::path::{Path, PathBuf};

use apib::{Arena, Dialect, Document, Input, MemoryLoader, Options, Output};
use serde_json::Value;

/// A blueprint named `api.apib`, with the files beside it.
#[derive(Clone)]
pub struct Case {
    bytes: Vec<u8>,
    files: MemoryLoader,
    options: Options,
}

pub fn case(bytes: impl AsRef<[u8]>) -> Case {
    Case { bytes: bytes.as_ref().to_vec(), files: MemoryLoader::new(), options: Options::default() }
}

/// A response whose Attributes are `mson`, with named `types`.
pub fn attributes(mson: &str, types: &str) -> Case {
    let mson = mson.replace('\n', "\n        ");
    case(format!(
        "# GET /a\n+ Response 200 (application/json)\n    + Attributes {mson}\n\n# Data Structures\n\n{types}\n"
    ))
}

impl Case {
    pub fn file(self, path: &str, content: impl Into<Vec<u8>>) -> Self {
        Self { files: self.files.file(path, content), ..self }
    }

    pub fn options(self, change: impl FnOnce(Options) -> Options) -> Self {
        Self { options: change(self.options), ..self }
    }

    pub fn crafter(self) -> Self {
        self.options(|options| options.dialect(Dialect::Crafter))
    }

    pub fn read<T>(&self, read: impl FnOnce(&Document<'_>) -> T) -> T {
        let input = Input::bytes(&self.bytes).name("api.apib").loader(&self.files);
        read(&apib::parse_input(&Arena::new(), input, &self.options))
    }

    pub fn text(&self, output: Output) -> String {
        self.read(|document| written(document, output))
    }

    pub fn json(&self, output: Output) -> Value {
        serde_json::from_str(&self.text(output)).unwrap()
    }

    /// The API element, without the annotations.
    pub fn api(&self) -> Value {
        self.json(Output::json())["content"][0].take()
    }

    /// `rule@line` for each diagnostic, with the file before the line if it is not the entry file.
    pub fn rules(&self) -> Vec<String> {
        self.read(|document| {
            let describe = |found: apib::Diagnostic<'_>| {
                let (rule, place) = (found.rule().name(), found.location());
                format!("{rule}@{}:{}", place.file(), place.start().line()).replace("@api.apib:", "@")
            };
            document.diagnostics().map(describe).collect()
        })
    }

    pub fn messages(&self) -> String {
        self.read(|document| document.diagnostics().map(|found| format!("{found}\n")).collect())
    }

    /// `METHOD /uri request status` for each transaction.
    pub fn transactions(&self) -> Vec<String> {
        self.read(|document| {
            let mut all = Vec::new();
            for action in document.api().actions() {
                for pair in action.transactions() {
                    let request = pair.request().map_or("", |request| request.name());
                    let status = pair.response().and_then(|response| response.status()).unwrap_or("-");
                    all.push(format!("{} {} {request} {status}", action.method(), action.uri()).replace("  ", " "));
                }
            }
            all
        })
    }

    pub fn first_response<T>(&self, read: impl FnOnce(apib::api::Payload<'_>) -> T) -> T {
        self.read(|document| {
            let mut transactions = document.api().actions().flat_map(|action| action.transactions());
            read(transactions.next().unwrap().response().unwrap())
        })
    }

    pub fn body_text(&self) -> Option<String> {
        self.first_response(|response| response.body().map(Into::into))
    }

    pub fn body(&self) -> Value {
        serde_json::from_str(&self.body_text().unwrap()).unwrap()
    }

    pub fn schema(&self) -> Value {
        self.first_response(|response| serde_json::from_str(&response.schema().unwrap()).unwrap())
    }

    /// The schema accepts its own body and all that is `valid`, and nothing that is `invalid`.
    #[track_caller]
    pub fn assert_schema(&self, valid: &[Value], invalid: &[Value]) {
        let schema = self.schema();
        let validator = jsonschema::validator_for(&schema).unwrap();
        for value in valid.iter().chain([&self.body()]) {
            assert!(validator.is_valid(value), "{schema:#} refuses {value}");
        }
        for value in invalid {
            assert!(!validator.is_valid(value), "{schema:#} accepts {value}");
        }
    }
}

pub fn written(document: &Document<'_>, output: Output) -> String {
    let mut out = Vec::new();
    document.write_elements(&mut out, &output).unwrap();
    String::from_utf8(out).unwrap()
}

/// Every element of one name, in reading order.
pub fn elements<'a>(value: &'a Value, name: &str) -> Vec<&'a Value> {
    let children: Vec<_> = match value {
        Value::Array(items) => items.iter().collect(),
        Value::Object(fields) => fields.values().collect(),
        _ => Vec::new(),
    };
    let own = (value["element"] == name).then_some(value);
    own.into_iter().chain(children.into_iter().flat_map(|child| elements(child, name))).collect()
}

pub fn corpus_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus")
}

/// The blueprints of the corpus that read no other file.
pub fn single_files() -> Vec<String> {
    let folders = [corpus_folder(), corpus_folder().join("extensions")];
    let paths = folders.iter().flat_map(|folder| folder.read_dir().unwrap()).map(|entry| entry.unwrap().path());
    let blueprints = paths.filter(|path| path.extension().is_some_and(|extension| extension == "apib"));
    let mut texts: Vec<_> = blueprints.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    texts.sort();
    assert!(texts.len() > 10);
    texts
}
