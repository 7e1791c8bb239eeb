//! Reads a blueprint one part at a time, in an arena that is reused and so stays in the cache.
//!
//! The lines, the blocks and the declarations are read once. Each part is then a [`Document`] of its own, with a run of
//! top-level sections. A small blueprint is one part.

use std::cell::RefCell;
use std::collections::HashSet;
use std::io::{self, Write};
use std::marker::PhantomData;

use crate::api::Resource;
use crate::blueprint::Parts;
use crate::context::Context;
use crate::diagnostic::{DiagnosticData, Report};
use crate::elements::ResultWriter;
use crate::generate::Budget;
use crate::model::{Api, Frame, Section};
use crate::source::Loc;
use crate::syntax::{self, ENTRY, Role, Tree};
use crate::{Arena, Diagnostic, Document, Input, Loader, Options, Output, Rule};

/// The nodes of so much text fit in the cache of one core.
const PART_SIZE: usize = 64 << 10;
/// A smaller blueprint is one part.
const MIN_SIZE: usize = 512 << 10;

/// A blueprint that is read as it is used, so that a large one takes two to three times the memory of its text.
///
/// The results are those of [`parse_input`](crate::parse_input). Each method reads the sections anew, and returns its diagnostics.
///
/// ```
/// let text = "# Notes\n## Note [/notes/{id}]\n### Read [GET]\n+ Response 204\n";
/// let arena = apib::Arena::new();
/// let stream = apib::Stream::new(&arena, apib::Input::new(text), &apib::Options::default());
///
/// let mut json = Vec::new();
/// let diagnostics = stream.write_elements(&mut json, &apib::Output::json())?;
/// assert!(diagnostics.is_empty());
///
/// let mut uris = Vec::new();
/// stream.for_each_resource(|resource| uris.push(resource.uri().to_owned()));
/// assert_eq!(uris, ["/notes/{id}"]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Stream<'a, 'l> {
    pub(crate) arena: &'a Arena,
    pub(crate) tree: &'a Tree<'a>,
    options: Options,
    /// Those about the files, the lines and the blocks.
    pub(crate) diagnostics: &'a [DiagnosticData<'a>],
    /// Where they reached the memory limit, if they did.
    refused_at: Option<Loc>,
    /// `None` if the blueprint is one part.
    part_size: Option<usize>,
    loader: PhantomData<&'l dyn Loader>,
}

/// One of several parts.
pub(crate) struct Part<'p> {
    pub document: Document<'p>,
    continues_group: bool,
    leaves_group_open: bool,
}

impl<'a, 'l> Stream<'a, 'l> {
    /// Reads the lines and blocks of a blueprint, with all that it imports and includes.
    pub fn new(arena: &'a Arena, input: Input<'a, 'l>, options: &Options) -> Self {
        Self::read(arena, input, options)
    }

    /// The same, with parts of about `bytes` each however small the blueprint is.
    pub fn with_part_size(arena: &'a Arena, input: Input<'a, 'l>, options: &Options, bytes: usize) -> Self {
        let stream = Self::read(arena, input, options);
        Self { part_size: (stream.tree.size > bytes && stream.refused_at.is_none()).then_some(bytes.max(1)), ..stream }
    }

    /// The loader is not needed afterwards.
    pub(crate) fn read(arena: &'a Arena, input: Input<'a, '_>, options: &Options) -> Self {
        let size = input.0.bytes.len().min(options.limits.input_size);
        arena.prepare_for(size);
        // Lines and blocks grow with the text, as nothing else does that is kept.
        let report = Report::new(arena.bump(), options.limits.memory.saturating_add(size), options.tolerant);
        let tree = &*arena.bump().alloc(syntax::read(arena, input.0, options, &report));
        let (diagnostics, refused_at) = (report.take_unfinished(tree.sources), report.memory.refused_at());
        let part_size = (tree.size >= MIN_SIZE && refused_at.is_none()).then_some(PART_SIZE);
        Self { arena, tree, options: options.clone(), diagnostics, refused_at, part_size, loader: PhantomData }
    }

    /// Whether the blueprint is read as more than one part, which [`new`](Self::new) does from 512 KiB on.
    pub fn is_in_parts(&self) -> bool {
        self.part_size.is_some()
    }

