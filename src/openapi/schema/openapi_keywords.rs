//! The keywords that OpenAPI adds to JSON Schema, where an author's schema has them.

use super::Schemas;
use super::references::is_schema;
use super::source::Source;
use crate::json::Json;

/// Whether a value is an object of these texts and flags, and of extensions.
fn has_only(value: Json<'_>, texts: &[&str], flags: &[&str]) -> bool {
    matches!(value, Json::Object(_))
        && value.fields().iter().all(|(key, own)| match own {
            _ if key.starts_with("x-") => true,
            Json::String(_) => texts.contains(key),
            Json::Bool(_) => flags.contains(key),
            _ => false,
        })
}

pub(super) fn is_xml(value: Json<'_>) -> bool {
    has_only(value, &["name", "namespace", "prefix"], &["attribute", "wrapped"])
}

pub(super) fn is_external_docs(value: Json<'_>) -> bool {
    has_only(value, &["url", "description"], &[]) && value.get("url").is_some()
}

impl<'a> Schemas<'a> {
    /// Nothing if it is malformed, or maps a value to no schema.
    pub(super) fn discriminator(
        &mut self,
        source: &'a Source<'a>,
        holder: Json<'a>,
        value: Json<'a>,
    ) -> Option<Json<'a>> {
        // Swagger 2 has only the name.
        if let Json::String(_) = value {
            return Some(self.object(&[("propertyName", value)]));
        }
        value.get("propertyName")?;
        let mut fields = Vec::new();
        for &(key, own) in value.fields() {
            fields.push(match (key, own) {
                ("propertyName", Json::String(_)) => (key, own),
                ("mapping", Json::Object(all)) => {
                    let mapped = all.items.iter().map(|(name, to)| Some((*name, self.mapped(source, holder, *to)?)));
                    let mapped: Vec<_> = mapped.collect::<Option<_>>()?;
                    (key, self.object(&mapped))
                }
                _ => key.starts_with("x-").then_some((key, own))?,
            });
        }
        Some(self.object(&fields))
    }

    /// The pointer to what a mapping names: a part of the schema, one of its definitions, or a named type.
    fn mapped(&mut self, source: &'a Source<'a>, holder: Json<'a>, target: Json<'a>) -> Option<Json<'a>> {
        let Json::String(target) = target else { return None };
        let name = target.rsplit('/').next()?;
        let defined =
            ["definitions", "$defs"].map(|key| bumpalo::format!(in self.bump, "#/{}/{}", key, name).into_bump_str());
        let mut found = [target].into_iter().chain(defined).filter_map(|reference| source.find(holder, reference));
        match found.find(|(part, _)| is_schema(*part)) {
            Some((part, name)) => self.hoist(source, part, name).get("$ref"),
            None => self.reference(self.types.find(name)?).get("$ref"),
        }
    }
}
