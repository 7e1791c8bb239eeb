//! A sample body: each value's content, else its sample, else its default, else the empty value of its type.

use bumpalo::Bump;

use super::Draft7;
use crate::arena::ArenaVec;
use crate::json::Json;
use crate::model::{Attrs, BaseType, Constraint, TypeId, Value};
use crate::source::Loc;
use crate::types::{Array, Item, Key, Limited, Member, Property, Role, Sample, Shape, Type, Use, Validator};
use crate::types::{is_bare, number, states_value};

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

    /// Goes to the member at `loc` of a value that was `written` so, and returns the height to go back to.
    #[inline]
    fn enter_member(&mut self, written: Option<&Value<'_>>, loc: Loc, mixin: Option<TypeId>) -> usize {
        let height = self.path.len();
        // What a use adds to its type is not inside the type, and may use it again. Places tell that without a search.
        if let Some(Value { named: Some(id), entries: entries @ [first, ..], .. }) = written
            && (first.loc().start..=entries[entries.len() - 1].loc().start).contains(&loc.start)
        {
            self.path.push((*id, false));
        }
        if let Some(id) = mixin {
            self.path.push((id, true));
        }
        height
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
        self.body(Use::of(value))
    }

    #[inline]
    fn body(&mut self, used: Use<'a>) -> Limited<Json<'a>> {
        match (used.value.named, used.value.literal) {
            _ if used.value.is_null => Ok(Json::Null),
            (None, Some(literal)) => Ok(literal),
            (None, None) => self.work.resolver.resolve(used).and_then(|of| self.content(of, None)),
            (Some(id), _) => self.named_body(id, used),
        }
    }

    #[inline(never)]
    fn named_body(&mut self, id: TypeId, used: Use<'a>) -> Limited<Json<'a>> {
        if let Some((written, _)) = self.work.types[id].json {
            return Ok(written);
        }
        let of = self.work.resolver.resolve(used)?;
        if self.recursion.is_inside(id) {
            return self.smallest_body(used.value, of);
        }
        // A use that changes its type may hide the member by which the type contains the body around it.
        let is_bare = is_bare(used.value);
        if !is_bare && self.may_hold_others(of)? {
            self.recursion.turns += 1;
        }
        let is_shared = is_bare && !self.recursion.wants_smallest();
        if is_shared && let Some(body) = self.bodies.get(&of.key()) {
            return Ok(*body);
        }
        let turns = self.recursion.turns;
        self.recursion.path.push((id, true));
        let body = self.content(of, Some(used.value))?;
        self.recursion.path.pop();
        if is_shared && turns == self.recursion.turns {
            self.bodies.insert(of.key(), body);
        }
        Ok(body)
    }

    fn may_hold_others(&mut self, of: Type<'a>) -> Limited<bool> {
        Ok(match self.work.resolver.shape(of)? {
            Shape::Enum(members) => members.first().is_some_and(|first| !first.used.value.base.is_primitive()),
            _ => !of.base().is_primitive(),
        })
    }

    /// The smallest valid body for a use of a type inside that type.
    fn smallest_body(&mut self, written: &'a Value<'a>, of: Type<'a>) -> Limited<Json<'a>> {
        self.recursion.turns += 1;
        let empty = match self.work.resolver.shape(of)? {
            _ if of.is_nullable() => return Ok(Json::Null),
            Shape::Enum(members) => {
                self.work.resolver.spend(members.len())?;
                let primitives = members.iter().map(|member| member.used).filter(|own| own.value.base.is_primitive());
                match primitives.min_by_key(|member| member.value.literal.is_none()) {
                    Some(plainest) => return self.body(plainest),
                    None => Json::Null,
                }
            }
            Shape::Array(_) => Json::array(self.work.bump, &[]),
            _ => Json::EMPTY_OBJECT,
        };
        let (recursion, key) = (&mut self.recursion, (std::ptr::from_ref(written).addr(), of.key().1));
        recursion.is_endless =
            recursion.wants_smallest() && (recursion.is_endless || recursion.smallest_for.contains(&key));
        if recursion.is_endless {
            return Ok(empty);
        }
        recursion.smallest_for.push(key);
        let body = self.content(of, None)?;
        self.recursion.smallest_for.pop();
        Ok(if self.recursion.is_endless { empty } else { body })
    }

    /// `written` is the value as it was written, if that names a type.
    #[inline(never)]
    fn content(&mut self, of: Type<'a>, written: Option<&'a Value<'a>>) -> Limited<Json<'a>> {
        self.work.descend()?;
        let wants_smallest = self.recursion.wants_smallest();
        let body = match of.sample() {
            sample if of.is_nullable() && (wants_smallest || matches!(sample, Sample::Nothing)) => Json::Null,
            Sample::Literal(literal) => literal,
            Sample::Other(sample) => self.body(sample)?,
            Sample::BesideMembers(sample) if !wants_smallest => {
                let (members, sample) = (self.members_body(of, written)?, self.body(sample)?);
                self.best_fit(sample, members, of)?
            }
            _ if of.base().is_primitive() => self.placeholder(of)?,
            _ => self.members_body(of, written)?,
        };
        self.work.ascend();
        Ok(body)
    }

    fn members_body(&mut self, of: Type<'a>, written: Option<&'a Value<'a>>) -> Limited<Json<'a>> {
        match self.work.resolver.shape(of)? {
            Shape::Array(array) => self.array_body(array, of.least_length(), written),
            Shape::Enum(members) => members.first().map_or(Ok(Json::Null), |first| self.body(first.used)),
            Shape::Object(object) => {
                let mark = self.work.fields.len();
                if self.push_members(object.members, written, true)? {
                    // The sample of an included type knows nothing of the members around it, and may contradict them.
                    let body = self.work.take_object(mark);
                    if let Some(fitted) = self.fitted(body, of)? {
                        return Ok(fitted);
                    }
                    self.push_members(object.members, written, false)?;
                }
                Ok(if object.is_plain { self.work.take_distinct_fields(mark) } else { self.work.take_object(mark) })
            }
            _ if of.base() == BaseType::Array => Ok(Json::array(self.work.bump, &[])),
            _ => Ok(Json::EMPTY_OBJECT),
        }
    }

    /// The plainest value that the validation attributes allow.
    fn placeholder(&mut self, of: Type<'a>) -> Limited<Json<'a>> {
        match of.base() {
            BaseType::Boolean => Ok(Json::Bool(false)),
            BaseType::Number => {
                let above_zero = of.limit(Constraint::Minimum).filter(|least| number(*least) > Some(0.0));
                let below_zero = of.limit(Constraint::Maximum).filter(|most| number(*most) < Some(0.0));
                Ok(above_zero.or(below_zero).unwrap_or(Json::Number("0")))
            }
            // No made-up text is nearer to a pattern or a format than the empty one.
            _ if of.least_length() == 0 || of.limit(Constraint::Pattern).or(of.limit(Constraint::Format)).is_some() => {
                Ok(Json::String(""))
            }
            _ => {
                self.work.resolver.spend(of.least_length())?;
                Ok(Json::String(self.work.bump.alloc_str(&"x".repeat(of.least_length()))))
            }
        }
    }

    /// The body of a `sample`, else that with what it lacks from the body of the `members`, else only the latter.
    #[cold]
    fn best_fit(&mut self, sample: Json<'a>, members: Json<'a>, of: Type<'a>) -> Limited<Json<'a>> {
        let mut body = self.fitted(sample, of)?;
        if body.is_none() && of.base() == BaseType::Object {
            let mark = self.work.fields.len();
            self.work.fields.extend_from_slices_copy(&[members.fields(), sample.fields()]);
            let both = self.work.take_object(mark);
            body = self.fitted(both, of)?;
        }
        Ok(body.unwrap_or(members))
    }

    /// `value` as the type admits it, if it can be made to.
    #[cold]
    fn fitted(&mut self, value: Json<'a>, of: Type<'a>) -> Limited<Option<Json<'a>>> {
        let trust = &mut |_, _| true;
        let mut validator = Validator::new(&mut self.work.resolver, trust).for_examples();
        let repaired = validator.repaired(of, value)?;
        Ok(validator.admits(of, repaired)?.then_some(repaired))
    }

    fn array_body(&mut self, array: &Array<'a>, length: usize, written: Option<&'a Value<'a>>) -> Limited<Json<'a>> {
        let mark = self.work.items.len();
        let shown = if self.recursion.wants_smallest() { &array.items[..array.places] } else { array.items };
        self.push_items(shown, array.shows_types, written)?;
        if length > 0 && self.work.items.len() == mark {
            self.push_items(array.items, true, written)?;
        }
        let filler = self.work.items[mark..].last().copied().unwrap_or(Json::String(""));
        while self.work.items.len() - mark < length {
            self.work.resolver.spend(1)?;
            self.work.items.push(filler);
        }
        Ok(self.work.take_array(mark))
    }

    fn push_items(&mut self, items: &[Item<'a>], shows_types: bool, written: Option<&'a Value<'a>>) -> Limited<()> {
        self.work.resolver.spend(items.len())?;
        for item in items {
            let value = item.used.value;
            // A primitive type with no value only says what the items may be.
            let is_only_type = value.named.is_none() && value.base.is_primitive() && !states_value(value);
            if !shows_types && (item.role == Role::Implied || (is_only_type && !value.attrs.has(Attrs::FIXED))) {
                continue;
            }
            let height = self.recursion.enter_member(written, value.loc, item.mixin);
            let body = self.body(item.used)?;
            self.recursion.path.truncate(height);
            if item.role == Role::Sample {
                self.work.resolver.spend(body.items().len())?;
                self.work.items.extend_from_slice_copy(body.items());
            } else {
                self.work.items.push(body);
            }
        }
        Ok(())
    }

    /// Pushes the fields for the members and for the first choice of each One Of. Returns whether the sample of an
    /// included type is among them.
    fn push_members(
        &mut self,
        members: &[Member<'a>],
        written: Option<&'a Value<'a>>,
        shows_samples: bool,
    ) -> Limited<bool> {
        self.work.resolver.spend(members.len())?;
        let mut has_sample = false;
        for member in members {
            match member {
                Member::Property(property) => match (property.name(), &property.written.value) {
                    // Most properties are just a name and a literal.
                    (Some(name), Value { named: None, literal: Some(literal), .. })
                        if !self.recursion.wants_smallest() =>
                    {
                        self.work.push_field(name, *literal);
                    }
                    _ => self.push_property(property, written)?,
                },
                Member::OneOf(group) => {
                    self.work.descend()?;
                    has_sample |= self.push_members(group.choices[0].members, written, shows_samples)?;
                    self.work.ascend();
                }
                Member::Included(id) if shows_samples && self.work.types[*id].json.is_none() => {
                    let fields = self.body(Use::of(self.work.resolver.use_of(*id)))?.fields();
                    self.work.resolver.spend(fields.len())?;
                    self.work.fields.extend_from_slice_copy(fields);
                    has_sample |= !fields.is_empty();
                }
                Member::Included(_) => {}
            }
        }
        Ok(has_sample)
    }

    fn push_property(&mut self, property: &Property<'a>, written: Option<&'a Value<'a>>) -> Limited<()> {
        let (value, mut name) = (&property.written.value, property.written.name);
        let height = self.recursion.enter_member(written, property.written.loc, property.mixin);
        let has_nothing_to_show =
            || value.named.map_or_else(|| !states_value(value), |id| self.recursion.is_inside(id));
        let is_left_out = match self.recursion.wants_smallest() {
            true => !property.is_required,
            false => value.attrs.has(Attrs::OPTIONAL) && has_nothing_to_show(),
        };
        if is_left_out {
            self.recursion.turns += usize::from(value.named.is_some());
        } else {
            if name.is_empty()
                && let Some(id) = property.written.variable_type.and_then(|own| self.work.types.find(own))
            {
                name = self.body(Use::of(self.work.resolver.use_of(id)))?.scalar_text().unwrap_or_default();
            }
            let body = self.body(property.used())?;
            if !name.is_empty() {
                self.work.push_field(name, body);
            }
        }
        self.recursion.path.truncate(height);
        Ok(())
    }
}
