//! A draft-04 schema. Named types are written in place, but inside arrays and recursive types they are references.

use super::has_members;
use super::keywords::{Keywords, distinct, variants};
use crate::arena::{ArenaVec, new_set, pop_slice};
use crate::generate::{Built, Generator};
use crate::json::Json;
use crate::mson::{Attrs, BaseType, Entry, TypeId, Value};

#[derive(Clone, Copy, Default)]
struct Context {
    attrs: Attrs,
    /// Whether complex named types become references.
    refers: bool,
    /// Whether the value is the whole of a named type, whose parent then needs no definition.
    is_named_type: bool,
}

impl<'a> Generator<'a, '_> {
    pub(in crate::generate) fn draft4_schema(&mut self, value: &'a Value<'a>) -> Built<Json<'a>> {
        self.draft4.referred.clear();
        let refers = value.named.map_or(Ok(false), |id| self.uses_itself(id))?;
        let root = self.keywords(value, self.enter(Context { refers, ..Context::default() }, value))?.finish();
        let (mark, mut seen) = (self.fields.len(), new_set(self.bump));
        self.fields.push(("$schema", Json::String("http://json-schema.org/draft-04/schema#")));
        let mut next = 0;
        while let Some(id) = self.draft4.referred.get(next).copied() {
            next += 1;
            if seen.insert(id) {
                let (definition, referred) = self.definition(id)?;
                self.step(1 + referred.len())?;
                self.draft4.referred.extend_from_slice(referred);
                self.fields.push((self.types[id].name, definition));
            }
        }
        if next > 0 {
            let definitions = self.take_object(mark + 1);
            self.fields.push(("definitions", definitions));
        }
        self.fields.extend_from_slice(root.fields());
        Ok(self.take_object(mark))
    }

    fn definition(&mut self, id: TypeId) -> Built<(Json<'a>, &'a [TypeId])> {
        if let Some(known) = self.draft4.definitions.get(&id) {
            return Ok(*known);
        }
        let mark = self.draft4.referred.len();
        let schema = self.type_keywords(id, Context { refers: true, ..Context::default() })?.finish();
        let definition = (schema, pop_slice(self.bump, &mut self.draft4.referred, mark));
        self.draft4.definitions.insert(id, definition);
        Ok(definition)
    }

    /// Whether a type is among the types of its properties, at any depth, or of their items.
    fn uses_itself(&mut self, id: TypeId) -> Built<bool> {
        let (mut pending, mut seen) = (ArenaVec::from_iter_in(self.types[id].value, self.bump), new_set(self.bump));
        while let Some(value) = pending.pop() {
            self.step(1)?;
            if value.more.item_types.iter().any(|item| item.named == Some(id)) {
                return Ok(true);
            }
            for entry in value.entries {
                let Entry::Property(property) = entry else { continue };
                let value = &property.value;
                if value.named == Some(id) {
                    return Ok(true);
                }
                pending
                    .extend(value.named.filter(|named| seen.insert(*named)).and_then(|named| self.types[named].value));
                pending.extend(has_members(value).then_some(value));
            }
        }
        Ok(false)
    }

    /// The context inside `value`: `fixed` and `fixed-type` add up, and `nullable` is its own.
    fn enter(&self, outer: Context, value: &Value<'a>) -> Context {
        let of_type = value.named.and_then(|id| self.types[id].value).map_or(Attrs::NONE, |named| named.attrs);
        Context {
            attrs: outer.attrs.with(of_type).only(Attrs::CLOSED).with(value.attrs),
            is_named_type: false,
            ..outer
        }
    }

    fn type_keywords(&mut self, id: TypeId, context: Context) -> Built<Keywords<'a>> {
        if let Some(content) = self.types[id].value {
            return self.keywords(content, Context { is_named_type: true, ..context });
        }
        let mut schema = Keywords::new(self.bump);
        let written = self.types[id].json.map_or(&[][..], |(_, schema)| schema.fields());
        self.step(written.len() * written.len())?;
        written.iter().for_each(|(keyword, value)| schema.set(keyword, *value));
        Ok(schema)
    }

    /// The named type of a value written in place, with its validation attributes.
    fn inherited_keywords(&mut self, id: TypeId, context: Context) -> Built<Keywords<'a>> {
        let content = self.types[id].value;
        let mut schema = self.type_keywords(id, content.map_or(context, |content| self.enter(context, content)))?;
        content.into_iter().for_each(|content| add_constraints(&mut schema, content));
        Ok(schema)
    }

    fn keywords(&mut self, value: &'a Value<'a>, context: Context) -> Built<Keywords<'a>> {
        self.descend(|generator| generator.keywords_here(value, context))
    }

    fn keywords_here(&mut self, value: &'a Value<'a>, context: Context) -> Built<Keywords<'a>> {
        let (bump, is_nullable) = (self.bump, context.attrs.has(Attrs::NULLABLE));
        let is_recursive = self.draft4.is_recursive(value);
        let null = || Json::object(bump, &[("type", Json::String("null"))]);
        let (mut schema, mut reference, reference_index) = (Keywords::new(bump), None, self.draft4.referred.len());
        match value.named {
            None => {}
            Some(id) if value.base.is_primitive() => {
                schema.set("type", Json::String(value.base.name()));
                self.types[id].value.into_iter().for_each(|content| add_constraints(&mut schema, content));
            }
            Some(id) if context.refers || is_recursive => {
                let pointer =
                    Json::String(bumpalo::format!(in bump, "#/definitions/{}", value.type_name).into_bump_str());
                let target = Json::object(bump, &[("$ref", pointer)]);
                if is_nullable {
                    schema.set("oneOf", Json::array(bump, &[target, null()]))
                } else {
                    schema.set("$ref", pointer)
                }
                self.draft4.referred.push(id);
                reference = Some((id, target));
            }
            Some(id) => {
                schema = self.along([id], |generator| generator.inherited_keywords(id, context))?;
                if let Some(choices) = schema.get("oneOf").filter(|_| is_nullable) {
                    schema.set("oneOf", Json::array(bump, &[null()]));
                    schema.append("oneOf", choices.items(), false);
                }
            }
        }
        if has_members(value) {
            let (inside, types) = (
                self.enter(context, value),
                value.more.item_types.iter().filter_map(|item| item.named).chain(value.named),
            );
            let own = self.along(types.clone(), |generator| generator.member_keywords(value, inside))?;
            match (reference, value.base) {
                (None, _) => schema.merge(own),
                (Some((id, _)), BaseType::Object) if !is_recursive => {
                    if context.is_named_type {
                        self.draft4.referred.remove(reference_index);
                    }
                    schema = self.along(types, |generator| generator.inherited_keywords(id, inside))?;
                    schema.merge(own);
                }
                (Some((_, target)), BaseType::Enum) if !is_recursive => {
                    schema = Keywords::new(bump);
                    schema.set("anyOf", Json::array(bump, &[target, own.finish()]));
                }
                _ => {}
            }
            self.step(schema.property_count())?;
        }
        if let Some(default) = self.default_of(value) {
            schema.set("default", self.sample_json(default));
        }
        if value.base == BaseType::Array {
            add_constraints(&mut schema, value);
        }
        if reference.is_none() {
            let name = if value.base == BaseType::File && value.named.is_none() { "string" } else { value.base.name() };
            let own = schema.get("type").unwrap_or(Json::String(name));
            schema.set("type", if is_nullable { Json::array(bump, &[own, Json::String("null")]) } else { own });
            if is_nullable && schema.get("enum").is_some() {
                schema.append("enum", &[Json::Null], false);
            }
        }
        if value.named.is_none() && !has_members(value) {
            self.add_leaf_keywords(&mut schema, value, context.attrs);
        }
        Ok(schema)
    }

    fn add_leaf_keywords(&self, schema: &mut Keywords<'a>, value: &Value<'a>, attrs: Attrs) {
        if let Some(literal) = value.literal.filter(|_| attrs.has(Attrs::FIXED) && !value.attrs.has(Attrs::SAMPLE)) {
            schema.set(
                "enum",
                Json::array(self.bump, &[literal, Json::Null][..1 + usize::from(attrs.has(Attrs::NULLABLE))]),
            );
        }
        if attrs.has(Attrs::CLOSED) && (value.base == BaseType::Object || attrs.has(Attrs::NULLABLE)) {
            schema.set("additionalProperties", Json::Bool(false));
        }
        if value.base == BaseType::File {
            schema.set("contentEncoding", Json::String("base64"));
        }
        add_constraints(schema, value);
    }

    fn member_keywords(&mut self, value: &'a Value<'a>, context: Context) -> Built<Keywords<'a>> {
        let mut schema = Keywords::new(self.bump);
        schema.set("type", Json::String(value.base.name()));
        match value.base {
            BaseType::Array => self.add_items(&mut schema, value.entries, context)?,
            BaseType::Enum => self.add_enum(&mut schema, value, context)?,
            _ => {
                self.add_properties(&mut schema, value.entries, context)?;
                if context.attrs.has(Attrs::CLOSED) {
                    schema.set("additionalProperties", Json::Bool(false));
                }
            }
        }
        Ok(schema)
    }

    fn add_properties(&mut self, schema: &mut Keywords<'a>, entries: &'a [Entry<'a>], context: Context) -> Built<()> {
        for entry in entries {
            match entry {
                Entry::Property(property) => {
                    let (value, outer) =
                        (&property.value, Context { attrs: context.attrs.without(Attrs::FIXED_TYPE), ..context });
                    let mut own = self.keywords(value, self.enter(outer, value))?;
                    if !property.description.is_empty() {
                        own.set("description", Json::String(property.description.text));
                    }
                    let is_required = (context.attrs.has(Attrs::CLOSED) || value.attrs.has(Attrs::REQUIRED))
                        && !value.attrs.has(Attrs::OPTIONAL);
                    schema.set("type", Json::String("object"));
                    schema.add_property(property.name, own.finish(), is_required);
                }
                Entry::Mixin(mixin) => {
                    if let Some(included) = self.included(mixin.named).filter(|it| it.base == BaseType::Object) {
                        schema.merge(self.keywords(included, context)?);
                    }
                }
                Entry::OneOf(one_of) => {
                    let mark = self.items.len();
                    for choice in one_of.choices {
                        let mut own = Keywords::new(self.bump);
                        self.descend(|generator| generator.add_properties(&mut own, choice.entries, context))?;
                        self.items.push(own.finish());
                    }
                    schema.append("oneOf", &self.items[mark..], false);
                    self.items.truncate(mark);
                }
                Entry::Item(_) => {}
            }
            self.step(
                schema.get("oneOf").filter(|_| entry.property_name().is_none()).map_or(0, |all| all.items().len()),
            )?;
        }
        Ok(())
    }

    fn add_items(&mut self, schema: &mut Keywords<'a>, entries: &'a [Entry<'a>], context: Context) -> Built<()> {
        let (bump, mark) = (self.bump, self.items.len());
        let outer = Context { attrs: context.attrs.only(Attrs::FIXED), refers: true, is_named_type: false };
        for entry in entries {
            if let Entry::Item(item) = entry {
                let own = self.keywords(item, self.enter(outer, item))?.finish();
                self.items.push(own);
            } else if let Entry::Mixin(mixin) = entry
                && let Some(included) = self.included(mixin.named)
            {
                let own = self.keywords(included, outer)?;
                let items =
                    if own.get("type") == Some(Json::String("array")) { own.get("items") } else { Some(own.finish()) };
                let items = items.as_ref().map_or(&[][..], variants);
                self.step(items.len())?;
                self.items.extend_from_slice(items);
            }
        }
        match &mut self.items[mark..] {
            all if context.attrs.has(Attrs::FIXED) => {
                schema.set("minItems", Json::count(bump, all.len()));
                schema.set("items", Json::array(bump, all));
                schema.set("additionalItems", Json::Bool(false));
            }
            _ if entries.is_empty() => {}
            [only] if entries.len() == 1 => schema.set("items", *only),
            all => schema.set("items", Json::object(bump, &[("anyOf", distinct(bump, all))])),
        }
        self.items.truncate(mark);
        Ok(())
    }

    fn add_enum(&mut self, schema: &mut Keywords<'a>, value: &'a Value<'a>, context: Context) -> Built<()> {
        let mark = self.items.len();
        for entry in value.entries {
            let before = self.items.len();
            match entry {
                Entry::Mixin(mixin) => {
                    let included =
                        self.included(mixin.named).map(|included| self.keywords(included, context)).transpose()?;
                    self.items
                        .extend_from_slice(included.and_then(|included| included.get("enum")).map_or(&[], Json::items));
                }
                _ => self.items.extend(entry.as_item().and_then(|member| member.literal)),
            }
            self.step(self.items.len() - before)?;
        }
        self.items.extend(context.attrs.has(Attrs::NULLABLE).then_some(Json::Null));
        let mut ancestors = std::iter::successors(Some(value), |value| self.types[value.named?].value)
            .take(self.options.limits.nesting);
        let declared = ancestors.find_map(|value| value.more.item_types.first());
        let declared =
            declared.filter(|first| first.named.is_none() && first.base.is_primitive() && first.base != BaseType::File);
        schema.set("type", Json::String(declared.map_or("string", |first| first.type_name)));
        schema.set("enum", self.take_array(mark));
        Ok(())
    }
}

/// Adds the validation attributes of `value` that apply to the schema's `type`.
fn add_constraints<'a>(schema: &mut Keywords<'a>, value: &Value<'a>) {
    let Some(base) = schema.get("type").and_then(Json::scalar_text).and_then(BaseType::from_name) else { return };
    for (constraint, limit) in value.constraints().filter(|_| base != BaseType::File) {
        constraint.keyword(base).into_iter().for_each(|keyword| schema.set(keyword, limit));
    }
}
