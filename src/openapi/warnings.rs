//! What the conversion has to say. One place in a blueprint may be converted many times, and is reported once.

use std::fmt;

use bumpalo::Bump;

use crate::Rule;
use crate::diagnostic::{DiagnosticData, Kept, Message, Quoted, Report, Word, kept, problems};
use crate::source::{Loc, Sources};

problems! {
    Warning;
    NotInOpenApi {
        Method(method: &'a str) => "OpenAPI before 3.2 has no place for an action with the method {method}";
        Status(status: &'a str) => "{status} is no HTTP status code, so OpenAPI cannot list this response";
        Message(name: &'a str) => "OpenAPI has no place for message {name}";
        Template(feature: Word<'a>) => "this URI template has {feature}, which OpenAPI cannot express";
        OptionalInPath(name: &'a str) => "parameter {name} is optional, but in OpenAPI every variable of the path template is required";
        LooseParameter(name: &'a str) => "parameter {name} has no place in the path or the query";
        AssumedInQuery(name: &'a str) => "parameter {name} is not in the URI template, so it is taken for a query parameter";
        Host => "HOST has a fragment or a query that no server or parameter of OpenAPI can express";
        UninheritedParameter(name: &'a str) =>
            "parameter {name} applies to no action, since each action of this resource has a URI of its own";
        UnnamedAttributes => "the Attributes of this resource define no named type";
        SecondMediaType(text: &'a str) => "{text} is a second media type of one body";
        NoMediaType(text: &'a str) => "{text} is no media type";
        RepeatedKey => "this body has a key twice, and its example has only the last value";
        NoSchema(cause: Word<'a>) => "this schema is not a JSON Schema: {cause}";
        ReplacedAttributes => "the Schema takes the place of the one that the Attributes give";
        DanglingReference(reference: &'a str) => "reference {reference} leads to no schema here";
        MeaninglessKeyword(keyword: &'a str) => "{keyword} has no meaning in JSON Schema as this schema writes it";
        MisplacedConstraint(name: &'a str) => "JSON Schema cannot apply this {name} to this type";
        UnfitDefault => "a default here does not fit its type";
        UncheckedDefault => "a default here cannot be checked against its type";
    }
    NeedsNewerOpenApi {
        NewerKeyword(keyword: &'a str) => "OpenAPI 3.0 has no {keyword}, so a schema here allows more than it should";
        InexactNot => "OpenAPI 3.0 cannot say all that a 'not' here forbids, so the schema allows more than it should";
        InexactOneOf => "OpenAPI 3.0 cannot say all that tells the choices of a 'oneOf' here apart, so it becomes 'anyOf'";
        IgnoredBody(method: &'a str) => "OpenAPI 3.0 tells tools to ignore the body of a {method} request";
    }
    AssetTooLarge {
        NotInferred => "no schema is inferred: the examples are over the limit for one generated asset";
        OnlyReferred(name: &'a str) =>
            "type {name} is only referred to here: writing it out with what this use changes would be over the limits \
             on nesting or on generated size";
    }
}

/// A warning, and the key under which what it speaks of is kept.
struct Moved<'a>(Warning<'a>, &'a str);

impl fmt::Display for Moved<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; it is kept under {}", self.0, Quoted(self.1))
    }
}

impl Message for Moved<'_> {
    fn rule(&self) -> Rule {
        self.0.rule()
    }

    fn keep<'b>(&self, bump: &'b Bump) -> &'b dyn Kept {
        kept(bump, Moved(self.0.copied_to(bump), bump.alloc_str(self.1)))
    }
}

pub(super) struct Warnings<'a> {
    report: Report<'a>,
    seen: foldhash::HashSet<(Loc, String)>,
}

impl<'a> Warnings<'a> {
    pub fn new(bump: &'a Bump) -> Self {
        // The parse has kept to the memory limit, and there are no more warnings than things to warn of.
        Self { report: Report::new(bump, usize::MAX, false), seen: Default::default() }
    }

    /// Reports that something is kept under an `x-` key.
    pub fn moved(&mut self, loc: Loc, warning: Warning<'_>, key: &str) {
        self.add(loc, Moved(warning, key));
    }

    #[cold]
    pub fn add(&mut self, loc: Loc, warning: impl Message) {
        if self.seen.insert((loc, warning.to_string())) {
            self.report.add(loc, warning);
        }
    }

    pub fn into_sorted(self, sources: &Sources<'_>) -> &'a [DiagnosticData<'a>] {
        self.report.take_sorted(sources)
    }
}
