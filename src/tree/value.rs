//! The decoded value of a node.

use std::borrow::Cow;
use std::ops::Range;

use super::{Kind, Node};
use crate::scan::Scanner;
use crate::scan::inline::strip_code_span;
use crate::source::resolve_path;
use crate::syntax::Tree;
use crate::syntax::offset_in;

/// A name or a value without its escapes and backticks.
fn plain<'a>(tree: &Tree<'a>, text: &'a str) -> &'a str {
    strip_code_span(tree.unescape(text))
}

pub(super) fn of(node: Node<'_>) -> Option<Cow<'_, str>> {
    let (tree, text) = (node.tree.document.tree, node.text());
    Some(match node.kind() {
        Kind::Name | Kind::Value | Kind::TypeName => plain(tree, text).into(),
        Kind::Uri | Kind::UriText | Kind::UriVariable | Kind::PrototypeName | Kind::ModelName | Kind::MediaType => {
            tree.unescape(text).into()
        }
        Kind::Keyword | Kind::Method | Kind::Status | Kind::TypeAttribute => text.into(),
        Kind::Comment => text.strip_prefix("<!--")?.strip_suffix("-->")?.trim_ascii().into(),
        Kind::Include => {
            let cuts = node.tree.source().cuts;
            cuts[cuts.binary_search_by_key(&node.slot().start, |cut| cut.0).ok()?].2?.into()
        }
        Kind::Description => outdented(std::iter::once(node)).trim_ascii_end().to_owned().into(),
        Kind::Code => match node.slot().block.map(|id| &tree.blocks[id as usize]).filter(|block| block.is_code()) {
            Some(block) => tree.resolve(tree.code(block)),
            None => outdented(std::iter::once(node)).into(),
        },
        Kind::Body | Kind::Schema => {
            let content = || node.children().skip_while(|child| child.kind() != Kind::Code);
            match content().nth(1) {
                None => content().next()?.value()?,
                Some(_) => outdented(content()).into(),
            }
        }
        _ => return None,
    })
}

pub(super) fn target(node: Node<'_>) -> Option<&str> {
    let tree = node.tree.document.tree;
    let written: Cow<'_, str> = match node.kind() {
        Kind::Include => of(node)?,
        Kind::Import => tree.heading(&tree.blocks[node.slot().block? as usize]).name.into(),
        _ => return None,
    };
    let beside = resolve_path(node.tree.source().path, &written);
    let elsewhere = tree.sources.found_elsewhere.iter().find(|answer| answer.0 == beside && answer.1 == written);
    let path = elsewhere.map_or(beside.as_str(), |answer| answer.2);
    tree.sources.files.iter().find(|file| file.path == path).map(|file| file.display_name)
}

/// The range of the file's text that a node's value is made of.
pub(super) fn range(node: Node<'_>) -> Option<Range<u32>> {
    let text = node.text();
    let part = match node.kind() {
        Kind::Description | Kind::Code => return range_of_text(node.descendants()),
        Kind::Body | Kind::Schema => {
            return range_of_text(
                node.children().filter(|child| child.kind() == Kind::Code).flat_map(Node::descendants),
            );
        }
        Kind::Name | Kind::Value | Kind::TypeName => strip_code_span(text),
        _ => match of(node)? {
            Cow::Borrowed(value) if offset_in(text, value).is_some() => value,
            _ => text,
        },
    };
    let start = node.slot().start + offset_in(text, part)? as u32;
    Some(start..start + part.len() as u32)
}

fn range_of_text<'t>(nodes: impl Iterator<Item = Node<'t>>) -> Option<Range<u32>> {
    let mut leaves = nodes.filter(|node| node.is_leaf() && !node.kind().is_space() && node.kind() != Kind::Fence);
    let first = leaves.next()?;
    Some(first.slot().start..leaves.last().unwrap_or(first).slot().end)
}

/// The text of `nodes` without ignored regions and the indentation that all its lines share, with LF line ends.
fn outdented<'t>(nodes: impl Iterator<Item = Node<'t>>) -> String {
    let leaves = nodes.flat_map(Node::descendants).filter(|node| node.is_leaf() && node.kind() != Kind::Ignored);
    let text: String = leaves.map(Node::text).collect();
    let margin = Scanner::new(&text).filter(|line| !line.is_blank()).map(|line| line.indent()).min().unwrap_or(0);
    let mut outdented = String::with_capacity(text.len());
    for line in Scanner::new(&text) {
        if !line.is_blank() {
            outdented.extend(std::iter::repeat_n(' ', line.indent() - margin));
            outdented.push_str(&text[line.content()]);
        }
        outdented.push('\n');
    }
    outdented
}
