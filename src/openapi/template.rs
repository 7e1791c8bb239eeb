//! Splits a URI template into an OpenAPI path and the variables of its path and its query.

use bumpalo::Bump;

use super::names::Names;
use crate::arena::{ArenaString, ArenaVec};
use crate::blueprint::uri::{Piece, pieces, split_modifier};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Variable<'a> {
    /// The name of the parameter in OpenAPI.
    pub name: &'a str,
    /// The name to look for under Parameters.
    pub declared_as: &'a str,
    pub is_exploded: bool,
    /// Whether its value goes into the query with `/`, `?` and the like as they are.
    pub allows_reserved: bool,
    /// What a literal part of the query has after its `=`.
    pub literal: Option<&'a str>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Template<'a> {
    pub text: &'a str,
    pub path: &'a str,
    /// The path with `{}` for each variable. OpenAPI allows one path of each shape.
    pub shape: &'a str,
    pub in_path: &'a [Variable<'a>],
    pub in_query: &'a [Variable<'a>],
    /// What the template has that the path and the parameters do not say.
    pub losses: &'a [&'static str],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Path,
    Query,
    Fragment,
}

struct Splitter<'a> {
    bump: &'a Bump,
    part: Part,
    path: ArenaString<'a>,
    shape: ArenaString<'a>,
    names: Names<'a>,
    in_path: ArenaVec<'a, Variable<'a>>,
    in_query: ArenaVec<'a, Variable<'a>>,
    /// Whether the last pair of the query has its `=`, so that what comes next belongs to its value.
    is_in_value: bool,
    losses: ArenaVec<'a, &'static str>,
}

const MIXED_VALUE: &str = "a query value made of several parts";

impl<'a> Template<'a> {
    pub fn read(bump: &'a Bump, text: &'a str) -> Self {
        if text.starts_with('/') && !text.bytes().any(|byte| matches!(byte, b'{' | b'}' | b'?' | b'#')) {
            return Self { text, path: text, shape: text, in_path: &[], in_query: &[], losses: &[] };
        }
        let mut splitter = Splitter {
            bump,
            part: Part::Path,
            path: ArenaString::with_capacity_in(text.len(), bump),
            shape: ArenaString::with_capacity_in(text.len(), bump),
            names: Names::new(bump),
            in_path: ArenaVec::with_capacity_in(usize::from(text.contains('{')), bump),
            in_query: ArenaVec::new_in(bump),
            is_in_value: false,
            losses: ArenaVec::new_in(bump),
        };
        for piece in pieces(text) {
            match piece {
                Piece::Literal(text) => splitter.literal(text),
                Piece::Expression { operator, variables, .. } => splitter.expression(operator, variables),
            }
        }
        let Splitter { mut path, mut shape, in_path, in_query, losses, .. } = splitter;
        if !path.starts_with('/') {
            path.insert(0, '/');
            shape.insert(0, '/');
        }
        let (in_path, in_query) = (in_path.into_bump_slice(), in_query.into_bump_slice());
        Self {
            text,
            path: path.into_bump_str(),
            shape: shape.into_bump_str(),
            in_path,
            in_query,
            losses: losses.into_bump_slice(),
        }
    }
}

impl<'a> Splitter<'a> {
    fn lose(&mut self, loss: &'static str) {
        if !self.losses.contains(&loss) {
            self.losses.push(loss);
        }
    }

    fn start_fragment(&mut self) {
        self.part = Part::Fragment;
        self.lose("a fragment");
    }

    fn push(&mut self, text: &str) {
        self.path.push_str(text);
        self.shape.push_str(text);
    }

    fn literal(&mut self, text: &'a str) {
        let (mut rest, fragment) = text.split_at(text.find('#').unwrap_or(text.len()));
        if self.part == Part::Path {
            let path;
            // After `{?one}`, `&two=2` goes on with the query.
            let end = if rest.starts_with('&') && !self.in_query.is_empty() { Some(0) } else { rest.find('?') };
            (path, rest) = rest.split_at(end.unwrap_or(rest.len()));
            for (index, run) in path.split('}').enumerate() {
                self.push(if index > 0 { "%7D" } else { "" });
                self.push(run);
            }
            self.part = if rest.is_empty() { Part::Path } else { Part::Query };
        }
        if self.part == Part::Query {
            self.literal_query(rest);
        }
        if !fragment.is_empty() {
            self.start_fragment();
        }
    }

