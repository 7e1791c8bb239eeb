//! The table of named types. All names and base types are known before any content is read.

use bumpalo::Bump;
use smallvec::SmallVec;

use super::MsonParser;
use super::definition::{Definition, type_text};
use super::generic::{Bindings, bind};
use crate::arena::{ArenaMap, ArenaVec, map_for, new_map};
use crate::diagnostic::Problem;
use crate::json::Json;
use crate::model::{Attrs, BaseType, TypeId, Value};
use crate::scan::inline::strip_code_span;
use crate::source::Loc;
use crate::syntax::signature::{Signature, split_list};
use crate::syntax::slips::foreign_type;
use crate::syntax::{Block, BlockId, UnitId};

/// A foreign name is held against this many named types, of which one may be meant instead.
const NEAR_TYPES: usize = 1024;

/// What other languages call the base types. These are too loose to be read, so the base type is suggested.
const FOREIGN_NAMES: [(BaseType, &[&str]); 4] = [
    (BaseType::Number, &["int32", "int64", "uint", "decimal", "numeric"]),
    (BaseType::String, &["str", "text", "char", "date", "datetime", "date-time", "time", "uuid", "guid", "url", "uri"]),
    (BaseType::Array, &["list", "set"]),
    (BaseType::Object, &["map", "hash", "dict", "dictionary", "json"]),
];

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
    /// The block after its content, once that has been read.
    pub end: BlockId,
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
    pub(super) bindings: Bindings<'a>,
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
    /// The declared types in the order of their blocks.
    by_block: &'a [(BlockId, TypeId)],
    pub(super) instances: usize,
    pub(super) has_too_many_instances: bool,
}

impl<'a> Types<'a> {
    pub(super) fn new(bump: &'a Bump) -> Self {
        Self {
            all: ArenaVec::new_in(bump),
            by_name: new_map(bump),
            by_block: &[],
            instances: 0,
            has_too_many_instances: false,
        }
    }

