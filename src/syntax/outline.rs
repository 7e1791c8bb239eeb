//! Gives each top-level heading its role, once all files are read.
//!
//! In the standard dialect, the keyword of an extension is prose unless what stands around it shows that it is meant.

use super::keyword::{Keywords, Role, is_identifier, is_plainly_payload};
use super::slips::{
    Corrected, Correction, Surroundings, colon_segments, correct_heading, correct_two_brackets, correct_uri,
    may_have_uri_slip,
};
use super::{Block, BlockId, Cursor, Heading, Tree};
use crate::arena::{ArenaSet, ArenaVec, new_set};
use crate::diagnostic::{Problem, Report, Slip, Word};
use crate::source::Loc;

/// So many headings of prose may stand between a doubtful heading and the content that shows what it is.
const MAX_PROSE_HEADINGS: usize = 16;
/// The parameter for a `:name` is looked for among so many blocks, and for so many names.
const MAX_SEARCHED_BLOCKS: usize = 256;
const MAX_METADATA_BYTES: usize = 1024;

/// A heading takes more memory than its text. After so many, one that its text alone explains is split when it is needed.
const STORED_HEADINGS: usize = 4096;
const NOT_STORED: u32 = u32::MAX;

/// `blocks` are not in the tree yet.
pub(super) fn assign_roles<'a>(tree: &mut Tree<'a>, blocks: &mut [Block], report: &Report<'a>) {
    let keywords = tree.keywords();
    let mut headings = ArenaVec::with_capacity_in(tree.heading_count().min(STORED_HEADINGS), tree.bump);
    let mut corrected_headings = ArenaVec::new_in(tree.bump);
    let mut has_extensions = false;
    for unit in tree.units {
        let (mut is_in_resource, mut resource_start) = (false, 0);
        for id in unit.headings.iter().map(|id| *id as usize) {
            let (mut role, mut heading) = keywords.heading(tree.heading_text(&blocks[id]), |_| false);
            let role_of_text = role;
            let mut is_corrected = false;
            if keywords.rules.reads_slips {
                let rest = Cursor { blocks: &blocks[..unit.blocks.1 as usize], at: id as BlockId + 1 };
                let below = Below { tree, keywords, rest, is_in_resource, resource_start };
                if role == Role::Action && heading.may_be_a_word() && !below.has_payloads() {
                    (role, heading) = (Role::None, Heading { text: heading.text, ..Heading::default() });
                } else if role == Role::None
                    || (role == Role::Action && !is_in_resource)
                    || may_have_uri_slip(heading.uri)
                {
                    let count = corrected_headings.len();
                    (role, heading) = below.read_slips((role, heading), &blocks[id], report, &mut corrected_headings);
                    is_corrected = corrected_headings.len() > count;
                }
                if role == Role::Resource {
                    resource_start = rest.at;
                }
            }
            // In a resource, `/path [GET]` is an action that is named after its path.
            if is_in_resource
                && heading.name.is_empty()
                && role.opens_resource()
                && keywords.rules.endpoints_are_resources
            {
                let action = keywords.bracketed(heading.text, heading).filter(|(role, _)| *role != Role::Resource);
                (role, heading) = action.unwrap_or((role, heading));
            }
            is_in_resource =
                role == Role::Resource || (is_in_resource && role != Role::Endpoint && !role.is_top_level());
            has_extensions |=
                matches!(role, Role::Prototypes | Role::SchemaStructures | Role::SubGroup | Role::Message);
            (blocks[id].role, blocks[id].detail) = (role, NOT_STORED);
            if headings.len() < STORED_HEADINGS
                || role != role_of_text
                || is_corrected
                || heading.name.is_empty() && heading.text.ends_with(']')
            {
                store(&mut blocks[id], heading, &mut headings, report);
            }
        }
    }
    if has_extensions && keywords.rules.extensions_need_context {
        settle_extensions(tree, blocks, &mut headings, report);
    }
    (tree.headings, tree.corrected_headings) = (headings.into_bump_slice(), corrected_headings.into_bump_slice());
}

