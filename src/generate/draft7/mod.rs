//! The standard dialect's bodies and draft-07 schemas.

mod body;
mod definitions;
mod object;
mod schema;

use super::workspace::Workspace;
use crate::arena::{ArenaMap, new_map};
use crate::json::Json;
use crate::types::Key;

pub(super) struct Draft7<'a, 't> {
    pub work: Workspace<'a, 't>,
    /// The bodies and schemas of named types that are the same wherever they stand, and in whichever asset.
    bodies: ArenaMap<'a, Key, Json<'a>>,
    schemas: ArenaMap<'a, Key, Json<'a>>,
    recursion: body::Recursion<'a>,
    definitions: definitions::Definitions<'a>,
}

impl<'a, 't> Draft7<'a, 't> {
    pub fn new(work: Workspace<'a, 't>) -> Self {
        let bump = work.bump;
        Self {
            work,
            bodies: new_map(bump),
            schemas: new_map(bump),
            recursion: body::Recursion::new(bump),
            definitions: definitions::Definitions::new(bump),
        }
    }

    pub fn expect_types(&mut self, count: usize) {
        self.bodies.reserve(count);
        self.schemas.reserve(2 * count);
        self.work.resolver.expect_types(count);
    }
}
