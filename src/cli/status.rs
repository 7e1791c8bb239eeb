//! How a run ends.

use crate::project::Failure;

/// The exit status. The worst of all inputs counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Valid,
    Invalid,
    Failed,
}

/// A failure as it stands on standard error.
pub fn line_of(failure: &Failure) -> String {
    format!("apib: {failure}\n")
}
