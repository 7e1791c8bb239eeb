//! The bodies and schemas of requests and responses, merged by media type.

use bumpalo::Bump;
use smallvec::SmallVec;

use super::Writer;
use super::form::{is_multipart, without_boundary};
use super::groups::{ByAddress, Caseless, Groups, distinct};
use super::schema::any_of;
use super::warnings::Warning;
use crate::blueprint::headers::is_list_valued;
use crate::blueprint::media_type;
use crate::diagnostic::Word;
use crate::json::Json;
use crate::model::{Asset, Pair, Part, Payload, Value};
use crate::syntax::{Text, Tree};

/// A request, a response or a message.
#[derive(Clone, Copy)]
pub(super) struct Sample<'a> {
    pub payload: &'a Payload<'a>,
    /// What to call its example. It may be empty.
    pub name: &'a str,
    /// Its own, or else those of its action.
    pub attributes: Option<&'a Value<'a>>,
}

impl<'a> Sample<'a> {
    pub fn new(payload: &'a Payload<'a>, name: &'a str, of_action: Option<&'a Value<'a>>) -> Self {
        Self { payload, name, attributes: payload.attributes().map(|attributes| attributes.value).or(of_action) }
    }

    pub fn has_content(&self) -> bool {
        self.attributes.is_some() || !self.payload.parts.is_empty()
    }

    /// Whether it has Attributes, a Schema, or a Body that is not empty.
    pub fn has_data(&self, tree: &Tree<'a>) -> bool {
        self.has_schema() || self.bodies().any(|body| !is_blank(tree, body))
    }

    pub fn has_schema(&self) -> bool {
        self.attributes.is_some() || self.payload.schema().is_some()
    }

    pub fn bodies(&self) -> impl Iterator<Item = Asset<'a>> + use<'a> {
        self.payload.parts.iter().filter_map(|part| if let Part::Body(body) = part { Some(*body) } else { None })
    }
}

/// The values of each `wanted` header, with the lines of a list joined. `Content-Type` has its own place.
pub(super) fn headers<'a>(
    bump: &'a Bump,
    samples: &[Sample<'a>],
    wanted: fn(&Pair<'_>) -> bool,
) -> Groups<Caseless<'a>, &'a str> {
    // Payloads that refer to one model share its list.
    let lists = distinct(samples.iter().map(|sample| ByAddress(sample.payload.headers)));
    let mut all = Groups::new();
    for list in &lists {
        let headers = list.0.iter().filter(|header| !is_content_type(header) && wanted(header));
        let by_name: Groups<_, _> = headers.map(|header| (Caseless(header.name), header.value)).collect();
        for (name, lines) in by_name.iter() {
            if lines.len() > 1 && is_list_valued(name.0) {
                all.add(name, &*bump.alloc_str(&distinct(lines.iter().copied()).join(", ")));
            } else {
                lines.iter().for_each(|value| _ = all.add(name, *value));
            }
        }
    }
    all
}

fn is_blank<'a>(tree: &Tree<'a>, body: Asset<'a>) -> bool {
    let mut is_blank = true;
    match body.text {
        Text::Plain(text) => is_blank = text.trim_ascii().is_empty(),
        Text::Code(id) => {
            for part in tree.code_parts(&tree.blocks[id as usize]) {
                tree.push_code_part(part, |piece| is_blank = is_blank && piece.trim_ascii().is_empty());
            }
        }
    }
    is_blank
}

fn is_content_type(header: &Pair<'_>) -> bool {
    header.name.eq_ignore_ascii_case("Content-Type")
}

pub(super) fn content_types<'a>(payload: &Payload<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    let values = payload.headers.iter().filter(|header| is_content_type(header));
    values.map(|header| header.value.trim_ascii()).filter(|value| !value.is_empty())
}

fn is_media_type(text: &str) -> bool {
    !media_type::normalized(text).is_empty()
}

