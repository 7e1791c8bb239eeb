//! Definitions, references and highlights, over all the blueprints that share a symbol.

use std::collections::{BTreeMap, BTreeSet};

use crate::index::Symbol;
use gen_lsp_types::{DocumentHighlight, DocumentHighlightKind, Location, Position, Range};

use crate::cli::lsp::file::{File, FileId};
use crate::cli::lsp::message::{Answer, Error, Params, answer};
use crate::cli::lsp::reading::{Part, Reading};
use crate::cli::lsp::session::Session;

/// Where a name is written.
#[derive(Clone)]
pub struct Mention {
    file: File,
    range: Range,
    is_definition: bool,
}

/// By file and first byte.
type Mentions = BTreeMap<(FileId, usize), Mention>;

fn places<'a>(symbol: &Symbol<'a>) -> impl Iterator<Item = crate::Location<'a>> {
    std::iter::once(symbol.location()).chain(symbol.references().iter().copied())
}

/// Each symbol that is named at a position, or just before it, with that place. A resource's name can be that of a
/// type and of a model, and a variable can have several parameters.
pub fn symbols_at<'s, 'a>(
    symbols: &'s [Symbol<'a>],
    part: &Part<'_>,
    position: Position,
) -> impl Iterator<Item = (&'s Symbol<'a>, crate::Location<'a>)> {
    let byte = part.text.byte(position);
    let is_there = move |place: &crate::Location<'_>| {
        (place.bytes().start..=place.bytes().end).contains(&byte) && place.file() == part.name
    };
    let named = symbols.iter().filter(|symbol| symbol.kind().has_uses());
    named.filter_map(move |symbol| Some((symbol, places(symbol).find(is_there)?)))
}

fn key(reading: &Reading<'_>, place: crate::Location<'_>) -> (FileId, usize) {
    (reading.part_named(place.file()).file.id.clone(), place.bytes().start)
}

fn add(mentions: &mut Mentions, reading: &Reading<'_>, symbol: &Symbol<'_>) {
    for (index, place) in places(symbol).enumerate() {
        let (file, range) = reading.place(place);
        mentions.insert(key(reading, place), Mention { file: file.clone(), range, is_definition: index == 0 });
    }
}

/// The symbols that have one of these mentions.
pub fn mentioned<'s, 'a>(reading: &Reading<'_>, symbols: &'s [Symbol<'a>], mentions: &Mentions) -> Vec<&'s Symbol<'a>> {
    let is_mentioned = |symbol: &&Symbol<'_>| places(symbol).any(|place| mentions.contains_key(&key(reading, place)));
    symbols.iter().filter(|symbol| symbol.kind().has_uses()).filter(is_mentioned).collect()
}

/// Adds the mentions of each symbol that shares one with those that are known, until there are no more.
fn widen(mentions: &mut Mentions, reading: &Reading<'_>, symbols: &[Symbol<'_>]) {
    loop {
        let count = mentions.len();
        mentioned(reading, symbols, mentions).into_iter().for_each(|symbol| add(mentions, reading, symbol));
        if mentions.len() == count {
            return;
        }
    }
}

/// The mentions of the symbols at a position, in the blueprints that the file is in.
fn near(session: &Session, file: &File, position: Position, is_widened: bool) -> Result<Mentions, Error> {
    let mut mentions = Mentions::new();
    session.find(file, |reading, part| {
        let symbols = reading.document.symbols();
        symbols_at(&symbols, part, position).for_each(|(symbol, _)| add(&mut mentions, reading, symbol));
        if is_widened {
            widen(&mut mentions, reading, &symbols);
        }
        None::<()>
    })?;
    Ok(mentions)
}

/// The same in every blueprint that shares a file with a mention, and the entry files of those.
pub fn everywhere(session: &Session, file: &File, position: Position) -> Result<(Mentions, Vec<File>), Error> {
    let mut mentions = near(session, file, position, true)?;
    let own_entries = session.blueprints.entries(file, &session.workspace).len();
    loop {
        let (count, mut seen, mut entries) = (mentions.len(), BTreeSet::new(), BTreeMap::new());
        for mention in mentions.values().filter(|mention| seen.insert(&mention.file.id)) {
            let around = session.blueprints.entries(&mention.file, &session.workspace);
            entries.extend(around.into_iter().map(|entry| (entry.id.clone(), entry)));
        }
        if entries.len() > 1 || own_entries > 1 {
            for entry in entries.values() {
                session
                    .workspace
                    .inspect(entry, |reading| widen(&mut mentions, reading, &reading.document.symbols()))?;
            }
        }
        if mentions.len() == count {
            return Ok((mentions, entries.into_values().collect()));
        }
    }
}

fn locations(mentions: Mentions, is_wanted: impl Fn(&Mention) -> bool) -> Answer {
    let location = |mention: Mention| Location { uri: mention.file.uri.into(), range: mention.range };
    answer(&mentions.into_values().filter(is_wanted).map(location).collect::<Vec<_>>())
}

pub fn definition(session: &Session, file: &File, mut params: Params) -> Answer {
    let position = params.take("/position")?;
    let mentions = near(session, file, position, false)?;
    if !mentions.is_empty() {
        return locations(mentions, |mention| mention.is_definition);
    }
    // Not every editor follows links.
    let target = session.find(file, |reading, part| {
        let tree = reading.document.tree_of(part.name)?;
        let leaf = tree.node_at(part.text.byte(position))?;
        let name = leaf.ancestors().chain([leaf]).find_map(|node| node.target())?;
        Some(Location { uri: reading.part_named(name).file.uri.as_str().into(), range: Range::default() })
    })?;
    answer(&Vec::from_iter(target))
}

pub fn references(session: &Session, file: &File, mut params: Params) -> Answer {
    let with_definitions = params.take::<Option<bool>>("/context/includeDeclaration")?.unwrap_or(true);
    let (mentions, _) = everywhere(session, file, params.take("/position")?)?;
    locations(mentions, |mention| with_definitions || !mention.is_definition)
}

pub fn highlights(session: &Session, file: &File, mut params: Params) -> Answer {
    let highlight = |mention: Mention| DocumentHighlight {
        range: mention.range,
        kind: Some(if mention.is_definition { DocumentHighlightKind::Write } else { DocumentHighlightKind::Read }),
    };
    let mentions = near(session, file, params.take("/position")?, true)?.into_values();
    answer(&mentions.filter(|mention| mention.file.id == file.id).map(highlight).collect::<Vec<_>>())
}
