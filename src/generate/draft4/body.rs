//! A sample body: each value's first sample, else its default, else its members, else a placeholder.

use super::{Draft4, has_members};
use crate::json::Json;
use crate::model::{BaseType, Entry, OneOf, Value};
use crate::mson::placeholder;
use crate::resolve::{Limited, Walk};

/// A One Of is a field of a template, whose name is this and its place in its list.
const ONE_OF: &str = "__oneOf-";

/// The part of a value's ancestry that its body is made of.
struct Sources<'a, 'l> {
    /// The body that an ancestor gives whole: its sample, or that of a type under Schema Structures.
    given: Option<Json<'a>>,
    /// The layers that add to it, the furthest first. The types of all but the last are on the trail.
    layers: &'l [&'a Value<'a>],
}

impl<'a> Draft4<'a, '_> {
    /// The body, and the template if that differs.
    pub fn root_body(&mut self, value: &'a Value<'a>) -> Limited<(Json<'a>, Option<Json<'a>>)> {
        self.trail.back_to(0);
        self.is_template = false;
        self.has_choices = false;
        let body = self.body(value)?.unwrap_or(Json::Null);
        if !self.has_choices {
            return Ok((body, None));
        }
        self.is_template = true;
        let template = self.body(value)?;
        Ok((body, template.filter(|template| *template != body)))
    }

    /// Nothing, for an object that would go round a cycle of types again.
    fn body(&mut self, value: &'a Value<'a>) -> Limited<Option<Json<'a>>> {
        if let Some(sample) = self.stated(value)? {
            return Ok(Some(sample));
        }
        if value.base.is_primitive() {
            return Ok(Some(plain_body(value)));
        }
        if self.ends_cycle(value) {
            return Ok(if value.base == BaseType::Array { Some(Json::array(self.work.bump, &[])) } else { None });
        }
        self.work.descend()?;
        let height = self.trail.height();
        let layers = self.work.resolver.layers(value)?;
        let sources = self.enter_ancestors(&layers)?;
        let body = match value.base {
            _ if !sources.layers.iter().any(|layer| has_members(layer)) => sources.given,
            BaseType::Object => Some(self.object_body(&sources)?),
            BaseType::Array => Some(self.array_body(&sources)?),
            _ => self.enum_body(&sources)?,
        };
        self.trail.back_to(height);
        self.work.ascend();
        Ok(Some(body.unwrap_or_else(|| plain_body(sources.layers[0]))))
    }

    /// The first sample of a value, else its default.
    fn stated(&mut self, value: &Value<'a>) -> Limited<Option<Json<'a>>> {
        let sample = value.shown_samples(false).first().copied().or_else(|| self.default_of(value));
        let Some(sample) = sample else { return Ok(None) };
        self.work.resolver.spend(1 + sample.entries.len())?;
        Ok(Some(self.sample_json(sample)))
    }

    fn ends_cycle(&self, value: &Value<'a>) -> bool {
        match value.base {
            BaseType::Array => self.trail.has_just_returned(),
            BaseType::Object => value.named.is_some_and(|id| self.trail.would_repeat(id)),
            _ => false,
        }
    }

    /// Goes up from the value, until an ancestor gives a whole body or ends a cycle.
    fn enter_ancestors<'l>(&mut self, layers: &'l [&'a Value<'a>]) -> Limited<Sources<'a, 'l>> {
        let mut furthest = layers.len() - 1;
        while let Some(id) = layers[furthest].named {
            let mut sources = Sources { given: None, layers: &layers[furthest..] };
            let Some(parent) = furthest.checked_sub(1) else {
                sources.given = self.work.types[id].json.map(|(body, _)| body);
                return Ok(sources);
            };
            let height = self.trail.height();
            self.trail.enter(id)?;
            sources.given = self.stated(layers[parent])?;
            if sources.given.is_some() || self.ends_cycle(layers[parent]) {
                self.trail.back_to(height);
                return Ok(sources);
            }
            furthest = parent;
        }
        Ok(Sources { given: None, layers: &layers[furthest..] })
    }

    /// Calls `add` with each layer in turn, inside just the types that lead to that layer.
    fn for_each_layer(
        &mut self,
        sources: &Sources<'a, '_>,
        mut add: impl FnMut(&mut Self, &'a Value<'a>) -> Limited<()>,
    ) -> Limited<()> {
        let height = self.trail.height();
        for (passed, layer) in sources.layers.iter().enumerate() {
            self.trail.back_to(height - passed);
            add(self, layer)?;
        }
        Ok(())
    }

    fn object_body(&mut self, sources: &Sources<'a, '_>) -> Limited<Json<'a>> {
        let mark = self.work.fields.len();
        let given = sources.given.map_or(&[][..], Json::fields);
        self.work.resolver.spend(given.len())?;
        self.work.fields.extend_from_slice_copy(given);
        self.for_each_layer(sources, |this, layer| this.push_fields(layer.entries))?;
        Ok(self.take_fields(mark))
    }

    fn push_fields(&mut self, entries: &'a [Entry<'a>]) -> Limited<()> {
        let mut members = Walk::new(BaseType::Object, entries);
        while let Some(member) = members.next(&mut self.work.resolver)? {
            match member.entry {
                Entry::Property(property) => {
                    if let Some(body) = self.body(&property.value)? {
                        self.work.push_field(property.name, body);
                    }
                }
                Entry::OneOf(one_of) if !one_of.choices.is_empty() => {
                    let name = bumpalo::format!(in self.work.bump, "{}{}__", ONE_OF, member.index);
                    let choices = self.choices(one_of)?;
                    self.work.push_field(name.into_bump_str(), choices);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// An array of the choices that are shown: all in a template, else the first.
    fn choices(&mut self, one_of: &OneOf<'a>) -> Limited<Json<'a>> {
        self.has_choices = true;
        self.work.descend()?;
        let choices = self.work.items.len();
        let shown = if self.is_template { one_of.choices } else { &one_of.choices[..1] };
        for choice in shown {
            let mark = self.work.fields.len();
            self.push_fields(choice.entries)?;
            let body = self.take_fields(mark);
            self.work.items.push(body);
        }
        self.work.ascend();
        Ok(self.work.take_array(choices))
    }

    /// An object of the fields from `mark` on. Outside a template, each One Of gives way to the fields of its choice.
    fn take_fields(&mut self, mark: usize) -> Json<'a> {
        let work = &mut self.work;
        if self.has_choices && !self.is_template {
            for (name, value) in work.take_object(mark).fields() {
                match value.items() {
                    [choice] if name.starts_with(ONE_OF) => work.fields.extend_from_slice_copy(choice.fields()),
                    _ => work.push_field(name, *value),
                }
            }
        }
        if work.fields[mark..].iter().any(|(name, _)| array_index(name).is_some()) {
            work.fields[mark..].sort_by_key(|(name, _)| array_index(name).unwrap_or(u32::MAX));
        }
        work.take_object(mark)
    }

    fn array_body(&mut self, sources: &Sources<'a, '_>) -> Limited<Json<'a>> {
        let mark = self.work.items.len();
        self.work.items.extend_from_slice_copy(sources.given.map_or(&[], Json::items));
        self.for_each_layer(sources, |this, layer| {
            for entry in layer.entries {
                let body = this.entry_body(*entry)?.unwrap_or(Json::Null);
                this.work.resolver.spend(1 + body.items().len())?;
                match (entry, body) {
                    (Entry::Mixin(_), Json::Array(_)) => this.work.items.extend_from_slice_copy(body.items()),
                    _ => this.work.items.push(body),
                }
            }
            Ok(())
        })?;
        Ok(self.work.take_array(mark))
    }

    /// The first member of the nearest layer that has one. A Sample section stands in for members.
    fn enum_body(&mut self, sources: &Sources<'a, '_>) -> Limited<Option<Json<'a>>> {
        for layer in sources.layers.iter().rev().filter(|layer| has_members(layer)) {
            let body = match layer.entries.first() {
                Some(first) => self.entry_body(*first)?,
                None => layer.section_samples().first().map(|sample| self.sample_json(sample)),
            };
            if body.is_some() {
                return Ok(body);
            }
        }
        Ok(sources.given)
    }

    /// Among items, an included type shows what it would by itself, which may be its sample.
    fn entry_body(&mut self, entry: Entry<'a>) -> Limited<Option<Json<'a>>> {
        let value = match entry {
            Entry::Mixin(mixin) => self.work.resolver.included(mixin).and_then(|id| self.work.types[id].value),
            _ => entry.as_item(),
        };
        value.map_or(Ok(None), |value| self.body(value))
    }
}

fn plain_body<'a>(value: &Value<'a>) -> Json<'a> {
    value.shown_literal(false).unwrap_or(placeholder(value.base))
}

/// JavaScript lists the keys that are array indices first, in their order.
fn array_index(key: &str) -> Option<u32> {
    if !matches!(key.as_bytes(), [b'0'] | [b'1'..=b'9', ..]) {
        return None;
    }
    key.parse().ok().filter(|index| *index < u32::MAX)
}