impl<'a> Writer<'a, '_> {
    /// The descriptions of all the samples. Returns whether there was any.
    pub(super) fn shared_description(&mut self, samples: &[Sample<'a>]) -> bool {
        let descriptions = self.schemas.descriptions;
        let described = samples.iter().filter(|sample| !sample.payload.description.is_empty());
        self.titled_description(described.map(|sample| {
            (if samples.len() > 1 { sample.name } else { "" }, descriptions.of_item(sample.payload.description))
        }))
    }

    /// `owner` is what to name a component after, if a schema needs one.
    pub(super) fn content<'s>(
        &mut self,
        samples: impl IntoIterator<Item = &'s Sample<'a>>,
        owner: &'a str,
        is_request: bool,
    ) where
        'a: 's,
    {
        const OTHERS: &str = "x-apib-media-types";
        let (mut by_type, mut others) = (Groups::new(), Vec::new());
        for sample in samples {
            let chosen = content_types(sample.payload).find(|text| is_media_type(text));
            for text in content_types(sample.payload).filter(|text| Some(*text) != chosen) {
                let warning =
                    if is_media_type(text) { Warning::SecondMediaType(text) } else { Warning::NoMediaType(text) };
                self.schemas.warnings.moved(sample.payload.signature_loc, warning, OTHERS);
                others.push(text);
            }
            let media_type = chosen.map(|text| without_boundary(self.bump, text));
            by_type.add(media_type.unwrap_or_else(|| self.implied_type(sample)), *sample);
        }
        self.map("content", by_type.iter(), |writer, name, samples| {
            // Generators of clients fail on a request body without a schema.
            if !writer.media_type(name, samples, owner) && is_request {
                writer.field("schema", Json::EMPTY_OBJECT);
            }
        });
        self.texts(OTHERS, others);
    }

    fn implied_type(&mut self, sample: &Sample<'a>) -> &'static str {
        let is_json = sample.has_schema() || sample.payload.body().is_none_or(|body| self.holds_json(body));
        if is_json { "application/json" } else { "text/plain" }
    }

    /// The fields of a Media Type Object. Returns whether `schema` is among them.
    pub(super) fn media_type(&mut self, name: &str, samples: &[Sample<'a>], owner: &'a str) -> bool {
        let is_given = self.with_scratch(|writer, scratch| writer.schema(scratch, name, samples, owner));
        let is_inferred = self.examples(name, samples);
        is_given || is_inferred
    }

    /// Writes the schemas of the samples as alternatives. Returns whether there was any.
    fn schema(&mut self, scratch: &Bump, media_type: &str, samples: &[Sample<'a>], owner: &'a str) -> bool {
        const NOT_JSON: &str = "x-apib-schemas";
        const REPLACED: &str = "x-apib-attributes";
        let (mut alternatives, mut replaced) = (SmallVec::<[Json<'_>; 2]>::new(), Vec::new());
        let (mut texts, mut known) = (Vec::new(), Groups::new());
        let is_multipart = is_multipart(media_type);
        let encoded = if is_multipart { self.encoded_parts(scratch, samples) } else { Vec::new() };
        // Payloads may share the Attributes of their action, a model or a prototype.
        let mut of_attributes = |writer: &mut Self, value: &'a Value<'a>| {
            if known.get(std::ptr::from_ref(value)).is_empty() {
                let mut schema = writer.schemas.of_attributes(scratch, value);
                if is_multipart {
                    schema = writer.schemas.with_raw_files(scratch, schema, &encoded);
                }
                known.add(std::ptr::from_ref(value), schema);
            }
            known.get(value)[0]
        };
        for sample in samples {
            let (before, mut own) = (alternatives.len(), SmallVec::<[Json<'_>; 2]>::new());
            for part in sample.payload.parts {
                match *part {
                    Part::Attributes(attributes) => own.push(of_attributes(self, attributes.value)),
                    Part::Schema(asset) => match self.schemas.of_written(self.document.tree, asset, owner) {
                        Ok(schema) => alternatives.push(schema),
                        Err((text, cause)) => {
                            let cause = cause.map_or("it is no object".to_owned(), |cause| cause.to_string());
                            self.schemas.warnings.moved(asset.loc, Warning::NoSchema(Word(&cause)), NOT_JSON);
                            texts.push(text);
                        }
                    },
                    Part::Body(_) => {}
                }
            }
            if own.is_empty() {
                own.extend(sample.attributes.map(|value| of_attributes(self, value)));
            }
            if alternatives.len() == before {
                alternatives.extend(own);
            } else if !own.is_empty() {
                self.schemas.warnings.moved(sample.payload.signature_loc, Warning::ReplacedAttributes, REPLACED);
                replaced.extend(own);
            }
        }
        for (key, schemas) in [("schema", &alternatives[..]), (REPLACED, &replaced[..])] {
            if !schemas.is_empty() {
                self.schema_field(key, any_of(scratch, schemas.iter().copied()), samples[0].payload.signature_loc);
            }
        }
        self.texts(NOT_JSON, texts);
        !alternatives.is_empty()
    }
}
