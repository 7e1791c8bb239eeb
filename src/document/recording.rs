//! The second reading of a document, with a recorder that listens. It is made when first needed, and then kept.

use std::cell::OnceCell;

use crate::context::Context;
use crate::diagnostic::Report;
use crate::mson::Types;
use crate::record::Mark;
use crate::syntax::Tree;
use crate::{Options, blueprint};

/// Hides the cell, which would otherwise stop a `Document<'long>` from passing for a `Document<'short>`.
pub(super) trait Recording {
    fn get(&self) -> (&[Mark<'_>], &Types<'_>);
}

pub(super) struct LazyRecording<'a> {
    tree: &'a Tree<'a>,
    options: &'a Options,
    made: OnceCell<(&'a [Mark<'a>], &'a Types<'a>)>,
}

impl<'a> LazyRecording<'a> {
    pub fn new(tree: &'a Tree<'a>, options: &'a Options) -> Self {
        Self { tree, options, made: OnceCell::new() }
    }
}

impl Recording for LazyRecording<'_> {
    fn get(&self) -> (&[Mark<'_>], &Types<'_>) {
        *self.made.get_or_init(|| {
            let bump = self.tree.bump;
            let report = &*bump.alloc(Report::new(bump, self.options.limits.memory, self.options.tolerant));
            let context = Context::new(bump.alloc(self.tree.copying_to(bump, report)), self.options, report, true);
            let (_, types) = blueprint::read(context);
            (bump.alloc_slice_copy(&context.record.finish()), bump.alloc(types))
        })
    }
}
