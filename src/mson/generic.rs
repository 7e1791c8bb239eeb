//! Generic named types: `Page(User)` is an instance of the type `Page`, in which `*T*` stands for `User`.

use smallvec::SmallVec;

use super::definition::type_text;
use super::mixin::split_mixin;
use super::types::Progress;
use super::{MsonParser, NamedType, Origin};
use crate::arena::ArenaString;
use crate::diagnostic::Problem;
use crate::model::TypeId;
use crate::scan::inline::strip_emphasis;
use crate::syntax::Role;
use crate::syntax::signature::{Grammar, Signature, split_list};

/// A generic type can ask for ever larger instances of itself, so their number and their names are bounded.
const MAX_INSTANCES: usize = 4096;
const MAX_INSTANCE_NAME: usize = 512;
const MAX_TYPE_VARIABLES: usize = 16;
/// Variables are looked for in this many blocks of a type, as each misspelt use looks again.
const MAX_SEARCHED_BLOCKS: usize = 512;

const PUNCTUATION: [char; 5] = ['[', ']', '(', ')', ','];

/// The arguments of an instance, by the names of its variables.
pub(super) type Bindings<'a> = &'a [(&'a str, &'a str)];

/// Splits `Generic(argument, argument)`.
pub(super) fn split_instance(name: &str) -> Option<(&str, &str)> {
    let (generic, arguments) = name.strip_suffix(')')?.split_once('(')?;
    Some((generic.trim_ascii(), arguments))
}

type Names<'a> = SmallVec<[&'a str; 4]>;

/// Adds the variables in a type, such as `*T*` in `array[*T*]` or in `Page(*T*)`.
fn add_variables<'a>(specification: &'a str, variables: &mut Names<'a>) {
    for variable in specification.split(PUNCTUATION).filter_map(|word| strip_emphasis(word.trim_ascii())) {
        if variables.len() < MAX_TYPE_VARIABLES && !variables.contains(&variable) {
            variables.push(variable);
        }
    }
}

/// The type that a line names.
fn specification_in(line: &str, role: Role, grammar: Grammar) -> &str {
    if role == Role::Include {
        split_mixin(line).1
    } else {
        type_text(Signature::read(line, grammar, true).attributes())
    }
}

impl<'a> MsonParser<'a> {
    /// The variables of a type, in the order in which they first occur.
    fn type_variables(&self, generic: &NamedType<'a>) -> Names<'a> {
        let mut variables = Names::new();
        add_variables(generic.specification, &mut variables);
        let blocks =
            &self.tree.blocks[generic.block as usize + 1..self.tree.units[generic.unit as usize].blocks.1 as usize];
        let own = blocks
            .iter()
            .take(MAX_SEARCHED_BLOCKS)
            .take_while(|block| !block.is_heading() || block.role.is_type_section());
        for item in own.filter(|block| block.is_item()) {
            let specification = specification_in(self.tree.signature(item), item.role, Grammar::PROPERTY);
            add_variables(specification, &mut variables);
        }
        variables
    }

    /// A type such as `array[*T*]`, with what its variables stand for.
    fn bind_within(&self, specification: &'a str, bindings: Bindings<'a>) -> &'a str {
        if bindings.is_empty() || specification.len() > MAX_INSTANCE_NAME {
            return specification;
        }
        let mut bound = ArenaString::new_in(self.bump);
        for piece in specification.split_inclusive(PUNCTUATION) {
            let word = piece.trim_end_matches(PUNCTUATION).trim_ascii();
            bound.push_str(&piece.replacen(word, bind(word, bindings), 1));
        }
        bound.into_bump_str()
    }

    /// The type that `Generic(argument, argument)` stands for.
    #[cold]
    pub(super) fn instantiate(&mut self, name: &'a str, outer: Bindings<'a>) -> Option<TypeId> {
        if !self.rules.generic_types {
            return None;
        }
        let (generic, arguments) = split_instance(name)?;
        let generic = self.types[self.types.find(generic)?];
        let arguments: Names<'a> = split_list(arguments).map(|argument| self.bind_within(argument, outer)).collect();
        let name = format!("{}({})", generic.name, arguments.join(", "));
        if let Some(id) = self.types.find(&name) {
            return Some(id);
        }
        let variables = self.type_variables(&generic);
        if variables.is_empty() || arguments.len() != variables.len() || generic.origin != Origin::Structure {
            return None;
        }
        let is_known = |argument: &&'a str| {
            let name = self.split_type(argument).0.split('(').next().unwrap_or_default().trim_ascii();
            let is_open = name == "*" || strip_emphasis(name).is_some();
            is_open || self.base_type(name).is_some() || self.types.find(name).is_some()
        };
        if !arguments.iter().all(is_known) {
            return None;
        }
        if self.types.instances == MAX_INSTANCES || name.len() > MAX_INSTANCE_NAME {
            // Instances are read with no diagnostics, but this one has no other turn.
            if !std::mem::replace(&mut self.types.has_too_many_instances, true) {
                self.report.add_always(generic.loc, Problem::TooManyInstances(MAX_INSTANCES, MAX_INSTANCE_NAME));
            }
            return None;
        }
        self.types.instances += 1;
        Some(self.types.add(NamedType {
            name: self.bump.alloc_str(&name),
            origin: Origin::Instance,
            bindings: self.bump.alloc_slice_fill_iter(variables.into_iter().zip(arguments)),
            value: None,
            progress: Progress::Declared,
            ..generic
        }))
    }
}

/// What a type variable stands for, or else `name`.
pub(super) fn bind<'a>(name: &'a str, bindings: Bindings<'a>) -> &'a str {
    bindings.iter().find(|(variable, _)| strip_emphasis(name) == Some(variable)).map_or(name, |(_, argument)| argument)
}
