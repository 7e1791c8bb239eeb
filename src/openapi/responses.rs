//! Responses, merged by status code.

use super::Writer;
use super::content::{Sample, content_types, headers};
use super::groups::Groups;
use super::names::{Names, component_name};
use super::warnings::Warning;
use crate::json::Json;
use crate::model::{Api, Prototype, Section};

const OTHER_STATUSES: &str = "x-apib-responses";

/// Whether a key is a status code, a range such as `4XX`, or `default`.
fn is_status(key: &str) -> bool {
    matches!(key.as_bytes(), [b'1'..=b'5', b'0'..=b'9', b'0'..=b'9'] | [b'1'..=b'5', b'X', b'X'] | b"default")
}

/// A status in the letter case that OpenAPI asks for.
fn key_of(status: &str) -> &str {
    let mut words = ["1XX", "2XX", "3XX", "4XX", "5XX", "default"].into_iter();
    words.find(|word| word.eq_ignore_ascii_case(status)).unwrap_or(status)
}

/// OpenAPI requires a description of every response. This is the one for where the author gave none.
pub(super) fn reason(status: &str) -> &'static str {
    match status {
        "200" => "OK",
        "201" => "Created",
        "202" => "Accepted",
        "204" => "No Content",
        "206" => "Partial Content",
        "301" => "Moved Permanently",
        "302" => "Found",
        "303" => "See Other",
        "304" => "Not Modified",
        "400" => "Bad Request",
        "401" => "Unauthorized",
        "402" => "Payment Required",
        "403" => "Forbidden",
        "404" => "Not Found",
        "405" => "Method Not Allowed",
        "406" => "Not Acceptable",
        "409" => "Conflict",
        "410" => "Gone",
        "412" => "Precondition Failed",
        "415" => "Unsupported Media Type",
        "422" => "Unprocessable Content",
        "429" => "Too Many Requests",
        "500" => "Internal Server Error",
        "501" => "Not Implemented",
        "502" => "Bad Gateway",
        "503" => "Service Unavailable",
        "504" => "Gateway Timeout",
        _ => match status.as_bytes() {
            [b'1', _, _] => "Informational",
            [b'2', _, _] => "Success",
            [b'3', _, _] => "Redirection",
            [b'4', _, _] => "Client Error",
            [b'5', _, _] => "Server Error",
            _ => "Response",
        },
    }
}

pub(super) fn prototypes<'a>(api: &Api<'a>) -> impl Iterator<Item = &'a Prototype<'a>> + use<'a> {
    api.all_sections().filter_map(|section| if let Section::Prototype(own) = section { Some(own) } else { None })
}

impl<'a> Writer<'a, '_> {
    pub(super) fn responses(&mut self, responses: &[Sample<'a>], operation_id: &'a str) {
        // A prototype gives the same response to each example of an action.
        let mut seen = Groups::new();
        let has_prototypes = self.written_responses.is_some();
        let responses = responses.iter().filter(|own| !has_prototypes || seen.add(std::ptr::from_ref(own.payload), ()));
        let by_status: Groups<_, _> =
            responses.map(|response| (key_of(response.payload.status()), *response)).collect();
        if self.is_3_0() && !by_status.iter().any(|(status, _)| is_status(status)) {
            // Only 3.1 lets an operation have no response.
            self.object("responses", |writer| {
                writer.object("default", |writer| writer.text("description", reason("default")))
            });
        }
        self.map("responses", by_status.iter().filter(|(status, _)| is_status(status)), |writer, status, samples| {
            writer.response(status, samples, operation_id)
        });
        self.map(
            OTHER_STATUSES,
            by_status.iter().filter(|(status, _)| !is_status(status)),
            |writer, status, samples| {
                for sample in samples {
                    writer.schemas.warnings.moved(
                        sample.payload.signature_loc,
                        Warning::Status(status),
                        OTHER_STATUSES,
                    );
                }
                writer.response(status, samples, operation_id)
            },
        );
    }

    fn response(&mut self, status: &str, samples: &[Sample<'a>], owner: &'a str) {
        if let Some(written) = &mut self.written_responses {
            written.extend(samples.iter().map(|sample| sample.payload.signature_loc));
        }
        if !self.shared_description(samples) {
            self.text("description", reason(status));
        }
        let headers = headers(self.bump, samples, |_| true);
        self.map("headers", headers.iter().map(|(name, values)| (name.0, values)), |writer, _, values| {
            writer.header_value(values)
        });
        let has_content = |sample: &&Sample<'a>| sample.has_content() || content_types(sample.payload).next().is_some();
        self.content(samples.iter().filter(has_content), owner, false);
    }

    /// The schema and the examples of a header.
    pub(super) fn header_value(&mut self, values: &[&'a str]) {
        self.object("schema", |writer| writer.text("type", "string"));
        self.value_examples(values.iter().filter(|value| !value.is_empty()).map(|value| Json::String(value)));
    }

    /// The responses of prototypes that no action takes on.
    pub(super) fn unused_prototypes(&mut self) {
        let Some(written) = self.written_responses.take() else { return };
        let (mut names, mut unused) = (Names::new(self.bump), Vec::new());
        for prototype in prototypes(&self.document.api) {
            let name = component_name(self.bump, prototype.frame.heading.name);
            for response in prototype.responses.iter().filter(|response| !written.contains(&response.signature_loc)) {
                let name = bumpalo::format!(in self.bump, "{}{}", name, response.status()).into_bump_str();
                unused.push((names.unique(component_name(self.bump, name)), *response));
            }
        }
        self.map("responses", unused, |writer, name, response| {
            writer.response(response.status(), &[Sample::new(response, "", None)], name)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::{is_status, key_of};

    #[test]
    fn ranges_and_default_are_statuses_in_any_case() {
        assert_eq!(["404", "4xx", "Default"].map(key_of), ["404", "4XX", "default"]);
        assert!(["404", "4XX", "default"].into_iter().all(is_status));
        assert!(!["600", "6XX", "40X", "42"].into_iter().any(is_status));
    }
}
