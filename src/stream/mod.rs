//! Reads a large blueprint one part at a time, in an arena that is reused and so stays in the cache.
//!
//! A part is a [`Document`] of its own: a run of top-level sections, read together with the declarations of the whole
//! blueprint. Little passes from one part to the next: the names that must be unique, the budget for generated assets,
//! and the diagnostics.

mod plan;

use std::cell::RefCell;
use std::io::{self, Write};
use std::ops::Range;

use plan::Plan;

use crate::api::Resource;
use crate::arena::{ArenaVec, new_set};
use crate::diagnostic::Report;
use crate::document::Carried;
use crate::elements::ResultWriter;
use crate::generate::Budget;
use crate::model::{CategoryKind, Section};
use crate::source::Loc;
use crate::syntax::Excerpt;
use crate::{Arena, Diagnostic, Document, Input, Options, Output, Rule, parse_input};

/// The nodes of so much text fit in the cache of one core.
const PART_SIZE: usize = 64 << 10;
/// A smaller blueprint is read faster whole, since cutting it takes a pass of its own.
const MIN_PARTS: usize = 32;

/// A blueprint that is read as it is used, so that a large one takes little more memory than its text.
///
/// The results are those of [`parse_input`]. Each method reads the blueprint anew, and returns its diagnostics.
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
    arena: &'a Arena,
    input: Input<'a, 'l>,
    options: Options,
    parts: Option<(Excerpt<'a, 'static>, Plan)>,
}

impl<'a, 'l> Stream<'a, 'l> {
    /// Finds the parts of a blueprint, if it has 2 MiB or more.
    pub fn new(arena: &'a Arena, input: Input<'a, 'l>, options: &Options) -> Self {
        let is_large = input.0.bytes.len() >= MIN_PARTS * PART_SIZE;
        if is_large {
            Self::with_part_size(arena, input, options, PART_SIZE)
        } else {
            Self::whole(arena, input, options)
        }
    }

    /// The same for a blueprint of any size, with parts of about `bytes` each.
    pub fn with_part_size(arena: &'a Arena, input: Input<'a, 'l>, options: &Options, bytes: usize) -> Self {
        let excerpt = Excerpt::of(arena, input.0, options);
        let parts = excerpt.and_then(|excerpt| Some((excerpt, Plan::new(excerpt, options, bytes.max(1))?)));
        Self { parts, ..Self::whole(arena, input, options) }
    }

    fn whole(arena: &'a Arena, input: Input<'a, 'l>, options: &Options) -> Self {
        Self { arena, input, options: options.clone(), parts: None }
    }

    /// Whether the blueprint is read in parts. A small one is read whole, and so is one that is not UTF-8, is in the
    /// `crafter` dialect, or has directives, imports, prototypes, schema types, messages or generic types.
    pub fn is_in_parts(&self) -> bool {
        self.parts.is_some()
    }

