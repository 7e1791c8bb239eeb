//! Transactions, with their headers and assets.

use std::ops::Range;

use super::Writer;
use super::syntax::Element;
use crate::blueprint::media_type;
use crate::json::Json;
use crate::model::{Action, Asset, Pair, Part, Payload};
use crate::source::Loc;

const SCHEMA_TYPE: &str = "application/schema+json";

impl<'a, const TUPLES: bool> Writer<'a, '_, '_, TUPLES> {
    pub(super) fn transactions(&mut self, action: &Action<'a>) {
        // While a blueprint is being typed, a request that has no response yet is shown in every shape.
        let shows_lone_request = self.shape.empty_responses || self.document.options.tolerant;
        if action.examples.is_empty() && shows_lone_request && !self.shape.empty_responses {
            self.transaction(action, None, None, &mut (0..0));
        }
        for example in action.examples {
            if example.responses.is_empty() && !shows_lone_request {
                continue;
            }
            let mut last_request = None;
            let mut request_text = 0..0;
            for (request, response) in example.transactions() {
                let address = request.map(std::ptr::from_ref);
                if address != last_request {
                    last_request = address;
                    request_text = 0..0;
                }
                self.transaction(action, request, response, &mut request_text);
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
        if self.has_maps && self.shape.maps_sections {
            let sides = [request, response].map(|side| side.map_or(Loc::NONE, |payload| payload.extent));
            self.map_all(element, &sides);
            element = Element::Attributes;
        }
        self.content_list(&mut element);
        let start = self.sink.position();
        if !self.sink.repeat(request_text) {
            self.request(action, request);
        }
        *request_text = start..self.sink.position();
        if response.is_some() || self.shape.empty_responses {
            self.response(response);
        }
        self.close(element);
    }

    fn request(&mut self, action: &Action<'a>, request: Option<&Payload<'a>>) {
        let mut element = self.open("httpRequest");
        if let Some(request) = request
            && !request.name.is_empty()
        {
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
            if self.shape.numeric_status {
                let digits = response.status().trim_start_matches('0');
                let mut status = self.open("number");
                self.map(&mut status, loc);
                self.close_with_literal(status, Json::Number(if digits.is_empty() { "0" } else { digits }));
            } else {
                self.plain_string(response.status(), loc);
            }
        }
        self.payload(element, response);
    }

    fn payload(&mut self, mut element: Element, payload: Option<&Payload<'a>>) {
        if let Some(payload) = payload {
            if !self.shape.maps_sections {
                self.map(&mut element, payload.signature_loc);
            }
            self.extent(&mut element, payload.extent, payload.unrecognized);
            self.href_variables(&mut element, payload.parameters);
            if !payload.headers.is_empty() || (self.shape.empty_lists && !payload.headers_loc.is_none()) {
                self.attribute(&mut element, "headers");
                let mut headers = self.open("httpHeaders");
                self.extent(&mut headers, payload.headers_loc, &[]);
                self.content_list(&mut headers);
                for header in payload.headers {
                    let member = self.open("member");
                    self.text_member(member, header);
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn text_member(&mut self, mut member: Element, pair: &Pair<'a>) {
        self.map(&mut member, pair.loc);
        self.named_pair(member, pair.name, Loc::NONE);
        self.string_element(pair.value, Loc::NONE);
        self.close_pair();
        self.sink.flush_if_full();
    }

    /// The attributes, body and schema.
    pub(super) fn parts(&mut self, payload: &Payload<'a>) {
        if !self.shape.parts_as_written {
            if let Some(attributes) = payload.attributes() {
                self.structure(attributes);
            }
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

    #[cfg_attr(not(debug_assertions), inline(always))]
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn written_asset(&mut self, class: &'static str, content_type: &str, asset: Asset<'a>) {
        let element = self.open_asset(class, content_type, asset.loc);
        self.sink.text(self.tree, asset.text);
        self.close(element);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn generated_asset(&mut self, class: &'static str, content_type: &str, json: &Option<Json<'a>>) {
        let Some(json) = *json else { return };
        if json.address() != 0 {
            self.assets_ahead.reach(json.address());
        }
        let element = self.open_asset(class, content_type, Loc::NONE);
        if self.shape.bare_scalar_bodies && json.scalar_text().is_some() {
            self.sink.json(json)
        } else {
            self.sink.json_in_string(json)
        }
        self.close(element);
    }
}
