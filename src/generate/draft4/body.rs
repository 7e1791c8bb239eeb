//! A sample body. It is first built as a template, in which each One Of lists all its choices under a special key.

use super::has_members;
use crate::generate::{Built, Generator};
use crate::json::Json;
use crate::mson::{BaseType, Entry, TypeId, Value, placeholder};

const CHOICES_PREFIX: &str = "__oneOf-";

/// The type at which the path's latest circle starts.
fn start_of_circle(path: &[TypeId]) -> Option<TypeId> {
    let length = (1..path.len()).rev().find_map(|at| Some(at - path[..at].iter().rposition(|id| *id == path[at])?))?;
    Some(path[path.len() - length])
}

/// JavaScript lists the keys that are array indices first, in their order.
fn array_index(key: &str) -> Option<u32> {
    matches!(key.as_bytes(), [b'0'] | [b'1'..=b'9', ..])
        .then(|| key.parse().ok())
        .flatten()
        .filter(|index| *index < u32::MAX)
}

impl<'a> Generator<'a, '_> {
    pub(in crate::generate) fn draft4_body(&mut self, value: &'a Value<'a>) -> Built<Json<'a>> {
        Ok(self.template(value)?.unwrap_or(Json::Null))
    }

    pub(super) fn sample_json(&self, sample: &Value<'a>) -> Json<'a> {
        let items = || {
            sample.entries.iter().filter_map(|entry| entry.as_item()?.literal).collect::<smallvec::SmallVec<[_; 8]>>()
        };
        sample.literal.unwrap_or_else(|| Json::array(self.bump, &items()))
    }

    /// Nothing, where a recursive type has gone round twice.
    fn template(&mut self, value: &'a Value<'a>) -> Built<Option<Json<'a>>> {
        if let Some(sample) = value.shown_samples(false).first().copied().or(self.default_of(value)) {
            return self.step(1 + sample.entries.len()).map(|()| Some(self.sample_json(sample)));
        }
        self.descend(|generator| {
            let is_recursive = generator.draft4.is_recursive(value);
            let mut inherited = None;
            if let Some(id) = value.named {
                let named = generator.types[id];
                if is_recursive && value.base == BaseType::Object && start_of_circle(&generator.draft4.path) == Some(id)
                {
                    return Ok(None);
                }
                inherited = match named.value.filter(|_| !named.base.is_primitive()) {
                    Some(content) => generator.along([id], |generator| generator.template(content))?,
                    None => named.json.map(|(body, _)| body),
                };
            }
            if value.base == BaseType::Array && is_recursive {
                return Ok(Some(Json::array(generator.bump, &[])));
            }
            let own = if has_members(value) { generator.members_template(value, inherited)? } else { None };
            Ok(Some(own.or(inherited).or(value.shown_literal(false)).unwrap_or(placeholder(value.base))))
        })
    }

    fn members_template(&mut self, value: &'a Value<'a>, inherited: Option<Json<'a>>) -> Built<Option<Json<'a>>> {
        let inherited = inherited.unwrap_or(Json::Null);
        self.step(inherited.items().len() + inherited.fields().len())?;
        match value.base {
            BaseType::Object => {
                let mark = self.fields.len();
                self.fields.extend_from_slice(inherited.fields());
                self.push_template_fields(value.entries)?;
                Ok(Some(self.take_js_object(mark)))
            }
            BaseType::Array => {
                let mark = self.items.len();
                self.items.extend_from_slice(inherited.items());
                for entry in value.entries {
                    let body = self.entry_template(*entry)?.unwrap_or(Json::Null);
                    match (entry, body) {
                        (Entry::Mixin(_), Json::Array(included)) => self.items.extend_from_slice(included.items),
                        _ => self.items.push(body),
                    }
                    self.step(body.items().len())?;
                }
                Ok(Some(self.take_array(mark)))
            }
            _ => match value.entries.first() {
                Some(first) => self.entry_template(*first),
                None => Ok(value.section_samples().first().map(|sample| self.sample_json(sample))),
            },
        }
    }

    fn entry_template(&mut self, entry: Entry<'a>) -> Built<Option<Json<'a>>> {
        let value = if let Entry::Mixin(mixin) = entry { self.included(mixin.named) } else { entry.as_item() };
        value.map_or(Ok(None), |value| self.template(value))
    }

    fn push_template_fields(&mut self, entries: &'a [Entry<'a>]) -> Built<()> {
        for (index, entry) in entries.iter().enumerate() {
            match entry {
                Entry::Property(property) => {
                    let body = self.template(&property.value)?;
                    self.fields.extend(body.map(|body| (property.name, body)));
                }
                Entry::OneOf(one_of) if !one_of.choices.is_empty() => {
                    let choices = self.items.len();
                    for choice in one_of.choices {
                        let mark = self.fields.len();
                        self.descend(|generator| generator.push_template_fields(choice.entries))?;
                        let body = self.take_js_object(mark);
                        self.items.push(body);
                    }
                    let key = bumpalo::format!(in self.bump, "{}{}__", CHOICES_PREFIX, index).into_bump_str();
                    let choices = self.take_array(choices);
                    self.fields.push((key, choices));
                    self.draft4.has_templates = true;
                }
                _ => {
                    let included = self.entry_template(*entry)?.map_or(&[][..], Json::fields);
                    self.step(1 + included.len())?;
                    self.fields.extend_from_slice(included);
                }
            }
        }
        Ok(())
    }

    fn take_js_object(&mut self, mark: usize) -> Json<'a> {
        if self.fields[mark..].iter().any(|(key, _)| array_index(key).is_some()) {
            self.fields[mark..].sort_by_key(|(key, _)| array_index(key).unwrap_or(u32::MAX));
        }
        self.take_object(mark)
    }

    /// The body that takes the first choice of each One Of. It is the template itself if that has none.
    pub(in crate::generate) fn first_choices(&mut self, template: Json<'a>) -> Json<'a> {
        if !self.draft4.has_templates || template.address() == 0 {
            return template;
        }
        if let Some(body) = self.draft4.bodies.get(&template.address()) {
            return *body;
        }
        let (fields, items, mut has_changed) = (self.fields.len(), self.items.len(), false);
        for item in template.items() {
            let body = self.first_choices(*item);
            has_changed |= body.address() != item.address();
            self.items.push(body);
        }
        for (key, value) in template.fields() {
            let first_choice = value.items().first().filter(|_| key.starts_with(CHOICES_PREFIX));
            let body = self.first_choices(*first_choice.unwrap_or(value));
            has_changed |= body.address() != value.address();
            match first_choice {
                Some(_) => self.fields.extend_from_slice(body.fields()),
                None => self.fields.push((key, body)),
            }
        }
        let rebuilt =
            if matches!(template, Json::Array(_)) { self.take_array(items) } else { self.take_js_object(fields) };
        let body = if has_changed { rebuilt } else { template };
        self.draft4.bodies.insert(template.address(), body);
        body
    }
}
