//! A document that owns its text and can go to another thread.
//!
//! The nodes of a [`Document`] refer to their arena and fill caches as they are read, so only one thread at a time may
//! read them. Each reader borrows a parsed copy, with its arena, and hands it back for the next.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Arena, Document, Input, Loader, Options, parse_input};

/// A blueprint with all the files that it reads, which needs no [`Arena`] and is `Send` and `Sync`. A clone is cheap.
///
/// It is parsed at the first [`read`](Self::read), and stays so until its last clone is dropped. Reads that overlap in
/// time each get a copy of their own. No file is loaded a second time.
///
/// ```
/// let owned = apib::OwnedDocument::new("# Notes", &apib::Options::default());
/// let name = std::thread::spawn(move || owned.read(|document| document.api().name().to_owned()));
/// assert_eq!(name.join().unwrap(), "Notes");
/// ```
#[derive(Clone)]
pub struct OwnedDocument {
    inputs: Arc<Inputs>,
    /// The parsed copies that nobody is reading.
    idle: Arc<Mutex<Vec<Parsed>>>,
}

struct Inputs {
    entry: Entry,
    name: Option<String>,
    /// What the loader answered, if there was one.
    files: Option<Answers>,
    options: Options,
}

enum Entry {
    Text(String),
    Bytes(Vec<u8>),
}

#[derive(Default)]
struct Answers {
    loaded: HashMap<String, Result<Vec<u8>, String>>,
    elsewhere: HashMap<(String, String), String>,
}

impl Loader for Answers {
    fn load(&self, path: &str, _: usize) -> io::Result<Vec<u8>> {
        self.loaded.get(path).ok_or(io::ErrorKind::NotFound)?.clone().map_err(io::Error::other)
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        self.elsewhere.get(&(path.to_owned(), target.to_owned())).cloned()
    }
}

struct Recorder<'l> {
    loader: &'l dyn Loader,
    answers: RefCell<Answers>,
}

impl Loader for Recorder<'_> {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        let answer = self.loader.load(path, max_size).map_err(|error| error.to_string());
        self.answers.borrow_mut().loaded.insert(path.to_owned(), answer.clone());
        answer.map_err(io::Error::other)
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        let found = self.loader.find_elsewhere(path, target)?;
        self.answers.borrow_mut().elsewhere.insert((path.to_owned(), target.to_owned()), found.clone());
        Some(found)
    }
}

self_cell::self_cell! {
    struct InArena {
        owner: (Arc<Inputs>, Arena),
        #[covariant]
        dependent: Document,
    }
}

struct Parsed(InArena);

// SAFETY: a document is not `Send` only because it shares its arena and the cells in that. Here the arena moves with it,
// the inputs are `Sync`, and nothing else refers to either, since no borrow outlives `OwnedDocument::read`.
#[allow(unsafe_code)]
unsafe impl Send for Parsed {}

impl InArena {
    fn of(inputs: Arc<Inputs>) -> Self {
        Self::new((inputs, Arena::new()), |(inputs, arena)| {
            let mut input = match &inputs.entry {
                Entry::Text(text) => Input::new(text),
                Entry::Bytes(bytes) => Input::bytes(bytes),
            };
            if let Some(name) = &inputs.name {
                input = input.name(name);
            }
            if let Some(files) = &inputs.files {
                input = input.loader(files);
            }
            parse_input(arena, input, &inputs.options)
        })
    }
}

impl OwnedDocument {
    fn of(inputs: Inputs) -> Self {
        Self { inputs: Arc::new(inputs), idle: Arc::default() }
    }

    /// A blueprint that reads no other file, as with [`parse`](crate::parse).
    pub fn new(text: impl Into<String>, options: &Options) -> Self {
        Self::of(Inputs { entry: Entry::Text(text.into()), name: None, files: None, options: options.clone() })
    }

    /// The `bytes` of the file `name`, with all that it imports or includes, which the `loader` is asked for now.
    pub fn load(name: impl Into<String>, bytes: impl Into<Vec<u8>>, loader: &dyn Loader, options: &Options) -> Self {
        let (name, bytes) = (name.into(), bytes.into());
        let recorder = Recorder { loader, answers: RefCell::default() };
        let only_structure = options.clone().bodies(false).schemas(false);
        parse_input(&Arena::new(), Input::bytes(&bytes).name(&name).loader(&recorder), &only_structure);
        let files = Some(recorder.answers.into_inner());
        Self::of(Inputs { entry: Entry::Bytes(bytes), name: Some(name), files, options: options.clone() })
    }

    /// Calls `read` with the parsed document.
    pub fn read<T>(&self, read: impl FnOnce(&Document<'_>) -> T) -> T {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = idle().pop();
        let parsed = kept.unwrap_or_else(|| Parsed(InArena::of(Arc::clone(&self.inputs))));
        let result = read(parsed.0.borrow_dependent());
        idle().push(parsed);
        result
    }
}

impl std::fmt::Debug for OwnedDocument {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.read(|document| document.fmt(f))
    }
}
