//! Hashes what the nodes of the model say, and not where they stand.

use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::discriminant;

use foldhash::quality::FixedState;

use crate::model::{Choice, Entry, Pair, Parameter, ParameterMember, Parameters, Value};

pub(super) fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// A description or a body, whose indentation and line breaks do not count.
pub(super) struct Words<'t>(pub &'t str);

impl Hash for Words<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.split_whitespace().chain([""]).for_each(|word| word.hash(state));
    }
}

impl Hash for Pair<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.name, self.value.trim()).hash(state);
    }
}

impl Hash for Parameters<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.list.hash(state);
    }
}

impl Hash for Parameter<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.name, self.type_name, self.flags, self.is_optional, self.example.text).hash(state);
        (self.default, self.members, Words(self.description.text)).hash(state);
    }
}

impl Hash for ParameterMember<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.value, Words(self.description)).hash(state);
    }
}

impl Hash for Value<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let more = self.more;
        (self.base, self.type_name, self.attrs, self.is_typed, self.is_any, self.is_null, more.item_types).hash(state);
        (self.literal.map(|literal| literal.to_indented()), self.is_integer, self.entries).hash(state);
        (Words(more.description.text), more.samples, more.default, more.selected).hash(state);
        self.constraints().for_each(|(constraint, limit)| (constraint as u8, limit.to_indented()).hash(state));
    }
}

impl Hash for Entry<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        discriminant(self).hash(state);
        match self {
            Self::Property(own) => (own.name, own.variable_type, Words(own.description.text), &own.value).hash(state),
            Self::Item(value) => value.hash(state),
            Self::Mixin(mixin) => mixin.name.hash(state),
            Self::OneOf(one_of) => one_of.choices.hash(state),
        }
    }
}

impl Hash for Choice<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.entries, Words(self.description)).hash(state);
    }
}