    fn literal_query(&mut self, text: &'a str) {
        for (index, pair) in text.strip_prefix('?').unwrap_or(text).split('&').enumerate() {
            self.is_in_value &= index == 0;
            let (name, value) = pair.split_once('=').map_or((pair, None), |(name, value)| (name, Some(value)));
            if pair.is_empty() {
                continue;
            } else if self.is_in_value || name.is_empty() {
                self.lose(MIXED_VALUE);
                continue;
            }
            let literal = Some(decoded(self.bump, value.unwrap_or_default()));
            self.in_query.push(Variable {
                name: decoded(self.bump, name),
                declared_as: name,
                literal,
                ..Variable::default()
            });
            self.is_in_value = value.is_some();
        }
    }

    fn expression(&mut self, operator: Option<char>, variables: &'a str) {
        match operator {
            Some('#') => self.start_fragment(),
            Some('?' | '&') => self.is_in_value = false,
            Some('+') if self.part == Part::Path => self.lose("a variable that may hold '/'"),
            Some('+') if self.part == Part::Query => self.lose("a variable that may hold '&' and '#'"),
            Some('/' | '.' | ';') if self.part == Part::Query => self.lose(MIXED_VALUE),
            Some('=' | ',' | '!' | '@' | '|') => self.lose("an operator that RFC 6570 reserves"),
            _ => {}
        }
        let specifications = variables.split(',').map(str::trim_ascii).filter(|text| !text.is_empty());
        for (index, specification) in specifications.enumerate() {
            let (declared_as, is_exploded) = split_modifier(specification);
            if !is_exploded && declared_as.len() < specification.len() {
                self.lose("a variable that is cut to a length");
            }
            // Crafter also takes `{a,?b}` and `{?a,&b}`.
            let in_query = declared_as.strip_prefix(['?', '&']);
            let variable =
                Variable { declared_as: in_query.unwrap_or(declared_as), is_exploded, ..Variable::default() };
            match self.part {
                Part::Fragment => {}
                Part::Path if in_query.is_none() && !matches!(operator, Some('?' | '&')) => {
                    self.path_variable(operator, index, variable)
                }
                _ => self.query_variable(Variable { allows_reserved: operator == Some('+'), ..variable }),
            }
        }
    }

    fn path_variable(&mut self, operator: Option<char>, index: usize, variable: Variable<'a>) {
        let is_plain = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.' | '~' | '%' | '$');
        let name = match variable.declared_as {
            "" => "_",
            name if name.chars().all(is_plain) => name,
            name => self.bump.alloc_str(&name.replace(|c| !is_plain(c), "_")),
        };
        let (plain, name) = (name, self.names.unique(name));
        if name != plain {
            self.lose("a variable twice in its path");
        }
        match operator {
            Some('/') => self.push("/"),
            Some('.') => self.push("."),
            Some(';') => self.push(&format!(";{name}=")),
            _ => self.push(if index > 0 { "," } else { "" }),
        }
        match operator {
            Some('/') if variable.is_exploded => self.lose("a variable for several segments"),
            Some('.') if variable.is_exploded => self.lose("a variable for several extensions"),
            Some(';') if variable.is_exploded => self.lose("a variable for several path parameters"),
            _ => {}
        }
        self.path.extend(["{", name, "}"]);
        self.shape.push_str("{}");
        self.in_path.push(Variable { name, ..variable });
    }

    /// `{?name}`, or the value in `?name={value}`.
    fn query_variable(&mut self, variable: Variable<'a>) {
        match self.in_query.last_mut() {
            Some(pair) if self.is_in_value => {
                let is_whole_value = pair.literal == Some("");
                if pair.literal.is_some() {
                    // The name is written once, however many items there are.
                    *pair = Variable { name: pair.name, is_exploded: false, ..variable };
                }
                if !is_whole_value {
                    self.lose(MIXED_VALUE);
                } else if variable.is_exploded {
                    self.lose("an exploded variable as the value of one name");
                }
            }
            _ if variable.declared_as.is_empty() => {}
            _ => self.in_query.push(Variable { name: decoded(self.bump, variable.declared_as), ..variable }),
        }
    }
}

/// The text without its percent-encoding, unless that hides something other than UTF-8.
pub(super) fn decoded<'a>(bump: &'a Bump, text: &'a str) -> &'a str {
    if !text.contains('%') {
        return text;
    }
    let (mut bytes, mut rest) = (ArenaVec::with_capacity_in(text.len(), bump), text.as_bytes());
    while let Some((first, after)) = rest.split_first() {
        let digit = |at: usize| char::from(*after.get(at)?).to_digit(16);
        let encoded = if *first == b'%' { digit(0).zip(digit(1)) } else { None };
        bytes.push(encoded.map_or(*first, |(high, low)| (high * 16 + low) as u8));
        rest = &after[if encoded.is_some() { 2 } else { 0 }..];
    }
    std::str::from_utf8(bytes.into_bump_slice()).unwrap_or(text)
}
