//! A draft-04 schema. A value takes one of four [`Form`]s, and each form has its keywords in a set order.

use super::{Draft4, has_members};
use crate::generate::workspace::type_only;
use crate::json::Json;
use crate::model::{Attrs, BaseType, TypeId, Value};
use crate::types::Limited;

/// What becomes of the named objects, arrays and enums at and below a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TypeUse {
    /// They are written out, unless that would be inside themselves.
    InPlace,
    /// They are references: in arrays, and all through a recursive type.
    Referred,
    /// The same, for the value that is an entry in `definitions`. That is never nullable: its references say so.
    Defined,
}

/// What a value takes from its surroundings.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// `fixed`, or nothing.
    pub attrs: Attrs,
    pub types: TypeUse,
}

enum Form {
    /// A primitive value, or one with neither a named type nor members.
    Leaf,
    Reference(TypeId),
    /// An enum that adds members to a type that is referred to.
    ExtendedEnum(TypeId),
    /// The members of all its layers, written out.
    Container,
}

/// A value that is written out, as the resolver finds it.
pub(super) struct Shape<'a, 'l> {
    /// The value after its ancestors, the furthest first.
    pub layers: &'l [&'a Value<'a>],
    pub scope: Scope,
    pub is_nullable: bool,
}

impl Shape<'_, '_> {
    /// Whether a layer's members are `fixed` or `fixed-type`: by the scope, by its parent, by itself or by an heir.
    pub fn attrs_in(&self, layer: usize) -> Attrs {
        let layers = &self.layers[layer.saturating_sub(1)..];
        layers.iter().fold(self.scope.attrs, |attrs, layer| attrs.with(layer.attrs)).only(Attrs::CLOSED)
    }
}

