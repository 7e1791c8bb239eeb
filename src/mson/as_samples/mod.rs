//! Values where the text after the colon is a sample.
//!
//! A value is made of parts that are each read by themselves: its [`attributes`], the samples and defaults that
//! [`stated`] gathers from its type, its signature and its [`sections`], and its [`items`].

mod attributes;
mod items;
mod sections;
mod stated;

use super::MsonParser;
use super::definition::{Definition, Place};
use super::nested::Nested;
use crate::diagnostic::Problem;
use crate::model::{BaseType, More, Prose, Value};
use crate::source::Loc;
use crate::syntax::signature::Signature;

/// All that was read of one member, named type or Attributes section.
struct Written<'a, 'w> {
    signature: &'w Signature<'a>,
    definition: &'w Definition<'a>,
    nested: &'w Nested<'a>,
    place: Place,
}

impl<'a> Written<'a, '_> {
    /// The text after the colon, or that of an item.
    fn inline_text(&self) -> Option<&'a str> {
        self.signature.value.filter(|text| !text.is_empty())
    }

    /// That of a member goes with its signature's.
    fn description(&self) -> Prose<'a> {
        if self.place == Place::Root { self.nested.description } else { Prose::NONE }
    }
}

impl<'a> MsonParser<'a> {
    pub(super) fn with_samples(
        &mut self,
        signature: &Signature<'a>,
        definition: &Definition<'a>,
        nested: &Nested<'a>,
        place: Place,
    ) -> Value<'a> {
        let written = Written { signature, definition, nested, place };
        let mut value = definition.value();
        if definition.base.is_none() && !value.is_typed {
            value = Value { base: BaseType::String, type_name: "string", ..value };
        }
        value.has_list = nested.has_list || definition.block.is_heading();
        value.attrs = self.settle_role(&written);
        if place == Place::Property && definition.type_name == "enum" && nested.entries.is_empty() {
            self.report.add(definition.loc, Problem::NoEnumMembers(signature.name));
        }
        value.literal = self.inline_literal(&written, &value);
        let stated = self.stated(&written, &value);
        value.entries = self.entries_of(&written, value.base);
        value.loc = self.extent(&written, &value);
        let attributes = self.fitting_attributes(&written, &mut value);
        let more = More {
            description: written.description(),
            item_types: definition.item_types,
            attributes,
            unrecognized: self.stored(&nested.unrecognized),
            ..stated
        };
        value.more = more.store(self.bump);
        value
    }

    /// An item is mapped to its line. Any other value reaches over all the words and blocks that describe it.
    fn extent(&self, written: &Written<'a, '_>, value: &Value<'a>) -> Loc {
        let Written { signature, definition, nested, place } = *written;
        if place == Place::Item {
            return definition.loc;
        }
        let mut extent = definition.words;
        for entry in nested.entries {
            extent = extent.join(entry.loc());
        }
        for sample in nested.samples.iter().chain(&nested.defaults) {
            extent = parts_of(sample).fold(extent, Loc::join);
        }
        extent = nested.unrecognized.iter().copied().fold(extent, Loc::join);
        if value.literal.is_some() && !signature.plain_value().is_empty() {
            extent = extent.join(self.tree.sources.loc_of(signature.plain_value()));
        }
        extent.join(nested.keywords).join(written.description().loc)
    }

    /// Most lists are empty, and need no memory.
    #[inline]
    fn stored<T: Copy>(&self, list: &[T]) -> &'a [T] {
        if list.is_empty() { &[] } else { self.bump.alloc_slice_copy(list) }
    }
}

/// Where a sample stands: a single one has a place of its own, and an array has those of its items.
fn parts_of<'a>(sample: &Value<'a>) -> impl Iterator<Item = Loc> + use<'a> {
    sample.entries.iter().map(|item| item.loc()).chain([sample.loc]).filter(|loc| !loc.is_none())
}
