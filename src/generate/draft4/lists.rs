//! The schemas of arrays and enums, from the items of all their layers.

use super::schema::{Scope, Shape, TypeUse};
use super::{Draft4, has_members};
use crate::json::{Json, keep_distinct, keep_distinct_schemas};
use crate::model::{Attrs, BaseType, Entry, Value};
use crate::types::Limited;

/// Each item is looked for among the types in brackets, so only among this many.
const SEARCHED_TYPES: usize = 8;

impl<'a> Draft4<'a, '_> {
    /// A `fixed` array has just its items, in their order. Any other has any number of each.
    pub(super) fn push_array_keywords(&mut self, shape: &Shape<'a, '_>) -> Limited<()> {
        let mark = self.work.items.len();
        let attrs = shape.attrs_in(0).only(Attrs::FIXED);
        for layer in shape.layers {
            self.push_item_schemas(layer, attrs)?;
        }
        self.push_type(Json::String("array"), shape.is_nullable);
        let work = &mut self.work;
        let lists = shape.layers.iter().filter(|layer| !layer.entries.is_empty()).count();
        if attrs.has(Attrs::FIXED) {
            work.push_tuple(mark, Json::Bool(false));
        } else if lists > 0 {
            // Bare types come first.
            work.items[mark..].sort_by_key(|schema| !matches!(schema.fields(), [("type", _)]));
            let count = keep_distinct_schemas(work.bump, &mut work.items[mark..]);
            let is_one_list_of_several = lists == 1 && shape.layers.iter().any(|layer| layer.entries.len() > 1);
            let items = match work.items[mark..mark + count] {
                [only] if !is_one_list_of_several => only,
                ref all => work.list_schema("anyOf", all),
            };
            work.items.truncate(mark);
            work.push_field("items", items);
        }
        Ok(())
    }

    fn push_item_schemas(&mut self, layer: &'a Value<'a>, attrs: Attrs) -> Limited<()> {
        for member in self.work.resolver.expand(BaseType::Array, layer.entries)? {
            let item = match member.entry {
                Entry::Mixin(mixin) => {
                    mixin.named.and_then(|id| self.work.types[id].value).filter(|other| other.base != BaseType::Array)
                }
                entry => entry.as_item(),
            };
            let Some(item) = item else { continue };
            let scope = Scope { attrs: attrs.with(member.attrs).only(Attrs::FIXED), types: TypeUse::Referred };
            // An item of a type in the brackets is a reference to that, whatever members it adds.
            let is_declared = || layer.more.item_types.iter().take(SEARCHED_TYPES).any(|it| it.named == item.named);
            let schema = if item.base == BaseType::Object && item.has_list && item.named.is_some() && is_declared() {
                self.schema(self.work.bump.alloc(Value { has_list: false, ..*item }), scope, "")?
            } else {
                self.schema(item, scope, "")?
            };
            self.work.items.push(schema);
        }
        Ok(())
    }

    /// `enum` has the literals of the members. A nullable list has `null` among them, and a nullable value adds it.
    pub(super) fn push_enum_keywords(&mut self, shape: &Shape<'a, '_>) -> Limited<()> {
        let lists = || shape.layers.iter().filter(|layer| has_members(layer));
        let Some(nearest) = lists().next_back() else {
            self.push_type(Json::String("enum"), shape.is_nullable);
            return Ok(());
        };
        self.push_type(Json::String(self.member_type(nearest).name()), shape.is_nullable);
        let work = &mut self.work;
        let mark = work.items.len();
        for list in lists() {
            work.resolver.spend(list.entries.len())?;
            for member in work.resolver.expand(BaseType::Enum, list.entries)? {
                work.items.extend(member.entry.as_item().and_then(|member| member.literal));
            }
            if list.attrs.has(Attrs::NULLABLE) {
                work.items.push(Json::Null);
            }
        }
        // An heir may repeat what it inherits.
        if lists().count() > 1 {
            let count = keep_distinct(work.bump, &mut work.items[mark..]);
            work.items.truncate(mark + count);
        }
        if shape.is_nullable {
            work.items.push(Json::Null);
        }
        let values = work.take_array(mark);
        work.push_field("enum", values);
        Ok(())
    }

    /// The nearest type in brackets, if members can have it. Otherwise they are strings.
    fn member_type(&self, list: &'a Value<'a>) -> BaseType {
        let mut layers = std::iter::once(list).chain(self.work.resolver.lineage(list.named));
        match layers.find_map(|layer| layer.more.item_types.first()) {
            Some(Value { named: None, base: base @ (BaseType::Boolean | BaseType::Number), .. }) => *base,
            _ => BaseType::String,
        }
    }
}