#[inline]
fn store<'a>(block: &mut Block, heading: Heading<'a>, headings: &mut ArenaVec<'a, Heading<'a>>, report: &Report<'a>) {
    if report.memory.reserve(headings, 1, Loc::NONE) {
        block.detail = headings.len() as u32;
        headings.push(heading);
    }
}

/// The blocks under a heading, and the section that it stands in.
struct Below<'t, 'a> {
    tree: &'t Tree<'a>,
    keywords: Keywords,
    rest: Cursor<'t>,
    is_in_resource: bool,
    /// The first block under the heading of that resource.
    resource_start: BlockId,
}

impl<'t, 'a> Below<'t, 'a> {
    /// What a heading says once its slips are corrected, given what it says as it is `written`.
    #[inline(never)]
    fn read_slips(
        &self,
        written: (Role, Heading<'a>),
        block: &Block,
        report: &Report<'a>,
        all_corrected: &mut ArenaVec<'a, Corrected<'a>>,
    ) -> (Role, Heading<'a>) {
        let tree = self.tree;
        let mut correct = |correction: Option<Correction<'a>>| {
            let correction = correction?;
            let corrected = correction.apply(tree.bump);
            let section = Some(self.section(corrected.read)).filter(|(role, _)| *role != Role::None)?;
            correction.report(tree.bump, tree.sources, report, tree.loc(block));
            all_corrected.push(corrected);
            Some(section)
        };
        let text = written.1.text;
        let correction = if written.0 == Role::None { correct_heading(text, self) } else { correct_two_brackets(text) };
        let (mut role, mut heading) = correct(correction).unwrap_or_else(|| self.or_loosely_named(written));
        if may_have_uri_slip(heading.uri) {
            let around = Below {
                is_in_resource: self.is_in_resource && !matches!(role, Role::Resource | Role::Endpoint),
                ..*self
            };
            (role, heading) = correct(correct_uri(heading.text, heading.uri, &around)).unwrap_or((role, heading));
            // The URI of a resource is checked in full when that is read.
            if around.is_in_resource && heading.uri.contains(' ') {
                report.add(tree.loc(block), Problem::CharacterInUri(' ', u32::from(' ')));
            }
            if let Some(segment) = colon_segments(heading.uri).next() {
                report.add(tree.loc(block), Slip::ColonSegment(segment, Word(&segment[1..])));
            }
        }
        if role.opens_resource() && !heading.name.is_empty() && !is_identifier(heading.name) {
            report.add(tree.loc(block), Slip::BracketsInName(heading.name));
        }
        (role, heading)
    }

    fn section(&self, text: &'a str) -> (Role, Heading<'a>) {
        self.or_loosely_named(self.keywords.heading(text, |_| false))
    }

    fn or_loosely_named(&self, (role, heading): (Role, Heading<'a>)) -> (Role, Heading<'a>) {
        let has_no_place = role == Role::None || (role == Role::Action && !self.is_in_resource);
        has_no_place.then(|| self.keywords.loosely_named(heading.text)).flatten().unwrap_or((role, heading))
    }

    /// Whether a Parameters section among the `blocks` has one of these names, before a heading that `ends` the search.
    fn declares(&self, mut blocks: Cursor<'t>, names: &[&str], ends: fn(&Heading<'_>, Role) -> bool) -> bool {
        let is_named = |item: &Block| {
            let line = self.tree.signature(item).trim_start_matches('`');
            let name = line.split([' ', '\t', ':', '=', '(', '`']).next().unwrap_or_default();
            names.iter().take(MAX_SEARCHED_BLOCKS).any(|own| *own == name)
        };
        for _ in 0..MAX_SEARCHED_BLOCKS {
            let first_child = blocks.at + 1;
            let Some(block) = blocks.next() else { break };
            if block.is_heading() {
                let (role, heading) = self.keywords.heading(self.tree.written_heading(block), |_| false);
                if role != Role::None && ends(&heading, role) {
                    break;
                }
            } else if block.role == Role::Parameters {
                let nested = Cursor { blocks: &blocks.blocks[..block.next as usize], at: first_child };
                if nested.take(MAX_SEARCHED_BLOCKS).any(|item| item.is_item() && is_named(item)) {
                    return true;
                }
            }
        }
        false
    }