impl<'a> Draft4<'a, '_> {
    /// `description` is that of the value's property.
    pub(super) fn schema(&mut self, value: &'a Value<'a>, scope: Scope, description: &'a str) -> Limited<Json<'a>> {
        self.work.descend()?;
        let (keywords, properties) = (self.work.fields.len(), self.work.properties.len());
        match self.form(value, scope) {
            Form::Leaf if value.named.is_some() => self.push_named_primitive(value),
            Form::Leaf => self.push_leaf(value, scope.attrs.with(value.attrs)),
            Form::Reference(id) => {
                self.push_reference(id, value.attrs.has(Attrs::NULLABLE) && scope.types != TypeUse::Defined);
                self.push_default(&[value]);
            }
            Form::ExtendedEnum(id) => self.push_extended_enum(id, value, scope)?,
            Form::Container => self.push_container(value, scope)?,
        }
        if !description.is_empty() {
            self.work.push_field("description", Json::String(description));
        }
        self.push_properties(properties);
        self.work.ascend();
        Ok(self.work.take_object(keywords))
    }

    fn form(&self, value: &Value<'a>, scope: Scope) -> Form {
        match (value.named, value.base) {
            (_, base) if base.is_primitive() => Form::Leaf,
            (None, _) if !has_members(value) => Form::Leaf,
            (None, _) => Form::Container,
            (Some(id), _) if self.is_inside_type_of(value) => Form::Reference(id),
            (Some(_), _) if scope.types == TypeUse::InPlace => Form::Container,
            (Some(_), BaseType::Object) if has_members(value) => Form::Container,
            (Some(id), BaseType::Enum) if has_members(value) => Form::ExtendedEnum(id),
            (Some(id), _) => Form::Reference(id),
        }
    }

    fn is_inside_type_of(&self, value: &Value<'a>) -> bool {
        value.base == BaseType::Object && value.named.is_some_and(|id| self.path.contains(&id))
    }

    fn push_leaf(&mut self, value: &'a Value<'a>, attrs: Attrs) {
        let is_nullable = attrs.has(Attrs::NULLABLE);
        let base = if value.base == BaseType::File { BaseType::String } else { value.base };
        self.push_default(&[value]);
        self.push_type(Json::String(base.name()), is_nullable);
        if let Some(literal) = value.literal
            && attrs.has(Attrs::FIXED)
            && !attrs.has(Attrs::SAMPLE)
        {
            let admitted: &[_] = if is_nullable { &[literal, Json::Null] } else { &[literal] };
            self.work.push_field("enum", Json::array(self.work.bump, admitted));
        }
        if attrs.has(Attrs::CLOSED) && (base == BaseType::Object || is_nullable) {
            self.work.push_field("additionalProperties", Json::Bool(false));
        }
        if value.base == BaseType::File {
            self.work.push_field("contentEncoding", Json::String("base64"));
        }
        if !is_nullable {
            self.push_constraints(value, base);
        }
    }

    /// Only the constraints of the type itself count, and `fixed` does not.
    fn push_named_primitive(&mut self, value: &'a Value<'a>) {
        self.push_type(Json::String(value.base.name()), value.attrs.has(Attrs::NULLABLE));
        if let Some(content) = self.type_of(value)
            && value.base != BaseType::File
        {
            self.push_constraints(content, value.base);
        }
        self.push_default(&[value]);
    }

    fn push_reference(&mut self, id: TypeId, is_nullable: bool) {
        let reference = self.refer_to(id);
        if is_nullable {
            self.work.push_field("oneOf", Json::array(self.work.bump, &[reference, type_only!("null")]));
        } else {
            self.work.fields.extend_from_slice_copy(reference.fields());
        }
    }

    fn refer_to(&mut self, id: TypeId) -> Json<'a> {
        self.referred.push(id);
        Json::object(self.work.bump, &[("$ref", self.work.pointer(self.work.types[id].name))])
    }

    fn push_extended_enum(&mut self, id: TypeId, value: &'a Value<'a>, scope: Scope) -> Limited<()> {
        let inherited = self.refer_to(id);
        let mark = self.work.fields.len();
        self.push_enum_keywords(&Shape { layers: &[value], scope, is_nullable: false })?;
        let own = self.work.take_object(mark);
        self.work.push_field("anyOf", Json::array(self.work.bump, &[inherited, own]));
        self.push_default(&[value]);
        Ok(())
    }

    fn push_container(&mut self, value: &'a Value<'a>, scope: Scope) -> Limited<()> {
        let all_layers = self.work.resolver.layers(value)?;
        let mut layers = &all_layers[..];
        // An ancestor whose parent is being written out already is only a reference to that parent.
        if let Some(cut) = layers.iter().rposition(|layer| self.is_inside_type_of(layer)) {
            if let Some(parent) = layers[cut].named {
                self.push_reference(parent, layers[cut].attrs.has(Attrs::NULLABLE));
            }
            layers = &layers[cut + 1..];
        }
        // An object is listed in `definitions` even where its members have it written out.
        if scope.types == TypeUse::Referred {
            self.referred.extend(value.named);
        }
        // Only a use that adds no members takes `nullable` from its type.
        let attrs = match layers {
            [.., of_type, _] if !has_members(value) => value.attrs.with(of_type.attrs),
            _ => value.attrs,
        };
        let is_nullable = attrs.has(Attrs::NULLABLE)
            && match scope.types {
                TypeUse::InPlace => true,
                TypeUse::Referred => value.named.is_none(),
                TypeUse::Defined => false,
            };
        let shape = Shape { layers, scope, is_nullable };
        match value.base {
            BaseType::Array => self.push_array_keywords(&shape)?,
            BaseType::Enum => self.push_enum_keywords(&shape)?,
            _ => self.push_object_keywords(&shape)?,
        }
        self.push_default(layers);
        for layer in layers {
            self.push_constraints(layer, value.base);
        }
        Ok(())
    }

    pub(super) fn push_type(&mut self, name: Json<'a>, is_nullable: bool) {
        let types = if is_nullable { Json::array(self.work.bump, &[name, Json::String("null")]) } else { name };
        self.work.push_field("type", types);
    }

    /// The default of the nearest layer that has one.
    fn push_default(&mut self, layers: &[&Value<'a>]) {
        if let Some(default) = layers.iter().rev().find_map(|layer| self.default_of(layer)) {
            let default = self.sample_json(default);
            self.work.push_field("default", default);
        }
    }

    fn push_constraints(&mut self, value: &Value<'a>, base: BaseType) {
        for (constraint, limit) in value.constraints() {
            if let Some(keyword) = constraint.keyword(base) {
                self.work.push_field(keyword, limit);
            }
        }
    }
}
