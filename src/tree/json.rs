//! The tree as JSON.

use super::{Node, SyntaxTree};
use crate::output::Sink;
use crate::{Offsets, Position};

pub(super) fn write(tree: &SyntaxTree<'_>, sink: &mut Sink<'_>) {
    // For each open node, the first one outside it.
    let mut open: Vec<u32> = Vec::new();
    for node in tree.root().descendants() {
        fields(node, sink);
        sink.key("children");
        sink.start_array();
        open.push(node.slot().next);
        while open.pop_if(|next| *next == node.index + 1).is_some() {
            sink.end_array();
            sink.end_object();
        }
        sink.flush_if_full();
        if sink.has_failed() {
            return;
        }
    }
}

fn fields(node: Node<'_>, sink: &mut Sink<'_>) {
    let (bytes, start, end) = (node.bytes(), node.start(), node.end());
    sink.start_object();
    sink.key("id");
    sink.number(node.index as usize);
    sink.key("parent");
    match node.parent() {
        Some(parent) => sink.number(parent.index as usize),
        None => sink.null(),
    }
    sink.key("kind");
    sink.string(node.kind().name());
    sink.key("range");
    sink.start_object();
    pair(sink, "bytes", bytes.start, bytes.end);
    pair(sink, "chars", start.offset(Offsets::Chars), end.offset(Offsets::Chars));
    place(sink, "start", start);
    place(sink, "end", end);
    sink.end_object();
    sink.key("text");
    sink.string(node.text());
    if let Some(value) = node.value() {
        sink.key("value");
        sink.string(&value);
    }
    if let Some(range) = node.value_bytes() {
        pair(sink, "value_bytes", range.start, range.end);
    }
    if node.comments().next().is_some() {
        sink.key("comments");
        sink.start_array();
        for comment in node.comments() {
            sink.number(comment.index as usize);
        }
        sink.end_array();
    }
    if node.diagnostics().next().is_some() {
        sink.key("diagnostics");
        sink.start_array();
        for diagnostic in node.diagnostics() {
            sink.start_object();
            sink.key("severity");
            sink.string(diagnostic.severity().name());
            sink.key("rule");
            sink.string(diagnostic.rule().name());
            sink.key("message");
            sink.string(diagnostic.message());
            sink.end_object();
        }
        sink.end_array();
    }
}

fn pair(sink: &mut Sink<'_>, key: &'static str, start: usize, end: usize) {
    sink.key(key);
    sink.start_array();
    sink.number(start);
    sink.number(end);
    sink.end_array();
}

fn place(sink: &mut Sink<'_>, key: &'static str, position: Position) {
    sink.key(key);
    sink.start_object();
    sink.key("line");
    sink.number(position.line());
    sink.key("column");
    sink.number(position.column());
    sink.end_object();
}
