//! Parses a bundle, and compares it section by section with what it was made of.

use std::collections::HashSet;

use super::error::{BundleError, Cause};
use super::lines::Lines;
use super::{Member, first_gap};
use crate::compare::{Keep, Outline, differences};
use crate::source::Loc;
use crate::{Arena, Location, parse};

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
    // These groups stand for the headers of the later blueprints.
    let added_groups: HashSet<_> =
        members.iter().filter_map(|member| Some(member.introduction.as_ref()?.group.as_str())).collect();
    let is_added = |group: &str| added_groups.contains(group);
    let (mut expected, mut documents) = (Vec::new(), Vec::new());
    for (number, Member { document, repeats, .. }) in members.iter().enumerate() {
        let mut entries = Outline::whole(document, &is_added).entries.into_iter();
        expected.extend(entries.next().filter(|_header| number == 0));
        expected.extend(entries.filter(|entry| !repeats.contains(entry.extent.start)));
        documents.resize(expected.len(), document);
    }
    match differences(&expected, &Outline::whole(&bundled, &is_added).entries, Keep::Everything).first() {
        Some(&index) => Err(BundleError::at(documents[index], expected[index].extent, Cause::ReadsDifferently)),
        None => Ok(()),
    }
}
