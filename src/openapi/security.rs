//! `Authorization` headers as security schemes. OpenAPI ignores a parameter of that name.

use super::Writer;
use super::groups::{Groups, distinct};
use crate::model::{Action, Example, Pair};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Scheme {
    Basic,
    Bearer,
    /// Any other value, which is sent as it is.
    Key,
}

impl Scheme {
    pub fn of(credentials: &str) -> Self {
        match credentials.trim_start_matches(['`', '"', ' ']).split([' ', '\t']).next() {
            Some(word) if word.eq_ignore_ascii_case("basic") => Self::Basic,
            Some(word) if word.eq_ignore_ascii_case("bearer") => Self::Bearer,
            _ => Self::Key,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Basic => "basicAuth",
            Self::Bearer => "bearerAuth",
            Self::Key => "authorizationHeader",
        }
    }

    fn fields(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Basic => &[("type", "http"), ("scheme", "basic")],
            Self::Bearer => &[("type", "http"), ("scheme", "bearer")],
            Self::Key => &[("type", "apiKey"), ("in", "header"), ("name", "Authorization")],
        }
    }
}

pub(super) fn is_authorization(header: &Pair<'_>) -> bool {
    header.name.eq_ignore_ascii_case("Authorization")
}

pub(super) fn succeeds(example: &Example<'_>) -> bool {
    example.responses.iter().any(|response| response.status().starts_with('2'))
}

impl<'a> Writer<'a, '_> {
    pub(super) fn security(&mut self, actions: impl Iterator<Item = &'a Action<'a>>) {
        let (mut schemes, mut is_optional) = (Vec::new(), false);
        for example in actions.flat_map(|action| action.examples) {
            let is_success = succeeds(example);
            for request in example.requests {
                let before = schemes.len();
                for header in request.headers.iter().filter(|header| is_authorization(header)) {
                    let scheme = Scheme::of(header.value);
                    self.credentials.add(scheme, header.value);
                    schemes.push(scheme);
                }
                // A request that is refused for having no credentials does not make them optional.
                is_optional |= is_success && schemes.len() == before;
            }
        }
        if schemes.is_empty() {
            return;
        }
        self.array("security", |writer| {
            for scheme in distinct(schemes) {
                writer.item(|writer| writer.array(scheme.name(), |_| {}));
            }
            if is_optional {
                writer.item(|_| {});
            }
        });
    }

    pub(super) fn security_schemes(&mut self) {
        let credentials = std::mem::replace(&mut self.credentials, Groups::new());
        let schemes = credentials.iter().map(|(scheme, values)| (scheme.name(), (scheme, values)));
        self.map("securitySchemes", schemes, |writer, _, (scheme, values)| {
            for (key, text) in scheme.fields() {
                writer.text(key, text);
            }
            writer.texts("x-apib-examples", values.iter().copied());
        });
    }
}
