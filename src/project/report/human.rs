//! A diagnostic as rustc would show it.

use std::io::{self, Write};

use crate::{Diagnostic, Rule, Severity};
use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use super::excerpt::Excerpt;
use crate::project::text::Printable;

/// Wider than any excerpt, so that the renderer cuts nothing more.
const WIDTH: usize = 500;

pub fn write(diagnostic: &Diagnostic<'_>, has_colour: bool, out: &mut dyn Write) -> io::Result<()> {
    let (rule, location) = (diagnostic.rule(), diagnostic.location());
    let level = if diagnostic.severity() == Severity::Error { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(Printable(diagnostic.message()).to_string()).id(rule.name());
    let help = Level::HELP.message(match diagnostic.suggestion() {
        Some(name) => format!("did you mean '{}'?", Printable(name)),
        None => rule.help().to_owned(),
    });
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() }.term_width(WIDTH);
    let (file, start) = (Printable(location.file()).to_string(), location.start());
    if rule == Rule::NotABlueprint || location.file_text().is_empty() {
        let origin = Origin::path(&file).line(start.line()).char_column(start.column());
        return writeln!(out, "{}\n", renderer.render(&[title.element(origin).element(help)]));
    }
    let Excerpt { text, marked } = Excerpt::new(location.file_text(), location.bytes());
    let place = |column: usize| format!("{file}:{}:{column}\n", start.line());
    let place_in_excerpt = place(text[..marked.start].chars().count() + 1);
    let snippet = Snippet::source(text).path(&file).line_start(start.line()).fold(false);
    let group = title.element(snippet.annotation(AnnotationKind::Primary.span(marked))).element(help);
    // The renderer counts the column in the excerpt, which may have lost the start of its line.
    writeln!(out, "{}\n", renderer.render(&[group]).replacen(&place_in_excerpt, &place(start.column()), 1))
}
