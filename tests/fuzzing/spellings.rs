//! Writes one random API twice, plainly and in random spellings, and checks that both are read alike. This file stands
//! alone, so that the fuzz target can use it too.

use std::fmt::Write;

use apib::{Arena, Document, Options, Output};
use serde_json::{Map, Value, json};

const METHODS: [&str; 6] = ["GET", "POST", "PUT", "DELETE", "TRACE", "PROPFIND"];
const STATUSES: [(&str, &str); 4] = [("200", "OK"), ("201", "Created"), ("404", "Not Found"), ("409", "Conflict")];
const NAMES: [&str; 6] = ["id", "berth-code", "hull_wood", "$top", "dybdé", "x2"];
const PARAMETERS: [&str; 3] = ["page", "tide_day", "filter[side]"];
const TEXTS: [&str; 6] = ["oak", "en-GB", "2040-11-03", "two words", "0b1e-44af-9c", "2040-11-03T08:00:00Z"];
const NUMBERS: [&str; 4] = ["7", "-5", "0.25", "-1.5"];
const DESCRIPTIONS: [&str; 4] = ["", "", "Its size", "A well-kept one"];
const MAX_DEPTH: usize = 4;

/// Once the bytes run out, each choice is the first.
struct Choices<'a>(std::slice::Iter<'a, u8>);

impl Choices<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.0.next().map_or(0, |byte| usize::from(*byte) % count)
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// Mostly the first, so that a slip also stands among tidy lines.
    fn slip<T: Copy>(&mut self, options: &[T]) -> T {
        options.get(self.below(3 * options.len())).copied().unwrap_or(options[0])
    }
}

struct Author<'a> {
    meaning: Choices<'a>,
    spelling: Choices<'a>,
    indentation: &'static str,
    text: String,
    /// For each action: its method, URI, status and generated or written body.
    expected: Vec<Value>,
}

impl Author<'_> {
    fn any_case(&mut self, word: &str) -> String {
        let capitalised = word[..1].to_uppercase() + &word[1..];
        self.spelling.slip(&[word, &word.to_lowercase(), &word.to_uppercase(), &capitalised]).to_owned()
    }

    fn quoted(&mut self, text: &str) -> String {
        let quote = self.spelling.pick(&["`", ""]);
        format!("{quote}{text}{quote}")
    }

    fn item(&mut self, depth: usize, text: &str) {
        let gap = self.spelling.slip(&["", "\n"]);
        let marker = self.spelling.slip(&["+ ", "- ", "* ", "+\u{a0}"]);
        let end = self.spelling.slip(&["", " "]);
        writeln!(self.text, "{gap}{}{marker}{text}{end}", self.indentation.repeat(depth)).unwrap();
    }

    /// A member after the first of its list, whose place is plain even if it is a little off.
    fn later_leaf(&mut self, depth: usize, text: &str) {
        let start = self.spelling.slip(&["", " + ", "+"]);
        if start.is_empty() || self.indentation != "    " || !text.ends_with(')') {
            return self.item(depth, text);
        }
        writeln!(self.text, "{}{start}{text}", self.indentation.repeat(depth)).unwrap();
    }

    fn keyword(&mut self, depth: usize, keyword: &str) {
        let keyword = self.any_case(keyword) + self.spelling.slip(&["", ":"]);
        self.item(depth, &keyword);
    }

    /// ` (type, attribute) - description`
    fn definition(&mut self, base: &str, attribute: &str) -> String {
        let base = self.any_case(base);
        self.definition_as_written(&base, attribute)
    }

    /// The type of a parameter is free text, which keeps its letter case.
    fn definition_as_written(&mut self, base: &str, attribute: &str) -> String {
        let mut text = format!(" ({base}");
        if !attribute.is_empty() {
            text += self.spelling.slip(&[", ", ",", " "]);
            text += &self.any_case(attribute);
        }
        match self.meaning.pick(&DESCRIPTIONS) {
            "" => text + self.spelling.slip(&[")", " )", ""]),
            words => text + self.spelling.slip(&[") - ", ") – ", ") — ", ")- ", ") ", " - "]) + words,
        }
    }

    fn primitive(&mut self) -> (&'static str, String, Value) {
        match self.meaning.below(4) {
            0 => {
                let word = self.meaning.pick(&["true", "false"]);
                ("boolean", self.any_case(word), json!(word == "true"))
            }
            1 => {
                let number = self.meaning.pick(&NUMBERS);
                ("number", self.quoted(number), number.parse().unwrap())
            }
            _ => {
                let text = self.meaning.pick(&TEXTS);
                ("string", self.quoted(text), json!(text))
            }
        }
    }

    fn properties(&mut self, depth: usize) -> Value {
        let mut fields = Map::new();
        let first = self.meaning.below(NAMES.len());
        for index in 0..=self.meaning.below(3) {
            let name = NAMES[(first + index) % NAMES.len()];
            let value = self.property(name, depth, index > 0);
            fields.insert(name.into(), value);
        }
        fields.into()
    }

    fn property(&mut self, name: &str, depth: usize, is_later: bool) -> Value {
        let (name, presence) = (self.quoted(name), self.meaning.pick(&["", "required", "optional"]));
        let base = self.meaning.pick(&["", "", "", "null", "enum", "array", "object"]);
        if base == "null" {
            let line = name + self.spelling.slip(&["", ": null"]) + &self.definition("number", "nullable");
            self.item(depth, &line);
            return Value::Null;
        }
        if base.is_empty() || depth == MAX_DEPTH {
            let (base, written, value) = self.primitive();
            let line = format!("{name}: {written}{}", self.definition(base, presence));
            if is_later {
                self.later_leaf(depth, &line)
            } else {
                self.item(depth, &line)
            }
            return value;
        }
        let line = name + &self.definition(base, if base == "enum" { "" } else { presence });
        self.item(depth, &line);
        if base == "object" {
            return self.properties(depth + 1);
        }
        let texts = &TEXTS[self.meaning.below(TEXTS.len() - 1)..][..2];
        for text in texts {
            let line = self.quoted(text);
            self.item(depth + 1, &line);
        }
        if base == "enum" { json!(texts[0]) } else { json!(texts) }
    }

    fn code(&mut self, depth: usize, line: &str) {
        let indent = match self.indentation {
            "  " => "  ".repeat(depth + 3),
            unit => unit.repeat(depth + 2),
        };
        writeln!(self.text, "\n{indent}{line}\n").unwrap();
    }

    fn response(&mut self) -> (&'static str, Value) {
        let (status, reason) = self.meaning.pick(&STATUSES);
        let reason = self.spelling.slip(&["", &format!(" {reason}")]).to_owned();
        let line = format!("{} {status}{reason} (application/json)", self.any_case("Response"));
        self.item(0, &line);
        if self.meaning.below(3) == 2 {
            self.keyword(1, "Headers");
            self.code(1, "X-Berth: north-2");
        }
        if self.meaning.below(3) == 2 {
            self.keyword(1, "Body");
            self.code(1, r#"{"moored": true}"#);
            return (status, json!({"moored": true}));
        }
        self.keyword(1, "Attributes");
        (status, self.properties(2))
    }

    fn action(&mut self, number: usize) {
        let (method, parameters) = (self.meaning.pick(&METHODS), &PARAMETERS[..self.meaning.below(4)]);
        let query = if parameters.is_empty() { String::new() } else { format!("{{?{}}}", parameters.join(",")) };
        let uri = format!("boats/{number}{query}");
        let (written, slash) = (self.any_case(method), self.spelling.slip(&["/", ""]));
        // With both slips at once, the brackets could be prose.
        let written = if slash.is_empty() { method } else { &written };
        writeln!(self.text, "\n### Step {number} [{written} {slash}{uri}]\n").unwrap();
        if !parameters.is_empty() {
            self.keyword(0, "Parameters");
        }
        for name in parameters {
            let (text, presence) = (self.meaning.pick(&TEXTS), self.meaning.pick(&["", "required", "optional"]));
            let line = format!("{name}: {}{}", self.quoted(text), self.definition_as_written("string", presence));
            self.item(1, &line);
        }
        let (status, body) = self.response();
        self.expected.push(json!([method, format!("/{uri}"), status, body]));
    }
}

