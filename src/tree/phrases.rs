//! Marks the words of one line: a heading, a signature, a header.

use super::Kind;
use super::facts::Subject;
use super::outline::{Context, Outline};
use crate::blueprint::uri::{self, Piece};
use crate::mson::{Attrs, BaseType};
use crate::scan::inline::{CodeSpans, strip_code_span};
use crate::syntax::signature::{Grammar, Signature, split_values};
use crate::syntax::{Block, Role, split_media_type};

/// A line without the white space around it, and its offset.
#[derive(Clone, Copy)]
pub(super) struct Phrase<'a> {
    pub text: &'a str,
    start: u32,
}

/// Where `part` starts in `whole`, if it is a slice of it.
pub(crate) fn offset_in(whole: &str, part: &str) -> Option<usize> {
    (part.as_ptr() as usize).checked_sub(whole.as_ptr() as usize).filter(|at| at + part.len() <= whole.len())
}

/// The name in `[Name][]`.
pub(crate) fn model_name(line: &str) -> Option<&str> {
    let name = line.trim_ascii().strip_prefix('[')?.strip_suffix("][]")?;
    (!name.is_empty() && !name.contains(['[', ']', '(', ')'])).then_some(name)
}

/// Splits off the letters that `text` starts with.
fn first_word(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count())
}

/// The slice of `written` that became `part` of `read`, which is `written` with some characters left out.
fn as_written<'a>(written: &'a str, read: &str, part: &str) -> &'a str {
    let Some(from) = offset_in(read, part).filter(|_| !part.is_empty()) else { return &written[..0] };
    let mut rest = written.char_indices();
    let mut pass = |text: &str| {
        text.chars().map(|wanted| rest.find(|(_, c)| *c == wanted)).last().flatten().map(|(at, c)| at + c.len_utf8())
    };
    let start = if from == 0 { Some(0) } else { pass(&read[..from]) };
    start.zip(pass(part)).map_or(&written[..0], |(start, end)| &written[start..end])
}

/// The names in a type such as `array[Page(User), [Pet](#pet)]`.
fn type_names(text: &str) -> impl Iterator<Item = &str> {
    let (bytes, mut at, mut spans) = (text.as_bytes(), 0, CodeSpans::default());
    std::iter::from_fn(move || {
        let start = Some(at).filter(|at| *at < bytes.len())?;
        while let Some(byte) = bytes.get(at).filter(|byte| !b"[](),".contains(byte)) {
            at = if *byte == b'`' { spans.skip(bytes, at) } else { at + 1 };
        }
        let name = &text[start..at];
        if let [b']', b'(' | b'[', target @ ..] = &bytes[at..] {
            at += 2 + target.iter().take_while(|byte| !b")]".contains(byte)).count();
        }
        at += 1;
        Some(name.trim_ascii())
    })
    .filter(|name| !name.is_empty())
}

