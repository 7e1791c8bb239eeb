//! A draft-07 schema, in Drafter's shape. That allows more than the type does in two ways: an array that is neither
//! `fixed` nor `fixed-type` has any items, and a type in the brackets of an enum is one of its members.

use super::Draft7;
use crate::generate::workspace::type_only;
use crate::json::{Json, keep_distinct, keep_distinct_schemas};
use crate::model::{Attrs, BaseType, Value};
use crate::types::{Array, Item, Limited, Member, Shape, Type, Use};

/// A member of an enum that has anything this many levels below it is not written as a constant.
const MAX_CONSTANT_DEPTH: usize = 8;

fn base_schema(base: BaseType) -> Json<'static> {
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
        let root = self.schema(Use::of(value))?;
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
    pub(super) fn schema(&mut self, used: Use<'a>) -> Limited<Json<'a>> {
        match used.plain_type() {
            Some(base) => Ok(base_schema(base)),
            None => self.resolved_schema(used),
        }
    }

    #[inline(never)]
    fn resolved_schema(&mut self, used: Use<'a>) -> Limited<Json<'a>> {
        let of = self.work.resolver.resolve(used)?;
        let Some(id) = of.named else { return self.type_schema(of) };
        match self.work.types[id].json {
            Some((_, written)) => Ok(self.or_null(written, of)),
            None => self.once(id, of),
        }
    }

    pub(super) fn type_schema(&mut self, of: Type<'a>) -> Limited<Json<'a>> {
        self.work.descend()?;
        let is_open_array = of.base() == BaseType::Array && !of.is_rigid() && !of.is_wildcard();
        let schema = match if is_open_array { Shape::Primitive } else { self.work.resolver.shape(of)? } {
            Shape::Any | Shape::Enum([]) | Shape::Authored(_) => Json::EMPTY_OBJECT,
            Shape::Enum(members) => self.enum_schema(members, of.is_nullable())?,
            Shape::Constants([only]) if of.is_nullable() => self.constants_schema(&[Json::Null, *only]),
            Shape::Constants(all) => self.constants_schema(all),
            shape => self.typed_schema(of, shape)?,
        };
        self.work.ascend();
        Ok(schema)
    }

    /// The schema that starts with `type`.
    fn typed_schema(&mut self, of: Type<'a>, shape: Shape<'a>) -> Limited<Json<'a>> {
        if matches!(shape, Shape::Primitive) && of.constraints().next().is_none() {
            return Ok(self.or_null(base_schema(of.base()), of));
        }
        let mark = self.work.fields.len();
        self.work.fields.push(base_schema(of.base()).fields()[0]);
        match shape {
            Shape::Object(object) => self.push_object_keywords(object)?,
            Shape::Array(array) if array.is_closed && !array.is_open => self.push_array_keywords(array)?,
            _ => {}
        }
        for (constraint, limit) in of.constraints() {
            if let Some(keyword) = constraint.keyword(of.base()) {
                self.work.push_field(keyword, limit);
                self.work.drop_repeated_fields(mark);
            }
        }
        let schema = self.work.take_distinct_fields(mark);
        Ok(self.or_null(schema, of))
    }

    fn or_null(&self, schema: Json<'a>, of: Type<'a>) -> Json<'a> {
        if of.is_nullable() { self.work.list_schema("anyOf", &[type_only!("null"), schema]) } else { schema }
    }

    fn push_array_keywords(&mut self, array: &Array<'a>) -> Limited<()> {
        let mark = self.work.items.len();
        self.work.resolver.spend(array.items.len())?;
        for item in array.items {
            let schema = self.schema(item.used)?;
            self.work.items.push(schema);
        }
        match self.take_alternatives(mark + array.places) {
            others if array.places > 0 => self.work.push_tuple(mark, others.unwrap_or(Json::Bool(false))),
            Some(others) => self.work.push_field("items", others),
            None => self.work.push_field("maxItems", Json::Number("0")),
        }
        Ok(())
    }

    /// The schemas of the members that leave a choice, and then one for the values of all the others.
    fn enum_schema(&mut self, members: &[Item<'a>], is_nullable: bool) -> Limited<Json<'a>> {
        let (mark, mut constants) = (self.work.items.len(), smallvec::SmallVec::<[_; 16]>::new());
        constants.extend(is_nullable.then_some(Json::Null));
        self.work.resolver.spend(members.len())?;
        for member in members {
            let value = member.used.value;
            if let (Some(literal), None, false) = (value.literal, value.named, value.attrs.has(Attrs::NULLABLE)) {
                constants.push(literal);
                continue;
            }
            // The enum's own `fixed` makes no constant of an object or an array.
            let alone = if value.literal.is_some() { member.used } else { Use::of(value) };
            if let Some(constant) = self.only_value(alone, 0)? {
                constants.push(constant);
                continue;
            }
            let schema = self.schema(member.used)?;
            if let [("enum", values)] = schema.fields() {
                self.work.resolver.spend(values.items().len())?;
                constants.extend_from_slice(values.items());
            } else {
                self.work.items.push(schema);
            }
        }
        let count = keep_distinct(self.work.bump, &mut constants);
        let listed = (count > 0).then(|| self.constants_schema(&constants[..count]));
        if self.work.items.len() == mark {
            return Ok(listed.unwrap_or(Json::EMPTY_OBJECT));
        }
        self.work.items.extend(listed);
        Ok(self.take_any_of(mark))
    }

    /// The value of a use that allows just one.
    fn only_value(&mut self, used: Use<'a>, depth: usize) -> Limited<Option<Json<'a>>> {
        self.work.resolver.spend(1)?;
        let of = self.work.resolver.resolve(used)?;
        if of.is_nullable() || depth >= MAX_CONSTANT_DEPTH {
            return Ok(None);
        }
        match self.work.resolver.shape(of)? {
            Shape::Constants([only]) => Ok(Some(*only)),
            Shape::Enum([only]) => self.only_value(only.used, depth + 1),
            Shape::Array(array) if !array.is_open && array.rest().next().is_none() => {
                let items = array.items.iter().map(|item| self.only_value(item.used, depth + 1));
                Ok(items.collect::<Limited<Option<Vec<_>>>>()?.map(|items| Json::array(self.work.bump, &items)))
            }
            Shape::Object(object) if object.is_closed && object.is_plain => {
                let fields = object.members.iter().map(|member| match member {
                    Member::Property(own) if own.is_required => {
                        Ok(self.only_value(own.used(), depth + 1)?.map(|value| (own.written.name, value)))
                    }
                    _ => Ok(None),
                });
                Ok(fields.collect::<Limited<Option<Vec<_>>>>()?.map(|fields| Json::object(self.work.bump, &fields)))
            }
            _ => Ok(None),
        }
    }

    fn constants_schema(&self, constants: &[Json<'a>]) -> Json<'a> {
        match constants {
            [only] => Json::object(self.work.bump, &[("const", *only)]),
            all => self.work.list_schema("enum", all),
        }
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
    fn take_any_of(&mut self, mark: usize) -> Json<'a> {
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
