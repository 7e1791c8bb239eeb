//! Parses a bundle, and compares it section by section with what it was made of.

use std::collections::HashSet;

use super::error::{BundleError, Cause};
use super::lines::Lines;
use super::repeats::Repeats;
use super::{Member, fingerprint, first_gap};
use crate::model::{CategoryKind, Resource, Section};
use crate::source::Loc;
use crate::{Arena, Document, Location, parse};

/// A section, or the opening of a group.
struct Entry {
    /// The fingerprints of the group that it is in, and of itself.
    reading: (Option<u64>, u64),
    loc: Loc,
}

/// Lists all that a document says, apart from its header and from how its definitions are divided into lists.
struct Outline<'d, 'a> {
    document: &'d Document<'a>,
    repeats: &'d Repeats,
    /// The groups that stand for headers. Their sections count as those of no group.
    added_groups: &'d HashSet<&'d str>,
    entries: Vec<Entry>,
}

pub(super) fn check(members: &[Member<'_, '_>], lines: &Lines) -> Result<(), BundleError> {
    let (arena, first) = (Arena::new(), members[0].document);
    let bundled = parse(&arena, &lines.text, &first.options);
    let fault_in_bundle = |loc: Loc, cause| {
        let (member, loc) = lines.origin(Location::new(bundled.tree.sources, loc).bytes().start);
        BundleError::at(members[member].document, loc, cause)
    };
    if let Some(loc) = bundled.tree.unread {
        return Err(fault_in_bundle(loc, Cause::NewDirective));
    }
    if let Some((loc, cause)) = first_gap(&bundled) {
        return Err(fault_in_bundle(loc, cause));
    }
    if fingerprint::of_header(first) != fingerprint::of_header(&bundled) {
        return Err(BundleError::at(first, first.api.frame.extent, Cause::ReadsDifferently));
    }
    let added_groups = members.iter().filter_map(|member| Some(member.introduction.as_ref()?.group.as_str())).collect();
    let mut found = outline(&bundled, &Repeats::default(), &added_groups).into_iter();
    for Member { document, repeats, .. } in members {
        for expected in outline(document, repeats, &added_groups) {
            if found.next().is_none_or(|entry| entry.reading != expected.reading) {
                return Err(BundleError::at(document, expected.loc, Cause::ReadsDifferently));
            }
        }
    }
    found.next().map_or(Ok(()), |extra| Err(fault_in_bundle(extra.loc, Cause::ReadsDifferently)))
}

fn outline(document: &Document<'_>, repeats: &Repeats, added_groups: &HashSet<&str>) -> Vec<Entry> {
    let mut outline = Outline { document, repeats, added_groups, entries: Vec::new() };
    outline.add(document.api.sections, None);
    outline.entries
}

impl<'a> Outline<'_, 'a> {
    fn add(&mut self, sections: &[Section<'a>], group: Option<u64>) {
        for section in sections {
            let loc = extent(section);
            // The instances of generic types have no place. They show in the bodies and schemas that use them.
            if loc.is_none() || self.repeats.contains(loc.start) {
                continue;
            }
            let Section::Category(category) = section else {
                let own = fingerprint::of_section(self.document, self.without_repeats(*section));
                self.entries.push(Entry { reading: (group, own), loc });
                continue;
            };
            let is_written = match category.kind {
                CategoryKind::Group => !self.added_groups.contains(category.frame.heading.name),
                kind => kind == CategoryKind::SubGroup,
            };
            let opening = is_written.then(|| fingerprint::of_opening(self.document, category));
            self.entries.extend(opening.map(|own| Entry { reading: (group, own), loc }));
            self.add(category.sections, opening);
        }
    }

    fn without_repeats(&self, section: Section<'a>) -> Section<'a> {
        match section {
            Section::Resource(resource @ Resource { attributes: Some(named), .. })
                if self.repeats.contains(named.extent.start) =>
            {
                Section::Resource(self.document.tree.bump.alloc(Resource { attributes: None, ..*resource }))
            }
            _ => section,
        }
    }
}

fn extent(section: &Section<'_>) -> Loc {
    match section {
        Section::Category(category) => category.frame.extent,
        Section::Resource(resource) => resource.frame.extent,
        Section::Message(message) | Section::SchemaType(message) => message.frame.extent,
        Section::Structure(structure) => structure.extent,
        Section::Prototype(prototype) => prototype.frame.extent,
    }
}
