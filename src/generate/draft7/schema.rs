//! A draft-07 schema: what all types have, and arrays.

use super::{Draft7, Place};
use crate::generate::workspace::type_only;
use crate::json::{Json, keep_distinct_schemas};
use crate::model::{Attrs, BaseType, TypeId, Value};
use crate::resolve::{Limited, Walk, has_only_samples, is_tuple, is_wildcard, listed_items, trailing_samples};

fn type_schema(base: BaseType) -> Json<'static> {
    match base {
        BaseType::Boolean => type_only!("boolean"),
        BaseType::Number => type_only!("number"),
        BaseType::String | BaseType::File => type_only!("string"),
        BaseType::Array => type_only!("array"),
        BaseType::Enum | BaseType::Object => type_only!("object"),
    }
}

impl<'a> Draft7<'a, '_> {
    pub fn root_schema(&mut self, value: &'a Value<'a>) -> Limited<Json<'a>> {
        self.definitions.clear();
        let root = self.schema(value, Place::ROOT)?;
        // Draft-07 ignores what stands beside a `$ref`, so the root is written out.
        let written_out = self.definitions.target(root).map_or(root, |(_, definition)| definition);
        let mark = self.work.fields.len();
        self.work.push_field("$schema", Json::String("http://json-schema.org/draft-07/schema#"));
        self.work.fields.extend_from_slice_copy(written_out.fields());
        self.push_definitions(root)?;
        Ok(self.work.take_object(mark))
    }

    /// Most values are a bare primitive type, and need no call.
    #[inline]
    pub(super) fn schema(&mut self, value: &'a Value<'a>, place: Place) -> Limited<Json<'a>> {
        if let Some(id) = value.named {
            return self.named_schema(id, value, place);
        }
        let attrs = place.attrs(value, value);
        if attrs == Attrs::NONE && value.base.is_primitive() && value.more.attributes.is_empty() && !value.is_any {
            return Ok(type_schema(value.base));
        }
        self.flat_schema(value, attrs)
    }

    #[inline(never)]
    fn named_schema(&mut self, id: TypeId, value: &'a Value<'a>, place: Place) -> Limited<Json<'a>> {
        if let Some((_, written)) = self.work.types[id].json {
            return Ok(self.or_null(written, value.attrs));
        }
        let (flat, attrs) = self.resolve(value, place)?;
        self.once(id, flat, attrs)
    }

    #[inline(never)]
    pub(super) fn flat_schema(&mut self, flat: &'a Value<'a>, attrs: Attrs) -> Limited<Json<'a>> {
        self.work.descend()?;
        let schema = match flat.literal {
            _ if flat.base == BaseType::Enum => self.enum_schema(flat, attrs)?,
            Some(literal) if attrs.has(Attrs::FIXED) && attrs.has(Attrs::NULLABLE) => {
                self.constants_schema(&[Json::Null, literal])
            }
            Some(literal) if attrs.has(Attrs::FIXED) => self.constants_schema(&[literal]),
            _ if is_wildcard(flat) => Json::EMPTY_OBJECT,
            _ => self.typed_schema(flat, attrs)?,
        };
        self.work.ascend();
        Ok(schema)
    }

    /// The schema that starts with `type`.
    fn typed_schema(&mut self, flat: &'a Value<'a>, attrs: Attrs) -> Limited<Json<'a>> {
        let mark = self.work.fields.len();
        self.work.fields.push(type_schema(flat.base).fields()[0]);
        match flat.base {
            BaseType::Object => self.push_object_keywords(flat, attrs)?,
            BaseType::Array if attrs.has(Attrs::CLOSED) && !has_only_samples(flat) => {
                self.push_array_keywords(flat, attrs)?
            }
            _ => {}
        }
        for (constraint, limit) in flat.constraints() {
            if let Some(keyword) = constraint.keyword(flat.base) {
                self.work.push_field(keyword, limit);
                self.work.drop_repeated_fields(mark);
            }
        }
        let schema = self.work.take_distinct_fields(mark);
        Ok(self.or_null(schema, attrs))
    }

    fn or_null(&self, schema: Json<'a>, attrs: Attrs) -> Json<'a> {
        if attrs.has(Attrs::NULLABLE) { self.work.list_schema("anyOf", &[type_only!("null"), schema]) } else { schema }
    }

    /// A `fixed-type` array has any number of its items, in any order. One that is only `fixed` has just those.
    fn push_array_keywords(&mut self, array: &'a Value<'a>, attrs: Attrs) -> Limited<()> {
        if array.more.item_types.iter().any(is_wildcard) {
            return Ok(());
        }
        let mark = self.work.items.len();
        let mut members = Walk::through_any_mixin(if is_tuple(attrs) { listed_items(array) } else { array.entries });
        while let Some(member) = members.next(&mut self.work.resolver)? {
            if let Some(item) = member.entry.as_item() {
                let schema = self.schema(item, Place::Item(attrs))?;
                self.work.items.push(schema);
            }
        }
        let tuple_end = if is_tuple(attrs) { self.work.items.len() - trailing_samples(array.entries) } else { mark };
        let others = self.take_alternatives(tuple_end);
        match others {
            _ if tuple_end > mark => self.work.push_tuple(mark, others.unwrap_or(Json::Bool(false))),
            Some(others) => self.work.push_field("items", others),
            // With a length, it is not meant to be empty.
            None if array.constraints().next().is_some() => {}
            None => self.work.push_field("maxItems", Json::Number("0")),
        }
        Ok(())
    }

    /// The schema that admits what any of those from `mark` on does, if there are any.
    pub(super) fn take_alternatives(&mut self, mark: usize) -> Option<Json<'a>> {
        match self.work.items.len() - mark {
            0 => None,
            1 => self.work.items.pop(),
            _ => Some(self.take_any_of(mark)),
        }
    }

    /// `anyOf` the schemas from `mark` on, with nested lists spliced in and each schema once.
    pub(super) fn take_any_of(&mut self, mark: usize) -> Json<'a> {
        let work = &mut self.work;
        let end = work.items.len();
        for index in mark..end {
            match work.items[index].fields() {
                [("anyOf", nested)] => work.items.extend_from_slice_copy(nested.items()),
                _ => work.items.push(work.items[index]),
            }
        }
        let count = keep_distinct_schemas(work.bump, &mut work.items[end..]);
        let schema = work.list_schema("anyOf", &work.items[end..end + count]);
        work.items.truncate(mark);
        schema
    }
}
