//! Arrays and enums.

use smallvec::SmallVec;

use super::value::add_description;
use super::{Keywords, Schemas, type_of};
use crate::dialect::InlineValues;
use crate::json::Json;
use crate::model::{Attrs, BaseType, Entry, TypeId, Value};
use crate::openapi::groups::{Groups, distinct, distinct_values};
use crate::resolve::{states_value, type_of_sample};

/// The items of an array or the members of an enum, with those of its mixins in their place.
#[derive(Default)]
struct Items<'a> {
    listed: Vec<Item<'a>>,
    /// The types in brackets.
    declared: Vec<&'a Value<'a>>,
    /// The named types that have more items, and are not written out.
    referred: Vec<TypeId>,
    /// In an enum, the types of the members whose own members are here already.
    included: foldhash::HashSet<TypeId>,
}

#[derive(Clone, Copy)]
struct Item<'a> {
    value: &'a Value<'a>,
    /// Whether it is one of the types in brackets.
    is_declared: bool,
    /// Whether it comes from a fixed mixin.
    is_fixed: bool,
}

/// The value of an item that says nothing else.
fn plain_literal<'a>(item: &Value<'a>) -> Option<Json<'a>> {
    let is_plain = item.named.is_none() && item.more.description.is_empty() && item.constraints().next().is_none();
    item.literal.filter(|_| is_plain && !item.attrs.has(Attrs::NULLABLE))
}

impl<'a> Schemas<'a> {
    fn gather_items(&mut self, layers: &[&'a Value<'a>], items: &mut Items<'a>) {
        items.referred.extend(self.referred_by(layers));
        for layer in layers {
            self.spend(layer.entries.len());
            let first_declared = items.declared.len();
            items.declared.extend(layer.more.item_types);
            let entries: SmallVec<[_; 8]> = match self.expansion(layer.base, layer.entries) {
                Some(expansion) => {
                    for id in distinct(expansion.included) {
                        let included = self.layers(self.resolver.use_of(id), true);
                        items.declared.extend(included.iter().flat_map(|own| own.more.item_types));
                    }
                    expansion.members.iter().map(|member| (member.entry, member.attrs.has(Attrs::FIXED))).collect()
                }
                None => layer.entries.iter().map(|entry| (*entry, false)).collect(),
            };
            let declared = items.declared[first_declared..].iter();
            let declared: Groups<_, _> = declared.map(|own| (std::ptr::from_ref(*own), ())).collect();
            for (entry, is_fixed) in entries {
                let value = match entry {
                    Entry::Item(value) => value,
                    Entry::Mixin(mixin) => {
                        let Some(id) = self.resolver.included(mixin) else { continue };
                        if self.types[id].base == layer.base {
                            items.referred.push(id);
                            continue;
                        }
                        self.resolver.use_of(id)
                    }
                    Entry::Property(_) | Entry::OneOf(_) => continue,
                };
                items.listed.push(Item { value, is_declared: !declared.get(value).is_empty(), is_fixed });
            }
        }
    }

