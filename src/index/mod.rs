//! The symbol index: what a blueprint defines, where, and where it is used, over all its files.
//!
//! ```
//! use apib::index::SymbolKind;
//!
//! let text = "# Data Structures\n## Tag (string)\n## Note\n+ tags (array[Tag])\n";
//! let arena = apib::Arena::new();
//! let document = apib::parse(&arena, text, &apib::Options::default());
//! let symbols = document.symbols();
//! assert_eq!((symbols[0].kind(), symbols[0].spelling()), (SymbolKind::NamedType, "Tag"));
//! assert_eq!(symbols[0].references()[0].to_string(), "<input>:4:15");
//! ```

mod collect;
mod json;
mod rename;

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Write};
use std::time::{Duration, Instant};

pub use rename::RenameError;

use crate::output::Sink;
use crate::record::Subject;
use crate::{Document, Location, Output};

#[cfg(doctest)]
#[doc = include_str!("../../docs/symbol-index.md")]
struct ReferencePage;

/// What a symbol is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A group or a subgroup.
    Group,
    /// A resource.
    Resource,
    /// An action.
    Action,
    /// A URI parameter.
    Parameter,
    /// A request.
    Request,
    /// A response.
    Response,
    /// A type under Data Structures or Schema Structures, or the Attributes of a named resource.
    NamedType,
    /// A property, an item of an array, or a value of an enum.
    Member,
    /// A resource prototype.
    Prototype,
    /// A message.
    Message,
    /// The Model of a resource.
    Model,
}

impl SymbolKind {
    /// Whether other places can refer to such a symbol.
    pub fn has_uses(self) -> bool {
        matches!(self, Self::NamedType | Self::Model | Self::Prototype | Self::Parameter)
    }

    /// The name in JSON, such as `named_type`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Group => "group",
            Self::Resource => "resource",
            Self::Action => "action",
            Self::Parameter => "parameter",
            Self::Request => "request",
            Self::Response => "response",
            Self::NamedType => "named_type",
            Self::Member => "member",
            Self::Prototype => "prototype",
            Self::Message => "message",
            Self::Model => "model",
        }
    }
}

/// Something that the blueprint defines.
#[derive(Clone)]
pub struct Symbol<'a> {
    kind: SymbolKind,
    spelling: &'a str,
    location: Location<'a>,
    /// Its number among the symbols of its file, from 1.
    serial: u32,
    comment: &'a str,
    usage: Cow<'a, str>,
    parent: Option<usize>,
    /// For a parameter, the symbol that has its URI.
    uri_owner: Option<usize>,
    references: Option<std::rc::Rc<[Location<'a>]>>,
    subject: Subject<'a>,
}

impl<'a> Symbol<'a> {
    /// `file#n`, where `n` counts the symbols of that file from 1.
    pub fn id(&self) -> String {
        format!("{}#{}", self.location.file(), self.serial)
    }

    /// What the symbol is.
    pub fn kind(&self) -> SymbolKind {
        self.kind
    }

    /// Its name. Without one, a resource has its URI, an action its method, and a response its status code.
    pub fn spelling(&self) -> &'a str {
        self.spelling
    }

    /// Where that name is written, or else the first word of the definition.
    pub fn location(&self) -> Location<'a> {
        self.location
    }

    /// Its description.
    pub fn comment(&self) -> &'a str {
        self.comment
    }

    /// The method and URI of an action, the URI of a resource, or else the signature as it is written.
    pub fn usage(&self) -> &str {
        &self.usage
    }

    /// The index, in [`Document::symbols`], of the symbol that this one is defined in.
    pub fn parent(&self) -> Option<usize> {
        self.parent
    }

    /// Every use of a named type, a model or a prototype. Those of a parameter are its variables in the URI.
    pub fn references(&self) -> &[Location<'a>] {
        self.references.as_deref().unwrap_or_default()
    }

    fn key(&self) -> collect::Key<'a> {
        (self.kind, self.spelling, self.uri_owner)
    }
}

impl fmt::Debug for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?} at {}", self.kind.name(), self.spelling, self.location)
    }
}

impl Document<'_> {
    /// The symbols of the entry file in reading order, and then those of each imported file.
    pub fn symbols(&self) -> Vec<Symbol<'_>> {
        collect::symbols(self, self.record().0)
    }

    /// Writes the symbol index. Parsing reads no clock, so the caller says how long it took. On
    /// `wasm32-unknown-unknown`, which has no clock, `time_traversing` is 0.
    ///
    /// # Errors
    ///
    /// The first error of `out`.
    pub fn write_index(&self, out: &mut dyn Write, time_parsing: Duration, output: &Output) -> io::Result<()> {
        // Reading the clock would panic there.
        let has_clock = cfg!(not(all(target_family = "wasm", target_os = "unknown")));
        let started = has_clock.then(Instant::now);
        let (marks, types) = self.record();
        let symbols = collect::symbols(self, marks);
        let times = [time_parsing, started.map_or(Duration::ZERO, |started| started.elapsed())];
        Sink::write(self.arena, out, output, |sink| json::write(self, types, &symbols, times, sink))
    }
}
