//! The schemas of parameters. Their types are free text, and their values are text until a type says otherwise.

use bumpalo::Bump;
use smallvec::SmallVec;

use super::examples::sample;
use super::keywords::{FILE, add_members, any_of};
use super::{Keywords, Schemas};
use crate::arena::ArenaMap;
use crate::json::{self, Container, Field, Json, is_number};
use crate::model::{BaseType, Parameter, TypeId};
use crate::openapi::groups::Groups;
use crate::scan::inline::strip_code_span;
use crate::types::Resolver;

pub(super) type Known<'a> = ArenaMap<'a, *const Parameter<'a>, (Json<'a>, Kind)>;

/// How the text of a value is read.
#[derive(Clone, Copy)]
pub(in crate::openapi) struct Kind {
    /// The JSON Schema type of the value, or of each item.
    scalar: &'static str,
    is_list: bool,
}

const TEXT: Kind = Kind { scalar: "string", is_list: false };

/// The JSON Schema types, each with the names that authors use for it.
const SPELLINGS: [(&str, &[&str]); 5] = [
    ("string", &["string", "str", "text", "enum", ""]),
    ("number", &["number", "float", "double", "decimal"]),
    ("integer", &["integer", "int", "long", "int32", "int64"]),
    ("boolean", &["boolean", "bool"]),
    ("object", &["object"]),
];

/// More than any value of a parameter nests.
const MAX_VALUE_DEPTH: usize = 16;

impl Kind {
    pub fn has_parts(self) -> bool {
        self.is_list || self.scalar == "object"
    }

    /// Text that is not of the type stays text.
    pub fn value<'a>(self, bump: &'a Bump, text: &'a str) -> Json<'a> {
        let opener = if self.is_list { '[' } else { '{' };
        if self.has_parts()
            && text.starts_with(opener)
            && let Some(written) = json::read(bump, text, MAX_VALUE_DEPTH)
        {
            return written;
        }
        if !self.is_list {
            return self.scalar(text);
        }
        let items = text.split(',').map(|item| self.scalar(strip_code_span(item.trim_ascii())));
        Json::array(bump, &items.collect::<SmallVec<[_; 8]>>())
    }

    fn scalar(self, text: &str) -> Json<'_> {
        match self.scalar {
            "number" | "integer" if is_number(text) => Json::Number(text),
            "boolean" if text.eq_ignore_ascii_case("true") => Json::Bool(true),
            "boolean" if text.eq_ignore_ascii_case("false") => Json::Bool(false),
            _ => Json::String(text),
        }
    }
}

fn says_type(parameter: &Parameter<'_>) -> bool {
    !parameter.type_name.is_empty() || parameter.members.is_some() || parameter.default.is_some()
}

impl<'a> Schemas<'a> {
    /// A declaration that gives only an example does not add `string` to the types of the others.
    pub fn of_parameter(&mut self, declarations: &[&'a Parameter<'a>]) -> (Json<'a>, Kind) {
        let typed = declarations.iter().filter(|declared| says_type(declared));
        let schemas: SmallVec<[_; 2]> = typed.map(|declared| self.of_declaration(declared)).collect();
        match schemas[..] {
            [] => (Json::Object(&PLAIN[0]), TEXT),
            [only] => only,
            _ => (any_of(self.bump, schemas.iter().map(|(schema, _)| *schema)), schemas[0].1),
        }
    }

    fn of_declaration(&mut self, parameter: &'a Parameter<'a>) -> (Json<'a>, Kind) {
        let plain = PLAIN.iter().find(|schema| schema.items[0].1 == Json::String(parameter.type_name));
        if let (Some(schema @ Container { items: [(_, Json::String(scalar))], .. }), None, None) =
            (plain, parameter.members, parameter.default)
            && self.types.find(scalar).is_none()
        {
            return (Json::Object(schema), Kind { scalar, is_list: false });
        }
        if let Some(known) = self.of_parameters.get(&std::ptr::from_ref(parameter)) {
            return *known;
        }
        self.renew_steps();
        let (mut keywords, kind) = self.declared_type(parameter);
        let default = parameter.default.and_then(|default| sample(self.bump, default));
        if let Some(default) = default {
            let default = if let Json::String(text) = default { kind.value(self.bump, text) } else { default };
            self.add_default(&mut keywords, default, parameter.loc);
        }
        let built = (self.object(&keywords), kind);
        self.of_parameters.insert(parameter, built);
        built
    }

    fn declared_type(&self, parameter: &'a Parameter<'a>) -> (Keywords<'a>, Kind) {
        let written = parameter.type_name;
        let (outer, inner) = written.strip_suffix(']').and_then(|rest| rest.split_once('[')).unwrap_or((written, ""));
        let is = |name: &str| outer.trim_ascii().eq_ignore_ascii_case(name);
        let is_list = (is("array") || is("list")) && self.types.find(written).is_none();
        let name = if is_list || is("enum") { inner.trim_ascii() } else { written };
        let spelled = SPELLINGS.iter().find(|(_, names)| names.iter().any(|own| own.eq_ignore_ascii_case(name)));
        let mut kind = Kind { scalar: spelled.map_or("string", |(scalar, _)| scalar), is_list };
        let members = parameter.members.unwrap_or_default();
        let is_of_type = |kind: Kind, text| kind.scalar == "string" || !matches!(kind.scalar(text), Json::String(_));
        let has_misfit = !members.iter().all(|member| is_of_type(kind, member.value));

        let mut keywords = Keywords::new();
        match self.types.find(name) {
            Some(id) => {
                keywords.extend_from_slice(self.reference(id).fields());
                kind = self.kind_of(id, is_list);
            }
            None if name.eq_ignore_ascii_case("file") => keywords.extend(FILE),
            None if spelled.is_none() || has_misfit => {
                keywords.extend([("type", Json::String("string")), ("x-apib-type", Json::String(name))]);
                kind.scalar = "string";
            }
            None if is_list && name.is_empty() && members.is_empty() => {}
            None => keywords.push(("type", Json::String(kind.scalar))),
        }
        let members: Groups<_, _> = members.iter().map(|own| (kind.scalar(own.value), own.description)).collect();
        add_members(self.bump, &mut keywords, members.iter().map(|(value, descriptions)| (value, descriptions[0])));
        if is_list {
            keywords = Keywords::from_slice(&[("type", Json::String("array")), ("items", self.object(&keywords))]);
        }
        (keywords, kind)
    }

    fn kind_of(&self, id: TypeId, is_list: bool) -> Kind {
        let base = self.types[id].base;
        let first_item = Resolver::new(self.bump, self.types, &self.options).lineage(Some(id)).find_map(|own| {
            own.more.item_types.first().or_else(|| own.entries.first().and_then(|entry| entry.as_item()))
        });
        let scalar_base = if base.has_items() { first_item.map_or(base, |item| item.base) } else { base };
        let scalar = match scalar_base {
            own @ (BaseType::Boolean | BaseType::Number | BaseType::Object) => own.name(),
            _ => "string",
        };
        Kind { scalar, is_list: is_list || base == BaseType::Array }
    }
}

/// What most parameters are.
static PLAIN: [Container<'static, Field<'static>>; 3] = [
    Container::of_one_text(&[("type", Json::String("string"))]),
    Container::of_one_text(&[("type", Json::String("number"))]),
    Container::of_one_text(&[("type", Json::String("boolean"))]),
];