    /// Writes what [`Document::write_elements`] would, as it reads.
    ///
    /// # Errors
    ///
    /// The first error of `out`.
    pub fn write_elements(&self, out: &mut dyn Write, output: &Output) -> io::Result<Vec<Diagnostic<'a>>> {
        // Whether there is an error is known only at the end.
        if !self.is_in_parts() || output.only_error {
            let document = self.whole();
            document.write_elements(out, output)?;
            return Ok(document.own_diagnostics().collect());
        }
        let (unrecognized, mut is_first) = (self.unrecognized_ahead(), true);
        let mut result = ResultWriter::new(self.arena, out, output);
        let last = self.read_parts(&mut |part| {
            if std::mem::take(&mut is_first) {
                let api = &part.document.api;
                let frame = Frame { unrecognized: unrecognized.unwrap_or(api.frame.unrecognized), ..api.frame };
                result.open_api(&part.document, &Api { frame, ..*api });
            }
            part.write_sections(&mut result);
            !result.has_failed()
        });
        result.sections(&last, last.api.sections);
        result.close_category(&last);
        result.annotations(&last, last.diagnostics);
        result.finish(&last).map(|()| last.own_diagnostics().collect())
    }

    /// Calls `visit` with each resource, in order. A resource lives only until its part is forgotten.
    pub fn for_each_resource(&self, mut visit: impl FnMut(Resource<'_>)) -> Vec<Diagnostic<'a>> {
        let last = self.read_parts(&mut |part| {
            part.document.api().resources().for_each(&mut visit);
            true
        });
        last.api().resources().for_each(visit);
        last.own_diagnostics().collect()
    }

    /// For a reading that goes on after the blocks.
    fn context(&self) -> Context<'a> {
        let bump = self.arena.bump();
        let report = Report::new(bump, self.options.limits.memory, self.options.tolerant);
        let report = &*bump.alloc(report.after(self.diagnostics, self.refused_at));
        Context::new(bump.alloc(self.tree.copying_to(bump, report)), &self.options, report, false)
    }

    fn whole(&self) -> Document<'a> {
        Document::read(self.arena, self.context())
    }

    /// The blocks outside every section, where the result lists them at its top and a later part may have some.
    fn unrecognized_ahead(&self) -> Option<&'a [Loc]> {
        let may_precede_them = |role| matches!(role, Role::Import | Role::SubGroup | Role::Message);
        if !self.tree.rules.shape.maps_sections || !self.tree.top_level(ENTRY).any(|block| may_precede_them(block.role))
        {
            return None;
        }
        let mut all = Vec::new();
        self.read_parts(&mut |part| {
            all.extend_from_slice(part.document.api.frame.unrecognized);
            true
        });
        Some(self.arena.bump().alloc_slice_copy(&all))
    }

    /// Shows each part but the last to `visit`, until that returns `false`. Returns the last, with all diagnostics.
    pub(crate) fn read_parts(&self, visit: &mut dyn FnMut(&Part<'_>) -> bool) -> Document<'a> {
        let Some(size) = self.part_size else { return self.whole() };
        let context = self.context();
        let Context { options, report, .. } = context;
        let (mut parts, mut scratch) = (Parts::new(context, size), Arena::new());
        let mut budget = Budget::new(options, self.tree.sources.len() as usize);
        let (names, mut left_out) =
            (RefCell::new(HashSet::with_hasher(foldhash::fast::RandomState::default())), HashSet::new());
        let is_new = |name| names.borrow_mut().insert(name);
        let mut goes_on = true;
        while goes_on && parts.has_more() {
            scratch.reset();
            let bump = scratch.bump();
            let own_report = &*bump.alloc(Report::new(bump, options.limits.memory, options.tolerant));
            let context = Context::new(bump.alloc(self.tree.copying_to(bump, own_report)), options, own_report, false);
            own_report.suggestions_left.set(report.suggestions_left.get());
            let read = parts.next(context, &is_new);
            report.suggestions_left.set(own_report.suggestions_left.get());
            let document = Document::of_api(&scratch, context, read.api, read.types, &mut budget);
            for data in document.diagnostics {
                // The responses of a prototype get their assets in each part.
                if data.rule != Rule::AssetTooLarge || left_out.insert((data.loc, data.message().to_owned())) {
                    report.add_copy(data);
                }
            }
            let growth =
                2 * report.len() * size_of::<DiagnosticData<'_>>() + 4 * size_of::<u64>() * names.borrow().len();
            goes_on = !document.is_out_of_memory && report.has_room(growth, document.api.frame.extent);
            let part = Part {
                document,
                continues_group: read.continues_group,
                leaves_group_open: read.leaves_group_open && goes_on,
            };
            goes_on &= visit(&part);
        }
        let (api, types) = parts.finish();
        Document::of_api(self.arena, context, api, types, &mut budget)
    }
}

impl Part<'_> {
    fn write_sections(&self, result: &mut ResultWriter<'_>) {
        let (document, sections) = (&self.document, self.document.api.sections);
        for (index, section) in sections.iter().enumerate() {
            let Section::Category(category) = section else {
                result.sections(document, std::slice::from_ref(section));
                continue;
            };
            if index > 0 || !self.continues_group {
                result.open_category(document, category);
            }
            result.sections(document, category.sections);
            if index + 1 < sections.len() || !self.leaves_group_open {
                result.close_category(document);
            }
        }
    }
}

impl std::fmt::Debug for Stream<'_, '_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stream").field("bytes", &self.tree.size).field("is_in_parts", &self.is_in_parts()).finish()
    }
}
