//! Gathers what has to be merged under one key, in the order of the blueprint.

use std::hash::{Hash, Hasher};

use smallvec::SmallVec;

use crate::json::Json;

/// Up to this many keys, searching them is faster than hashing them.
const FEW: usize = 16;

pub(super) struct Groups<K, V> {
    groups: SmallVec<[(K, SmallVec<[V; 2]>); 2]>,
    /// Absent while there are few keys.
    places: Option<foldhash::HashMap<K, usize>>,
}

impl<K: Copy + Eq + Hash, V> Groups<K, V> {
    pub fn new() -> Self {
        Self { groups: SmallVec::new(), places: None }
    }

    fn place(&self, key: K) -> Option<usize> {
        match &self.places {
            None => self.groups.iter().position(|(other, _)| *other == key),
            Some(places) => places.get(&key).copied(),
        }
    }

    /// Returns whether the key is new.
    pub fn add(&mut self, key: K, value: V) -> bool {
        if let Some(place) = self.place(key) {
            self.groups[place].1.push(value);
            return false;
        }
        self.groups.push((key, smallvec::smallvec![value]));
        if self.groups.len() > FEW {
            let places = self.places.get_or_insert_default();
            let unlisted = self.groups.iter().enumerate().skip(places.len());
            places.extend(unlisted.map(|(place, (key, _))| (*key, place)));
        }
        true
    }

    pub fn get(&self, key: K) -> &[V] {
        self.place(key).map_or(&[], |place| &self.groups[place].1)
    }

    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// No list of values is empty.
    pub fn iter(&self) -> impl Iterator<Item = (K, &[V])> + Clone {
        self.groups.iter().map(|(key, values)| (*key, &values[..]))
    }
}

impl<K: Copy + Eq + Hash, V> FromIterator<(K, V)> for Groups<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut groups = Self::new();
        for (key, value) in pairs {
            groups.add(key, value);
        }
        groups
    }
}

/// The first of each set of equal values.
pub(super) fn distinct<T: Copy + Eq + Hash>(values: impl IntoIterator<Item = T>) -> SmallVec<[T; 4]> {
    let mut kept = SmallVec::<[T; 4]>::new();
    let mut seen = None;
    for value in values {
        let is_new = match kept.len() {
            ..FEW => !kept.contains(&value),
            _ => seen.get_or_insert_with(|| kept.iter().copied().collect::<foldhash::HashSet<T>>()).insert(value),
        };
        if is_new {
            kept.push(value);
        }
    }
    kept
}

/// The same for JSON, whose own hash is the same for all deep values of one size.
pub(super) fn distinct_values<'a>(values: impl IntoIterator<Item = Json<'a>>) -> SmallVec<[Json<'a>; 4]> {
    let mut values: SmallVec<[_; 4]> = values.into_iter().collect();
    if values.len() <= FEW {
        return if values.len() < 2 { values } else { distinct(values) };
    }
    let (mut addresses, mut seen) = (foldhash::HashSet::default(), foldhash::HashSet::default());
    values.retain(|value| (value.address() == 0 || addresses.insert(value.address())) && seen.insert(Deep(*value)));
    values
}

#[derive(PartialEq, Eq)]
struct Deep<'a>(Json<'a>);

impl Hash for Deep<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.scalar_text().hash(state);
        self.0.items().iter().for_each(|item| Deep(*item).hash(state));
        self.0.fields().iter().for_each(|(key, value)| (key, Deep(*value)).hash(state));
    }
}

/// The name of a header, in which case does not count.
#[derive(Clone, Copy)]
pub(super) struct Caseless<'a>(pub &'a str);

impl PartialEq for Caseless<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(other.0)
    }
}

impl Eq for Caseless<'_> {}

impl Hash for Caseless<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.bytes().for_each(|byte| state.write_u8(byte.to_ascii_lowercase()));
    }
}

/// A list that is the same as another only if it is in the same place.
pub(super) struct ByAddress<'a, T>(pub &'a [T]);

impl<T> Clone for ByAddress<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for ByAddress<'_, T> {}

impl<T> PartialEq for ByAddress<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for ByAddress<'_, T> {}

impl<T> Hash for ByAddress<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_ptr().hash(state);
    }
}
