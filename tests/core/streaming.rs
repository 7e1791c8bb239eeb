//! A blueprint that is read in parts gives what it gives when read whole.

use apib::{
    Arena, CheckOptions, Diagnostic, Dialect, Input, Limits, MemoryLoader, Offsets, Options, Output, Rule, Stream,
};

use crate::support::{corpus_folder, written};

/// Returns whether the blueprint could be cut.
#[track_caller]
fn assert_same(bytes: &[u8], options: &Options, part_size: usize) -> bool {
    let arena = Arena::new();
    let loader = IMPORTED.iter().fold(MemoryLoader::new(), |loader, (path, text)| loader.file(path, *text));
    let (input, text) = (Input::bytes(bytes).loader(&loader), String::from_utf8_lossy(bytes));
    let stream = Stream::with_part_size(&arena, input, options, part_size);
    if !stream.is_in_parts() {
        return false;
    }
    let whole = apib::parse_input(&arena, input, options);
    let describe = |found: Diagnostic<'_>| format!("{found} {:?} {:?}", found.location().bytes(), found.fix());
    let diagnostics: Vec<_> = whole.diagnostics().map(describe).collect();
    for output in
        [Output::json().source_maps(true), Output::yaml(), Output::compact().source_maps(true).offsets(Offsets::Chars)]
    {
        let mut out = Vec::new();
        let found = stream.write_elements(&mut out, &output).unwrap();
        assert_eq!(found.into_iter().map(describe).collect::<Vec<_>>(), diagnostics, "{text}");
        let (streamed, expected) = (String::from_utf8(out).unwrap(), written(&whole, output));
        let same = streamed.bytes().zip(expected.bytes()).take_while(|(one, other)| one == other).count();
        let around = |json: &str| json.get(same.saturating_sub(200)..json.len().min(same + 200)).map(str::to_owned);
        assert!(streamed == expected, "{:?}\n{:?}\n{text}", around(&streamed), around(&expected));
    }
    let mut uris = Vec::new();
    assert_eq!(stream.for_each_resource(|resource| uris.push(resource.uri().to_owned())).len(), diagnostics.len());
    assert_eq!(uris, whole.api().resources().map(|resource| resource.uri()).collect::<Vec<_>>());
    let checked = |found: Vec<Diagnostic<'_>>| found.into_iter().map(describe).collect::<Vec<_>>();
    assert_eq!(
        checked(stream.check(&CheckOptions::default())),
        checked(whole.check(&CheckOptions::default())),
        "{text}"
    );
    true
}

const IMPORTED: [(&str, &str); 3] = [
    (
        "a.apib",
        "# Group A\n## GET /a1\n+ Response 204\n## GET /a2\n+ Response 204\n# Import b.apib\nstray\n## GET /a3\n",
    ),
    ("b.apib", "# Data Structures\n## Page\n+ items (array[*T*])\n+ next (Link(*T*))\n## Link\n+ to (*T*)\n"),
    (
        "c.md",
        "## GET /c\n<!-- apib-allow needs-backticks -->\n+ Response 200\n    + Attributes\n        + on: 2031-05-02\n",
    ),
];

/// Sections that depend on one another, or on the text that follows them.
const SECTIONS: [&str; 30] = [
    "# Import a.apib\n",
    "# Import b.apib\nstray\n",
    "<!-- include(c.md) -->\n",
    "# Resource Prototypes\n## Faults\n+ Response 404 (application/json)\n    + Attributes\n        + why: gone\n",
    "# Group Guarded (Faults)\n",
    "## Shelf [/shelf] (Faults)\n### Read [GET /shelf/{id}]\n+ Response 204\n",
    "## GET /pages\n+ Response 200 (application/json)\n    + Attributes (Page(Kiln))\n",
    "## GET /links\n+ Response 200 (application/json)\n    + Attributes (Link(string))\n",
    "## SubGroup Events\n### Message Lit\n+ Attributes\n    + cone: 6 (number)\n",
    "## GET /body\n+ Response 200 (application/json)\n    + Attributes\n        + id (number, required)\n    + Body\n\n            {}\n",
    "## GET /fixed\n+ Response 200\n    + Attributes\n        + node (Node, fixed)\n",
    "# Data Structures\n## Node\n+ next (Node)\n",
    "# Group Kilns\nAbout kilns, é.\n",
    "## Kiln [/kilns/{id}]\n+ Attributes\n    + cone: 6 (number)\n",
    "## Door [/door]\n+ Model (application/json)\n\n        {]\n",
    "### Read [GET]\n+ Response 200\n\n    [Door][]\n",
    "### Fire [POST /fire]\n+ Request (application/json)\n    + Attributes (Kiln)\n+ Response 204\n",
    "## GET /a\n+ Response 200 (application/json)\n    + Attributes (Glaze)\n        + day: 2031-05-02\n",
    "## /b\n### PUT\n+ Response 200\n\ndangling\n",
    "# Data Structures\n## Glaze\n+ name (Missing)\n",
    "# Data Structures\n## Loop\n+ Include Loop\n",
    "<div>\n",
    "</div>\n",
    "<!--\n",
    "-->\n",
    "```\n",
    "# GROUP Loud\n",
    "## Shelves [shelves/{id}]\n",
    "Underlined [/u]\n---\n",
    "## Padding [/padding]\nText that only makes the declarations a small part of the whole, as in a large blueprint. It goes on\nand on, for a line or two, and it says nothing that a parser would care for. That is all there is to it.\n",
];

