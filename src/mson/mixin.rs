//! `+ Include Name`

use super::cycles::How;
use super::definition::{split_type, type_text};
use super::generic::bind;
use super::{MsonParser, Origin};
use crate::diagnostic::{Problem, Word};
use crate::model::{BaseType, Entry, Mixin, Value};
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::Block;
use crate::syntax::signature::{Grammar, Signature};

/// The keyword of a mixin's line, and what follows it.
pub(super) fn split_mixin(line: &str) -> (&str, &str) {
    let (keyword, rest) = line.split_at_checked("include".len()).unwrap_or((line, ""));
    (keyword, rest.trim())
}

impl<'a> MsonParser<'a> {
    /// Whether an item with the role of a mixin is one. With a slip in its keyword, it must name a type.
    pub(super) fn is_mixin(&self, item: &Block) -> bool {
        !item.is_slip || self.types.find(self.type_name(split_mixin(self.tree.signature(item)).1)).is_some()
    }

    /// Returns whether the mixin fits a list of type `within`, and so was added.
    pub(super) fn mixin(&mut self, item: &'a Block, within: BaseType) -> bool {
        let strict = self.rules.strict_mixins;
        let loc = self.member_loc(item);
        let (keyword, mut name) = split_mixin(self.unescape(self.tree.signature(item)));
        if self.rules.inline_markdown {
            name = self.included_name(name);
        }
        self.check_keyword(item);
        self.record.item(Kind::Mixin, item, Subject::None);
        self.record.word(Kind::Keyword, item, keyword);
        self.record_type_name(item, name);
        let name = self.split_type_if_bound(self.type_name(name)).0;

        let mut found = self.type_named(name);
        if strict && found.is_some_and(|found| found.named.is_none()) {
            found = None;
        }
        match found {
            _ if strict && self.options.tolerant => {}
            None => self.report_undefined(loc, Problem::UnknownType(name), name),
            Some(found) if !self.check_mixin(name, &found, within, loc) => return false,
            Some(_) => {}
        }
        if !strict {
            self.ignore_blocks(self.tree.children(item));
        }
        let named = found.and_then(|found| found.named);
        if let Some(named) = named {
            self.add_use(named, How::Mixin, loc);
        }
        let name = found.map_or(name, |found| found.type_name);
        self.entries.push(Entry::Mixin(self.bump.alloc(Mixin { name, named, loc })));
        true
    }

    /// The name in `Name`, `(Name)`, `[Name][]` or `Generic(Name)`.
    fn included_name(&mut self, text: &'a str) -> &'a str {
        let signature = Signature::read(text, Grammar::LABEL, false);
        if signature.name.is_empty() {
            return split_type(type_text(signature.attributes())).0;
        }
        let is_instance = text.ends_with(')') && self.look_up(text).is_some();
        if is_instance { text } else { split_type(signature.name).0 }
    }

    /// The name and the item types that a variable stands for. Any other name stands for itself.
    pub(super) fn split_type_if_bound(&self, name: &'a str) -> (&'a str, &'a str) {
        if self.bindings.is_empty() { (name, "") } else { self.split_type(bind(name, self.bindings)) }
    }

    /// Reports a mixin that does not fit a list of type `within`. Returns whether it stays in the list.
    fn check_mixin(&self, name: &str, found: &Value<'a>, within: BaseType, loc: Loc) -> bool {
        let (base, around) = (Word(found.base.name()), Word(within.name()));
        let strict = self.rules.strict_mixins;
        if found.base.is_primitive() {
            self.report.add(loc, Problem::PrimitiveMixin(name, base));
            if !strict {
                self.report.add(loc, Problem::MixinIgnored(around));
            }
            return false;
        }
        if found.named.is_some_and(|id| self.types[id].origin == Origin::Schema) {
            self.refuse_schema_type(loc, "included");
        } else if strict && found.base != within {
            self.report.add(loc, Problem::MixinRefused(name, base, around));
        } else if found.base.has_items() != within.has_items() || within.is_primitive() {
            self.report.add(loc, Problem::MixinOfOtherKind(name, base));
            return false;
        }
        true
    }
}
