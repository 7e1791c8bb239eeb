//! The literal, the samples and the default of a value.

use smallvec::SmallVec;

use super::Written;
use crate::diagnostic::{Problem, Word};
use crate::json::Json;
use crate::model::{Attrs, BaseType, Entry, More, Value};
use crate::mson::MsonParser;
use crate::mson::definition::Place;
use crate::mson::sample_text::{convert, split_samples};
use crate::record::Kind;
use crate::source::Loc;
use crate::syntax::signature::split_values;

pub(super) type Samples<'a> = SmallVec<[&'a Value<'a>; 2]>;

impl<'a> MsonParser<'a> {
    /// The whole inline text as the value's base type, or else as a string.
    pub(super) fn inline_literal(&self, written: &Written<'a, '_>, value: &Value<'a>) -> Option<Json<'a>> {
        let (text, definition) = (written.inline_text()?, written.definition);
        if value.base.has_items() {
            split_values(text).for_each(|part| self.record.word(Kind::Value, definition.block, part));
        } else {
            self.record.word(Kind::Value, definition.block, text);
        }
        if value.base == BaseType::Object {
            if value.is_typed {
                self.report.add(definition.loc, Problem::ValueOfObject(text));
            }
            if written.place == Place::Property && written.nested.has_list {
                self.report.add(definition.loc, Problem::ValueOfObject(text));
            }
        }
        let plain = written.signature.plain_value();
        convert(self.bump, value.base, plain).or(Some(Json::String(plain)))
    }

    /// The samples of the value's type, of its line and of its sections, and the one default that counts.
    pub(super) fn stated(&mut self, written: &Written<'a, '_>, value: &Value<'a>) -> More<'a> {
        let Written { definition, nested, .. } = *written;
        let (inherited, inline) = (self.handed_down(value), self.inline_samples(written, value));
        let inline_defaults = if value.attrs.has(Attrs::DEFAULT) { &inline[..] } else { &[] };
        if inherited.default.iter().len() + inline_defaults.len() > 1 {
            self.report.add(definition.loc, Problem::SeveralDefaults);
        }
        if nested.defaults.len() > 1 {
            self.report.add(nested.list_loc(definition), Problem::SeveralDefaults);
        }
        let default = nested.defaults.first().copied().or(inherited.default).or(inline_defaults.first().copied());
        // Each use of a type that adds a sample copies all those of the type.
        let has_own = !inline.is_empty() || !nested.samples.is_empty();
        if !has_own || !self.report.has_room(size_of_val(inherited.samples), definition.loc) {
            return More { default, ..inherited };
        }
        let samples: Samples<'a> = inherited.samples.iter().chain(&inline).chain(&nested.samples).copied().collect();
        let section_samples = if value.base == BaseType::Enum { nested.samples.len() } else { 0 };
        More { samples: self.stored(&samples), section_samples, default, ..More::NONE }
    }

    /// The samples and the default that a value gets from its named type.
    pub(super) fn handed_down(&self, value: &Value<'a>) -> More<'a> {
        let Some(&Value { more, .. }) = value.named.and_then(|id| self.types[id].value) else { return More::NONE };
        More {
            samples: &more.samples[..more.samples.len() - more.section_samples],
            default: more.default,
            ..More::NONE
        }
    }

    fn inline_samples(&mut self, written: &Written<'a, '_>, value: &Value<'a>) -> Samples<'a> {
        let is_sample = written.place == Place::Property || value.attrs.has(Attrs::SAMPLE);
        let Some(text) = written.inline_text().filter(|_| is_sample) else { return Samples::new() };
        let like = match value.base {
            BaseType::Object if value.is_typed => return Samples::new(),
            BaseType::Object => None,
            BaseType::Array | BaseType::Enum => {
                self.bracket_types(written.definition).find(|item| item.base != BaseType::Object)
            }
            base => Some(Value::of(base)),
        };
        let like = like.unwrap_or(Value::of(BaseType::String));
        let mut samples = Samples::new();
        for part in split_samples(text) {
            let shared = samples.first().filter(|_| value.base != BaseType::Array);
            let loc = shared.map_or_else(|| self.tree.sources.loc_of(part), |first| first.loc);
            samples.extend(self.sample(&Value { loc, ..like }, part, written.definition.loc));
        }
        if value.base == BaseType::Array { self.as_one_array(&samples) } else { samples }
    }

    /// A copy of `like` with `text` as its literal. Text of another type is reported at `loc`.
    pub(super) fn sample(&self, like: &Value<'a>, text: &'a str, loc: Loc) -> Option<&'a Value<'a>> {
        let literal = convert(self.bump, if like.named.is_some() { BaseType::String } else { like.base }, text);
        if literal.is_none() {
            self.report.add(loc, Problem::WrongSample(text, Word(like.type_name)));
            return None;
        }
        // Two bytes of a list can make a whole value.
        self.report.has_room(0, loc).then(|| &*self.bump.alloc(Value { literal, ..*like }))
    }

    /// The one sample of an array that has these items.
    pub(super) fn as_one_array(&self, items: &[&'a Value<'a>]) -> Samples<'a> {
        let entries = self.bump.alloc_slice_fill_iter(items.iter().copied().map(Entry::Item));
        Samples::from_slice(&[self.bump.alloc(Value { entries, ..Value::of(BaseType::Array) })])
    }
}
