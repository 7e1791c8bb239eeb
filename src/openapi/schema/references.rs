//! The `$ref`s of schemas that authors wrote. Each part that is referred to becomes a component, so that no pointer
//! depends on where its schema ends up or on how its keywords are renamed.

use std::borrow::Cow;

use super::source::Source;
use super::{Schemas, State};
use crate::json::{self, Cause, Json};
use crate::model::{Asset, TypeId};
use crate::openapi::names::component_name;
use crate::openapi::template::decoded;
use crate::source::Loc;
use crate::syntax::Tree;

/// The search for a cycle of references ends after this many schemas, and skips longer references, which keeps the
/// whole linear.
const MAX_SEARCHED: usize = 64;
const MAX_FOLLOWED_BYTES: usize = 1024;

/// The keywords whose schemas apply to the same value as the schema that has them.
const IN_PLACE: [&str; 10] = ["allOf", "anyOf", "oneOf", "not", "if", "then", "else", "extends", "type", "disallow"];

/// A schema in 2020-12 form. Or else its text, and why that is no JSON if it is none.
pub(super) type Written<'a> = Result<Json<'a>, (&'a str, Option<Cause>)>;

pub(super) fn is_schema(value: Json<'_>) -> bool {
    matches!(value, Json::Object(_) | Json::Bool(_))
}

impl<'a> Schemas<'a> {
    pub fn of_written(&mut self, tree: &Tree<'a>, asset: Asset<'a>, owner: &'a str) -> Written<'a> {
        let text = tree.resolve(asset.text);
        if let Some(known) = self.of_written.get(&*text) {
            return *known;
        }
        let text = match text {
            Cow::Borrowed(text) => text,
            Cow::Owned(text) => self.bump.alloc_str(&text),
        };
        self.renew_steps();
        let schema = match json::parse(self.bump, text, self.max_depth) {
            Ok(root) if is_schema(root) => {
                let name = root.get("title").and_then(Json::scalar_text).unwrap_or(owner);
                let schema = self.upgrade(self.source(root, name, asset.loc), root);
                Ok(self.hoisted.get(&root.address()).map_or(schema, |index| self.components[*index].reference))
            }
            Ok(_) => Err((text, None)),
            Err(fault) => Err((text, Some(fault.cause))),
        };
        self.of_written.insert(text, schema);
        schema
    }

    pub(super) fn of_schema_type(&mut self, id: TypeId, root: Json<'a>) -> Json<'a> {
        let named = &self.types[id];
        if root.address() != 0 {
            self.hoisted.insert(root.address(), id as usize);
        }
        self.upgrade(self.source(root, named.name, named.loc), root)
    }

    fn source(&self, root: Json<'a>, name: &'a str, loc: Loc) -> &'a Source<'a> {
        self.bump.alloc(Source::new(self.bump, root, name, loc))
    }

    /// The pointer to the component that stands for what the `$ref` of `holder` names. Nothing outside the schema is fetched.
    pub(super) fn pointer(&mut self, source: &'a Source<'a>, holder: Json<'a>) -> Option<Json<'a>> {
        let Json::String(reference) = holder.get("$ref")? else { return None };
        let Some((part, name)) = source.find(holder, reference).filter(|(part, _)| is_schema(*part)) else {
            // Crafter's own schemas refer to named types like this.
            let id = self.types.find(decoded(self.bump, reference.strip_prefix("#/definitions/")?))?;
            return self.reference(id).get("$ref");
        };
        if self.is_cycle(source, part, holder) {
            return None;
        }
        self.hoist(source, part, name).get("$ref")
    }

    /// Whether a validator would get from `start` to `holder` with the same value, and so never end.
    fn is_cycle(&self, source: &Source<'a>, start: Json<'a>, holder: Json<'a>) -> bool {
        let (mut reached, mut next) = (vec![start], 0);
        while let Some(part) = reached.get(next).copied().filter(|part| part.address() != holder.address()) {
            next += 1;
            let reference = source.child(part, "$ref").and_then(Json::scalar_text);
            let target = reference
                .filter(|text| text.len() <= MAX_FOLLOWED_BYTES)
                .and_then(|text| source.find(part, text))
                .map(|(target, _)| target);
            let nested = IN_PLACE.iter().filter_map(|keyword| source.child(part, keyword));
            let nested = nested.flat_map(|own| own.items().iter().copied().take(MAX_SEARCHED).chain([own]));
            let room = MAX_SEARCHED - reached.len();
            reached.extend(target.into_iter().chain(nested).filter(|own| !own.fields().is_empty()).take(room));
        }
        next < reached.len()
    }

    /// Makes a component of a part, and returns the reference to it.
    pub(super) fn hoist(&mut self, source: &'a Source<'a>, part: Json<'a>, name: &'a str) -> Json<'a> {
        let index = match self.hoisted.get(&part.address()) {
            Some(index) => *index,
            None => {
                let name = self.names.unique(component_name(self.bump, name));
                self.add_component(name, State::Written(source, part), source.loc)
            }
        };
        // `true` and `false` have no address to tell them apart by.
        if part.address() != 0 {
            self.hoisted.insert(part.address(), index);
        }
        self.components[index].reference
    }
}
