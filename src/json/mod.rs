//! JSON values in the arena: samples, generated bodies and schemas, and JSON that authors wrote.
//!
//! A value may be shared by many containers, so a large document can be a small graph. Each container knows how long
//! it is when printed, which lets the limits refuse it before any text exists.

mod fault;
mod minify;
mod print;
mod read;
mod token;
mod walk;

use std::hash::{BuildHasher, Hash, Hasher};

use bumpalo::Bump;

pub(crate) use fault::{Cause, Fault};
pub(crate) use minify::Minifier;
pub(crate) use print::{Printed, print_indented};
pub(crate) use read::{parse, read, string_value};
pub(crate) use token::{Escapes, Token, is_number, skip_space, token_at, unescape};
pub(crate) use walk::{Bracket, Visitor, walk};

use crate::arena::{ArenaMap, map_for, set_for};

pub(crate) type Field<'a> = (&'a str, Json<'a>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Json<'a> {
    Null,
    Bool(bool),
    /// The digits as written, so that none is lost.
    Number(&'a str),
    String(&'a str),
    Array(&'a Container<'a, Json<'a>>),
    Object(&'a Container<'a, Field<'a>>),
}

#[derive(Debug)]
pub(crate) struct Container<'a, T> {
    pub items: &'a [T],
    size: Size,
}

impl<'a> Container<'a, Json<'a>> {
    fn of_items(bump: &'a Bump, items: &[Json<'a>]) -> &'a Self {
        let size = Size::of_container(items.iter().map(|item| (0, *item)));
        bump.alloc(Self { items: bump.alloc_slice_copy(items), size })
    }
}

impl<'a> Container<'a, Field<'a>> {
    /// `fields` must have no key twice.
    #[inline]
    pub fn of_fields(bump: &'a Bump, fields: &[Field<'a>]) -> &'a Self {
        let size = Size::of_container(fields.iter().map(|(key, value)| (key.len() + 4, *value)));
        bump.alloc(Self { items: bump.alloc_slice_copy(fields), size })
    }

    /// An object whose one field is a string, for a constant.
    pub const fn of_one_text(items: &'a [Field<'a>; 1]) -> Self {
        let [(key, Json::String(text))] = items else { panic!("the field must be a string") };
        Self { items, size: Size { bytes: (key.len() + text.len() + 12) as u32, line_breaks: 2, depth: 1 } }
    }
}

impl<T: PartialEq> PartialEq for Container<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || (self.size == other.size && self.items == other.items)
    }
}

impl<T: Eq> Eq for Container<'_, T> {}

impl<T: Hash> Hash for Container<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.size.hash(state);
        // Below that, shared values could make the walk far longer than the graph.
        if self.size.depth <= 2 {
            self.items.hash(state);
        }
    }
}

/// What a value takes when printed with indentation, escapes aside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Size {
    pub bytes: u32,
    pub line_breaks: u32,
    pub depth: u32,
}

impl Size {
    #[inline]
    fn of_container<'a>(items: impl ExactSizeIterator<Item = (usize, Json<'a>)>) -> Self {
        let count = items.len() as u64;
        let (mut bytes, mut inner_breaks, mut depth) = (2, 0, 0);
        for (prefix, item) in items {
            let size = item.size();
            bytes += prefix as u64 + u64::from(size.bytes);
            inner_breaks += u64::from(size.line_breaks);
            depth = depth.max(size.depth);
        }
        let clamp = |number: u64| u32::try_from(number).unwrap_or(u32::MAX);
        Self {
            bytes: clamp(bytes + 2 * inner_breaks + 4 * count),
            line_breaks: clamp(inner_breaks + count + u64::from(count > 0)),
            depth: depth + 1,
        }
    }
}

impl<'a> Json<'a> {
    pub const EMPTY_OBJECT: Json<'static> =
        Json::Object(&Container { items: &[], size: Size { bytes: 2, line_breaks: 0, depth: 1 } });

    #[inline]
    pub fn array(bump: &'a Bump, items: &[Self]) -> Self {
        Self::Array(Container::of_items(bump, items))
    }

