//! Bodies as examples, and the schema that they show where the author gave none.

use bumpalo::Bump;

use super::Writer;
use super::content::Sample;
use super::form::{Encoding, Forms};
use super::infer::{Inference, Verdict};
use super::names::Names;
use super::warnings::Warning;
use crate::json::{self, Json};
use crate::model::Asset;
use crate::syntax::Text;

const AS_WRITTEN: &str = "x-apib-text";

/// Whether the subtype is `json` or ends in `+json`.
fn is_json(media_type: &str) -> bool {
    let syntax = || media_type.split([';', ',']).next()?.rsplit(['/', '+']).next();
    media_type == "application/json" || syntax().is_some_and(|syntax| syntax.trim_ascii().eq_ignore_ascii_case("json"))
}

impl<'a> Writer<'a, '_> {
    pub(super) fn has_example(&self, sample: &Sample<'a>) -> bool {
        sample.payload.body().is_some() || self.document.generated(sample.payload).body.is_some()
    }

    /// Whether a body is a JSON object or array.
    pub(super) fn holds_json(&mut self, body: Asset<'a>) -> bool {
        self.load(body);
        self.body.trim_ascii_start().starts_with(['{', '[']) && self.is_loaded_json()
    }

    /// Returns whether they gave a schema.
    pub(super) fn examples(&mut self, media_type: &str, samples: &[Sample<'a>]) -> bool {
        if !samples.iter().any(|sample| self.has_example(sample)) {
            return false;
        }
        let is_json = is_json(media_type);
        // Beside a schema that the author gave, one that allows anything would undo it.
        let infers = self.options.inferred_schemas && !samples.iter().any(Sample::has_schema);
        let is_inferred =
            infers && is_json && self.with_scratch(|writer, scratch| writer.inferred_schema(scratch, samples));
        let scratch = Bump::new();
        let encoding = if infers && !is_json { Encoding::of(media_type) } else { None };
        let forms = encoding.and_then(|encoding| Some((encoding, self.form_schema(&scratch, encoding, samples)?)));
        let mut keys = Names::new(&scratch);
        self.object("examples", |writer| {
            for sample in samples {
                let name = if sample.name.is_empty() { "example" } else { sample.name };
                for body in sample.bodies() {
                    writer.named_object(keys.unique(name), |writer| match &forms {
                        Some((encoding, forms)) => writer.form_example(&scratch, *encoding, forms, body),
                        None => writer.written_example(body, is_json),
                    });
                }
                if let Some(body) = writer.document.generated(sample.payload).body {
                    writer.named_object(keys.unique(name), |writer| writer.generated_example(body, sample));
                }
            }
        });
        is_inferred || forms.is_some()
    }

    /// Returns whether there is one.
    fn inferred_schema(&mut self, scratch: &Bump, samples: &[Sample<'a>]) -> bool {
        let limits = &self.document.options.limits;
        let bodies = || samples.iter().flat_map(Sample::bodies);
        let (is_alone, mut bytes, mut has_json) = (bodies().count() == 1, 0, false);
        let mut inference = Inference::new(scratch);
        for body in bodies() {
            self.load(body);
            bytes += self.body.len();
            if bytes > limits.asset_size {
                self.schemas.warnings.add(body.loc, Warning::NotInferred);
                has_json = false;
                break;
            }
            // A body that turns out not to be JSON would leave its start among the others.
            if is_alone || self.is_loaded_json() {
                let verdict = inference.add(&self.body, limits.nesting);
                has_json |= verdict != Verdict::NoJson;
                self.verdict = Some(verdict);
            }
        }
        if has_json {
            self.schema_field("schema", inference.schema(), samples[0].payload.signature_loc);
        }
        has_json
    }

    fn form_schema<'s>(&mut self, scratch: &'s Bump, encoding: Encoding, samples: &[Sample<'a>]) -> Option<Forms<'s>> {
        let (mut all, mut bytes) = (Vec::new(), 0);
        for body in samples.iter().flat_map(Sample::bodies) {
            self.load(body);
            bytes += self.body.len();
            if bytes > self.document.options.limits.asset_size {
                self.schemas.warnings.add(body.loc, Warning::NotInferred);
                return None;
            }
            all.extend(encoding.fields(scratch, scratch.alloc_str(&self.body)));
        }
        let forms = Forms::new(scratch, all.into_iter())?;
        self.schema_field("schema", forms.schema(), samples[0].payload.signature_loc);
        Some(forms)
    }

    /// The names of the parts that a body of a multipart form shows in base64, sorted.
    pub(super) fn encoded_parts<'s>(&mut self, scratch: &'s Bump, samples: &[Sample<'a>]) -> Vec<&'s str> {
        let (mut names, mut bytes) = (Vec::new(), 0);
        for body in samples.iter().filter(|sample| sample.attributes.is_some()).flat_map(Sample::bodies) {
            self.load(body);
            bytes += self.body.len();
            if bytes > self.document.options.limits.asset_size {
                break;
            }
            let fields = Encoding::Multipart.fields(scratch, scratch.alloc_str(&self.body)).unwrap_or_default();
            names.extend(fields.iter().filter(|field| field.is_base64).map(|field| field.name));
        }
        names.sort_unstable();
        names
    }

    fn form_example<'s>(&mut self, scratch: &'s Bump, encoding: Encoding, forms: &Forms<'s>, body: Asset<'a>) {
        self.load(body);
        let text = scratch.alloc_str(&self.body);
        let Some(fields) = encoding.fields(scratch, text) else { return self.field("value", Json::String(text)) };
        self.field("value", forms.example(&fields));
        self.text(AS_WRITTEN, text);
    }

    fn generated_example(&mut self, body: Json<'a>, sample: &Sample<'a>) {
        self.with_scratch(|writer, scratch| {
            let repaired = sample.attributes.and_then(|own| writer.schemas.repaired(scratch, own, body));
            writer.field("value", repaired.unwrap_or(body));
            if repaired.is_some() {
                writer.field("x-apib-generated", body);
            }
        });
    }

    fn written_example(&mut self, body: Asset<'a>, may_be_json: bool) {
        self.load(body);
        let has_repeated_key = if may_be_json { self.json_body("value") } else { None };
        let text = std::mem::take(&mut self.body);
        match has_repeated_key {
            Some(false) => {}
            Some(true) => {
                let scratch = Bump::new();
                let value = json::read(&scratch, &text, self.document.options.limits.nesting);
                self.field("value", value.unwrap_or(Json::String(&text)));
                self.text(AS_WRITTEN, &text);
                self.schemas.warnings.moved(body.loc, Warning::RepeatedKey, AS_WRITTEN);
            }
            None => self.field("value", Json::String(&text)),
        }
        self.body = text;
    }

    fn is_loaded_json(&mut self) -> bool {
        self.minifier.minify(&self.body, self.document.options.limits.nesting).is_some()
    }

    /// Puts the text of a body in `self.body`, unless it is there already.
    fn load(&mut self, body: Asset<'a>) {
        let tree = self.document.tree;
        let block = if let Text::Code(id) = body.text { Some(id) } else { None };
        if block.is_some() && block == self.loaded {
            return;
        }
        (self.loaded, self.verdict) = (block, None);
        self.body.clear();
        match body.text {
            Text::Plain(text) => self.body.push_str(text),
            Text::Code(id) => tree.append_code(&tree.blocks[id as usize], &mut self.joined_lines, &mut self.body),
        }
    }
}
