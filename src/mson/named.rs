//! The two things that hold a whole data structure: named types and Attributes.

use super::cycles::How;
use super::definition::Place;
use super::{MsonParser, NamedType, Origin};
use crate::diagnostic::{Problem, Slip, Word};
use crate::model::{BaseType, More, TypeId, Value};
use crate::record::Kind;
use crate::scan::inline::strip_code_span;
use crate::simd::ByteSet;
use crate::source::Loc;
use crate::syntax::signature::{Grammar, Signature};
use crate::syntax::{Block, Cursor};

static RESERVED: ByteSet = ByteSet::of(b"[]:\\()<>{}_*+`-");

/// Whether the name of a type must stand in backticks.
pub(crate) fn has_reserved_character(name: &str) -> bool {
    RESERVED.is_in(name)
}

impl<'a> MsonParser<'a> {
    /// The signature of a named type's heading, or of an Attributes item.
    pub fn type_signature(&self, block: &Block) -> Signature<'a> {
        let tree = self.tree;
        let written = if block.is_item() { tree.signature(block) } else { tree.written_heading(block) };
        let read = if block.is_item() { self.unescape(written) } else { tree.heading(block).text };
        self.lex(written, read, Grammar::LABEL)
    }

    /// Reads the content of every declared type. No section needs anything from its neighbours after that.
    pub fn define_declared(&mut self) {
        for id in 0..self.types.all.len() as TypeId {
            if matches!(self.types[id].origin, Origin::Structure | Origin::Resource) && !self.report.is_out_of_memory()
            {
                self.define(id);
            }
        }
    }

    /// Reads the content of the instances, and checks how the types use one another.
    pub fn finish(&mut self) {
        // Reading one instance may add others.
        let mut id = 0;
        while (id as usize) < self.types.all.len() {
            if self.types[id].origin == Origin::Instance && self.types[id].value.is_none() {
                self.define_muted(id);
            }
            id += 1;
        }
        self.check_cycles();
    }

    /// Reads a type whose text gets its diagnostics in another reading.
    pub(super) fn define_muted(&mut self, id: TypeId) {
        let report = self.report;
        report.muted(|| self.define(id));
    }

    fn define(&mut self, id: TypeId) {
        let NamedType { block, unit, bindings, .. } = self.types[id];
        let mut blocks = self.tree.top_level(unit);
        blocks.at = block;
        let Some(first) = blocks.next() else { return };
        self.unit = unit;
        self.owner = Some(id);
        self.bindings = bindings;
        let value = if first.is_heading() { self.named_type(first, &mut blocks).1 } else { self.attributes(first) };
        self.types[id].value = Some(value);
        self.types[id].end = blocks.at;
        self.owner = None;
        self.bindings = &[];
    }

    /// `# Name (type)` and the blocks under it.
    pub fn named_type(&mut self, heading: &'a Block, blocks: &mut Cursor<'a>) -> (&'a str, &'a Value<'a>) {
        let signature = self.type_signature(heading);
        let name = strip_code_span(signature.name);
        self.record.signature(Kind::Name, heading, &signature);
        if self.rules.reserves_characters && !signature.name.starts_with('`') && has_reserved_character(name) {
            self.report.add(self.tree.loc(heading), Problem::ReservedInTypeName(name));
        }
        if name.is_empty() {
            self.report.add(self.tree.loc(heading), Problem::TypeWithoutName);
        }
        (name, self.root(signature, heading, blocks))
    }

    /// `+ Attributes (type)`
    pub fn attributes(&mut self, item: &'a Block) -> &'a Value<'a> {
        let signature = self.type_signature(item);
        self.record.signature(Kind::Keyword, item, &signature);
        self.root(signature, item, &mut self.tree.children(item))
    }

    fn root(&mut self, mut signature: Signature<'a>, block: &'a Block, blocks: &mut Cursor<'a>) -> &'a Value<'a> {
        let loc = self.tree.signature_loc(block);
        if !self.report.has_room_for_signature(signature.definition, loc) {
            signature.definition = "";
        }
        if self.rules.reads_slips && signature.is_unclosed && !self.options.tolerant {
            self.report.add(loc, Slip::UnclosedBracket(')'));
        }
        let mut words = "";
        if self.rules.reads_slips && signature.stray.contains(char::is_alphanumeric) {
            // More parentheses are no description.
            if block.is_heading() && !signature.stray.starts_with(['(', '[', ')', ',']) {
                words = signature.stray.trim_start_matches(['-', '–', '—', ':']).trim_start();
                self.record.word(Kind::Description, block, words);
                self.report.add(loc, Slip::DescriptionInHeading(words));
            } else {
                self.report.add(loc, Slip::TextInSignature(signature.stray));
            }
        }
        let mut definition = self.definition(block, &signature, Place::Root, BaseType::Object, loc);
        // A cycle of parents has been cut in the table.
        if self.owner.is_some_and(|id| self.types[id].parent.is_none()) {
            definition.named = None;
        }
        if let Some(parent) = definition.named {
            self.add_use(parent, How::Parent, loc);
            if self.types[parent].origin == Origin::Schema && block.is_heading() {
                self.refuse_schema_type(loc, "inherited from");
            }
        }
        if self.rules.typed_roots || block.is_heading() {
            definition.base.get_or_insert(BaseType::Object);
        }
        if block.is_item() || (definition.named.is_none() && definition.base == Some(BaseType::Object)) {
            self.check_json_as_members(block, *blocks);
        }
        let value = self.bump.alloc(Value::of(BaseType::Object));
        self.read_value(value, &Signature::default(), &mut definition, blocks, Place::Root);
        if !words.is_empty() {
            let description = self.describe(words, "\n\n", value.more.description, loc);
            value.more = More { description, ..*value.more }.store(self.bump);
        }
        value
    }

    pub(super) fn refuse_schema_type(&self, loc: Loc, usage: &str) {
        self.report.add_unless_tolerant(loc, Problem::MisusedSchemaType(Word(usage)));
    }
}
