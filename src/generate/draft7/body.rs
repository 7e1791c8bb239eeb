//! A sample body: each value's content, else its sample, else its default, else the empty value of its type.

use std::mem::replace;

use bumpalo::Bump;

use super::placeholder::least_length;
use super::sample::{IncludedSamples, telling_sample};
use super::{Draft7, Key, Place, key};
use crate::arena::ArenaVec;
use crate::json::{Field, Json};
use crate::model::{Attrs, BaseType, Entry, Mixin, OneOf, Property, TypeId, Value};
use crate::resolve::{Limited, Walk, is_bare, is_required, is_tuple, listed_items, states_value};

/// The value of a property that gets no field. It still replaces an earlier one of its name, as from a mixin.
const LEFT_OUT: Json<'static> = Json::Number("");

fn is_left_out(field: &Field<'_>) -> bool {
    matches!(field.1, Json::Number(""))
}

/// How the body being built stands to the types that contain themselves.
pub(super) struct Recursion<'a> {
    /// The named types that it has entered (`true`) or stepped out of again (`false`), the latest last.
    path: ArenaVec<'a, (TypeId, bool)>,
    /// How often it has taken a turn that could differ with the path. What is built between two counts is shared.
    turns: usize,
    /// The uses of types for which a smallest body is being built.
    smallest_for: ArenaVec<'a, Key>,
    /// Whether that has met a type that requires itself, so that no body is valid.
    is_endless: bool,
}

impl<'a> Recursion<'a> {
    pub fn new(bump: &'a Bump) -> Self {
        Self { path: ArenaVec::new_in(bump), turns: 0, smallest_for: ArenaVec::new_in(bump), is_endless: false }
    }

    fn is_inside(&self, id: TypeId) -> bool {
        self.path.iter().rfind(|(other, _)| *other == id).is_some_and(|(_, is_inside)| *is_inside)
    }

    /// Whether the body gets only what its schema requires.
    fn wants_smallest(&self) -> bool {
        !self.smallest_for.is_empty()
    }
}

