//! Which section a comment belongs to.

use super::{Kind, Node};

pub(super) fn of(section: Node<'_>) -> Vec<Node<'_>> {
    // The action of `# GET /path` starts where its resource does, and the resource has the comments.
    let starts_with_parent = |parent: Node<'_>| parent.index > 0 && parent.slot().start == section.slot().start;
    if !section.kind().is_section() || section.parent().is_none_or(starts_with_parent) {
        return Vec::new();
    }
    let leaves_above = (0..section.index).rev().map(|index| Node { index, ..section }).filter(|node| node.is_leaf());
    let mut comments = Vec::new();
    let mut on_line = 0;
    for leaf in leaves_above {
        match leaf.kind() {
            Kind::Comment => {
                comments.push(leaf);
                on_line += 1;
            }
            Kind::LineEnd => on_line = 0,
            Kind::Whitespace => {}
            Kind::BlankLine | Kind::ByteOrderMark => break,
            // A comment that follows other text belongs with that.
            _ => {
                comments.truncate(comments.len() - on_line);
                break;
            }
        }
    }
    comments.reverse();
    let first_line = section.descendants().take_while(|node| node.kind() != Kind::LineEnd);
    comments.extend(first_line.filter(|node| node.kind() == Kind::Comment));
    comments
}
