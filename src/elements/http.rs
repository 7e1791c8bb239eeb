//! Transactions, with their parameters, headers and assets.

use std::ops::Range;

use super::Writer;
use super::syntax::Element;
use crate::blueprint::{Action, Asset, Pair, Parameter, Parameters, Part, Payload, media_type};
use crate::dialect::Shape;
use crate::json::Json;
use crate::mson::{Attrs, Prose};
use crate::source::Loc;

const SCHEMA_TYPE: &str = "application/schema+json";

impl<'a, const COMPACT: bool> Writer<'a, '_, COMPACT> {
    pub(super) fn transactions(&mut self, action: &Action<'a>) {
        let is_crafter = self.shape == Shape::Crafter;
        // While a blueprint is being typed, Crafter's shape shows a request that has no response yet.
        let shows_lone_request = !is_crafter || self.document.options.tolerant;
        if is_crafter && action.examples.is_empty() && shows_lone_request {
            self.transaction(action, None, None, &mut (0..0));
        }
        for example in action.examples.iter().filter(|example| shows_lone_request || !example.responses.is_empty()) {
            let mut written = (None, 0..0);
            for (request, response) in example.transactions() {
                let address = request.map(std::ptr::from_ref);
                if address != written.0 {
                    written = (address, 0..0);
                }
                self.transaction(action, request, response, &mut written.1);
                self.sink.flush_if_full();
                if self.sink.has_failed() {
                    return;
                }
            }
        }
    }

    /// `request_text` is where the same request was last written, so that it can be copied.
    fn transaction(
        &mut self,
        action: &Action<'a>,
        request: Option<&Payload<'a>>,
        response: Option<&Payload<'a>>,
        request_text: &mut Range<usize>,
    ) {
        let mut element = self.open("httpTransaction");
        if self.has_maps && self.shape == Shape::Crafter {
            self.map_all(
                &mut element,
                &[request, response].map(|side| side.map_or(Loc::NONE, |payload| payload.extent)),
            );
        }
        self.content_list(&mut element);
        let start = self.sink.position();
        if !self.sink.repeat(request_text) {
            self.request(action, request);
        }
        *request_text = start..self.sink.position();
        if response.is_some() || self.shape == Shape::Drafter {
            self.response(response);
        }
        self.close(element);
    }

    fn request(&mut self, action: &Action<'a>, request: Option<&Payload<'a>>) {
        let mut element = self.open("httpRequest");
        if let Some(request) = request.filter(|request| !request.name.is_empty()) {
            self.meta(&mut element, "title");
            self.word(request.name, request.signature_loc);
        }
        self.attribute(&mut element, "method");
        self.word(action.frame.heading.method, action.frame.heading_loc);
        self.payload(element, request);
    }

    pub(super) fn response(&mut self, response: Option<&Payload<'a>>) {
        let mut element = self.open("httpResponse");
        if let Some(response) = response {
            let loc = self.word_loc(response.name, response.signature_loc);
            self.attribute(&mut element, "statusCode");
            if self.shape == Shape::Drafter {
                self.plain_string(response.status(), loc);
            } else {
                let mut status = self.open("number");
                self.map(&mut status, loc);
                self.content(&mut status);
                self.sink.scalar(Json::Number(
                    Some(response.status().trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0"),
                ));
                self.close(status);
            }
        }
        self.payload(element, response);
    }

    fn payload(&mut self, mut element: Element, payload: Option<&Payload<'a>>) {
        if let Some(payload) = payload {
            if self.shape == Shape::Drafter {
                self.map(&mut element, payload.signature_loc);
            }
            self.extent(&mut element, payload.extent, payload.unrecognized);
            self.href_variables(&mut element, payload.parameters);
            if !payload.headers.is_empty() || (self.shape == Shape::Crafter && !payload.headers_loc.is_none()) {
                self.attribute(&mut element, "headers");
                let mut headers = self.open("httpHeaders");
                self.extent(&mut headers, payload.headers_loc, &[]);
                self.content_list(&mut headers);
                for header in payload.headers {
                    self.header(header);
                }
                self.close(headers);
            }
        }
        self.content_list(&mut element);
        if let Some(payload) = payload {
            self.copy(payload.description);
            self.parts(payload);
        }
        self.close(element);
    }

    #[inline]
    fn header(&mut self, header: &Pair<'a>) {
        if COMPACT || self.has_maps {
            let member = self.open("member");
            self.text_member(member, header);
        } else {
            self.plain_header(header);
        }
    }

    pub(super) fn text_member(&mut self, mut member: Element, pair: &Pair<'a>) {
        self.map(&mut member, pair.loc);
        self.pair(member, |writer| {
            writer.string_element(pair.name, Loc::NONE);
            writer.pair_value();
            writer.string_element(pair.value, Loc::NONE);
        });
        self.sink.flush_if_full();
    }

    /// The attributes, body and schema: in Drafter's shape in that order, and in Crafter's as they were written.
    pub(super) fn parts(&mut self, payload: &Payload<'a>) {
        if self.shape == Shape::Drafter {
            payload.attributes().into_iter().for_each(|attributes| self.structure(attributes));
            return self.assets(payload);
        }
        for part in payload.parts {
            match part {
                Part::Attributes(attributes) => self.structure(attributes),
                Part::Body(body) => self.written_asset("messageBody", payload.media_type, *body),
                Part::Schema(schema) => self.written_asset("messageBodySchema", SCHEMA_TYPE, *schema),
            }
        }
        let generated = self.document.generated(payload);
        self.generated_asset("messageBody", payload.content_type(), &generated.body);
        self.generated_asset("messageBodyTemplate", "", &generated.template);
        self.generated_asset("messageBodySchema", SCHEMA_TYPE, &generated.schema);
    }

    pub(super) fn assets(&mut self, payload: &Payload<'a>) {
        let generated = self.document.generated(payload);
        let content_type = media_type::normalized(payload.content_type());
        match payload.body() {
            Some(body) => self.written_asset("messageBody", &content_type, body),
            None => self.generated_asset("messageBody", &content_type, &generated.body),
        }
        let is_json = || media_type::is_json(&content_type) || self.tree.blocks[payload.block as usize].is_heading();
        match payload.schema() {
            Some(schema) => {
                self.written_asset("messageBodySchema", if is_json() { SCHEMA_TYPE } else { "text/plain" }, schema)
            }
            None => self.generated_asset("messageBodySchema", SCHEMA_TYPE, &generated.schema),
        }
    }

    #[inline(always)]
    fn open_asset(&mut self, class: &'static str, content_type: &str, loc: Loc) -> Element {
        let mut element = self.open("asset");
        self.class(&mut element, class);
        self.map(&mut element, loc);
        if !content_type.is_empty() {
            self.attribute(&mut element, "contentType");
            self.plain_string(content_type, Loc::NONE);
        }
        self.content(&mut element);
        element
    }

    #[inline(always)]
    fn written_asset(&mut self, class: &'static str, content_type: &str, asset: Asset<'a>) {
        let element = self.open_asset(class, content_type, asset.loc);
        self.sink.text(self.tree, asset.text);
        self.close(element);
    }

    #[inline(always)]
    fn generated_asset(&mut self, class: &'static str, content_type: &str, json: &Option<Json<'a>>) {
        let Some(json) = *json else { return };
        if json.address() != 0 {
            self.assets_ahead.reach(json.address());
        }
        let element = self.open_asset(class, content_type, Loc::NONE);
        if self.shape == Shape::Crafter && json.scalar_text().is_some() {
            self.sink.scalar(json)
        } else {
            self.sink.json_in_string(json)
        }
        self.close(element);
    }

    #[inline]
    pub(super) fn href_variables(&mut self, element: &mut Element, parameters: Option<&Parameters<'a>>) {
        if let Some(parameters) = parameters.filter(|all| !all.list.is_empty() || self.shape == Shape::Crafter) {
            self.attribute(element, "hrefVariables");
            self.parameters(parameters);
        }
    }

    fn parameters(&mut self, parameters: &Parameters<'a>) {
        let mut element = self.open("hrefVariables");
        self.extent(&mut element, parameters.extent, parameters.unrecognized);
        self.content_list(&mut element);
        for parameter in parameters.list {
            if COMPACT || !self.plain_parameter(parameter) {
                self.parameter(parameter);
            }
            self.sink.flush_if_full();
        }
        self.close(element);
    }

    #[inline(never)]
    fn parameter(&mut self, parameter: &Parameter<'a>) {
        let mut member = self.open("member");
        self.description(&mut member, parameter.description);
        if !parameter.type_name.is_empty() {
            self.meta(&mut member, "title");
            self.word(parameter.type_name, parameter.loc);
        } else if self.shape == Shape::Crafter {
            self.meta(&mut member, "title");
            self.plain_word("string");
        }
        self.attribute(&mut member, "typeAttributes");
        self.plain_array(|writer| {
            for flag in parameter.flags {
                let name = Attrs::LISTED
                    .iter()
                    .find(|(listed, _)| Attrs::from_name(flag) == Some(*listed))
                    .map_or(*flag, |(_, name)| name);
                writer.plain_string(name, writer.word_loc(flag, Loc::NONE));
            }
            match parameter.flags {
                [] if parameter.is_optional => writer.plain_word("optional"),
                [] => writer.plain_word("required"),
                _ => {}
            }
        });
        self.extent(&mut member, parameter.loc, parameter.unrecognized);
        self.pair(member, |writer| {
            writer.string_element(parameter.name, writer.word_loc(parameter.name, parameter.loc));
            writer.pair_value();
            writer.parameter_value(parameter);
        });
    }

    pub(super) fn parameter_value(&mut self, parameter: &Parameter<'a>) {
        let is_drafter = self.shape == Shape::Drafter;
        let is_enum = if is_drafter {
            parameter.members.is_some()
        } else {
            parameter.type_name.split('[').next().map(str::trim_ascii) == Some("enum")
        };
        let (example, example_loc) =
            (parameter.example.text, self.word_loc(parameter.example.text, parameter.example.loc));
        let mut element = if is_enum { self.open("enum") } else { self.open("string") };
        if !is_enum {
            self.map(&mut element, example_loc);
        }
        if let Some(default) = parameter.default {
            self.attribute(&mut element, "default");
            let holder = (is_enum && is_drafter).then(|| self.open("enum"));
            let holder = holder.map(|mut holder| {
                self.content(&mut holder);
                holder
            });
            self.sample(default);
            holder.into_iter().for_each(|holder| self.close(holder));
        }
        if let Some(members) = parameter.members {
            self.attribute(&mut element, "enumerations");
            self.plain_array(|writer| {
                for member in members {
                    let mut element = writer.open("string");
                    writer.description(
                        &mut element,
                        Prose { text: if is_drafter { "" } else { member.description }, loc: member.loc },
                    );
                    writer.map(&mut element, member.loc);
                    writer.content(&mut element);
                    writer.sink.string(member.value);
                    writer.close(element);
                }
            });
        }
        if !example.is_empty() {
            self.content(&mut element);
            if is_enum { self.string_element(example, example_loc) } else { self.sink.string(example) }
        }
        self.close(element);
    }
}
