//! Runs the stages in order, and holds what they found.

mod diagnostic;
mod edit;
mod recording;

pub use diagnostic::{Diagnostic, Location};
pub use edit::Edit;

use recording::{LazyRecording, Recording};

use crate::context::Context;
use crate::diagnostic::{DiagnosticData, Report};
use crate::generate::Budget;
use crate::model::{Generated, Payload};
use crate::mson::Types;
use crate::record::Mark;
use crate::source::{Decoded, File, FileId, FileRange};
use crate::syntax::{self, EntryFile, Tree};
use crate::{Arena, Loader, Options, Severity, blueprint, generate, model};

/// Parses a blueprint. No file is read, so an import or an include is an error: see [`parse_input`].
pub fn parse<'a>(arena: &'a Arena, text: &'a str, options: &Options) -> Document<'a> {
    parse_input(arena, Input::new(text), options)
}

/// Parses a blueprint that may need decoding, have a name, or read other files.
///
/// ```no_run
/// let bytes = std::fs::read("docs/api.apib")?;
/// let loader = apib::FileLoader::new("docs");
/// let input = apib::Input::bytes(&bytes).name("docs/api.apib").loader(&loader);
/// let arena = apib::Arena::new();
/// for diagnostic in apib::parse_input(&arena, input, &apib::Options::default()).diagnostics() {
///     eprintln!("{diagnostic}");
/// }
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn parse_input<'a>(arena: &'a Arena, input: Input<'a, '_>, options: &Options) -> Document<'a> {
    arena.prepare_for(input.0.bytes.len().min(options.limits.input_size));
    let bump = arena.bump();
    // Nothing here owns memory outside the arena. With no destructor, a document ends at its last use.
    let report = &*bump.alloc(Report::new(bump, options.limits.memory, options.tolerant));
    let tree = &*bump.alloc(syntax::read(arena, input.0, options, report));
    Document::read(arena, Context::new(tree, options, report, false))
}

/// The entry file of a blueprint.
#[derive(Clone, Copy)]
pub struct Input<'a, 'l>(pub(crate) EntryFile<'a, 'l>);

impl<'a, 'l> Input<'a, 'l> {
    /// Text that is already decoded.
    pub fn new(text: &'a str) -> Self {
        Self(EntryFile { decoded: Some(Decoded::utf8(text)), ..Self::bytes(text.as_bytes()).0 })
    }

    /// The bytes of a file: UTF-8, UTF-16, or the [`encoding`](Options::encoding) of the options.
    pub fn bytes(bytes: &'a [u8]) -> Self {
        Self(EntryFile { bytes, decoded: None, name: "<input>", loader: None })
    }

    /// The path by which diagnostics name the file. The default is `<input>`.
    #[must_use]
    pub fn name(self, name: &'a str) -> Self {
        Self(EntryFile { name, ..self.0 })
    }

    /// Where imported and included files come from.
    #[must_use]
    pub fn loader(self, loader: &'l dyn Loader) -> Self {
        Self(EntryFile { loader: Some(loader), ..self.0 })
    }
}

impl std::fmt::Debug for Input<'_, '_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Input").field("name", &self.0.name).field("bytes", &self.0.bytes.len()).finish_non_exhaustive()
    }
}

/// A parsed blueprint: as much of the API as could be read, and what is wrong with it.
pub struct Document<'a> {
    pub(crate) arena: &'a Arena,
    pub(crate) options: Options,
    pub(crate) tree: &'a Tree<'a>,
    pub(crate) api: model::Api<'a>,
    pub(crate) types: &'a Types<'a>,
    generated: &'a [Generated<'a>],
    pub(crate) diagnostics: &'a [DiagnosticData<'a>],
    pub(crate) is_out_of_memory: bool,
    recording: &'a dyn Recording,
}

impl<'a> Document<'a> {
    /// Reads all sections of a tree as one part.
    pub(crate) fn read(arena: &'a Arena, context: Context<'a>) -> Self {
        let (api, types) = blueprint::read(context);
        Self::of_api(arena, context, api, types, &mut Budget::new(context.options, context.tree.sources.len() as usize))
    }

    /// Generates the assets of sections that have been read.
    pub(crate) fn of_api(
        arena: &'a Arena,
        context: Context<'a>,
        api: model::Api<'a>,
        types: Types<'a>,
        budget: &mut Budget,
    ) -> Self {
        let Context { bump, tree, options, report, .. } = context;
        let types = &*bump.alloc(types);
        let generated = generate::assets(bump, &api, types, options, budget, report);
        let diagnostics = report.take_sorted(tree.sources);
        let is_out_of_memory = report.is_out_of_memory();
        let recording = bump.alloc(LazyRecording::new(tree, options));
        Self { arena, options: options.clone(), tree, api, types, generated, diagnostics, is_out_of_memory, recording }
    }

    /// The diagnostics, for as long as the arena holds them.
    pub(crate) fn own_diagnostics(&self) -> impl ExactSizeIterator<Item = Diagnostic<'a>> + use<'a> {
        let sources = self.tree.sources;
        self.diagnostics.iter().map(|diagnostic| Diagnostic::new(sources, *diagnostic))
    }

    /// What was generated for a payload.
    pub(crate) fn generated(&self, payload: &Payload<'a>) -> &'a Generated<'a> {
        let nothing = &Generated { body: None, template: None, schema: None };
        payload.generated.get().map_or(nothing, |index| &self.generated[index as usize])
    }

    /// What the parsers recognised, and the named types of that reading.
    pub(crate) fn record(&self) -> (&[Mark<'_>], &Types<'_>) {
        self.recording.get()
    }

    /// The entry file as it was given, before decoding.
    pub fn bytes(&self) -> &'a [u8] {
        self.tree.sources.files[0].bytes
    }

    /// The whole of each file that was read: the entry file, and then those that it imports and includes.
    pub fn files(&self) -> impl Iterator<Item = Location<'_>> {
        let sources = self.tree.sources;
        let whole = |(file, id): (&File<'_>, FileId)| FileRange { file: id, start: 0, end: file.text.len() as u32 };
        sources.files.iter().zip(0..).map(whole).map(move |range| Location { sources, range })
    }

    pub(crate) fn file_named(&self, name: &str) -> Option<FileId> {
        self.files().find(|file| file.file() == name).map(|file| file.range.file)
    }

    /// The errors and warnings, by file and then by place.
    ///
    /// ```
    /// let arena = apib::Arena::new();
    /// let document = apib::parse(&arena, "# GET /1\n", &apib::Options::default());
    /// let warning = document.diagnostics().next().unwrap();
    /// assert_eq!(warning.rule(), apib::Rule::MissingResponse);
    /// assert_eq!(warning.to_string(), "<input>:1:1: warning: action is missing a response");
    /// ```
    pub fn diagnostics(&self) -> impl ExactSizeIterator<Item = Diagnostic<'_>> {
        self.diagnostics.iter().map(|diagnostic| Diagnostic::new(self.tree.sources, *diagnostic))
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.rule.severity() == Severity::Error)
    }
}

impl std::fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Document")
            .field("name", &self.api.frame.heading.name)
            .field("diagnostics", &self.diagnostics.len())
            .finish_non_exhaustive()
    }
}
