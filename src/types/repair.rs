//! Makes a generated body fit its type, as far as that loses nothing that the author wrote.
//!
//! A sample is read with no regard to the members beside it, so it may have `"5"` for a number. Where the author gave no
//! value, a body has a placeholder: `""` or `"hello"`, `0` or `1`, and `{}` or `null` where a cycle of types is cut off.

use super::{Array, Limited, Member, Shape, Type, Use, Validator, number, pattern};
use crate::json::{Json, is_number};
use crate::model::{BaseType, Constraint};
use crate::mson::placeholder;

fn is_loose_end(value: Json<'_>) -> bool {
    matches!(value, Json::Null | Json::Object(_)) && value.fields().is_empty()
}

fn is_placeholder(value: Json<'_>) -> bool {
    [Json::String(""), Json::Number("0"), placeholder(BaseType::String), placeholder(BaseType::Number)].contains(&value)
}

impl<'a> Validator<'_, 'a, '_> {
    /// `value` with each part that `of` refuses replaced, if there is a replacement. It may still be refused.
    pub fn repaired(&mut self, of: Type<'a>, value: Json<'a>) -> Limited<Json<'a>> {
        if self.admits(of, value)? {
            return Ok(value);
        }
        self.descend()?;
        let repaired = match (self.resolver.shape(of)?, value) {
            (Shape::Enum(members), _) => {
                let uses = members.iter().filter(|member| member.allows_values()).map(|member| member.used);
                self.repaired_as_any(uses, value)?.unwrap_or(value)
            }
            (Shape::Array(array), Json::Array(items)) => self.repaired_array(of, array, items.items)?,
            (Shape::Object(object), Json::Object(_)) if !is_loose_end(value) => {
                self.repaired_object(object.members, value)?
            }
            (Shape::Primitive | Shape::Constants(_), _) => self.repaired_scalar(of, value)?.unwrap_or(value),
            _ => value,
        };
        self.depth -= 1;
        Ok(repaired)
    }

    /// Nothing for a loose end that none of the uses admits.
    fn repaired_as_any(
        &mut self,
        uses: impl Iterator<Item = Use<'a>> + Clone,
        value: Json<'a>,
    ) -> Limited<Option<Json<'a>>> {
        let mut best = None;
        for used in uses.clone() {
            let of = self.resolver.resolve(used)?;
            if self.admits(of, value)? {
                return Ok(Some(value));
            }
        }
        for used in uses {
            let of = self.resolver.resolve(used)?;
            let repaired = self.repaired(of, value)?;
            if self.admits(of, repaired)? {
                return Ok(Some(repaired));
            }
            best = best.or(Some(repaired));
        }
        Ok(best.map_or(Some(value), |best| (!is_loose_end(best)).then_some(best)))
    }

    fn repaired_scalar(&mut self, of: Type<'a>, value: Json<'a>) -> Limited<Option<Json<'a>>> {
        Ok(match (of.base(), value) {
            (BaseType::Number, Json::String(text)) if is_number(text) => Some(Json::Number(text)),
            (BaseType::Boolean, Json::String(text)) => text.parse().ok().map(Json::Bool),
            (BaseType::Number, Json::Number(_)) if is_placeholder(value) => {
                of.limit(Constraint::Minimum).or(of.limit(Constraint::Maximum)).filter(|own| number(*own).is_some())
            }
            (BaseType::String | BaseType::File, Json::String(_)) if is_placeholder(value) => {
                let (least, pattern) = (of.least_length(), of.limit(Constraint::Pattern).and_then(Json::scalar_text));
                let most = of.limit(Constraint::MaxLength).and_then(number).map_or(usize::MAX, |most| most as usize);
                self.resolver.spend(least + 8 * pattern.map_or(0, str::len))?;
                let text =
                    pattern.map_or_else(|| Some("x".repeat(least.max(1).min(most))), |own| pattern::sample(own, least));
                text.map(|text| Json::String(self.resolver.bump.alloc_str(&text)))
            }
            _ => None,
        })
    }

    fn repaired_object(&mut self, members: &'a [Member<'a>], object: Json<'a>) -> Limited<Json<'a>> {
        let mut indexes = vec![self.index(members)?];
        let mut next = 0;
        while let Some(index) = indexes.get(next).cloned() {
            for choice in index.groups.iter().flat_map(|group| group.choices) {
                indexes.push(self.index(choice.members)?);
            }
            next += 1;
        }
        let mut fields = Vec::with_capacity(object.fields().len());
        for &(name, value) in object.fields() {
            self.resolver.spend(indexes.len())?;
            let declared: Vec<_> = indexes.iter().filter_map(|index| index.by_name.get(name).copied()).collect();
            let properties = if declared.is_empty() { &indexes[0].variables } else { &declared };
            fields.extend(self.repaired_as_any(properties.iter().map(|own| own.used()), value)?.map(|own| (name, own)));
        }
        Ok(Json::object(self.resolver.bump, &fields))
    }

    fn repaired_array(&mut self, of: Type<'a>, array: &Array<'a>, mut items: &[Json<'a>]) -> Limited<Json<'a>> {
        let mut all = Vec::with_capacity(items.len());
        for (place, item) in array.items[..array.places].iter().enumerate() {
            // A body may leave out the items that are only a primitive type.
            let filler = if items.len() < array.places - place { self.filler(item.used)? } else { None };
            if let Some(value) = filler.or_else(|| items.split_off_first().copied()) {
                all.push(self.repaired_as_any([item.used].into_iter(), value)?.unwrap_or(value));
            }
        }
        let rest = array.rest().filter(|_| !array.is_open).map(|item| item.used);
        for item in items {
            all.extend(self.repaired_as_any(rest.clone(), *item)?);
        }
        if all.len() < of.least_length() {
            let made_up =
                rest.clone().next().map_or(Ok(Some(placeholder(BaseType::String))), |used| self.filler(used))?;
            if let Some(filler) = all.last().copied().or(made_up) {
                self.resolver.spend(of.least_length().saturating_mul(filler.size().bytes as usize))?;
                all.resize(of.least_length(), filler);
            }
        }
        Ok(Json::array(self.resolver.bump, &all))
    }

    /// A value for an item that is only a primitive type.
    fn filler(&mut self, used: Use<'a>) -> Limited<Option<Json<'a>>> {
        let of = self.resolver.resolve(used)?;
        match self.resolver.shape(of)? {
            Shape::Primitive => self.repaired(of, placeholder(of.base())).map(Some),
            _ => Ok(None),
        }
    }
}
