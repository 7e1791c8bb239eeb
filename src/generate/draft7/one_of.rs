//! One Of in a schema.
//!
//! JSON Schema's `oneOf` will not do: a choice whose members are optional matches any object, so valid data would
//! match several. Instead any choice may match, and each forbids the properties that only the others have.

use smallvec::SmallVec;

use super::schema::Members;
use crate::arena::{ArenaVec, new_map, new_set};
use crate::generate::{Built, Generator};
use crate::json::{Field, Json};
use crate::mson::{Attrs, OneOf};

#[derive(Clone, Copy)]
pub(super) struct Choice<'a> {
    properties: &'a [Field<'a>],
    presence: &'a [(&'a str, bool)],
    patterns: &'a [Field<'a>],
    one_ofs: &'a [Choices<'a>],
}

pub(super) type Choices<'a> = &'a [Choice<'a>];

impl<'a> Choice<'a> {
    /// Visits this choice and those nested in it.
    fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.one_ofs.iter().copied().flatten().for_each(|nested| nested.walk(visit));
    }

    fn for_each_name(&self, mut visit: impl FnMut(&'a str)) {
        self.walk(&mut |choice| choice.properties.iter().for_each(|(name, _)| visit(name)));
    }
}

impl<'a> Generator<'a, '_> {
    pub(super) fn choices(&mut self, one_of: &'a OneOf<'a>, flags: Attrs, are_required: bool) -> Built<Choices<'a>> {
        let bump = self.bump;
        let mut choices = ArenaVec::with_capacity_in(one_of.choices.len(), bump);
        let are_all_empty = one_of.choices.iter().all(|choice| choice.entries.is_empty());
        for choice in one_of.choices.iter().filter(|choice| are_all_empty || !choice.entries.is_empty()) {
            let (fields, required, mut members) = (self.fields.len(), self.draft7.required.len(), Members::default());
            self.push_members(choice.entries, flags, are_required, &mut members)?;
            choices.push(Choice {
                properties: crate::arena::pop_slice(bump, &mut self.fields, fields),
                presence: crate::arena::pop_slice(bump, &mut self.draft7.required, required),
                patterns: bump.alloc_slice_copy(&members.patterns),
                one_ofs: bump.alloc_slice_copy(&members.one_ofs),
            });
        }
        Ok(choices.into_bump_slice())
    }

    /// The `allOf` for the One Of groups of the object whose properties are on the stack from `mark`.
    ///
    /// A closed object must also list the names that its choices offer, or it would refuse them.
    pub(super) fn one_of_keyword(
        &mut self,
        members: &mut Members<'a>,
        mark: usize,
        is_closed: bool,
    ) -> Built<Option<Json<'a>>> {
        if members.one_ofs.is_empty() {
            return Ok(None);
        }
        // How often each name is declared. A group can forbid a name only if all of those are in the group.
        let mut declared = new_map(self.bump);
        self.fields[mark..].iter().for_each(|(name, _)| *declared.entry(*name).or_insert(0) += 1);
        for choice in members.one_ofs.iter().copied().flatten() {
            choice.for_each_name(|name| {
                let count = declared.entry(name).or_insert(0usize);
                *count += 1;
                self.fields.extend((is_closed && *count == 1).then_some((name, Json::EMPTY_OBJECT)));
            });
            if is_closed {
                choice.walk(&mut |choice| {
                    members
                        .patterns
                        .insert_many(0, choice.patterns.iter().map(|(pattern, _)| (*pattern, Json::EMPTY_OBJECT)))
                });
            }
        }
        self.all_of(&members.one_ofs, &|name| declared[name])
    }

    fn all_of(&mut self, groups: &[Choices<'a>], declared: &dyn Fn(&str) -> usize) -> Built<Option<Json<'a>>> {
        let (bump, mark) = (self.bump, self.items.len());
        for group in groups.iter().filter(|group| !group.is_empty()) {
            let (mut in_group, mut names) = (new_map(bump), SmallVec::<[&str; 8]>::new());
            for choice in *group {
                choice.for_each_name(|name| {
                    let count = in_group.entry(name).or_insert(0);
                    *count += 1;
                    names.extend((*count == declared(name)).then_some(name));
                });
            }
            let alternatives = self.items.len();
            for choice in *group {
                let mut own = new_set(bump);
                choice.for_each_name(|name| own.extend([name]));
                self.step(names.len() + own.len())?;
                let nested = self.all_of(choice.one_ofs, declared)?;
                let marks = (self.fields.len(), self.draft7.required.len());
                self.fields.extend_from_slice(choice.properties);
                self.fields
                    .extend(names.iter().filter(|name| !own.contains(*name)).map(|name| (*name, Json::Bool(false))));
                self.draft7.required.extend_from_slice(choice.presence);
                self.push_member_keywords(marks, choice.patterns, nested);
                let schema = self.take_object(marks.0);
                self.items.push(schema);
            }
            let alternatives = self.take_array(alternatives);
            self.items.push(Json::object(bump, &[("anyOf", alternatives)]));
        }
        Ok((self.items.len() > mark).then(|| self.take_array(mark)))
    }
}
