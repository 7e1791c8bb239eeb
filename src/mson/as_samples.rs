//! Values where the text after the colon is a sample.

use smallvec::SmallVec;

use super::definition::{Definition, Place, split_type};
use super::nested::Nested;
use super::sample_text::{convert, placeholder, split_samples};
use super::{Attribute, Attrs, BaseType, Constraint, Entry, More, MsonParser, Prose, Value};
use crate::arena::{ArenaVec, pop_slice};
use crate::diagnostic::{Problem, Word};
use crate::json::Json;
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::signature::{Grammar, Signature, split_list, split_values};
use crate::syntax::{Block, BlockKind, Cursor, Role};

impl<'a> MsonParser<'a> {
    pub(super) fn with_samples(
        &mut self,
        signature: &Signature<'a>,
        definition: &Definition<'a>,
        nested: &Nested<'a>,
        place: Place,
        block: &'a Block,
    ) -> Value<'a> {
        let (bump, loc) = (self.bump, definition.loc);
        let mut value =
            Value { has_list: nested.has_list || block.is_heading(), entries: nested.entries, ..definition.value() };
        if !value.is_typed && definition.base.is_none() {
            (value.base, value.type_name) = (BaseType::String, "string");
        }
        let text = signature.value.filter(|text| !text.is_empty());
        if place == Place::Property {
            self.check_signature(signature, definition, &mut value);
        } else if place == Place::Item && value.attrs.has(Attrs::DEFAULT) {
            value.attrs = value.attrs.without(Attrs::VALUE_ROLE);
        }

        let inherited = self.more_of_type(&value);
        let mut samples =
            SmallVec::<[_; 2]>::from_slice(&inherited.samples[..inherited.samples.len() - inherited.section_samples]);
        let mut defaults: SmallVec<[_; 2]> = inherited.default.into_iter().collect();
        if let Some(text) = text {
            if value.base.has_items() {
                split_values(text).for_each(|written| self.record.word(Kind::Value, block, written));
            } else {
                self.record.word(Kind::Value, block, text);
            }
            let plain = signature.plain_value();
            value.literal = convert(bump, value.base, plain).or(Some(Json::String(plain)));
            let has_list = value.base == BaseType::Object && nested.has_list && place == Place::Property;
            for _ in 0..usize::from(value.base == BaseType::Object && value.is_typed) + usize::from(has_list) {
                self.report.add(loc, Problem::ValueOfObject(text));
            }
            if !(value.base == BaseType::Object && value.is_typed)
                && (place == Place::Property || value.attrs.has(Attrs::SAMPLE))
            {
                let first = samples.len();
                self.inline_samples(text, definition, &value, &mut samples);
                defaults.extend(samples[first..].iter().copied().filter(|_| value.attrs.has(Attrs::DEFAULT)));
            }
        }
        for (count, loc) in [(defaults.len(), loc), (nested.defaults.len(), nested.list_loc(definition))] {
            if count > 1 {
                self.report.add(loc, Problem::SeveralDefaults);
            }
        }
        samples.extend_from_slice(&nested.samples);

