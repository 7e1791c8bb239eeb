//! The schema of an MSON value: a reference to its named type if that says the same, and otherwise its shape.

use bumpalo::Bump;

use super::items::plain_literal;
use super::keywords::{FILE, add_description, allow_null, has_valid_value};
use super::object::has_mixin;
use super::{Keywords, Schemas, set};
use crate::json::Json;
use crate::model::{Attrs, BaseType, Constraint, Entry, Prose, TypeId, Value};
use crate::openapi::warnings::Warning;
use crate::types::{Key, Limit, Limited, Object, Resolver, Shape, Type, Use, Validator, for_each_property, is_bare};

/// Prints one schema into `bump`, which need not outlive it.
pub(super) struct Printer<'p, 's, 'a: 's> {
    pub schemas: &'p mut Schemas<'a>,
    pub bump: &'s Bump,
    pub resolver: Resolver<'s, 's>,
    /// The types that are being written out in place.
    open: Vec<Key>,
}

/// How a value is written.
enum Spelling<'s> {
    /// A `$ref` to its type, with its own validation attributes, and these constants if it fixes the type.
    Reference(TypeId, &'s [Json<'s>]),
    /// `allOf` its parent, its mixins and its own members.
    Intersection(&'s Object<'s>),
    InPlace(Type<'s>, Shape<'s>),
}

/// The first type that a value inherits or includes, and where it does.
fn first_named(value: &Value<'_>) -> Option<(TypeId, crate::source::Loc)> {
    let included = |entry: &Entry<'_>| match entry {
        Entry::Mixin(mixin) => Some((mixin.named?, mixin.loc)),
        Entry::OneOf(group) => {
            group.choices.iter().find_map(|choice| first_named(&Value { entries: choice.entries, ..*value }))
        }
        _ => None,
    };
    value.named.map(|id| (id, value.loc)).or_else(|| value.entries.iter().find_map(included))
}

impl<'p, 's, 'a> Printer<'p, 's, 'a> {
    pub fn new(schemas: &'p mut Schemas<'a>, bump: &'s Bump) -> Self {
        Self { resolver: Resolver::new(bump, schemas.types, &schemas.options), schemas, bump, open: Vec::new() }
    }

