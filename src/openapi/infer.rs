//! A schema from examples. They show which types occur, and not what is required or forbidden.

use std::ops::Range;

use bumpalo::Bump;
use smallvec::SmallVec;

use crate::arena::{ArenaMap, ArenaVec, new_map};
use crate::json::{self, Bracket, Container, Escapes, Field, Json, Token, Visitor};

pub(super) const INFERRED: Field<'static> = ("x-apib-inferred", Json::Bool(true));

/// The order in which a schema lists its types.
const TYPES: [&str; 6] = ["object", "array", "string", "number", "boolean", "null"];
const OBJECT: u8 = 1;
const ARRAY: u8 = 2;
const STRING: u8 = 4;
const NUMBER: u8 = 8;
const BOOLEAN: u8 = 16;
const NULL: u8 = 32;

/// All that the examples have at one path. All items of an array are at the same one.
struct Shape<'s> {
    /// A bit for each of the [`TYPES`].
    types: u8,
    items: Option<usize>,
    properties: ArenaVec<'s, (&'s str, usize)>,
    /// The [`name_bit`] of each property.
    name_bits: u64,
    /// For a property, its place in the list of its object, and the number of the last object that had it.
    place: usize,
    last_object: usize,
}

/// What an example turned out to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Json,
    JsonWithRepeatedKey,
    NoJson,
}

pub(super) struct Inference<'s> {
    bump: &'s Bump,
    /// The first is that of the whole.
    shapes: ArenaVec<'s, Shape<'s>>,
    /// The properties of the shapes that have many.
    by_name: ArenaMap<'s, (usize, &'s str), usize>,
    /// How many containers the examples have had.
    opened: usize,
}

/// Up to this many properties, searching them is faster than hashing them.
const FEW: usize = 32;

/// Most properties have one of these schemas.
static OF_STRING: Container<'_, Field<'_>> = Container::of_one_text(&[("type", Json::String("string"))]);
static OF_NUMBER: Container<'_, Field<'_>> = Container::of_one_text(&[("type", Json::String("number"))]);
static OF_BOOLEAN: Container<'_, Field<'_>> = Container::of_one_text(&[("type", Json::String("boolean"))]);

/// Names that differ in their length or at their ends mostly get different bits.
fn name_bit(name: &str) -> u64 {
    let (first, last) = (name.bytes().next().unwrap_or(0), name.bytes().next_back().unwrap_or(0));
    1 << (u32::from_le_bytes([first, last, name.len() as u8, 0]).wrapping_mul(0x9E37_79B9) >> 26)
}

impl<'s> Inference<'s> {
    pub fn new(bump: &'s Bump) -> Self {
        let mut inference =
            Self { bump, shapes: ArenaVec::with_capacity_in(64, bump), by_name: new_map(bump), opened: 0 };
        inference.new_shape();
        inference
    }

    /// If `text` is not JSON, what stands before its fault has been added all the same.
    pub fn add(&mut self, text: &str, max_depth: usize) -> Verdict {
        let mut example = Example { text, inference: self, open: SmallVec::new(), property: 0, verdict: Verdict::Json };
        if json::walk(text, max_depth, &mut example).is_ok() { example.verdict } else { Verdict::NoJson }
    }

