//! Reads the text of an `apib.toml`. Every later release must read what this one accepts, and mean the same by it.

use std::fmt;

use toml::de::DeTable;

use super::CheckOptions;
use crate::diagnostic::Quoted;
use crate::{Rule, Severity};

impl CheckOptions {
    /// The name of the file with the settings for the blueprints in its folder and below. The nearest one counts.
    pub const FILE_NAME: &'static str = "apib.toml";

    /// The options that the text of an `apib.toml` gives.
    ///
    /// # Errors
    ///
    /// If it is not TOML, or has an unknown key, an unknown rule or a contradiction.
    pub fn from_toml(text: &str) -> Result<Self, SettingsError> {
        let text = text.trim_start_matches('\u{feff}');
        let error = |at: usize, message: String| SettingsError::new(text, at, message);
        let table = DeTable::parse(text).map_err(|fault| {
            error(fault.span().map_or(0, |span| span.start), format!("this is not TOML: {}", fault.message()))
        })?;
        let mut options = Self::default();
        for (key, value) in table.get_ref() {
            let name: &str = key.get_ref();
            if name != "allow" && name != "deny" {
                let message = format!("there is no setting {}; there are 'allow' and 'deny'", Quoted(name));
                return Err(error(key.span().start, message));
            }
            let form = || format!("'{name}' must be a list of rules, as in {name} = [\"missing-response\"]");
            for item in value.get_ref().as_array().ok_or_else(|| error(value.span().start, form()))?.iter() {
                let at = item.span().start;
                let rule = item.get_ref().as_str().ok_or_else(|| error(at, form()))?;
                options = options.with_setting(name == "allow", rule).map_err(|message| error(at, message))?;
            }
        }
        Ok(options)
    }

    fn with_setting(self, is_allowed: bool, name: &str) -> Result<Self, String> {
        let rule = if is_allowed { Rule::warning_named(name) } else { Rule::named(name) };
        let rule = rule.map_err(|error| error.to_string())?;
        let contradicts = if is_allowed { self.severity(rule) == Severity::Error } else { self.allows(rule) };
        if contradicts {
            return Err(format!("'{name}' is both allowed and denied"));
        }
        Ok(if is_allowed { self.allow(rule) } else { self.deny(rule) })
    }
}

/// What is wrong with an `apib.toml`. It prints as `line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingsError {
    line: usize,
    column: usize,
    message: String,
}

impl SettingsError {
    fn new(text: &str, at: usize, message: String) -> Self {
        let (line_ends, last_line) = text.get(..at).unwrap_or(text).split('\n').enumerate().last().unwrap_or_default();
        Self { line: line_ends + 1, column: last_line.chars().count() + 1, message }
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column, from 1, in code points.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for SettingsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for SettingsError {}
