//! `format` and `integer`, where every sample bears them out.
//!
//! Equal object schemas pool their samples, so that they stay equal and can become one component.

use foldhash::{HashMap, HashSet};

use super::node::{Fingerprint, Node};
use super::walk::{Step, component_schemas, each_media_type, examples, operations, subschemas};
use super::words::words;
use crate::json::Json;
use crate::openapi::groups::Groups;

/// What all the samples of a value have in common. Each is absent until there is a sample of its type.
#[derive(Clone, Copy, Default)]
struct Evidence {
    format: Option<Option<&'static str>>,
    is_whole: Option<bool>,
    exceeds_32_bits: bool,
}

impl Evidence {
    fn add(&mut self, sample: &Node<'_>) {
        match sample {
            Node::Scalar(Json::String(text)) => {
                let own = format_of(text);
                self.format = Some(own.filter(|_| self.format.is_none_or(|others| others == own)));
            }
            Node::Scalar(Json::Number(digits)) => {
                self.is_whole = Some(self.is_whole != Some(false) && digits.parse::<i64>().is_ok());
                self.exceeds_32_bits |= digits.parse::<i32>().is_err();
            }
            _ => sample.items().iter().for_each(|item| self.add(item)),
        }
    }
}

/// By object schema and property.
type Pool<'a> = HashMap<(Fingerprint, &'a str), Evidence>;

pub(super) fn narrow(root: &mut Node<'_>) {
    let components: HashMap<_, _> = component_schemas(root).iter().cloned().collect();
    let mut pool = Pool::default();
    each_media_type(root, |media| {
        gather(&components, vec![&media["schema"]], examples(media).collect(), &mut pool);
    });
    each_media_type(root, |media| {
        media.get_mut("schema").into_iter().for_each(|schema| apply(schema, "", Evidence::default(), &pool))
    });
    component_schemas(root).iter_mut().for_each(|(_, schema)| apply(schema, "", Evidence::default(), &pool));
    for parameter in operations(root).into_iter().flat_map(|own| own.node.items_at("parameters")) {
        let (name, mut evidence) = (parameter["name"].text(), Evidence::default());
        examples(parameter).for_each(|sample| evidence.add(sample));
        parameter.get_mut("schema").into_iter().for_each(|schema| apply(schema, name, evidence, &pool));
    }
}

/// Notes what the `samples` show of the properties of the `schemas` that they stand under.
fn gather<'n, 'a>(
    components: &'n HashMap<&'a str, Node<'a>>,
    mut schemas: Vec<&'n Node<'a>>,
    mut samples: Vec<&'n Node<'a>>,
    pool: &mut Pool<'a>,
) {
    let mut members = Groups::new();
    while let Some(sample) = samples.pop() {
        samples.extend(sample.items());
        sample.fields().iter().for_each(|(name, value)| _ = members.add(*name, value));
    }
    if members.is_empty() {
        return;
    }
    let (mut followed, mut properties, mut of_others) = (HashSet::default(), Groups::new(), Vec::new());
    while let Some(schema) = schemas.pop() {
        let target = schema["$ref"].text().strip_prefix("#/components/schemas/");
        schemas.extend(target.filter(|name| followed.insert(*name)).and_then(|name| components.get(name)));
        schemas.extend(["allOf", "anyOf", "oneOf", "prefixItems"].iter().flat_map(|key| schema[key].items()));
        schemas.extend(schema.get("items"));
        of_others.extend(schema.get("additionalProperties").filter(|own| !own.is_empty()));
        let Some(own) = schema.get("properties") else { continue };
        let owner = schema.fingerprint();
        for (name, property) in own.fields() {
            let evidence = pool.entry((owner, name)).or_default();
            members.get(name).iter().for_each(|sample| evidence.add(sample));
            properties.add(*name, property);
        }
    }
    for (name, values) in members.iter() {
        let schemas = [properties.get(name), &of_others].concat();
        if !schemas.is_empty() {
            gather(components, schemas, values.to_vec(), pool);
        }
    }
}

/// Narrows the schema of a value called `name`, and those in it.
fn apply<'a>(schema: &mut Node<'a>, name: &str, mut evidence: Evidence, pool: &Pool<'a>) {
    ["examples", "example", "default", "enum", "const"].iter().for_each(|key| evidence.add(&schema[key]));
    let owner = schema.has("properties").then(|| schema.fingerprint());
    let is_map = schema.has("additionalProperties");
    for (step, own) in subschemas(schema) {
        match step {
            Step::Property(name) => {
                apply(own, name, owner.and_then(|owner| pool.get(&(owner, name))).copied().unwrap_or_default(), pool)
            }
            // The values of a map have not been sampled, so nothing may be concluded from a schema's own example.
            Step::Item if is_map => apply(own, "", Evidence { format: Some(None), ..Evidence::default() }, pool),
            _ => apply(own, name, evidence, pool),
        }
    }
    if schema.has("format") || schema.has("contentEncoding") {
        return;
    }
    let declared = declared_format(schema["x-apib-type"].text());
    let is_listed = schema.has("enum") || schema.has("const");
    let format = match evidence.format {
        Some(shown) if !is_listed => shown,
        _ => declared,
    };
    if let Some(format) = format.filter(|_| type_mut(schema, "string").is_some()) {
        schema.set("format", format);
        schema.remove_if("x-apib-type", |_| declared == Some(format));
        schema.put_first(&["type", "format"]);
    } else if evidence.is_whole == Some(true)
        && is_identifier_or_count(name)
        && let Some(number) = type_mut(schema, "number")
    {
        *number = "integer".into();
        if evidence.exceeds_32_bits {
            schema.set("format", "int64");
            schema.put_first(&["type", "format"]);
        }
    }
}

