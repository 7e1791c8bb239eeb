//! The schema of an MSON value: what all types have, and the primitive ones.

use bumpalo::Bump;
use smallvec::SmallVec;

use super::keywords::has_valid_value;
use super::{Keywords, Schemas, get, set};
use crate::dialect::InlineValues;
use crate::json::{Field, Json, keep_last_of_each};
use crate::model::{Attrs, BaseType, Entry, Value};
use crate::openapi::groups::{distinct, distinct_values};
use crate::openapi::warnings::Warning;
use crate::resolve::{is_wildcard, shaping};
use crate::source::Loc;

pub(super) const FILE: [Field<'static>; 2] =
    [("type", Json::String("string")), ("contentEncoding", Json::String("base64"))];

pub(super) fn add_description<'a>(keywords: &mut Keywords<'a>, texts: [&'a str; 2], bump: &'a Bump) {
    let text = match texts.map(str::trim_ascii_end) {
        ["", ""] => return,
        [only, ""] | ["", only] => only,
        [first, second] if first == second => first,
        [first, second] => bumpalo::format!(in bump, "{}\n\n{}", first, second).into_bump_str(),
    };
    keywords.push(("description", Json::String(text)));
}

impl<'a> Schemas<'a> {
    /// `description` is that of the value's property.
    pub(super) fn value(&mut self, value: &'a Value<'a>, is_in_fixed: bool, description: &'a str) -> Json<'a> {
        let mut keywords = self.shape(value, is_in_fixed);
        add_description(&mut keywords, [description, self.descriptions.of_item(value.more.description)], self.bump);
        self.add_values(&mut keywords, value);
        self.object(&keywords)
    }

    /// The keywords that say what the value may be.
    pub(super) fn shape(&mut self, value: &'a Value<'a>, is_in_fixed: bool) -> Keywords<'a> {
        self.spend(1);
        self.depth += 1;
        let own = shaping(value.attrs).with(if is_in_fixed { Attrs::FIXED } else { Attrs::NONE });
        let of_type = value.named.map_or(Attrs::NONE, |id| self.resolver.attrs_of(id));
        let (flags, mut keywords) = (own.with(of_type), Keywords::new());
        match value.base {
            _ if is_wildcard(value) && !(flags.has(Attrs::FIXED) && value.literal.is_some()) => {}
            BaseType::Object => self.add_object(&mut keywords, value, flags, of_type),
            BaseType::Array => self.add_array(&mut keywords, value, flags, of_type),
            BaseType::Enum => self.add_enum(&mut keywords, value),
            _ => self.add_primitive(&mut keywords, value, flags, of_type),
        }
        if flags.has(Attrs::NULLABLE) && !(of_type.has(Attrs::NULLABLE) && matches!(keywords[..], [("$ref", _)])) {
            self.allow_null(&mut keywords);
        }
        self.depth -= 1;
        keywords
    }

    /// Whether writing out the value's type would go on for ever: a fixed type that has itself as a member.
    pub(super) fn is_recursive_use(&self, value: &Value<'a>) -> bool {
        value.entries.is_empty() && value.named.is_some_and(|id| self.open.contains(&id))
    }

    /// Whether the value has a validation attribute that replaces one of its type.
    pub(super) fn overrides_constraint(&self, value: &Value<'a>) -> bool {
        // There are six kinds, so any more than this only repeat others.
        let kinds = |layer: &Value<'a>| layer.constraints().take(16).map(|(kind, _)| kind);
        kinds(value).any(|own| self.resolver.lineage(value.named).flat_map(kinds).any(|inherited| inherited == own))
    }

    fn add_primitive(&mut self, keywords: &mut Keywords<'a>, value: &'a Value<'a>, flags: Attrs, of_type: Attrs) {
        let overrides = (of_type.has(Attrs::FIXED) && value.literal.is_some()) || self.overrides_constraint(value);
        let layers = self.layers(value, overrides);
        match (self.referred_by(&layers), value.base) {
            (Some(id), _) => keywords.extend_from_slice(self.reference(id).fields()),
            (None, _) if value.base == BaseType::File || layers[0].type_name == "file" => keywords.extend(FILE),
            (None, base) => keywords.push(("type", Json::String(base.name()))),
        }
        if flags.has(Attrs::FIXED) {
            match &self.fixed_values(value, of_type)[..] {
                [] => {}
                [only] => keywords.push(("const", *only)),
                all => keywords.push(("enum", self.array(all))),
            }
        }
        self.add_constraints(keywords, &layers);
    }

    fn fixed_values(&self, value: &'a Value<'a>, of_type: Attrs) -> SmallVec<[Json<'a>; 4]> {
        if self.inline_values == InlineValues::Content {
            // A fixed type has its own value in its component.
            let inherited = if of_type.has(Attrs::FIXED) { None } else { value.named };
            let literal = value.literal.or_else(|| self.resolver.lineage(inherited).find_map(|layer| layer.literal));
            return literal.into_iter().collect();
        }
        // The body shows the first sample, which is not the whole of a value that has a comma.
        let literal = value.literal.filter(|_| !value.attrs.has(Attrs::SAMPLE));
        let shown = value.shown_samples(false).first().copied().or(value.more.default);
        distinct(literal.into_iter().chain(literal.and(shown).and_then(|sample| sample.literal)))
    }

    pub(super) fn add_constraints(&mut self, keywords: &mut Keywords<'a>, layers: &[&'a Value<'a>]) {
        for layer in layers {
            self.spend(layer.more.attributes.len());
            for (constraint, limit) in layer.constraints() {
                self.has_constraints = true;
                match constraint.keyword(layer.base).filter(|keyword| has_valid_value(keyword, limit) == Some(true)) {
                    Some(keyword) => set(keywords, keyword, limit),
                    None => {
                        let name = constraint.element_name();
                        let key = bumpalo::format!(in self.bump, "x-apib-{}", name).into_bump_str();
                        self.warnings.moved(layer.loc, Warning::MisplacedConstraint(name), key);
                        set(keywords, key, limit);
                    }
                }
            }
        }
    }

    pub(super) fn allow_null(&self, keywords: &mut Keywords<'a>) {
        let null = Json::String("null");
        let is_composed = |(keyword, _): &(&str, _)| matches!(*keyword, "$ref" | "allOf" | "anyOf" | "oneOf");
        if keywords.iter().any(is_composed) {
            let alternatives = [self.object(keywords), self.object(&[("type", null)])];
            *keywords = Keywords::from_slice(&[("anyOf", self.array(&alternatives))]);
            return;
        }
        let with = |all: &[Json<'a>], added| self.array(&distinct(all.iter().copied().chain([added])));
        for (keyword, value) in keywords {
            (*keyword, *value) = match (*keyword, *value) {
                ("type", Json::Array(names)) => ("type", with(names.items, null)),
                ("type", name) => ("type", with(&[name], null)),
                ("const", only) => ("enum", with(&[only], Json::Null)),
                ("enum", all) => ("enum", with(all.items(), Json::Null)),
                other => other,
            };
        }
    }

    /// The default and the examples.
    pub(super) fn add_values(&mut self, keywords: &mut Keywords<'a>, value: &'a Value<'a>) {
        // In one dialect a value repeats the samples and the default of its type, which the component has already.
        let of_type = self.resolver.lineage(value.named).next().map(|content| content.more);
        let is_inherited =
            |own: &&Value<'a>| of_type.and_then(|more| more.default).is_some_and(|it| std::ptr::eq(it, *own));
        if let Some(default) = value.more.default.filter(|own| !is_inherited(own)).and_then(|own| self.sample(own)) {
            self.add_default(keywords, default, value.loc);
        }
        let inherited = of_type.map_or(&[][..], |more| more.samples);
        let repeated = value.more.samples.iter().zip(inherited).take_while(|(own, other)| std::ptr::eq(**own, **other));
        let samples = &value.more.samples[repeated.count()..];
        let inline = match (self.inline_values, value.base) {
            (_, BaseType::Object) => None,
            (InlineValues::Samples, _) if !samples.is_empty() => None,
            (InlineValues::Samples, base) if !base.is_primitive() && value.entries.is_empty() => None,
            // A tuple has its values in its places.
            (_, BaseType::Array) if get(keywords, "prefixItems").is_some() => None,
            (_, BaseType::Array) => self.plain_items(value),
            _ => value.more.selected.map_or(value.literal, |selected| selected.literal),
        };
        let examples =
            distinct_values(inline.into_iter().chain(samples.iter().filter_map(|sample| self.sample(sample))));
        let only_repeats_const = get(keywords, "const").is_some_and(|only| examples[..] == [only]);
        if !examples.is_empty() && !only_repeats_const {
            self.spend(examples.len());
            keywords.push(("examples", self.array(&examples)));
        }
    }

    /// Validators refuse a document in which a default does not fit its schema.
    pub(super) fn add_default(&mut self, keywords: &mut Keywords<'a>, default: Json<'a>, loc: Loc) {
        const KEY: &str = "x-apib-default";
        let verdict = self.verdict(self.object(keywords), default);
        match verdict {
            Some(true) => return set(keywords, "default", default),
            Some(false) => self.warnings.moved(loc, Warning::UnfitDefault, KEY),
            None => self.warnings.moved(loc, Warning::UncheckedDefault, KEY),
        }
        set(keywords, KEY, default);
    }

    /// The items of an array that are plain values, if it has any.
    fn plain_items(&self, array: &'a Value<'a>) -> Option<Json<'a>> {
        let items = array.entries.iter().filter_map(|entry| entry.as_item()).filter(|item| item.base.is_primitive());
        let values: SmallVec<[_; 8]> = items.filter_map(|item| self.sample(item)).collect();
        (!values.is_empty()).then(|| self.array(&values))
    }

    /// A sample or a default as JSON, as far as it is spelled out.
    pub(super) fn sample(&self, value: &'a Value<'a>) -> Option<Json<'a>> {
        let entries = value.entries.iter().copied();
        let first_sample = || self.sample(value.more.samples.first().copied().or(value.more.default)?);
        match value.base {
            _ if value.literal.is_some() => value.literal,
            BaseType::Enum => {
                value.more.selected.or(entries.clone().find_map(Entry::as_item)).and_then(|it| self.sample(it))
            }
            BaseType::Array => {
                Some(self.array(&entries.filter_map(|entry| self.sample(entry.as_item()?)).collect::<Vec<_>>()))
            }
            BaseType::Object if value.named.is_none() || !value.entries.is_empty() => {
                let field = |entry| match entry {
                    Entry::Property(property) => Some((property.name, self.sample(&property.value)?)),
                    _ => None,
                };
                let mut fields: Vec<_> = entries.filter_map(field).collect();
                let count = keep_last_of_each(self.bump, &mut fields, |field| Some(field.0));
                Some(self.object(&fields[..count]))
            }
            _ => first_sample(),
        }
    }
}