impl<'a> Outline<'a> {
    pub(super) fn phrase(&self, at: u32) -> Phrase<'a> {
        let line = self.tree.line(at);
        Phrase { text: self.tree.content(line).trim_ascii_end(), start: line.text }
    }

    /// Marks `part` of a line, and lets `inside` mark what is in it. Does nothing for an empty part.
    fn within(&mut self, kind: Kind, line: Phrase<'a>, part: &str, inside: impl FnOnce(&mut Self)) {
        let part = part.trim_ascii();
        let start = offset_in(line.text, part).map(|at| line.start + at as u32);
        if let Some(start) = start.filter(|start| !part.is_empty() && *start >= self.end) {
            let mark = self.open(kind, start, None);
            inside(self);
            self.end = start + part.len() as u32;
            self.close(mark);
        }
    }

    pub(super) fn leaf(&mut self, kind: Kind, line: Phrase<'a>, part: &str) {
        self.within(kind, line, part, |outline| outline.marks.last_mut().into_iter().for_each(|m| m.is_leaf = true));
    }

    /// Marks the heading of a section of this `kind`, and returns what the section holds.
    pub(super) fn heading(&mut self, block: &Block, kind: Kind, context: Context) -> Context {
        let line = self.phrase(block.first_line);
        let mark = self.open(Kind::Heading, line.start, None);
        let marks =
            if block.has_more_lines() { 0 } else { line.text.bytes().take(6).take_while(|b| *b == b'#').count() };
        let (opening, text) = line.text.split_at(marks);
        let has_closing_marks = marks > 0 && self.tree.rules.inline_markdown;
        let (text, closing) =
            text.split_at(if has_closing_marks { text.trim_end_matches('#').len() } else { text.len() });
        self.leaf(Kind::Marker, line, opening);
        let inner = self.heading_words(block, kind, line, text.trim_ascii(), context);
        self.leaf(Kind::Marker, line, closing);
        self.end = line.start + line.text.len() as u32;
        if block.has_more_lines() {
            let underline = self.phrase(block.text_end_line - 1);
            self.leaf(Kind::Marker, underline, underline.text);
        }
        self.close(mark);
        inner
    }

    fn heading_words(&mut self, block: &Block, kind: Kind, line: Phrase<'a>, text: &'a str, outer: Context) -> Context {
        let heading = match (kind, self.facts.subject(self.tree.id_of(block))) {
            (Kind::NamedType, Some(Subject::Structure(_))) => return self.typed(line, text, Kind::Name, Grammar::TYPE),
            (Kind::MemberGroup | Kind::Sample | Kind::Default, _) => {
                return self.type_section(line, text, block.role, outer);
            }
            (Kind::Document | Kind::NamedType, _) => {
                self.leaf(Kind::Name, line, text);
                return Context::Sections;
            }
            (_, Some(Subject::Prototype(prototype))) => *prototype.frame.heading,
            _ => *self.tree.heading(block),
        };
        let written = |part| as_written(text, heading.text, part);
        let name = written(heading.name);
        if !matches!(kind, Kind::Resource | Kind::Action | Kind::Prototype) {
            let end = offset_in(text, name).filter(|_| !name.is_empty()).unwrap_or(text.len());
            self.leaf(Kind::Keyword, line, &text[..end]);
        }
        self.leaf(Kind::Name, line, name);
        self.leaf(Kind::Method, line, written(heading.method));
        self.uri(line, written(heading.uri));
        written(heading.prototypes).split(',').for_each(|name| self.leaf(Kind::PrototypeName, line, name));
        Context::Sections
    }

    fn uri(&mut self, line: Phrase<'a>, template: &str) {
        self.within(Kind::Uri, line, template, |outline| {
            for piece in uri::pieces(template) {
                match piece {
                    Piece::Literal(text) => outline.leaf(Kind::UriText, line, text),
                    Piece::Expression { variables, .. } => variables
                        .split(',')
                        .for_each(|variable| outline.leaf(Kind::UriVariable, line, uri::split_modifier(variable).0)),
                }
            }
        });
    }

    /// Marks the first line of an item of this `kind`, and returns what the item holds.
    pub(super) fn signature(&mut self, item: &Block, kind: Kind, outer: Context) -> Context {
        let line = self.phrase(item.first_line);
        let (marker, text) = line.text.split_at(line.text.len().min((item.detail - line.start) as usize));
        let mut inner = outer;
        self.within(Kind::Signature, line, line.text, |outline| {
            outline.leaf(Kind::Marker, line, marker);
            inner = outline.signature_words(item, kind, line, text, outer);
        });
        inner
    }

    fn signature_words(
        &mut self,
        item: &Block,
        kind: Kind,
        line: Phrase<'a>,
        text: &'a str,
        outer: Context,
    ) -> Context {
        let subject = self.facts.subject(self.tree.id_of(item));
        match kind {
            Kind::Request | Kind::Response | Kind::Model => self.payload(item, line, text),
            Kind::Attributes => self.typed(line, text, Kind::Keyword, Grammar::TYPE),
            Kind::MemberGroup | Kind::Sample | Kind::Default => self.type_section(line, text, item.role, outer),
            Kind::Member => {
                let is_item = subject.map_or(outer == Context::Items, |subject| matches!(subject, Subject::Item(_)));
                self.typed(line, text, Kind::Name, if is_item { Grammar::ITEM } else { Grammar::PROPERTY })
            }
            Kind::Parameter => {
                let old = Signature::read(text, Grammar::OLD_PARAMETER, false);
                let is_old = self.tree.rules.revision_9_sections
                    && !old.name.contains([':', ' '])
                    && (old.value.is_some() || !old.description.is_empty());
                self.typed(line, text, Kind::Name, if is_old { Grammar::OLD_PARAMETER } else { Grammar::PROPERTY });
                Context::Items
            }
            Kind::Mixin => {
                let (keyword, rest) = first_word(text);
                self.leaf(Kind::Keyword, line, keyword);
                self.type_words(line, rest);
                outer
            }
            _ => {
                let (keyword, name) = text.split_once(':').unwrap_or((text, ""));
                self.leaf(Kind::Keyword, line, keyword);
                self.leaf(Kind::Name, line, name);
                match kind {
                    Kind::Headers => Context::Headers,
                    Kind::Body | Kind::Schema => Context::Asset,
                    Kind::Parameters => Context::Parameters,
                    Kind::OneOf => Context::Properties,
                    _ => Context::Sections,
                }
            }
        }
    }

    fn payload(&mut self, item: &Block, line: Phrase<'a>, text: &'a str) -> Context {
        let (label, media_type) = split_media_type(text).unwrap_or((first_word(text).0, ""));
        if item.role == Role::Model {
            let name = label.trim_ascii_end().trim_end_matches(|c: char| c.is_ascii_alphabetic());
            self.leaf(Kind::Name, line, name);
            self.leaf(Kind::Keyword, line, &label[name.len()..]);
        } else {
            let (keyword, rest) = first_word(label);
            self.leaf(Kind::Keyword, line, keyword);
            match item.role {
                Role::Request => self.leaf(Kind::Name, line, rest),
                _ => {
                    let rest = rest.trim_ascii_start();
                    self.leaf(Kind::Status, line, &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()]);
                }
            }
        }
        self.leaf(Kind::MediaType, line, media_type);
        let has_sections = self.tree.children(item).any(|block| block.role.is_payload_section());
        if self.tree.rules.implicit_bodies && !has_sections { Context::BarePayload } else { Context::Sections }
    }

    /// `Sample: values`, `Members` and the like.
    fn type_section(&mut self, line: Phrase<'a>, text: &'a str, role: Role, outer: Context) -> Context {
        let (keyword, rest) = first_word(text);
        self.leaf(Kind::Keyword, line, keyword);
        self.value_list(line, rest.trim_ascii_start().strip_prefix(':').unwrap_or_default(), outer == Context::Items);
        match role {
            Role::Properties => Context::Properties,
            Role::Sample | Role::Default => outer,
            _ => Context::Items,
        }
    }

    fn value_list(&mut self, line: Phrase<'a>, text: &str, is_list: bool) {
        match is_list {
            true => split_values(text).for_each(|value| self.leaf(Kind::Value, line, value)),
            false => self.leaf(Kind::Value, line, text),
        }
    }

    /// `name: value (type) - description`. Returns what a value of the type holds.
    fn typed(&mut self, line: Phrase<'a>, text: &'a str, name_kind: Kind, grammar: Grammar) -> Context {
        let signature = Signature::read(text, grammar, self.tree.rules.inline_markdown);
        let base = |name: &str| {
            let types = self.document.types;
            types.find(name).map(|id| types[id].base).or(BaseType::from_name(name))
        };
        let mut names = signature.attribute_list().filter_map(|attribute| type_names(attribute).next());
        let base = names.find_map(|name| base(strip_code_span(name)));
        self.leaf(name_kind, line, signature.name);
        self.value_list(line, signature.value.unwrap_or_default(), base.is_none_or(BaseType::has_items));
        if let Some((at, inside)) = signature.attributes.and_then(|inside| offset_in(text, inside).zip(Some(inside))) {
            let definition = &text[at - 1..at + inside.len() + usize::from(!signature.is_unclosed)];
            self.within(Kind::TypeDefinition, line, definition, |outline| {
                signature.attribute_list().for_each(|attribute| outline.type_words(line, attribute));
            });
        }
        self.within(Kind::Description, line, signature.description, |_| {});
        if base.is_some_and(BaseType::has_items) { Context::Items } else { Context::Properties }
    }

    /// A type, or a type attribute.
    fn type_words(&mut self, line: Phrase<'a>, text: &str) {
        let is_constraint = text.split_once('=').is_some_and(|(name, _)| !name.contains(['`', '[', '(']));
        if is_constraint {
            return self.leaf(Kind::TypeAttribute, line, text);
        }
        for name in type_names(text) {
            let kind = match Attrs::from_name(name) {
                Some(_) => Kind::TypeAttribute,
                // The old syntax of parameters has the example in the parentheses.
                None if name.starts_with('`') && self.document.types.find(strip_code_span(name)).is_none() => {
                    Kind::Value
                }
                None => Kind::TypeName,
            };
            self.leaf(kind, line, name);
        }
    }

    /// `Name: value`
    pub(super) fn pair(&mut self, line: Phrase<'a>) {
        if let Some((name, value)) = line.text.split_once(':') {
            self.leaf(Kind::Name, line, name);
            self.leaf(Kind::Value, line, value);
        }
    }

    /// `[Name][]`
    pub(super) fn model_reference(&mut self, at: u32) {
        let line = self.phrase(at);
        self.within(Kind::Signature, line, line.text, |outline| {
            outline.leaf(Kind::ModelName, line, model_name(line.text).unwrap_or_default());
        });
    }
}
