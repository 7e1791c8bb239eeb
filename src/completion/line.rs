//! Tells from the start of a line what kind of word comes next.

use super::Completion;
use super::place::Place;
use crate::record::Kind;
use crate::scan::LineKind;
use crate::syntax::signature::{DescriptionMark, Grammar, Signature};
use crate::syntax::{after_keyword, is_identifier};
use crate::vocabulary::Tail;

const MEMBER: Grammar = Grammar { description_mark: DescriptionMark::FreeHyphen, ..Grammar::PROPERTY };

/// What follows the opening parenthesis of a signature, if the text ends before the closing one.
fn open_definition(text: &str, grammar: Grammar) -> Option<&str> {
    let signature = Signature::read(text, grammar, true);
    signature.is_unclosed.then(|| signature.attributes())
}

/// The word at the end of a list.
fn last_word(list: &str) -> &str {
    list.rsplit([',', '[', '(']).next().unwrap_or_default().trim_ascii_start()
}

impl<'a> Place<'a, '_> {
    pub fn completions(&self) -> Vec<Completion<'a>> {
        let before = self.before;
        if self.parent() == Kind::Headers {
            return self.in_header();
        }
        if self.is_deep || matches!(self.parent(), Kind::Body | Kind::Schema) {
            return Vec::new();
        }
        let after_marker = before.trim_start_matches(['#', '+', '-', '*']);
        let text = Some(after_marker.trim_ascii_start()).filter(|text| text.len() < after_marker.len());
        match (self.kind, text) {
            (LineKind::Blank, _) => self.on_empty_line(),
            (_, Some(text)) if before.starts_with('#') && self.indent < 4 => self.in_heading(text),
            (_, Some(text)) if before.len() == after_marker.len() + 1 && !before.starts_with('#') => self.in_item(text),
            _ => before.strip_prefix('[').map(|typed| self.models(typed, "")).unwrap_or_default(),
        }
    }

    fn on_empty_line(&self) -> Vec<Completion<'a>> {
        let marked = |mark: &str, all: Vec<Completion<'a>>| -> Vec<_> {
            all.into_iter().map(|own| Completion { text: format!("{mark}{}", own.text), ..own }).collect()
        };
        let mut all = marked("+ ", self.in_item(""));
        all.extend(self.models("", "["));
        if self.indent == 0 {
            all.extend(self.headings("", true));
        }
        all
    }

    fn in_header(&self) -> Vec<Completion<'a>> {
        let Some((name, value)) = self.before.split_once(':') else { return Vec::new() };
        let takes_media_type = name.eq_ignore_ascii_case("content-type") || name.eq_ignore_ascii_case("accept");
        if takes_media_type { self.media_types(last_word(value)) } else { Vec::new() }
    }

    fn in_heading(&self, text: &str) -> Vec<Completion<'a>> {
        let has_target = text.contains('/') || text.contains('[') && !text.contains('(');
        let is_group = after_keyword(text, "group ").is_some();
        let is_definition = !has_target && !is_group;
        match open_definition(text, Grammar::LABEL) {
            Some(list) if is_definition && self.is_in(Kind::DataStructures) => self.in_definition(list, false),
            Some(list) => self.prototypes(last_word(list)),
            None if text.is_empty() || is_identifier(text) && !has_target => self.headings(text, false),
            None => Vec::new(),
        }
    }

    fn in_item(&self, text: &str) -> Vec<Completion<'a>> {
        let items = self.items();
        let (word, rest) = text.split_at(text.find([' ', '\t', '(', ':']).unwrap_or(text.len()));
        let keyword = items.iter().find(|keyword| keyword.name().eq_ignore_ascii_case(word));
        let is_parameter = self.parent() == Kind::Parameters;
        let has_type = is_parameter || self.base_type().is_some();
        let argument = rest.trim_ascii_start();
        match (keyword.map(|keyword| keyword.tail).filter(|_| !rest.is_empty()), open_definition(text, MEMBER)) {
            (Some(Tail::Label | Tail::Status | Tail::MediaType), _) if rest.contains('(') => {
                let typed = open_definition(text, Grammar::LABEL).filter(|typed| !typed.contains(';'));
                typed.map(|typed| self.media_types(typed.trim_ascii_start())).unwrap_or_default()
            }
            (Some(Tail::Status), _) if argument.bytes().all(|byte| byte.is_ascii_digit()) => self.statuses(argument),
            (Some(Tail::Type), _) if !rest.contains([':', ')']) => self.mixins(last_word(argument)),
            (Some(Tail::Definition), Some(list)) => self.in_definition(list, false),
            (_, Some(list)) if has_type => self.in_definition(list, is_parameter),
            _ if is_parameter && rest.is_empty() => self.variables(text),
            _ => items.iter().filter_map(|keyword| self.keyword(keyword, text)).collect(),
        }
    }

    /// `list` is what stands in the parentheses so far.
    fn in_definition(&self, list: &str, is_parameter: bool) -> Vec<Completion<'a>> {
        let typed = last_word(list);
        let is_nested = list.matches(['[', '(']).count() > list.matches([']', ')']).count();
        if list.matches('"').count() % 2 == 1 || typed.contains(['=', ']', ')']) {
            Vec::new()
        } else if is_nested {
            self.types(typed, is_parameter)
        } else {
            self.types_and_attributes(&list[..list.len() - typed.len()], typed, is_parameter)
        }
    }
}
