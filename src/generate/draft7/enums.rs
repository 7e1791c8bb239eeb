//! The schema of an enum: one list of all its constants, beside the schemas of its other members.

use smallvec::{SmallVec, smallvec};

use super::{Draft7, Place};
use crate::arena::ArenaVec;
use crate::json::{Json, keep_distinct};
use crate::model::{Attrs, BaseType, Entry, Value};
use crate::resolve::{
    Limited, Walk, has_only_samples, is_open_enum, item_fixed_by, states_value, trailing_samples, type_of_sample,
};

/// A value that nests this deep is not taken for a constant. That is always safe, and ends the search in a cycle.
const MAX_CONSTANT_DEPTH: usize = 8;

/// What a member adds to the values that its enum admits.
enum Admitted<'a> {
    Constant(Json<'a>),
    Constants(&'a [Json<'a>]),
    Schema(Json<'a>),
}

impl<'a> Draft7<'a, '_> {
    pub(super) fn enum_schema(&mut self, flat: &'a Value<'a>, attrs: Attrs) -> Limited<Json<'a>> {
        let schemas = self.work.items.len();
        let is_open = is_open_enum(flat);
        let mut constants = ArenaVec::with_capacity_in(flat.entries.len() + 1, self.work.bump);
        if attrs.has(Attrs::NULLABLE) {
            constants.push(Json::Null);
        }
        let mut members = Walk::through_any_mixin(flat.entries);
        while let Some(member) = members.next(&mut self.work.resolver)? {
            let Some(member) = member.entry.as_item() else { continue };
            if is_open {
                let of_type = self.schema(self.work.bump.alloc(type_of_sample(member)), Place::ROOT)?;
                self.work.items.push(of_type);
                continue;
            }
            match self.admitted_by(member, attrs)? {
                Admitted::Constant(constant) => constants.push(constant),
                Admitted::Constants(all) => {
                    self.work.resolver.spend(all.len())?;
                    constants.extend_from_slice_copy(all);
                }
                Admitted::Schema(schema) => self.work.items.push(schema),
            }
        }
        // An enum that lists nothing rules nothing out.
        if constants.is_empty() && self.work.items.len() == schemas {
            return Ok(Json::EMPTY_OBJECT);
        }
        let count = keep_distinct(self.work.bump, &mut constants);
        let listed = self.constants_schema(&constants[..count]);
        if self.work.items.len() == schemas {
            return Ok(listed);
        }
        if count > 0 {
            self.work.items.push(listed);
        }
        Ok(self.take_any_of(schemas))
    }

    pub(super) fn constants_schema(&self, constants: &[Json<'a>]) -> Json<'a> {
        match constants {
            [only] => Json::object(self.work.bump, &[("const", *only)]),
            all => self.work.list_schema("enum", all),
        }
    }

    fn admitted_by(&mut self, member: &'a Value<'a>, of_enum: Attrs) -> Limited<Admitted<'a>> {
        if self.is_constant(member)? {
            return self.root_body(member).map(Admitted::Constant);
        }
        let schema = self.schema(member, Place::StandIn(of_enum.only(Attrs::FIXED)))?;
        Ok(match schema.fields() {
            [("enum", constants)] => Admitted::Constants(constants.items()),
            // An enum that has itself as a member gains nothing by it, and a validator would go round for ever.
            [("$ref", _)] if member.base == BaseType::Enum && self.definitions.target(schema).is_none() => {
                Admitted::Constants(&[])
            }
            _ => Admitted::Schema(schema),
        })
    }

    /// Whether a member admits just one JSON value: neither it nor anything in it leaves a choice.
    fn is_constant(&mut self, member: &'a Value<'a>) -> Limited<bool> {
        let mut pending: SmallVec<[_; 8]> = smallvec![(Entry::Item(member), Attrs::NONE, 0)];
        while let Some((entry, container, depth)) = pending.pop() {
            let (value, flat) = match entry {
                Entry::Item(item) => (item, self.work.resolver.flatten(item)?),
                Entry::Property(property) if property.variable_type.is_none() => {
                    (&property.value, self.work.resolver.flatten_property(&property.value)?)
                }
                _ => return Ok(false),
            };
            let attrs = item_fixed_by(container, flat).with(value.attrs).with(flat.attrs);
            if depth == MAX_CONSTANT_DEPTH || leaves_choice(flat, attrs) {
                return Ok(false);
            }
            if !flat.base.is_primitive() {
                self.work.resolver.spend(flat.entries.len())?;
                pending.extend(flat.entries.iter().map(|entry| (*entry, attrs, depth + 1)));
            }
        }
        Ok(true)
    }
}

/// Whether a value could be several JSON values even if each of its members is a constant.
fn leaves_choice(flat: &Value<'_>, attrs: Attrs) -> bool {
    let is_settled = match flat.base {
        _ if has_only_samples(flat) && !flat.base.is_primitive() => false,
        BaseType::Object => attrs.has(Attrs::CLOSED) && !flat.is_any,
        BaseType::Array => attrs.has(Attrs::FIXED) && trailing_samples(flat.entries) == 0,
        BaseType::Enum => flat.entries.len() == 1 && !is_open_enum(flat),
        _ => attrs.has(Attrs::FIXED) && states_value(flat),
    };
    !is_settled || attrs.has(Attrs::NULLABLE)
}
