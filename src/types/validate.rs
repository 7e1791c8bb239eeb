//! Holds JSON against a type. A `format`, and a pattern that cannot be read, are taken on trust.

use std::rc::Rc;

use foldhash::HashMap;
use regex_lite::Regex;

use super::{Array, Counts, Item, Limit, Limited, Member, OneOf, Property, Resolver, Shape, Type, Use};
use super::{count_names, for_each_property, pattern};
use crate::json::Json;
use crate::model::{BaseType, Constraint, TypeId};

/// Only so many of a value's faults are listed.
const MAX_REFUSALS: usize = 64;
/// When the compiled patterns reach this number, they are dropped.
const MAX_KEPT_PATTERNS: usize = 64;

/// A part of a value that a type refuses.
#[cfg_attr(not(feature = "check"), expect(dead_code))]
pub(crate) struct Refusal<'a> {
    /// The keys and indexes that lead to it, the innermost first.
    pub path: Vec<String>,
    pub value: Json<'a>,
    pub fault: Fault<'a>,
}

#[cfg_attr(not(feature = "check"), expect(dead_code))]
pub(crate) enum Fault<'a> {
    /// It must have this JSON type, or be null if the flag is set.
    Type(&'static str, bool),
    NotAmong(Vec<Json<'a>>),
    Lacks(Vec<&'a str>),
    Undeclared,
    /// It has more items than are declared.
    Longer,
    Breaks(Constraint, Json<'a>),
    NoAlternative,
    /// The schema of this type under Schema Structures refuses it.
    Authored(TypeId),
}

/// What is worked out once for all the values that a resolver is to validate.
#[derive(Default)]
pub(super) struct Memory<'a> {
    patterns: HashMap<&'a str, Option<Regex>>,
    /// By the address of the list of members.
    indexes: HashMap<usize, Rc<Index<'a>>>,
}

/// The members of an object or a choice, arranged so that the work for a value does not grow with their number.
pub(super) struct Index<'a> {
    pub by_name: HashMap<&'a str, Property<'a>>,
    required: Vec<&'a str>,
    /// With those in choices.
    pub variables: Vec<Property<'a>>,
    pub groups: Vec<OneOf<'a>>,
    authored: Vec<TypeId>,
    counts: Counts<'a>,
}

pub(crate) struct Validator<'v, 'a, 't> {
    pub(super) resolver: &'v mut Resolver<'a, 't>,
    /// Says whether the schema of a type under Schema Structures allows a value.
    judge: &'v mut dyn FnMut(TypeId, Json<'a>) -> bool,
    /// Whether the values are examples of our making. Such a one has no empty text for a `format`, and keeps to
    /// `fixed` variable names.
    is_for_examples: bool,
    refusals: Vec<Refusal<'a>>,
    pub(super) depth: usize,
}

pub(crate) fn number(value: Json<'_>) -> Option<f64> {
    if let Json::Number(digits) = value { digits.parse().ok() } else { None }
}

