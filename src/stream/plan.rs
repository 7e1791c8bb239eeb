//! Finds where a large blueprint can be cut into parts, and the declarations that every part needs.
//!
//! The text is read in windows, as far as its blocks. A part starts at a heading that ends all sections before it.

use std::ops::Range;

use crate::diagnostic::Report;
use crate::mson::has_type_variable;
use crate::scan::next_line;
use crate::syntax::{self, Block, Excerpt, Role, Tree};
use crate::{Arena, Options};

/// Each part reads the declarations anew, so it has at least this many times their size.
const PART_PER_DECLARATIONS: usize = 4;

pub(super) struct Plan {
    /// The first byte of each part, and the end of the text.
    bounds: Vec<usize>,
    /// The sections that define a named type or a model, in order.
    declarations: Vec<Range<usize>>,
    /// Where the last block of the text ends.
    pub end_of_blocks: u32,
}

/// The text from one possible cut to the next.
struct Run {
    start: usize,
    declares: bool,
}

impl Plan {
    /// Gives nothing for a blueprint that has to be read whole, or would be one part.
    pub fn new(excerpt: Excerpt<'_, '_>, options: &Options, part_size: usize) -> Option<Self> {
        let text = excerpt.text;
        let mut plan = Self { bounds: vec![0], declarations: Vec::new(), end_of_blocks: 0 };
        let mut scratch = Arena::new();
        let (mut start, mut size) = (0, part_size);
        while start < text.len() {
            let end = next_line(text, start.saturating_add(size));
            scratch.reset();
            let report = Report::new(scratch.bump(), options.limits.memory, options.tolerant);
            let excerpt = Excerpt { ranges: &[Range { start, end }], ..excerpt };
            let tree = report.muted(|| syntax::read_excerpt(&scratch, excerpt, options, &report));
            let mut runs = runs(&tree, start).filter(|_| !report.is_out_of_memory())?;
            if end == text.len() {
                runs.push(Run { start: end, declares: false });
                plan.end_of_blocks = tree.line(tree.blocks.last()?.end_line - 1).next();
            }
            // The last run may go on beyond the window, so the next window starts with it.
            for pair in runs.windows(2) {
                plan.add(pair[0].start..pair[1].start, pair[0].declares, part_size);
            }
            size = if runs.len() > 1 { part_size } else { size.saturating_mul(2) };
            start = runs.last()?.start;
        }
        plan.finish(text.len())
    }

    fn add(&mut self, run: Range<usize>, declares: bool, part_size: usize) {
        if self.bounds.last().is_some_and(|last| run.start >= last + part_size) {
            self.bounds.push(run.start);
        }
        match self.declarations.last_mut() {
            _ if !declares => {}
            Some(last) if last.end == run.start => last.end = run.end,
            _ => self.declarations.push(run),
        }
    }

    fn finish(mut self, end: usize) -> Option<Self> {
        let least = PART_PER_DECLARATIONS * self.declarations.iter().map(Range::len).sum::<usize>();
        self.bounds.dedup_by(|later, earlier| *later < *earlier + least);
        self.bounds.push(end);
        (self.bounds.len() > 2).then_some(self)
    }

    pub fn parts(&self) -> impl Iterator<Item = Range<usize>> {
        self.bounds.windows(2).map(|pair| pair[0]..pair[1])
    }

    /// Fills `ranges` with a part and the declarations outside it, in order. Returns the place of the part.
    pub fn ranges_for(&self, part: Range<usize>, ranges: &mut Vec<Range<usize>>) -> usize {
        let declarations = self.declarations.iter();
        let before = declarations.clone().map(|range| range.start..range.end.min(part.start));
        let after = declarations.map(|range| range.start.max(part.end)..range.end);
        ranges.clear();
        ranges.extend(before.filter(|range| !range.is_empty()));
        let place = ranges.len();
        ranges.push(part.clone());
        ranges.extend(after.filter(|range| !range.is_empty()));
        place
    }
}

/// The runs in a window. Gives nothing if it has something that ties the sections of a blueprint together.
fn runs(tree: &Tree<'_>, start: usize) -> Option<Vec<Run>> {
    let mut runs = vec![Run { start, declares: false }];
    let (mut section, mut is_named) = (Role::None, false);
    for block in tree.top_level(0) {
        let line = tree.line(block.first_line);
        if starts_section(block.role, section) {
            (section, is_named) = (block.role, !tree.heading(block).name.is_empty());
            let is_settled = tree.open_question.is_none_or(|from| block.first_line < from);
            let is_as_written = tree.written_heading(block) == tree.heading(block).text;
            if is_settled && is_as_written && tree.id_of(block) > 0 {
                runs.push(Run { start: line.start as usize, declares: false });
            }
        }
        let declares = match block.role {
            Role::Import | Role::Prototypes | Role::SchemaStructures | Role::SubGroup | Role::Message => return None,
            // It may take its name from a resource in another part.
            Role::Model if section != Role::Resource => return None,
            // The instances of a generic type are listed together, at the end.
            _ if section == Role::DataStructures && is_generic(tree, block) => return None,
            Role::Attributes => section == Role::Resource && is_named,
            role => matches!(role, Role::DataStructures | Role::Model),
        };
        runs.last_mut()?.declares |= declares;
    }
    Some(runs)
}

fn starts_section(role: Role, after: Role) -> bool {
    match role {
        Role::NamedEndpoint => after != Role::Resource,
        _ => role.opens_resource() || role.is_top_level(),
    }
}

fn is_generic(tree: &Tree<'_>, block: &Block) -> bool {
    tree.blocks[tree.id_of(block) as usize..block.next as usize].iter().any(|block| has_type_variable(tree, block))
}