    pub(super) fn add_array(
        &mut self,
        keywords: &mut Keywords<'a>,
        value: &'a Value<'a>,
        flags: Attrs,
        of_type: Attrs,
    ) {
        let is_fixed = flags.has(Attrs::FIXED);
        let has_items = !value.entries.is_empty() || !value.more.item_types.is_empty();
        let differs = has_items || is_fixed != of_type.has(Attrs::FIXED) || self.overrides_constraint(value);
        let layers = self.layers(value, differs && !self.is_recursive_use(value));
        if let Some(id) = value.named
            && layers.len() == 1
            && !has_items
        {
            keywords.extend_from_slice(self.reference(id).fields());
            return self.add_constraints(keywords, &layers);
        }
        let mut items = Items::default();
        self.gather_items(&layers, &mut items);
        keywords.push(("type", Json::String("array")));
        self.open.extend(value.named);
        // Beside values, a primitive type in brackets only says what they are.
        let is_only_a_type = |item: &Item<'_>| {
            let own = item.value;
            item.is_declared && own.named.is_none() && own.base.is_primitive() && !states_value(own)
        };
        if self.inline_values == InlineValues::Content && items.listed.iter().any(|item| !item.is_declared) {
            items.listed.retain(|item| !is_only_a_type(item));
        }
        // `array[Type]` has any number of items of that type.
        let is_tuple = is_fixed
            && (items.listed.len() > 1 || items.listed.iter().any(|item| !item.is_declared))
            && (self.inline_values == InlineValues::Content
                || layers.iter().all(|layer| layer.more.samples.is_empty() && layer.more.default.is_none()));
        if !items.referred.is_empty() {
            // The items that it inherits are out of reach, so none is ruled out.
        } else if is_tuple {
            self.has_constraints = true;
            let schemas: Vec<_> = items.listed.iter().map(|item| self.item(item.value, true)).collect();
            let count = Json::count(self.bump, schemas.len());
            keywords.extend([("prefixItems", self.array(&schemas)), ("minItems", count), ("maxItems", count)]);
        } else if !items.listed.is_empty() || !items.declared.is_empty() {
            keywords.push(("items", self.any_item(&items, is_fixed)));
        }
        self.open.truncate(self.open.len() - usize::from(value.named.is_some()));
        self.add_constraints(keywords, &layers);
    }

    fn any_item(&mut self, items: &Items<'a>, is_fixed: bool) -> Json<'a> {
        let mut schemas: SmallVec<[_; 4]> = items.declared.iter().map(|item| self.item(item, is_fixed)).collect();
        let declared = (!schemas.is_empty()).then(|| self.any_of(schemas.iter().copied()));
        for item in items.listed.iter().filter(|item| !item.is_declared) {
            // A value of a declared type is only an example of it.
            let literal = plain_literal(item.value).zip(declared);
            if !literal.is_some_and(|(literal, declared)| self.admits(declared, literal)) {
                schemas.push(self.item(item.value, is_fixed || item.is_fixed));
            }
        }
        self.any_of(schemas)
    }

    /// The values of primitive items are the example of their array, so that equal types give equal schemas.
    fn item(&mut self, item: &'a Value<'a>, is_fixed: bool) -> Json<'a> {
        if !item.base.is_primitive() || item.more.default.is_some() {
            return self.value(item, is_fixed, "");
        }
        let mut keywords = self.shape(item, is_fixed);
        add_description(&mut keywords, [self.descriptions.of_item(item.more.description), ""], self.bump);
        self.object(&keywords)
    }

    pub(super) fn add_enum(&mut self, keywords: &mut Keywords<'a>, value: &'a Value<'a>) {
        if let Some(reference) = value.named.map(|id| self.reference(id)) {
            let literal = |entry: &Entry<'a>| plain_literal(entry.as_item()?);
            if value.entries.iter().all(|entry| literal(entry).is_some_and(|own| self.admits(reference, own))) {
                return keywords.extend_from_slice(reference.fields());
            }
        }
        let (layers, mut items) = (self.layers(value, !self.is_recursive_use(value)), Items::default());
        self.gather_items(&layers, &mut items);
        let (mut constants, mut others) = (Groups::new(), Vec::new());
        let is_only_a_hint =
            |item: &Item<'_>| item.value.is_from_sample || (item.is_declared && item.value.named.is_none());
        let has_default = layers.iter().any(|layer| layer.more.default.is_some());
        let is_open = items.listed.iter().all(is_only_a_hint) && !(has_default && items.declared.is_empty());
        let mut next = 0;
        while let Some(Item { value: member, is_declared, .. }) = items.listed.get(next).copied() {
            next += 1;
            match member.literal {
                _ if is_open && member.is_from_sample => {
                    if items.declared.is_empty() {
                        others.push((&*self.bump.alloc(type_of_sample(member)), false));
                    }
                }
                Some(literal) if member.base.is_primitive() && !member.attrs.has(Attrs::NULLABLE) => {
                    constants.add(literal, self.descriptions.of_item(member.more.description));
                }
                // Enums that refer to each other would send a validator round for ever.
                _ if member.base == BaseType::Enum && self.has_named_members(member) => {
                    if member.named.is_none_or(|id| items.included.insert(id)) {
                        let layers = self.layers(member, true);
                        self.gather_items(&layers, &mut items);
                    }
                }
                _ => others.push((member, is_declared)),
            }
        }
        if items.listed.is_empty() {
            others.extend(items.declared.iter().map(|declared| (*declared, true)));
        }
        // In `enum[string]`, the brackets only give the type of the members.
        let kinds = distinct(constants.iter().map(|(constant, _)| type_of(constant)));
        others.retain(|(member, is_declared)| {
            !(*is_declared && member.named.is_none() && kinds.contains(&member.base.name()))
        });
        self.open.extend(value.named);
        let mut alternatives: Vec<_> = items.referred.iter().map(|id| self.reference(*id)).collect();
        alternatives.extend(others.iter().map(|(member, _)| self.value(member, value.attrs.has(Attrs::FIXED), "")));
        self.open.truncate(self.open.len() - usize::from(value.named.is_some()));

        let mut listed = Keywords::new();
        self.add_members(&mut listed, constants.iter().map(|(constant, texts)| (constant, texts[0])));
        if alternatives.is_empty() {
            return keywords.extend(listed);
        }
        if !listed.is_empty() {
            alternatives.insert(0, self.object(&listed));
        }
        match &distinct_values(alternatives)[..] {
            [only] if matches!(only.fields(), [("$ref" | "type", _)]) => keywords.extend_from_slice(only.fields()),
            all => keywords.push(("anyOf", self.array(all))),
        }
    }

    /// Whether an enum may lead to a named enum other than its own type.
    fn has_named_members(&mut self, value: &'a Value<'a>) -> bool {
        let entries = || self.resolver.lineage(value.named).chain([value]).flat_map(|layer| layer.entries);
        let is_plain = |entry: &Entry<'a>| entry.as_item().is_some_and(|member| member.base != BaseType::Enum);
        let plain = entries().take(self.steps_left).take_while(|entry| is_plain(entry)).count();
        let has_more = entries().nth(plain).is_some();
        self.spend(plain);
        has_more
    }

    /// `enum` for values that are all different, each with its description.
    pub(super) fn add_members(
        &self,
        keywords: &mut Keywords<'a>,
        members: impl Iterator<Item = (Json<'a>, &'a str)> + Clone,
    ) {
        let values: SmallVec<[_; 8]> = members.clone().map(|(value, _)| value).collect();
        let Some(first) = values.first() else { return };
        if super::get(keywords, "type").is_none() && values.iter().all(|value| type_of(*value) == type_of(*first)) {
            keywords.push(("type", Json::String(type_of(*first))));
        }
        keywords.push(("enum", self.array(&values)));
        if members.clone().any(|(_, description)| !description.is_empty()) {
            let descriptions: Vec<_> = members.map(|(_, text)| Json::String(text.trim_ascii_end())).collect();
            keywords.push(("x-enum-descriptions", self.array(&descriptions)));
        }
    }
}
