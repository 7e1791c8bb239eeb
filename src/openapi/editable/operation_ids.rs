//! An `operationId` from the method and the path alone, so that no other action has a say in it.

use bumpalo::Bump;

use super::node::Node;
use super::walk::operations;
use super::words::{Namer, camel_case, pascal_case, singular, words};

/// A POST to a path whose last segment starts with one of these does that, and creates nothing.
const VERBS: &str = "accept activate add apply approve archive assign authenticate authorize calculate cancel capture \
    change check clear clone close complete confirm connect convert copy create deactivate decline delete disable \
    disconnect edit enable execute export find follow generate get import invite join leave like lock login logout \
    merge move pause ping publish pull push refresh register reject remove rename renew resend reset restart restore \
    resume retry revoke run save search send set sign signin signout signup start stop submit subscribe sync unfollow \
    unlike unlock unsubscribe update upload validate verify";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Collection,
    Single,
    Command,
}

/// What a path is about.
pub(super) struct Subject {
    /// A name for each segment of text: `Kiln`, `Logs` for `/kilns/{id}/logs`.
    pub nouns: Vec<String>,
    pub kind: Kind,
    /// The variables that no singular stands for, and the version.
    suffix: String,
    ends_in_variable: bool,
}

fn is_version(segment: &str) -> bool {
    let digits = segment.strip_prefix(['v', 'V']).or(Some(segment).filter(|own| own.contains('.'))).unwrap_or_default();
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

pub(super) fn is_command(noun: &str) -> bool {
    words(noun).first().is_some_and(|first| VERBS.split(' ').any(|verb| verb == first))
}

impl Subject {
    pub fn of(path: &str) -> Self {
        let (mut nouns, mut variables, mut version) = (Vec::<String>::new(), Vec::new(), String::new());
        let mut ends_in_variable = false;
        for (index, piece) in path.split(['{', '}']).enumerate() {
            if index % 2 == 1 {
                match nouns.last_mut().filter(|_| !ends_in_variable).and_then(|last| Some((singular(last)?, last))) {
                    Some((one, last)) => *last = one,
                    None => variables.push(pascal_case(piece)),
                }
                ends_in_variable = true;
                continue;
            }
            for segment in piece.split('/').map(|segment| segment.trim_end_matches(".json")) {
                let noun = pascal_case(segment);
                if nouns.is_empty() && is_version(segment) {
                    let is_first = matches!(segment.trim_start_matches(['v', 'V']), "1" | "1.0");
                    version = if is_first { String::new() } else { noun };
                } else if !(noun.is_empty() || (nouns.is_empty() && noun == "Api")) {
                    nouns.push(noun);
                    ends_in_variable = false;
                }
            }
        }
        let last = nouns.last().map_or("", String::as_str);
        let kind = match last {
            _ if ends_in_variable => Kind::Single,
            _ if is_command(last) => Kind::Command,
            _ if singular(last).is_some() => Kind::Collection,
            _ => Kind::Single,
        };
        let by = if variables.is_empty() { String::new() } else { format!("By{}", variables.join("And")) };
        Self { nouns, kind, suffix: by + &version, ends_in_variable }
    }

    fn operation_id(&self, method: &str) -> String {
        let mut nouns = self.nouns.clone();
        let verb = match (method, self.kind) {
            ("get", Kind::Command) if nouns.last().is_some_and(|last| words(last)[0] == "get") => {
                nouns.pop().unwrap_or_default()
            }
            ("post", Kind::Command) => nouns.pop().unwrap_or_default(),
            ("get", Kind::Collection) => "list".to_owned(),
            ("post", Kind::Collection) => {
                let one = nouns.pop().and_then(|last| singular(&last));
                nouns.extend(one);
                "create".to_owned()
            }
            ("post", Kind::Single) if !self.ends_in_variable && !nouns.is_empty() => "create".to_owned(),
            ("put", _) => "update".to_owned(),
            _ => method.to_ascii_lowercase(),
        };
        let object = if self.nouns.is_empty() && self.suffix.is_empty() { "Root".to_owned() } else { nouns.concat() };
        format!("{}{object}{}", camel_case(&verb), self.suffix)
    }
}

pub(super) fn rename<'a>(bump: &'a Bump, root: &mut Node<'a>) {
    let mut namer = Namer::new(bump, []);
    for operation in operations(root) {
        let (method, path) = (operation.method, operation.path);
        let literal = camel_case(&format!("{method} {}", path.replace('{', " by ")));
        operation.node.set("operationId", namer.choose(&[Subject::of(path).operation_id(method), literal]));
    }
}
