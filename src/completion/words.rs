//! The names and the values that are offered inside a line.

use std::collections::HashSet;

use super::Completion;
use super::http::{MEDIA_TYPES, STATUSES};
use super::place::Place;
use crate::model::{Attrs, BaseType, Constraint};
use crate::mson::{NamedType, Origin};
use crate::record::{Kind, Mark, Subject};
use crate::syntax::signature::split_list;

impl<'a> Place<'a, '_> {
    /// Each label once.
    fn offer_all<'l: 'a>(&self, kind: Kind, labels: impl Iterator<Item = &'l str>, typed: &str) -> Vec<Completion<'a>> {
        let mut seen = HashSet::new();
        let labels = labels.filter(|label| !label.is_empty() && seen.insert(*label));
        labels.map(|label| self.offer(kind, label, "", typed)).collect()
    }

    fn other_marks(&self, kind: Kind) -> impl Iterator<Item = &Mark<'a>> {
        self.marks.iter().filter(move |mark| mark.kind == kind && self.is_elsewhere(mark))
    }

    pub fn statuses(&self, typed: &str) -> Vec<Completion<'a>> {
        let statuses = STATUSES.split(',').filter_map(|status| status.split_once(' '));
        statuses.map(|(code, reason)| self.offer(Kind::Status, code, reason, typed)).collect()
    }

    /// Those that the blueprint has come first.
    pub fn media_types(&self, typed: &str) -> Vec<Completion<'a>> {
        let sources = self.document.tree.sources;
        let used = self.other_marks(Kind::MediaType).map(|mark| sources.slice(mark.span.start, mark.span.end));
        self.offer_all(Kind::MediaType, used.chain(MEDIA_TYPES.split(',')), typed)
    }

    pub fn prototypes(&self, typed: &str) -> Vec<Completion<'a>> {
        let names = self.other_marks(Kind::Prototype).filter_map(|mark| match mark.subject {
            Subject::Prototype(prototype) => Some(prototype.frame.heading.name),
            _ => None,
        });
        self.offer_all(Kind::PrototypeName, names, typed)
    }

    /// `[Name][]`, of which `opening` has still to be written.
    pub fn models(&self, typed: &str, opening: &str) -> Vec<Completion<'a>> {
        if !matches!(self.parent(), Kind::Request | Kind::Response) || typed.contains(']') {
            return Vec::new();
        }
        let names = self.other_marks(Kind::Model).filter_map(|mark| match mark.subject {
            Subject::Payload(model) => Some(model.name),
            _ => None,
        });
        // An editor may have closed the bracket already.
        let range = self.byte - typed.len()..self.byte + self.after.rfind(']').map_or(0, |last| last + 1);
        let whole = |own: Completion<'a>| Completion {
            text: format!("{opening}{}][]", own.label),
            range: range.clone(),
            ..own
        };
        self.offer_all(Kind::ModelName, names, typed).into_iter().map(whole).collect()
    }

    /// The variables of the nearest URI that no section around the line has a parameter for.
    pub fn variables(&self, typed: &str) -> Vec<Completion<'a>> {
        let (mut variables, mut described, mut has_uri) = (Vec::new(), HashSet::new(), false);
        for &section in self.sections.iter().rev() {
            let (mut index, had_uri) = (section + 1, has_uri);
            while index < self.marks[section].next as usize {
                let mark = &self.marks[index];
                has_uri |= mark.kind == Kind::Uri;
                match (mark.kind, mark.subject) {
                    (Kind::UriVariable, Subject::Symbol(name)) if !had_uri => variables.push(name),
                    (_, Subject::Parameter(own)) if self.is_elsewhere(mark) => drop(described.insert(own.name)),
                    _ => {}
                }
                let is_entered = mark.kind == Kind::Parameters || !mark.kind.is_section();
                index = if is_entered { index + 1 } else { mark.next as usize };
            }
        }
        self.offer_all(Kind::UriVariable, variables.into_iter().filter(|name| !described.contains(name)), typed)
    }

    fn named_types(&self, typed: &str, is_wanted: impl Fn(&NamedType<'_>) -> bool) -> Vec<Completion<'a>> {
        let document = self.document;
        let is_elsewhere = |named: &NamedType<'_>| {
            let first_line = document.tree.blocks[named.block as usize].first_line;
            document.tree.line(first_line).start != self.span.start
        };
        let mut all = Vec::new();
        for named in document.types.all.iter().filter(|named| named.origin != Origin::Instance) {
            if !named.name.is_empty() && is_elsewhere(named) && is_wanted(named) {
                let mut completion = self.offer(Kind::TypeName, named.name, named.base.name(), typed);
                let is_reserved = named.name.contains([',', '(', ')', '[', ']']) || typed.starts_with('`');
                if is_reserved && document.tree.rules.reserves_characters {
                    completion.text = format!("`{}`", named.name);
                }
                all.push(completion);
            }
        }
        all
    }

    /// The types whose members fit among those here.
    pub fn mixins(&self, typed: &str) -> Vec<Completion<'a>> {
        let is_object = self.base_type() == Some(BaseType::Object);
        let own = self.outwards().find_map(|mark| match mark.subject {
            Subject::Structure(structure) => Some(structure.name),
            _ => None,
        });
        self.named_types(typed, |named| {
            let fits = if is_object { named.base == BaseType::Object } else { named.base.has_items() };
            fits && named.origin != Origin::Schema && Some(named.name) != own
        })
    }

    pub fn types(&self, typed: &str, is_parameter: bool) -> Vec<Completion<'a>> {
        let fits = |base: BaseType| !is_parameter || base.is_primitive() || base == BaseType::Enum;
        let bases = BaseType::OF_MSON.into_iter().filter(|base| fits(*base));
        let mut all = self.offer_all(Kind::TypeName, bases.map(BaseType::name), typed);
        all.extend(self.named_types(typed, |named| fits(named.base)));
        all
    }

    /// What may follow the `earlier` words of a type definition: a type if it has none, and attributes that it lacks.
    pub fn types_and_attributes(&self, earlier: &str, typed: &str, is_parameter: bool) -> Vec<Completion<'a>> {
        let has_type = split_list(earlier).any(|word| Attrs::from_name(word).is_none() && !word.contains('='));
        let mut all = if has_type { Vec::new() } else { self.types(typed, is_parameter) };
        let is_presence = |word: &str| Attrs::from_name(word).is_some_and(|flag| flag.has(Attrs::PRESENCE));
        let is_new = |name: &&str| {
            let is_settled_by = |word: &str| {
                word == *name
                    || (name.ends_with('=') && word.starts_with(name))
                    || (is_presence(word) && is_presence(name))
            };
            !split_list(earlier).any(is_settled_by)
        };
        let (flags, constraints) =
            if is_parameter { (Attrs::PRESENCE, &[][..]) } else { (Attrs::ANY, Constraint::OPENINGS) };
        let attributes = flags.names().chain(constraints.iter().copied());
        all.extend(self.offer_all(Kind::TypeAttribute, attributes.filter(is_new), typed));
        all
    }
}
