//! A bundle has the header of its first blueprint. That of each other one becomes a group.

use std::collections::HashSet;

use super::error::{BundleError, Cause, place};
use crate::Document;
use crate::model::{CategoryKind, Pair, Section};
use crate::source::Loc;

pub(super) struct Introduction {
    /// A name that no other group has.
    pub group: String,
    /// The lines of metadata that the first blueprint does not have. They open the description.
    pub metadata: Vec<String>,
    /// Whether the header is that of the first blueprint again, or says less.
    pub is_known: bool,
}

fn is_named(pair: &Pair<'_>, name: &str) -> bool {
    pair.name.trim_ascii().eq_ignore_ascii_case(name)
}

fn value<'a>(pair: &Pair<'a>) -> &'a str {
    let value = pair.value.trim_ascii();
    if is_named(pair, "HOST") { value.trim_end_matches('/') } else { value }
}

fn line(pair: &Pair<'_>) -> String {
    format!("{}: {}", pair.name.trim_ascii(), value(pair))
}

/// One for each document but the first.
pub(super) fn introductions(documents: &[&Document<'_>]) -> Result<Vec<Option<Introduction>>, BundleError> {
    let group_name = |section: &Section<'_>| match section {
        Section::Category(group) if group.kind == CategoryKind::Group => Some(group.frame.heading.name.to_owned()),
        _ => None,
    };
    let mut taken: HashSet<_> = documents.iter().flat_map(|each| each.api.sections).filter_map(group_name).collect();
    let first = documents[0];
    let known: HashSet<_> = first.api.metadata.iter().map(line).collect();
    let mut all = vec![None];
    for document in &documents[1..] {
        check_host(first, document)?;
        let pairs = document.api.metadata.iter().filter(|pair| !is_named(pair, "FORMAT"));
        let metadata: Vec<_> = pairs.map(line).filter(|line| !known.contains(line)).collect();
        let (own, kept) = (document.api.frame, first.api.frame);
        let is_known = metadata.is_empty()
            && ["", kept.heading.name].contains(&own.heading.name)
            && ["", kept.description.text.trim()].contains(&own.description.text.trim());
        let name = name_for(document, kept.heading.name);
        let mut group = name.clone();
        for number in 2.. {
            if taken.insert(group.clone()) {
                break;
            }
            group = format!("{name} {number}");
        }
        all.push(Some(Introduction { group, metadata, is_known }));
    }
    Ok(all)
}

/// The name of the API if that tells it from the first, or else that of its file.
fn name_for(document: &Document<'_>, first_name: &str) -> String {
    let path = document.tree.sources.files[0].path;
    let stem = path.rsplit_once('.').map_or(path, |(stem, _)| stem);
    let title = Some(document.api.frame.heading.name).filter(|title| *title != first_name);
    let as_group_name = |name: &str| {
        let words = name.split(|c: char| c.is_whitespace() || "[]()\\".contains(c)).filter(|word| !word.is_empty());
        words.collect::<Vec<_>>().join(" ")
    };
    let mut names = title.into_iter().chain([stem]).map(as_group_name);
    names.find(|name| !name.is_empty()).unwrap_or_else(|| "API".to_owned())
}

fn hosts<'a>(document: &Document<'a>) -> impl Iterator<Item = (&'a str, Loc)> + use<'a> {
    let (sources, metadata) = (document.tree.sources, document.api.metadata);
    // The place of a pair may be its whole paragraph.
    let loc = move |pair: &Pair<'_>| Some(sources.loc_of(pair.name)).filter(|loc| !loc.is_none()).unwrap_or(pair.loc);
    let pairs = metadata.iter().filter(|pair| is_named(pair, "HOST"));
    pairs.map(move |pair| (value(pair), loc(pair)))
}

/// Every URI is appended to the `HOST`, so another one would move the endpoints.
fn check_host(first: &Document<'_>, document: &Document<'_>) -> Result<(), BundleError> {
    let kept: HashSet<_> = hosts(first).map(|(host, _)| host).collect();
    let other = hosts(document).find(|(host, _)| !kept.contains(host));
    let Some((host, loc)) = other.filter(|_| document.api.resources().next().is_some()) else { return Ok(()) };
    let first = place(first, hosts(first).next().map_or(Loc::NONE, |(_, loc)| loc));
    Err(BundleError::at(document, loc, Cause::OtherHost { host: host.to_owned(), first }))
}
