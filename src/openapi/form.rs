//! The fields of a form, from a body that shows one.

use bumpalo::Bump;

use super::groups::Groups;
use super::infer::INFERRED;
use super::template::decoded;
use crate::json::Json;

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Url,
    Multipart,
}

#[derive(Clone, Copy)]
pub(super) struct FormField<'s> {
    pub name: &'s str,
    value: &'s str,
    /// The media type, if the field is a file.
    file_type: Option<&'s str>,
    pub is_base64: bool,
}

fn essence(media_type: &str) -> &str {
    media_type.split(';').next().unwrap_or_default().trim_ascii()
}

/// The name and the value of each `; name=value`, with the whole of it. Quotes may hold a `;`.
fn parameters(header: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    let mut is_quoted = false;
    let pieces = header.split(move |c| {
        is_quoted ^= c == '"';
        c == ';' && !is_quoted
    });
    pieces.skip(1).map(|piece| {
        let (name, value) = piece.split_once('=').unwrap_or((piece, ""));
        (name.trim_ascii(), value.trim_ascii().trim_matches('"'), piece)
    })
}

fn parameter<'s>(header: &'s str, wanted: &str) -> Option<&'s str> {
    parameters(header).find(|(name, ..)| name.eq_ignore_ascii_case(wanted)).map(|(_, value, _)| value)
}

pub(super) fn is_multipart(media_type: &str) -> bool {
    media_type.get(..10).is_some_and(|start| start.eq_ignore_ascii_case("multipart/"))
}

/// A boundary belongs to one message, and a client chooses its own.
pub(super) fn without_boundary<'a>(bump: &'a Bump, media_type: &'a str) -> &'a str {
    if !is_multipart(media_type) {
        return media_type;
    }
    // Authors also write a comma before it.
    let mut kept = essence(media_type).split([',', ' ']).next().unwrap_or_default().to_owned();
    for (name, _, piece) in parameters(media_type) {
        if !name.is_empty() && !name.eq_ignore_ascii_case("boundary") {
            kept.extend([";", piece]);
        }
    }
    bump.alloc_str(&kept)
}

impl Encoding {
    pub fn of(media_type: &str) -> Option<Self> {
        match essence(media_type) {
            own if own.eq_ignore_ascii_case("application/x-www-form-urlencoded") => Some(Self::Url),
            own if own.eq_ignore_ascii_case("multipart/form-data") => Some(Self::Multipart),
            _ => None,
        }
    }

    /// Nothing unless the body is a form in this encoding.
    pub fn fields<'s>(self, bump: &'s Bump, body: &'s str) -> Option<Vec<FormField<'s>>> {
        let fields = match self {
            Self::Url => url_fields(bump, body)?,
            Self::Multipart => multipart_fields(body)?,
        };
        if fields.is_empty() { None } else { Some(fields) }
    }
}

/// Authors break a long form into lines, with or without the `&`.
fn url_fields<'s>(bump: &'s Bump, body: &'s str) -> Option<Vec<FormField<'s>>> {
    let text = |encoded: &str| decoded(bump, bump.alloc_str(&encoded.replace('+', " ")));
    let mut fields = Vec::new();
    for pair in body.split(['&', '\n']).map(str::trim_ascii).filter(|pair| !pair.is_empty()) {
        let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
        let name = name.trim_ascii_end();
        if name.is_empty() || name.contains([' ', '\t', '"', '{', '}', '<']) {
            return None;
        }
        fields.push(FormField { name: text(name), value: text(value.trim_ascii()), file_type: None, is_base64: false });
    }
    if body.contains('=') { Some(fields) } else { None }
}

/// The first line is the delimiter. In examples it often differs from the boundary in the header.
fn multipart_fields(body: &str) -> Option<Vec<FormField<'_>>> {
    let (delimiter, rest) = body.trim_ascii_start().split_once('\n')?;
    if !delimiter.starts_with("--") {
        return None;
    }
    let mut fields = Vec::new();
    for part in rest.split(&format!("\n{}", delimiter.trim_ascii_end())) {
        let (headers, value) = part.trim_ascii_start().split_once("\n\n").unwrap_or((part, ""));
        let header = |wanted: &str| {
            let mut all = headers.lines().filter_map(|line| line.split_once(':'));
            all.find(|(name, _)| name.trim_ascii().eq_ignore_ascii_case(wanted)).map(|(_, value)| value.trim_ascii())
        };
        let Some(disposition) = header("Content-Disposition") else { continue };
        let is_file = parameter(disposition, "filename").or(parameter(disposition, "filename*")).is_some();
        let file_type = is_file.then(|| header("Content-Type").unwrap_or("application/octet-stream"));
        fields.push(FormField {
            name: parameter(disposition, "name")?,
            value: value.trim_end_matches('\n'),
            file_type,
            is_base64: header("Content-Transfer-Encoding").is_some_and(|name| name.eq_ignore_ascii_case("base64")),
        });
    }
    Some(fields)
}

/// The forms of one media type. A name that any of them has twice, or that ends in `[]`, is a list in all.
pub(super) struct Forms<'s> {
    bump: &'s Bump,
    /// Each field with the number of its form.
    by_name: Groups<&'s str, (usize, FormField<'s>)>,
    lists: foldhash::HashSet<&'s str>,
}

impl<'s> Forms<'s> {
    pub fn new(bump: &'s Bump, forms: impl Iterator<Item = Vec<FormField<'s>>>) -> Option<Self> {
        let numbered =
            forms.enumerate().flat_map(|(number, form)| form.into_iter().map(move |own| (own.name, (number, own))));
        let by_name: Groups<_, _> = numbered.collect();
        let lists = by_name
            .iter()
            .filter(|(name, all)| name.ends_with("[]") || all.windows(2).any(|pair| pair[0].0 == pair[1].0));
        let lists = lists.map(|(name, _)| name).collect();
        if by_name.is_empty() { None } else { Some(Self { bump, by_name, lists }) }
    }

    pub fn schema(&self) -> Json<'s> {
        let mut properties = Vec::new();
        for (name, fields) in self.by_name.iter() {
            let mut keywords = vec![("type", Json::String("string"))];
            if let Some(file_type) = fields.iter().find_map(|(_, field)| field.file_type) {
                keywords.push(("contentMediaType", Json::String(file_type)));
            }
            if fields.iter().any(|(_, field)| field.is_base64) {
                keywords.push(("contentEncoding", Json::String("base64")));
            }
            if self.lists.contains(name) {
                keywords = vec![("type", Json::String("array")), ("items", Json::object(self.bump, &keywords))];
            }
            properties.push((name, Json::object(self.bump, &keywords)));
        }
        let properties = Json::object(self.bump, &properties);
        Json::object(self.bump, &[("type", Json::String("object")), ("properties", properties), INFERRED])
    }

    /// One form as a value that fits the schema.
    pub fn example(&self, form: &[FormField<'s>]) -> Json<'s> {
        let by_name: Groups<_, _> = form.iter().map(|field| (field.name, Json::String(field.value))).collect();
        let value = |name, values: &[Json<'s>]| {
            if self.lists.contains(name) { Json::array(self.bump, values) } else { values[0] }
        };
        Json::object(self.bump, &by_name.iter().map(|(name, values)| (name, value(name, values))).collect::<Vec<_>>())
    }
}
