//! Reads the text of an `apib.toml`. Every later release must read what this one accepts, and mean the same by it.

use std::fmt;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::CheckOptions;
use crate::diagnostic::Quoted;
use crate::{Rule, Severity};

impl CheckOptions {
    /// The name of the file with the settings for the blueprints in its folder and below. The nearest one counts.
    pub const FILE_NAME: &'static str = "apib.toml";

    /// The options that the text of an `apib.toml` gives. Its keys about paths are for a `project::Project`.
    ///
    /// # Errors
    ///
    /// If it is not TOML, or has an unknown key, an unknown rule or a contradiction.
    pub fn from_toml(text: &str) -> Result<Self, SettingsError> {
        SettingsFile::read(text.trim_start_matches('\u{feff}')).map(|file| file.options)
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

/// A string, and the byte at which it is written.
type Placed = (usize, String);

/// Where a fault is written, and its cause.
type Fault = (usize, String);

/// All that an `apib.toml` says, with its paths as they are written.
#[derive(Default)]
pub(crate) struct SettingsFile {
    pub options: CheckOptions,
    pub entries: Vec<Placed>,
    pub baseline: Option<String>,
    pub overrides: Vec<Override>,
}

#[derive(Default)]
pub(crate) struct Override {
    pub paths: Vec<Placed>,
    pub options: CheckOptions,
}

impl SettingsFile {
    pub fn read(text: &str) -> Result<Self, SettingsError> {
        let table = DeTable::parse(text).map_err(|fault| {
            (fault.span().map_or(0, |span| span.start), format!("this is not TOML: {}", fault.message()))
        });
        table.and_then(|table| Self::of(table.get_ref())).map_err(|(at, cause)| SettingsError::new(text, at, cause))
    }

    fn of(table: &DeTable<'_>) -> Result<Self, Fault> {
        let mut file = Self::default();
        for (key, value) in table {
            let at = value.span().start;
            match key.get_ref().as_ref() {
                name @ ("allow" | "deny") => read_rules(name, value, &mut file.options)?,
                "entries" => file.entries = strings("entries", value, "paths", "api.apib")?,
                "baseline" => {
                    let form = "'baseline' must be a path, as in baseline = \"apib-baseline.json\"";
                    file.baseline = Some(value.get_ref().as_str().ok_or((at, form.to_owned()))?.to_owned());
                }
                "overrides" => {
                    let tables = value.get_ref().as_array().ok_or((at, OVERRIDE_FORM.to_owned()))?;
                    file.overrides = tables.iter().map(Override::of).collect::<Result<_, _>>()?;
                }
                name => {
                    let known = "'allow', 'deny', 'entries', 'baseline' and 'overrides'";
                    return Err((key.span().start, format!("there is no setting {}; there are {known}", Quoted(name))));
                }
            }
        }
        Ok(file)
    }
}

const OVERRIDE_FORM: &str = "write each override under [[overrides]], with 'paths', and 'allow' or 'deny'";

impl Override {
    fn of(table: &Spanned<DeValue<'_>>) -> Result<Self, Fault> {
        let (mut read, malformed) = (Self::default(), || (table.span().start, OVERRIDE_FORM.to_owned()));
        for (key, value) in table.get_ref().as_table().ok_or_else(malformed)? {
            match key.get_ref().as_ref() {
                name @ ("allow" | "deny") => read_rules(name, value, &mut read.options)?,
                "paths" => read.paths = strings("paths", value, "patterns", "legacy/**")?,
                name => {
                    let cause =
                        format!("an override has no setting {}; it has 'paths', 'allow' and 'deny'", Quoted(name));
                    return Err((key.span().start, cause));
                }
            }
        }
        if read.paths.is_empty() { Err(malformed()) } else { Ok(read) }
    }
}

fn read_rules(key: &str, value: &Spanned<DeValue<'_>>, options: &mut CheckOptions) -> Result<(), Fault> {
    for (at, rule) in strings(key, value, "rules", "missing-response")? {
        *options = std::mem::take(options).with_setting(key == "allow", &rule).map_err(|cause| (at, cause))?;
    }
    Ok(())
}

fn strings(key: &str, value: &Spanned<DeValue<'_>>, what: &str, example: &str) -> Result<Vec<Placed>, Fault> {
    let malformed = |at| (at, format!("'{key}' must be a list of {what}, as in {key} = [\"{example}\"]"));
    let mut strings = Vec::new();
    for item in value.get_ref().as_array().ok_or_else(|| malformed(value.span().start))?.iter() {
        let at = item.span().start;
        strings.push((at, item.get_ref().as_str().ok_or_else(|| malformed(at))?.to_owned()));
    }
    Ok(strings)
}

/// What is wrong with an `apib.toml`. It prints as `line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingsError {
    line: usize,
    column: usize,
    message: String,
}

impl SettingsError {
    pub(crate) fn new(text: &str, at: usize, message: String) -> Self {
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