    pub(super) fn copied_to<'p>(&self, bump: &'p Bump) -> Types<'p>
    where
        'a: 'p,
    {
        let mut by_name = map_for(self.by_name.len(), bump);
        by_name.extend(self.by_name.iter().map(|(name, id)| (*name, *id)));
        Types { all: ArenaVec::from_iter_in(self.all.iter().copied(), bump), by_name, ..*self }
    }

    pub fn find(&self, name: &str) -> Option<TypeId> {
        self.by_name.get(name).copied()
    }

    /// The type that a block defines, unless an earlier one has its name.
    pub fn defined_by(&self, block: BlockId) -> Option<TypeId> {
        let found = self.by_block.binary_search_by_key(&block, |(block, _)| *block).ok()?;
        Some(self.by_block[found].1)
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

impl<'a> MsonParser<'a> {
    /// Makes room for `count` more names, unless that would pass the memory limit. A table that grows is hashed anew.
    pub fn expect_types(&mut self, count: usize) {
        let bytes = 2 * (self.types.all.len() + count) * size_of::<NamedType<'_>>();
        if self.report.memory.allows(bytes) {
            self.types.all.reserve(count);
            self.types.by_name.reserve(count);
        }
    }

    /// Enters a type in the table, before any content is read. Without a `given_name`, it has that in its signature.
    pub fn declare(&mut self, given_name: Option<&'a str>, origin: Origin, block: &Block) {
        let signature = if origin == Origin::Schema { Signature::default() } else { self.type_signature(block) };
        let name = given_name.unwrap_or_else(|| strip_code_span(signature.name));
        let loc = self.tree.loc(block);
        if let Some(earlier) = self.types.find(name) {
            let loc = self.place_of_clash(self.types[earlier].unit, loc);
            return self.report.add_unless_tolerant(loc, Problem::RepeatedType(name));
        }
        if BaseType::from_name(name).is_some_and(|base| base != BaseType::File) && self.rules.reserves_base_types {
            return self.report.add(loc, Problem::BaseTypeRedefined(name));
        }
        if !self.report.has_room(self.types.all.len() * size_of::<NamedType<'_>>(), loc) {
            return;
        }
        // Only when all names are known can a slip in the attributes be told from a type.
        let specification = signature.attributes();
        self.types.add(NamedType {
            name,
            origin,
            block: self.tree.id_of(block),
            end: block.next,
            unit: self.unit,
            loc,
            base: BaseType::Object,
            attrs: Attrs::NONE,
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

    /// Works out the base type of every declared type.
    pub fn resolve_declared(&mut self) {
        let by_block =
            self.bump.alloc_slice_fill_with(self.types.all.len(), |id| (self.types.all[id].block, id as TypeId));
        by_block.sort_unstable();
        self.types.by_block = by_block;
        for id in 0..self.types.all.len() as TypeId {
            self.read_specification(id);
        }
        for id in 0..self.types.all.len() as TypeId {
            self.resolve_base(id);
        }
        // A value takes over the samples of its type, which may be defined further down.
        if self.rules.inherits_samples {
            for id in 0..self.types.all.len() as TypeId {
                if self.types[id].base != BaseType::Object {
                    self.define_muted(id);
                }
            }
            self.uses.clear();
        }
    }

    /// Splits what stands in the parentheses of a declared type into its type and its type attributes.
    fn read_specification(&mut self, id: TypeId) {
        let (mut attrs, mut specification) = (Attrs::NONE, "");
        for written in split_list(self.types[id].specification) {
            let read = self.correct_attribute(written).map_or(written, |slip| slip.apply(self.bump).read);
            attrs = split_list(read).filter_map(Attrs::from_name).fold(attrs, Attrs::with);
            if specification.is_empty() {
                specification = type_text(read);
            }
        }
        specification = self.correct_type(specification).map_or(specification, |slip| slip.apply(self.bump).read);
        let named = &mut self.types[id];
        (named.attrs, named.specification, named.root_specification) = (attrs, specification, specification);
    }

    /// Follows a chain of parents in a loop, since it can be as long as the document.
    fn resolve_base(&mut self, start: TypeId) {
        let mut chain = SmallVec::<[TypeId; 8]>::new();
        let mut next = Some(start);
        while let Some(id) = next
            && self.types[id].progress == Progress::Declared
        {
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
                self.types[id].base = self.types[parent].base;
                self.types[id].root_specification = self.types[parent].root_specification;
            }
            self.types[id].progress = Progress::Resolved;
        }
    }

    /// `file` is an extension, and a name in another spelling is a slip. A type of such a name comes first.
    #[inline]
    pub(super) fn base_type(&self, name: &str) -> Option<BaseType> {
        let found = match BaseType::from_name(name) {
            Some(base) if base != BaseType::File => return Some(base),
            None if self.rules.reads_slips => BaseType::OF_MSON
                .into_iter()
                .find(|base| base.name().eq_ignore_ascii_case(name))
                .or_else(|| foreign_type(name)),
            other => other,
        };
        found.filter(|_| self.types.find(name).is_none())
    }

    /// The named type that `name` means where it is being read.
    pub(super) fn look_up(&mut self, name: &'a str) -> Option<TypeId> {
        let id = self.find_or_instantiate(name, self.bindings)?;
        if self.types[id].progress == Progress::Declared {
            self.resolve_base(id);
        }
        if self.types[id].origin == Origin::Instance && self.named_instances.last() != Some(&id) {
            self.named_instances.push(id);
        }
        self.can_see(self.types[id].unit).then_some(id)
    }

    /// The same for a type that the blueprint spells out, as opposed to an instance.
    pub(super) fn declared_type(&mut self, name: &str) -> Option<TypeId> {
        let id = self.types.find(name)?;
        let NamedType { origin, unit, .. } = self.types[id];
        (origin != Origin::Instance && self.base_type(name).is_none() && self.can_see(unit)).then_some(id)
    }

    /// Whether the file being read may use what `unit` defines.
    #[inline]
    pub fn can_see(&mut self, unit: UnitId) -> bool {
        if unit == self.unit || !self.rules.scoped_imports {
            return true;
        }
        if self.looking_from != Some(self.unit) {
            self.find_units_in_sight();
        }
        self.in_sight[unit as usize]
    }

    fn find_units_in_sight(&mut self) {
        let units = &self.tree.units;
        self.looking_from = Some(self.unit);
        self.in_sight.clear();
        self.in_sight.resize(units.len(), false);
        let mut pending = vec![self.unit];
        while let Some(next) = pending.pop() {
            for (_, imported) in units[next as usize].imports {
                if !std::mem::replace(&mut self.in_sight[*imported as usize], true) {
                    pending.push(*imported);
                }
            }
        }
    }

    /// Where to report a definition at `loc` that clashes with one in `other`. If neither file sees the other, the
    /// fault lies with the Import that brings them together.
    pub fn place_of_clash(&mut self, other: UnitId, loc: Loc) -> Loc {
        let file = self.tree.units[self.unit as usize].file;
        if self.can_see(other) { loc } else { self.tree.sources.files[file as usize].included_at }
    }

    /// Whether the type of a value, or its furthest ancestor, has been reported. Its base type is then only a guess.
    #[cold]
    pub(super) fn has_faulty_type(&self, definition: &Definition<'a>) -> bool {
        let root = definition.named.map_or("", |id| self.split_type(self.types[id].root_specification).0);
        definition.is_faulty || (root.starts_with(char::is_alphabetic) && self.base_of(root).is_none())
    }

    #[cold]
    pub(super) fn report_undefined(&self, loc: Loc, problem: Problem<'_>, name: &str) {
        let is_meant = |(_, names): &&(BaseType, &[&str])| names.iter().any(|other| other.eq_ignore_ascii_case(name));
        let known = self.types.all.iter().map(|named| named.name);
        let has_other_case = || known.clone().take(NEAR_TYPES).any(|known| known.eq_ignore_ascii_case(name));
        match FOREIGN_NAMES.iter().find(is_meant).filter(|_| self.rules.reads_slips && !has_other_case()) {
            Some((base, _)) => self.report.add_with_suggestion(loc, problem, name, base.name()),
            None => self.report.add_unknown(loc, problem, name, known.chain(BaseType::OF_MSON.map(BaseType::name))),
        }
    }

    fn find_or_instantiate(&mut self, name: &'a str, bindings: Bindings<'a>) -> Option<TypeId> {
        // In an instance, `Page(*T*)` is another type than it is in the generic type itself.
        if !bindings.is_empty()
            && let Some(instance) = self.instantiate(name, bindings)
        {
            return Some(instance);
        }
        self.types.find(name).or_else(|| self.instantiate(name, bindings))
    }
}
