//! Arrays and enums.

use smallvec::SmallVec;

use super::Keywords;
use super::keywords::{add_description, add_members, any_of};
use super::value::Printer;
use crate::json::Json;
use crate::model::{Attrs, Value};
use crate::openapi::groups::{Groups, distinct_values};
use crate::types::{Array, Item, Role, Use};

/// The value of an item that says nothing else.
pub(super) fn plain_literal<'a>(item: &Value<'a>) -> Option<Json<'a>> {
    let is_plain = item.named.is_none() && item.more.description.is_empty() && item.constraints().next().is_none();
    item.literal.filter(|_| is_plain && !item.attrs.has(Attrs::NULLABLE))
}

impl<'s> Printer<'_, 's, '_> {
    pub(super) fn add_array(&mut self, keywords: &mut Keywords<'s>, array: &Array<'s>) {
        keywords.push(("type", Json::String("array")));
        let count = Json::count(self.bump, array.places);
        if array.places > 0 {
            let schemas: Vec<_> = array.items[..array.places].iter().map(|item| self.item(item.used)).collect();
            keywords.extend([("prefixItems", Json::array(self.bump, &schemas)), ("minItems", count)]);
        }
        match (array.rest().next(), array.is_open) {
            (Some(_), true) => keywords.push(("items", Json::EMPTY_OBJECT)),
            (Some(_), false) => keywords.push(("items", self.any_item(array))),
            (None, true) => {}
            (None, false) => keywords.push(("maxItems", count)),
        }
        // Generators of clients refuse an array that says nothing of its items.
        if array.places == 0 && array.rest().next().is_none() {
            keywords.push(("items", Json::EMPTY_OBJECT));
        }
    }

    fn any_item(&mut self, array: &Array<'s>) -> Json<'s> {
        let (declared, listed): (SmallVec<[&Item<'s>; 4]>, SmallVec<[_; 4]>) =
            array.rest().partition(|item| item.role != Role::Listed);
        let mut schemas: SmallVec<[_; 4]> = declared.iter().map(|item| self.item(item.used)).collect();
        for item in listed {
            // A value of a declared type is only an example of it.
            let literal = plain_literal(item.used.value).filter(|_| self.schemas.spend(declared.len()));
            if !literal.is_some_and(|literal| declared.iter().any(|own| self.verdict(own.used, literal) == Some(true)))
            {
                schemas.push(self.item(item.used));
            }
        }
        any_of(self.bump, schemas)
    }

    /// The values of primitive items are the example of their array, so that equal types give equal schemas.
    fn item(&mut self, item: Use<'s>) -> Json<'s> {
        if !item.value.base.is_primitive() || item.value.more.default.is_some() {
            return self.value(item, "");
        }
        let mut keywords = self.keywords(item);
        add_description(&mut keywords, [self.description(item.value.more.description), ""], self.bump);
        Json::object(self.bump, &keywords)
    }

    pub(super) fn add_enum(&mut self, keywords: &mut Keywords<'s>, members: &[Item<'s>]) {
        let (mut constants, mut alternatives) = (Groups::new(), Vec::new());
        for member in members.iter().filter(|member| member.allows_values()) {
            let value = member.used.value;
            match value.literal {
                Some(literal) if value.base.is_primitive() && !value.attrs.has(Attrs::NULLABLE) => {
                    constants.add(literal, self.description(value.more.description));
                }
                _ => alternatives.push(self.value(member.used, "")),
            }
        }
        let mut listed = Keywords::new();
        add_members(self.bump, &mut listed, constants.iter().map(|(constant, texts)| (constant, texts[0])));
        if alternatives.is_empty() {
            return keywords.extend(listed);
        }
        if !listed.is_empty() {
            alternatives.insert(0, Json::object(self.bump, &listed));
        }
        match &distinct_values(alternatives)[..] {
            [only] if matches!(only.fields(), [("$ref" | "type", _)]) => keywords.extend_from_slice(only.fields()),
            all => keywords.push(("anyOf", Json::array(self.bump, all))),
        }
    }
}