/// A blueprint and what its actions say. With no `spelling`, it is written in the way that every parser reads.
pub fn blueprint(meaning: &[u8], spelling: &[u8]) -> (String, Vec<Value>) {
    let (meaning, mut spelling) = (Choices(meaning.iter()), Choices(spelling.iter()));
    let (indentation, line_end) = (spelling.pick(&["    ", "    ", "  ", "\t"]), spelling.slip(&["\n", "\r\n", "\r"]));
    let text = format!("{}FORMAT: 1A\n\n# Harbour\n\n## Boats [/boats]\n", spelling.slip(&["", "\u{feff}"]));
    let mut author = Author { meaning, spelling, indentation, text, expected: Vec::new() };
    for number in 0..=author.meaning.below(3) {
        author.action(number);
    }
    (author.text.replace('\n', line_end), author.expected)
}

/// Even bytes choose the API, and odd ones its spelling.
pub fn split(choices: &[u8]) -> [Vec<u8>; 2] {
    [0, 1].map(|first| choices.iter().skip(first).step_by(2).copied().collect())
}

fn api(document: &Document<'_>) -> Value {
    let mut out = Vec::new();
    document.write_elements(&mut out, &Output::json()).unwrap();
    serde_json::from_slice::<Value>(&out).unwrap()["content"][0].take()
}

fn actions(document: &Document<'_>) -> Vec<Value> {
    let mut all = Vec::new();
    for action in document.api().actions() {
        for response in action.transactions().filter_map(|pair| pair.response()) {
            let body: Option<Value> = response.body().and_then(|text| text.parse().ok());
            all.push(json!([action.method(), action.uri(), response.status(), body]));
        }
    }
    all
}

pub fn check(choices: &[u8]) {
    let [meaning, spelling] = split(choices);
    let ((plain, expected), (spelt, _)) = (blueprint(&meaning, &[]), blueprint(&meaning, &spelling));
    let arena = Arena::new();
    let [of_plain, of_spelt] = [&plain, &spelt].map(|text| apib::parse(&arena, text, &Options::default()));
    assert_eq!(of_plain.diagnostics().next().map(|found| found.to_string()), None, "{plain}");
    assert_eq!(actions(&of_plain), expected, "{plain}");
    assert!(api(&of_spelt) == api(&of_plain), "{spelt}\nis not read like\n{plain}");
}
