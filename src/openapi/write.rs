//! The forms that the document is made of. Nothing else in the converter writes to the sink.

use super::Writer;
use super::groups::distinct;
use super::infer::Verdict;
use crate::json::Json;

impl Writer<'_, '_> {
    #[inline]
    pub(super) fn object(&mut self, key: &'static str, write: impl FnOnce(&mut Self)) {
        self.sink.key(key);
        self.item(write);
    }

    #[inline]
    pub(super) fn named_object(&mut self, name: &str, write: impl FnOnce(&mut Self)) {
        self.sink.name(name);
        self.item(write);
    }

    /// An object with no key before it.
    #[inline]
    pub(super) fn item(&mut self, write: impl FnOnce(&mut Self)) {
        self.sink.start_object();
        write(self);
        self.sink.end_object();
        self.sink.flush_if_full();
    }

    pub(super) fn array(&mut self, key: &'static str, write: impl FnOnce(&mut Self)) {
        self.sink.key(key);
        self.sink.start_array();
        write(self);
        self.sink.end_array();
    }

    /// Writes nothing if there are no items.
    pub(super) fn list<T>(
        &mut self,
        key: &'static str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() {
            self.array(key, |writer| items.for_each(|item| write(writer, item)));
        }
    }

    /// Writes nothing if there are no entries.
    pub(super) fn map<'k, T>(
        &mut self,
        key: &'static str,
        entries: impl IntoIterator<Item = (&'k str, T)>,
        mut write: impl FnMut(&mut Self, &'k str, T),
    ) {
        let mut entries = entries.into_iter().peekable();
        if entries.peek().is_some() {
            self.object(key, |writer| {
                entries.for_each(|(key, entry)| writer.named_object(key, |writer| write(writer, key, entry)))
            });
        }
    }

    /// Writes nothing if the text is empty.
    #[inline]
    pub(super) fn text(&mut self, key: &'static str, text: &str) {
        if !text.is_empty() {
            self.sink.key(key);
            self.sink.string(text);
        }
    }

    pub(super) fn texts<'t>(&mut self, key: &'static str, texts: impl IntoIterator<Item = &'t str>) {
        self.list(key, distinct(texts.into_iter().filter(|text| !text.is_empty())), |writer, text| {
            writer.sink.string(text)
        });
    }

    /// Joins the texts as paragraphs, each once. Returns whether there was any.
    pub(super) fn description<'t>(&mut self, texts: impl IntoIterator<Item = &'t str>) -> bool {
        self.titled_description(texts.into_iter().map(|text| ("", text)))
    }

    /// The same, with a title in bold before each text that has one.
    pub(super) fn titled_description<'t>(&mut self, parts: impl IntoIterator<Item = (&'t str, &'t str)>) -> bool {
        let parts = parts.into_iter().map(|(title, text)| (title, text.trim_ascii_end()));
        let parts = distinct(parts.filter(|part| *part != ("", "")));
        if parts.is_empty() {
            return false;
        }
        if let [("", only)] = parts[..] {
            self.text("description", only);
            return true;
        }
        // How YAML spells a string depends on all of it.
        let mut joined = String::new();
        for (index, (title, text)) in parts.iter().enumerate() {
            if index > 0 {
                joined.push_str("\n\n");
            }
            if !title.is_empty() {
                joined.extend(["**", title, if text.is_empty() { "**" } else { "**\n\n" }]);
            }
            joined.push_str(text);
        }
        self.text("description", &joined);
        true
    }

    #[inline]
    pub(super) fn field(&mut self, key: &'static str, value: Json<'_>) {
        self.sink.key(key);
        self.sink.json(value);
    }

    pub(super) fn named_field(&mut self, name: &str, value: Json<'_>) {
        self.sink.name(name);
        self.sink.json(value);
    }

    /// Writes nothing unless it `is_set`.
    #[inline]
    pub(super) fn flag(&mut self, key: &'static str, is_set: bool) {
        if is_set {
            self.sink.key(key);
            self.sink.boolean(true);
        }
    }

    /// Writes the body that is loaded, if it is JSON in which no object has a key twice. Returns whether one has, or
    /// nothing if it is no JSON.
    pub(super) fn json_body(&mut self, key: &'static str) -> Option<bool> {
        if self.verdict == Some(Verdict::Json) && self.sink.has_lines() {
            self.sink.key(key);
            self.sink.authored_json(&self.body);
            return Some(false);
        }
        let minified = self.minifier.minify(&self.body, self.document.options.limits.nesting)?;
        if !minified.has_repeated_key {
            self.sink.key(key);
            self.sink.minified_json(minified.text);
        }
        Some(minified.has_repeated_key)
    }
}
