//! The tree as JSON.

use super::{Node, SyntaxTree};
use crate::output::Sink;
use crate::{Offsets, Position};

pub(super) fn write(tree: &SyntaxTree<'_>, sink: &mut Sink<'_>) {
    // For each open node, the first one outside it.
    let mut open: Vec<u32> = Vec::new();
    for node in tree.root().descendants() {
        fields(node, sink);
        sink.raw("\"children\":[");
        open.push(node.slot().next);
        while open.pop_if(|next| *next == node.index + 1).is_some() {
            sink.end(b']');
            sink.end(b'}');
        }
        sink.flush_if_full();
        if sink.has_failed() {
            return;
        }
    }
}

fn fields(node: Node<'_>, sink: &mut Sink<'_>) {
    let (bytes, start, end) = (node.bytes(), node.start(), node.end());
    sink.raw("{\"id\":");
    sink.number(node.index as usize);
    sink.raw("\"parent\":");
    match node.parent() {
        Some(parent) => sink.number(parent.index as usize),
        None => sink.raw("null,"),
    }
    sink.raw("\"kind\":");
    sink.string(node.kind().name());
    sink.raw("\"range\":{");
    pair(sink, "\"bytes\":[", bytes.start, bytes.end);
    pair(sink, "\"chars\":[", start.offset(Offsets::Chars), end.offset(Offsets::Chars));
    place(sink, "\"start\":{\"line\":", start);
    place(sink, "\"end\":{\"line\":", end);
    sink.end(b'}');
    sink.raw("\"text\":");
    sink.string(node.text());
    if let Some(value) = node.value() {
        sink.raw("\"value\":");
        sink.string(&value);
    }
    if node.diagnostics().next().is_some() {
        sink.raw("\"diagnostics\":[");
        for diagnostic in node.diagnostics() {
            sink.raw("{\"severity\":");
            sink.string(diagnostic.severity().name());
            sink.raw("\"rule\":");
            sink.string(diagnostic.rule().name());
            sink.raw("\"message\":");
            sink.string(diagnostic.message());
            sink.end(b'}');
        }
        sink.end(b']');
    }
}

fn pair(sink: &mut Sink<'_>, opening: &str, start: usize, end: usize) {
    sink.raw(opening);
    sink.number(start);
    sink.number(end);
    sink.end(b']');
}

fn place(sink: &mut Sink<'_>, opening: &str, position: Position) {
    sink.raw(opening);
    sink.number(position.line());
    sink.raw("\"column\":");
    sink.number(position.column());
    sink.end(b'}');
}
