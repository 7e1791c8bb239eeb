//! What must hold for any input. This file stands alone, so that the fuzz targets can use it too.

use apib::scan::{LineKind, Scanner};
use apib::{Arena, Dialect, Document, Input, Limits, MemoryLoader, Options, Output, Stream};
use serde::de::IgnoredAny;

/// The lines tile the text, and each agrees with a plain reading of it.
pub fn check_scanner(text: &str) {
    let mut at = if text.starts_with('\u{feff}') { 3 } else { 0 };
    for line in Scanner::new(text) {
        assert_eq!(line.range().start, at);
        let own = text[at..].split(['\r', '\n']).next().unwrap();
        let content = own.trim_start_matches([' ', '\t']);
        let line_end =
            ["\r\n", "\r", "\n", ""].into_iter().find(|end| text[at + own.len()..].starts_with(end)).unwrap();
        assert_eq!((&text[line.content()], line.range().len()), (content, own.len() + line_end.len()));
        let widen = |columns: usize, byte| if byte == b'\t' { columns / 4 * 4 + 4 } else { columns + 1 };
        assert_eq!(line.indent(), own[..own.len() - content.len()].bytes().fold(0, widen).min(65_535));
        assert_eq!(line.kind() == LineKind::Blank, content.is_empty());
        // Near the end of a text, the scanner takes its slow path.
        assert_eq!(Scanner::new(&format!("\t{content}")).next().unwrap().kind(), line.kind());
        at = line.range().end;
    }
    assert_eq!(at, text.len());
}

/// In both dialects, every place is in its file and every format is well formed.
pub fn check_parse(bytes: &[u8], files: &MemoryLoader) {
    // Lower limits keep each run short, and are reached more often.
    let limits = Limits::default().input_size(100_000).asset_size(20_000).generated_size(100_000, 4);
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        let options = Options::default().dialect(dialect).limits(limits).tolerant(bytes.len() % 8 == 7);
        let arena = Arena::new();
        let document = apib::parse_input(&arena, Input::bytes(bytes).loader(files), &options);
        check_places(&document);
        check_output(&document, [Output::json(), Output::compact(), Output::json().pretty(true)][bytes.len() % 3]);
        check_parts(&document, &Stream::with_part_size(&arena, Input::bytes(bytes), &options, 1 + bytes.len() % 32));
    }
}

/// Read in parts, a blueprint gives what it gives when read whole.
fn check_parts(whole: &Document<'_>, stream: &Stream<'_, '_>) {
    if stream.is_in_parts() {
        let (mut expected, mut streamed, output) = (Vec::new(), Vec::new(), Output::compact().source_maps(true));
        whole.write_elements(&mut expected, &output).unwrap();
        stream.write_elements(&mut streamed, &output).unwrap();
        assert_eq!(str::from_utf8(&streamed), str::from_utf8(&expected));
    }
}

/// In both dialects, nothing panics and every place is in its file. The output is written once, and not read back.
pub fn check_quickly(bytes: &[u8]) {
    let limits = Limits::default().asset_size(4_000).generated_size(20_000, 4);
    let mut arena = Arena::new();
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        let options = Options::default().dialect(dialect).limits(limits).tolerant(bytes.len() % 8 == 7);
        let document = apib::parse_input(&arena, Input::bytes(bytes), &options);
        check_places(&document);
        let output = Output::json().source_maps(bytes.len() % 4 == 1);
        document.write_elements(&mut std::io::sink(), &output).unwrap();
        arena.reset();
    }
}

fn check_places(document: &Document<'_>) {
    let diagnostics: Vec<_> = document.diagnostics().map(|found| found.location()).collect();
    for pair in diagnostics.windows(2).filter(|pair| std::ptr::eq(pair[0].file(), pair[1].file())) {
        assert!(pair[0].bytes().start <= pair[1].bytes().start, "diagnostics are in order");
    }
    let api = document.api();
    let sections = api.actions().map(|action| action.location()).chain(api.types().map(|named| named.location()));
    for place in sections.chain(diagnostics) {
        assert!(place.file_text().get(place.bytes()).is_some(), "a range is in bounds and on character boundaries");
        assert!(place.start() <= place.end());
    }
}

fn check_output(document: &Document<'_>, output: Output) {
    for has_maps in [false, true] {
        let mut out = Vec::new();
        document.write_elements(&mut out, &output.source_maps(has_maps)).unwrap();
        serde_json::from_str::<IgnoredAny>(std::str::from_utf8(&out).unwrap()).unwrap();
    }
}
