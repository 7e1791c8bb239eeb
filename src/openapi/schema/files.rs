//! The files of a multipart form. A part holds raw bytes, where JSON would need base64.

use bumpalo::Bump;

use super::keywords::FILE;
use super::{Keywords, Schemas, get};
use crate::json::Json;

/// How far references and alternatives are followed on the way to a file.
const MAX_DEPTH: usize = 16;

/// Where a schema stands in a form.
#[derive(Clone, Copy)]
enum Level {
    Form,
    Part,
}

impl<'a> Schemas<'a> {
    /// The schema of a form with raw files, but for those that are `encoded`. A named type that has one is written out.
    pub fn with_raw_files<'s>(&mut self, bump: &'s Bump, form: Json<'s>, encoded: &[&str]) -> Json<'s>
    where
        'a: 's,
    {
        self.renew_steps();
        RawFiles { schemas: self, bump, encoded }.changed(form, Level::Form, 0).unwrap_or(form)
    }
}

struct RawFiles<'r, 's, 'a> {
    schemas: &'r mut Schemas<'a>,
    bump: &'s Bump,
    encoded: &'r [&'r str],
}

impl<'s, 'a: 's> RawFiles<'_, 's, 'a> {
    /// Nothing if the schema has no file.
    fn changed(&mut self, schema: Json<'s>, level: Level, depth: usize) -> Option<Json<'s>> {
        if depth > MAX_DEPTH || !self.schemas.spend(1 + schema.fields().len()) {
            return None;
        }
        let mut keywords = Keywords::from_slice(schema.fields());
        let mut is_changed = false;
        for field in &mut keywords {
            let (keyword, value) = *field;
            let new = match (keyword, level) {
                (_, Level::Part) if *field == FILE[1] => {
                    Some(("contentMediaType", Json::String("application/octet-stream")))
                }
                ("$ref", _) if get(schema.fields(), "allOf").is_none() => {
                    let target = self.schemas.target(value).and_then(|target| self.changed(target, level, depth + 1));
                    if target.is_some() && schema.fields().len() == 1 {
                        return target;
                    }
                    target.map(|target| ("allOf", Json::array(self.bump, &[target])))
                }
                ("allOf" | "anyOf" | "oneOf", _) => self.alternatives(value, level, depth).map(|all| (keyword, all)),
                ("properties", Level::Form) => self.parts(value, depth).map(|parts| (keyword, parts)),
                ("items", Level::Part) => self.changed(value, level, depth + 1).map(|items| (keyword, items)),
                _ => None,
            };
            is_changed |= new.is_some();
            *field = new.unwrap_or(*field);
        }
        is_changed.then(|| Json::object(self.bump, &keywords))
    }

    fn alternatives(&mut self, all: Json<'s>, level: Level, depth: usize) -> Option<Json<'s>> {
        let new: Vec<_> = all.items().iter().map(|own| self.changed(*own, level, depth + 1)).collect();
        let merged = || new.iter().zip(all.items()).map(|(new, old)| new.unwrap_or(*old)).collect::<Vec<_>>();
        new.iter().any(Option::is_some).then(|| Json::array(self.bump, &merged()))
    }

    fn parts(&mut self, properties: Json<'s>, depth: usize) -> Option<Json<'s>> {
        let (mut parts, mut is_changed) = (properties.fields().to_vec(), false);
        for (name, schema) in &mut parts {
            if self.encoded.binary_search(name).is_err()
                && let Some(new) = self.changed(*schema, Level::Part, depth + 1)
            {
                (*schema, is_changed) = (new, true);
            }
        }
        is_changed.then(|| Json::object(self.bump, &parts))
    }
}
