//! What `apib check` says at the end.

use crate::cli::batch::Tally;

/// `COUNT rule` lines, the most frequent first.
pub fn statistics(tally: &Tally) -> String {
    let mut rules = tally.by_rule.clone();
    rules.sort_by_key(|(rule, count)| (std::cmp::Reverse(*count), rule.name()));
    let width = rules.first().map_or(0, |(_, count)| count.to_string().len());
    rules.iter().map(|(rule, count)| format!("{count:>width$} {}\n", rule.name())).collect()
}

/// After `--fix`, no fix that is left is a safe one.
pub fn last_line(tally: &Tally, has_fixed: bool) -> String {
    let mut line = format!("Checked {}: {}", tally.files(), tally.findings());
    if !has_fixed && tally.errors + tally.warnings > 0 {
        line += &format!(", {} fixable with --fix", tally.fixable);
    }
    if tally.known > 0 {
        line += &format!("; {} more in the baseline", tally.known);
    }
    line + "\n"
}
