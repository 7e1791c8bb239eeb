//! The sections that may stand in each other. A test parses each one where it is offered.

use super::Completion;
use super::place::Place;
use crate::dialect::InlineValues;
use crate::model::BaseType;
use crate::record::{Kind, Subject};

/// A section, and its keyword with what must follow that.
pub(super) type Section = (Kind, &'static str);

impl<'a> Place<'a, '_> {
    /// The type of the value whose members stand here, if this is MSON.
    pub fn base_type(&self) -> Option<BaseType> {
        if self.is_in(Kind::Parameter) {
            return None;
        }
        self.outwards().find_map(|mark| {
            let value = match mark.subject {
                _ if mark.kind == Kind::OneOf => return Some(BaseType::Object),
                Subject::Structure(structure) => structure.value,
                Subject::Property(property) => &property.value,
                Subject::Item(item) => item,
                _ => return None,
            };
            // Without a type or a value, its first member makes it an object.
            let is_open = !value.is_typed && value.literal.is_none() && value.base.is_primitive();
            Some(if is_open { BaseType::Object } else { value.base })
        })
    }

    /// The sections that a list item may open here.
    pub fn items(&self) -> Vec<Section> {
        let rules = self.document.tree.rules;
        let revision_9 = rules.revision_9_sections;
        let mut all = Vec::new();
        let mut add = |is_wanted: bool, kind: Kind, keyword: &'static str| {
            if is_wanted {
                all.push((kind, keyword));
            }
        };
        let parent = self.parent();
        let (is_resource, is_action) = (parent == Kind::Resource, parent == Kind::Action);
        let is_payload = matches!(parent, Kind::Request | Kind::Response | Kind::Model);
        let has_content = is_payload || parent == Kind::Message;
        let has_assets = has_content || (parent == Kind::NamedType && self.is_in(Kind::SchemaStructures));
        add(is_action || parent == Kind::Prototype, Kind::Response, "Response ");
        add(is_action, Kind::Request, "Request");
        add(is_resource || is_action || (revision_9 && parent == Kind::Request), Kind::Parameters, "Parameters");
        add(has_content || (revision_9 && (is_resource || is_action)), Kind::Attributes, "Attributes");
        add(is_payload, Kind::Headers, "Headers");
        add(has_assets, Kind::Body, "Body");
        add(has_assets, Kind::Schema, "Schema");
        add(revision_9 && is_resource, Kind::Model, "Model");
        add(revision_9 && is_action, Kind::Relation, "Relation: ");
        add(parent == Kind::Parameter, Kind::Default, "Default: ");
        add(parent == Kind::Parameter, Kind::MemberGroup, "Members");
        if let Some(base) = self.base_type().filter(|_| !self.is_in(Kind::Sample) && !self.is_in(Kind::Default)) {
            let takes_keywords = parent != Kind::OneOf || !rules.strict_types;
            add(takes_keywords && !base.is_primitive(), Kind::Mixin, "Include ");
            add(takes_keywords && base == BaseType::Object, Kind::OneOf, "One Of");
            add(parent == Kind::OneOf, Kind::MemberGroup, "Properties");
            // Under a named type, these are headings.
            if matches!(parent, Kind::Attributes | Kind::Member) {
                let takes_samples = base != BaseType::Object || rules.inline_values == InlineValues::Content;
                all.extend(type_sections(base).filter(|(kind, _)| takes_samples || *kind == Kind::MemberGroup));
            }
        }
        all
    }

    /// The headings that may stand here. Those `with_marks` are for an empty line.
    pub fn headings(&self, typed: &str, with_marks: bool) -> Vec<Completion<'a>> {
        let mut levels = vec![("### ", Vec::new()), ("## ", Vec::new())];
        let named_type = self.outwards().find_map(|mark| match mark.subject {
            Subject::Structure(structure) if mark.kind == Kind::NamedType => Some(structure.value.base),
            _ => None,
        });
        levels[0].1.extend(named_type.into_iter().flat_map(type_sections));
        levels[0].1.extend(self.is_in(Kind::SubGroup).then_some((Kind::Message, "Message ")));
        let takes_subgroup = self.is_in(Kind::Group) && !self.is_in(Kind::Resource);
        levels[1].1.extend(takes_subgroup.then_some((Kind::SubGroup, "SubGroup ")));
        let top_level = vec![
            (Kind::Group, "Group "),
            (Kind::DataStructures, "Data Structures"),
            (Kind::Import, "Import "),
            (Kind::Prototypes, "Resource Prototypes"),
            (Kind::SchemaStructures, "Schema Structures"),
        ];
        levels.push(("# ", top_level));
        let mut all = Vec::new();
        for (marks, sections) in levels {
            let marks = if with_marks { marks } else { "" };
            let marked = |own: Completion<'a>| Completion { text: format!("{marks}{}", own.text), ..own };
            all.extend(self.keywords(&sections, typed).into_iter().map(marked));
        }
        all
    }

    /// After the first word, only the keywords that go on as `typed` does: the rest is a name or prose.
    pub fn keywords(&self, sections: &[Section], typed: &str) -> Vec<Completion<'a>> {
        let is_one_word = typed.bytes().all(|byte| byte.is_ascii_alphabetic());
        let mut all = Vec::new();
        for (kind, keyword) in sections {
            let label = keyword.trim_end_matches([':', ' ']);
            if is_one_word || label.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed)) {
                let plain = self.offer(*kind, label, "", typed);
                let ends_line = plain.range.end == self.byte + self.after.len();
                all.push(if ends_line { Completion { text: (*keyword).to_owned(), ..plain } } else { plain });
            }
        }
        all
    }
}

fn type_sections(base: BaseType) -> impl Iterator<Item = Section> {
    let group = match base {
        BaseType::Object => Some("Properties"),
        BaseType::Array => Some("Items"),
        BaseType::Enum => Some("Members"),
        _ => None,
    };
    group
        .map(|group| (Kind::MemberGroup, group))
        .into_iter()
        .chain([(Kind::Sample, "Sample"), (Kind::Default, "Default")])
}
