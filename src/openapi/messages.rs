//! SubGroup and Message sections, which OpenAPI has no place for, but that a subgroup is a tag in 3.2.

use super::Writer;
use super::content::Sample;
use super::groups::Groups;
use super::warnings::Warning;
use crate::model::{CategoryKind, Frame, Message, Section};

const MESSAGES: &str = "x-apib-messages";

/// The names of the group and the subgroup that a section is in.
type Place<'a> = (&'a str, &'a str);

#[derive(Default)]
struct Found<'a> {
    subgroups: Vec<(&'a str, &'a Frame<'a>)>,
    messages: Vec<(Place<'a>, &'a Message<'a>)>,
}

impl<'a> Found<'a> {
    fn search(&mut self, sections: &'a [Section<'a>], place: Place<'a>) {
        for section in sections {
            match section {
                Section::Message(message) => self.messages.push((place, message)),
                Section::Category(group) if group.kind == CategoryKind::Group => {
                    self.search(group.sections, (group.frame.heading.name, ""))
                }
                Section::Category(subgroup) if subgroup.kind == CategoryKind::SubGroup => {
                    self.subgroups.push((place.0, &subgroup.frame));
                    self.search(subgroup.sections, (place.0, subgroup.frame.heading.name));
                }
                _ => {}
            }
        }
    }
}

impl<'a> Writer<'a, '_> {
    /// The subgroups that are tags, by name and each with its group. No two tags have one name, so it goes to a group,
    /// or else to the first subgroup that has it.
    pub(super) fn subgroup_tags(&self) -> Groups<&'a str, (&'a str, &'a Frame<'a>)> {
        let (mut found, mut tags) = (Found::default(), Groups::<_, (&str, _)>::new());
        if !self.is_3_2() {
            return tags;
        }
        found.search(self.document.api.sections, ("", ""));
        let taken: foldhash::HashSet<_> = super::info::groups(&self.document.api).map(|own| own.heading.name).collect();
        for (group, frame) in found.subgroups {
            let name = frame.heading.name;
            if !name.is_empty() && !taken.contains(name) && tags.get(name).first().is_none_or(|first| first.0 == group)
            {
                tags.add(name, (group, frame));
            }
        }
        tags
    }

    pub(super) fn messages(&mut self) {
        let mut found = Found::default();
        found.search(self.document.api.sections, ("", ""));
        let tags = self.subgroup_tags();
        found.subgroups.retain(|(group, frame)| tags.get(frame.heading.name).first().is_none_or(|tag| tag.0 != *group));
        self.list("x-apib-subgroups", found.subgroups, |writer, (group, frame)| {
            writer.item(|writer| {
                writer.text("name", frame.heading.name);
                writer.text("group", group);
                writer.description([writer.schemas.descriptions.of_section(frame)]);
            })
        });
        self.list(MESSAGES, found.messages, |writer, (place, message)| {
            writer.item(|writer| writer.message(place, message))
        });
    }

    fn message(&mut self, (group, subgroup): Place<'a>, Message { frame, payload }: &'a Message<'a>) {
        let name = frame.heading.name;
        self.schemas.warnings.moved(frame.heading_loc, Warning::Message(name), MESSAGES);
        self.text("name", name);
        self.text("group", group);
        self.text("subgroup", subgroup);
        self.description([self.schemas.descriptions.of_section(frame)]);
        self.media_type("application/json", &[Sample::new(payload, "", None)], name);
    }
}
