//! Renaming a symbol through the record and parsing again gives the same result but for that name.

use std::path::Path;

use apib::index::{RenameError, SymbolKind};
use apib::{Arena, Dialect, Document, Options, Output, Rule};
use serde_json::Value;

use crate::support::{case, single_files, written};

const NEW_NAME: &str = "Zq9";
/// Each rename parses the blueprint several times, so a large one has only some of its types renamed.
const TYPES_PER_BLUEPRINT: usize = 6;

fn edited(text: &str, edits: &[apib::Edit<'_>]) -> String {
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(edit.location().bytes(), edit.text());
    }
    text
}

/// The API with `name` in place of the new one, and the problems that do not depend on a name.
fn result(document: &Document<'_>, name: &str) -> (Value, Vec<Rule>) {
    let quoted = Value::from(name).to_string();
    let json = written(document, Output::json()).replace(NEW_NAME, &quoted[1..quoted.len() - 1]);
    let rules = document.diagnostics().map(|diagnostic| diagnostic.rule());
    let api = serde_json::from_str::<Value>(&json).unwrap()["content"][0].take();
    (api, rules.filter(|rule| *rule != Rule::ReservedCharacter).collect())
}

/// Returns how many uses were renamed.
fn check(text: &str, dialect: Dialect, label: &str) -> usize {
    // A schema has the names of recursive types in another spelling.
    let options = Options::default().dialect(dialect).schemas(false);
    let arena = Arena::new();
    let document = apib::parse(&arena, text, &options);
    if document.has_errors() {
        return 0;
    }
    let symbols = document.symbols();
    let types: Vec<_> =
        symbols.iter().filter(|it| it.kind() == SymbolKind::NamedType && !it.spelling().is_empty()).collect();
    let mut uses = 0;
    for symbol in types.iter().step_by(types.len() / TYPES_PER_BLUEPRINT + 1) {
        let edits = document.rename(symbol, NEW_NAME).unwrap_or_else(|error| panic!("{label}: {symbol:?}: {error}"));
        let renamed = edited(text, &edits);
        let after = result(&apib::parse(&Arena::new(), &renamed, &options), symbol.spelling());
        assert!(after == result(&document, symbol.spelling()), "{label}: {symbol:?}");
        uses += symbol.references().len();
    }
    uses
}

#[test]
fn a_type_is_renamed_in_the_corpus_and_in_generated_blueprints() {
    let mut uses = 0;
    for text in single_files() {
        uses += check(&text, Dialect::Standard, "corpus") + check(&text, Dialect::Crafter, "corpus");
    }
    for seed in 0..100u32 {
        let choices: Vec<u8> =
            (1..200u32).map(|at| (at.wrapping_mul(seed * 2 + 0x9E37_79B9).wrapping_mul(at) >> 13) as u8).collect();
        let text = crate::generator::blueprint(&choices);
        uses += check(&text, Dialect::Standard, &text);
    }
    assert!(uses > 200, "{uses}");
}

#[test]
#[ignore = "needs a folder of blueprints in APIB_SUITES"]
fn a_type_is_renamed_in_outside_blueprints() {
    fn check_folder(folder: &Path) -> usize {
        let check_entry = |path: &Path| match std::fs::read_to_string(path) {
            Ok(text) if path.extension().is_some_and(|extension| extension == "apib") && text.len() < 100_000 => {
                [Dialect::Standard, Dialect::Crafter].map(|it| check(&text, it, &path.to_string_lossy())).iter().sum()
            }
            _ if path.is_dir() => check_folder(path),
            _ => 0,
        };
        folder.read_dir().unwrap().map(|entry| check_entry(&entry.unwrap().path())).sum()
    }
    assert!(check_folder(Path::new(&std::env::var("APIB_SUITES").unwrap())) > 500);
}

fn renamed(text: &str, kind: SymbolKind, from: &str, to: &str) -> Result<String, RenameError> {
    case(text).read(|document| {
        let symbols = document.symbols();
        let symbol = symbols.iter().find(|symbol| (symbol.kind(), symbol.spelling()) == (kind, from)).unwrap();
        Ok(edited(text, &document.rename(symbol, to)?))
    })
}

/// `@` stands where the name must change.
fn assert_renames(template: &str, kind: SymbolKind, from: &str, to: &str, written: &str) {
    assert_eq!(renamed(&template.replace('@', from), kind, from, to), Ok(template.replace('@', written)));
}

#[test]
fn only_what_the_parser_read_as_a_type_changes() {
    let template = "# GET /{kind}{?a}\n+ Parameters\n    + kind (string, optional, `Pet`) ... A Pet\n    + a (@)\n\
        + Response 204\n# Data Structures\n## @\n## Page\n+ all (array[*T*])\n## Shop (@)\nA Pet.\n### Properties\n\
        + b: x\\(@\\)\n+ Pet: Pet - Pet\n+ c ([@](#pet))\n+ d (Page(@))\n+ Include @\n+ e (enum[@, string])\n";
    assert_renames(template, SymbolKind::NamedType, "Pet", "Animal", "Animal");
}

#[test]
fn a_name_gets_backticks_where_it_needs_them() {
    let template = "# Data Structures\n## @\n## Shop\n+ pet (@)\n";
    assert_renames(template, SymbolKind::NamedType, "Pet", "Pet (old)", "`Pet (old)`");
    let text = template.replace('@', "Pet");
    assert_eq!(renamed(&text, SymbolKind::NamedType, "Pet", "Shop"), Err(RenameError::Taken));
    assert_eq!(renamed(&text, SymbolKind::NamedType, "Pet", "string"), Err(RenameError::Unfit));
    assert_eq!(renamed(&text, SymbolKind::Member, "pet", "dog"), Err(RenameError::Unsupported));
}

#[test]
fn a_resource_its_type_and_its_model_share_a_name() {
    let template = "# @ [/pets]\n+ Attributes\n    + a\n+ Model\n\n        Pet\n\n## GET\n+ Response 200\n\n    [@][]\n\n\
        ## PUT\n+ Response 200\n    + Attributes (@)\n";
    assert_renames(template, SymbolKind::Model, "Pet", "Dog", "Dog");
}

#[test]
fn a_parameter_is_renamed_with_its_variable_and_no_other() {
    let template = "# /a/{@}\n+ Parameters\n    + @: id\n## GET\n+ Parameters\n    + @: 2\n+ Response 204\n\
        ## Own [PUT /b/{id}]\n+ Parameters\n    + id\n+ Response 204\n";
    assert_renames(template, SymbolKind::Parameter, "id", "key", "key");
}

#[test]
fn a_prototype_is_renamed() {
    let template =
        "# GET /a (@)\n+ Response 204\n# Resource Prototypes\n## @\n+ Response 401\n## More (@)\n+ Response 404\n";
    assert_renames(template, SymbolKind::Prototype, "Base", "Guarded", "Guarded");
}
