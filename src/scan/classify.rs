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

/// What a line is if it starts with each byte, where [`ALLOWED`] leaves no doubt.
const BY_FIRST_BYTE: [LineKind; 256] = {
    let mut table = [LineKind::Text; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = match byte as u8 {
            b'\n' | b'\r' => LineKind::Blank,
            b'#' => LineKind::Heading,
            b'>' => LineKind::Quote,
            b'<' => LineKind::Html,
            b'+' | b'-' | b'*' => LineKind::Bullet,
            b'`' => LineKind::Fence,
            _ => LineKind::Text,
        };
        byte += 1;
    }
    table
};

/// For each of the first three bytes of a line, what it allows: a bullet, a fence, or a kind that one byte settles.
const ALLOWED: [[u8; 256]; 3] = {
    let (settled, bullet, fence) = (1, 2, 4);
    let mut tables = [[0; 256]; 3];
    let mut byte = 0;
    while byte < 256 {
        tables[0][byte] = match byte as u8 {
            b'+' | b'-' | b'*' => bullet,
            b'`' => fence,
            // The rest of the line decides. Indentation goes on after a space or a tab, and a no-break space starts with 0xC2.
            b'~' | b'=' | b'_' | b'0'..=b'9' | b' ' | b'\t' | 0xC2 => 0,
            _ => settled,
        };
        tables[1][byte] = if byte as u8 == b' ' { settled | bullet } else { settled };
        // With another marker or a space there, the line may be a rule.
        tables[2][byte] = if matches!(byte as u8, 0..=b' ' | b'-' | b'*') { settled } else { settled | bullet };
        byte += 1;
    }
    tables[1][b'`' as usize] |= fence;
    tables[2][b'`' as usize] |= fence;
    tables
};

/// The kind of a line, if the three bytes after its indentation show it. Bullets take no branch of their own, which
/// would often be guessed wrong.
#[inline]
pub(super) fn obvious_kind(bytes: [u8; 3]) -> Option<LineKind> {
    let allowed = |at: usize| ALLOWED[at][usize::from(bytes[at])];
    (allowed(0) & allowed(1) & allowed(2) != 0).then(|| BY_FIRST_BYTE[usize::from(bytes[0])])
}

pub(super) fn kind(content: &[u8]) -> LineKind {
    let [first, ref rest @ ..] = *content else { return LineKind::Blank };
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
