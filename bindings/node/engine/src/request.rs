//! Turns a request into the library's options. `lib/engine.js` has its fields, whose types are already checked.

use apib::{CheckOptions, Dialect, Offsets, OpenApiOptions, OpenApiVersion, Options, Output, Rule};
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
        request.options = request.read_options();
        request.levels = request.read_levels()?;
        Ok(request)
    }

    pub fn flag(&self, name: &str) -> bool {
        self.fields[name] == true
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.fields[name].as_str()
    }

    pub fn list(&self, name: &str) -> impl Iterator<Item = &str> {
        self.fields[name].as_array().into_iter().flatten().filter_map(Value::as_str)
    }

    /// The path and the size of each file of a project.
    pub fn files(&self) -> impl Iterator<Item = (&str, usize)> {
        let files = self.fields["files"].as_array().into_iter().flatten();
        files.filter_map(|file| Some((file[0].as_str()?, file[1].as_u64()?.try_into().ok()?)))
    }

    fn read_options(&self) -> Options {
        let options = Options::default()
            .bodies(!self.flag("noBodies"))
            .schemas(!self.flag("noSchemas"))
            .require_name(self.flag("requireName"))
            .tolerant(self.flag("tolerant"));
        if self.text("dialect") == Some("crafter") { options.dialect(Dialect::Crafter) } else { options }
    }

    fn read_levels(&self) -> Result<CheckOptions, String> {
        let mut levels = CheckOptions::default();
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
        let output = if self.text("format") == Some("yaml") { Output::yaml() } else { Output::json() };
        let output = output.pretty(self.flag("pretty")).source_maps(self.flag("sourceMaps"));
        match self.text("offsets") {
            Some("bytes") => output.offsets(Offsets::Bytes),
            Some("chars") => output.offsets(Offsets::Chars),
            Some("utf16") => output.offsets(Offsets::Utf16),
            _ => output,
        }
    }

    pub fn openapi(&self) -> OpenApiOptions {
        let version = match self.text("version") {
            Some("3.0") => OpenApiVersion::V3_0,
            Some("3.2") => OpenApiVersion::V3_2,
            _ => OpenApiVersion::V3_1,
        };
        let options = OpenApiOptions::default().version(version).inferred_schemas(!self.flag("noInferredSchemas"));
        options.editable(self.flag("editable"))
    }
}
