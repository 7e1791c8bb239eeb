//! Turns a request into the library's options. `lib/engine.js` has its fields, whose types are already checked.

use apib::{CheckOptions, Dialect, Encoding, Limits, Offsets, OpenApiOptions, OpenApiVersion, Options, Output, Rule};
use serde_json::Value;

pub struct Request {
    fields: Value,
    pub options: Options,
    pub levels: CheckOptions,
}

impl Request {
    /// An error is a fault of the caller, in words for the user.
    pub fn read(json: &str) -> Result<Self, String> {
        let fields = serde_json::from_str(json).map_err(|error| format!("an option is not valid text: {error}"))?;
        let mut request = Self { fields, options: Options::default(), levels: CheckOptions::default() };
        request.options = request.read_options()?;
        request.levels = request.read_levels()?;
        Ok(request)
    }

    pub fn flag(&self, name: &str) -> bool {
        self.fields[name] == true
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.fields[name].as_str()
    }

    fn list(&self, name: &str) -> impl Iterator<Item = &str> {
        self.fields[name].as_array().into_iter().flatten().filter_map(Value::as_str)
    }

    fn read_options(&self) -> Result<Options, String> {
        let mut options = Options::default()
            .bodies(!self.flag("noBodies"))
            .schemas(!self.flag("noSchemas"))
            .require_name(self.flag("requireName"))
            .tolerant(self.flag("tolerant"));
        if self.text("dialect") == Some("crafter") {
            options = options.dialect(Dialect::Crafter);
        }
        if let Some(bytes) = self.fields["maxSize"].as_u64() {
            options = options.limits(Limits::default().input_size(bytes.try_into().unwrap_or(usize::MAX)));
        }
        if let Some(label) = self.text("encoding") {
            let spellings = [label.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], "")];
            let found = spellings.iter().find_map(|spelling| Encoding::for_label(spelling));
            options = options.encoding(found.ok_or_else(|| format!("there is no encoding '{label}'"))?);
        }
        Ok(options)
    }

    fn read_levels(&self) -> Result<CheckOptions, String> {
        let mut levels = match self.text("settings") {
            Some(toml) => CheckOptions::from_toml(toml).map_err(|error| error.to_string())?,
            None => CheckOptions::default(),
        };
        for name in self.list("allow") {
            if self.list("deny").any(|denied| denied == name) {
                return Err(format!("'{name}' is both allowed and denied"));
            }
            levels = levels.allow(Rule::warning_named(name).map_err(|error| error.to_string())?);
        }
        for name in self.list("deny") {
            levels = levels.deny(Rule::named(name).map_err(|error| error.to_string())?);
        }
        Ok(levels)
    }

    pub fn output(&self) -> Output {
        let output = match self.text("format") {
            Some("yaml") => Output::yaml(),
            Some("compact") => Output::compact(),
            _ => Output::json(),
        };
        let output = output.pretty(self.flag("pretty")).source_maps(self.flag("sourceMaps"));
        match self.text("offsets") {
            Some("bytes") => output.offsets(Offsets::Bytes),
            Some("chars") => output.offsets(Offsets::Chars),
            Some("utf16") => output.offsets(Offsets::Utf16),
            _ => output,
        }
    }

    pub fn openapi(&self) -> OpenApiOptions {
        let version = if self.text("version") == Some("3.0") { OpenApiVersion::V3_0 } else { OpenApiVersion::V3_1 };
        OpenApiOptions::default().version(version).inferred_schemas(!self.flag("noInferredSchemas"))
    }
}
