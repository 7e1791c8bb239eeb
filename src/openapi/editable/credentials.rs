//! Keeps the values of credentials out of the document.

use bumpalo::Bump;
use foldhash::HashSet;

use super::Routes;
use super::node::Node;
use super::walk::{each_payload, examples, operations};
use super::words::words;

/// Stands where a body or a description repeats a credential.
const REDACTED: &str = "REDACTED";

/// A shorter word of a credential could as well be something else.
const SECRET_LENGTH: usize = 12;

/// Whether a parameter of this name says who is calling. In a query, a mere `token` or `key` often does not.
pub(super) fn is_api_key(place: &str, name: &str) -> bool {
    let name = words(name).concat();
    let ends_in = |endings: &str| endings.split(' ').any(|ending| name.ends_with(ending));
    let is_key = ends_in("apikey apitoken apisecret accesskey accesstoken appkey authkey authtoken subscriptionkey");
    match place {
        "query" => is_key,
        "header" => {
            let is_other_token = ends_in("srftoken pagetoken nexttoken continuationtoken synctoken idempotencytoken");
            is_key || (ends_in("token secret secretkey applicationkey auth authorization") && !is_other_token)
        }
        _ => false,
    }
}

fn is_credential(place: &str, name: &str) -> bool {
    let has_secret_word = || {
        let secret = ["cookie", "password", "session", "signature", "csrf", "xsrf", "csrftoken", "authentication"];
        words(name).iter().any(|word| secret.contains(&&**word))
    };
    place == "cookie" || is_api_key(place, name) || (place == "header" && has_secret_word())
}

fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_')
}

/// The words in the values of credentials that look random, and so are no placeholder such as `YOUR_API_KEY`.
pub(super) fn secrets<'a>(root: &mut Node<'a>, routes: &Routes<'a>) -> HashSet<&'a str> {
    let mut values = Vec::new();
    let actions = routes.values().flatten().filter_map(|route| route.action);
    for example in actions.flat_map(|action| action.examples) {
        let requests = example.requests.iter().flat_map(|request| request.headers);
        let headers = requests.chain(example.responses.iter().flat_map(|response| response.headers));
        values.extend(headers.filter(|header| is_credential("header", header.name)).map(|header| header.value));
    }
    for operation in operations(root) {
        let parameters = operation.node["parameters"].items().iter();
        let keys = parameters.filter(|own| is_api_key(own["in"].text(), own["name"].text()));
        values.extend(keys.flat_map(examples).map(Node::text));
    }
    let all = values.into_iter().flat_map(|value| value.split(|c| !is_word_character(c)));
    all.filter(|word| word.len() >= SECRET_LENGTH && word.bytes().any(|byte| byte.is_ascii_digit())).collect()
}

pub(super) fn leave_out<'a>(bump: &'a Bump, root: &mut Node<'a>, secrets: &HashSet<&'a str>) {
    let drop_examples = |owner: &mut Node<'a>| {
        owner.remove("example");
        owner.remove("examples");
    };
    for parameter in operations(root).into_iter().flat_map(|own| own.node.items_at("parameters")) {
        if is_credential(parameter["in"].text(), parameter["name"].text()) {
            drop_examples(parameter);
        }
    }
    each_payload(root, |payload| {
        let headers = payload.fields_at("headers").iter_mut();
        headers.filter(|(name, _)| is_credential("header", name)).for_each(|(_, header)| drop_examples(header));
    });
    for (_, scheme) in root.get_mut("components").into_iter().flat_map(|all| all.fields_at("securitySchemes")) {
        scheme.remove("x-apib-examples");
    }
    if !secrets.is_empty() {
        redact(bump, root, secrets);
    }
}

fn redact<'a>(bump: &'a Bump, node: &mut Node<'a>, secrets: &HashSet<&'a str>) {
    match node {
        Node::Array(items) => items.iter_mut().for_each(|item| redact(bump, item, secrets)),
        Node::Object(fields) => {
            fields.iter_mut().filter(|own| own.0 != "$ref").for_each(|own| redact(bump, &mut own.1, secrets))
        }
        Node::Scalar(_) if node.text().split(|c| !is_word_character(c)).any(|word| secrets.contains(word)) => {
            let mut text = String::new();
            for piece in node.text().split_inclusive(|c| !is_word_character(c)) {
                let word = piece.trim_end_matches(|c| !is_word_character(c));
                text.extend([if secrets.contains(word) { REDACTED } else { word }, &piece[word.len()..]]);
            }
            *node = Node::from(&*bump.alloc_str(&text));
        }
        Node::Scalar(_) => {}
    }
}