pub(crate) fn type_name(value: Json<'_>) -> &'static str {
    match value {
        Json::Null => "null",
        Json::Bool(_) => "boolean",
        Json::Number(_) => "number",
        Json::String(_) => "string",
        Json::Array(_) => "array",
        Json::Object(_) => "object",
    }
}

impl<'v, 'a, 't> Validator<'v, 'a, 't> {
    pub fn new(resolver: &'v mut Resolver<'a, 't>, judge: &'v mut dyn FnMut(TypeId, Json<'a>) -> bool) -> Self {
        Self { resolver, judge, is_for_examples: false, refusals: Vec::new(), depth: 0 }
    }

    pub fn for_examples(self) -> Self {
        Self { is_for_examples: true, ..self }
    }

    #[cfg(feature = "check")]
    pub fn refusals(mut self, used: Use<'a>, value: Json<'a>) -> Limited<Vec<Refusal<'a>>> {
        self.check(used, value)?;
        Ok(self.refusals)
    }

    pub fn admits(&mut self, of: Type<'a>, value: Json<'a>) -> Limited<bool> {
        Ok(self.apart(|validator| validator.check_type(of, value))?.is_empty())
    }

    /// The refusals of a check, which are not among those of the whole.
    fn apart(&mut self, check: impl FnOnce(&mut Self) -> Limited<()>) -> Limited<Vec<Refusal<'a>>> {
        let outer = std::mem::take(&mut self.refusals);
        check(self)?;
        Ok(std::mem::replace(&mut self.refusals, outer))
    }

    fn refuse(&mut self, value: Json<'a>, fault: Fault<'a>) {
        if self.refusals.len() < MAX_REFUSALS {
            self.refusals.push(Refusal { path: Vec::new(), value, fault });
        }
    }

    /// Runs a check of the part of a value that has this key.
    fn at(&mut self, key: &dyn ToString, check: impl FnOnce(&mut Self) -> Limited<()>) -> Limited<()> {
        let mark = self.refusals.len();
        check(self)?;
        self.refusals[mark..].iter_mut().for_each(|refusal| refusal.path.push(key.to_string()));
        Ok(())
    }

    pub(super) fn descend(&mut self) -> Limited<()> {
        self.depth += 1;
        if self.depth > 2 * self.resolver.max_depth { Err(Limit::Depth) } else { self.resolver.spend(1) }
    }

    fn check(&mut self, used: Use<'a>, value: Json<'a>) -> Limited<()> {
        let of = self.resolver.resolve(used)?;
        self.check_type(of, value)
    }

    fn check_type(&mut self, of: Type<'a>, value: Json<'a>) -> Limited<()> {
        self.descend()?;
        let wanted = if of.base() == BaseType::File { "string" } else { of.base().name() };
        match self.resolver.shape(of)? {
            _ if (value == Json::Null && of.is_nullable()) || of.is_undefined() => {}
            Shape::Any | Shape::Enum([]) => {}
            Shape::Authored(id) => self.check_authored(id, value),
            Shape::Constants(all) if all.iter().any(|own| is_equal(*own, value)) => {
                self.check_constraints(of, value)?
            }
            Shape::Constants(all) => self.refuse(value, Fault::NotAmong(all.to_vec())),
            Shape::Enum(members) => {
                // Searching for a literal is much cheaper than a step.
                self.resolver.spend(members.len() / 16)?;
                if !members.iter().any(|member| member.allows_values() && member.used.value.literal == Some(value)) {
                    self.check_items(members.iter(), value)?;
                }
            }
            _ if type_name(value) != wanted => self.refuse(value, Fault::Type(wanted, of.is_nullable())),
            Shape::Primitive => self.check_constraints(of, value)?,
            Shape::Array(array) => {
                self.check_array(array, value)?;
                self.check_constraints(of, value)?;
            }
            Shape::Object(object) => {
                let index = self.index(object.members)?;
                self.check_members(&index, &index.counts, value)?;
                self.check_others(&index, object.is_closed && index.authored.is_empty(), value)?;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn check_authored(&mut self, id: TypeId, value: Json<'a>) {
        if !(self.judge)(id, value) {
            self.refuse(value, Fault::Authored(id));
        }
    }

    fn check_constraints(&mut self, of: Type<'a>, value: Json<'a>) -> Limited<()> {
        use Constraint::{Format, MaxLength, Maximum, MinLength, Minimum, Pattern};
        let count = of.constraints().count();
        self.resolver.spend(count)?;
        let kinds: &[_] = if count == 0 { &[] } else { &[MinLength, MaxLength, Minimum, Maximum, Pattern, Format] };
        for &kind in kinds {
            let Some(limit) = of.limit(kind).filter(|_| kind.keyword(of.base()).is_some()) else { continue };
            let size = match value {
                Json::String(text) => Some(text.chars().count() as f64),
                Json::Array(array) => Some(array.items.len() as f64),
                _ => number(value),
            };
            let (bounds, text) = (size.zip(number(limit)), value.scalar_text().unwrap_or_default());
            let is_plausible = !(self.is_for_examples && text.is_empty());
            let holds = match kind {
                MinLength | Minimum => bounds.is_none_or(|(size, least)| size >= least),
                MaxLength | Maximum => bounds.is_none_or(|(size, most)| size <= most),
                Pattern => self.matches(limit.scalar_text().unwrap_or_default(), text)?.unwrap_or(is_plausible),
                Format => is_plausible,
            };
            if !holds {
                self.refuse(value, Fault::Breaks(kind, limit));
            }
        }
        Ok(())
    }

    /// Nothing if the pattern cannot be read.
    fn matches(&mut self, pattern: &'a str, text: &str) -> Limited<Option<bool>> {
        let is_new = !self.resolver.memory.patterns.contains_key(pattern);
        self.resolver.spend(4 * text.len() + if is_new { 8 * pattern.len() } else { 0 })?;
        let patterns = &mut self.resolver.memory.patterns;
        if is_new && patterns.len() >= MAX_KEPT_PATTERNS {
            patterns.clear();
        }
        Ok(patterns.entry(pattern).or_insert_with(|| pattern::compile(pattern)).as_ref().map(|own| own.is_match(text)))
    }

    fn check_array(&mut self, array: &Array<'a>, value: Json<'a>) -> Limited<()> {
        let items = if array.is_open { &[] } else { value.items() };
        if items.len() < array.places {
            self.refuse(value, Fault::Breaks(Constraint::MinLength, Json::count(self.resolver.bump, array.places)));
        }
        for (place, item) in items.iter().enumerate() {
            if place < array.places {
                self.at(&place, |validator| validator.check(array.items[place].used, *item))?;
            } else if array.rest().next().is_some() {
                self.at(&place, |validator| validator.check_items(array.rest(), *item))?;
            } else {
                self.refuse(value, Fault::Longer);
                break;
            }
        }
        Ok(())
    }

    fn check_items(&mut self, items: impl Iterator<Item = &'a Item<'a>>, value: Json<'a>) -> Limited<()> {
        let uses = items.filter(|item| item.allows_values()).map(|item| item.used);
        self.check_any(uses, value, |validator, used| validator.check(used, value))
    }

    /// Passes if the check of any alternative does. If just one is for this type of value, the author meant that one.
    fn check_any<T>(
        &mut self,
        alternatives: impl Iterator<Item = T>,
        value: Json<'a>,
        mut check: impl FnMut(&mut Self, T) -> Limited<()>,
    ) -> Limited<()> {
        let (mut meant, mut meant_count, mut constants, mut types) = (Vec::new(), 0, Vec::new(), Vec::new());
        for alternative in alternatives {
            let refusals = self.apart(|validator| check(validator, alternative))?;
            match &refusals[..] {
                [] => return Ok(()),
                [Refusal { path, fault: Fault::NotAmong(all), .. }] if path.is_empty() => {
                    constants.extend_from_slice(all)
                }
                [Refusal { path, fault: Fault::Type(name, nullable), .. }] if path.is_empty() => {
                    types.push((*name, *nullable))
                }
                _ => (meant, meant_count) = (refusals, meant_count + 1),
            }
        }
        types.dedup();
        match (meant_count, &types[..]) {
            (1, _) if constants.is_empty() => {
                self.refusals.extend(meant.into_iter().take(MAX_REFUSALS.saturating_sub(self.refusals.len())))
            }
            (0, _) if !constants.is_empty() => self.refuse(value, Fault::NotAmong(constants)),
            (0, [(name, is_nullable)]) => self.refuse(value, Fault::Type(name, *is_nullable)),
            _ => self.refuse(value, Fault::NoAlternative),
        }
        Ok(())
    }

    pub(super) fn index(&mut self, members: &'a [Member<'a>]) -> Limited<Rc<Index<'a>>> {
        // An empty list may have the address of any other.
        let address = if members.is_empty() { 0 } else { members.as_ptr().addr() };
        if let Some(known) = self.resolver.memory.indexes.get(&address) {
            return Ok(known.clone());
        }
        let (counts, by_name) = (count_names(self.resolver.bump, members), HashMap::default());
        let mut index =
            Index { by_name, required: vec![], variables: vec![], groups: vec![], authored: vec![], counts };
        self.resolver.spend(index.counts.len())?;
        for_each_property(members, &mut |property| {
            index.variables.extend(property.name().is_none().then_some(*property))
        });
        for member in members {
            match *member {
                Member::Property(property) => {
                    index.by_name.extend(property.name().map(|name| (name, property)));
                    index.required.extend(property.name().filter(|_| property.is_required));
                }
                Member::OneOf(group) => index.groups.push(group),
                Member::Included(id) => index.authored.extend(self.resolver.types[id].json.map(|_| id)),
            }
        }
        Ok(self.resolver.memory.indexes.entry(address).or_insert(Rc::new(index)).clone())
    }

    /// `counts` are those of the whole object.
    fn check_members(&mut self, index: &Index<'a>, counts: &Counts<'a>, object: Json<'a>) -> Limited<()> {
        self.resolver.spend(object.fields().len() / 4 + index.authored.len())?;
        let mut required_count = 0;
        for (name, value) in object.fields() {
            if let Some(property) = index.by_name.get(name) {
                required_count += usize::from(property.is_required);
                self.at(name, |validator| validator.check(property.used(), *value))?;
            }
        }
        if required_count < index.required.len() {
            self.resolver.spend(index.required.len() / 4)?;
            let present: foldhash::HashSet<_> = object.fields().iter().map(|field| field.0).collect();
            self.refuse(
                object,
                Fault::Lacks(index.required.iter().copied().filter(|name| !present.contains(name)).collect()),
            );
        }
        index.authored.iter().for_each(|id| self.check_authored(*id, object));
        for group in &index.groups {
            self.descend()?;
            let choices = group.choices.iter().map(|choice| self.index(choice.members)).collect::<Limited<Vec<_>>>()?;
            self.resolver.spend(choices.len() * (1 + object.fields().len() / 4))?;
            let in_group = |name| choices.iter().filter_map(|choice| choice.counts.get(name)).sum::<usize>();
            let names = object.fields().iter().map(|field| field.0);
            let exclusive: Vec<_> = names.filter(|name| counts.get(name) == Some(&in_group(*name))).collect();
            // Only a choice that has all of those can be meant.
            let candidates = choices.iter().filter(|own| exclusive.iter().all(|name| own.counts.contains_key(name)));
            self.check_any(candidates, object, |validator, choice| validator.check_members(choice, counts, object))?;
            self.depth -= 1;
        }
        Ok(())
    }

    /// The properties that are declared under no name of their own.
    fn check_others(&mut self, index: &Index<'a>, is_closed: bool, object: Json<'a>) -> Limited<()> {
        if !is_closed && index.variables.is_empty() {
            return Ok(());
        }
        for (name, value) in object.fields().iter().filter(|field| !index.counts.contains_key(field.0)) {
            self.resolver.spend(index.variables.len())?;
            let may_have_name = |own: &&Property<'a>| {
                !self.is_for_examples || own.written.name == *name || !self.resolver.has_fixed_name(own)
            };
            let uses: Vec<_> = index.variables.iter().filter(may_have_name).map(Property::used).collect();
            self.at(name, |validator| {
                if uses.is_empty() {
                    validator.refuse(*value, Fault::Undeclared);
                    return Ok(());
                }
                validator.check_any(uses.into_iter(), *value, |validator, used| validator.check(used, *value))
            })?;
        }
        Ok(())
    }
}

fn is_equal(one: Json<'_>, other: Json<'_>) -> bool {
    one == other || number(one).is_some_and(|own| Some(own) == number(other))
}
