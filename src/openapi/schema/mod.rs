//! JSON Schema 2020-12 for named types, Attributes, parameters and the schemas that authors wrote.
//!
//! A named type is a component, and a use of it is a `$ref`. It is written out in place only where a reference cannot
//! say the same, as when a property is overridden. That spends a budget; past it, the reference has to do.

mod check;
mod examples;
mod files;
mod items;
mod keywords;
mod object;
mod openapi_keywords;
mod parameter;
mod references;
mod source;
mod value;
mod written;

use bumpalo::Bump;
use smallvec::SmallVec;

pub(super) use keywords::any_of;
use value::Printer;

use super::descriptions::Descriptions;
use super::names::{Names, component_name, is_component_name};
use super::warnings::Warnings;
use crate::arena::{ArenaMap, new_map};
use crate::dialect::InlineValues;
use crate::json::{Field, Json};
use crate::model::{Section, TypeId, Value};
use crate::mson::Types;
use crate::source::Loc;
use crate::types::Use;
use crate::{Document, Options};

const POINTER_PREFIX: &str = "#/components/schemas/";

/// About the memory that a step of work leaves behind. It turns the limits on bytes into limits on steps.
const BYTES_PER_STEP: usize = 64;

/// A schema in the making.
pub(super) type Keywords<'a> = SmallVec<[Field<'a>; 6]>;

#[derive(Clone, Copy)]
enum State<'a> {
    /// The named type whose id is the index of the component.
    Type,
    /// A part of a schema that an author wrote.
    Written(&'a source::Source<'a>, Json<'a>),
    Building,
    Built(Json<'a>),
}

struct Component<'a> {
    name: &'a str,
    /// `{"$ref": …}`
    reference: Json<'a>,
    state: State<'a>,
    loc: Loc,
}

pub(super) struct Schemas<'a> {
    pub warnings: Warnings<'a>,
    pub descriptions: &'a Descriptions<'a>,
    bump: &'a Bump,
    types: &'a Types<'a>,
    options: Options,
    schema_type_descriptions: ArenaMap<'a, &'a str, &'a str>,
    inline_values: InlineValues,
    components: Vec<Component<'a>>,
    names: Names<'a>,
    by_name: ArenaMap<'a, &'a str, usize>,
    /// What has been converted: parameters by address, and written schemas by their text.
    of_parameters: parameter::Known<'a>,
    of_written: ArenaMap<'a, &'a str, references::Written<'a>>,
    /// The components for the parts of written schemas, by the address of the part.
    hoisted: ArenaMap<'a, usize, usize>,
    depth: usize,
    max_depth: usize,
    /// The steps that one schema may take, and those left for the current one and for the document.
    steps_each: usize,
    steps_left: usize,
    document_steps_left: usize,
}

impl<'a> Schemas<'a> {
    pub fn new(document: &Document<'a>) -> Self {
        let (bump, types, limits) = (document.arena.bump(), document.types, &document.options.limits);
        let budget = limits.generated_budget(document.tree.sources.len() as usize).min(limits.memory);
        let mut schemas = Self {
            warnings: Warnings::new(bump),
            descriptions: bump.alloc(Descriptions::new(document.tree)),
            bump,
            types,
            options: document.options.clone(),
            schema_type_descriptions: new_map(bump),
            inline_values: document.tree.rules.inline_values,
            components: Vec::with_capacity(types.all.len()),
            names: Names::new(bump),
            by_name: new_map(bump),

            of_parameters: new_map(bump),
            of_written: new_map(bump),
            hoisted: new_map(bump),

            depth: 0,
            max_depth: limits.nesting,
            steps_each: limits.asset_size / BYTES_PER_STEP,
            steps_left: 0,
            document_steps_left: budget / BYTES_PER_STEP,
        };
        // A name that is legal as it is never gives way to one that had to be changed.
        let keeps_name: Vec<_> =
            types.all.iter().map(|named| is_component_name(named.name) && schemas.names.claim(named.name)).collect();
        for (named, keeps_name) in types.all.iter().zip(keeps_name) {
            let name = if keeps_name { named.name } else { schemas.names.unique(component_name(bump, named.name)) };
            schemas.add_component(name, State::Type, named.loc);
        }
        for section in document.api.all_sections() {
            if let Section::SchemaType(definition) = section {
                let frame = &definition.frame;
                schemas.schema_type_descriptions.insert(frame.heading.text, schemas.descriptions.of_section(frame));
            }
        }
        for index in 0..types.all.len() {
            schemas.component(index);
        }
        schemas
    }

    pub fn component_count(&self) -> usize {
        self.components.len()
    }

