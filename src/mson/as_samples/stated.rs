//! Samples and defaults: how text becomes one, and which ones a value has.
//!
//! A value has the samples of its type, then those of its signature, then those of its Sample sections. Its default is
//! the first in its Default sections, else that of its type, else the first value of a signature marked `default`.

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

/// Reads pieces of text as values of one type.
pub(super) struct SampleList<'a> {
    like: Value<'a>,
    pub values: Samples<'a>,
}

impl<'a> SampleList<'a> {
    pub fn of(like: Value<'a>) -> Self {
        Self { like, values: Samples::new() }
    }

    /// Text that is not of the type is left out, and reported at `problem_loc`. A named type takes any text.
    pub fn read(&mut self, parser: &MsonParser<'a>, text: &'a str, loc: Loc, problem_loc: Loc) {
        let base = if self.like.named.is_some() { BaseType::String } else { self.like.base };
        match convert(parser.bump, base, text) {
            Some(literal) => self.values.push(parser.bump.alloc(Value { literal: Some(literal), loc, ..self.like })),
            None => parser.report.add(problem_loc, Problem::WrongSample(text, Word(self.like.type_name))),
        }
    }

    /// For an array, all the values are the items of one sample.
    pub fn join(&mut self, parser: &MsonParser<'a>) {
        let entries = parser.bump.alloc_slice_fill_iter(self.values.drain(..).map(Entry::Item));
        self.values.push(parser.bump.alloc(Value { entries, ..Value::of(BaseType::Array) }));
    }
}

/// An object that says that it is one takes no inline text, not even as a sample.
fn is_declared_object(value: &Value<'_>) -> bool {
    value.base == BaseType::Object && value.is_typed
}

impl<'a> MsonParser<'a> {
    /// The whole inline text as one value: of the value's type if it can be, and else a string.
    pub(super) fn inline_literal(&self, written: &Written<'a, '_>, value: &Value<'a>) -> Option<Json<'a>> {
        let Written { signature, definition, nested, place } = *written;
        let text = written.inline_text()?;
        if self.record.is_on() && value.base.has_items() {
            split_values(text).for_each(|part| self.record.word(Kind::Value, definition.block, part));
        } else {
            self.record.word(Kind::Value, definition.block, text);
        }
        // The type and the nested properties each contradict the text.
        if is_declared_object(value) {
            self.report.add(definition.loc, Problem::ValueOfObject(text));
        }
        if value.base == BaseType::Object && nested.has_list && place == Place::Property {
            self.report.add(definition.loc, Problem::ValueOfObject(text));
        }
        let plain = signature.plain_value();
        Some(convert(self.bump, value.base, plain).unwrap_or(Json::String(plain)))
    }

    /// The samples and the default of a value, and nothing else.
    pub(super) fn stated(&mut self, written: &Written<'a, '_>, value: &Value<'a>) -> More<'a> {
        let Written { definition, nested, .. } = *written;
        let inherited = self.handed_down(value);
        let inline = self.inline_samples(written, value);
        let inline_defaults = if value.attrs.has(Attrs::DEFAULT) { &inline[..] } else { &[] };
        if usize::from(inherited.default.is_some()) + inline_defaults.len() > 1 {
            self.report.add(definition.loc, Problem::SeveralDefaults);
        }
        if nested.defaults.len() > 1 {
            self.report.add(nested.list_loc(definition), Problem::SeveralDefaults);
        }
        let samples = if inherited.samples.is_empty() && nested.samples.is_empty() {
            self.stored(&inline)
        } else {
            self.stored(
                &inherited.samples.iter().chain(&inline).chain(&nested.samples).copied().collect::<Samples<'a>>(),
            )
        };
        More {
            samples,
            section_samples: if value.base == BaseType::Enum { nested.samples.len() } else { 0 },
            default: nested.defaults.first().copied().or(inherited.default).or(inline_defaults.first().copied()),
            ..More::NONE
        }
    }

    /// The samples and the default that a value has from its named type. An enum keeps its Sample sections to itself.
    #[inline]
    pub(super) fn handed_down(&self, value: &Value<'a>) -> More<'a> {
        let Some(Value { more, .. }) = value.named.and_then(|id| self.types[id].value) else { return More::NONE };
        More {
            samples: &more.samples[..more.samples.len() - more.section_samples],
            default: more.default,
            ..More::NONE
        }
    }

    /// The inline text of a property is a list of samples. That of an item is only if it says `sample`.
    fn inline_samples(&mut self, written: &Written<'a, '_>, value: &Value<'a>) -> Samples<'a> {
        let is_sample = written.place == Place::Property || value.attrs.has(Attrs::SAMPLE);
        let Some(text) = written.inline_text() else { return Samples::new() };
        if !is_sample || is_declared_object(value) {
            return Samples::new();
        }
        let like = match value.base {
            BaseType::Object => None,
            BaseType::Array | BaseType::Enum => {
                self.find_item_type(written.definition, |item| item.base != BaseType::Object)
            }
            primitive => Some(Value::of(primitive)),
        };
        let mut list = SampleList::of(like.unwrap_or(Value::of(BaseType::String)));
        let is_array = value.base == BaseType::Array;
        for part in split_samples(text) {
            // Items each have their place, and alternatives all have that of the first.
            let loc = match list.values.first() {
                Some(first) if !is_array => first.loc,
                _ => self.tree.sources.loc_of(part),
            };
            list.read(self, part, loc, written.definition.loc);
        }
        if is_array {
            list.join(self);
        }
        list.values
    }
}
