//! The table of named types. All names and base types are known before any content is read.

use bumpalo::Bump;
use smallvec::SmallVec;

use super::definition::{has_quoted_attribute, type_text};
use super::generic::bind;
use super::{Attrs, BaseType, MsonParser, Value};
use crate::arena::{ArenaMap, ArenaVec, new_map};
use crate::diagnostic::Problem;
use crate::dialect::InlineValues;
use crate::json::Json;
use crate::scan::inline::strip_code_span;
use crate::source::Loc;
use crate::syntax::signature::{Grammar, Signature};
use crate::syntax::{Block, BlockId, UnitId};

pub(crate) type TypeId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A heading under Data Structures.
    Structure,
    /// The Attributes of a named resource.
    Resource,
    /// A heading under Schema Structures.
    Schema,
    /// A generic type with its variables filled in.
    Instance,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NamedType<'a> {
    pub name: &'a str,
    pub origin: Origin,
    /// The heading, or the Attributes item.
    pub block: BlockId,
    pub unit: UnitId,
    pub loc: Loc,
    pub base: BaseType,
    pub attrs: Attrs,
    pub parent: Option<TypeId>,
    /// The content, once it has been read.
    pub value: Option<&'a Value<'a>>,
    /// The body and the schema of a schema type.
    pub json: Option<(Json<'a>, Json<'a>)>,
    /// The type includes itself, so it is never mixed in.
    pub is_circular: bool,
    /// The type as written: `Parent` or `array[Item]`.
    pub(super) specification: &'a str,
    /// The arguments of an instance, by the names of its variables.
    pub(super) bindings: &'a [(&'a str, &'a str)],
    /// The specification of the furthest ancestor.
    pub(super) root_specification: &'a str,
    pub(super) progress: Progress,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    Declared,
    Resolving,
    Resolved,
}

pub(crate) struct Types<'a> {
    pub all: ArenaVec<'a, NamedType<'a>>,
    by_name: ArenaMap<'a, &'a str, TypeId>,
    /// Types are mostly read in the order in which they were declared. In a large table, each look-up misses the cache.
    next_to_read: TypeId,
    pub(super) instances: usize,
    pub(super) has_too_many_instances: bool,
    /// Which units the unit being read imports, directly or not.
    in_sight: (Option<UnitId>, ArenaVec<'a, bool>),
}

impl<'a> Types<'a> {
    pub(super) fn new(bump: &'a Bump) -> Self {
        Self {
            all: ArenaVec::new_in(bump),
            by_name: new_map(bump),
            next_to_read: 0,
            instances: 0,
            has_too_many_instances: false,
            in_sight: (None, ArenaVec::new_in(bump)),
        }
    }

    pub fn find(&self, name: &str) -> Option<TypeId> {
        self.by_name.get(name).copied()
    }

    pub(super) fn add(&mut self, named: NamedType<'a>) -> TypeId {
        let id = self.all.len() as TypeId;
        self.by_name.insert(named.name, id);
        self.all.push(named);
        id
    }
}

impl<'a> std::ops::Index<TypeId> for Types<'a> {
    type Output = NamedType<'a>;

    fn index(&self, id: TypeId) -> &NamedType<'a> {
        &self.all[id as usize]
    }
}

impl std::ops::IndexMut<TypeId> for Types<'_> {
    fn index_mut(&mut self, id: TypeId) -> &mut Self::Output {
        &mut self.all[id as usize]
    }
}

