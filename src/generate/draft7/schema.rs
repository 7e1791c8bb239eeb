//! A draft-07 schema. Named types are written in place, except where one leads back to itself.

use smallvec::SmallVec;

use super::one_of::Choices;
use super::{defines_value, inherited, shaping};
use crate::arena::{ArenaVec, new_set};
use crate::generate::{Built, Generator, Key, key};
use crate::json::{Field, Json, keep_distinct, keep_distinct_schemas, keep_last_of_each, reference_token};
use crate::mson::{Attrs, BaseType, Entry, Property, TypeId, Value};

const DEFINITIONS: &str = "#/definitions/";

#[derive(Clone, Copy)]
pub(super) enum Progress<'a> {
    /// Being built. It gets a name in `definitions` once something inside it refers to it.
    Open(Option<&'a str>),
    Done(Json<'a>),
}

/// What the members of an object add to its schema, apart from the `properties` and `required` on the stacks.
#[derive(Default)]
pub(super) struct Members<'a> {
    pub patterns: SmallVec<[Field<'a>; 1]>,
    pub one_ofs: SmallVec<[Choices<'a>; 1]>,
}

/// `{"type": "string"}` and its like, which most members have, with no allocation.
macro_rules! type_only {
    ($name:literal) => {{
        static SCHEMA: crate::json::Container<'static, Field<'static>> =
            crate::json::Container::of_one_text(&[("type", Json::String($name))]);
        Json::Object(&SCHEMA)
    }};
}

/// Whether the schema of a value is just its base type, unless its container is fixed.
#[inline]
fn has_only_type(value: &Value<'_>) -> bool {
    value.named.is_none()
        && value.base.is_primitive()
        && shaping(value.attrs) == Attrs::NONE
        && value.more.attributes.is_empty()
}

#[inline]
fn type_schema(base: BaseType) -> Json<'static> {
    match base {
        BaseType::Boolean => type_only!("boolean"),
        BaseType::Number => type_only!("number"),
        BaseType::String | BaseType::File => type_only!("string"),
        BaseType::Array => type_only!("array"),
        BaseType::Enum | BaseType::Object => type_only!("object"),
    }
}

impl<'a> Generator<'a, '_> {
    pub(in crate::generate) fn draft7_schema(&mut self, value: &'a Value<'a>) -> Built<Json<'a>> {
        self.draft7.required.clear();
        let mut root = self.schema(value, false, Attrs::NONE, Attrs::NONE).inspect_err(|_| {
            // What was finished may refer to a definition that never will be.
            self.draft7.schemas.clear();
            self.draft7.definitions.clear();
        })?;
        let definitions = self.definitions_used_by(root)?;
        if let Some((_, definition)) = self.definition_of(root) {
            root = definition;
        }
        let mark = self.fields.len();
        self.fields.push(("$schema", Json::String("http://json-schema.org/draft-07/schema#")));
        self.fields.extend_from_slice_copy(root.fields());
        self.fields.extend(definitions.map(|all| ("definitions", all)));
        Ok(self.take_object(mark))
    }

    /// The entry in `definitions` that a schema refers to, if it is such a reference.
    fn definition_of(&self, schema: Json<'a>) -> Option<Field<'a>> {
        let [("$ref", Json::String(pointer))] = schema.fields() else { return None };
        let (name, definition) = self.draft7.definitions.get_key_value(pointer.strip_prefix(DEFINITIONS)?)?;
        Some((name, (*definition)?))
    }

    fn definitions_used_by(&mut self, root: Json<'a>) -> Built<Option<Json<'a>>> {
        if self.draft7.definitions.is_empty() {
            return Ok(None);
        }
        let (mark, mut seen) = (self.fields.len(), new_set(self.bump));
        let mut pending = ArenaVec::from_iter_in([root], self.bump);
        while let Some(schema) = pending.pop() {
            self.step(1)?;
            let definition = self.definition_of(schema);
            self.fields.extend(definition);
            let children =
                schema.fields().iter().chain(&definition).map(|field| field.1).chain(schema.items().iter().copied());
            pending.extend(children.filter(|child| child.address() != 0 && seen.insert(child.address())));
        }
        Ok((self.fields.len() > mark).then(|| self.take_object(mark)))
    }

    /// `container` has the attributes of what holds the value, and `own` those of its property.
    #[inline]
    fn schema(&mut self, value: &'a Value<'a>, is_property: bool, container: Attrs, own: Attrs) -> Built<Json<'a>> {
        if let Some(id) = value.named {
            return self.named_schema(id, value, is_property, container, own);
        }
        let flags = inherited(container, value).with(own).with(shaping(value.attrs));
        if flags == Attrs::NONE && has_only_type(value) {
            return self.step(1).map(|()| type_schema(value.base));
        }
        self.shape(value, flags)
    }

    fn named_schema(
        &mut self,
        id: TypeId,
        value: &'a Value<'a>,
        is_property: bool,
        container: Attrs,
        own: Attrs,
    ) -> Built<Json<'a>> {
        if let Some((_, schema)) = self.types[id].json {
            return Ok(self.or_null(schema, own.with(value.attrs)));
        }
        let complete = self.complete(value, is_property)?;
        let flags = inherited(container, complete).with(own).with(shaping(complete.attrs));
        let is_shared = self.draft7.complete[id as usize].is_some_and(|shared| std::ptr::eq(shared, complete));
        let key = key(if is_shared { complete } else { value }, flags);
        match self.draft7.schemas.get(&key).copied() {
            Some(Progress::Done(schema)) => return Ok(schema),
            Some(Progress::Open(name)) => {
                let name = name.unwrap_or_else(|| self.name_definition(key, self.types[id].name));
                return Ok(self.reference(name));
            }
            None => self.draft7.schemas.insert(key, Progress::Open(None)),
        };
        let mut schema = self.shape(complete, flags)?;
        if let Some(Progress::Open(Some(name))) = self.draft7.schemas.get(&key).copied() {
            self.draft7.definitions.insert(name, Some(schema));
            schema = self.reference(name);
        }
        self.draft7.schemas.insert(key, Progress::Done(schema));
        Ok(schema)
    }

    fn name_definition(&mut self, key: Key, type_name: &str) -> &'a str {
        let mut name = reference_token(type_name);
        while self.draft7.definitions.contains_key(name.as_str()) {
            name = format!("{name}-{}", self.draft7.definitions.len());
        }
        let name = &*self.bump.alloc_str(&name);
        self.draft7.definitions.insert(name, None);
        self.draft7.schemas.insert(key, Progress::Open(Some(name)));
        name
    }

    fn reference(&self, name: &str) -> Json<'a> {
        Json::object(
            self.bump,
            &[("$ref", Json::String(bumpalo::format!(in self.bump, "{}{}", DEFINITIONS, name).into_bump_str()))],
        )
    }

    /// The schema of a complete value.
    fn shape(&mut self, value: &'a Value<'a>, flags: Attrs) -> Built<Json<'a>> {
        self.descend(|generator| {
            let (bump, mark) = (generator.bump, generator.fields.len());
            match (value.base, value.literal.filter(|_| flags.has(Attrs::FIXED))) {
                (BaseType::Enum, _) => return generator.enum_schema(value, flags),
                (_, Some(literal)) if flags.has(Attrs::NULLABLE) => {
                    return Ok(Json::object(bump, &[("enum", Json::array(bump, &[Json::Null, literal]))]));
                }
                (_, Some(literal)) => return Ok(Json::object(bump, &[("const", literal)])),
                (base, None) => generator.fields.extend_from_slice(type_schema(base).fields()),
            }
            match value.base {
                BaseType::Object => generator.push_object_keywords(value.entries, flags)?,
                BaseType::Array if flags.has(Attrs::CLOSED) => generator.push_array_keywords(value, flags)?,
                _ => {}
            }
            generator.fields.extend(
                value.constraints().filter_map(|(constraint, limit)| Some((constraint.keyword(value.base)?, limit))),
            );
            let schema = generator.take_object(mark);
            Ok(generator.or_null(schema, flags))
        })
    }

    #[inline(always)]
    fn or_null(&self, schema: Json<'a>, flags: Attrs) -> Json<'a> {
        match flags.has(Attrs::NULLABLE) {
            true => Json::object(self.bump, &[("anyOf", Json::array(self.bump, &[type_only!("null"), schema]))]),
            false => schema,
        }
    }

    /// `anyOf` the schemas from `mark` on, with nested lists spliced in and each schema once.
    fn take_any_of(&mut self, mark: usize) -> Json<'a> {
        let end = self.items.len();
        for index in mark..end {
            match self.items[index].fields() {
                [("anyOf", nested)] => self.items.extend_from_slice(nested.items()),
                _ => self.items.push(self.items[index]),
            }
        }
        let count = keep_distinct_schemas(self.bump, &mut self.items[end..]);
        let list = Json::array(self.bump, &self.items[end..end + count]);
        self.items.truncate(mark);
        Json::object(self.bump, &[("anyOf", list)])
    }

    fn push_array_keywords(&mut self, array: &'a Value<'a>, flags: Attrs) -> Built<()> {
        let mark = self.items.len();
        self.for_each_item(array.entries, &mut |generator, item| {
            let schema = generator.schema(item, false, flags, Attrs::NONE)?;
            generator.items.push(schema);
            Ok(())
        })?;
        let count = self.items.len() - mark;
        if count == 0 {
            self.fields.push(("maxItems", Json::Number("0")));
        } else if flags.has(Attrs::FIXED_TYPE) {
            let items = if count == 1 { self.items.remove(mark) } else { self.take_any_of(mark) };
            self.fields.push(("items", items));
        } else {
            let items = self.take_array(mark);
            self.fields.extend([
                ("minItems", Json::count(self.bump, count)),
                ("items", items),
                ("additionalItems", Json::Bool(false)),
            ]);
        }
        Ok(())
    }

    fn enum_schema(&mut self, value: &'a Value<'a>, flags: Attrs) -> Built<Json<'a>> {
        let (bump, mark) = (self.bump, self.items.len());
        let mut constants = ArenaVec::with_capacity_in(value.entries.len() + 1, bump);
        constants.extend(flags.has(Attrs::NULLABLE).then_some(Json::Null));
        self.for_each_item(value.entries, &mut |generator, member| {
            if generator.is_constant(member, false, false, 0)? {
                constants.push(generator.item_body(member, Attrs::NONE)?);
                return Ok(());
            }
            let schema = generator.schema(member, false, Attrs::NONE, flags.only(Attrs::FIXED))?;
            match schema.fields() {
                [("enum", nested)] => constants.extend_from_slice(nested.items()),
                // An enum that has itself as a member gains nothing by it, and a validator would go round for ever.
                [("$ref", _)] if member.base == BaseType::Enum && generator.definition_of(schema).is_none() => {}
                _ => generator.items.push(schema),
            }
            generator.step(schema.get("enum").map_or(0, |nested| nested.items().len()))
        })?;
        let count = keep_distinct(bump, &mut constants);
        let listed = match &constants[..count] {
            [only] => Json::object(bump, &[("const", *only)]),
            all => Json::object(bump, &[("enum", Json::array(bump, all))]),
        };
        if self.items.len() == mark {
            return Ok(listed);
        }
        self.items.extend((count > 0).then_some(listed));
        Ok(self.take_any_of(mark))
    }

    /// Whether a value admits just one JSON value.
    fn is_constant(&mut self, value: &'a Value<'a>, is_property: bool, is_in_fixed: bool, depth: usize) -> Built<bool> {
        // Saying no is always safe, and ends the search in a circle of types.
        const MAX_DEPTH: usize = 8;
        self.step(1)?;
        let complete = self.complete(value, is_property)?;
        let attrs = complete.attrs.with(value.attrs);
        let is_fixed = is_in_fixed || attrs.has(Attrs::FIXED);
        let is_closed = match complete.base {
            _ if attrs.has(Attrs::NULLABLE) || depth == MAX_DEPTH => return Ok(false),
            BaseType::Object => is_fixed || attrs.has(Attrs::FIXED_TYPE),
            BaseType::Array => is_fixed,
            BaseType::Enum => complete.entries.len() == 1,
            _ => return Ok(is_fixed && defines_value(complete)),
        };
        for entry in complete.entries.iter().filter(|_| is_closed) {
            let is_constant = match entry {
                Entry::Item(item) => self.is_constant(item, false, is_fixed, depth + 1)?,
                Entry::Property(property) => {
                    property.variable_type.is_none() && self.is_constant(&property.value, true, is_fixed, depth + 1)?
                }
                Entry::Mixin(_) | Entry::OneOf(_) => false,
            };
            if !is_constant {
                return Ok(false);
            }
        }
        Ok(is_closed)
    }

    fn push_object_keywords(&mut self, entries: &'a [Entry<'a>], flags: Attrs) -> Built<()> {
        let marks = (self.fields.len(), self.draft7.required.len());
        let mut members = Members::default();
        self.push_members(entries, flags.only(Attrs::FIXED), flags.has(Attrs::CLOSED), &mut members)?;
        let choices = self.one_of_keyword(&mut members, marks.0, flags.has(Attrs::CLOSED))?;
        self.push_member_keywords(marks, &members.patterns, choices);
        if flags.has(Attrs::CLOSED) {
            self.fields.push(("additionalProperties", Json::Bool(false)));
        }
        Ok(())
    }

    /// Replaces the properties on the stacks with the keywords that list them.
    pub(super) fn push_member_keywords(
        &mut self,
        (fields, required): (usize, usize),
        patterns: &[Field<'a>],
        choices: Option<Json<'a>>,
    ) {
        let (bump, declared) = (self.bump, self.fields.len() - fields);
        let properties = self.take_object(fields);
        if declared > 0 {
            self.fields.push(("properties", properties));
        }
        if !patterns.is_empty() {
            let mark = self.fields.len();
            self.fields.extend_from_slice(patterns);
            let patterns = self.take_object(mark);
            self.fields.push(("patternProperties", patterns));
        }
        self.fields.extend(choices.map(|choices| ("allOf", choices)));

        let presence = &mut self.draft7.required[required..];
        let has_repeats = properties.fields().len() < declared;
        let count =
            if has_repeats { keep_last_of_each(bump, presence, |(name, _)| Some(name)) } else { presence.len() };
        let mark = self.items.len();
        self.items.extend(
            presence[..count].iter().filter(|(_, is_required)| *is_required).map(|(name, _)| Json::String(name)),
        );
        self.draft7.required.truncate(required);
        if self.items.len() > mark {
            let names = self.take_array(mark);
            self.fields.push(("required", names));
        }
    }

    /// Pushes each property onto the stacks of fields and of required names.
    pub(super) fn push_members(
        &mut self,
        entries: &'a [Entry<'a>],
        flags: Attrs,
        are_required: bool,
        members: &mut Members<'a>,
    ) -> Built<()> {
        for entry in entries {
            self.step(1)?;
            match entry {
                Entry::Property(property) => self.push_member(property, flags, are_required, members)?,
                Entry::Mixin(mixin) => {
                    if let Some(included) = self.mixed_in(mixin)? {
                        let flags = flags.with(included.attrs.only(Attrs::FIXED));
                        self.descend(|generator| generator.push_members(included.entries, flags, false, members))?;
                    }
                }
                Entry::OneOf(one_of) => {
                    let choices = self.descend(|generator| generator.choices(one_of, flags, are_required))?;
                    members.one_ofs.push(choices);
                }
                Entry::Item(_) => {}
            }
        }
        Ok(())
    }

    #[inline]
    fn push_member(
        &mut self,
        property: &'a Property<'a>,
        container: Attrs,
        is_required: bool,
        members: &mut Members<'a>,
    ) -> Built<()> {
        let attrs = property.value.attrs;
        let Some(key_type) = property.variable_type else {
            if !container.has(Attrs::FIXED) && has_only_type(&property.value) {
                self.fields.push((property.name, type_schema(property.value.base)));
                self.step(1)?;
            } else {
                let schema = self.schema(&property.value, true, container, shaping(attrs))?;
                self.fields.push((property.name, schema));
            }
            self.draft7
                .required
                .push((property.name, (is_required || attrs.has(Attrs::REQUIRED)) && !attrs.has(Attrs::OPTIONAL)));
            return Ok(());
        };
        let is_fixed = attrs.has(Attrs::FIXED)
            || self.types.find(key_type).is_some_and(|id| self.types[id].attrs.has(Attrs::FIXED));
        let escaped =
            property.name.chars().flat_map(|c| "^$*+?.()|{}[]\\".contains(c).then_some('\\').into_iter().chain([c]));
        let pattern = if is_fixed && !property.name.is_empty() {
            self.bump.alloc_str(&escaped.collect::<String>())
        } else {
            "(?:)"
        };
        members.patterns.push((pattern, self.schema(&property.value, true, Attrs::NONE, shaping(attrs))?));
        Ok(())
    }
}
