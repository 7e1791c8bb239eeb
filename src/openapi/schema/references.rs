//! The `$ref`s of schemas that authors wrote. Each part that is referred to becomes a component, so that no pointer
//! depends on where its schema ends up or on how its keywords are renamed.

use std::borrow::Cow;

use super::{Schemas, State};
use crate::arena::{ArenaMap, new_map};
use crate::blueprint::Asset;
use crate::json::{self, Cause, Json};
use crate::mson::TypeId;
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

/// One schema as it was written.
pub(super) struct Source<'a> {
    pub root: Json<'a>,
    pub loc: Loc,
    /// What to call the whole, if something refers to it.
    name: &'a str,
    /// The parts that have an `id` or an anchor, by that.
    ids: ArenaMap<'a, &'a str, Json<'a>>,
    /// The fields of the large objects, by the address of the object and the key.
    fields: ArenaMap<'a, (usize, &'a str), Json<'a>>,
}

/// Objects with more fields than this are indexed.
const FEW: usize = 32;

impl<'a> Source<'a> {
    fn index(&mut self, part: Json<'a>, bump: &'a bumpalo::Bump) {
        for &(key, value) in part.fields() {
            match (key, value) {
                ("id" | "$id", Json::String(id)) => _ = self.ids.entry(id.trim_end_matches('#')).or_insert(part),
                ("$anchor", Json::String(name)) => {
                    self.ids.insert(bumpalo::format!(in bump, "#{}", name).into_bump_str(), part);
                }
                _ => self.index(value, bump),
            }
            if part.fields().len() > FEW {
                self.fields.insert((part.address(), key), value);
            }
        }
        part.items().iter().for_each(|item| self.index(*item, bump));
    }

    fn child(&self, part: Json<'a>, key: &'a str) -> Option<Json<'a>> {
        match part {
            Json::Array(array) => array.items.get(key.parse::<usize>().ok()?).copied(),
            _ if part.fields().len() > FEW => self.fields.get(&(part.address(), key)).copied(),
            _ => part.get(key),
        }
    }

    /// Whether keywords next to a `$ref` count, as they do since draft 2019-09.
    pub fn applies_siblings(&self) -> bool {
        self.child(self.root, "$schema").and_then(Json::scalar_text).is_some_and(|uri| uri.contains("/draft/20"))
    }

    /// The part that a reference names, and a name for it.
    fn find(&self, reference: &'a str, bump: &'a bumpalo::Bump) -> Option<(Json<'a>, &'a str)> {
        let (document, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let by_id = |id: &'a str| {
            let name = id.rsplit(['/', '#']).next().unwrap_or_default();
            Some((*self.ids.get(id)?, name.strip_suffix(".json").unwrap_or(name)))
        };
        let mut found = if document.is_empty() { (self.root, self.name) } else { by_id(document)? };
        let Some(pointer) = fragment.strip_prefix('/') else {
            return if fragment.is_empty() { Some(found) } else { by_id(&reference[document.len()..]) };
        };
        for token in decoded(bump, pointer).split('/') {
            let key =
                if token.contains('~') { bump.alloc_str(&token.replace("~1", "/").replace("~0", "~")) } else { token };
            found = (self.child(found.0, key)?, key);
        }
        Some(found)
    }
}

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
        let mut source = Source { root, loc, name, ids: new_map(self.bump), fields: new_map(self.bump) };
        source.index(root, self.bump);
        self.bump.alloc(source)
    }

    /// The pointer to the component that stands for what the `$ref` of `holder` names. Nothing outside the schema is fetched.
    pub(super) fn pointer(&mut self, source: &'a Source<'a>, holder: Json<'a>) -> Option<Json<'a>> {
        let Json::String(reference) = holder.get("$ref")? else { return None };
        let Some((part, name)) = source.find(reference, self.bump).filter(|(part, _)| is_schema(*part)) else {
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
                .and_then(|text| source.find(text, self.bump))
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
                self.add_component(name, State::Written(source, part))
            }
        };
        // `true` and `false` have no address to tell them apart by.
        if part.address() != 0 {
            self.hoisted.insert(part.address(), index);
        }
        self.components[index].reference
    }
}
