//! Named types, Attributes, and the members in them: properties, items, mixins and One Of.

use super::cycles::How;
use super::definition::{Definition, Place, has_quoted_attribute};
use super::nested::Nested;
use super::{Attrs, BaseType, Choice, Entry, Mixin, More, MsonParser, OneOf, Origin, Property, Prose, TypeId, Value};
use crate::arena::{ArenaString, ArenaVec, pop_slice};
use crate::diagnostic::{Problem, Word};
use crate::dialect::InlineValues;
use crate::scan::inline::{strip_code_span, strip_emphasis, strip_link};
use crate::simd::ByteSet;
use crate::source::Loc;
use crate::syntax::signature::{Grammar, Signature};
use crate::syntax::{Block, Cursor, Role, after_keyword};

static RESERVED: ByteSet = ByteSet::of(b"[]:\\()<>{}_*+`-");

impl<'a, 't> MsonParser<'a, 't> {
    /// `# Name (type)` and the blocks under it.
    pub fn named_type(&mut self, heading: &Block, blocks: &mut Cursor<'t>, id: Option<TypeId>) -> &'a Value<'a> {
        let (signature, loc) = (self.type_signature(heading), self.tree.loc(heading));

        if self.rules.inline_markdown
            && !self.tree.heading(heading).text.starts_with('`')
            && RESERVED.is_in(signature.name)
        {
            self.report.add(loc, Problem::ReservedInTypeName(signature.name));
        }
        if signature.name.is_empty() {
            self.report.add(loc, Problem::TypeWithoutName);
        }
        self.root(&signature, heading, blocks, id)
    }

    /// `+ Attributes (type)`. In a named resource, it defines the type `id`.
    pub fn attributes(&mut self, item: &Block, id: Option<TypeId>) -> &'a Value<'a> {
        self.root(&self.type_signature(item), item, &mut self.tree.children(item), id)
    }

    fn root(
        &mut self,
        signature: &Signature<'a>,
        block: &Block,
        blocks: &mut Cursor<'t>,
        id: Option<TypeId>,
    ) -> &'a Value<'a> {
        self.owner = id;
        let loc = self.tree.signature_loc(block);
        let attributes = signature.attributes.filter(|attributes| self.report.has_room_for_signature(attributes, loc));
        let mut definition =
            self.definition(&Signature { attributes, ..*signature }, Place::Root, BaseType::Object, loc);
        if let Some(id) = id {
            // A circle of parents has been cut in the table.
            definition.named = definition.named.and(self.types[id].parent);
        }
        if let Some(parent) = definition.named {
            self.record_use(parent, How::Parent, definition.loc);
            if self.types[parent].origin == Origin::Schema && block.is_heading() {
                self.refuse_schema_type(definition.loc, "inherited from");
            }
        }
        if self.rules.inline_values == InlineValues::Content || block.is_heading() {
            definition.base = definition.base.or(Some(BaseType::Object));
        }
        let value = &*self.bump.alloc(self.value(&Signature::default(), &mut definition, block, blocks, Place::Root).0);
        if let Some(id) = self.owner.take() {
            self.types[id].value = Some(value);
        }
        value
    }

    pub(super) fn refuse_schema_type(&mut self, loc: Loc, use_: &str) {
        self.report.add_unless_tolerant(loc, Problem::MisusedSchemaType(Word(use_)));
    }

    /// Reads what is nested in `block`, and makes a value of it all. Also returns the block description.
    #[inline]
    pub(super) fn value(
        &mut self,
        signature: &Signature<'a>,
        definition: &mut Definition<'a>,
        block: &Block,
        blocks: &mut Cursor<'t>,
        place: Place,
    ) -> (Value<'a>, Prose<'a>) {
        let mut nested = Nested::default();
        let is_content = self.rules.inline_values == InlineValues::Content;
        if is_content {
            self.infer_array(signature, definition);
        }
        if blocks.peek().is_some() || block.has_more_lines() {
            self.read_nested(definition, block, blocks, &mut nested);
        }
        let value = match is_content {
            true => self.with_content(signature, definition, &nested, place),
            false => self.with_samples(signature, definition, &nested, place, block),
        };
        if self.rules.strict_types {
            self.record_member_uses(&value, place, definition.loc);
        }
        (value, nested.description)
    }