impl<'a> Draft7<'a, '_> {
    /// The body of a value that is inside no other.
    pub fn root_body(&mut self, value: &'a Value<'a>) -> Limited<Json<'a>> {
        self.recursion.path.clear();
        self.recursion.smallest_for.clear();
        self.body(value, Place::ROOT)
    }

    #[inline]
    fn body(&mut self, value: &'a Value<'a>, place: Place) -> Limited<Json<'a>> {
        match (value.named, value.literal) {
            _ if value.is_null => self.work.resolver.spend(1).map(|()| Json::Null),
            (None, Some(literal)) => self.work.resolver.spend(1).map(|()| literal),
            (None, None) => self.content(value, place.attrs(value, value), None),
            (Some(id), _) => self.named_body(id, value, place),
        }
    }

    #[inline(never)]
    fn named_body(&mut self, id: TypeId, value: &'a Value<'a>, place: Place) -> Limited<Json<'a>> {
        if let Some((written, _)) = self.work.types[id].json {
            return Ok(written);
        }
        let (flat, attrs) = self.resolve(value, place)?;
        if self.recursion.is_inside(id) {
            return self.smallest_body(value, flat, attrs);
        }
        // A use that changes its type may hide the member by which the type contains the body around it.
        if !is_bare(value) && may_hold_others(flat) {
            self.recursion.turns += 1;
        }
        let is_shared = is_bare(value) && !self.recursion.wants_smallest();
        if is_shared && let Some(body) = self.bodies.get(&key(flat, attrs)) {
            return Ok(*body);
        }
        let turns = self.recursion.turns;
        self.recursion.path.push((id, true));
        let body = self.content(flat, attrs, Some(value))?;
        self.recursion.path.pop();
        if is_shared && turns == self.recursion.turns {
            self.bodies.insert(key(flat, attrs), body);
        }
        Ok(body)
    }

    /// The smallest valid body for a use of a type inside that type.
    fn smallest_body(&mut self, used: &'a Value<'a>, flat: &'a Value<'a>, attrs: Attrs) -> Limited<Json<'a>> {
        self.recursion.turns += 1;
        self.work.resolver.spend(1)?;
        if attrs.has(Attrs::NULLABLE) {
            return Ok(Json::Null);
        }
        let empty = match flat.base {
            BaseType::Enum => match plainest_member(flat) {
                Some(member) => return self.body(member, Place::ROOT),
                None => Json::Null,
            },
            BaseType::Array => Json::array(self.work.bump, &[]),
            _ => Json::EMPTY_OBJECT,
        };
        let recursion = &mut self.recursion;
        if !recursion.wants_smallest() {
            recursion.is_endless = false;
        }
        recursion.is_endless |= recursion.smallest_for.contains(&key(used, attrs));
        if recursion.is_endless {
            return Ok(empty);
        }
        recursion.smallest_for.push(key(used, attrs));
        let body = self.content(flat, attrs, None)?;
        self.recursion.smallest_for.pop();
        Ok(if self.recursion.is_endless { empty } else { body })
    }

    /// The body of a flattened value. `used` is the value as written, if that names a type.
    #[inline(never)]
    fn content(&mut self, flat: &'a Value<'a>, attrs: Attrs, used: Option<&'a Value<'a>>) -> Limited<Json<'a>> {
        self.work.descend()?;
        let (is_nullable, wants_smallest) = (attrs.has(Attrs::NULLABLE), self.recursion.wants_smallest());
        let sample = if flat.has_content() { None } else { flat.more.samples.first().copied().or(flat.more.default) };
        let mut body = match (flat.base, sample) {
            _ if is_nullable && (wants_smallest || !states_value(flat)) => Json::Null,
            (_, Some(sample)) => self.body(sample, Place::StandIn(attrs))?,
            (BaseType::Enum, None) => self.enum_body(flat, attrs)?,
            (BaseType::Array, None) => self.array_body(flat, attrs, used)?,
            (BaseType::Object, None) => self.object_body(flat, attrs, used)?,
            (_, None) => match flat.literal {
                Some(literal) => literal,
                None => self.placeholder(flat)?,
            },
        };
        if sample.is_none()
            && let Some(sample) = telling_sample(flat)
            && !wants_smallest
        {
            let shown = self.body(sample, Place::StandIn(Attrs::NONE))?;
            body = self.best_fit(shown, body, flat, attrs)?;
        }
        self.work.ascend();
        Ok(body)
    }

    /// The Sample of an included type knows nothing of the members around it. It is left out if it contradicts them.
    fn object_body(&mut self, flat: &'a Value<'a>, attrs: Attrs, used: Option<&'a Value<'a>>) -> Limited<Json<'a>> {
        let of_outer_object = replace(&mut self.included_samples, IncludedSamples::NotMet);
        let mut body = self.fields_body(flat, attrs, used)?;
        if self.included_samples == IncludedSamples::Shown {
            self.included_samples = IncludedSamples::LeftOut;
            body = match self.fitted_to_type(body, flat, attrs)? {
                Some(fitted) => fitted,
                None => self.fields_body(flat, attrs, used)?,
            };
        }
        self.included_samples = of_outer_object;
        Ok(body)
    }

    fn fields_body(&mut self, flat: &'a Value<'a>, attrs: Attrs, used: Option<&'a Value<'a>>) -> Limited<Json<'a>> {
        let (fields, items) = (self.work.fields.len(), self.work.items.len());
        self.push_entries(flat.entries, attrs, used)?;
        // The inline values of an undefined type are items, which an object cannot hold.
        self.work.items.truncate(items);
        Ok(self.take_body(fields))
    }

    fn array_body(&mut self, flat: &'a Value<'a>, attrs: Attrs, used: Option<&'a Value<'a>>) -> Limited<Json<'a>> {
        let (mark, length) = (self.work.items.len(), least_length(flat));
        if !self.recursion.wants_smallest() || is_tuple(attrs) {
            self.push_entries(if is_tuple(attrs) { listed_items(flat) } else { flat.entries }, attrs, used)?;
        }
        if length > 0 {
            if self.work.items.len() == mark {
                self.push_entries(flat.entries, attrs.without(Attrs::CLOSED).with(Attrs::FIXED), used)?;
            }
            self.fill_up(mark, length)?;
        }
        Ok(self.work.take_array(mark))
    }

    /// An object of the fields from `mark` on, less those that are left out.
    fn take_body(&mut self, mark: usize) -> Json<'a> {
        self.work.drop_repeated_fields(mark);
        let fields = &mut self.work.fields;
        let first_gap = mark + fields[mark..].iter().take_while(|field| !is_left_out(field)).count();
        let mut end = first_gap;
        for index in first_gap..fields.len() {
            if !is_left_out(&fields[index]) {
                fields[end] = fields[index];
                end += 1;
            }
        }
        fields.truncate(end);
        self.work.take_distinct_fields(mark)
    }

    /// The member that an enum holds, else its first.
    fn enum_body(&mut self, flat: &'a Value<'a>, attrs: Attrs) -> Limited<Json<'a>> {
        let mut shown = flat.more.selected;
        let mut members = Walk::through_any_mixin(flat.entries);
        while shown.is_none()
            && let Some(member) = members.next(&mut self.work.resolver)?
        {
            shown = member.entry.as_item();
        }
        let Some(shown) = shown else { return Ok(Json::Null) };
        self.body(shown, Place::StandIn(attrs.only(Attrs::FIXED)))
    }

    /// Pushes the fields of an object, or the items of an array.
    fn push_entries(&mut self, entries: &'a [Entry<'a>], attrs: Attrs, used: Option<&'a Value<'a>>) -> Limited<()> {
        for entry in entries {
            // Most properties are just a name and a literal.
            if let Entry::Property(Property { name, variable_type: None, value, .. }) = entry
                && let (None, Some(literal)) = (value.named, value.literal)
                && !self.recursion.wants_smallest()
            {
                self.work.push_field(name, literal);
                self.work.resolver.spend(1)?;
                continue;
            }
            // What a use adds to its type is not inside the type, and may use it again.
            let height = self.recursion.path.len();
            if let Some(used @ Value { named: Some(id), .. }) = used
                && has_entry(used, *entry)
            {
                self.recursion.path.push((*id, false));
            }
            match *entry {
                Entry::Property(property) => self.push_property(property, attrs)?,
                Entry::Item(item) => self.push_item(item, attrs)?,
                Entry::OneOf(one_of) => self.push_first_choice(one_of, attrs)?,
                Entry::Mixin(mixin) => self.push_mixin(mixin, attrs)?,
            }
            self.recursion.path.truncate(height);
        }
        Ok(())
    }

    fn push_property(&mut self, property: &'a Property<'a>, object: Attrs) -> Limited<()> {
        let value = &property.value;
        if self.leaves_out(value, object) {
            self.work.push_field(property.name, LEFT_OUT);
            self.recursion.turns += usize::from(value.named.is_some());
            return self.work.resolver.spend(1);
        }
        let (mut name, mut place) = (property.name, Place::Property(object));
        if let Some(key_type) = property.variable_type {
            place = Place::Property(Attrs::NONE);
            if name.is_empty()
                && let Some(id) = self.work.types.find(key_type)
            {
                name = self.body(self.work.resolver.use_of(id), Place::ROOT)?.scalar_text().unwrap_or_default();
            }
        }
        let body = self.body(value, place)?;
        if !name.is_empty() {
            self.work.push_field(name, body);
        }
        Ok(())
    }

    /// Whether the body has no field for a property with this value.
    fn leaves_out(&self, value: &Value<'a>, object: Attrs) -> bool {
        if self.recursion.wants_smallest() {
            return !is_required(value.attrs, object.has(Attrs::CLOSED));
        }
        let has_nothing_to_show = || match value.named {
            Some(id) => self.recursion.is_inside(id),
            None => !states_value(value),
        };
        value.attrs.has(Attrs::OPTIONAL) && has_nothing_to_show()
    }

    fn push_item(&mut self, item: &'a Value<'a>, array: Attrs) -> Limited<()> {
        // A primitive type with no value only says what the items may be, unless it has a place of its own.
        let is_only_type = item.named.is_none() && item.base.is_primitive() && !states_value(item);
        if !is_only_type || item.attrs.has(Attrs::FIXED) || is_tuple(array) {
            let body = self.body(item, Place::Item(array))?;
            self.work.items.push(body);
        }
        self.work.resolver.spend(1)
    }

    /// A choice adds to the other members and replaces none, so what it leaves out leaves no trace.
    fn push_first_choice(&mut self, one_of: &'a OneOf<'a>, object: Attrs) -> Limited<()> {
        let first = one_of.choices.iter().find(|choice| !choice.entries.is_empty());
        let mark = self.work.fields.len();
        self.work.descend()?;
        self.push_entries(first.map_or(&[], |choice| choice.entries), object, None)?;
        self.work.ascend();
        let chosen = self.take_body(mark).fields();
        self.work.fields.extend_from_slice_copy(chosen);
        self.work.resolver.spend(chosen.len())
    }

    /// An included type that has no members shows its sample or its default, unless the list around is closed.
    fn push_mixin(&mut self, mixin: &Mixin<'a>, container: Attrs) -> Limited<()> {
        let Some(id) = self.work.resolver.included(mixin) else { return self.work.resolver.spend(1) };
        let included = self.work.resolver.flatten_type(id)?;
        let attrs = container.only(Attrs::CLOSED).with(included.attrs.only(Attrs::FIXED));
        self.recursion.path.push((id, true));
        if container.has(Attrs::CLOSED) || (included.base == BaseType::Object && included.has_content()) {
            self.work.descend()?;
            self.push_entries(included.entries, attrs, None)?;
            self.work.ascend();
        } else {
            let body = self.content(included, attrs, None)?;
            match included.base {
                BaseType::Object if body.fields().is_empty() || self.included_samples == IncludedSamples::LeftOut => {}
                BaseType::Object => {
                    self.included_samples = IncludedSamples::Shown;
                    self.work.fields.extend_from_slice_copy(body.fields());
                }
                BaseType::Array => self.work.items.extend_from_slice_copy(body.items()),
                _ => self.work.items.push(body),
            }
            self.work.resolver.spend(body.fields().len() + body.items().len())?;
        }
        self.recursion.path.pop();
        Ok(())
    }
}

/// Whether `entry` is written under `value`. Their places tell that without a search.
fn has_entry(value: &Value<'_>, entry: Entry<'_>) -> bool {
    let (Some(first), Some(last)) = (value.entries.first(), value.entries.last()) else { return false };
    (first.loc().start..=last.loc().start).contains(&entry.loc().start)
}

/// Whether the body of a flattened value's type can have other values in it.
fn may_hold_others(flat: &Value<'_>) -> bool {
    let is_primitive = |entry: &Entry<'_>| entry.as_item().is_some_and(|member| member.base.is_primitive());
    match flat.base {
        BaseType::Enum => !flat.entries.first().is_none_or(is_primitive),
        base => !base.is_primitive(),
    }
}

/// The first primitive member of an enum that has a value, else the first that has none.
fn plainest_member<'a>(flat: &Value<'a>) -> Option<&'a Value<'a>> {
    let members = flat.entries.iter().filter_map(|entry| entry.as_item());
    members.filter(|member| member.base.is_primitive()).min_by_key(|member| member.literal.is_none())
}