#[test]
fn random_sections_read_the_same_in_parts() {
    let mut state = 0x9E37_79B9_7F4A_7C15_u64;
    let mut below = |limit: usize| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state % limit as u64) as usize
    };
    let mut cut = 0;
    for round in 0..300 {
        let mut text = String::from("FORMAT: 1A\n\n# API\n");
        for _ in 0..4 + round % 20 {
            text += SECTIONS[if below(3) == 0 { SECTIONS.len() - 1 } else { below(SECTIONS.len()) }];
            text += ["", "\n"][below(2)];
        }
        let text = text.replace('\n', ["\n", "\n", "\r\n"][below(3)]);
        let options = Options::default()
            .require_name(true)
            .dialect([Dialect::Standard, Dialect::Standard, Dialect::Crafter][round % 3]);
        cut += usize::from(assert_same(text.as_bytes(), &options, 1 + below(300)));
    }
    assert!(cut > 250, "only {cut} blueprints were cut");
}

fn count_cut_in(folder: &std::path::Path) -> usize {
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let blueprints = files.filter(|path| path.extension().is_some_and(|extension| extension == "apib"));
    let is_cut = |bytes: &[u8], dialect| assert_same(bytes, &Options::default().dialect(dialect), 200);
    blueprints
        .map(|path| std::fs::read(path).unwrap())
        .filter(|bytes| is_cut(bytes, Dialect::Standard) & is_cut(bytes, Dialect::Crafter))
        .count()
}

#[test]
fn the_corpus_reads_the_same_in_parts() {
    assert!(count_cut_in(&corpus_folder()) > 0);
}

#[test]
#[ignore = "needs the outside suites, which APIB_SUITES names"]
fn outside_blueprints_read_the_same_in_parts() {
    let suites = std::path::PathBuf::from(std::env::var("APIB_SUITES").unwrap());
    assert!(count_cut_in(&suites.join("real")) > 90);
}

#[test]
fn a_blueprint_in_parts_fits_a_memory_limit_that_it_passes_whole() {
    let text: String = (0..4000).map(|n| format!("# GET /{n}\n+ Response 204\n")).collect();
    let (arena, options) = (Arena::new(), Options::default().limits(Limits::default().memory(1 << 20)));
    assert!(apib::parse(&arena, &text, &options).has_errors());
    let mut count = 0;
    let stream = Stream::with_part_size(&arena, Input::new(&text), &options, 4096);
    assert_eq!((stream.for_each_resource(|_| count += 1).len(), count), (0, 4000));
}

#[test]
fn too_many_diagnostics_end_the_reading_with_an_error() {
    let text = "# GET /a\n".repeat(20_000);
    let (arena, options) = (Arena::new(), Options::default().limits(Limits::default().memory(1 << 20)));
    let found = Stream::with_part_size(&arena, Input::new(&text), &options, 1024).for_each_resource(|_| {});
    assert_eq!(found.iter().filter(|found| found.rule() == Rule::LimitExceeded).count(), 1);
    assert!(found.len() < 20_000);
}

#[test]
fn headings_keep_their_meaning_however_many_there_are() {
    let many: String = (0..5000).map(|n| format!("# GET /{n}\n+ Response 204\n")).collect();
    let last = "# Resource Prototypes\n## P\n+ Response 404\n# Kiln [/kiln] (P)\n## Read [get]\n+ Response 200\n# Door [/door]\n## /shut [PUT]\n+ Response 201\n";
    let (arena, text) = (Arena::new(), many + last);
    let mut found = Vec::new();
    Stream::with_part_size(&arena, Input::new(&text), &Options::default(), 4096).for_each_resource(|resource| {
        for action in resource.actions() {
            found.push(format!(
                "{} {} {} {}",
                action.name(),
                action.method(),
                action.uri(),
                action.transactions().count()
            ));
        }
    });
    assert_eq!(found[4999..], [" GET /4999 1", "Read GET /kiln 2", "/shut PUT /door 1"]);
}