impl<'a> MsonParser<'a, '_> {
    /// The signature of a named type's heading, or of an Attributes item.
    pub fn type_signature(&self, block: &Block) -> Signature<'a> {
        let tree = self.tree;
        let line = if block.is_item() { tree.unescape(tree.signature(block)) } else { tree.heading(block).text };
        let mut signature = Signature::read(line, Grammar::TYPE, self.rules.inline_markdown);
        if has_quoted_attribute(&signature) {
            let written = if block.is_item() { tree.signature(block) } else { tree.written_heading(block) };
            signature.attributes = Signature::read(written, Grammar::TYPE, self.rules.inline_markdown).attributes;
        }
        Signature { name: strip_code_span(signature.name), ..signature }
    }

    /// Makes room for `count` more names, unless that would pass the memory limit. A table that grows is hashed anew.
    pub fn expect_types(&mut self, count: usize) {
        let bytes = 2 * (self.types.all.len() + count) * size_of::<NamedType<'_>>();
        if self.report.memory_ceiling().allows(self.bump, bytes) {
            self.types.all.reserve(count);
            self.types.by_name.reserve(count);
        }
    }

    /// Enters a name in the table, before any content is read.
    pub fn declare(&mut self, name: &'a str, origin: Origin, block: &Block) {
        let loc = self.tree.loc(block);
        if let Some(earlier) = self.types.find(name) {
            let loc = self.place_of_clash(self.types[earlier].unit, loc);
            return self.report.add_unless_tolerant(loc, Problem::RepeatedType(name));
        }
        if BaseType::from_name(name).is_some_and(|base| base != BaseType::File) && !self.rules.strict_types {
            return self.report.add(loc, Problem::BaseTypeRedefined(name));
        }
        if !self.report.has_room(self.types.all.len() * size_of::<NamedType<'_>>(), loc) {
            return;
        }
        let signature = if origin == Origin::Schema { Signature::default() } else { self.type_signature(block) };
        let specification = type_text(&signature);
        self.types.add(NamedType {
            name,
            origin,
            block: self.tree.id_of(block),
            unit: self.unit,
            loc,
            base: BaseType::Object,
            attrs: signature.attribute_list().filter_map(Attrs::from_name).fold(Attrs::NONE, Attrs::with),
            parent: None,
            value: None,
            json: None,
            is_circular: false,
            specification,
            bindings: &[],
            root_specification: specification,
            progress: Progress::Declared,
        });
    }

    /// The type that `block` defines, unless an earlier one has its name.
    pub fn declared_by(&mut self, name: &str, block: &Block) -> Option<TypeId> {
        let (types, block) = (&mut self.types, self.tree.id_of(block));
        let is_next =
            types.all.get(types.next_to_read as usize).is_some_and(|next| next.block == block && next.name == name);
        let id = if is_next { types.next_to_read } else { types.find(name).filter(|id| types[*id].block == block)? };
        types.next_to_read = id + 1;
        Some(id)
    }

    /// Works out the base type of every declared type.
    pub fn resolve_declared(&mut self) {
        for id in 0..self.types.all.len() as TypeId {
            self.resolve_base(id);
        }
        // A value takes over the samples of its type, which may be defined further down.
        if self.rules.inline_values == InlineValues::Samples {
            for id in 0..self.types.all.len() as TypeId {
                if self.types[id].base != BaseType::Object {
                    self.read_unseen(id);
                }
            }
            self.uses.clear();
        }
    }

    /// Follows a chain of parents in a loop, since it can be as long as the document.
    fn resolve_base(&mut self, start: TypeId) {
        let mut chain = SmallVec::<[TypeId; 8]>::new();
        let mut next = Some(start);
        while let Some(id) = next.filter(|id| self.types[*id].progress == Progress::Declared) {
            self.types[id].progress = Progress::Resolving;
            chain.push(id);
            let NamedType { specification, bindings, .. } = self.types[id];
            let name = self.split_type(bind(self.split_type(specification).0, bindings)).0;
            next = if self.base_type(name).is_some() { None } else { self.find_or_instantiate(name, bindings) };
            self.types[id].base = self.base_type(name).unwrap_or(BaseType::Object);
            self.types[id].parent = next;
        }
        if let Some(first) = chain.iter().position(|id| Some(*id) == next) {
            for id in &chain[first..] {
                let NamedType { name, loc, .. } = self.types[*id];
                self.report.add_unless_tolerant(loc, Problem::InheritanceCycle(name));
                self.types[*id].parent = None;
            }
        }
        for id in chain.into_iter().rev() {
            if let Some(parent) = self.types[id].parent {
                let NamedType { base, root_specification, .. } = self.types[parent];
                (self.types[id].base, self.types[id].root_specification) = (base, root_specification);
            }
            self.types[id].progress = Progress::Resolved;
        }
    }

    /// `file` is an extension, so a type of that name comes first.
    #[inline]
    pub(super) fn base_type(&self, name: &str) -> Option<BaseType> {
        BaseType::from_name(name).filter(|base| *base != BaseType::File || self.types.find(name).is_none())
    }

    /// The named type that `name` means where it is being read.
    pub(super) fn look_up(&mut self, name: &'a str) -> Option<TypeId> {
        let id = self.find_or_instantiate(name, self.bindings())?;
        if self.types[id].progress == Progress::Declared {
            self.resolve_base(id);
        }
        self.can_see(self.types[id].unit).then_some(id)
    }

    pub(super) fn bindings(&self) -> &'a [(&'a str, &'a str)] {
        self.owner.map_or(&[], |owner| self.types[owner].bindings)
    }

    /// Whether the file being read may use what `unit` defines.
    #[inline]
    pub fn can_see(&mut self, unit: UnitId) -> bool {
        if unit == self.unit || !self.rules.scoped_imports {
            return true;
        }
        let (known_for, in_sight) = &mut self.types.in_sight;
        if known_for.replace(self.unit) != Some(self.unit) {
            in_sight.clear();
            in_sight.resize(self.tree.units.len(), false);
            let mut pending = vec![self.unit];
            while let Some(next) = pending.pop() {
                let imports = self.tree.units[next as usize].imports.iter().map(|(_, imported)| *imported);
                pending.extend(imports.filter(|imported| !std::mem::replace(&mut in_sight[*imported as usize], true)));
            }
        }
        in_sight[unit as usize]
    }

    /// Where to report a definition at `loc` that clashes with one in `other`. If neither file sees the other, the
    /// fault lies with the Import that brings them together.
    pub fn place_of_clash(&mut self, other: UnitId, loc: Loc) -> Loc {
        let file = self.tree.units[self.unit as usize].file;
        if self.can_see(other) { loc } else { self.tree.sources.files[file as usize].included_at }
    }

    #[cold]
    pub(super) fn report_undefined(&self, loc: Loc, problem: Problem<'_>, name: &str) {
        let bases = ["boolean", "number", "string", "array", "enum", "object"];
        self.report.add_unknown(loc, problem, name, self.types.all.iter().map(|named| named.name).chain(bases));
    }

    fn find_or_instantiate(&mut self, name: &'a str, bindings: &'a [(&'a str, &'a str)]) -> Option<TypeId> {
        // In an instance, `Page(*T*)` is another type than it is in the generic type itself.
        let instance = if bindings.is_empty() { None } else { self.instantiate(name, bindings) };
        instance.or_else(|| self.types.find(name)).or_else(|| self.instantiate(name, bindings))
    }

    /// Reads the content of the instances, and checks how the types use one another.
    pub fn finish(&mut self) {
        let mut id = 0;
        while (id as usize) < self.types.all.len() {
            if self.types[id].origin == Origin::Instance {
                self.read_unseen(id);
            }
            id += 1;
        }
        self.check_cycles();
    }

    /// Reads a type out of turn, with no diagnostics: its text gets those in its own turn.
    fn read_unseen(&mut self, id: TypeId) {
        let NamedType { block, unit, .. } = self.types[id];
        let mut blocks = self.tree.top_level(unit);
        blocks.at = block;
        if let Some(heading) = blocks.next() {
            self.unit = unit;
            let report = self.report;
            report.muted(|| self.named_type(heading, &mut blocks, Some(id)));
        }
    }
}
