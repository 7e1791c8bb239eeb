//! A sample body: each value's content, else its sample, else its default, else the empty value of its type.

use super::{defines_value, inherited, shaping};
use crate::generate::{Built, Generator, is_bare, key};
use crate::json::{Field, Json, keep_last_of_each};
use crate::mson::{Attrs, BaseType, Entry, Property, TypeId, Value};

/// The value of a property that gets no field. It still replaces an earlier one of its name, as from a mixin.
const LEFT_OUT: Json<'static> = Json::Number("");

/// Comparing with [`LEFT_OUT`] would be a call, for every field.
fn is_kept(field: &Field<'_>) -> bool {
    !matches!(field.1, Json::Number(""))
}

/// A use of a named type, with entries of its own. Those are not inside the type, so they may use it again.
#[derive(Clone, Copy)]
struct Extension<'a> {
    id: TypeId,
    own: &'a [Entry<'a>],
}

impl<'a> Generator<'a, '_> {
    pub(in crate::generate) fn draft7_body(&mut self, value: &'a Value<'a>) -> Built<Json<'a>> {
        self.body(value, false, Attrs::NONE, Attrs::NONE)
    }

    pub(super) fn item_body(&mut self, value: &'a Value<'a>, container: Attrs) -> Built<Json<'a>> {
        self.body(value, false, container, Attrs::NONE)
    }

    /// `container` has the attributes of what holds the value, and `own` those of its property.
    #[inline]
    fn body(&mut self, value: &'a Value<'a>, is_property: bool, container: Attrs, own: Attrs) -> Built<Json<'a>> {
        match (value.named, value.literal) {
            (None, Some(literal)) => self.step(1).map(|()| literal),
            (None, None) => self.content(value, inherited(container, value).with(own).with(shaping(value.attrs)), None),
            (Some(id), _) => self.named_body(id, value, is_property, container, own),
        }
    }

    fn named_body(
        &mut self,
        id: TypeId,
        value: &'a Value<'a>,
        is_property: bool,
        container: Attrs,
        own: Attrs,
    ) -> Built<Json<'a>> {
        if let Some((body, _)) = self.types[id].json {
            return Ok(body);
        }
        let complete = self.complete(value, is_property)?;
        let flags = inherited(container, complete).with(own).with(shaping(complete.attrs));
        if self.draft7.is_open[id as usize] {
            return self.cut_short(value, complete, flags);
        }
        let key = key(complete, flags);
        if let Some(body) = self.draft7.bodies.get(&key) {
            return Ok(*body);
        }
        let cuts = self.draft7.cuts;
        let body = self.inside(id, true, |generator| {
            generator.content(complete, flags, Some(Extension { id, own: value.entries }))
        })?;
        // A body that was cut short depends on the way that led to it.
        if cuts == self.draft7.cuts && is_bare(value) && !self.draft7.is_cutting() {
            self.draft7.bodies.insert(key, body);
        }
        Ok(body)
    }

    fn inside<T>(&mut self, id: TypeId, is_open: bool, build: impl FnOnce(&mut Self) -> T) -> T {
        let was_open = std::mem::replace(&mut self.draft7.is_open[id as usize], is_open);
        let built = build(self);
        self.draft7.is_open[id as usize] = was_open;
        built
    }

    /// The smallest valid body of a type, for a `place` where it occurs inside itself.
    fn cut_short(&mut self, place: &'a Value<'a>, complete: &'a Value<'a>, flags: Attrs) -> Built<Json<'a>> {
        self.draft7.cuts += 1;
        self.step(1)?;
        let members = complete.entries.iter().filter_map(|entry| entry.as_item());
        let plain = members.filter(|member| member.base.is_primitive()).min_by_key(|member| member.literal.is_none());
        let empty = match (complete.base, plain) {
            _ if flags.has(Attrs::NULLABLE) => return Ok(Json::Null),
            (BaseType::Enum, Some(member)) => return self.item_body(member, Attrs::NONE),
            (BaseType::Enum, None) => Json::Null,
            (BaseType::Array, _) => Json::array(self.bump, &[]),
            _ => Json::EMPTY_OBJECT,
        };
        let state = &mut self.draft7;
        state.is_endless = state.is_cutting() && (state.is_endless || state.cut_places.contains(&key(place, flags)));
        if state.is_endless {
            return Ok(empty);
        }
        state.cut_places.push(key(place, flags));
        let body = self.content(complete, flags, None);
        self.draft7.cut_places.pop();
        if self.draft7.is_endless { Ok(empty) } else { body }
    }

    fn content(&mut self, value: &'a Value<'a>, flags: Attrs, extension: Option<Extension<'a>>) -> Built<Json<'a>> {
        self.descend(|generator| {
            if generator.draft7.is_cutting() && flags.has(Attrs::NULLABLE) {
                return Ok(Json::Null);
            }
            if !value.has_content() {
                if let Some(sample) = value.more.samples.first().copied().or(value.more.default) {
                    return generator.body(sample, false, Attrs::NONE, flags);
                }
                if flags.has(Attrs::NULLABLE) {
                    return Ok(Json::Null);
                }
            }
            let (fields, items) = (generator.fields.len(), generator.items.len());
            Ok(match value.base {
                BaseType::Boolean => value.literal.unwrap_or(Json::Bool(false)),
                BaseType::Number => value.literal.unwrap_or(Json::Number("0")),
                BaseType::String | BaseType::File => value.literal.unwrap_or(Json::String("")),
                BaseType::Enum => generator.first_member(value, flags)?,
                BaseType::Array if generator.draft7.is_cutting() && flags.only(Attrs::CLOSED) != Attrs::FIXED => {
                    generator.take_array(items)
                }
                BaseType::Array => {
                    generator.push_entries(value.entries, flags, extension)?;
                    generator.take_array(items)
                }
                BaseType::Object => {
                    generator.push_entries(value.entries, flags, extension)?;
                    // The inline values of an undefined type are items, which an object cannot hold.
                    generator.items.truncate(items);
                    generator.take_body(fields)
                }
            })
        })
    }

    /// An object of the fields from `mark` on, less those that are left out.
    fn take_body(&mut self, mark: usize) -> Json<'a> {
        if !self.fields[mark..].iter().all(is_kept) {
            let count = keep_last_of_each(self.bump, &mut self.fields[mark..], |field| Some(field.0));
            let mut end = mark;
            for index in mark..mark + count {
                self.fields[end] = self.fields[index];
                end += usize::from(is_kept(&self.fields[index]));
            }
            self.fields.truncate(end);
        }
        self.take_object(mark)
    }

    /// Whether the body has no field for a property with this value.
    #[inline]
    fn leaves_out(&self, value: &Value<'a>, container: Attrs) -> bool {
        let is_optional = value.attrs.has(Attrs::OPTIONAL);
        if self.draft7.is_cutting() {
            return is_optional || !(container.has(Attrs::CLOSED) || value.attrs.has(Attrs::REQUIRED));
        }
        is_optional && value.named.map_or_else(|| !defines_value(value), |id| self.draft7.is_open[id as usize])
    }

    fn first_member(&mut self, value: &'a Value<'a>, flags: Attrs) -> Built<Json<'a>> {
        let mut first = value.more.selected.or(value.entries.first().and_then(|entry| entry.as_item()));
        if first.is_none() {
            self.for_each_item(value.entries, &mut |_, member| {
                first = first.or(Some(member));
                Ok(())
            })?;
        }
        first.map_or(Ok(Json::Null), |member| self.body(member, false, Attrs::NONE, flags.only(Attrs::FIXED)))
    }

    /// Pushes the fields of an object, or the items of an array.
    fn push_entries(&mut self, entries: &'a [Entry<'a>], flags: Attrs, extension: Option<Extension<'a>>) -> Built<()> {
        let own =
            extension.and_then(|Extension { id, own }| Some((id, own.first()?.loc().start..=own.last()?.loc().start)));
        for entry in entries {
            // Most properties are just a name and a literal.
            if let Entry::Property(Property {
                name,
                variable_type: None,
                value: Value { named: None, literal: Some(literal), .. },
                ..
            }) = entry
                && !self.draft7.is_cutting()
            {
                self.fields.push((name, *literal));
                self.step(1)?;
                continue;
            }
            match own.as_ref().filter(|(_, range)| range.contains(&entry.loc().start)) {
                Some((id, _)) => self.inside(*id, false, |generator| generator.push_entry(*entry, flags))?,
                None => self.push_entry(*entry, flags)?,
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn push_entry(&mut self, entry: Entry<'a>, flags: Attrs) -> Built<()> {
        match entry {
            Entry::Property(property) => self.push_property(property, flags),
            Entry::Item(item) => {
                // A primitive type with no value only says what the items may be.
                if item.named.is_some()
                    || !item.base.is_primitive()
                    || defines_value(item)
                    || item.attrs.has(Attrs::FIXED)
                {
                    let body = self.item_body(item, flags)?;
                    self.items.push(body);
                }
                self.step(1)
            }
            Entry::OneOf(one_of) => match one_of.choices.iter().find(|choice| !choice.entries.is_empty()) {
                Some(first) => {
                    // A choice adds to the other members and replaces none, so what it leaves out leaves no trace.
                    let mark = self.fields.len();
                    self.descend(|generator| generator.push_entries(first.entries, flags, None))?;
                    let chosen = self.take_body(mark).fields();
                    self.fields.extend_from_slice(chosen);
                    self.step(chosen.len())
                }
                None => self.step(1),
            },
            Entry::Mixin(mixin) => {
                let Some((included, id)) = self.mixed_in(mixin)?.zip(mixin.named) else { return self.step(1) };
                let flags = flags.with(included.attrs).only(Attrs::FIXED);
                if included.base == BaseType::Object && included.has_content() {
                    let push = |generator: &mut Self| generator.push_entries(included.entries, flags, None);
                    return self.inside(id, true, |generator| generator.descend(push));
                }
                let body = self.inside(id, true, |generator| generator.content(included, flags, None))?;
                match included.base {
                    BaseType::Object => self.fields.extend_from_slice(body.fields()),
                    BaseType::Array => self.items.extend_from_slice(body.items()),
                    _ => self.items.push(body),
                }
                self.step(body.fields().len() + body.items().len())
            }
        }
    }

    #[inline]
    fn push_property(&mut self, property: &'a Property<'a>, container: Attrs) -> Built<()> {
        let value = &property.value;
        if self.leaves_out(value, container) {
            self.fields.push((property.name, LEFT_OUT));
            self.draft7.cuts += usize::from(value.named.is_some());
            return self.step(1);
        }
        let name =
            match property.variable_type.and_then(|key| self.types.find(key)).filter(|_| property.name.is_empty()) {
                Some(id) => self
                    .item_body(self.bump.alloc(Value { named: Some(id), ..Value::of(BaseType::String) }), Attrs::NONE)?
                    .scalar_text()
                    .unwrap_or_default(),
                None => property.name,
            };
        let container = if property.variable_type.is_some() { Attrs::NONE } else { container };
        let body = self.body(value, true, container, shaping(value.attrs))?;
        if !name.is_empty() {
            self.fields.push((name, body));
        }
        Ok(())
    }
}
