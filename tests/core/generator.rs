//! Makes a valid blueprint from any bytes, and holds its generated bodies against its generated schemas. This file
//! stands alone, so that the fuzz target can use it too.

use std::fmt::Write;

use apib::{Arena, Limits, Options, Rule};
use serde_json::Value;

const NAMES: [&str; 6] = ["a", "b", "c", "d", "`e:-`", "`\"é`"];
const MAX_DEPTH: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Base {
    Text,
    Number,
    Boolean,
    Array,
    Enum,
    Object,
}

impl Base {
    const ALL: [Self; 8] =
        [Self::Text, Self::Number, Self::Boolean, Self::Array, Self::Enum, Self::Object, Self::Object, Self::Object];

    fn name(self) -> &'static str {
        ["string", "number", "boolean", "array", "enum", "object"][self as usize]
    }

    fn samples(self) -> &'static [&'static str] {
        match self {
            Self::Text => &["x", "y z", "`1, (2)`", "*s*"],
            Self::Number => &["0", "`-1.5`", "12", "*3*"],
            Self::Boolean => &["true", "false"],
            _ => &[],
        }
    }

    /// Types with validation attributes, for a value that has no sample to contradict them.
    fn constrained(self) -> &'static [&'static str] {
        match self {
            Self::Text => &[r#"string, min-length="3""#, r#"string, max-length="0""#, "*", "*, nullable"],
            Self::Number => &[r#"number, minimum="2.5""#, r#"number, maximum="-1""#, r#"number, minimum="-4""#],
            Self::Array => &[
                r#"array, min-length="2""#,
                r#"array[number], fixed-type, min-length="2""#,
                "array[string], fixed",
                "array[number, boolean], fixed",
                "array[number]",
                "array[*], fixed-type",
            ],
            Self::Enum => &["enum", "enum[number]", "enum[*]", "enum, nullable"],
            Self::Boolean | Self::Object => &["*"],
        }
    }
}

struct Author<'a> {
    choices: std::slice::Iter<'a, u8>,
    text: String,
    types: Vec<Base>,
    /// How many types are finished. A use of any other may be recursive.
    finished: usize,
}

