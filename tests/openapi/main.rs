//! The conversion to OpenAPI.

mod bodies;
#[cfg(feature = "cli")]
mod command;
mod contract;
mod editable;
mod for_tools;
mod inferred;
mod invariants;
mod limits;
mod operations;
mod parameters;
mod properties;
mod types;
mod uris_and_parts;
mod version_3_0;
mod version_3_2;
mod written_schemas;
mod yaml;

use apib::{Arena, Dialect, OpenApiOptions, Options, Output};
use serde_json::{Value, json};

struct Converted {
    document: Value,
    /// Each with its line.
    warnings: Vec<(usize, String)>,
}

fn convert_with(text: &str, options: &Options) -> Converted {
    parse_and_convert(text, options, &OpenApiOptions::default())
}

fn convert_as(text: &str, openapi: &OpenApiOptions) -> Converted {
    parse_and_convert(text, &Options::default(), openapi)
}

fn parse_and_convert(text: &str, options: &Options, openapi: &OpenApiOptions) -> Converted {
    let (arena, mut json) = (Arena::new(), Vec::new());
    let warnings = apib::parse(&arena, text, options).write_openapi_with(&mut json, &Output::json(), openapi).unwrap();
    invariants::check_document(&json);
    let warnings = warnings.iter().map(|own| (own.location().start().line(), own.message().to_owned()));
    Converted { document: serde_json::from_slice(&json).unwrap(), warnings: warnings.collect() }
}

fn convert(text: &str) -> Converted {
    convert_with(text, &Options::default())
}

fn convert_in(dialect: Dialect, text: &str) -> Converted {
    convert_with(text, &Options::default().dialect(dialect))
}

impl Converted {
    fn operation(&self, method: &str, path: &str) -> &Value {
        &self.document["paths"][path][method]
    }

    /// The JSON content of the response to `GET /`.
    fn media(&self) -> &Value {
        &self.operation("get", "/")["responses"]["200"]["content"]["application/json"]
    }

    fn component(&self, name: &str) -> &Value {
        &self.document["components"]["schemas"][name]
    }

    fn accepts(&self, schema: &Value, value: &Value) -> bool {
        let schema = json!({"allOf": [schema], "components": self.document["components"]});
        jsonschema::draft202012::new(&schema).unwrap_or_else(|error| panic!("{error}: {schema}")).is_valid(value)
    }

    #[track_caller]
    fn assert_sorts(&self, schema: &Value, valid: &[Value], invalid: &[Value]) {
        valid.iter().for_each(|value| assert!(self.accepts(schema, value), "{schema} refuses {value}"));
        invalid.iter().for_each(|value| assert!(!self.accepts(schema, value), "{schema} accepts {value}"));
    }

    /// The warnings are on these lines, and name these keys.
    #[track_caller]
    fn assert_warns(&self, expected: &[(usize, &str)]) {
        let fits = |((line, message), (wanted, key)): (&(usize, String), &(usize, &str))| {
            line == wanted && message.ends_with(&format!("'{key}'"))
        };
        let all_fit = self.warnings.len() == expected.len() && self.warnings.iter().zip(expected).all(fits);
        assert!(all_fit, "{:?}", self.warnings);
    }
}

fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

fn keys(object: &Value) -> Vec<&str> {
    let mut keys: Vec<_> = object.as_object().unwrap().keys().map(String::as_str).collect();
    keys.sort_unstable();
    keys
}
