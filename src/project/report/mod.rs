//! The forms in which a check is shown.

pub mod diff;
mod excerpt;
pub mod human;
pub mod json;
pub mod sarif;
pub mod uri;

use std::io::{self, Write};

use super::text::Printable;
use crate::Diagnostic;

/// `file:line:column: severity: message [rule]`
pub fn write_short(diagnostic: &Diagnostic<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{} [{}]", Printable(diagnostic), diagnostic.rule().name())
}
