//! Typed views of a parsed API. They are cheap to copy, and borrow from their [`Document`](crate::Document).
//!
//! A name or a description that the author did not give is an empty string. What was not written down, such as an
//! implied item, has an empty location at the start of the entry file.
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
mod payload;
mod sections;
mod types;
mod view;

pub use data::{Choice, Constraint, Member, Mixin, OneOf, Property, Value};
pub use http::{Action, Parameter, ParameterMember, Resource, Transaction, TransactionExample};
pub use payload::{Field, ModelReference, Payload};
pub use sections::{Api, Group, Message, Prototype, SubGroup};
pub use types::NamedType;

pub use crate::model::BaseType;
