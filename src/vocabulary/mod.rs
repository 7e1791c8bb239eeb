//! The words of the language, as two tables. Whatever recognises, corrects or offers a word reads them.

mod attributes;
mod keywords;

pub(crate) use attributes::{Attrs, Constraint};
pub(crate) use keywords::{Content, Form, KEYWORDS, Keyword, Role, Tail, find_keyword};
