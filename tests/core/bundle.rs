//! One blueprint from many files, and from several blueprints.

use apib::tree::Kind;
use apib::{Arena, Dialect, Input, MemoryLoader, Options};
use quickcheck::{Gen, QuickCheck};
use serde_json::Value;

use crate::support::{Case, case, elements, single_files};

const PING: &str = "## GET /ping\n+ Response 204\n";
const FAULT: &str = "# Data Structures\n## Fault\n+ why: cold\n";

fn bundled(blueprint: &Case) -> Result<String, String> {
    blueprint.read(|document| apib::bundle(&[document])).map_err(|error| error.to_string())
}

/// Joins the blueprints `a.apib`, `b.apib` and so on.
fn joined(texts: &[&str]) -> Result<String, String> {
    let (arena, files) = (Arena::new(), MemoryLoader::new().file("fault.apib", FAULT));
    let inputs = texts.iter().zip(["a.apib", "b.apib", "c.apib"]).map(|(text, name)| Input::new(text).name(name));
    let documents: Vec<_> =
        inputs.map(|input| apib::parse_input(&arena, input.loader(&files), &Options::default())).collect();
    apib::bundle(&documents.iter().collect::<Vec<_>>()).map_err(|error| error.to_string())
}

/// The API without its line ends.
fn meaning(blueprint: &Case) -> String {
    blueprint.api().to_string().replace("\\n", "")
}

#[test]
fn a_blueprint_with_no_directive_is_unchanged() {
    let text = "\u{feff}# A\r\n<!-- apib-allow missing-response -->\r\n## GET /a\r\n\tWords";
    assert_eq!(bundled(&case(text)).unwrap(), text);
}

#[test]
fn included_lines_take_the_indentation_of_each_directive() {
    let blueprint = case("## GET /a\n+ Response 200\n\n  \t:[](part.md)\n")
        .file("part.md", "+ Body\n\n\t\t<!-- include(body.json) -->\n")
        .file("body.json", "{\n\n\t\"a\": [<!-- include(one) -->, :[](one) ]\n}")
        .file("one", "1\n");
    let body = "            {\n\n                \"a\": [1, 1 ]\n            }\n";
    assert_eq!(bundled(&blueprint).unwrap(), format!("## GET /a\n+ Response 200\n\n    + Body\n\n{body}"));
}

#[test]
fn encodings_and_line_ends_become_utf_8_and_lf() {
    let wide: Vec<u8> = "\u{feff}Żółw\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let blueprint = case("\u{feff}# A\r\n:[](wide)\r:[](old)\n:[](marked)\nEnd")
        .file("wide", wide)
        .file("old", *b"caf\xe9")
        .file("marked", "\u{feff}Marked\r");
    assert_eq!(bundled(&blueprint).unwrap(), "# A\nŻółw\ncafé\nMarked\nEnd\n");
}

#[test]
fn an_ignored_region_is_left_out() {
    let blueprint = case("# A\n<!-- parse-ignore-start -->\n:[](gone.md)\n<!-- parse-ignore-end -->\nText\n");
    assert_eq!(bundled(&blueprint).unwrap(), "# A\nText\n");
}

#[test]
fn a_comment_silences_the_same_line_and_no_other() {
    let (first, second) = ("<!-- apib-allow missing-response -->\n", "<!-- apib-allow duplicate-resource -->\n");
    let blueprint = case(format!("# A\n{first}:[](a.md)\n## GET /c\n"))
        .file("a.md", format!("## GET /a\n{first}{second}## GET /b\n{first}\n"));
    assert_eq!(bundled(&blueprint).unwrap(), format!("# A\n## GET /a\n{first}{second}## GET /b\n\n## GET /c\n"));
}

