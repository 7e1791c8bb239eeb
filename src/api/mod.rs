//! Typed views of a parsed API. They are cheap to copy, and borrow from their [`Document`].
//!
//! A name or a description that the author did not give is an empty string.
//!
//! ```
//! let text = "\
//! ## Shop API
//! ## Group Orders
//! ### Order [/orders/{id}]
//! #### Read [GET]
//! + Response 200 (application/json)
//!     + Attributes
//!         + total: 12.50 (number, required)
//! ";
//! let arena = apib::Arena::new();
//! let document = apib::parse(&arena, text, &apib::Options::default());
//! let group = document.api().groups().next().unwrap();
//! let action = group.resources().flat_map(|resource| resource.actions()).next().unwrap();
//! let response = action.transactions().next().unwrap().response().unwrap();
//! assert_eq!((group.name(), response.status()), ("Orders", Some("200")));
//! assert_eq!(response.body().unwrap(), "{\n  \"total\": 12.50\n}");
//! ```

mod data;
mod http;

pub use data::{Choice, Member, NamedType, OneOf, Property, Value};
pub use http::{Action, Parameter, Payload, Resource, Transaction};

use crate::blueprint::{self, CategoryKind, Section};
pub use crate::mson::BaseType;
use crate::{Document, Location};

/// Defines a view: a node of the model, with the document that it is in.
macro_rules! view {
    ($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'a> {
            pub(super) document: &'a crate::Document<'a>,
            $(pub(super) $field: $type,)*
        }

        impl std::fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}
use view;

view! {
    /// The whole API, with all that it imports.
    Api {}
}

impl Document<'_> {
    /// The API that the blueprint describes.
    pub fn api(&self) -> Api<'_> {
        Api { document: self }
    }
}

impl<'a> Api<'a> {
    /// The first heading.
    pub fn name(self) -> &'a str {
        self.document.api.frame.heading.name
    }

    /// The Markdown before the first section.
    pub fn description(self) -> &'a str {
        self.document.api.frame.description.text
    }

    /// The keys and values at the top, such as `FORMAT` and `HOST`.
    pub fn metadata(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.document.api.metadata.iter().map(|pair| (pair.name.trim_ascii(), pair.value.trim_ascii()))
    }

    /// The `# Group` sections.
    pub fn groups(self) -> impl Iterator<Item = Group<'a>> {
        self.document.api.sections.iter().filter_map(move |section| match section {
            Section::Category(node) if node.kind == CategoryKind::Group => {
                Some(Group { document: self.document, node })
            }
            _ => None,
        })
    }

    /// Every resource, in a group or not.
    pub fn resources(self) -> impl Iterator<Item = Resource<'a>> {
        self.document.api.resources().map(move |node| Resource { document: self.document, node })
    }

    /// The actions of every resource.
    pub fn actions(self) -> impl Iterator<Item = Action<'a>> {
        self.resources().flat_map(Resource::actions)
    }

    /// The named types.
    pub fn types(self) -> impl Iterator<Item = NamedType<'a>> {
        self.document.types.all.iter().map(move |node| NamedType { document: self.document, node })
    }

    /// The type that has this name.
    pub fn named_type(self, name: &str) -> Option<NamedType<'a>> {
        self.document.types.find(name).map(|id| NamedType { document: self.document, node: &self.document.types[id] })
    }
}

view! {
    /// `# Group Name`
    Group { node: &'a blueprint::Category<'a> }
}

impl<'a> Group<'a> {
    /// The name after the keyword.
    pub fn name(self) -> &'a str {
        self.node.frame.heading.name
    }

    /// The Markdown before the first resource.
    pub fn description(self) -> &'a str {
        self.node.frame.description.text
    }

    /// The resources in the group.
    pub fn resources(self) -> impl Iterator<Item = Resource<'a>> {
        self.node.sections.iter().filter_map(move |section| match section {
            Section::Resource(node) => Some(Resource { document: self.document, node }),
            _ => None,
        })
    }

    /// Where the heading is.
    pub fn location(self) -> Location<'a> {
        Location::new(&self.document.tree.sources, self.node.frame.heading_loc)
    }
}