        let mut section_samples = 0;
        if value.base == BaseType::Enum {
            section_samples = nested.samples.len();
            if nested.has_list && self.enum_type(definition).is_none() {
                self.report.add(
                    nested.entries.first().filter(|_| block.is_heading()).map_or(loc, |first| first.loc()),
                    Problem::StructuredEnumMembers,
                );
            }
        }
        if value.base == BaseType::Array && !definition.item_types.is_empty() {
            let mark = self.entries.len();
            for item in definition.item_types {
                let More { samples, section_samples, default, .. } = *self.more_of_type(item);
                let more =
                    More { samples: &samples[..samples.len() - section_samples], default, ..More::NONE }.store(bump);
                self.entries.push(Entry::Item(bump.alloc(Value { more, ..*item })));
            }
            self.entries.extend_from_slice(nested.entries);
            value.entries = pop_slice(bump, &mut self.entries, mark);
        }
        let description = if place == Place::Root { nested.description } else { Prose::NONE };
        value.loc = match place {
            Place::Item => loc,
            _ => {
                let values = nested.samples.iter().chain(&nested.defaults);
                let locs = nested
                    .entries
                    .iter()
                    .chain(values.clone().flat_map(|value| value.entries))
                    .map(|entry| entry.loc());
                let own = value
                    .literal
                    .filter(|_| !signature.plain_value().is_empty())
                    .map_or(Loc::NONE, |_| self.tree.sources.loc_of(signature.plain_value()));
                let locs = locs.chain(values.map(|value| value.loc)).chain(nested.unrecognized.iter().copied());
                locs.chain([own, nested.keywords, description.loc]).fold(definition.words, Loc::join)
            }
        };
        let attributes = self.check_fit(&mut value, definition, place);
        value.more = More {
            description,
            item_types: definition.item_types,
            samples: if samples.is_empty() { &[] } else { bump.alloc_slice_copy(&samples) },
            section_samples,
            default: nested.defaults.first().or(defaults.first()).copied(),
            selected: None,
            attributes,
            unrecognized: if nested.unrecognized.is_empty() {
                &[]
            } else {
                bump.alloc_slice_copy(&nested.unrecognized)
            },
        }
        .store(bump);
        value
    }

    /// What a value's named type has of samples and a default.
    fn more_of_type(&self, value: &Value<'a>) -> &'a More<'a> {
        value.named.and_then(|id| self.types[id].value).map_or(&More::NONE, |named| named.more)
    }

    fn check_signature(&mut self, signature: &Signature<'a>, definition: &Definition<'a>, value: &mut Value<'a>) {
        let loc = definition.loc;
        if value.attrs.only(Attrs::VALUE_ROLE) == Attrs::VALUE_ROLE {
            self.report.add(loc, Problem::DefaultAndSample);
            value.attrs = value.attrs.without(Attrs::SAMPLE);
        }
        if value.attrs.has(Attrs::SAMPLE) && signature.plain_value().is_empty() {
            self.report.add(loc, Problem::SampleWithoutValue);
        }
        if definition.type_name == "enum" && value.entries.is_empty() {
            self.report.add(loc, Problem::NoEnumMembers(signature.name));
        }
    }

    /// Warns of the attributes that the type cannot have, and returns those that stay.
    fn check_fit(&mut self, value: &mut Value<'a>, definition: &Definition<'a>, place: Place) -> &'a [Attribute<'a>] {
        let (base, loc, mut attributes) = (value.base, definition.loc, definition.attributes);
        if base == BaseType::Array && value.attrs.has(Attrs::FIXED_TYPE) {
            self.report.add(loc, Problem::FixedTypeArray);
            value.attrs = value.attrs.without(Attrs::FIXED_TYPE);
            let kept =
                attributes.iter().copied().filter(|attribute| !matches!(attribute, Attribute::Flag(Attrs::FIXED_TYPE)));
            attributes = ArenaVec::from_iter_in(kept, self.bump).into_bump_slice();
        }
        let fits = |attribute: &Attribute<'_>| match *attribute {
            Attribute::Flag(flag) if flag.has(Attrs::PRESENCE) => place == Place::Property,
            Attribute::Flag(flag) => flag != Attrs::FIXED_TYPE || base == BaseType::Object,
            Attribute::Constraint(constraint, _) => base.is_primitive() || constraint.keyword(base).is_some(),
        };
        if !attributes.iter().all(fits) {
            self.report.add(loc, Problem::UnfitAttributes(Word(base.name())));
        }
        for attribute in attributes {
            let (name, wanted) = match attribute {
                Attribute::Constraint(which @ (Constraint::Pattern | Constraint::Format), _) => {
                    (which.element_name(), BaseType::String)
                }
                Attribute::Constraint(which @ (Constraint::Minimum | Constraint::Maximum), _) => {
                    (which.element_name(), BaseType::Number)
                }
                _ => continue,
            };
            if base != wanted || !value.is_typed {
                self.report.add(loc, Problem::UnfitConstraint(Word(name), Word(wanted.name())));
            }
        }
        attributes
    }

    /// The types in brackets: the value's own, then those of its furthest ancestor.
    fn all_item_types(&mut self, definition: &Definition<'a>) -> SmallVec<[Value<'a>; 2]> {
        let inherited = definition.named.map_or("", |id| split_type(self.types[id].root_specification).1);
        let inherited = split_list(inherited).map(|name| self.type_named(name).unwrap_or(Value::of(BaseType::Object)));
        definition.item_types.iter().copied().chain(inherited).take(8).collect()
    }

    /// The type of an enum's members, unless the author gave one that they cannot have.
    fn enum_type(&mut self, definition: &Definition<'a>) -> Option<BaseType> {
        match self.all_item_types(definition).first() {
            Some(first) => {
                Some(first.base).filter(|base| first.named.is_none() && base.is_primitive() && *base != BaseType::File)
            }
            None => Some(BaseType::String),
        }
    }

    /// One sample of the type `like`, unless `text` is not of that type.
    fn sample(&mut self, like: &Value<'a>, text: &'a str, loc: Loc, problem_loc: Loc) -> Option<&'a Value<'a>> {
        let literal = convert(self.bump, if like.named.is_some() { BaseType::String } else { like.base }, text);
        if literal.is_none() {
            self.report.add(problem_loc, Problem::WrongSample(text, Word(like.type_name)));
        }
        literal.map(|_| &*self.bump.alloc(Value { literal, loc, ..*like }))
    }

    fn array_of(&self, items: &[&'a Value<'a>]) -> &'a Value<'a> {
        let entries = self.bump.alloc_slice_fill_iter(items.iter().map(|item| Entry::Item(item)));
        self.bump.alloc(Value { entries, ..Value::of(BaseType::Array) })
    }

    fn inline_samples(
        &mut self,
        text: &'a str,
        definition: &Definition<'a>,
        value: &Value<'a>,
        samples: &mut SmallVec<[&'a Value<'a>; 2]>,
    ) {
        let like = match value.base {
            base if base.has_items() => {
                self.all_item_types(definition).into_iter().find(|item| item.base != BaseType::Object)
            }
            base => base.is_primitive().then(|| Value::of(base)),
        };
        let (like, first) = (like.unwrap_or(Value::of(BaseType::String)), samples.len());
        for sample in split_samples(text) {
            let loc = match samples.get(first) {
                Some(earlier) if value.base != BaseType::Array => earlier.loc,
                _ => self.tree.sources.loc_of(sample),
            };
            samples.extend(self.sample(&like, sample, loc, definition.loc));
        }
        if value.base == BaseType::Array {
            let array = self.array_of(&samples[first..]);
            samples.truncate(first);
            samples.push(array);
        }
    }

    /// The values of a Sample or Default section, as values of the type `like`.
    pub fn section_samples(
        &mut self,
        like: &Value<'a>,
        section: &Block,
        content: Cursor<'a>,
        as_array: bool,
    ) -> SmallVec<[&'a Value<'a>; 2]> {
        let tree = self.tree;
        let inline = section.is_item().then(|| tree.signature(section).split_once(':')).flatten().map(|(_, values)| {
            let values = values.trim_ascii_start();
            let values = values.strip_prefix('`').unwrap_or(values);
            values.strip_suffix('`').unwrap_or(values)
        });
        let inline = inline.filter(|inline| self.report.has_room_for_signature(inline, tree.loc(section)));
        let mut values = SmallVec::new();
        for text in split_samples(inline.unwrap_or_default()) {
            self.record.word(Kind::Value, section, text);
            let loc = tree.sources.loc_of(text);
            values.extend(self.sample(like, text, loc, loc));
        }
        for block in content.take_while(|block| block.is_item() || block.is_paragraph()) {
            let text = if block.is_item() { tree.signature(block) } else { tree.paragraph(block).trim_ascii() };
            if block.is_item() {
                self.record.item(Kind::Member, block, Subject::None);
            }
            self.record.word(Kind::Value, block, text);
            values.extend(self.sample(like, text, tree.loc(block), tree.loc(block)));
        }
        if as_array && (inline.is_some() || !values.is_empty()) {
            SmallVec::from_slice(&[self.array_of(&values)])
        } else {
            values
        }
    }

    pub(super) fn samples_section(
        &mut self,
        definition: &Definition<'a>,
        owner: &Block,
        section: &Block,
        content: Cursor<'a>,
        nested: &mut Nested<'a>,
    ) {
        let (own, loc) = (definition.value(), self.tree.loc(section));
        let like = match own.base {
            BaseType::Object => {
                return self.report.add(nested.list_loc(definition), Problem::SampleOfObject);
            }
            BaseType::Enum => Value::of(self.enum_type(definition).unwrap_or(BaseType::String)),
            BaseType::Array => definition.item_types.first().copied().unwrap_or(Value::of(BaseType::String)),
            _ => Value { attrs: Attrs::NONE, ..own },
        };
        let is_complex = own.base == BaseType::Array
            && definition.item_types.iter().any(|item| item.named.is_some() || !item.base.is_primitive());
        if is_complex {
            let problem_loc = if section.is_heading() { loc } else { nested.list_loc(definition) };
            self.report.add(problem_loc, Problem::SampleOfStructuredArray);
        }
        if section.is_heading() && (is_complex || (own.base == BaseType::Enum && self.entries.is_empty())) {
            if !is_complex {
                self.report.add(loc, Problem::SampleBeforeMembers);
            }
            return nested.unrecognized.push(content.fold(loc, |all, block| all.join(self.tree.loc(block))));
        }
        let values = self.section_samples(&like, section, content, own.base == BaseType::Array);
        if own.base.is_primitive() && section.is_item() {
            nested.keywords = nested.keywords.join(loc);
        }
        if is_complex {
            return;
        }
        let list = if section.role == Role::Sample { &mut nested.samples } else { &mut nested.defaults };
        list.extend(values);
        if section.role == Role::Default && section.is_heading() && owner.is_heading() {
            let extra =
                list.iter().skip(1).flat_map(|value| value.entries.iter().map(|entry| entry.loc()).chain([value.loc]));
            nested.unrecognized.extend(extra.filter(|loc| !loc.is_none()));
        }
    }

    /// An item of an array, or a member of an enum.
    pub(super) fn sampled_item(&mut self, definition: &Definition<'a>, block: &'a Block, nested: &mut Nested<'a>) {
        let signature = Signature::read(self.tree.signature(block), Grammar::ITEM, false);
        let type_name = super::definition::type_text(&signature);
        let has_two_types = signature
            .attribute_list()
            .filter(|text| Attrs::from_name(text).is_none() && !text.contains('='))
            .nth(1)
            .is_some();
        if signature.is_unclosed || has_two_types || (signature.value.is_none_or(str::is_empty) && type_name.is_empty())
        {
            return self.unrecognized_member(definition, block, nested);
        }
        let item = match definition.base {
            base if base == Some(BaseType::Enum) || nested.members_section.is_some() => {
                self.enum_member(&signature, type_name, definition, block, nested)
            }
            _ => Some(self.array_item(definition, block, nested)),
        };
        match item {
            Some(item) => self.entries.push(Entry::Item(item)),
            None => nested.unrecognized.push(self.tree.loc(block)),
        }
    }

    fn array_item(&mut self, definition: &Definition<'a>, block: &'a Block, nested: &Nested<'a>) -> &'a Value<'a> {
        let item = self.item(block, BaseType::String);
        let implied = definition.item_types.first().copied().unwrap_or(Value::of(BaseType::String));
        if item.is_typed || item.has_list || implied.named.is_some() || !implied.base.is_primitive() {
            return item;
        }
        let text = item.literal.and_then(Json::scalar_text).unwrap_or_default();
        let literal = convert(self.bump, implied.base, text).or_else(|| {
            self.report.add(nested.list_loc(definition), Problem::WrongItem(text, Word(implied.type_name)));
            Some(placeholder(implied.base))
        });
        self.bump.alloc(Value { base: implied.base, type_name: implied.type_name, is_typed: true, literal, ..*item })
    }

    fn enum_member(
        &mut self,
        signature: &Signature<'a>,
        type_name: &'a str,
        definition: &Definition<'a>,
        block: &'a Block,
        nested: &Nested<'a>,
    ) -> Option<&'a Value<'a>> {
        let (text, loc) = (signature.plain_value(), self.tree.loc(block));
        let own = BaseType::from_name(type_name).filter(|base| base.is_primitive() && *base != BaseType::File);
        if text.is_empty() || (own.is_none() && !type_name.is_empty()) {
            self.report.add(loc, Problem::EnumMemberWithoutValue);
            return None;
        }
        // Crafter forgets the type in brackets under a Members item.
        let shared = self
            .enum_type(definition)
            .filter(|_| nested.members_section != Some(BlockKind::Item))
            .unwrap_or(BaseType::String);
        let base = own.unwrap_or(shared);
        let literal = convert(self.bump, base, text);
        if literal.is_none() && own.is_none() && base == BaseType::Number {
            self.report.add(nested.list_loc(definition), Problem::WrongEnumMember(text));
        }
        let description =
            Prose { text: if signature.description.is_empty() { signature.stray } else { signature.description }, loc };
        let more = More { description, attributes: &[Attribute::Flag(Attrs::FIXED)], ..More::NONE }.store(self.bump);
        let member = &*self.bump.alloc(Value {
            attrs: Attrs::FIXED,
            literal: literal.or(Some(placeholder(shared))),
            more,
            loc,
            ..Value::of(base)
        });
        self.record.signature(Kind::Name, block, signature);
        self.record.word(Kind::Value, block, signature.value.unwrap_or_default());
        self.record.word(Kind::TypeName, block, type_name);
        self.record.item(Kind::Member, block, Subject::Item(member));
        Some(member)
    }
}
