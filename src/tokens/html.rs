//! The token table as a page that needs no other file.

use std::fmt;
use std::io::{self, BufWriter, Write};

use super::{COLUMNS, Cell, Lexer, Token};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// Text that stays text in an element, and in the order in which it was written.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_special = |character| matches!(character, '&' | '<' | '>' | '\0') || is_bidirectional_control(character);
        let mut rest = self.0;
        while let Some((at, special)) = rest.char_indices().find(|(_, character)| is_special(*character)) {
            f.write_str(&rest[..at])?;
            match special {
                '&' => f.write_str("&amp;"),
                '<' => f.write_str("&lt;"),
                '>' => f.write_str("&gt;"),
                '\0' => f.write_str("\u{fffd}"),
                control => write!(f, "⟨U+{:04X}⟩", u32::from(control)),
            }?;
            rest = &rest[at + special.len_utf8()..];
        }
        f.write_str(rest)
    }
}

fn is_bidirectional_control(character: char) -> bool {
    matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub(super) fn write(out: &mut dyn Write, name: &str, text: &str, tokens: &[Token<'_>]) -> io::Result<()> {
    let (mut out, name) = (BufWriter::new(out), Escaped(name));
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>Tokens of {name}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>")?;
    write!(out, "<header><h1>{name}</h1>")?;
    for lexer in [Lexer::Markdown, Lexer::Apib, Lexer::Mson, Lexer::Uri, Lexer::Json].map(Lexer::name) {
        write!(out, " <span class=\"{lexer}\">{lexer}</span>")?;
    }
    writeln!(out, "</header>")?;
    source(&mut out, text, tokens)?;
    table(&mut out, tokens)?;
    writeln!(out, "<script>\n{SCRIPT}</script>\n</body>\n</html>")?;
    out.flush()
}

fn source(out: &mut impl Write, text: &str, tokens: &[Token<'_>]) -> io::Result<()> {
    // Browsers drop one line end after the tag.
    writeln!(out, "<pre id=\"source\" tabindex=\"0\">")?;
    let mut at = 0;
    for token in tokens {
        let (space, lexer) = (&text[at..token.range().start], token.lexer.name());
        write!(out, "{}<span class=\"{lexer}\">{}</span>", Escaped(space), Escaped(token.text))?;
        at = token.range().end;
    }
    writeln!(out, "{}</pre>", Escaped(&text[at..]))
}

fn table(out: &mut impl Write, tokens: &[Token<'_>]) -> io::Result<()> {
    write!(out, "<main tabindex=\"0\">\n<table>\n<thead><tr><th>index")?;
    COLUMNS.iter().try_for_each(|column| write!(out, "<th>{column}"))?;
    writeln!(out, "</thead>\n<tbody id=\"rows\">")?;
    for (index, token) in tokens.iter().enumerate() {
        write!(out, "<tr class=\"{}\"><td>{index}", token.lexer.name())?;
        for cell in token.cells() {
            match cell {
                Cell::Link(None) => write!(out, "<td>-1"),
                Cell::Link(Some(number)) | Cell::Count(number) => write!(out, "<td>{number}"),
                Cell::Text(text) => write!(out, "<td>{}", Escaped(text)),
            }?;
        }
        writeln!(out, "</tr>")?;
    }
    writeln!(out, "</tbody>\n</table>\n</main>")
}
