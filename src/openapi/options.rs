//! What kind of OpenAPI document to write.

/// A version of OpenAPI.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OpenApiVersion {
    /// 3.1.0, whose schemas are JSON Schema 2020-12.
    #[default]
    V3_1,
    /// 3.0.3, for tools that know no later one. Its schemas can say less.
    V3_0,
    /// 3.2.0, which has a place for every method, and tags within tags.
    V3_2,
}

impl OpenApiVersion {
    pub(super) fn number(self) -> &'static str {
        match self {
            Self::V3_0 => "3.0.3",
            Self::V3_1 => "3.1.0",
            Self::V3_2 => "3.2.0",
        }
    }
}

/// The settings of [`Document::write_openapi_with`](crate::Document::write_openapi_with).
#[derive(Clone, Debug)]
pub struct OpenApiOptions {
    pub(super) version: OpenApiVersion,
    pub(super) inferred_schemas: bool,
    pub(super) editable: bool,
}

impl Default for OpenApiOptions {
    fn default() -> Self {
        Self { version: OpenApiVersion::default(), inferred_schemas: true, editable: false }
    }
}

impl OpenApiOptions {
    /// The version to write. The default is 3.1.
    #[must_use]
    pub fn version(self, version: OpenApiVersion) -> Self {
        Self { version, ..self }
    }

    /// Whether JSON and form bodies that have no Attributes or Schema get a schema from their examples. By default
    /// they do.
    #[must_use]
    pub fn inferred_schemas(self, inferred_schemas: bool) -> Self {
        Self { inferred_schemas, ..self }
    }

    /// Whether to write a document for people to maintain: with named components for bodies and for all that repeats,
    /// resources as tags, formats, API keys as security schemes, and no credentials. It is built in memory. Off by
    /// default.
    #[must_use]
    pub fn editable(self, editable: bool) -> Self {
        Self { editable, ..self }
    }
}