    /// Writes what [`Document::write_elements`] would, as it reads.
    ///
    /// # Errors
    ///
    /// The first error of `out`.
    pub fn write_elements(&self, out: &mut dyn Write, output: &Output) -> io::Result<Vec<Diagnostic<'a>>> {
        // Whether there is an error is known only at the end.
        let Some((excerpt, plan)) = self.parts.as_ref().filter(|_| !output.only_error) else {
            let document = parse_input(self.arena, self.input, &self.options);
            document.write_elements(out, output)?;
            return Ok(document.own_diagnostics().collect());
        };
        let mut result = ResultWriter::new(self.arena, out, output);
        let (mut is_first, mut is_in_group) = (true, false);
        let (frame, diagnostics) = self.read_parts(*excerpt, plan, &mut |part, keep| {
            if std::mem::take(&mut is_first) {
                result.open_api(part);
            }
            is_in_group = write_sections(&mut result, part, is_in_group);
            part.diagnostics().for_each(keep);
            !result.has_failed()
        });
        for _ in 0..=usize::from(is_in_group) {
            result.close_category(&frame);
        }
        for diagnostic in &diagnostics {
            result.annotations(&frame, &[diagnostic.data]);
        }
        result.finish(&frame).map(|()| diagnostics)
    }

    /// Calls `visit` with each resource, in order. A resource lives only until its part is forgotten.
    pub fn for_each_resource(&self, mut visit: impl FnMut(Resource<'_>)) -> Vec<Diagnostic<'a>> {
        let Some((excerpt, plan)) = &self.parts else {
            let document = parse_input(self.arena, self.input, &self.options);
            document.api().resources().for_each(visit);
            return document.own_diagnostics().collect();
        };
        let (_, diagnostics) = self.read_parts(*excerpt, plan, &mut |part, keep| {
            part.api().resources().for_each(&mut visit);
            part.diagnostics().for_each(keep);
            true
        });
        diagnostics
    }

    /// What [`Document::check`] would find.
    #[cfg(feature = "check")]
    pub fn check(&self, options: &crate::CheckOptions) -> Vec<Diagnostic<'a>> {
        let Some((excerpt, plan)) = &self.parts else {
            return self.arena.bump().alloc(parse_input(self.arena, self.input, &self.options)).check(options);
        };
        let (_, mut found) = self.read_parts(*excerpt, plan, &mut |part, keep| {
            part.check(options).into_iter().for_each(keep);
            true
        });
        // The body of a model is checked in each part that uses it.
        let mut seen = std::collections::HashSet::new();
        found.retain(|found| !found.data.loc.is_none() || seen.insert((found.location().bytes(), found.message())));
        found
    }

    /// Shows each part to `visit`, until that returns `false`. It passes on the diagnostics that are to be kept.
    ///
    /// Returns those, and an empty document of the same text.
    fn read_parts(
        &self,
        excerpt: Excerpt<'a, '_>,
        plan: &Plan,
        visit: &mut Visit<'_>,
    ) -> (Document<'a>, Vec<Diagnostic<'a>>) {
        let bump = self.arena.bump();
        let later_options = self.options.clone().require_name(false);
        let nothing = Excerpt { ranges: &[Range { start: 0, end: 0 }], ..excerpt };
        let frame = Document::of_excerpt(self.arena, nothing, &later_options, None);
        let sources = &frame.tree.sources;
        let position = |byte| sources.position(0, byte);
        let memory = Report::new(bump, self.options.limits.memory, false);
        let names = RefCell::new(new_set(bump));
        let mut budget = Budget::new(&self.options, excerpt.text.len());
        let mut kept = ArenaVec::new_in(bump);
        let (mut scratch, mut ranges) = (Arena::new(), Vec::new());
        for range in plan.parts() {
            scratch.reset();
            let entry = plan.ranges_for(range.clone(), &mut ranges);
            let excerpt = Excerpt { ranges: &ranges, entry, position: Some(&position), ..excerpt };
            let options = if range.start == 0 { &self.options } else { &later_options };
            let is_new = |name| names.borrow_mut().insert(name);
            let mut part = Document::of_excerpt(
                &scratch,
                excerpt,
                options,
                Some(Carried { is_new: &is_new, budget: &mut budget }),
            );
            part.api.frame.extent.end = plan.end_of_blocks;
            let is_cut_short = part.is_out_of_memory;
            // The problems of a declaration are kept from the part that it stands in.
            let goes_on = visit(&part, &mut |found| {
                let Loc { start, .. } = found.data.loc;
                let is_own = found.data.loc.is_none() || range.contains(&(start as usize));
                if is_own || (is_cut_short && found.rule() == Rule::LimitExceeded) {
                    kept.push(found.copied_to(bump, sources));
                }
            });
            let growth = 2 * size_of_val(&kept[..]) + 4 * size_of::<u128>() * names.borrow().len();
            let end = range.end as u32 - 1;
            if !goes_on || is_cut_short || !memory.has_room(growth, Loc { start: end, end: end + 1, margin: 0 }) {
                break;
            }
        }
        let mut diagnostics = kept.to_vec();
        diagnostics.extend(memory.take_sorted(sources).iter().map(|data| Diagnostic::new(sources, *data)));
        if !diagnostics.is_sorted_by_key(|found| found.location().bytes().start) {
            diagnostics.sort_by_key(|found| found.location().bytes().start);
        }
        (frame, diagnostics)
    }
}

type Visit<'v> = dyn FnMut(&Document<'_>, &mut dyn FnMut(Diagnostic<'_>)) -> bool + 'v;

/// A group stays open at the end of a part, since the next may start with more of its resources. Returns if one is.
fn write_sections(result: &mut ResultWriter<'_>, part: &Document<'_>, mut is_in_group: bool) -> bool {
    for section in part.api.sections {
        let Section::Category(category) = section else {
            result.sections(part, std::slice::from_ref(section));
            continue;
        };
        if is_in_group {
            result.close_category(part);
        }
        result.open_category(part, category);
        result.sections(part, category.sections);
        is_in_group = category.kind == CategoryKind::Group;
        if !is_in_group {
            result.close_category(part);
        }
    }
    is_in_group
}

impl std::fmt::Debug for Stream<'_, '_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stream").field("input", &self.input).field("is_in_parts", &self.is_in_parts()).finish()
    }
}
