//! Whether the type, the example, the default and the members of a parameter agree.

use crate::blueprint::Parser;
use crate::diagnostic::{Problem, Word};
use crate::json::Json;
use crate::model::{BaseType, Entry, Parameter, TypeId};
use crate::scan::inline::strip_code_span;
use crate::source::Loc;
use crate::syntax::Block;

/// A type whose values are more than any text.
#[derive(Clone, Copy)]
enum Scalar {
    Number,
    Integer,
    Boolean,
}

impl Scalar {
    fn named(name: &str) -> Option<Self> {
        let is = |names: &[&str]| names.iter().any(|own| own.eq_ignore_ascii_case(name));
        if is(&["number", "float", "double", "decimal"]) {
            Some(Self::Number)
        } else if is(&["integer", "int", "long", "int32", "int64"]) {
            Some(Self::Integer)
        } else {
            is(&["boolean", "bool"]).then_some(Self::Boolean)
        }
    }

    /// What to write in place of a text that is not of this type.
    fn wanted_for(self, text: &str) -> Option<&'static str> {
        let number = || text.parse::<f64>().ok().filter(|_| text.contains(|c: char| c.is_ascii_digit()));
        match self {
            _ if text.bytes().all(|byte| byte.is_ascii_digit()) && !matches!(self, Self::Boolean) => None,
            Self::Number => number().is_none().then_some("a number"),
            Self::Integer => number().is_none_or(|number| number.fract() != 0.0).then_some("a whole number"),
            Self::Boolean => {
                (!text.eq_ignore_ascii_case("true") && !text.eq_ignore_ascii_case("false")).then_some("true or false")
            }
        }
    }
}

/// The type of the value or of each of its items, and whether it has items.
fn split_item_type(type_name: &str) -> (&str, bool) {
    let (outer, inner) = type_name.strip_suffix(']').and_then(|rest| rest.split_once('[')).unwrap_or((type_name, ""));
    let is_list = ["array", "list"].iter().any(|name| name.eq_ignore_ascii_case(outer.trim_ascii_end()));
    (if is_list { inner.trim_ascii() } else { type_name }, is_list)
}

/// The value itself, or the items of `a,b` and `["a", "b"]`.
fn values_in(text: &str, is_list: bool) -> impl Iterator<Item = &str> {
    let inside = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|_| is_list).unwrap_or(text);
    let values = inside.split(move |c| is_list && c == ',');
    values
        .map(move |item| if is_list { strip_code_span(item.trim_ascii()).trim_matches(['"', '`']) } else { item })
        .filter(|value| !value.is_empty())
}

fn default_of<'a>(parameter: &Parameter<'a>) -> (&'a str, Loc) {
    let text = parameter.default.and_then(|default| Some((default.literal?.scalar_text()?, default.loc)));
    text.unwrap_or(("", Loc::NONE))
}

impl<'a> Parser<'a> {
    pub(super) fn check_parameter(&self, parameter: &Parameter<'a>, item: &Block) {
        let (name, loc, strict) = (parameter.name, self.tree.loc(item), self.rules.typed_parameter_signatures);
        let is_required = if strict { parameter.flags.contains(&"required") } else { !parameter.is_optional };
        if is_required && parameter.is_optional {
            self.report.add_unless_tolerant(loc, Problem::RequiredAndOptional(name));
        }
        if is_required && parameter.default.is_some() {
            self.report.add(loc, Problem::DefaultOfRequiredParameter(name));
        }
        if strict && matches!(parameter.type_name.split('[').next().map(str::trim_ascii), Some("array" | "object")) {
            self.report.add(loc, Problem::StructuredParameter(name));
        }
        if !strict && let Some(members) = parameter.members {
            let is_list = split_item_type(parameter.type_name).1;
            let is_listed = |value: &str| members.iter().any(|member| member.value == value);
            let texts = [parameter.example.text, default_of(parameter).0].into_iter().filter(|text| !is_listed(text));
            if let Some(value) = texts.flat_map(|text| values_in(text, is_list)).find(|value| !is_listed(value)) {
                self.report.add(loc, Problem::ValueNotListed(value, name));
            }
        }
    }

    /// Holds the values of a parameter against its type. Where it has members, the others only have to be among them.
    pub(super) fn check_parameter_values(&self, parameter: &Parameter<'a>) {
        if matches!(parameter.type_name, "" | "string") {
            return;
        }
        let (type_name, is_list) = split_item_type(parameter.type_name);
        let named = self.mson.types.find(type_name);
        let scalar = Scalar::named(named.map_or(type_name, |id| self.mson.types[id].base.name()));
        // A template expands a list with commas, and authors give such a variable the type of its items.
        let is_list = is_list || scalar.is_some();
        let check = |(text, loc): (&'a str, Loc), is_list| {
            let problem = values_in(text, is_list).find_map(|value| match (scalar, named) {
                (Some(scalar), _) => Some(Problem::ValueOfOtherType(value, type_name, Word(scalar.wanted_for(value)?))),
                (None, named) => self.enum_refuses(named?, value).then_some(Problem::ValueNotInEnum(value, type_name)),
            });
            if let Some(problem) = problem {
                self.report.add(loc, problem);
            }
        };
        match parameter.members {
            Some(members) => members.iter().for_each(|member| check((member.value, member.loc), false)),
            None => {
                check((parameter.example.text, parameter.example.loc), is_list);
                // These say that there is no default.
                let default = default_of(parameter);
                if !["null", "none", "nil"].iter().any(|word| word.eq_ignore_ascii_case(default.0)) {
                    check(default, is_list);
                }
            }
        }
    }

    /// Whether a type is an enum that has only plain values of its own, and not this one.
    fn enum_refuses(&self, id: TypeId, text: &str) -> bool {
        let named = &self.mson.types[id];
        let Some(value) = named.value.filter(|_| named.base == BaseType::Enum && named.parent.is_none()) else {
            return false;
        };
        let differs = |literal: Json<'_>| match literal {
            Json::Bool(own) => !text.eq_ignore_ascii_case(if own { "true" } else { "false" }),
            Json::Number(own) => own.parse::<f64>().ok() != text.parse().ok(),
            _ => literal.scalar_text().is_some_and(|own| own != text),
        };
        // A base type in the brackets is among the entries too, and admits nothing more.
        let others =
            value.entries.iter().filter(|entry| !entry.as_item().and_then(|own| own.literal).is_some_and(differs));
        let bases = value.more.item_types.iter().filter(|own| own.named.is_none()).count();
        let is_placeholder =
            |entry: &&Entry<'_>| entry.as_item().is_some_and(|own| own.literal.is_none() && own.named.is_none());
        value.entries.len() > bases
            && others.clone().count() <= bases
            && others.clone().all(|entry| is_placeholder(&entry))
    }
}