    /// Those before the next heading that is, or looks like, a section. A few headings of prose may stand between.
    fn own_blocks(&self) -> impl Iterator<Item = &'t Block> {
        let mut headings = 0;
        self.rest.take_while(move |block| {
            headings += usize::from(block.is_heading());
            !block.is_heading() || (headings <= MAX_PROSE_HEADINGS && !self.may_open_section(block))
        })
    }

    fn may_open_section(&self, heading: &Block) -> bool {
        let text = self.tree.written_heading(heading);
        text.contains(['[', '/']) || self.keywords.heading(text, |_| false).0 != Role::None
    }
}

impl Surroundings for Below<'_, '_> {
    fn has_payloads(&self) -> bool {
        self.own_blocks().any(|block| block.is_item() && is_plainly_payload(block.role, self.tree.signature(block)))
    }

    fn has_parameters(&self) -> bool {
        self.own_blocks().any(|block| block.role == Role::Parameters)
    }

    fn has_parameter_among(&self, names: &[&str]) -> bool {
        if self.is_in_resource {
            let of_resource = Cursor { at: self.resource_start, ..self.rest };
            return [self.rest, of_resource].into_iter().any(|blocks| self.declares(blocks, names, |_, _| true));
        }
        self.declares(self.rest, names, |heading, role| role != Role::Action || !heading.uri.is_empty())
    }

    fn precedes_action(&self) -> bool {
        let after = Cursor { at: self.own_blocks().last().map_or(self.rest.at, |last| last.next), ..self.rest };
        // Its method may have a slip too.
        let text = after.peek().map(|next| self.tree.written_heading(next).to_ascii_uppercase()).unwrap_or_default();
        let (role, heading) = self.keywords.heading(&text, |_| false);
        role == Role::Action && heading.uri.is_empty() && !heading.may_be_a_word()
    }

    fn is_in_resource(&self) -> bool {
        self.is_in_resource
    }

    fn has_base_path(&self) -> bool {
        let text = self.tree.sources.files[0].text;
        let top = (0..=MAX_METADATA_BYTES).rev().find_map(|end| text.get(..end)).unwrap_or_default();
        let host = top.trim_start_matches('\u{feff}').split(['\n', '\r']).find_map(|line| line.strip_prefix("HOST:"));
        host.and_then(|host| host.split_once("://"))
            .is_some_and(|(_, rest)| rest.trim().trim_end_matches('/').contains('/'))
    }

    fn has_members(&self) -> bool {
        self.rest.peek().is_some_and(Block::is_heading) && self.own_blocks().any(Block::is_item)
    }
}

fn settle_extensions<'a>(
    tree: &Tree<'a>,
    blocks: &mut [Block],
    headings: &mut ArenaVec<'a, Heading<'a>>,
    report: &Report<'a>,
) {
    let text_of = |block: &Block, headings: &[Heading<'a>]| {
        headings.get(block.detail as usize).map_or_else(|| tree.heading_text(block), |heading| heading.text)
    };
    let mut prototypes = new_set(tree.bump);
    for unit in tree.units {
        let top_level = Cursor { blocks: &blocks[..unit.blocks.1 as usize], at: unit.blocks.0 };
        for id in prose_headings(tree, top_level, &|block| text_of(block, headings), &mut prototypes) {
            blocks[id].role = Role::None;
        }
    }
    if prototypes.is_empty() {
        return;
    }
    for id in tree.units.iter().flat_map(|unit| unit.headings) {
        let block = &mut blocks[*id as usize];
        let (role, heading) = tree.keywords().heading(text_of(block, headings), |name| prototypes.contains(name));
        if !heading.prototypes.is_empty() {
            block.role = role;
            store(block, heading, headings, report);
        }
    }
}

