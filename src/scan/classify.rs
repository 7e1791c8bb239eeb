//! Tells from a line's first characters what it could start.

/// The shape of a line, whatever stands around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineKind {
    /// None of the others.
    Text,
    /// Nothing but white space.
    Blank,
    /// Starts with `#`.
    Heading,
    /// Starts with `+`, `-` or `*` and a space.
    Bullet,
    /// Starts with a number, `.` or `)`, and a space.
    Ordered,
    /// Starts with three or more backticks or tildes.
    Fence,
    /// Starts with `>`.
    Quote,
    /// Starts with `<`.
    Html,
    /// Three or more of `-`, `*` or `_`, and nothing else but spaces.
    Rule,
    /// A run of `=`, or of one or two `-`: it makes the line above a heading. So does a `Rule` of unbroken `-`.
    Underline,
}

/// The bytes that a line other than text can start with.
const MAY_START_BLOCK: [bool; 256] = {
    let mut table = [false; 256];
    let bytes = b"#><`~=+-*_0123456789";
    let mut index = 0;
    while index < bytes.len() {
        table[bytes[index] as usize] = true;
        index += 1;
    }
    table
};

#[inline(always)]
pub(super) fn kind(content: &[u8]) -> LineKind {
    match content {
        [] => LineKind::Blank,
        [first, ..] if !MAY_START_BLOCK[usize::from(*first)] => LineKind::Text,
        [b'+', b' ', ..] => LineKind::Bullet,
        [first, rest @ ..] => marked_kind(*first, rest),
    }
}

fn marked_kind(first: u8, rest: &[u8]) -> LineKind {
    let is_space = |byte: &u8| matches!(byte, b' ' | b'\t');
    let is_run = || rest.trim_ascii_end().iter().all(|byte| *byte == first);
    let is_rule = || {
        rest.iter().all(|byte| *byte == first || is_space(byte))
            && rest.iter().filter(|byte| **byte == first).count() >= 2
    };
    match first {
        b'#' => LineKind::Heading,
        b'>' => LineKind::Quote,
        b'<' => LineKind::Html,
        b'`' | b'~' if rest.starts_with(&[first, first]) => LineKind::Fence,
        b'-' | b'*' | b'_' if is_rule() => LineKind::Rule,
        b'=' | b'-' if is_run() => LineKind::Underline,
        b'+' | b'-' | b'*' if rest.first().is_none_or(is_space) => LineKind::Bullet,
        b'0'..=b'9' => match &rest[rest.iter().take_while(|byte| byte.is_ascii_digit()).count()..] {
            [b'.' | b')', after @ ..] if after.first().is_none_or(is_space) => LineKind::Ordered,
            _ => LineKind::Text,
        },
        _ => LineKind::Text,
    }
}