    fn record_member_uses(&mut self, value: &Value<'a>, place: Place, loc: Loc) {
        if let Some(named) = value.named.filter(|_| place == Place::Property) {
            let is_extended = value.has_list || value.base == BaseType::Array;
            self.record_use(
                named,
                if is_extended && value.base == BaseType::Object { How::ExtendedMember } else { How::Member },
                loc,
            );
        }
        for named in value.more.item_types.iter().filter_map(|item| item.named) {
            self.record_use(named, How::Member, loc);
        }
        let is_closed = |value: &Value<'a>| {
            value.attrs.has(Attrs::CLOSED) || value.named.is_some_and(|id| self.types[id].attrs.has(Attrs::CLOSED))
        };
        let members = value.entries.iter().filter_map(|entry| match entry {
            Entry::Property(property) if is_closed(&property.value) || (is_closed(value) && place != Place::Item) => {
                let first_item =
                    property.value.more.item_types.first().filter(|_| property.value.base == BaseType::Array);
                Some((first_item.unwrap_or(&property.value).named?, property.loc))
            }
            _ => None,
        });
        for (named, loc) in members.collect::<smallvec::SmallVec<[_; 4]>>() {
            self.record_use(named, How::FixedMember, loc);
        }
    }

    /// The first line of a member, and where its problems are reported.
    #[inline]
    pub fn member_signature(&mut self, item: &Block, grammar: Grammar) -> (Signature<'a>, Loc) {
        let (line, strict) = (self.tree.signature(item), self.rules.strict_signatures);
        let loc = if strict { self.tree.loc(item) } else { self.tree.signature_loc(item) };
        if !self.report.has_room_for_signature(line, loc) {
            return (Signature::default(), loc);
        }
        let mut signature = Signature::read(self.tree.unescape(line), grammar, self.rules.inline_markdown);
        if has_quoted_attribute(&signature) {
            signature.attributes = Signature::read(line, grammar, self.rules.inline_markdown).attributes;
        }
        if strict && signature.description.is_empty() {
            signature.description = signature.stray;
        }
        if grammar.has_name && signature.name.is_empty() && (strict || !line.is_empty()) {
            self.report.add(loc, Problem::MemberWithoutName);
        }
        if signature.value == Some("") && (grammar.has_name || !strict) {
            self.report.add(loc, Problem::NoValueAfterColon);
        }
        (signature, loc)
    }

    /// `+ name: value (type) - description`
    #[inline]
    pub(super) fn property(&mut self, item: &Block) {
        if self.plain_property(item).is_none() {
            self.any_property(item);
        }
    }

    #[inline(never)]
    fn any_property(&mut self, item: &Block) {
        let (signature, loc) = self.member_signature(item, Grammar::PROPERTY);
        let mut definition = self.definition(&signature, Place::Property, BaseType::String, loc);
        let (name, variable_type) = match strip_emphasis(signature.name).filter(|_| self.rules.inline_markdown) {
            Some(inside) => self.variable_name(inside, loc),
            None => (strip_code_span(signature.name), None),
        };
        let (value, block_description) =
            self.value(&signature, &mut definition, item, &mut self.tree.children(item), Place::Property);
        let description = self.describe(signature.description, "\n\n", block_description, loc);
        if !name.is_empty() || variable_type.is_some_and(|key| key != "string") || self.rules.strict_signatures {
            self.entries.push(Entry::Property(self.bump.alloc(Property {
                name,
                variable_type,
                description,
                value,
                loc,
            })));
        }
    }

    /// `*name (Type)*`: the sample of the key, and its type.
    fn variable_name(&mut self, inside: &'a str, loc: Loc) -> (&'a str, Option<&'a str>) {
        let signature = Signature::read(inside, Grammar { description_mark: None, ..Grammar::ITEM }, false);
        let key = self.definition(&signature, Place::Item, BaseType::String, loc).value();
        if key.base != BaseType::String {
            self.report.add(loc, Problem::VariableNameType(key.type_name));
        }
        (signature.plain_value(), Some(key.type_name))
    }

    /// `+ value (type) - description`
    pub(super) fn item(&mut self, item: &Block, implied: BaseType) -> &'a Value<'a> {
        self.plain_item(item, implied).unwrap_or_else(|| self.any_item(item, implied))
    }

    #[inline(never)]
    fn any_item(&mut self, item: &Block, implied: BaseType) -> &'a Value<'a> {
        let (signature, loc) = self.member_signature(item, Grammar::ITEM);
        let mut definition = self.definition(&signature, Place::Item, implied, loc);
        let (mut value, block_description) =
            self.value(&signature, &mut definition, item, &mut self.tree.children(item), Place::Item);
        // Drafter's shape has no place for the inline description of an object in a list.
        let has_place = value.base != BaseType::Object || self.rules.inline_values == InlineValues::Samples;
        let description =
            self.describe(if has_place { signature.description } else { "" }, "\n", block_description, loc);
        if !description.is_empty() {
            value.more = More { description, ..*value.more }.store(self.bump);
        }
        self.bump.alloc(value)
    }

    /// Joins the description in a signature to the one under it.
    #[inline(always)]
    pub fn describe(&self, inline: &'a str, separator: &str, block: Prose<'a>, signature: Loc) -> Prose<'a> {
        if inline.is_empty() {
            return block;
        }
        let loc = if self.rules.strict_signatures { self.tree.sources.loc_of(inline) } else { signature };
        if block.is_empty() {
            return Prose { text: inline, loc };
        }
        Prose { text: self.join([inline, separator, block.text]), loc: loc.join(block.loc) }
    }

    #[inline(never)]
    fn join(&self, pieces: [&str; 3]) -> &'a str {
        let mut text = ArenaString::with_capacity_in(pieces.iter().map(|piece| piece.len()).sum(), self.bump);
        text.extend(pieces);
        text.into_bump_str()
    }

    /// `+ Include Name`. Returns whether the mixin fits a list of type `within`, and so was added.
    pub(super) fn mixin(&mut self, item: &Block, within: BaseType) -> bool {
        let strict = self.rules.strict_types;
        let loc = if strict { self.tree.loc(item) } else { self.tree.signature_loc(item) };
        let mut name =
            after_keyword(self.tree.unescape(self.tree.signature(item)), "include").unwrap_or_default().trim_ascii();
        if self.rules.inline_markdown {
            let signature = Signature::read(name, Grammar::TYPE, false);
            let is_instance = name.ends_with(')') && !signature.name.is_empty() && self.look_up(name).is_some();
            let text =
                if signature.name.is_empty() { super::definition::type_text(&signature) } else { signature.name };
            name = if is_instance {
                name
            } else {
                super::generic::bind(strip_code_span(strip_link(text)), self.bindings())
            };
            name = self.split_type(name).0;
        }
        let found = self.type_named(name).filter(|found| !strict || found.named.is_some());
        match found {
            _ if strict && self.options.tolerant => {}
            None => self.report_undefined(loc, Problem::UnknownType(name), name),
            Some(found) if found.base.is_primitive() => {
                self.report.add(loc, Problem::PrimitiveMixin(name, Word(found.base.name())));
                if !strict {
                    self.report.add(loc, Problem::MixinIgnored(Word(within.name())));
                }
                return false;
            }
            Some(found) if found.named.is_some_and(|id| self.types[id].origin == Origin::Schema) => {
                self.refuse_schema_type(loc, "included")
            }
            Some(found) if strict && found.base != within => {
                self.report.add(loc, Problem::MixinRefused(name, Word(found.base.name()), Word(within.name())));
            }
            Some(found) if found.base.has_items() != within.has_items() || within.is_primitive() => {
                self.report.add(loc, Problem::MixinOfOtherKind(name, Word(found.base.name())));
                return false;
            }
            Some(_) => {}
        }
        self.tree.children(item).filter(|_| !strict).for_each(|block| self.ignore_block(block));
        let named = found.and_then(|found| found.named);
        if let Some(named) = named {
            self.record_use(named, How::Mixin, loc);
        }
        let name = found.map_or(name, |found| found.type_name);
        self.entries.push(Entry::Mixin(self.bump.alloc(Mixin { name, named, loc })));
        true
    }

    /// `+ One Of`, where each nested item is a choice.
    pub(super) fn one_of(&mut self, item: &Block) {
        let (tree, strict) = (self.tree, self.rules.strict_signatures);
        let mut choices = ArenaVec::new_in(self.bump);
        for block in tree.children(item) {
            let mark = self.entries.len();
            let mut description = "";
            if !block.is_item() {
                self.ignore_block(block);
                continue;
            } else if strict && tree.signature(block).is_empty() {
                continue;
            }
            let group = strict.then(|| {
                Signature::read(
                    tree.signature(block),
                    Grammar { has_attributes: false, value_mark: None, ..Grammar::PROPERTY },
                    false,
                )
            });
            let group = group.filter(|signature| after_keyword(signature.name, "properties") == Some(""));
            if block.role == Role::Properties || group.is_some() {
                description = group.map_or("", |signature| signature.description);
                tree.children(block).for_each(|member| self.choice_member(member));
            } else {
                self.choice_member(block);
            }
            choices.push(Choice {
                entries: pop_slice(self.bump, &mut self.entries, mark),
                description,
                loc: tree.loc(block),
            });
        }
        if choices.is_empty() && !strict {
            self.report.add(tree.loc(item), Problem::NoChoices);
        }
        self.entries
            .push(Entry::OneOf(self.bump.alloc(OneOf { choices: choices.into_bump_slice(), loc: tree.loc(item) })));
    }

    fn choice_member(&mut self, block: &Block) {
        match block.role {
            _ if !block.is_item() => self.ignore_block(block),
            Role::Include if !self.rules.strict_signatures => drop(self.mixin(block, BaseType::Object)),
            Role::OneOf if !self.rules.strict_signatures => self.one_of(block),
            _ => self.property(block),
        }
    }

    /// Warns of a block that has no meaning where it stands.
    #[cold]
    pub fn ignore_block(&mut self, block: &Block) {
        let (loc, text) = (self.tree.loc(block), self.tree.content(self.tree.line(block.first_line)));
        if block.is_heading() {
            self.report.add(loc, Problem::StrayHeading(text));
        } else {
            self.report.add(loc, Problem::StrayBlock(text));
        }
    }
}