/// The place where a schema names this type, if it has no other but `null`.
fn type_mut<'n, 'a>(schema: &'n mut Node<'a>, name: &str) -> Option<&'n mut Node<'a>> {
    let types = match schema.get_mut("type")? {
        Node::Array(types) => &mut types[..],
        only => std::slice::from_mut(only),
    };
    let mut types = types.iter_mut().filter(|own| own.text() != "null");
    types.next().filter(|first| first.text() == name && types.next().is_none())
}

fn is_identifier_or_count(name: &str) -> bool {
    let words = words(name);
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    match words[..] {
        [.., "id" | "ids"] => true,
        _ if words.iter().any(|word| ["price", "cost", "amount", "avg", "average", "mean"].contains(word)) => false,
        [.., "count"] | ["number", "of", ..] | ["limit" | "offset" | "page" | "pages"] => true,
        ["per" | "current" | "next" | "previous" | "prev" | "last", "page"] | ["page", "size" | "number"] => true,
        ["total", "pages" | "items" | "results" | "entries" | "records" | "elements"] => true,
        _ => false,
    }
}

fn declared_format(type_name: &str) -> Option<&'static str> {
    match &*words(type_name).concat() {
        "datetime" => Some("date-time"),
        "date" => Some("date"),
        "uuid" | "guid" => Some("uuid"),
        "email" => Some("email"),
        "uri" | "url" => Some("uri"),
        _ => None,
    }
}

fn format_of(text: &str) -> Option<&'static str> {
    match text {
        _ if is_date(text) => Some("date"),
        _ if text.split_once('T').is_some_and(|(date, time)| is_date(date) && is_time(time)) => Some("date-time"),
        _ if is_uuid(text) => Some("uuid"),
        _ if is_web_address(text) => Some("uri"),
        _ if is_email(text) => Some("email"),
        _ => None,
    }
}

/// The numbers between separators, if they have exactly these numbers of digits.
fn numbers<const N: usize>(text: &str, separator: char, widths: [usize; N]) -> Option<[u32; N]> {
    let is_shaped = text.split(separator).map(str::len).eq(widths) && !text.contains('+');
    let all: Vec<u32> = is_shaped.then(|| text.split(separator).map_while(|part| part.parse().ok()).collect())?;
    all.try_into().ok()
}

fn is_date(text: &str) -> bool {
    let Some([year, month, day]) = numbers(text, '-', [4, 2, 2]) else { return false };
    let days = match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    year > 0 && (1..=12).contains(&month) && (1..=days).contains(&day)
}

/// RFC 3339 requires the seconds and the offset.
fn is_time(text: &str) -> bool {
    let Some((local, offset)) = text.strip_suffix('Z').map(|local| (local, "00:00")).or(text.split_once(['+', '-']))
    else {
        return false;
    };
    let (whole, fraction) = local.split_once('.').unwrap_or((local, "0"));
    matches!(numbers(whole, ':', [2, 2, 2]), Some([..24, ..60, ..60]))
        && matches!(numbers(offset, ':', [2, 2]), Some([..24, ..60]))
        && consists_of(fraction, |byte| byte.is_ascii_digit())
}

fn consists_of(text: &str, is_allowed: impl Fn(u8) -> bool) -> bool {
    !text.is_empty() && text.bytes().all(is_allowed)
}

fn is_uuid(text: &str) -> bool {
    text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
        && consists_of(text, |own| own.is_ascii_hexdigit() || own == b'-')
}

fn is_web_address(text: &str) -> bool {
    let rest = text.strip_prefix("https://").or(text.strip_prefix("http://")).unwrap_or_default();
    let is_escape = |after: &str| after.get(..2).is_some_and(|hex| consists_of(hex, |own| own.is_ascii_hexdigit()));
    consists_of(rest, |own| own.is_ascii_alphanumeric() || b"-._~:/?#@!$&'()*+,;=%".contains(&own))
        && rest.split('%').skip(1).all(is_escape)
}

fn is_email(text: &str) -> bool {
    let is_label = |label: &str| consists_of(label, |own| own.is_ascii_alphanumeric() || b"-_+".contains(&own));
    let Some((user, domain)) = text.split_once('@') else { return false };
    let is_top_level = |last: &str| consists_of(last, |own| own.is_ascii_alphabetic());
    user.split('.').chain(domain.split('.')).all(is_label)
        && domain.rsplit_once('.').is_some_and(|own| is_top_level(own.1))
}