#[test]
fn a_file_that_is_imported_twice_stands_once() {
    let blueprint = case("# A\n# Import a.apib\n# Import fault.apib\n")
        .file("a.apib", format!("# Import fault.apib\n{PING}"))
        .file("fault.apib", FAULT.trim_end());
    for blueprint in [blueprint.clone(), blueprint.crafter()] {
        assert_eq!(bundled(&blueprint).unwrap(), format!("# A\n\n{FAULT}\n{PING}"));
    }
}

#[test]
fn text_that_an_import_leaves_outside_every_section_is_left_out() {
    let blueprint = case("# A\n\n# Import a.apib\n\n+ Response 500\n\n# Group B\n")
        .file("a.apib", format!("FORMAT: 1A\n\n# Part\nWords\n\n{PING}"));
    assert_eq!(bundled(&blueprint).unwrap(), format!("# A\n\n{PING}\n# Group B\n"));
}

#[test]
fn a_section_that_an_import_ends_stays_ended() {
    let named = "## Ping [GET /ping]\n+ Response 204\n";
    for (above, imported) in [("# Group G\n", PING), ("## Notes [/notes]\n", named)] {
        let blueprint = case(format!("{above}# Import a.apib\n")).file("a.apib", imported);
        for blueprint in [blueprint.clone(), blueprint.crafter()] {
            assert_eq!(bundled(&blueprint).unwrap(), format!("{above}\n# Data Structures\n\n{imported}"));
        }
    }
}

#[test]
fn a_fence_still_ends_with_its_imported_file() {
    let open = "## GET /a\n+ Response 200\n\n    ```\n    one\n";
    let blueprint =
        case("# Import a.apib\n## GET /b\n+ Response 200\n\n    ```\n    two\n    ```\n").file("a.apib", open);
    assert_eq!(meaning(&case(bundled(&blueprint).unwrap())), meaning(&blueprint));
    let blueprint = case(format!("# Import a.apib\n{PING}")).file("a.apib", format!("{FAULT}\n```\nwords\n")).crafter();
    assert_eq!(case(bundled(&blueprint).unwrap()).crafter().transactions(), ["GET /ping 204"]);
}

#[test]
fn a_file_that_was_not_read_is_an_error() {
    let missing = case("# A\n\n<!-- include(gone.md) -->\n");
    assert!(bundled(&missing).unwrap_err().starts_with("api.apib:3:1: cannot read 'gone.md'"));
    for blueprint in [missing, case("# A\n\n# Import gone.apib\n")] {
        let tolerant = blueprint.options(|options| options.tolerant(true));
        assert_eq!(bundled(&tolerant).unwrap_err(), "api.apib:3:1: the file that is named here cannot be read");
    }
    let cycle = bundled(&case("# Import b.apib\n").file("b.apib", "# Group B\n# Import api.apib\n")).unwrap_err();
    assert!(cycle.starts_with("b.apib:2:1: ") && cycle.contains("api.apib -> b.apib -> api.apib"), "{cycle}");
    assert!(bundled(&case("{\"a\": 1}")).unwrap_err().contains("a JSON file"));
}

#[test]
fn what_would_read_differently_is_an_error() {
    let captured =
        case(format!("# Import a.apib\n{PING}\n# Group B\n\n</div>\n")).file("a.apib", "# Group A\n\n<div>\n");
    assert!(bundled(&captured).unwrap_err().starts_with("a.apib:1:1: in one file this section would read differently"));
    let directive = case("# A\n\nSee :[](colon)[more](more.md)\n").file("colon", ":");
    assert!(bundled(&directive).unwrap_err().starts_with("api.apib:3:1: in one file this text would be"));
}

