//! The forms that the document is made of. Nothing else in the converter writes to the sink.

use super::Writer;
use super::groups::distinct;
use crate::json::Json;
use crate::simd::Snippet;

impl Writer<'_, '_> {
    /// One of OpenAPI's keys or of ours, which needs no escapes.
    #[inline]
    fn key(&mut self, key: &'static str) {
        self.sink.raw("\"");
        self.sink.raw(key);
        self.sink.raw("\":");
    }

    /// A key that comes from the blueprint.
    #[inline]
    fn name(&mut self, name: &str) {
        self.sink.between(&const { Snippet::of("\"") }, name, &const { Snippet::of("\":") });
    }

    #[inline]
    pub(super) fn object(&mut self, key: &'static str, write: impl FnOnce(&mut Self)) {
        self.key(key);
        self.item(write);
    }

    #[inline]
    pub(super) fn named_object(&mut self, name: &str, write: impl FnOnce(&mut Self)) {
        self.name(name);
        self.item(write);
    }

    /// An object with no key before it.
    #[inline]
    pub(super) fn item(&mut self, write: impl FnOnce(&mut Self)) {
        self.sink.raw("{");
        write(self);
        self.sink.end(b'}');
        self.sink.flush_if_full();
    }

    pub(super) fn array(&mut self, key: &'static str, write: impl FnOnce(&mut Self)) {
        self.key(key);
        self.sink.raw("[");
        write(self);
        self.sink.end(b']');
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
            self.key(key);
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
        for (index, (title, text)) in parts.iter().enumerate() {
            self.sink.raw(if index == 0 { r#""description":""# } else { r"\n\n" });
            if !title.is_empty() {
                self.sink.raw("**");
                self.sink.escaped(title);
                self.sink.raw(if text.is_empty() { "**" } else { r"**\n\n" });
            }
            self.sink.escaped(text);
        }
        if !parts.is_empty() {
            self.sink.raw("\",");
        }
        !parts.is_empty()
    }

    #[inline]
    pub(super) fn field(&mut self, key: &'static str, value: Json<'_>) {
        self.key(key);
        self.json(value);
    }

    pub(super) fn named_field(&mut self, name: &str, value: Json<'_>) {
        self.name(name);
        self.json(value);
    }

    /// Writes nothing unless it `is_set`.
    #[inline]
    pub(super) fn flag(&mut self, key: &'static str, is_set: bool) {
        if is_set {
            self.key(key);
            self.sink.raw("true,");
        }
    }

    /// Writes the body that is loaded, if it is JSON in which no object has a key twice. Returns whether one has, or
    /// nothing if it is no JSON.
    pub(super) fn minified_body(&mut self, key: &'static str) -> Option<bool> {
        let minified = self.minifier.minify(&self.body, self.document.options.limits.nesting)?;
        if !minified.has_repeated_key {
            for piece in ["\"", key, "\":", minified.text, ","] {
                self.sink.raw(piece);
            }
        }
        Some(minified.has_repeated_key)
    }

    fn json(&mut self, value: Json<'_>) {
        match value {
            Json::Object(object) => self.item(|writer| {
                for (name, own) in object.items {
                    writer.name(name);
                    if own.address() == 0 { writer.sink.scalar(*own) } else { writer.json(*own) }
                }
            }),
            Json::Array(_) => {
                self.sink.raw("[");
                value.items().iter().for_each(|item| self.json(*item));
                self.sink.end(b']');
            }
            _ => self.sink.scalar(value),
        }
    }
}
