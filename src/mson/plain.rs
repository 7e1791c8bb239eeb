//! A shortcut for the members that have a plain signature, as most do. They need next to no checks.

use super::as_content::literal;
use super::definition::{Definition, Place};
use super::{Attrs, BaseType, Entry, More, MsonParser, Property, Prose, Value};
use crate::dialect::InlineValues;
use crate::json::Json;
use crate::scan::inline::strip_code_span;
use crate::source::Loc;
use crate::syntax::signature::Signature;
use crate::syntax::{Block, PlainSignature};

impl<'a> MsonParser<'a, '_> {
    /// Adds a property, or returns nothing if the shortcut does not apply.
    pub(super) fn plain_property(&mut self, item: &Block) -> Option<()> {
        let (signature, definition) = self.plain_member(item, true, BaseType::String)?;
        let loc = definition.loc;
        let property = self.bump.alloc_with(|| Property {
            name: signature.name,
            variable_type: None,
            description: Prose {
                text: signature.description,
                loc: if signature.description.is_empty() { Loc::NONE } else { loc },
            },
            value: Value { loc, ..definition.value() },
            loc,
        });
        if self.tree.is_one_line(item) {
            set_literal(&mut property.value, signature.value)?;
        } else {
            let mut children = self.tree.children(item);
            let (value, description) =
                self.value(&Signature::default(), &mut { definition }, item, &mut children, Place::Property);
            (property.value, property.description) =
                (value, self.describe(signature.description, "\n\n", description, loc));
        }
        self.entries.push(Entry::Property(property));
        Some(())
    }

    /// An item or a member of an enum, if the shortcut applies.
    pub(super) fn plain_item(&mut self, item: &Block, implied: BaseType) -> Option<&'a Value<'a>> {
        let (signature, definition) =
            self.tree.is_one_line(item).then(|| self.plain_member(item, false, implied))??;
        let value = self.bump.alloc_with(|| Value { loc: definition.loc, ..definition.value() });
        set_literal(value, signature.value)?;
        if !signature.description.is_empty() && value.base != BaseType::Object {
            let description = Prose { text: signature.description, loc: value.loc };
            value.more = More { description, ..More::NONE }.store(self.bump);
        }
        Some(value)
    }

    #[inline(always)]
    fn plain_member(
        &mut self,
        item: &Block,
        has_name: bool,
        implied: BaseType,
    ) -> Option<(PlainSignature<'a>, Definition<'a>)> {
        if self.rules.inline_values != InlineValues::Content || !self.bindings().is_empty() {
            return None;
        }
        let signature = PlainSignature::read(self.tree.signature(item), has_name)?;
        if !signature.value.is_empty() && !self.tree.is_one_line(item) {
            return None;
        }
        let mut definition = Definition::untyped(implied, self.tree.signature_loc(item));
        definition.attrs = match signature.flag.as_bytes().first() {
            None => Attrs::NONE,
            Some(b'r') => Attrs::REQUIRED,
            Some(b'o') => Attrs::OPTIONAL,
            Some(_) => Attrs::NULLABLE,
        };
        match BaseType::from_name(signature.type_text) {
            _ if signature.type_text.is_empty() => {}
            Some(base) if base != BaseType::File => (definition.base, definition.type_name) = (Some(base), base.name()),
            _ if Attrs::from_name(signature.type_text).is_some() => return None,
            _ => {
                let own = self.type_named(strip_code_span(signature.type_text))?;
                (definition.base, definition.type_name, definition.named) = (Some(own.base), own.type_name, own.named);
            }
        }
        Some((signature, definition))
    }
}

/// Returns nothing if `text` is not of the value's type.
#[inline(always)]
fn set_literal<'a>(value: &mut Value<'a>, text: &'a str) -> Option<()> {
    match value.base {
        _ if text.is_empty() => {}
        BaseType::String => value.literal = Some(Json::String(text)),
        base => value.literal = Some(literal(base, text).filter(|_| base.is_primitive())?),
    }
    Some(())
}