impl Author<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.choices.next().map_or(0, |byte| usize::from(*byte) % count)
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn line(&mut self, depth: usize, text: &str) {
        writeln!(self.text, "{}+ {text}", "    ".repeat(depth)).unwrap();
    }

    fn finished_type(&mut self, base: Base) -> Option<String> {
        Some(self.below(self.types.len() + 1))
            .filter(|id| *id < self.finished && self.types[*id] == base)
            .map(|id| format!("T{id}"))
    }

    /// A type and its attributes, for the parentheses of a value of type `base`.
    fn definition(&mut self, base: Base) -> String {
        let plain = base.name().to_owned();
        self.finished_type(base).unwrap_or(plain) + self.pick(&["", "", "", ", fixed", ", fixed-type", ", nullable"])
    }

    fn value(&mut self, name: Option<&str>, indent: usize, depth: usize) {
        let base = self.pick(&Base::ALL);
        let presence = if name.is_some() { self.pick(&["", "", ", required", ", optional"]) } else { "" };
        if self.below(6) == 5 {
            let signature = format!("{} ({}{presence})", name.unwrap_or_default(), self.pick(base.constrained()));
            return self.line(indent, signature.trim_start());
        }
        let sample = base.samples().get(self.below(5)).copied();
        let start = [name, sample].into_iter().flatten().collect::<Vec<_>>().join(": ");
        let role = if sample.is_some() { self.pick(&["", "", "", ", sample", ", default"]) } else { "" };
        let signature = format!("{start} ({}{presence}{role})", self.definition(base));
        self.line(indent, signature.trim_start());
        self.members(base, indent + 1, depth + 1);
    }

    fn members(&mut self, base: Base, indent: usize, depth: usize) {
        if base == Base::Enum && self.below(4) < 3 {
            let member = self.pick(&["p", "q", "4 (number)", "(string)", "*r*"]);
            self.line(indent, member);
        }
        // A name in a choice is used once, as two types for one name may leave no valid value.
        let mut names = NAMES.iter().cycle().skip(self.below(NAMES.len())).take(NAMES.len()).copied();
        for _ in 0..if base.samples().is_empty() && depth < MAX_DEPTH { self.below(4) } else { 0 } {
            match (base, self.below(9)) {
                (_, 7) => {
                    self.finished_type(base).into_iter().for_each(|name| self.line(indent, &format!("Include {name}")))
                }
                (Base::Object, 6) => {
                    let (id, name) = (self.below(self.types.len()), names.next().unwrap());
                    let form = self.pick(&["(T, optional)", "(T, nullable)", "(array[T], fixed-type)"]);
                    self.line(indent, &format!("{name} {}", form.replace('T', &format!("T{id}"))));
                }
                (Base::Object, 8) => self.map(names.next().unwrap(), indent, depth),
                (Base::Object, 5) => {
                    self.line(indent, "One Of");
                    let group = self.text.len();
                    for choice in 0..2 {
                        self.value(Some(&format!("o{group}_{choice}")), indent + 1, depth + 1);
                    }
                }
                (Base::Object, 4) => {
                    let name = self.pick(&NAMES);
                    self.value(Some(name), indent, depth);
                }
                (Base::Object, _) => self.value(names.next(), indent, depth),
                _ => self.value(None, indent, depth),
            }
        }
        if base.samples().is_empty() && self.below(4) == 3 {
            self.sample_section(base, indent);
        }
    }

    /// A Sample or a Default, which takes no care to agree with the members beside it.
    fn sample_section(&mut self, base: Base, indent: usize) {
        let keyword = self.pick(&["Sample", "Sample", "Default"]);
        if indent == 0 {
            writeln!(self.text, "\n### {keyword}").unwrap();
        } else {
            self.line(indent, keyword);
        }
        for _ in 0..=self.below(3) {
            let value = self.pick(&["x", "p", "12", "true", "7 (number)"]);
            let member = if base == Base::Object { format!("{}: {value}", self.pick(&NAMES)) } else { value.into() };
            self.line(indent + usize::from(indent > 0), &member);
        }
    }

    /// An object whose names are only samples.
    fn map(&mut self, name: &str, indent: usize, depth: usize) {
        let closing = self.pick(&["", ", fixed", ", fixed-type"]);
        self.line(indent, &format!("{name} (object{closing})"));
        for key in &["*k*", "*l*"][..=self.below(2)] {
            self.value(Some(key), indent + 1, depth + 1);
        }
    }
}

pub fn blueprint(choices: &[u8]) -> String {
    let mut author =
        Author { choices: choices.iter(), text: "# Data Structures\n".into(), types: Vec::new(), finished: 0 };
    author.types = (0..=author.below(4)).map(|_| author.pick(&Base::ALL)).collect();
    for (id, base) in author.types.clone().into_iter().enumerate() {
        let definition = author.definition(base);
        writeln!(author.text, "\n## T{id} ({definition})").unwrap();
        author.members(base, 0, 0);
        author.finished += 1;
    }
    for id in 0..author.types.len() {
        writeln!(author.text, "\n# GET /{id}\n+ Response 200 (application/json)\n    + Attributes (T{id})").unwrap();
    }
    author.text
}

/// Every schema is valid, and accepts its body.
pub fn check(choices: &[u8]) {
    let (text, arena) = (blueprint(choices), Arena::new());
    let document = apib::parse(&arena, &text, &Options::default().limits(Limits::default().asset_size(200_000)));
    assert!(!document.has_errors(), "{text}");
    // A few recursive types can multiply past any limit.
    if document.diagnostics().any(|found| found.rule() == Rule::AssetTooLarge) {
        return;
    }
    for action in document.api().actions() {
        let response = action.transactions().next().unwrap().response().unwrap();
        let [body, schema]: [Value; 2] =
            [response.body(), response.schema()].map(|text| text.unwrap().parse().unwrap());
        assert!(jsonschema::draft7::meta::is_valid(&schema), "{text}\n{schema} is no schema");
        assert!(jsonschema::draft7::is_valid(&schema, &body), "{text}\nin {}, {schema}\nrefuses {body}", action.uri());
    }
}
