//! What stands under a member or a named type: its description, its members, and its type sections.

use smallvec::SmallVec;

use super::definition::Definition;
use super::{MsonParser, Origin};
use crate::arena::pop_slice;
use crate::diagnostic::{Problem, Slip, Word};
use crate::dialect::InlineValues;
use crate::json::keep_last_of_each;
use crate::model::{BaseType, Entry, Prose, Value};
use crate::record::Kind;
use crate::source::Loc;
use crate::syntax::slips::correct_bare_keyword;
use crate::syntax::{Block, BlockKind, Cursor, Role};

#[derive(Default)]
pub(super) struct Nested<'a> {
    pub description: Prose<'a>,
    pub entries: &'a [Entry<'a>],
    /// Whether there was anything but a description.
    pub has_list: bool,
    pub samples: SmallVec<[&'a Value<'a>; 2]>,
    pub defaults: SmallVec<[&'a Value<'a>; 2]>,
    /// Where the Default sections stand.
    pub defaults_loc: Loc,
    pub unrecognized: SmallVec<[Loc; 1]>,
    /// The keywords of the sections, where the dialect maps those.
    pub keywords: Loc,
    /// The form of the Members section that the member being read is in.
    pub members_section: Option<BlockKind>,
    /// Whether an item of the array has been reported as a property.
    pub lacks_object: bool,
    /// The first block of a list that stands under a heading.
    first_under_heading: Option<Loc>,
}

impl Nested<'_> {
    /// Where problems with the list as a whole are reported.
    pub fn list_loc(&self, definition: &Definition<'_>) -> Loc {
        self.first_under_heading.unwrap_or(definition.loc)
    }
}

/// A keyword with a slip may as well be the name of a member. It is a keyword only where its section fits.
fn role_of_slip(role: Role, base: Option<BaseType>) -> Role {
    let fits = match role {
        Role::Items | Role::Members => base.is_some_and(BaseType::has_items),
        Role::Sample | Role::Default => base.is_some_and(|base| base != BaseType::Object),
        _ => base.is_none_or(|base| base == BaseType::Object),
    };
    if fits { role } else { Role::None }
}

impl<'a> MsonParser<'a> {
    /// Reads the `blocks` that belong to the item or the heading of `definition`, and leaves the rest.
    #[inline(never)]
    pub(super) fn read_nested(
        &mut self,
        definition: &mut Definition<'a>,
        blocks: &mut Cursor<'a>,
        nested: &mut Nested<'a>,
    ) {
        let owner = definition.block;
        let is_content = self.rules.inline_values == InlineValues::Content;
        nested.description = self.block_description(definition, blocks);
        let mark = self.entries.len();
        while let Some(block) = blocks.peek()
            && !self.report.is_out_of_memory()
        {
            let role = if block.is_slip { role_of_slip(block.role, definition.base) } else { block.role };
            let is_section = role.is_type_section()
                && (block.is_item() || owner.is_heading())
                && !self.is_keyword_meant_as_member(block, definition);
            let is_next_heading = block.is_heading() && owner.is_heading();
            if !is_section && !block.is_item() && (is_next_heading || !is_content) {
                break;
            }
            if !nested.has_list {
                self.open_list(definition, block, role);
                nested.has_list = true;
                nested.first_under_heading = owner.is_heading().then(|| self.tree.loc(block));
            }
            // Where inline values are samples, `+ Sample` and `+ Default` in an object are properties.
            let may_be_property = !is_content && definition.base == Some(BaseType::Object) && block.is_item();
            if is_section && (block.role.is_member_group() || !may_be_property) {
                blocks.next();
                let content = if block.is_heading() {
                    blocks.take_run(|block| !block.is_heading())
                } else {
                    self.tree.children(block)
                };
                self.type_section(definition, block, content, nested);
            } else if self.member(definition, block, nested) {
                blocks.next();
            } else {
                break;
            }
        }
        if is_content && definition.base == Some(BaseType::Object) {
            let name = |entry: &Entry<'a>| entry.property_name().filter(|name| !name.is_empty());
            let count = keep_last_of_each(self.bump, &mut self.entries[mark..], name);
            // To replace a member is regular (MSON 5.4). One that was described was hardly meant to go.
            for replaced in &self.entries[mark + count..] {
                if let Entry::Property(property) = replaced
                    && !property.description.is_empty()
                {
                    self.report.add(property.loc, Slip::ReplacedMember(property.name));
                }
            }
            self.entries.truncate(mark + count);
        }
        nested.entries = pop_slice(self.bump, &mut self.entries, mark);
    }

