//! Renames a symbol in every blueprint that has it, or in none.

use crate::index::RenameError;
use gen_lsp_types::PrepareRenamePlaceholder;

use super::edits::Edits;
use super::navigation::{everywhere, mentioned, symbols_at};
use crate::cli::lsp::file::File;
use crate::cli::lsp::message::{Answer, Error, Params, answer};
use crate::cli::lsp::session::Session;

pub fn prepare(session: &Session, file: &File, mut params: Params) -> Answer {
    let position = params.take("/position")?;
    answer(&session.find(file, |reading, part| {
        let symbols = reading.document.symbols();
        let (symbol, place) = symbols_at(&symbols, part, position).next()?;
        Some(PrepareRenamePlaceholder { range: reading.place(place).1, placeholder: symbol.spelling().to_owned() })
    })?)
}

pub fn edits(session: &Session, file: &File, mut params: Params) -> Answer {
    let name: String = params.take("/newName")?;
    let name = name.trim();
    let (mentions, entries) = everywhere(session, file, params.take("/position")?)?;
    if mentions.is_empty() {
        return Err(Error::failed(RenameError::Unsupported.to_string()));
    }
    let mut all = Edits::default();
    for entry in &entries {
        let outcome = session.workspace.inspect(entry, |reading| {
            let symbols = reading.document.symbols();
            for symbol in mentioned(reading, &symbols, &mentions) {
                if !all.add_all(reading, &reading.document.rename(symbol, name)?) {
                    return Err(RenameError::Unfit);
                }
            }
            Ok(())
        })?;
        if let Some(Err(error)) = outcome {
            return Err(Error::failed(format!("cannot rename to '{name}' in {}: {error}", entry.name())));
        }
    }
    answer(&all.to_protocol(session))
}
