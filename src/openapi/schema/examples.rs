//! Defaults and examples.

use bumpalo::Bump;
use smallvec::SmallVec;

use super::value::Printer;
use super::{Keywords, Schemas, get, set};
use crate::dialect::InlineValues;
use crate::json::{Json, keep_last_of_each};
use crate::model::{BaseType, Entry, Value};
use crate::openapi::groups::distinct_values;
use crate::openapi::warnings::Warning;
use crate::source::Loc;
use crate::types::{Resolver, Use, Validator};

/// The work that repairing a generated body may take: this much, and some more for each of its bytes.
const STEPS_PER_EXAMPLE: usize = 16 * 1024;
const STEPS_PER_EXAMPLE_BYTE: usize = 8;

impl<'s> Printer<'_, 's, '_> {
    /// The default and the examples.
    pub(super) fn add_examples(&mut self, keywords: &mut Keywords<'s>, used: Use<'s>) {
        let (value, bump) = (used.value, self.bump);
        // In one dialect a value repeats the samples and the default of its type, which the component has already.
        let of_type = self.resolver.lineage(value.named).next().map(|content| content.more);
        let is_inherited =
            |own: &&Value<'s>| of_type.and_then(|more| more.default).is_some_and(|it| std::ptr::eq(it, *own));
        if let Some(default) = value.more.default.filter(|own| !is_inherited(own)).and_then(|own| sample(bump, own)) {
            let verdict = self.verdict(used, default);
            self.schemas.add_judged_default(keywords, default, verdict, value.loc);
        }
        let inherited = of_type.map_or(&[][..], |more| more.samples);
        let repeated = value.more.samples.iter().zip(inherited).take_while(|(own, other)| std::ptr::eq(**own, **other));
        let samples = &value.more.samples[repeated.count()..];
        let inline = match (self.schemas.inline_values, value.base) {
            (_, BaseType::Object) => None,
            (InlineValues::Samples, _) if !samples.is_empty() => None,
            (InlineValues::Samples, base) if !base.is_primitive() && value.entries.is_empty() => None,
            // A tuple has its values in its places.
            (_, BaseType::Array) if get(keywords, "prefixItems").is_some() => None,
            (_, BaseType::Array) => plain_items(bump, value),
            _ => value.more.selected.map_or(value.literal, |selected| selected.literal),
        };
        let examples = distinct_values(inline.into_iter().chain(samples.iter().filter_map(|own| sample(bump, own))));
        let only_repeats_const = get(keywords, "const").is_some_and(|only| examples[..] == [only]);
        if !examples.is_empty() && !only_repeats_const {
            self.schemas.spend(examples.len());
            keywords.push(("examples", Json::array(bump, &examples)));
        }
    }
}

impl<'a> Schemas<'a> {
    /// A generated body as an example of its Attributes, if it has to change for that.
    pub fn repaired<'s>(&self, bump: &'s Bump, attributes: &'s Value<'s>, body: Json<'s>) -> Option<Json<'s>>
    where
        'a: 's,
    {
        let mut resolver = Resolver::new(bump, self.types, &self.options);
        resolver
            .allow(STEPS_PER_EXAMPLE.saturating_add(STEPS_PER_EXAMPLE_BYTE.saturating_mul(body.size().bytes as usize)));
        let of = resolver.resolve(Use::of(attributes)).ok()?;
        Validator::new(&mut resolver, &mut |_, _| true)
            .for_examples()
            .repaired(of, body)
            .ok()
            .filter(|own| *own != body)
    }

    /// For a schema that does not come from MSON.
    pub(super) fn add_default(&mut self, keywords: &mut Keywords<'a>, default: Json<'a>, loc: Loc) {
        let verdict = self.verdict(self.object(keywords), default);
        self.add_judged_default(keywords, default, verdict, loc);
    }

    /// Validators refuse a document in which a default does not fit its schema.
    fn add_judged_default<'s>(
        &mut self,
        keywords: &mut Keywords<'s>,
        default: Json<'s>,
        verdict: Option<bool>,
        loc: Loc,
    ) {
        const KEY: &str = "x-apib-default";
        match verdict {
            Some(true) => return set(keywords, "default", default),
            Some(false) => self.warnings.moved(loc, Warning::UnfitDefault, KEY),
            None => self.warnings.moved(loc, Warning::UncheckedDefault, KEY),
        }
        set(keywords, KEY, default);
    }
}

/// The items of an array that are plain values, if it has any.
fn plain_items<'a>(bump: &'a Bump, array: &'a Value<'a>) -> Option<Json<'a>> {
    let items = array.entries.iter().filter_map(|entry| entry.as_item()).filter(|item| item.base.is_primitive());
    let values: SmallVec<[_; 8]> = items.filter_map(|item| sample(bump, item)).collect();
    (!values.is_empty()).then(|| Json::array(bump, &values))
}

/// A sample or a default as JSON, as far as it is spelled out.
pub(super) fn sample<'a>(bump: &'a Bump, value: &'a Value<'a>) -> Option<Json<'a>> {
    let entries = value.entries.iter().copied();
    let first_sample = || sample(bump, value.more.samples.first().copied().or(value.more.default)?);
    match value.base {
        _ if value.literal.is_some() => value.literal,
        BaseType::Enum => {
            value.more.selected.or(entries.clone().find_map(Entry::as_item)).and_then(|it| sample(bump, it))
        }
        BaseType::Array => {
            Some(Json::array(bump, &entries.filter_map(|entry| sample(bump, entry.as_item()?)).collect::<Vec<_>>()))
        }
        BaseType::Object if value.named.is_none() || !value.entries.is_empty() => {
            let field = |entry| match entry {
                Entry::Property(property) => Some((property.name, sample(bump, &property.value)?)),
                _ => None,
            };
            let mut fields: Vec<_> = entries.filter_map(field).collect();
            let count = keep_last_of_each(bump, &mut fields, |field| Some(field.0));
            Some(Json::object(bump, &fields[..count]))
        }
        _ => first_sample(),
    }
}
