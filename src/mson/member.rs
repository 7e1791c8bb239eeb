//! The members of a data structure: properties, items and One Of.

use super::MsonParser;
use super::definition::{Definition, Place, type_text};
use crate::arena::{ArenaVec, pop_slice};
use crate::diagnostic::Problem;
use crate::dialect::InlineValues;
use crate::model::{BaseType, Choice, Entry, More, OneOf, Property, Prose, Value};
use crate::record::{Kind, Subject};
use crate::scan::inline::{strip_code_span, strip_emphasis};
use crate::source::Loc;
use crate::syntax::signature::{DescriptionMark, Grammar, Signature};
use crate::syntax::{Block, Cursor, Role, after_keyword};

impl<'a> MsonParser<'a> {
    /// Makes `value` of a signature and of the `blocks` under it. Returns the description among those.
    #[inline]
    pub(super) fn read_value(
        &mut self,
        value: &mut Value<'a>,
        signature: &Signature<'a>,
        definition: &mut Definition<'a>,
        blocks: &mut Cursor<'a>,
        place: Place,
    ) -> Prose<'a> {
        let is_content = self.rules.inline_values == InlineValues::Content;
        if is_content && signature.has_comma {
            self.infer_array(signature, definition);
        }
        let mut nested = None;
        if blocks.peek().is_some() || definition.block.has_more_lines() {
            self.read_nested(definition, blocks, nested.insert(Default::default()));
        }
        let description = nested.as_ref().map_or(Prose::NONE, |nested| nested.description);
        if is_content {
            self.fill_with_content(value, signature, definition, nested.as_ref(), place);
        } else {
            *value = self.with_samples(signature, definition, &nested.unwrap_or_default(), place);
        }
        if self.rules.checks_recursion {
            self.add_member_uses(value, place, definition.loc);
        }
        description
    }

    /// The base type that a signature names.
    fn named_base(&self, signature: &Signature<'a>) -> Option<BaseType> {
        let written = type_text(signature.attributes());
        let read = self.correct_type(written).map_or(written, |slip| slip.apply(self.bump).read);
        self.base_of(self.split_type(read).0)
    }

    /// `+ name: value (type) - description`
    pub(super) fn property(&mut self, item: &'a Block) {
        let loc = self.member_loc(item);
        let signature = self.member_signature(item, Grammar::PROPERTY, loc, |it| self.named_base(it));
        let mut definition = self.definition(item, &signature, Place::Property, BaseType::String, loc);
        let property = self.bump.alloc_with(|| Property {
            name: strip_code_span(signature.name),
            variable_type: None,
            description: Prose::NONE,
            value: Value::of(BaseType::String),
            loc,
        });
        if self.rules.variable_names
            && let Some(inside) = strip_emphasis(signature.name)
        {
            self.variable_name(item, inside, property);
            self.record.signature(Kind::Name, item, &Signature { name: "", ..signature });
        } else {
            self.record.signature(Kind::Name, item, &signature);
        }
        let mut children = self.tree.children(item);
        let below = self.read_value(&mut property.value, &signature, &mut definition, &mut children, Place::Property);
        property.description = self.describe(signature.description, "\n\n", below, loc);

        let property = &*property;
        let has_key = !property.name.is_empty() || property.variable_type.is_some_and(|key| key != "string");
        if has_key || self.rules.keeps_empty_nodes {
            self.entries.push(Entry::Property(property));
        }
        self.record.item(Kind::Member, item, Subject::Property(property));
    }

    /// `*name (Type)*`: the sample of the key, and its type.
    #[cold]
    fn variable_name(&mut self, item: &'a Block, inside: &'a str, property: &mut Property<'a>) {
        let grammar = Grammar { description_mark: DescriptionMark::None, ..Grammar::ITEM };
        let signature = Signature::read(inside, grammar, false);
        self.record.signature(Kind::Name, item, &Signature { name: signature.value.unwrap_or_default(), ..signature });
        let key = self.definition(item, &signature, Place::Item, BaseType::String, property.loc).value();
        if key.base != BaseType::String {
            self.report.add(property.loc, Problem::VariableNameType(key.type_name));
        }
        property.name = signature.plain_value();
        property.variable_type = Some(key.type_name);
    }

    /// `+ value (type) - description`
    pub(super) fn item(&mut self, item: &'a Block, implied: BaseType) -> &'a Value<'a> {
        let loc = self.member_loc(item);
        let signature = self.member_signature(item, Grammar::ITEM, loc, |it| self.named_base(it));
        let mut definition = self.definition(item, &signature, Place::Item, implied, loc);
        let value = self.bump.alloc(Value::of(implied));
        let below = self.read_value(value, &signature, &mut definition, &mut self.tree.children(item), Place::Item);
        // Drafter's shape has no place for the inline description of an object in a list.
        let has_place = value.base != BaseType::Object || self.rules.describes_inline_objects;
        let description = self.describe(if has_place { signature.description } else { "" }, "\n", below, loc);
        if !description.is_empty() {
            value.more = More { description, ..*value.more }.store(self.bump);
        }
        let value = &*value;
        self.record.signature(Kind::Name, item, &signature);
        self.record.item(Kind::Member, item, Subject::Item(value));
        value
    }

    /// `+ One Of`, where each nested item is a choice.
    pub(super) fn one_of(&mut self, item: &'a Block) {
        let (tree, keeps_empty) = (self.tree, self.rules.keeps_empty_nodes);
        let mut choices = ArenaVec::new_in(self.bump);
        for block in tree.children(item) {
            if !block.is_item() {
                self.ignore_block(block);
            } else if !(keeps_empty && tree.signature(block).is_empty()) {
                choices.push(self.choice(block));
            }
        }
        let loc: Loc = tree.loc(item);
        if choices.is_empty() && !keeps_empty {
            self.report.add(loc, Problem::NoChoices);
        }
        self.check_keyword(item);
        self.record.keyword_item(Kind::OneOf, item);
        self.entries.push(Entry::OneOf(self.bump.alloc(OneOf { choices: choices.into_bump_slice(), loc })));
    }

    /// One member, or several under `+ Properties`.
    fn choice(&mut self, item: &'a Block) -> Choice<'a> {
        let mark = self.entries.len();
        let group = self.group_of_choice(item);
        match &group {
            Some(signature) => {
                self.check_keyword(item);
                self.record.signature(Kind::Keyword, item, signature);
                self.record.item(Kind::MemberGroup, item, Subject::None);
                for member in self.tree.children(item) {
                    self.choice_member(member);
                }
            }
            None => self.choice_member(item),
        }
        Choice {
            entries: pop_slice(self.bump, &mut self.entries, mark),
            description: group.map_or("", |signature| signature.description),
            loc: self.tree.loc(item),
        }
    }

    /// The signature of a choice, if it is `Properties`. A strict one may have a description.
    fn group_of_choice(&self, item: &Block) -> Option<Signature<'a>> {
        if item.role != Role::Properties && !self.rules.flat_choices {
            return None;
        }
        let grammar = Grammar { has_attributes: false, value_mark: None, ..Grammar::PROPERTY };
        let signature = Signature::read(self.tree.signature(item), grammar, false);
        let is_group = item.role == Role::Properties || after_keyword(signature.name, "properties") == Some("");
        is_group.then_some(signature)
    }

    fn choice_member(&mut self, block: &'a Block) {
        let may_nest = !self.rules.flat_choices;
        match block.role {
            _ if !block.is_item() => self.ignore_block(block),
            Role::Include if may_nest && self.is_mixin(block) => drop(self.mixin(block, BaseType::Object)),
            Role::OneOf if may_nest => self.one_of(block),
            _ => self.property(block),
        }
    }
}