    pub fn reference(&self, id: TypeId) -> Json<'s> {
        self.schemas.reference(id)
    }

    pub fn description(&self, prose: Prose<'s>) -> &'s str {
        self.schemas.descriptions.of_item(prose)
    }

    /// `description` is that of the value's property.
    pub fn value(&mut self, used: Use<'s>, description: &'s str) -> Json<'s> {
        let mut keywords = self.keywords(used);
        add_description(&mut keywords, [description, self.description(used.value.more.description)], self.bump);
        self.add_examples(&mut keywords, used);
        Json::object(self.bump, &keywords)
    }

    /// The keywords that say what the value may be.
    pub fn keywords(&mut self, used: Use<'s>) -> Keywords<'s> {
        let (value, mut keywords) = (used.value, Keywords::new());
        self.schemas.spend(1);
        self.schemas.depth += 1;
        let mut is_nullable = value.attrs.has(Attrs::NULLABLE);
        match self.within_limits(value, |printer| printer.spelling(used)).or_else(|| self.last_resort(used)) {
            Some(Spelling::Reference(id, constants)) => {
                keywords.extend_from_slice(self.reference(id).fields());
                self.add_constants(&mut keywords, constants);
                self.add_constraints(&mut keywords, value, value.constraints());
                let is_alone = keywords.len() == 1;
                is_nullable =
                    if is_alone { is_nullable && !self.allows_null(id) } else { is_nullable || self.allows_null(id) };
            }
            Some(Spelling::Intersection(object)) => {
                self.add_object(&mut keywords, object);
                is_nullable |= value.named.is_some_and(|id| self.allows_null(id));
            }
            Some(Spelling::InPlace(of, shape)) => {
                self.open.push(of.key());
                self.add_shape(&mut keywords, of, shape, value);
                self.open.pop();
                is_nullable = of.is_nullable();
            }
            None if value.base == BaseType::Array => {
                keywords.extend([("type", Json::String("array")), ("items", Json::EMPTY_OBJECT)])
            }
            None => {}
        }
        if is_nullable {
            allow_null(self.bump, &mut keywords);
        }
        self.schemas.depth -= 1;
        keywords
    }

    fn allows_null(&mut self, id: TypeId) -> bool {
        self.counted(|printer| printer.resolver.named(id)).is_ok_and(Type::is_nullable)
    }

    fn spelling(&mut self, used: Use<'s>) -> Limited<Spelling<'s>> {
        let value = used.value;
        if let Some(id) = value.named {
            if is_bare(value) && used.adds_no_rigour() {
                return Ok(Spelling::Reference(id, &[]));
            }
            if let Some(constants) = self.narrowing(used, id)? {
                return Ok(Spelling::Reference(id, constants));
            }
        }
        let has_parts = value.named.is_some() || has_mixin(value);
        if has_parts
            && value.base == BaseType::Object
            && let Some(object) = self.intersection(used)?
        {
            return Ok(Spelling::Intersection(object));
        }
        let of = self.resolver.resolve(used)?;
        let (shape, mut is_borrowed) = (self.resolver.shape(of)?, has_parts);
        if let Shape::Object(object @ Object { is_plain: false, .. }) = shape {
            for_each_property(object.members, &mut |property| is_borrowed |= property.mixin.is_some());
        }
        // Half of the depth is kept for the content of what is written out.
        if is_borrowed && (self.schemas.steps_left == 0 || self.schemas.depth > self.schemas.max_depth / 2) {
            return Err(Limit::Depth);
        }
        Ok(Spelling::InPlace(of, shape))
    }

    /// Whether a use allows no more than its type `id`, and keywords beside a `$ref` can say the rest: its constants.
    fn narrowing(&mut self, used: Use<'s>, id: TypeId) -> Limited<Option<&'s [Json<'s>]>> {
        let value = used.value;
        if !value.entries.is_empty() && value.base != BaseType::Enum {
            return Ok(None);
        }
        let (of, parent) = (self.resolver.resolve(used)?, self.resolver.named(id)?);
        self.resolver.spend(value.constraints().count() * parent.constraints().count())?;
        // Writing out a fixed type that has itself as a member would go on for ever.
        if value.entries.is_empty() && self.open.contains(&of.key()) {
            return Ok(Some(&[]));
        }
        if value.constraints().any(|(kind, _)| parent.limit(kind).is_some()) {
            return Ok(None);
        }
        if matches!(value.base, BaseType::Array | BaseType::Object) {
            return Ok((of.is_as_rigid_as(parent) || self.schemas.types[id].json.is_some()).then_some(&[]));
        }
        Ok(match self.resolver.shape(parent)? {
            Shape::Enum(members) => {
                let mut is_same =
                    of.is_as_rigid_as(parent) || members.iter().all(|own| own.used.value.base.is_primitive());
                for entry in value.entries {
                    let Some(literal) = entry.as_item().and_then(plain_literal) else { return Ok(None) };
                    is_same &= Validator::new(&mut self.resolver, &mut |_, _| false).admits(parent, literal)?;
                }
                is_same.then_some(&[])
            }
            Shape::Constants(_) => value.literal.is_none().then_some(&[]),
            _ => Some(if let Shape::Constants(all) = self.resolver.shape(of)? { all } else { &[] }),
        })
    }

    pub fn intersection(&mut self, used: Use<'s>) -> Limited<Option<&'s Object<'s>>> {
        if !self.resolver.is_intersection(used)? {
            return Ok(None);
        }
        // It takes no more work than the question did.
        self.resolver.allow(usize::MAX);
        Ok(Some(self.resolver.intersection(used)))
    }

    /// Past the limits, references have to do.
    fn last_resort(&mut self, used: Use<'s>) -> Option<Spelling<'s>> {
        self.resolver.allow(0);
        let spelling = match used.value.named {
            Some(id) if used.value.entries.is_empty() => Some(Spelling::Reference(id, &[])),
            _ => {
                (used.value.base == BaseType::Object).then(|| Spelling::Intersection(self.resolver.intersection(used)))
            }
        };
        self.resolver.take_steps();
        spelling
    }

    /// Takes the resolver's work from the budget.
    fn counted<T>(&mut self, work: impl FnOnce(&mut Self) -> Limited<T>) -> Limited<T> {
        self.resolver.allow(self.schemas.steps_left);
        let result = work(self);
        self.schemas.spend(self.resolver.take_steps());
        result
    }

    /// Warns if the limits forbid writing out the types that `value` inherits or includes.
    pub fn within_limits<T>(&mut self, value: &Value<'s>, work: impl FnOnce(&mut Self) -> Limited<T>) -> Option<T> {
        let result = self.counted(work).ok();
        if let (None, Some((id, loc))) = (&result, result.is_none().then(|| first_named(value)).flatten()) {
            let named = &self.schemas.types[id];
            self.schemas.warnings.add(if loc.is_none() { named.loc } else { loc }, Warning::OnlyReferred(named.name));
        }
        result
    }

    /// Whether a use allows a value. Nothing if that cannot be told.
    pub fn verdict(&mut self, used: Use<'s>, value: Json<'s>) -> Option<bool> {
        let mut is_sure = true;
        let verdict = self.counted(|Printer { schemas, resolver, .. }| {
            let of = resolver.resolve(used)?;
            let judge = &mut |id, value| {
                let verdict = schemas.verdict(schemas.reference(id), value);
                is_sure &= verdict.is_some();
                verdict == Some(true)
            };
            Validator::new(resolver, judge).for_examples().admits(of, value)
        });
        verdict.ok().filter(|_| is_sure)
    }

    fn add_shape(&mut self, keywords: &mut Keywords<'s>, of: Type<'s>, shape: Shape<'s>, value: &Value<'s>) {
        match shape {
            _ if of.is_undefined() => return,
            Shape::Any => return,
            Shape::Authored(id) => return keywords.extend_from_slice(self.reference(id).fields()),
            Shape::Object(object) => return self.add_object(keywords, object),
            Shape::Enum(members) => {
                self.add_enum(keywords, members);
                if of.is_integer() && super::get(keywords, "type") == Some(Json::String("number")) {
                    set(keywords, "type", Json::String("integer"));
                }
                return;
            }
            Shape::Array(array) => self.add_array(keywords, array),
            _ if of.base() == BaseType::File || value.type_name == "file" => keywords.extend(FILE),
            _ if of.is_integer() => keywords.push(("type", Json::String("integer"))),
            _ => keywords.push(("type", Json::String(of.base().name()))),
        }
        if let Shape::Constants(all) = shape {
            self.add_constants(keywords, all);
        }
        self.add_constraints(keywords, value, of.constraints());
    }

    fn add_constants(&self, keywords: &mut Keywords<'s>, constants: &[Json<'s>]) {
        match constants {
            [] => {}
            [only] => keywords.push(("const", *only)),
            all => keywords.push(("enum", Json::array(self.bump, all))),
        }
    }

    fn add_constraints(
        &mut self,
        keywords: &mut Keywords<'s>,
        value: &Value<'s>,
        all: impl Iterator<Item = (Constraint, Json<'s>)>,
    ) {
        for (constraint, limit) in all {
            self.schemas.spend(1);
            match constraint.keyword(value.base).filter(|keyword| has_valid_value(keyword, limit) == Some(true)) {
                Some(keyword) => set(keywords, keyword, limit),
                None => {
                    let name = constraint.element_name();
                    let key = bumpalo::format!(in self.bump, "x-apib-{}", name).into_bump_str();
                    self.schemas.warnings.moved(value.loc, Warning::MisplacedConstraint(name), key);
                    set(keywords, key, limit);
                }
            }
        }
    }
}
