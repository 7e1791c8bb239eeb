//! Makes one asset in the dialect's form, within the limits, and only once for equal Attributes.

use bumpalo::Bump;

use super::Budget;
use super::draft4::Draft4;
use super::draft7::Draft7;
use super::workspace::Workspace;
use crate::Options;
use crate::arena::{ArenaMap, new_map};
use crate::dialect::Generation;
use crate::json::Json;
use crate::model::{Attrs, TypeId, Value};
use crate::mson::Types;
use crate::types::{Limit, Limited, is_bare};

/// What a step of an abandoned asset takes from the document's budget: about the memory that it leaves behind.
const BYTES_PER_WASTED_STEP: usize = 32;
/// A schema spends up to this many levels of JSON on each level of the data.
const SCHEMA_LEVELS: usize = 4;

/// How many assets are kept for later payloads, besides two for each named type.
const MAX_KEPT_ASSETS: usize = 2048;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Body,
    Schema,
}

#[derive(Clone, Copy)]
pub(super) struct Asset<'a> {
    pub json: Json<'a>,
    /// A body with all the choices of each One Of, if the dialect shows that and there are any.
    pub template: Option<Json<'a>>,
}

impl<'a> Asset<'a> {
    fn largest(self) -> Json<'a> {
        self.template.unwrap_or(self.json)
    }
}

/// What an asset is made from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    /// Attributes that only name a type.
    Type(TypeId, Attrs),
    /// Any others, by their address.
    Value(usize),
}

enum Form<'a, 't> {
    Draft7(Draft7<'a, 't>),
    Draft4(Draft4<'a, 't>),
}

pub(super) struct Maker<'a, 't> {
    options: &'t Options,
    form: Form<'a, 't>,
    made: ArenaMap<'a, (Kind, Subject), Limited<Asset<'a>>>,
    max_kept: usize,
}

impl<'a, 't> Maker<'a, 't> {
    pub fn new(bump: &'a Bump, types: &'t Types<'a>, options: &'t Options) -> Self {
        let work = Workspace::new(bump, types, options);
        let form = match options.dialect.rules().generation {
            Generation::Draft7 => Form::Draft7(Draft7::new(work)),
            Generation::Draft4 => Form::Draft4(Draft4::new(work)),
        };
        Self { options, form, made: new_map(bump), max_kept: MAX_KEPT_ASSETS + 2 * types.all.len() }
    }

    /// Makes room for the assets of `count` named types. A table that grows is hashed anew.
    pub fn expect_types(&mut self, count: usize) {
        self.made.reserve(2 * count);
        if let Form::Draft7(form) = &mut self.form {
            form.expect_types(count);
        }
    }

    /// Takes the bytes of the asset, and the work for it, from the `budget`.
    pub fn make(&mut self, kind: Kind, value: &'a Value<'a>, budget: &mut Budget) -> Limited<Asset<'a>> {
        let subject = match value.named {
            Some(id) if is_bare(value) && !value.has_list => Subject::Type(id, value.attrs),
            _ => Subject::Value(std::ptr::from_ref(value).addr()),
        };
        let made = match self.made.get(&(kind, subject)) {
            Some(made) => *made,
            None => {
                if self.made.len() >= self.max_kept {
                    self.made.clear();
                    self.workspace().resolver.forget();
                }
                let made = self.build(kind, value);
                let cost = if made.is_ok() { 1 } else { BYTES_PER_WASTED_STEP };
                budget.spend(self.workspace().reset().saturating_mul(cost));
                self.made.insert((kind, subject), made);
                made
            }
        };
        let asset = made?;
        budget.spend(asset.largest().size().bytes as usize);
        Ok(asset)
    }

    fn build(&mut self, kind: Kind, value: &'a Value<'a>) -> Limited<Asset<'a>> {
        let (json, template) = match (&mut self.form, kind) {
            (Form::Draft7(form), Kind::Body) => (form.root_body(value)?, None),
            (Form::Draft7(form), Kind::Schema) => (form.root_schema(value)?, None),
            (Form::Draft4(form), Kind::Body) => form.root_body(value)?,
            (Form::Draft4(form), Kind::Schema) => (form.root_schema(value)?, None),
        };
        self.check_limits(kind, Asset { json, template })
    }

    /// Shared nodes take few steps to build, however large they are when printed.
    fn check_limits(&self, kind: Kind, asset: Asset<'a>) -> Limited<Asset<'a>> {
        let (size, limits) = (asset.largest().size(), &self.options.limits);
        let levels = if kind == Kind::Body { 1 } else { SCHEMA_LEVELS };
        if size.bytes as usize > limits.asset_size {
            Err(Limit::Size)
        } else if size.depth as usize > limits.nesting * levels {
            Err(Limit::Depth)
        } else {
            Ok(asset)
        }
    }

    fn workspace(&mut self) -> &mut Workspace<'a, 't> {
        match &mut self.form {
            Form::Draft7(form) => &mut form.work,
            Form::Draft4(form) => &mut form.work,
        }
    }
}
