//! A body and its template. The template is built first, and the body is that with the first choice of each One Of.

use super::{Draft4, has_members};
use crate::json::{Field, Json};
use crate::model::{BaseType, Entry, Mixin, OneOf, TypeId, Value};
use crate::mson::placeholder;
use crate::types::{Layers, Limited};

/// The start of the name under which a template lists the choices of a One Of.
const CHOICES: &str = "__oneOf-";

/// The number that a key spells, if JavaScript takes it for an array index.
fn array_index(key: &str) -> Option<u32> {
    let is_canonical = key == "0" || key.starts_with(|first| matches!(first, '1'..='9'));
    if is_canonical { key.parse().ok().filter(|index| *index < u32::MAX) } else { None }
}

impl<'a> Draft4<'a, '_> {
    /// The body, and the template if that differs.
    pub fn root_body(&mut self, value: &'a Value<'a>) -> Limited<(Json<'a>, Option<Json<'a>>)> {
        self.path.clear();
        self.has_choices = false;
        let template = self.template(value)?.unwrap_or(Json::Null);
        let body = if self.has_choices { self.with_first_choices(template)? } else { template };
        Ok((body, (body != template).then_some(template)))
    }

    fn with_first_choices(&mut self, template: Json<'a>) -> Limited<Json<'a>> {
        self.work.resolver.spend(1)?;
        let (fields, items) = (self.work.fields.len(), self.work.items.len());
        for item in template.items() {
            let item = self.with_first_choices(*item)?;
            self.work.items.push(item);
        }
        for &(name, value) in template.fields() {
            let first_choice = value.items().first().filter(|_| name.starts_with(CHOICES));
            let value = self.with_first_choices(first_choice.copied().unwrap_or(value))?;
            match first_choice {
                Some(_) => self.work.fields.extend_from_slice_copy(value.fields()),
                None => self.work.push_field(name, value),
            }
        }
        Ok(match template {
            Json::Array(_) => self.work.take_array(items),
            Json::Object(_) => self.take_object(fields),
            scalar => scalar,
        })
    }

    /// An object of the fields from `mark` on, with the array indices first.
    fn take_object(&mut self, mark: usize) -> Json<'a> {
        self.work.drop_repeated_fields(mark);
        let place = |field: &Field<'_>| array_index(field.0).unwrap_or(u32::MAX);
        if self.work.fields[mark..].iter().any(|field| place(field) < u32::MAX) {
            self.work.fields[mark..].sort_by_key(place);
        }
        self.work.take_distinct_fields(mark)
    }

    /// The first sample that is shown, else the default.
    fn example(&mut self, value: &Value<'a>) -> Limited<Option<Json<'a>>> {
        let Some(example) = value.shown_samples(false).first().copied().or_else(|| self.default_of(value)) else {
            return Ok(None);
        };
        self.work.resolver.spend(1 + example.entries.len())?;
        Ok(Some(self.sample_json(example)))
    }

    /// Whether the type at this place of the path is also before it, and how far.
    fn distance_to_repeat(&self, place: usize) -> Option<usize> {
        self.path[..place].iter().rposition(|id| *id == self.path[place]).map(|earlier| place - earlier)
    }

    /// Whether recursion ends at a value that the path leads to. An object would go round its cycle again, and an
    /// array is in a type that repeats.
    fn ends_recursion(&self, value: &Value<'a>) -> bool {
        let length = self.path.len();
        match (value.base, value.named) {
            (BaseType::Array, _) => length > 0 && self.distance_to_repeat(length - 1).is_some(),
            (BaseType::Object, Some(id)) => {
                let period = (0..length).rev().find_map(|place| self.distance_to_repeat(place));
                period.is_some_and(|period| self.path[length - period] == id)
            }
            _ => false,
        }
    }

    /// Nothing for an object that is left out.
    fn template(&mut self, value: &'a Value<'a>) -> Limited<Option<Json<'a>>> {
        let plain = |value: &Value<'a>| value.shown_literal(false).unwrap_or(placeholder(value.base));
        if let Some(example) = self.example(value)? {
            return Ok(Some(example));
        }
        if value.base.is_primitive() {
            return Ok(Some(plain(value)));
        }
        if self.ends_recursion(value) {
            return Ok((value.base == BaseType::Array).then(|| Json::array(self.work.bump, &[])));
        }
        self.work.descend()?;
        let height = self.path.len();
        let (layers, base) = self.enter_ancestors(value)?;
        let body = match value.base {
            _ if !layers.iter().any(|layer| has_members(layer)) => None,
            BaseType::Enum => self.shown_member(&layers)?,
            _ => Some(self.container(value.base, &layers, base)?),
        };
        self.path.truncate(height);
        self.work.ascend();
        Ok(Some(body.or(base).unwrap_or_else(|| plain(layers[layers.len() - 1]))))
    }

    /// Goes up to the first ancestor that has a body of its own or ends a recursion. Returns the layers before that, the
    /// nearest first, and that body. The path then ends in the types of those layers.
    fn enter_ancestors(&mut self, value: &'a Value<'a>) -> Limited<(Layers<'a>, Option<Json<'a>>)> {
        let mut layers = Layers::from_slice(&[value]);
        let mut next: Option<TypeId> = value.named;
        while let Some(id) = next {
            let named = &self.work.types[id];
            let Some(content) = named.value else { return Ok((layers, named.json.map(|(body, _)| body))) };
            if let Some(example) = self.example(content)? {
                return Ok((layers, Some(example)));
            }
            self.work.resolver.spend(1)?;
            self.enter(id)?;
            if self.ends_recursion(content) {
                self.path.pop();
                break;
            }
            layers.push(content);
            next = named.parent;
        }
        Ok((layers, None))
    }

    fn shown_member(&mut self, layers: &[&'a Value<'a>]) -> Limited<Option<Json<'a>>> {
        for layer in layers.iter().filter(|layer| has_members(layer)) {
            let shown = match layer.entries.first() {
                Some(first) => self.item(*first)?,
                None => layer.section_samples().first().map(|sample| self.sample_json(sample)),
            };
            if shown.is_some() {
                return Ok(shown);
            }
        }
        Ok(None)
    }

    /// What the `base` has, and then the entries of each layer, the furthest first.
    fn container(&mut self, kind: BaseType, layers: &[&'a Value<'a>], base: Option<Json<'a>>) -> Limited<Json<'a>> {
        let (fields, items, base) = (self.work.fields.len(), self.work.items.len(), base.unwrap_or(Json::Null));
        self.work.resolver.spend(base.fields().len())?;
        match kind {
            BaseType::Array => self.work.items.extend_from_slice_copy(base.items()),
            _ => self.work.fields.extend_from_slice_copy(base.fields()),
        }
        for layer in layers.iter().rev() {
            match kind {
                BaseType::Array => self.push_items(layer.entries)?,
                _ => self.push_fields(layer.entries)?,
            }
            // The value's own layer has no type on the path.
            if !std::ptr::eq(*layer, layers[0]) {
                self.path.pop();
            }
        }
        Ok(if kind == BaseType::Array { self.work.take_array(items) } else { self.take_object(fields) })
    }

    fn push_items(&mut self, entries: &[Entry<'a>]) -> Limited<()> {
        for entry in entries {
            let item = self.item(*entry)?.unwrap_or(Json::Null);
            self.work.resolver.spend(1 + item.items().len())?;
            match (entry, item) {
                (Entry::Mixin(_), Json::Array(included)) => self.work.items.extend_from_slice_copy(included.items),
                _ => self.work.items.push(item),
            }
        }
        Ok(())
    }

    fn item(&mut self, entry: Entry<'a>) -> Limited<Option<Json<'a>>> {
        let value = if let Entry::Mixin(mixin) = entry { self.content_of(mixin) } else { entry.as_item() };
        value.map_or(Ok(None), |value| self.template(value))
    }

    fn content_of(&self, mixin: &Mixin<'a>) -> Option<&'a Value<'a>> {
        self.work.types[self.work.resolver.included(mixin)?].value
    }

    fn push_fields(&mut self, entries: &[Entry<'a>]) -> Limited<()> {
        self.work.resolver.spend(entries.len())?;
        for (place, entry) in entries.iter().enumerate() {
            match entry {
                Entry::Property(property) => {
                    let value = self.template(&property.value)?;
                    self.work.fields.extend(value.map(|value| (property.name, value)));
                }
                Entry::OneOf(group) if !group.choices.is_empty() => self.push_choices(group, place)?,
                Entry::Mixin(mixin) => {
                    let Some(content) = self.content_of(mixin).filter(|own| own.base == BaseType::Object) else {
                        continue;
                    };
                    self.work.descend()?;
                    for layer in self.work.resolver.layers(content)? {
                        self.push_fields(layer.entries)?;
                    }
                    self.work.ascend();
                }
                Entry::OneOf(_) | Entry::Item(_) => {}
            }
        }
        Ok(())
    }

    fn push_choices(&mut self, group: &OneOf<'a>, place: usize) -> Limited<()> {
        self.has_choices = true;
        self.work.descend()?;
        let (fields, items) = (self.work.fields.len(), self.work.items.len());
        for choice in group.choices {
            self.push_fields(choice.entries)?;
            let object = self.take_object(fields);
            self.work.items.push(object);
        }
        self.work.ascend();
        let choices = self.work.take_array(items);
        self.work.push_field(bumpalo::format!(in self.work.bump, "{}{}__", CHOICES, place).into_bump_str(), choices);
        Ok(())
    }
}