    /// `fields` must have no key twice.
    #[inline]
    pub fn object(bump: &'a Bump, fields: &[Field<'a>]) -> Self {
        Self::Object(Container::of_fields(bump, fields))
    }

    pub fn count(bump: &'a Bump, count: usize) -> Self {
        Self::Number(bump.alloc_str(itoa::Buffer::new().format(count)))
    }

    #[inline]
    pub fn size(self) -> Size {
        let scalar = |bytes: usize| Size { bytes: bytes as u32, line_breaks: 0, depth: 0 };
        match self {
            Self::Null | Self::Bool(true) => scalar(4),
            Self::Bool(false) => scalar(5),
            Self::Number(digits) => scalar(digits.len()),
            Self::String(text) => scalar(text.len() + 2),
            Self::Array(container) => container.size,
            Self::Object(container) => container.size,
        }
    }

    /// The items of an array. Anything else has none.
    pub fn items(self) -> &'a [Self] {
        if let Self::Array(container) = self { container.items } else { &[] }
    }

    /// The fields of an object. Anything else has none.
    pub fn fields(self) -> &'a [Field<'a>] {
        if let Self::Object(container) = self { container.items } else { &[] }
    }

    pub fn get(self, key: &str) -> Option<Self> {
        self.fields().iter().find(|field| field.0 == key).map(|field| field.1)
    }

    /// Tells a container apart from an equal one elsewhere. Anything else has 0.
    pub fn address(self) -> usize {
        match self {
            Self::Array(container) => std::ptr::from_ref(container) as usize,
            Self::Object(container) => std::ptr::from_ref(container) as usize,
            _ => 0,
        }
    }

    /// The text of a string, number or boolean.
    pub fn scalar_text(self) -> Option<&'a str> {
        match self {
            Self::Number(text) | Self::String(text) => Some(text),
            Self::Bool(value) => Some(if value { "true" } else { "false" }),
            _ => None,
        }
    }

    pub fn to_indented(self) -> String {
        let mut text = Vec::new();
        print_indented::<false>(&mut text, self, &mut Printed::new());
        String::from_utf8(text).unwrap_or_default()
    }
}

/// Up to this many items, searching them is faster than hashing them.
const FEW: usize = 32;

/// Whether two items may have one name. It says no for nearly all short lists that have none, with few comparisons.
#[inline]
pub(crate) fn may_repeat<'a, T>(items: &[T], name: impl Fn(&T) -> Option<&'a str>) -> bool {
    if items.len() > 2 * FEW {
        return true;
    }
    // Names that differ in their length or at their ends mostly get different bits.
    let (mut seen, mut also_seen) = (0u64, 0u64);
    for (index, item) in items.iter().enumerate() {
        let Some(key) = name(item) else { continue };
        let ends = if let ([first, ..], [.., last]) = (key.as_bytes(), key.as_bytes()) {
            u32::from(*first) << 16 | u32::from(*last) << 8
        } else {
            0
        };
        let hash = (ends | key.len() as u32).wrapping_mul(0x9E37_79B9);
        let (bit, other_bit) = (hash >> 26, hash >> 20 & 63);
        if seen >> bit & also_seen >> other_bit & 1 != 0 && has_name(&items[..index], key, &name) {
            return true;
        }
        (seen, also_seen) = (seen | 1 << bit, also_seen | 1 << other_bit);
    }
    false
}

#[cold]
#[inline(never)]
fn has_name<'a, T>(items: &[T], wanted: &str, name: &impl Fn(&T) -> Option<&'a str>) -> bool {
    items.iter().any(|item| name(item) == Some(wanted))
}

/// Gives each name the place of its first item and the value of its last. Returns how many items remain at the front.
/// The replaced ones follow them.
pub(crate) fn keep_last_of_each<'a, T: Copy>(
    bump: &'a Bump,
    items: &mut [T],
    name: impl Fn(&T) -> Option<&'a str>,
) -> usize {
    if items.len() < 2 || !may_repeat(items, &name) {
        return items.len();
    }
    let mut places = (items.len() > FEW).then(|| map_for(items.len(), bump));
    let mut kept = 0;
    for index in 0..items.len() {
        let item = items[index];
        let place = match (name(&item), &mut places) {
            (None, _) => kept,
            (Some(key), Some(places)) => *places.entry(key).or_insert(kept),
            (Some(key), None) => items[..kept].iter().position(|other| name(other) == Some(key)).unwrap_or(kept),
        };
        items.swap(place, index);
        kept += usize::from(place == kept);
    }
    kept
}

