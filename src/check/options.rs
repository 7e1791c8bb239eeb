//! Which warnings are wanted, and which are errors.

use std::fmt;

use crate::diagnostic::{Quoted, nearest};
use crate::source::FileId;
use crate::{Rule, Severity};

/// What [`Document::check`](crate::Document::check) does with each warning. By default it reports them all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CheckOptions {
    allowed: Vec<Rule>,
    denied: Vec<Rule>,
}

impl CheckOptions {
    /// Leaves out the warnings of a rule, even if it was denied before. This has no effect on a rule of errors.
    #[must_use]
    pub fn allow(mut self, rule: Rule) -> Self {
        self.denied.retain(|denied| *denied != rule);
        if rule.severity() == Severity::Warning && !self.allows(rule) {
            self.allowed.push(rule);
        }
        self
    }

    /// Makes the warnings of a rule errors, even if it was allowed before.
    #[must_use]
    pub fn deny(mut self, rule: Rule) -> Self {
        self.allowed.retain(|allowed| *allowed != rule);
        if !self.denied.contains(&rule) {
            self.denied.push(rule);
        }
        self
    }

    /// These, and over them what `other` says.
    #[cfg(feature = "project")]
    pub(crate) fn overridden_by(self, other: &Self) -> Self {
        let options = other.allowed.iter().copied().fold(self, Self::allow);
        other.denied.iter().copied().fold(options, Self::deny)
    }

    pub(super) fn allows(&self, rule: Rule) -> bool {
        self.allowed.contains(&rule)
    }

    pub(super) fn severity(&self, rule: Rule) -> Severity {
        if self.denied.contains(&rule) { Severity::Error } else { rule.severity() }
    }
}

/// The options for each file of a document. The last also holds for any further ones.
pub(crate) struct Levels(Vec<CheckOptions>);

impl Levels {
    /// There must be one at least.
    pub fn by_file(options: Vec<CheckOptions>) -> Self {
        Self(options)
    }

    pub(super) fn of(&self, file: FileId) -> &CheckOptions {
        &self.0[(file as usize).min(self.0.len() - 1)]
    }

    pub(super) fn allow_everywhere(&self, rule: Rule) -> bool {
        self.0.iter().all(|options| options.allows(rule))
    }
}

impl From<&CheckOptions> for Levels {
    fn from(options: &CheckOptions) -> Self {
        Self::by_file(vec![options.clone()])
    }
}

impl Rule {
    /// The rule with this [`name`](Self::name).
    ///
    /// # Errors
    ///
    /// If there is none. The message suggests the nearest.
    pub fn named(name: &str) -> Result<Self, RuleError> {
        if let Some(rule) = Self::ALL.iter().find(|rule| rule.name() == name) {
            return Ok(*rule);
        }
        let advice = match nearest(name, Self::ALL.iter().map(|rule| rule.name())) {
            Some(near) => format!("did you mean '{near}'?"),
            None => "`apib check` shows the name of each rule in brackets".to_owned(),
        };
        Err(RuleError(format!("there is no rule {}; {advice}", Quoted(name))))
    }

    /// The same, for a rule that is to be allowed.
    ///
    /// # Errors
    ///
    /// Also if it is a rule of errors.
    pub fn warning_named(name: &str) -> Result<Self, RuleError> {
        let rule = Self::named(name)?;
        if rule.severity() == Severity::Error {
            return Err(RuleError(format!("'{name}' is an error, and only warnings can be allowed")));
        }
        Ok(rule)
    }
}

/// Why a name gives no rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleError(String);

impl fmt::Display for RuleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for RuleError {}
