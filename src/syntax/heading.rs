//! What a heading says: a group, a resource, an action, or another section.

use super::keyword::{Keywords, Role, is_identifier};

#[rustfmt::skip]
pub(super) const METHODS: [&str; 16] = [
    "GET", "POST", "PUT", "DELETE", "PATCH", "HEAD", "OPTIONS", "CONNECT", "LINK", "UNLINK", "COPY", "MOVE", "LOCK",
    "UNLOCK", "MKCOL", "PROPPATCH",
];

/// The rest of IANA's registry, which the peers do not know.
#[rustfmt::skip]
pub(super) const RARE_METHODS: [&str; 24] = [
    "ACL", "BASELINE-CONTROL", "BIND", "CHECKIN", "CHECKOUT", "LABEL", "MERGE", "MKACTIVITY", "MKCALENDAR",
    "MKREDIRECTREF", "MKWORKSPACE", "ORDERPATCH", "PRI", "PROPFIND", "QUERY", "REBIND", "REPORT", "SEARCH", "TRACE",
    "UNBIND", "UNCHECKOUT", "UPDATE", "UPDATEREDIRECTREF", "VERSION-CONTROL",
];

/// The parts of a heading. Those that it does not have are empty.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Heading<'a> {
    /// All of it, without the marks.
    pub text: &'a str,
    /// A title, or the path of an import.
    pub name: &'a str,
    pub method: &'a str,
    pub uri: &'a str,
    /// The names in the closing parentheses, with their commas.
    pub prototypes: &'a str,
}

impl Default for &Heading<'_> {
    fn default() -> Self {
        &Heading { text: "", name: "", method: "", uri: "", prototypes: "" }
    }
}

impl<'a> Heading<'a> {
    pub fn prototype_names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.prototypes.split(',').map(str::trim_ascii).filter(|name| !name.is_empty())
    }

    /// Whether the method stands alone and is a rare one, such as `SEARCH` or `REPORT`.
    pub(super) fn may_be_a_word(&self) -> bool {
        self.uri.is_empty() && !METHODS.contains(&self.method)
    }

    /// What follows the method in `Name [GET target]`.
    pub fn written_target(&self) -> Option<&'a str> {
        let (name, inside) = self.text.strip_suffix(']')?.rsplit_once('[')?;
        let (_, rest) = split_method(inside).filter(|_| !name.is_empty())?;
        Some(rest.strip_prefix([' ', '\t'])?).filter(|target| !target.is_empty())
    }
}

fn split_method(text: &str) -> Option<(&str, &str)> {
    let (word, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_uppercase).count());
    METHODS.contains(&word).then_some((word, rest))
}

fn split_rare_method(text: &str) -> Option<(&str, &str)> {
    let (word, rest) = text.split_at(text.bytes().take_while(|byte| matches!(byte, b'A'..=b'Z' | b'-')).count());
    (word.len() > 2 && RARE_METHODS.contains(&word)).then_some((word, rest))
}

impl Keywords {
    /// `Import path`
    pub fn import_path(self, text: &str) -> Option<&str> {
        self.name_after(Role::Import, text)
    }

    /// Splits `title (Prototype, Prototype)`.
    pub fn split_prototypes(self, text: &str) -> Option<(&str, &str)> {
        let closed = text.strip_suffix(')');
        let (title, names) = closed.or(self.tolerant.then_some(text))?.rsplit_once('(')?;
        let is_valid = is_identifier(names) || (names.is_empty() && closed.is_none());
        (is_valid && title.ends_with([' ', '\t'])).then(|| (title.trim_ascii_end(), names))
    }

    /// Reads a heading. `is_prototype` says which names in closing parentheses are prototypes, and not prose.
    pub fn heading<'a>(self, text: &'a str, is_prototype: impl Fn(&str) -> bool) -> (Role, Heading<'a>) {
        let plain = Heading { text, ..Heading::default() };
        if let Some((title, prototypes)) = self.split_prototypes(text) {
            let heading = Heading { prototypes, ..plain };
            let is_meant = !self.rules.extensions_need_context || heading.prototype_names().any(is_prototype);
            if is_meant && let Some(section) = self.titled(title, heading) {
                return section;
            }
        }
        self.titled(text, plain).unwrap_or_else(|| {
            let (role, name) = self.keyword_heading(text);
            (role, Heading { name, ..plain })
        })
    }

    /// For a line with its marks, before there are blocks.
    pub fn role_of_heading_line(self, line: &str) -> Role {
        self.heading(line.trim_ascii_end().trim_matches('#').trim_ascii(), |_| false).0
    }

    /// The headings that can name prototypes.
    fn titled<'a>(self, title: &'a str, heading: Heading<'a>) -> Option<(Role, Heading<'a>)> {
        if let Some((method, uri, _)) = self.target(title) {
            let role = match (method, uri) {
                ("", _) => Role::Resource,
                (_, "") => Role::Action,
                _ => Role::Endpoint,
            };
            return Some((role, Heading { method, uri, ..heading }));
        }
        if title.ends_with(']') {
            return self.bracketed(title, heading);
        }
        let name = self.name_after(Role::Group, title)?;
        Some((Role::Group, Heading { name, ..heading }))
    }

    /// `Name [target]`
    pub fn bracketed<'a>(self, title: &'a str, heading: Heading<'a>) -> Option<(Role, Heading<'a>)> {
        let inside = title.strip_suffix(']')?;
        // A URI may hold brackets too, so each `[` is tried as the opening one. Few are followed by a target.
        memchr::memchr_iter(b'[', inside.as_bytes()).take(16).find_map(|open| {
            let (method, uri, is_spaced) = self.target(&inside[open + 1..])?;
            let name = &inside[..open];
            let can_name_resource = name.ends_with([' ', '\t']) && is_identifier(name);
            let role = match (method, uri) {
                _ if name.is_empty() => return None,
                ("", _) => can_name_resource.then_some(Role::Resource)?,
                (_, "") => Role::Action,
                _ if can_name_resource && is_spaced => Role::NamedEndpoint,
                _ => Role::Action,
            };
            Some((role, Heading { name: name.trim_ascii_end(), method, uri, ..heading }))
        })
    }

    /// `Name (remark) [/uri]`, with or without a method: a resource, though no name may have brackets or parentheses.
    pub(super) fn loosely_named(self, text: &str) -> Option<(Role, Heading<'_>)> {
        let inside = text.strip_suffix(']')?;
        memchr::memchr_iter(b'[', inside.as_bytes()).take(16).find_map(|open| {
            let (method, uri, _) = self.target(&inside[open + 1..]).filter(|(_, uri, _)| !uri.is_empty())?;
            let name = inside[..open].trim_ascii_end();
            // `[text][/label]` is a link.
            let is_loose = !name.is_empty() && !is_identifier(name) && !inside[..open].ends_with(']');
            let role = if method.is_empty() { Role::Resource } else { Role::NamedEndpoint };
            is_loose.then_some((role, Heading { text, name, method, uri, prototypes: "" }))
        })
    }

    /// `/uri`, `METHOD` or `METHOD /uri`, and whether a space follows the method.
    fn target(self, text: &str) -> Option<(&str, &str, bool)> {
        let (method, rest) = match split_method(text) {
            Some(parts) => parts,
            None if text.starts_with('/') => ("", text),
            None => split_rare_method(text).filter(|_| self.rules.reads_slips)?,
        };
        let uri = rest.trim_ascii_start();
        let is_uri = uri.starts_with('/') && (self.rules.parentheses_in_uris || !uri.contains('('));
        (is_uri || uri.is_empty()).then_some((method, uri, uri.len() < rest.len()))
    }
}
