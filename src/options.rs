//! What a caller can choose about a parse.

use crate::Dialect;
use crate::source::Encoding;

const MIB: usize = 1 << 20;

/// How to parse.
///
/// ```
/// use apib::{Dialect, Limits, Options};
///
/// let options = Options::default().dialect(Dialect::Crafter).limits(Limits::default().input_size(1 << 20));
/// assert!(!apib::parse(&apib::Arena::new(), "# Notes\n", &options).has_errors());
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) dialect: Dialect,
    pub(crate) bodies: bool,
    pub(crate) schemas: bool,
    pub(crate) require_name: bool,
    pub(crate) tolerant: bool,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) limits: Limits,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            dialect: Dialect::Standard,
            bodies: true,
            schemas: true,
            require_name: false,
            tolerant: false,
            encoding: None,
            limits: Limits::default(),
        }
    }
}

impl Options {
    /// The dialect to read and to write. The default is [`Dialect::Standard`].
    #[must_use]
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// Whether to generate a JSON body from Attributes where the author gave none. On by default.
    #[must_use]
    pub fn bodies(self, bodies: bool) -> Self {
        Self { bodies, ..self }
    }

    /// Whether to generate a JSON Schema from Attributes where the author gave none. On by default.
    #[must_use]
    pub fn schemas(self, schemas: bool) -> Self {
        Self { schemas, ..self }
    }

    /// Whether an API without a name is an error. Off by default.
    #[must_use]
    pub fn require_name(self, require_name: bool) -> Self {
        Self { require_name, ..self }
    }

    /// For text that is still being typed: unknown types, prototypes and imports and unfinished signatures are no
    /// errors, and nothing is generated for requests and responses. Off by default.
    #[must_use]
    pub fn tolerant(self, tolerant: bool) -> Self {
        Self { tolerant, ..self }
    }

    /// The encoding of files that have no byte order mark. The default is UTF-8, or Windows-1252 with a warning for
    /// a file that is not valid UTF-8.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// The limits on what one document may cost.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}

/// What one document may cost. Past a limit, the document gets a diagnostic that names it.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub(crate) input_size: usize,
    pub(crate) nesting: usize,
    pub(crate) import_depth: usize,
    pub(crate) asset_size: usize,
    generated_base: usize,
    generated_factor: usize,
    pub(crate) memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            input_size: 256 * MIB,
            nesting: 128,
            import_depth: 64,
            asset_size: 8 * MIB,
            generated_base: 64 * MIB,
            generated_factor: 32,
            memory: 384 * MIB,
        }
    }
}

impl Limits {
    /// Bytes of input, with all that it imports and includes. The default is 256 MiB. Offsets have 32 bits and
    /// decoding can triple the size, so more than 1 GiB counts as 1 GiB.
    #[must_use]
    pub fn input_size(self, bytes: usize) -> Self {
        Self { input_size: bytes.min(1024 * MIB), ..self }
    }

    /// Levels of nested lists, and of nested values in a generated body or schema. The default is 128, which fits a
    /// 2 MiB stack; a higher limit needs a stack to match. More than 4,096 counts as 4,096.
    #[must_use]
    pub fn nesting(self, levels: usize) -> Self {
        Self { nesting: levels.min(4096), ..self }
    }

    /// The length of a chain of imports or includes. The default is 64.
    #[must_use]
    pub fn import_depth(self, files: usize) -> Self {
        Self { import_depth: files, ..self }
    }

    /// Bytes in one generated body or schema. The default is 8 MiB.
    #[must_use]
    pub fn asset_size(self, bytes: usize) -> Self {
        Self { asset_size: bytes, ..self }
    }

    /// Bytes in all of a document's generated bodies and schemas: `base`, plus `factor` times the size of the input.
    /// The default is 64 MiB and 32.
    #[must_use]
    pub fn generated_size(self, base: usize, factor: usize) -> Self {
        Self { generated_base: base, generated_factor: factor, ..self }
    }

    /// Bytes of arena that one document's nodes may fill. The default is 384 MiB.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    pub(crate) fn generated_budget(&self, input_size: usize) -> usize {
        self.generated_base.saturating_add(self.generated_factor.saturating_mul(input_size))
    }
}
