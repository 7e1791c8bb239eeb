//! A JSON value that can be changed in place.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Index;

use crate::json::Json;
use crate::output::Sink;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Node<'a> {
    Scalar(Json<'a>),
    Array(Vec<Node<'a>>),
    Object(Vec<(&'a str, Node<'a>)>),
}

/// The same for values that are equal but for the order of their keys.
pub(super) type Fingerprint = [u64; 2];

impl<'a> From<Json<'a>> for Node<'a> {
    fn from(value: Json<'a>) -> Self {
        match value {
            Json::Array(_) => Self::Array(value.items().iter().map(|item| Self::from(*item)).collect()),
            Json::Object(_) => Self::Object(value.fields().iter().map(|(key, own)| (*key, Self::from(*own))).collect()),
            _ => Self::Scalar(value),
        }
    }
}

impl<'a> From<&'a str> for Node<'a> {
    fn from(text: &'a str) -> Self {
        Self::Scalar(Json::String(text))
    }
}

/// A key that is missing gives `null`.
impl Index<&str> for Node<'_> {
    type Output = Self;

    fn index(&self, key: &str) -> &Self {
        self.get(key).unwrap_or(&Node::Scalar(Json::Null))
    }
}

impl<'a> Node<'a> {
    pub fn reference(bump: &'a bumpalo::Bump, kind: &str, name: &str) -> Self {
        let target = bumpalo::format!(in bump, "#/components/{}/{}", kind, name).into_bump_str();
        Self::Object(vec![("$ref", target.into())])
    }

    /// Anything but a string has none.
    pub fn text(&self) -> &'a str {
        if let Self::Scalar(Json::String(text)) = self { text } else { "" }
    }

    pub fn is_true(&self) -> bool {
        *self == Self::Scalar(Json::Bool(true))
    }

    pub fn is_empty(&self) -> bool {
        self.items().is_empty() && self.fields().is_empty()
    }

    pub fn items(&self) -> &[Self] {
        if let Self::Array(items) = self { items } else { &[] }
    }

    pub fn fields(&self) -> &[(&'a str, Self)] {
        if let Self::Object(fields) = self { fields } else { &[] }
    }

    pub fn fields_mut(&mut self) -> &mut [(&'a str, Self)] {
        if let Self::Object(fields) = self { fields } else { &mut [] }
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        self.fields().iter().find(|field| field.0 == key).map(|field| &field.1)
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Self> {
        self.fields_mut().iter_mut().find(|field| field.0 == key).map(|field| &mut field.1)
    }

    /// The fields of the object under `key`.
    pub fn fields_at(&mut self, key: &str) -> &mut [(&'a str, Self)] {
        self.get_mut(key).map_or(&mut [], Self::fields_mut)
    }

    /// The items of the array under `key`.
    pub fn items_at(&mut self, key: &str) -> &mut [Self] {
        if let Some(Self::Array(items)) = self.get_mut(key) { items } else { &mut [] }
    }

    pub fn set(&mut self, key: &'a str, value: impl Into<Self>) {
        if let Some(old) = self.get_mut(key) {
            *old = value.into();
        } else if let Self::Object(fields) = self {
            fields.push((key, value.into()));
        }
    }

    /// With no items, the key is removed.
    pub fn set_list(&mut self, key: &'a str, items: Vec<Self>) {
        self.set(key, Self::Array(items));
        self.remove_if(key, Self::is_empty);
    }

    /// Keeps the items under `key` that are `wanted`, and returns the others.
    pub fn retain_at(&mut self, key: &str, mut wanted: impl FnMut(&Self) -> bool) -> Vec<Self> {
        let Some(Self::Array(items)) = self.get_mut(key) else { return Vec::new() };
        let others = items.extract_if(.., |item| !wanted(item)).collect();
        self.remove_if(key, Self::is_empty);
        others
    }

    pub fn remove(&mut self, key: &str) -> Option<Self> {
        let Self::Object(fields) = self else { return None };
        Some(fields.remove(fields.iter().position(|field| field.0 == key)?).1)
    }

    pub fn remove_if(&mut self, key: &str, is_unwanted: impl FnOnce(&Self) -> bool) {
        if self.get(key).is_some_and(is_unwanted) {
            self.remove(key);
        }
    }

    /// Moves these keys to the front, in this order.
    pub fn put_first(&mut self, keys: &[&str]) {
        self.fields_mut().sort_by_key(|field| keys.iter().position(|key| *key == field.0).unwrap_or(keys.len()));
    }

    /// Adds to one `kind` of the components of a document. The names must be new.
    pub fn add_components(&mut self, kind: &'a str, new: Vec<(&'a str, Self)>) {
        let Some(components) = self.get_mut("components").filter(|_| !new.is_empty()) else { return };
        match components.get_mut(kind) {
            Some(Self::Object(old)) => old.extend(new),
            _ => components.set(kind, Self::Object(new)),
        }
    }

    pub fn fingerprint(&self) -> Fingerprint {
        let mut hasher = DefaultHasher::new();
        self.hash_into(&mut hasher);
        let first = hasher.finish();
        hasher.write_u8(0);
        [first, hasher.finish()]
    }

    fn hash_into(&self, hasher: &mut DefaultHasher) {
        (std::mem::discriminant(self), self.items().len(), self.fields().len()).hash(hasher);
        match self {
            Self::Scalar(value) => value.hash(hasher),
            Self::Array(items) => items.iter().for_each(|item| item.hash_into(hasher)),
            Self::Object(fields) => {
                let mut sorted: Vec<_> = fields.iter().collect();
                sorted.sort_unstable_by_key(|field| field.0);
                for (key, value) in sorted {
                    key.hash(hasher);
                    value.hash_into(hasher);
                }
            }
        }
    }

    pub fn write(&self, sink: &mut Sink<'_>) {
        match self {
            Self::Scalar(value) => sink.json(*value),
            Self::Array(items) => {
                sink.start_array();
                items.iter().for_each(|item| item.write(sink));
                sink.end_array();
            }
            Self::Object(fields) => {
                sink.start_object();
                for (key, value) in fields {
                    sink.name(key);
                    value.write(sink);
                }
                sink.end_object();
            }
        }
        sink.flush_if_full();
    }
}
