//! What all views have in common.

use std::fmt;

use crate::source::Loc;
use crate::{Document, Location};

/// Defines a view: a node of the model, with the document that it is in. It `shows` the results of some of its methods
/// when it is printed with `{:?}`, and `lists` those of others.
macro_rules! view {
    (
        $(#[$doc:meta])*
        $name:ident { $($field:ident: $type:ty),* }
        $(shows $($shown:ident),+;)?
        $(lists $($listed:ident),+;)?
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'a> {
            pub(super) document: &'a crate::Document<'a>,
            $(pub(super) $field: $type,)*
        }

        impl std::fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let mut out = f.debug_struct(stringify!($name));
                $($(super::view::show(&mut out, stringify!($shown), self.$shown());)+)?
                $($(super::view::list(&mut out, stringify!($listed), self.$listed());)+)?
                out.finish_non_exhaustive()
            }
        }
    };
}

/// Gives a view whose `node` has a `frame` the methods of a section that opens with a heading.
macro_rules! section {
    ($name:ident) => {
        impl<'a> $name<'a> {
            /// The name in its heading.
            pub fn name(self) -> &'a str {
                self.node.frame.heading.name
            }

            /// The Markdown under the heading.
            pub fn description(self) -> &'a str {
                self.node.frame.description.text
            }

            /// Where the description is.
            pub fn description_location(self) -> Option<crate::Location<'a>> {
                self.document.place_of(self.node.frame.description.loc)
            }

            /// The prototypes that its own heading names.
            pub fn prototype_names(self) -> impl Iterator<Item = &'a str> {
                self.node.frame.heading.prototype_names()
            }

            /// Where the heading is.
            pub fn location(self) -> crate::Location<'a> {
                self.document.place(self.node.frame.heading_loc)
            }

            /// The heading and all under it, as far as they are in one file.
            pub fn extent(self) -> crate::Location<'a> {
                self.document.place(self.node.frame.extent)
            }
        }
    };
}
pub(super) use {section, view};

/// What a view can show.
pub(super) trait Shown: fmt::Debug {
    fn is_absent(&self) -> bool {
        false
    }
}

impl Shown for &str {
    fn is_absent(&self) -> bool {
        self.is_empty()
    }
}

impl Shown for bool {
    fn is_absent(&self) -> bool {
        !self
    }
}

impl<T: fmt::Debug> Shown for Option<T> {
    fn is_absent(&self) -> bool {
        self.is_none()
    }
}

impl Shown for super::Value<'_> {}
impl Shown for super::Payload<'_> {}

pub(super) fn show(out: &mut fmt::DebugStruct<'_, '_>, name: &str, value: impl Shown) {
    if !value.is_absent() {
        out.field(name, &value);
    }
}

pub(super) fn list(out: &mut fmt::DebugStruct<'_, '_>, name: &str, items: impl Iterator<Item: fmt::Debug>) {
    let items: Vec<_> = items.collect();
    if !items.is_empty() {
        out.field(name, &items);
    }
}

impl<'a> Document<'a> {
    pub(super) fn place(&self, loc: Loc) -> Location<'a> {
        Location::new(self.tree.sources, loc)
    }

    /// Nothing for what was not written down.
    pub(super) fn place_of(&self, loc: Loc) -> Option<Location<'a>> {
        if loc.is_none() { None } else { Some(self.place(loc)) }
    }
}
