//! Why there is no bundle.

use std::fmt;

use crate::source::Loc;
use crate::{Document, Location};

/// Why [`bundle`](crate::bundle) gives no blueprint. It prints as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BundleError {
    place: String,
    cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    /// The message of a diagnostic.
    Reported(String),
    Unread,
    OverSize,
    NewDirective,
    ReadsDifferently,
    OtherDefinition {
        kind: &'static str,
        name: String,
        first: String,
    },
    OtherHost {
        host: String,
        first: String,
    },
}

pub(super) fn place(document: &Document<'_>, loc: Loc) -> String {
    Location::new(document.tree.sources, loc).to_string()
}

impl BundleError {
    pub(super) fn at(document: &Document<'_>, loc: Loc, cause: Cause) -> Self {
        Self { place: place(document, loc), cause }
    }
}

impl fmt::Display for BundleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.place)?;
        match &self.cause {
            Cause::Reported(message) => f.write_str(message),
            Cause::Unread => f.write_str("the file that is named here cannot be read"),
            Cause::OverSize => f.write_str("the bundle grows past the size limit here (--max-size)"),
            Cause::NewDirective => {
                f.write_str("in one file this text would be an import or an include; put it in backticks")
            }
            Cause::ReadsDifferently => f.write_str(
                "in one file this section would read differently; look for a fence or an HTML block that is not \
                 closed, or a name that another file defines",
            ),
            Cause::OtherDefinition { kind, name, first } => {
                write!(f, "the {kind} '{name}' differs from that at {first}; rename one, or make them alike")
            }
            Cause::OtherHost { host, first } => write!(
                f,
                "the HOST '{host}' is not that of the first blueprint, at {first}; a bundle has one, so give both the \
                 same and move what differs into the URIs"
            ),
        }
    }
}

impl std::error::Error for BundleError {}