    /// A keyword with nothing in it is a member if it is in lower case, or `+ Default` in an enum. Warns if so.
    fn is_keyword_meant_as_member(&self, section: &'a Block, definition: &Definition<'a>) -> bool {
        let is_value = definition.base == Some(BaseType::Enum) && !section.role.is_member_group();
        let is_letter = |byte: u8| byte.is_ascii_lowercase() || (is_value && byte.is_ascii_uppercase());
        let is_meant = self.rules.reads_slips
            && section.is_item()
            && definition.base.is_some_and(|base| !base.is_primitive())
            && self.tree.signature(section).bytes().all(is_letter)
            && !section.has_more_lines()
            && self.tree.children(section).peek().is_none();
        if is_meant {
            let correction = correct_bare_keyword(self.tree.signature(section));
            correction.report(self.bump, self.tree.sources, self.report, self.tree.signature_loc(section));
        }
        is_meant
    }

    /// The text before the first member. After it, even list items are text until a type section names them members.
    fn block_description(&self, definition: &Definition<'a>, blocks: &mut Cursor<'a>) -> Prose<'a> {
        let (tree, owner, strict) = (self.tree, definition.block, self.rules.member_paragraphs);
        let more_lines = if !owner.is_item() || !owner.has_more_lines() {
            ""
        } else if self.rules.trims_descriptions {
            tree.trimmed_more_lines(owner)
        } else {
            tree.unescape(tree.more_lines(owner))
        };
        let opens_text =
            |block: &Block| if strict { block.is_paragraph() } else { !block.is_item() && !block.is_heading() };
        if more_lines.is_empty() && !blocks.peek().is_some_and(opens_text) {
            return Prose::NONE;
        }
        let run = if owner.is_item() {
            blocks.take_run(|block| !block.role.is_type_section())
        } else if strict {
            blocks.take_run(Block::is_paragraph)
        } else {
            blocks.take_run(|block| !block.is_heading() && !block.role.is_type_section())
        };
        self.check_prose_of_value(run, definition.base, owner.is_heading());
        self.item_description(owner, more_lines, run)
    }

    /// Settles the type of an untyped member by the first thing nested in it.
    fn open_list(&mut self, definition: &mut Definition<'a>, first: &Block, role: Role) {
        let is_content = self.rules.inline_values == InlineValues::Content;
        definition.base = definition.base.or(match role {
            Role::Sample | Role::Default if is_content => Some(definition.implied),
            Role::Items | Role::Members if is_content => None,
            _ => Some(BaseType::Object),
        });
        if first.is_item() && definition.named.is_some_and(|id| self.types[id].origin == Origin::Schema) {
            self.refuse_schema_type(self.tree.loc(first), "given more members");
        }
    }

    fn type_section(
        &mut self,
        definition: &mut Definition<'a>,
        section: &'a Block,
        content: Cursor<'a>,
        nested: &mut Nested<'a>,
    ) {
        self.record_type_section(section, content);
        self.check_keyword(section);
        if section.is_heading() {
            nested.keywords = nested.keywords.join(self.tree.loc(section));
        }
        if section.role.is_member_group() {
            self.member_group(definition, section, content, nested);
        } else if self.rules.inline_values == InlineValues::Content {
            self.content_section(definition, section, content, nested);
        } else {
            self.samples_section(definition, section, content, nested);
        }
    }

    /// `Properties`, `Items` or `Members`
    fn member_group(
        &mut self,
        definition: &mut Definition<'a>,
        section: &'a Block,
        content: Cursor<'a>,
        nested: &mut Nested<'a>,
    ) {
        let is_content = self.rules.inline_values == InlineValues::Content;
        let loc = self.tree.signature_loc(section);
        let fits = match (section.role, definition.base) {
            (Role::Properties, base) => base == Some(BaseType::Object),
            (_, Some(base)) if is_content || section.is_heading() => base.has_items(),
            (Role::Items, base) => base == Some(BaseType::Array),
            (_, base) => base == Some(BaseType::Enum),
        };
        if definition.block.is_heading() && section.is_item() && (fits || is_content) {
            self.report.add(loc, Problem::GroupAsItem(self.tree.signature(section)));
        }
        if fits {
            nested.members_section = (section.role == Role::Members).then_some(section.kind);
            for block in content {
                self.member(definition, block, nested);
            }
            nested.members_section = None;
        } else if is_content {
            if !self.has_faulty_type(definition) {
                self.report.add(loc, Problem::GroupOfOtherKind);
            }
            if section.is_heading() && definition.base.is_some_and(BaseType::is_primitive) {
                self.ignore_block(section);
                self.ignore_blocks(content);
            }
        } else if (section.role, definition.base) == (Role::Items, Some(BaseType::Enum)) {
            self.report.add(loc, Problem::ItemsOfEnum);
        } else {
            self.unrecognized_member(definition, section, nested);
        }
    }

    /// Reads one member of a list. Returns whether the list can go on.
    #[inline]
    pub(super) fn member(
        &mut self,
        definition: &mut Definition<'a>,
        block: &'a Block,
        nested: &mut Nested<'a>,
    ) -> bool {
        let is_content = !self.rules.members_need_sections;
        let base = *definition.base.get_or_insert(BaseType::Object);
        if block.next.is_multiple_of(16) {
            self.report.has_room(self.entries.len() * size_of::<Entry<'_>>(), definition.loc);
        }
        match block.role {
            _ if !is_content && (base.is_primitive() || !block.is_item() || self.tree.signature(block).is_empty()) => {
                self.unrecognized_member(definition, block, nested)
            }
            Role::Include if self.is_mixin(block) => {
                if !self.mixin(block, base) && !is_content {
                    nested.unrecognized.push(self.tree.loc(block));
                }
            }
            Role::OneOf if base == BaseType::Object => self.one_of(block),
            Role::OneOf if is_content => {
                self.ignore(block, Problem::ChoiceOutsideObject);
            }
            _ if base.is_primitive() => {
                self.report.muted_if(definition.is_faulty, || {
                    self.ignore(block, Problem::MembersOfPrimitive(Word(base.name())));
                });
                return false;
            }
            _ if !block.is_item() => self.ignore_block(block),
            _ if base == BaseType::Object => self.property(block),
            _ if is_content => {
                let item = self.item(block, definition.implied_item);
                if base == BaseType::Array {
                    self.check_item_of_array(block, item, definition, nested);
                } else {
                    self.check_member_of_enum(block, item);
                }
                self.entries.push(Entry::Item(item));
            }
            _ => self.sampled_item(definition, block, nested),
        }
        true
    }

    pub(super) fn unrecognized_member(&mut self, definition: &Definition<'a>, block: &Block, nested: &mut Nested<'a>) {
        nested.unrecognized.push(self.tree.loc(block));
        match definition.base {
            Some(base) if base.is_primitive() || base == BaseType::Array => {
                let text = self.tree.content(self.tree.line(block.first_line));
                self.report.add(nested.list_loc(definition), Problem::StrayMember(text, Word(base.name())));
                self.record.lines(Kind::Error, block.first_line..block.end_line);
            }
            _ => self.ignore_block(block),
        }
    }
}