#[test]
fn later_headers_become_groups() {
    let first = "FORMAT: 1A\nHOST: https://a.example\n\n# Kilns\n\n# Group Glazes\n";
    let second = format!("FORMAT: 1A\nHOST: https://a.example/\nOWNER: Ana\n\n# Glazes\nShiny.\n\n{FAULT}{PING}");
    let text = joined(&[first, &second, "# Kilns\n## GET /c\n+ Response 204\n"]).unwrap();
    let groups =
        format!("# Group Glazes 2\n\nOWNER: Ana\n\nShiny.\n\n{PING}\n# Group c\n\n## GET /c\n+ Response 204\n");
    assert_eq!(text, format!("{first}\n{FAULT}\n{groups}"));
    assert_eq!(case(text).messages(), "");
}

#[test]
fn what_is_defined_alike_is_kept_once() {
    let shared = "# Resource Prototypes\n## Gone\n+ Response 410\n\n# Group Shared\n## GET /ping\n+ Response 204\n";
    let blueprint = |name: &str| {
        let resource = format!("## Kiln [/{name}]\n+ Attributes\n    + id: 7\n+ Model\n\n        hot\n\n");
        let action = "### Read [GET] (Gone)\n+ Response 200\n\n    [Kiln][]\n\n";
        format!("# {name}\n{resource}{action}{shared}# Import fault.apib\n# Data Structures\n## Own {name}\n")
    };
    let bundle = case(joined(&[&blueprint("a"), &blueprint("b")]).unwrap());
    assert_eq!(bundle.messages(), "");
    assert_eq!(bundle.transactions(), ["GET /a 200", "GET /a 410", "GET /ping 204", "GET /b 200", "GET /b 410"]);
    let api = bundle.api();
    let name = |structure: &Value| structure["content"]["meta"]["id"]["content"].as_str().unwrap().to_owned();
    assert_eq!(
        elements(&api, "dataStructure").into_iter().map(name).collect::<Vec<_>>(),
        ["Kiln", "Fault", "Own a", "Own b"]
    );
}

#[test]
fn definitions_that_differ_are_an_error_with_both_places() {
    let error = |texts: &[&str]| joined(texts).unwrap_err();
    let other = "# B\n## Fault [/fault]\n+ Attributes\n    + why: co ld\n";
    assert!(
        error(&["# Import fault.apib\n", other])
            .starts_with("b.apib:3:1: the type 'Fault' differs from that at fault.apib:2:1")
    );
    let model = |body: &str| format!("## Kiln [/kiln]\n+ Model\n\n        {body}\n");
    assert!(
        error(&[&model("hot"), &model("cold")])
            .starts_with("b.apib:2:1: the model 'Kiln' differs from that at a.apib:2:1")
    );
    let prototype = |status: u16| format!("# Resource Prototypes\n## Gone\n+ Response {status}\n");
    assert!(error(&[&prototype(404), &prototype(410)]).contains("the prototype 'Gone' differs"));
}

#[test]
fn another_host_is_an_error_if_it_has_endpoints() {
    let (first, header) = ("FORMAT: 1A\nHOST: https://a.example\n", "FORMAT: 1A\nHOST: https://a.example/v2\n\n");
    let error = joined(&[first, &format!("{header}{PING}")]).unwrap_err();
    assert!(
        error.starts_with("b.apib:2:1: the HOST 'https://a.example/v2'") && error.contains("a.apib:2:1"),
        "{error}"
    );
    assert!(joined(&[first, &format!("{header}{FAULT}")]).is_ok());
}

#[test]
fn a_type_of_one_blueprint_cannot_capture_a_word_of_another() {
    let user = "## GET /a\n+ Response 200 (application/json)\n    + Attributes\n        + id: 7 (Number)\n";
    let error = joined(&[user, "# Data Structures\n## Number (string)\n"]).unwrap_err();
    assert!(error.starts_with("a.apib:2:1: in one file this section would read differently"), "{error}");
}