/// The headings that only look like extensions. Also gathers the names of the prototypes.
fn prose_headings<'a>(
    tree: &Tree<'a>,
    mut rest: Cursor<'_>,
    text_of: &dyn Fn(&Block) -> &'a str,
    prototypes: &mut ArenaSet<'a, &'a str>,
) -> ArenaVec<'a, usize> {
    let mut prose = ArenaVec::new_in(tree.bump);
    let mut section = Role::None;
    while let Some(block) = rest.next() {
        let is_meant = match block.role {
            _ if !block.is_heading() => continue,
            Role::Prototypes => has_definition(rest, |role| role == Role::Response),
            Role::SchemaStructures => has_definition(rest, |role| matches!(role, Role::Body | Role::Schema)),
            Role::SubGroup => {
                let next_section = rest.clone().find(|block| block.is_heading() && block.role != Role::None);
                matches!(section, Role::Group | Role::SubGroup | Role::Message)
                    && next_section.is_some_and(|next| next.role == Role::Message)
            }
            Role::Message => matches!(section, Role::SubGroup | Role::Message),
            _ => true,
        };
        if !is_meant {
            // A heading holds no other block.
            prose.push(block.next as usize - 1);
        }
        if is_meant && block.role != Role::None && !block.role.is_type_section() {
            section = block.role;
        } else if section == Role::Prototypes {
            let text = text_of(block);
            prototypes.insert(tree.keywords().split_prototypes(text).map_or(text, |(name, _)| name));
        }
    }
    prose
}

/// Whether a plain heading with a `wanted` item under it comes before the next section.
fn has_definition(rest: Cursor<'_>, wanted: impl Fn(Role) -> bool) -> bool {
    let is_inside = |block: &&Block| !block.is_heading() || matches!(block.role, Role::None | Role::Message);
    rest.take_while(is_inside).skip_while(|block| !block.is_heading()).any(|block| wanted(block.role))
}

impl<'a> Tree<'a> {
    fn keywords(&self) -> Keywords {
        Keywords { rules: self.rules, tolerant: self.is_tolerant }
    }

    /// What a top-level heading says.
    #[inline]
    pub fn heading(&self, block: &Block) -> &'a Heading<'a> {
        self.headings.get(block.detail as usize).unwrap_or_else(|| self.split_heading(block))
    }

    #[inline(never)]
    fn split_heading(&self, block: &Block) -> &'a Heading<'a> {
        self.bump.alloc(self.keywords().heading(self.heading_text(block), |_| false).1)
    }

    /// The URI of the heading at `loc`, with the spaces that its author put after commas. Drafter keeps those, and tools
    /// know a resource by its URI.
    #[inline]
    pub fn spaced_uri(&self, heading: &Heading<'a>, loc: Loc) -> &'a str {
        if self.corrected_headings.is_empty() || !heading.uri.contains(',') {
            return heading.uri;
        }
        let written = self.sources.slice(loc.start, loc.end);
        let target =
            written.split(['[', ']', '\n', '\r']).find_map(|piece| Some(piece[piece.find('/')?..].trim_ascii_end()));
        target.filter(|target| target.replace(", ", ",") == heading.uri).unwrap_or(heading.uri)
    }

    pub fn heading_count(&self) -> usize {
        self.units.iter().map(|unit| unit.headings.len()).sum()
    }

    /// Splits the heading of a prototype into its name and the names of its parents.
    pub fn prototype_heading(&self, block: &Block) -> Option<Heading<'a>> {
        let text = self.heading(block).text;
        let keywords = Keywords { rules: self.rules, tolerant: false };
        let (name, prototypes) = keywords.split_prototypes(text).unwrap_or((text, ""));
        is_identifier(name).then(|| Heading { text, name, prototypes, ..Default::default() })
    }
}
