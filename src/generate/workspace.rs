//! What every kind of asset is built with.

use bumpalo::Bump;

use crate::Options;
use crate::arena::ArenaVec;
use crate::json::{Field, Json, keep_last_of_each};
use crate::mson::Types;
use crate::types::{Limit, Limited, Resolver};

/// A property of an object whose schema is being built.
#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    pub name: &'a str,
    pub schema: Json<'a>,
    pub is_required: bool,
}

pub(super) struct Workspace<'a, 't> {
    pub bump: &'a Bump,
    pub types: &'t Types<'a>,
    /// It also counts the steps of the asset being built.
    pub resolver: Resolver<'a, 't>,
    // Working stacks: a container notes the height, pushes its children, and takes them off when it ends.
    pub fields: ArenaVec<'a, Field<'a>>,
    pub items: ArenaVec<'a, Json<'a>>,
    pub properties: ArenaVec<'a, Declared<'a>>,
    depth: usize,
    pub max_depth: usize,
}

impl<'a, 't> Workspace<'a, 't> {
    pub fn new(bump: &'a Bump, types: &'t Types<'a>, options: &Options) -> Self {
        Self {
            bump,
            types,
            resolver: Resolver::new(bump, types, options),
            fields: ArenaVec::new_in(bump),
            items: ArenaVec::new_in(bump),
            properties: ArenaVec::new_in(bump),
            depth: 0,
            max_depth: options.limits.nesting,
        }
    }

    /// Drops what an asset left behind when it met a limit. Returns the steps that it took.
    pub fn reset(&mut self) -> usize {
        self.depth = 0;
        self.fields.clear();
        self.items.clear();
        self.properties.clear();
        self.resolver.take_steps()
    }

    /// Goes one level deeper, until [`ascend`](Self::ascend).
    #[inline]
    pub fn descend(&mut self) -> Limited<()> {
        self.resolver.spend(1)?;
        if self.depth > self.max_depth {
            return Err(Limit::Depth);
        }
        self.depth += 1;
        Ok(())
    }

    #[inline]
    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    #[inline]
    pub fn push_field(&mut self, name: &'a str, value: Json<'a>) {
        self.fields.push((name, value));
    }

    /// Leaves one field of each name from `mark` on: the last, in the place of the first.
    pub fn drop_repeated_fields(&mut self, mark: usize) {
        let count = keep_last_of_each(self.bump, &mut self.fields[mark..], |field| Some(field.0));
        self.fields.truncate(mark + count);
    }

    /// An object of the fields from `mark` on. Of those that have one name, the last counts.
    pub fn take_object(&mut self, mark: usize) -> Json<'a> {
        self.drop_repeated_fields(mark);
        self.take_distinct_fields(mark)
    }

    /// The same, where no name can be there twice.
    #[inline]
    pub fn take_distinct_fields(&mut self, mark: usize) -> Json<'a> {
        let object = Json::object(self.bump, &self.fields[mark..]);
        self.fields.truncate(mark);
        object
    }

    #[inline]
    pub fn take_array(&mut self, mark: usize) -> Json<'a> {
        let array = Json::array(self.bump, &self.items[mark..]);
        self.items.truncate(mark);
        array
    }

    /// Makes the items from `mark` on the value of a keyword, if there are any.
    #[inline]
    pub fn push_list(&mut self, keyword: &'a str, mark: usize) {
        if self.items.len() > mark {
            let list = self.take_array(mark);
            self.push_field(keyword, list);
        }
    }

    /// The keywords of an array that has the items whose schemas are there from `mark` on, and then any `others`.
    pub fn push_tuple(&mut self, mark: usize, others: Json<'a>) {
        let items = self.take_array(mark);
        let count = Json::count(self.bump, items.items().len());
        self.fields.extend([("minItems", count), ("items", items), ("additionalItems", others)]);
    }

    /// A schema with one keyword, whose value is a list.
    pub fn list_schema(&self, keyword: &'a str, list: &[Json<'a>]) -> Json<'a> {
        Json::object(self.bump, &[(keyword, Json::array(self.bump, list))])
    }

    /// The value of a `$ref` to an entry in `definitions`.
    pub fn pointer(&self, name: &str) -> Json<'a> {
        Json::String(bumpalo::format!(in self.bump, "{}{}", DEFINITIONS, name).into_bump_str())
    }
}

pub(super) const DEFINITIONS: &str = "#/definitions/";

/// `{"type": "string"}` and its like, which most members have, with no allocation.
macro_rules! type_only {
    ($name:literal) => {{
        static SCHEMA: $crate::json::Container<'static, $crate::json::Field<'static>> =
            $crate::json::Container::of_one_text(&[("type", Json::String($name))]);
        Json::Object(&SCHEMA)
    }};
}
pub(super) use type_only;