    pub fn component(&mut self, index: usize) -> (&'a str, Json<'a>, Loc) {
        self.renew_steps();
        (self.components[index].name, self.built(index).unwrap_or(Json::EMPTY_OBJECT), self.components[index].loc)
    }

    /// The schema is built in `bump`, so that it can be dropped once it is written.
    pub fn of_attributes<'s>(&mut self, bump: &'s Bump, value: &'s Value<'s>) -> Json<'s>
    where
        'a: 's,
    {
        self.renew_steps();
        Printer::new(self, bump).value(Use::of(value), "")
    }

    /// The component that the value of a `$ref` points to.
    pub fn referred(&mut self, pointer: &str) -> Option<Json<'a>> {
        self.renew_steps();
        self.target(Json::String(pointer))
    }

    fn renew_steps(&mut self) {
        self.steps_left = self.steps_each.min(self.document_steps_left);
    }

    /// Counts work, and returns whether there is any budget left.
    #[inline]
    fn spend(&mut self, steps: usize) -> bool {
        self.document_steps_left -= steps.min(self.steps_left);
        self.steps_left = self.steps_left.saturating_sub(steps);
        self.steps_left > 0
    }

    fn add_component(&mut self, name: &'a str, state: State<'a>, loc: Loc) -> usize {
        let pointer = bumpalo::format!(in self.bump, "{}{}", POINTER_PREFIX, name).into_bump_str();
        self.components.push(Component {
            name,
            reference: self.object(&[("$ref", Json::String(pointer))]),
            state,
            loc,
        });
        self.by_name.insert(name, self.components.len() - 1);
        self.components.len() - 1
    }

    fn reference(&self, id: TypeId) -> Json<'a> {
        self.components[id as usize].reference
    }

    /// The schema that a `$ref` names, unless it is being built or would be built too deep inside another.
    fn target(&mut self, pointer: Json<'_>) -> Option<Json<'a>> {
        self.built(*self.by_name.get(pointer.scalar_text()?.strip_prefix(POINTER_PREFIX)?)?)
    }

    fn built(&mut self, index: usize) -> Option<Json<'a>> {
        let state = self.components[index].state;
        match state {
            State::Built(schema) => return Some(schema),
            State::Building => return None,
            _ if self.depth > self.max_depth / 4 => return None,
            _ => self.components[index].state = State::Building,
        }

        let schema = match state {
            State::Written(source, part) => self.upgrade(source, part),
            _ => self.named_type(index as TypeId),
        };

        self.components[index].state = State::Built(schema);
        Some(schema)
    }

    fn named_type(&mut self, id: TypeId) -> Json<'a> {
        let (named, name) = (self.types[id], self.components[id as usize].name);
        let (schema, mut added) = match (named.json, named.value) {
            (Some((body, schema)), _) => {
                let mut added = Keywords::from_slice(&[("examples", self.array(&[body]))]);
                let description = self.schema_type_descriptions.get(named.name).copied().unwrap_or_default();
                keywords::add_description(&mut added, [description, ""], self.bump);
                (self.of_schema_type(id, schema), added)
            }
            (None, Some(content)) => {
                // A type in a cycle has lost the parent that its content names.
                let content = if content.named == named.parent {
                    content
                } else {
                    self.bump.alloc(Value { named: named.parent, ..*content })
                };
                let bump = self.bump;
                (Printer::new(self, bump).value(Use::of(content), ""), Keywords::new())
            }
            (None, None) => (Json::EMPTY_OBJECT, Keywords::new()),
        };
        if name != named.name {
            added.push(("title", Json::String(named.name)));
        }
        if added.is_empty() {
            return schema;
        }
        if matches!(schema, Json::Object(_)) && added.iter().all(|(keyword, _)| schema.get(keyword).is_none()) {
            added.reverse();
            added.insert_from_slice(usize::from(name != named.name), schema.fields());
        } else {
            added.push(("allOf", self.array(&[schema])));
        }
        self.object(&added)
    }

    fn object(&self, keywords: &[Field<'a>]) -> Json<'a> {
        Json::object(self.bump, keywords)
    }

    fn array(&self, items: &[Json<'a>]) -> Json<'a> {
        Json::array(self.bump, items)
    }
}

pub(super) fn get<'a>(keywords: &[Field<'a>], keyword: &str) -> Option<Json<'a>> {
    keywords.iter().find(|(other, _)| *other == keyword).map(|(_, value)| *value)
}

pub(super) fn set<'a>(keywords: &mut Keywords<'a>, keyword: &'a str, value: Json<'a>) {
    match keywords.iter_mut().find(|(other, _)| *other == keyword) {
        Some((_, earlier)) => *earlier = value,
        None => keywords.push((keyword, value)),
    }
}
