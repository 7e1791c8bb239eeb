//! A schema being put together, and how two schemas combine.

use bumpalo::Bump;
use smallvec::SmallVec;

use crate::arena::{ArenaVec, new_map};
use crate::json::{Field, Json, keep_distinct, keep_distinct_schemas, keep_last_of_each};

pub(super) struct Keywords<'a> {
    bump: &'a Bump,
    others: SmallVec<[Field<'a>; 6]>,
    properties: ArenaVec<'a, Field<'a>>,
    /// Each definition of a property, and whether it requires it. The last one decides.
    presence: ArenaVec<'a, (&'a str, bool)>,
}

/// The schemas that a value of `items` allows.
pub(super) fn variants<'a, 'j>(items: &'j Json<'a>) -> &'j [Json<'a>] {
    match (items, items.get("anyOf")) {
        (Json::Array(tuple), _) => tuple.items,
        (_, Some(any_of)) => any_of.items(),
        _ => std::slice::from_ref(items),
    }
}

/// Each schema once, with the bare types first.
pub(super) fn distinct<'a>(bump: &'a Bump, schemas: &mut [Json<'a>]) -> Json<'a> {
    schemas.sort_by_key(|schema| !matches!(schema.fields(), [("type", _)]));
    let count = keep_distinct_schemas(bump, schemas);
    Json::array(bump, &schemas[..count])
}

impl<'a> Keywords<'a> {
    pub fn new(bump: &'a Bump) -> Self {
        Self { bump, others: SmallVec::new(), properties: ArenaVec::new_in(bump), presence: ArenaVec::new_in(bump) }
    }

    pub fn get(&self, keyword: &str) -> Option<Json<'a>> {
        self.others.iter().find(|(other, _)| *other == keyword).map(|(_, value)| *value)
    }

    pub fn set(&mut self, keyword: &'a str, value: Json<'a>) {
        match self.others.iter_mut().find(|(other, _)| *other == keyword) {
            Some((_, earlier)) => *earlier = value,
            None => self.others.push((keyword, value)),
        }
    }

    pub fn add_property(&mut self, name: &'a str, schema: Json<'a>, is_required: bool) {
        self.properties.push((name, schema));
        self.presence.push((name, is_required));
    }

    pub fn property_count(&self) -> usize {
        self.properties.len()
    }

    /// Adds to the list under `keyword`.
    pub fn append(&mut self, keyword: &'a str, more: &[Json<'a>], once_each: bool) {
        let earlier = self.get(keyword).map_or(&[][..], Json::items);
        let mut all = ArenaVec::from_iter_in(earlier.iter().chain(more).copied(), self.bump);
        let count = if once_each { keep_distinct(self.bump, &mut all) } else { all.len() };
        self.set(keyword, Json::array(self.bump, &all[..count]));
    }

    /// Lays `later` over this schema. Lists and properties add up, and other keywords are replaced.
    pub fn merge(&mut self, later: Self) {
        if self.properties.is_empty() {
            (self.properties, self.presence) = (later.properties, later.presence);
        } else {
            self.properties.extend_from_slice(&later.properties);
            self.presence.extend_from_slice(&later.presence);
        }
        for (keyword, value) in later.others {
            match (keyword, self.get(keyword)) {
                ("enum", Some(_)) => self.append(keyword, value.items(), true),
                ("oneOf", Some(_)) | ("items", Some(Json::Array(_))) => self.append(keyword, variants(&value), false),
                ("items", Some(earlier)) => {
                    let mut all =
                        ArenaVec::from_iter_in(variants(&earlier).iter().chain(variants(&value)).copied(), self.bump);
                    let all = distinct(self.bump, &mut all);
                    self.set(
                        keyword,
                        if let [only] = all.items() { *only } else { Json::object(self.bump, &[("anyOf", all)]) },
                    );
                }
                ("minItems", Some(earlier)) => {
                    let count = |json: Json<'_>| {
                        json.scalar_text().and_then(|digits| digits.parse::<u32>().ok()).unwrap_or(0) as usize
                    };
                    self.set(keyword, Json::count(self.bump, count(earlier) + count(value)));
                }
                _ => self.set(keyword, value),
            }
        }
    }

    pub fn finish(mut self) -> Json<'a> {
        let bump = self.bump;
        if !self.properties.is_empty() {
            let count = keep_last_of_each(bump, &mut self.properties, |(name, _)| Some(name));
            let mut required = ArenaVec::from_iter_in(
                self.presence.iter().filter(|(_, is_required)| *is_required).map(|(name, _)| Json::String(name)),
                bump,
            );
            if count < self.properties.len() {
                let mut last = new_map(bump);
                last.extend(self.presence.iter().copied());
                required.retain(|name| name.scalar_text().and_then(|name| last.remove(name)) == Some(true));
            }
            self.set("properties", Json::object(bump, &self.properties[..count]));
            if !required.is_empty() {
                self.set("required", Json::array(bump, &required));
            }
        }
        Json::object(bump, &self.others)
    }
}