    pub fn schema(&self) -> Json<'s> {
        let mut keywords = self.keywords(0);
        keywords.push(INFERRED);
        Json::object(self.bump, &keywords)
    }

    fn schema_of(&self, index: usize) -> Json<'s> {
        match self.shapes[index].types {
            STRING => Json::Object(&OF_STRING),
            NUMBER => Json::Object(&OF_NUMBER),
            BOOLEAN => Json::Object(&OF_BOOLEAN),
            NULL => Json::EMPTY_OBJECT,
            _ => Json::object(self.bump, &self.keywords(index)),
        }
    }

    fn keywords(&self, index: usize) -> SmallVec<[Field<'s>; 4]> {
        let (shape, mut keywords) = (&self.shapes[index], SmallVec::new());
        let names = TYPES.iter().enumerate().filter(|(bit, _)| shape.types >> bit & 1 != 0);
        match &names.map(|(_, name)| Json::String(name)).collect::<SmallVec<[_; 6]>>()[..] {
            // A null stands where some value could, and says nothing of its type.
            _ if shape.types == NULL => {}
            [only] => keywords.push(("type", *only)),
            all => keywords.push(("type", Json::array(self.bump, all))),
        }
        if !shape.properties.is_empty() {
            let properties = shape.properties.iter().map(|(name, own)| (*name, self.schema_of(*own)));
            keywords.push(("properties", Json::object(self.bump, &properties.collect::<SmallVec<[_; 16]>>())));
        }
        if shape.types & ARRAY != 0 {
            keywords.push(("items", shape.items.map_or(Json::EMPTY_OBJECT, |items| self.schema_of(items))));
        }
        keywords
    }

    fn new_shape(&mut self) -> usize {
        let properties = ArenaVec::new_in(self.bump);
        self.shapes.push(Shape { types: 0, items: None, properties, name_bits: 0, place: 0, last_object: 0 });
        self.shapes.len() - 1
    }

    fn items(&mut self, array: usize) -> usize {
        let items = self.shapes[array].items.unwrap_or_else(|| self.new_shape());
        self.shapes[array].items = Some(items);
        items
    }

    /// The objects at one path mostly have their keys in one order, so it pays to look at the `expected` place first.
    #[inline]
    fn property(&mut self, object: usize, name: &str, expected: usize) -> usize {
        match self.shapes[object].properties.get(expected) {
            Some((other, shape)) if *other == name => *shape,
            _ => self.find_property(object, name).unwrap_or_else(|| self.new_property(object, name)),
        }
    }

    fn find_property(&self, object: usize, name: &str) -> Option<usize> {
        let Shape { properties, name_bits, .. } = &self.shapes[object];
        if name_bits & name_bit(name) == 0 {
            return None;
        }
        match properties.iter().take(FEW).find(|(other, _)| *other == name) {
            None if properties.len() > FEW => self.by_name.get(&(object, name)).copied(),
            found => found.map(|(_, shape)| *shape),
        }
    }

    fn new_property(&mut self, object: usize, name: &str) -> usize {
        let (name, shape) = (&*self.bump.alloc_str(name), self.new_shape());
        let place = self.shapes[object].properties.len();
        self.shapes[shape].place = place;
        self.shapes[object].properties.push((name, shape));
        self.shapes[object].name_bits |= name_bit(name);
        if place >= FEW {
            self.by_name.insert((object, name), shape);
        }
        shape
    }
}

/// A container whose end is still to come.
struct Open {
    bracket: Bracket,
    shape: usize,
    /// Counts from 1, in the order of opening.
    number: usize,
    /// The place after that of its last key.
    next_place: usize,
}

struct Example<'e, 's> {
    text: &'e str,
    inference: &'e mut Inference<'s>,
    open: SmallVec<[Open; 16]>,
    /// The shape for the value after the last key.
    property: usize,
    verdict: Verdict,
}

impl Example<'_, '_> {
    /// Notes the type of the next value, and returns its shape.
    #[inline]
    fn value(&mut self, of_type: u8) -> usize {
        let shape = match self.open.last() {
            Some(array) if array.bracket == Bracket::Array => self.inference.items(array.shape),
            Some(_) => self.property,
            None => 0,
        };
        self.inference.shapes[shape].types |= of_type;
        shape
    }
}

impl Visitor for Example<'_, '_> {
    fn open(&mut self, bracket: Bracket, _: usize) {
        let shape = self.value(if bracket == Bracket::Object { OBJECT } else { ARRAY });
        self.inference.opened += 1;
        self.open.push(Open { bracket, shape, number: self.inference.opened, next_place: 0 });
    }

    fn close(&mut self, _: Bracket, _: usize) {
        self.open.pop();
    }

    fn key(&mut self, escapes: Escapes, range: Range<usize>) {
        let Some(object) = self.open.last_mut() else { return };
        let name = json::string_value(self.inference.bump, self.text, escapes, range);
        self.property = self.inference.property(object.shape, name, object.next_place);
        let property = &mut self.inference.shapes[self.property];
        object.next_place = property.place + 1;
        if std::mem::replace(&mut property.last_object, object.number) == object.number {
            self.verdict = Verdict::JsonWithRepeatedKey;
        }
    }

    fn scalar(&mut self, token: Token, _: Range<usize>) {
        self.value(match token {
            Token::String(_) => STRING,
            // That an example has no fraction does not rule one out.
            Token::Number => NUMBER,
            Token::Bool(_) => BOOLEAN,
            _ => NULL,
        });
    }
}
