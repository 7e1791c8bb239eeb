//! A schema as it was written, and what its references lead to. Nothing outside it is fetched.

use bumpalo::Bump;

use crate::arena::{ArenaMap, new_map};
use crate::json::Json;
use crate::openapi::template::decoded;
use crate::source::Loc;

/// Objects with more fields than this are indexed.
const FEW: usize = 32;
/// A longer base is ignored, since every identifier under it would repeat it.
const MAX_BASE_BYTES: usize = 512;

pub(super) struct Source<'a> {
    pub root: Json<'a>,
    pub loc: Loc,
    bump: &'a Bump,
    /// What to call the whole, if something refers to it.
    name: &'a str,
    /// The parts that have an `id` or an anchor, by its URI.
    ids: ArenaMap<'a, &'a str, Json<'a>>,
    /// The same by the identifier as it was written.
    written_ids: ArenaMap<'a, &'a str, Json<'a>>,
    /// The base URI of each part that has a `$ref`, by the address of the part.
    bases: ArenaMap<'a, usize, &'a str>,
    /// The fields of the large objects, by the address of the object and the key.
    fields: ArenaMap<'a, (usize, &'a str), Json<'a>>,
}

impl<'a> Source<'a> {
    pub fn new(bump: &'a Bump, root: Json<'a>, name: &'a str, loc: Loc) -> Self {
        let (ids, written_ids, bases, fields) = (new_map(bump), new_map(bump), new_map(bump), new_map(bump));
        let mut source = Self { root, loc, bump, name, ids, written_ids, bases, fields };
        source.ids.insert("", root);
        source.index(root, "", false);
        source
    }

    /// The keys of an object that `holds_names` are the author's, and no keywords.
    fn index(&mut self, part: Json<'a>, mut base: &'a str, holds_names: bool) {
        if let Some(Json::String(id)) = part.get("$id").or(part.get("id")) {
            let id = id.trim_end_matches('#');
            let uri = self.bump.alloc_str(&resolve(base, id));
            self.ids.entry(uri).or_insert(part);
            self.written_ids.entry(id).or_insert(part);
            if uri.len() <= MAX_BASE_BYTES {
                base = split_fragment(uri).0;
            }
        }
        for &(key, value) in part.fields() {
            match (key, value) {
                _ if holds_names => self.index(value, base, false),
                ("$ref", _) => _ = self.bases.insert(part.address(), base),
                ("$anchor", Json::String(name)) => {
                    self.ids.insert(bumpalo::format!(in self.bump, "{}#{}", base, name).into_bump_str(), part);
                }
                // An `id` in the author's data identifies no schema.
                ("enum" | "const" | "default" | "example" | "examples", _) => {}
                _ => self.index(value, base, matches!(key, "properties" | "definitions" | "$defs" | "dependencies")),
            }
            if part.fields().len() > FEW {
                self.fields.insert((part.address(), key), value);
            }
        }
        for item in part.items() {
            self.index(*item, base, false);
        }
    }

    pub fn child(&self, part: Json<'a>, key: &'a str) -> Option<Json<'a>> {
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

    /// The part that the `reference` in `holder` names, and a name for it.
    ///
    /// Schema editors put an `id` on every part, and their users still mean the root by `#`. So a reference that leads
    /// nowhere from its base is tried as it was written.
    pub fn find(&self, holder: Json<'a>, reference: &'a str) -> Option<(Json<'a>, &'a str)> {
        let base = self.bases.get(&holder.address()).copied().unwrap_or_default();
        let resolved = self.follow(&self.ids, &resolve(base, reference), reference);
        resolved
            .filter(|(part, _)| part.address() != holder.address())
            .or_else(|| self.follow(&self.written_ids, reference, reference))
    }

    fn follow(
        &self,
        ids: &ArenaMap<'a, &'a str, Json<'a>>,
        uri: &str,
        reference: &'a str,
    ) -> Option<(Json<'a>, &'a str)> {
        let by_id = |id: &str| {
            let (id, part) =
                if id.is_empty() { ("", self.root) } else { ids.get_key_value(id).map(|(id, part)| (*id, *part))? };
            let name = id.rsplit(['/', '#']).next().unwrap_or_default();
            let is_whole = part.address() == self.root.address() && reference.starts_with('#');
            Some((part, if id.is_empty() || is_whole { self.name } else { name.strip_suffix(".json").unwrap_or(name) }))
        };
        let Some(pointer) = split_fragment(reference).1.strip_prefix('/') else {
            return by_id(uri.trim_end_matches('#'));
        };
        let mut found = by_id(split_fragment(uri).0)?;
        for token in decoded(self.bump, pointer).split('/') {
            let key = if token.contains('~') {
                self.bump.alloc_str(&token.replace("~1", "/").replace("~0", "~"))
            } else {
                token
            };
            found = (self.child(found.0, key)?, key);
        }
        Some(found)
    }
}

fn split_fragment(uri: &str) -> (&str, &str) {
    uri.split_once('#').unwrap_or((uri, ""))
}

/// What a reference means from a base that has no fragment, as in RFC 3986, section 5.2.
fn resolve(base: &str, reference: &str) -> String {
    let scheme_length =
        |uri: &str| uri.find([':', '/', '?', '#']).filter(|at| uri[*at..].starts_with(':')).map_or(0, |at| at + 1);
    if reference.is_empty() || reference.starts_with('#') {
        return format!("{base}{reference}");
    }
    if scheme_length(reference) > 0 {
        return reference.to_owned();
    }
    let (scheme, rest) = base.split('?').next().unwrap_or_default().split_at(scheme_length(base));
    if reference.starts_with("//") {
        return format!("{scheme}{reference}");
    }
    let host_length = rest.strip_prefix("//").map_or(0, |host| 2 + host.find('/').unwrap_or(host.len()));
    let (host, base_path) = rest.split_at(host_length);
    let (path, query) = reference.split_at(reference.find(['?', '#']).unwrap_or(reference.len()));
    let mut segments = Vec::new();
    if !path.starts_with('/') {
        segments.extend(if base_path.is_empty() && !host.is_empty() { "/" } else { base_path }.split('/'));
        segments.pop();
    }
    for segment in path.split('/') {
        match segment {
            "." => {}
            ".." => _ = segments.pop_if(|last| !last.is_empty()),
            _ => segments.push(segment),
        }
    }
    format!("{scheme}{host}{}{query}", segments.join("/"))
}
