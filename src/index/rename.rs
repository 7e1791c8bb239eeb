//! Renames a symbol where it is defined and wherever it is used.
//!
//! This knows no grammar. It makes the edits, parses the result, and takes them only if that has the same symbols with
//! the same uses.

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use super::{Symbol, SymbolKind};
use crate::source::{FileId, Rewriter};
use crate::{Document, Edit, Location};

/// Why a symbol cannot have a new name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RenameError {
    /// Only named types, models, prototypes and URI parameters can be renamed.
    Unsupported,
    /// Another symbol of that kind has the name.
    Taken,
    /// With that name, the blueprint would be read in another way.
    Unfit,
}

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unsupported => "only named types, models, prototypes and URI parameters can be renamed",
            Self::Taken => "the name is taken",
            Self::Unfit => "the name cannot be written here without changing what the blueprint says",
        })
    }
}

impl std::error::Error for RenameError {}

/// Where backticks are put around the new name, in the order in which that is tried: at definitions, and at uses.
const QUOTINGS: [(bool, bool); 4] = [(false, false), (true, true), (false, true), (true, false)];

/// The symbols whose names change together: the parameters of one variable, or a resource with its type and model.
fn namesakes(symbols: &[Symbol<'_>], symbol: &Symbol<'_>) -> Vec<bool> {
    let is_namesake = |other: &Symbol<'_>| {
        let shares_variable = symbol.kind == SymbolKind::Parameter && other.key() == symbol.key();
        other.spelling == symbol.spelling && (shares_variable || other.location.range == symbol.location.range)
    };
    symbols.iter().map(is_namesake).collect()
}

impl Document<'_> {
    /// The edits that give one of this document's [`symbols`](Self::symbols) another name, over all its files and in
    /// order. No example and no prose changes, and the name gets backticks where it needs them.
    ///
    /// ```
    /// let text = "# Data Structures\n## Tag (string)\n## Note\n+ first: Tag (Tag)\n";
    /// let arena = apib::Arena::new();
    /// let document = apib::parse(&arena, text, &apib::Options::default());
    /// let edits = document.rename(&document.symbols()[0], "Label")?;
    /// let places: Vec<_> = edits.iter().map(|edit| edit.location().to_string()).collect();
    /// assert_eq!(places, ["<input>:2:4", "<input>:4:15"]);
    /// # Ok::<(), apib::index::RenameError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the symbol is of a kind that nothing refers to, or the name is taken or cannot be written.
    pub fn rename(&self, symbol: &Symbol<'_>, name: &str) -> Result<Vec<Edit<'_>>, RenameError> {
        let symbols = self.symbols();
        let is_renamed = namesakes(&symbols, symbol);
        let renamed: Vec<_> = symbols.iter().zip(&is_renamed).filter_map(|(symbol, is)| is.then_some(symbol)).collect();
        if !renamed.iter().any(|symbol| symbol.kind.has_uses()) {
            return Err(RenameError::Unsupported);
        }
        let keys: HashSet<_> = renamed.iter().map(|symbol| (symbol.kind, name, symbol.uri_owner)).collect();
        if name != symbol.spelling && symbols.iter().any(|other| other.kind.has_uses() && keys.contains(&other.key())) {
            return Err(RenameError::Taken);
        }
        let mut expected: Vec<_> =
            symbols.iter().map(|symbol| (symbol.kind, symbol.spelling, symbol.references().len())).collect();
        for (outline, is_renamed) in expected.iter_mut().zip(is_renamed) {
            if is_renamed {
                outline.1 = name;
            }
        }
        let mut attempts = QUOTINGS.into_iter().map(|quoting| edits(&renamed, name, quoting));
        attempts.find(|edits| self.reads_as(edits, &expected)).ok_or(RenameError::Unfit)
    }

    /// Whether the edited document has no more diagnostics than this one, and the `expected` symbols.
    fn reads_as(&self, edits: &[Edit<'_>], expected: &[(SymbolKind, &str, usize)]) -> bool {
        let mut changed: Vec<(FileId, Vec<u8>)> = Vec::new();
        for in_file in edits.chunk_by(|one, next| one.location.range.file == next.location.range.file) {
            let file = in_file[0].location.range.file;
            let changes = in_file.iter().map(|edit| (edit.location.range.start..edit.location.range.end, edit.text()));
            let Ok(bytes) = Rewriter::new(&self.tree.sources.files[file as usize]).rewritten(changes) else {
                return false;
            };
            changed.push((file, bytes));
        }
        let changed: Vec<_> = changed.iter().map(|(file, bytes)| (*file, bytes.as_slice())).collect();
        self.with_files_changed(&changed, |edited| {
            let symbols = edited.symbols();
            let is_same = |(symbol, (kind, spelling, uses)): (&Symbol<'_>, &(SymbolKind, &str, usize))| {
                // A resource or an item with no name of its own is spelt as its URI or its type.
                let is_derived = matches!(kind, SymbolKind::Resource | SymbolKind::Member);
                symbol.kind == *kind
                    && symbol.references().len() == *uses
                    && (is_derived || symbol.spelling == *spelling)
            };
            edited.diagnostics.len() <= self.diagnostics.len()
                && symbols.len() == expected.len()
                && symbols.iter().zip(expected).all(is_same)
        })
    }
}

fn edits<'a>(renamed: &[&Symbol<'a>], name: &str, (quotes_definitions, quotes_uses): (bool, bool)) -> Vec<Edit<'a>> {
    let mut edits = BTreeMap::new();
    let mut add = |location: Location<'a>, is_quoted: bool| {
        let text = if is_quoted { format!("`{name}`") } else { name.to_owned() };
        edits.insert((location.range.file, location.range.start), Edit { location, text });
    };
    for symbol in renamed {
        add(symbol.location, quotes_definitions);
        for location in symbol.references() {
            add(*location, quotes_uses && symbol.kind == SymbolKind::NamedType);
        }
    }
    edits.into_values().collect()
}