/// Keeps only the last item of each name, in its own place. Returns how many items remain at the front.
pub(crate) fn drop_overridden<'a, T: Copy>(
    bump: &'a Bump,
    items: &mut [T],
    name: impl Fn(&T) -> Option<&'a str>,
) -> usize {
    if items.len() < 2 || !may_repeat(items, &name) {
        return items.len();
    }
    let mut later = (items.len() > FEW).then(|| set_for(items.len(), bump));
    let mut first_kept = items.len();
    for index in (0..items.len()).rev() {
        let is_overridden = name(&items[index]).is_some_and(|key| match &mut later {
            Some(later) => !later.insert(key),
            None => items[first_kept..].iter().any(|other| name(other) == Some(key)),
        });
        if !is_overridden {
            first_kept -= 1;
            items[first_kept] = items[index];
        }
    }
    if first_kept > 0 {
        items.copy_within(first_kept.., 0);
    }
    items.len() - first_kept
}

/// Whether two values are equal but for the order of their keys.
pub(crate) fn is_same_unordered(one: Json<'_>, other: Json<'_>) -> bool {
    let fields_agree =
        || one.fields().iter().all(|(key, value)| other.get(key).is_some_and(|same| is_same_unordered(*value, same)));
    match (one, other) {
        _ if one.size() != other.size() => false,
        (Json::Object(_), Json::Object(_)) => one.fields().len() == other.fields().len() && fields_agree(),
        _ => one == other,
    }
}

/// A hash of all that a value holds. `known` has those of containers by their address, so a shared one is walked once.
fn deep_hash(value: Json<'_>, known: &mut ArenaMap<'_, usize, u64>) -> u64 {
    if value.address() == 0 {
        return known.hasher().hash_one(value);
    }
    if let Some(hash) = known.get(&value.address()) {
        return *hash;
    }
    let mut hasher = known.hasher().build_hasher();
    value.items().iter().for_each(|item| deep_hash(*item, known).hash(&mut hasher));
    value.fields().iter().for_each(|(key, own)| (key, deep_hash(*own, known)).hash(&mut hasher));
    *known.entry(value.address()).or_insert(hasher.finish())
}

/// Moves the first of each set of equal values to the front, and returns how many there are.
pub(crate) fn keep_distinct<'a>(bump: &'a Bump, values: &mut [Json<'a>]) -> usize {
    let mut seen = (values.len() > FEW).then(|| (set_for(values.len(), bump), map_for(values.len(), bump)));
    let mut kept = 0;
    for index in 0..values.len() {
        let value = values[index];
        let is_new = match &mut seen {
            Some((seen, hashes)) => seen.insert((deep_hash(value, hashes), value)),
            None => !values[..kept].contains(&value),
        };
        if is_new {
            values[kept] = value;
            kept += 1;
        }
    }
    kept
}

/// The same, where the order of keys makes no difference.
pub(crate) fn keep_distinct_schemas<'a>(bump: &'a Bump, schemas: &mut [Json<'a>]) -> usize {
    let count = keep_distinct(bump, schemas);
    // Comparing without order is slow, and only makes the list shorter.
    if count > 16 || schemas.iter().any(|schema| schema.size().bytes >= 4096) {
        return count;
    }
    let mut kept = 0;
    for index in 0..count {
        if !schemas[..kept].iter().any(|earlier| is_same_unordered(*earlier, schemas[index])) {
            schemas[kept] = schemas[index];
            kept += 1;
        }
    }
    kept
}

/// A name with `_` for each character that would need escaping in a `$ref`.
pub(crate) fn reference_token(name: &str) -> String {
    name.chars().map(|c| if c.is_ascii_alphanumeric() || matches!(c, '.' | '-') { c } else { '_' }).collect()
}