/// Moves a run of lines to a new file, without the indentation that they share.
fn include_run(lines: &mut Vec<String>, start: usize, length: u8, files: &mut Vec<(String, String)>) {
    let start = start % lines.len();
    let run = start..lines.len().min(start + 1 + usize::from(length % 12));
    let written = lines[run.clone()].iter().filter(|line| !line.trim().is_empty());
    let indent = written.map(|line| line.len() - line.trim_start_matches(' ').len()).min().unwrap_or(0);
    let name = format!("{}.md", files.len());
    let directive = if length.is_multiple_of(2) { format!("<!-- include({name}) -->") } else { format!(":[]({name})") };
    let moved = lines.splice(run, [" ".repeat(indent) + &directive]);
    let moved: Vec<_> = moved.map(|line| line.get(indent..).unwrap_or_default().to_owned()).collect();
    let line_end = ["\n", "\r\n", "\r"][start % 3];
    let is_ended = !length.is_multiple_of(5) || moved.last().is_some_and(String::is_empty);
    files.push((name, moved.join(line_end) + if is_ended { line_end } else { "" }));
}

/// The first line of each group and each Data Structures section.
fn top_level_headings(text: &str) -> Vec<String> {
    case(text).read(|document| {
        let tree = document.tree();
        let sections = tree.root().children().filter(|node| matches!(node.kind(), Kind::Group | Kind::DataStructures));
        sections.filter_map(|section| section.text().lines().next().map(str::to_owned)).collect()
    })
}

/// Moves the lines from one top-level section to a later one to a new file.
fn import_sections(lines: &mut Vec<String>, pick: usize, count: u8, files: &mut Vec<(String, String)>) {
    let headings = top_level_headings(&lines.join("\n"));
    let opens = |line: &String| headings.contains(line) || line.starts_with("# Import ");
    let starts: Vec<_> = (0..lines.len()).filter(|at| opens(&lines[*at])).collect();
    let Some(first) = pick.checked_rem(starts.len()) else { return };
    let end = starts.get(first + 1 + usize::from(count % 2)).map_or(lines.len(), |end| *end);
    let name = format!("{}.apib", files.len());
    let moved: Vec<_> = lines.splice(starts[first]..end, [format!("# Import {name}")]).collect();
    files.push((name, moved.join("\n")));
}

#[test]
fn the_corpus_is_the_same_api_when_split_and_bundled() {
    fn property(pick: u8, imports: Vec<(u8, u8)>, includes: Vec<(u16, u8)>) {
        static CORPUS: std::sync::LazyLock<Vec<String>> = std::sync::LazyLock::new(single_files);
        let whole = &CORPUS[usize::from(pick) % CORPUS.len()];
        let (mut lines, mut files): (Vec<_>, _) = (whole.lines().map(str::to_owned).collect(), Vec::new());
        imports
            .iter()
            .take(3)
            .for_each(|(at, count)| import_sections(&mut lines, usize::from(*at), *count, &mut files));
        let dialect = if pick.is_multiple_of(4) { Dialect::Crafter } else { Dialect::Standard };
        if dialect == Dialect::Standard && !whole.contains("parse-ignore") {
            includes.iter().for_each(|(at, length)| include_run(&mut lines, usize::from(*at), *length, &mut files));
        }
        let in_dialect = |text: &str| case(text).options(|options| options.dialect(dialect));
        let split =
            files.into_iter().fold(in_dialect(&lines.join("\n")), |split, (name, text)| split.file(&name, text));
        // In Crafter's dialect, a part that is split off no longer sees the types of the others.
        if dialect == Dialect::Crafter && split.read(|document| document.has_errors()) {
            return;
        }
        let bundle = in_dialect(&bundled(&split).unwrap());
        assert_eq!(meaning(&bundle), meaning(&split));
        if dialect == Dialect::Standard {
            assert_eq!(meaning(&bundle), meaning(&in_dialect(whole)));
        }
    }
    let mut seeded = QuickCheck::new().rng(Gen::from_size_and_seed(12, 2)).tests(200).max_tests(200);
    seeded.quickcheck(property as fn(u8, Vec<(u8, u8)>, Vec<(u16, u8)>));
}
