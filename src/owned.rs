//! A document that owns its text and can go to another thread.
//!
//! The nodes of a [`Document`] refer to their arena and fill caches as they are read, so they must stay on one thread.
//! What travels is the input, from which any thread gets the same document.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::rc::Rc;
use std::sync::Arc;

use crate::{Arena, Document, Input, Loader, Options, parse_input};

/// How many documents a thread keeps parsed.
const KEPT: usize = 8;

/// A blueprint with all the files that it reads, which needs no [`Arena`] and is `Send` and `Sync`. A clone is cheap.
///
/// It is parsed on each thread that [`read`](Self::read)s it. A thread keeps the eight documents that it read last, and
/// parses any other again. No file is loaded a second time.
///
/// ```
/// let owned = apib::OwnedDocument::new("# Notes", &apib::Options::default());
/// let name = std::thread::spawn(move || owned.read(|document| document.api().name().to_owned()));
/// assert_eq!(name.join().unwrap(), "Notes");
/// ```
#[derive(Clone)]
pub struct OwnedDocument(Arc<Inputs>);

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
    struct Parsed {
        owner: (Arc<Inputs>, Arena),
        #[covariant]
        dependent: Document,
    }
}

impl Parsed {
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

    fn is_of(&self, owned: &OwnedDocument) -> bool {
        Arc::ptr_eq(&self.borrow_owner().0, &owned.0)
    }
}

thread_local! {
    /// The one that was read last comes last.
    static RECENT: RefCell<Vec<Rc<Parsed>>> = const { RefCell::new(Vec::new()) };
}

impl OwnedDocument {
    /// A blueprint that reads no other file, as with [`parse`](crate::parse).
    pub fn new(text: impl Into<String>, options: &Options) -> Self {
        Self(Arc::new(Inputs { entry: Entry::Text(text.into()), name: None, files: None, options: options.clone() }))
    }

    /// The `bytes` of the file `name`, with all that it imports or includes, which the `loader` is asked for now.
    pub fn load(name: impl Into<String>, bytes: impl Into<Vec<u8>>, loader: &dyn Loader, options: &Options) -> Self {
        let (name, bytes) = (name.into(), bytes.into());
        let recorder = Recorder { loader, answers: RefCell::default() };
        let only_structure = options.clone().bodies(false).schemas(false);
        parse_input(&Arena::new(), Input::bytes(&bytes).name(&name).loader(&recorder), &only_structure);
        let files = Some(recorder.answers.into_inner());
        Self(Arc::new(Inputs { entry: Entry::Bytes(bytes), name: Some(name), files, options: options.clone() }))
    }

    /// Calls `read` with the parsed document.
    pub fn read<T>(&self, read: impl FnOnce(&Document<'_>) -> T) -> T {
        let parse = || Rc::new(Parsed::of(Arc::clone(&self.0)));
        let kept = RECENT.try_with(|recent| {
            let mut recent = recent.borrow_mut();
            let parsed = recent.iter().position(|own| own.is_of(self)).map_or_else(parse, |at| recent.remove(at));
            if recent.len() == KEPT {
                recent.remove(0);
            }
            recent.push(Rc::clone(&parsed));
            parsed
        });
        // A thread that is ending keeps nothing.
        read(kept.unwrap_or_else(|_| parse()).borrow_dependent())
    }
}

/// Frees this thread's copy along with the last handle. Other threads push theirs out in time.
impl Drop for OwnedDocument {
    fn drop(&mut self) {
        if Arc::strong_count(&self.0) == 2 {
            let _ = RECENT.try_with(|recent| recent.borrow_mut().retain(|own| !own.is_of(self)));
        }
    }
}

impl std::fmt::Debug for OwnedDocument {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.read(|document| document.fmt(f))
    }
}
