//! A schema from examples. They show which types occur, and not what is required or forbidden.

use std::ops::Range;

use bumpalo::Bump;
use smallvec::SmallVec;

use crate::arena::{ArenaMap, ArenaVec, new_map};
use crate::json::{self, Bracket, Escapes, Field, Json, Token, Visitor};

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
}

pub(super) struct Inference<'s> {
    bump: &'s Bump,
    /// The first is that of the whole.
    shapes: ArenaVec<'s, Shape<'s>>,
    /// The properties of the shapes that have many.
    by_name: ArenaMap<'s, (usize, &'s str), usize>,
}

/// Up to this many properties, searching them is faster than hashing them.
const FEW: usize = 32;

impl<'s> Inference<'s> {
    pub fn new(bump: &'s Bump) -> Self {
        let mut inference = Self { bump, shapes: ArenaVec::with_capacity_in(64, bump), by_name: new_map(bump) };
        inference.new_shape();
        inference
    }

    /// Returns whether `text` is JSON. If it is not, what stands before its fault has been added all the same.
    pub fn add(&mut self, text: &str, max_depth: usize) -> bool {
        json::walk(text, max_depth, &mut Example { text, inference: self, open: SmallVec::new(), property: 0 }).is_ok()
    }

    pub fn schema(&self) -> Json<'s> {
        let mut keywords = self.keywords(0);
        keywords.push(INFERRED);
        Json::object(self.bump, &keywords)
    }

    fn keywords(&self, index: usize) -> SmallVec<[Field<'s>; 4]> {
        let (shape, mut keywords) = (&self.shapes[index], SmallVec::new());
        let schema_of = |index| Json::object(self.bump, &self.keywords(index));
        let names = TYPES.iter().enumerate().filter(|(bit, _)| shape.types >> bit & 1 != 0);
        match &names.map(|(_, name)| Json::String(name)).collect::<SmallVec<[_; 6]>>()[..] {
            // A null stands where some value could, and says nothing of its type.
            _ if shape.types == NULL => {}
            [only] => keywords.push(("type", *only)),
            all => keywords.push(("type", Json::array(self.bump, all))),
        }
        if !shape.properties.is_empty() {
            let properties = shape.properties.iter().map(|(name, own)| (*name, schema_of(*own)));
            keywords.push(("properties", Json::object(self.bump, &properties.collect::<SmallVec<[_; 16]>>())));
        }
        if shape.types & ARRAY != 0 {
            keywords.push(("items", shape.items.map_or(Json::EMPTY_OBJECT, schema_of)));
        }
        keywords
    }

    fn new_shape(&mut self) -> usize {
        self.shapes.push(Shape { types: 0, items: None, properties: ArenaVec::new_in(self.bump) });
        self.shapes.len() - 1
    }

    fn items(&mut self, array: usize) -> usize {
        let items = self.shapes[array].items.unwrap_or_else(|| self.new_shape());
        self.shapes[array].items = Some(items);
        items
    }

    fn property(&mut self, object: usize, name: &str) -> usize {
        let listed = &self.shapes[object].properties;
        let known = match listed.iter().take(FEW).find(|(other, _)| *other == name) {
            None if listed.len() > FEW => self.by_name.get(&(object, name)).copied(),
            found => found.map(|(_, shape)| *shape),
        };
        known.unwrap_or_else(|| {
            let (name, shape) = (&*self.bump.alloc_str(name), self.new_shape());
            self.shapes[object].properties.push((name, shape));
            if self.shapes[object].properties.len() > FEW {
                self.by_name.insert((object, name), shape);
            }
            shape
        })
    }
}

struct Example<'e, 's> {
    text: &'e str,
    inference: &'e mut Inference<'s>,
    open: SmallVec<[(Bracket, usize); 16]>,
    /// The shape for the value after the last key.
    property: usize,
}

impl Example<'_, '_> {
    /// Notes the type of the next value, and returns its shape.
    fn value(&mut self, of_type: u8) -> usize {
        let shape = match self.open.last() {
            Some((Bracket::Array, array)) => self.inference.items(*array),
            Some((Bracket::Object, _)) => self.property,
            None => 0,
        };
        self.inference.shapes[shape].types |= of_type;
        shape
    }
}

impl Visitor for Example<'_, '_> {
    fn open(&mut self, bracket: Bracket, _: usize) {
        let shape = self.value(if bracket == Bracket::Object { OBJECT } else { ARRAY });
        self.open.push((bracket, shape));
    }

    fn close(&mut self, _: Bracket, _: usize) {
        self.open.pop();
    }

    fn key(&mut self, escapes: Escapes, range: Range<usize>) {
        let object = self.open.last().map_or(0, |(_, shape)| *shape);
        let name = json::string_value(self.inference.bump, self.text, escapes, range);
        self.property = self.inference.property(object, name);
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
