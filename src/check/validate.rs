//! Runs the validator, and puts what it finds into words.

use boon::{CompileError, Compiler, ErrorKind, InstanceToken, SchemaIndex, Schemas, SchemeUrlLoader, ValidationError};
use serde_json::Value;

use super::cost::{self, Budget, Excess};
use super::places::Path;
use super::prepare::{Numbers, Prepared, has_rounded_number};
use crate::diagnostic::Quoted;
use crate::json::Json;

/// Only so many of a body's faults are looked up in its text.
const MAX_REFUSALS: usize = 64;
/// How many names or values a message lists.
const MAX_LISTED: usize = 5;

/// A value that a schema refuses.
pub(super) struct Refusal {
    pub path: Path,
    /// What follows the value's name in a sentence.
    predicate: String,
}

impl Refusal {
    pub fn cause(&self) -> String {
        if self.path.is_empty() {
            return format!("it {}", self.predicate);
        }
        format!("{} {}", Quoted(&self.path.join(".")), self.predicate)
    }
}

/// Why there is no validator for a schema.
pub(super) enum Unusable {
    /// The schema itself is refused, by the schema of schemas.
    Invalid(Refusal),
    Excess(Excess),
    Unsupported,
}

pub(super) struct Validator {
    exact: Compiled,
    /// For a body with very large numbers, if the schema would misjudge those.
    rounded: Option<Box<Compiled>>,
}

impl Validator {
    pub fn new(schema: Json<'_>, budget: &mut Budget) -> Result<Self, Unusable> {
        let exact = Compiled::new(schema, Numbers::Exact, budget)?;
        let rounded = exact.prepared.minds_rounding.then(|| Compiled::new(schema, Numbers::Rounded, budget));
        Ok(Self { exact, rounded: rounded.transpose()?.map(Box::new) })
    }

    pub fn refusals(&self, value: &Value, budget: &mut Budget) -> Result<Vec<Refusal>, Excess> {
        let Compiled { prepared, schemas, root } =
            self.rounded.as_deref().filter(|_| has_rounded_number(value)).unwrap_or(&self.exact);
        budget.start_job();
        cost::reserve(prepared, value, budget)?;
        let Err(error) = schemas.validate(value, *root) else { return Ok(Vec::new()) };
        Ok(root_causes(&error).into_iter().take(MAX_REFUSALS).map(|cause| refusal(cause, prepared)).collect())
    }
}

struct Compiled {
    prepared: Prepared,
    schemas: Schemas,
    root: SchemaIndex,
}

impl Compiled {
    fn new(schema: Json<'_>, numbers: Numbers, budget: &mut Budget) -> Result<Self, Unusable> {
        let first = Self::of(Prepared::new(schema, numbers, budget).map_err(Unusable::Excess)?)?;
        if !first.prepared.needs_loosening {
            return Ok(first);
        }
        Self::of(first.prepared.loosened(schema, budget).map_err(Unusable::Excess)?)
    }

    fn of(prepared: Prepared) -> Result<Self, Unusable> {
        const NAME: &str = "apib:schema";
        let (mut compiler, mut schemas) = (Compiler::new(), Schemas::new());
        // With no scheme registered, it loads nothing.
        compiler.use_loader(Box::new(SchemeUrlLoader::new()));
        compiler.set_default_draft(prepared.draft);
        compiler.add_resource(NAME, prepared.document()).map_err(|_| Unusable::Unsupported)?;
        match compiler.compile(NAME, &mut schemas) {
            Ok(root) => Ok(Self { prepared, schemas, root }),
            Err(CompileError::ValidationError { src, .. }) => {
                Err(as_written(&src, &prepared).map_or(Unusable::Unsupported, Unusable::Invalid))
            }
            Err(_) => Err(Unusable::Unsupported),
        }
    }
}

/// The first fault of a prepared schema, with its path in the schema that the author wrote.
fn as_written(error: &ValidationError<'_, '_>, prepared: &Prepared) -> Option<Refusal> {
    let Refusal { mut path, predicate } = refusal(root_causes(error).first()?, prepared);
    for at in 1..path.len() {
        if let Some(written) = prepared.patterns.get(&path[at]).filter(|_| path[at - 1] == "patternProperties") {
            path[at].clone_from(written);
        }
    }
    let [_, number, rest @ ..] = &path[..] else { return None };
    let origin = prepared.origins.get(number.parse::<usize>().ok()?)?;
    Some(Refusal { path: [origin, rest].concat(), predicate })
}

/// The errors that say most nearly what is wrong.
fn root_causes<'e, 's, 'v>(error: &'e ValidationError<'s, 'v>) -> Vec<&'e ValidationError<'s, 'v>> {
    match error.kind {
        ErrorKind::Group | ErrorKind::Schema { .. } | ErrorKind::Reference { .. } | ErrorKind::AllOf => {
            error.causes.iter().flat_map(root_causes).collect()
        }
        // If just one alternative is for this type of value, that is the one which the author meant.
        ErrorKind::AnyOf | ErrorKind::OneOf(None) => {
            let depth = error.instance_location.tokens.len();
            let is_of_other_type = |cause: &&ValidationError<'_, '_>| {
                matches!(cause.kind, ErrorKind::Type { .. }) && cause.instance_location.tokens.len() == depth
            };
            let mut meant = error.causes.iter().map(root_causes).filter(|causes| !causes.iter().any(is_of_other_type));
            match (meant.next(), meant.next()) {
                (Some(only), None) => only,
                _ => vec![error],
            }
        }
        _ => vec![error],
    }
}

fn refusal(error: &ValidationError<'_, '_>, prepared: &Prepared) -> Refusal {
    let step = |token: &InstanceToken<'_>| match token {
        InstanceToken::Prop(name) => name.to_string(),
        InstanceToken::Item(index) => index.to_string(),
    };
    let mut path: Path = error.instance_location.tokens.iter().map(step).collect();
    match &error.kind {
        ErrorKind::AdditionalProperties { got } => path.extend(got.first().map(ToString::to_string)),
        ErrorKind::PropertyName { prop } => path.push(prop.clone()),
        _ => {}
    }
    Refusal { path, predicate: predicate(&error.kind, prepared) }
}

fn predicate(kind: &ErrorKind<'_, '_>, prepared: &Prepared) -> String {
    match kind {
        ErrorKind::Type { got, want } => {
            let wanted: Vec<_> = want.iter().map(with_article).collect();
            format!("must be {}, not {}", wanted.join(" or "), with_article(*got))
        }
        ErrorKind::Enum { want } if want.len() == 1 => format!("must be {}", shown(&want[0])),
        ErrorKind::Enum { want } => format!("must be one of {}", listed(want.iter().map(shown))),
        ErrorKind::Const { want } => format!("must be {}", shown(want)),
        ErrorKind::Required { want: missing }
        | ErrorKind::Dependency { missing, .. }
        | ErrorKind::DependentRequired { missing, .. } => {
            format!("lacks the required {}", listed(missing.iter().map(|name| Quoted(name).to_string())))
        }
        ErrorKind::AdditionalProperties { .. } => "is not among the declared properties".into(),
        ErrorKind::PropertyName { .. } => "has a name that is not allowed".into(),
        ErrorKind::AdditionalItems { .. } => "has more items than are declared".into(),
        ErrorKind::UniqueItems { got: [one, other] } => format!("has the same item at {one} and at {other}"),
        ErrorKind::Pattern { want, .. } => {
            format!("must match {}", Quoted(prepared.patterns.get(*want).map_or(want, |written| written)))
        }
        ErrorKind::MinLength { got, want } => format!("must have a length of at least {want}, not {got}"),
        ErrorKind::MaxLength { got, want } => format!("must have a length of at most {want}, not {got}"),
        ErrorKind::MinItems { got, want } | ErrorKind::MinProperties { got, want } => {
            format!("must have a size of at least {want}, not {got}")
        }
        ErrorKind::MaxItems { got, want } | ErrorKind::MaxProperties { got, want } => {
            format!("must have a size of at most {want}, not {got}")
        }
        ErrorKind::Minimum { want, .. } => format!("must be at least {want}"),
        ErrorKind::Maximum { want, .. } => format!("must be at most {want}"),
        ErrorKind::ExclusiveMinimum { want, .. } => format!("must be more than {want}"),
        ErrorKind::ExclusiveMaximum { want, .. } => format!("must be less than {want}"),
        ErrorKind::MultipleOf { want, .. } => format!("must be a multiple of {want}"),
        ErrorKind::Contains | ErrorKind::MinContains { .. } => "has too few items that fit 'contains'".into(),
        ErrorKind::MaxContains { .. } => "has too many items that fit 'contains'".into(),
        ErrorKind::AnyOf | ErrorKind::OneOf(None) => "fits none of the alternatives".into(),
        ErrorKind::OneOf(Some(_)) => "fits more than one of the alternatives".into(),
        _ => "is not allowed".into(),
    }
}

fn with_article(kind: boon::Type) -> String {
    match kind {
        boon::Type::Null => kind.to_string(),
        boon::Type::Array | boon::Type::Integer | boon::Type::Object => format!("an {kind}"),
        _ => format!("a {kind}"),
    }
}

fn shown(value: &Value) -> String {
    match value {
        Value::String(text) => Quoted(text).to_string(),
        Value::Array(_) | Value::Object(_) => Quoted(&value.to_string()).to_string(),
        _ => value.to_string(),
    }
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(MAX_LISTED);
    let first = items.take(MAX_LISTED).collect::<Vec<_>>().join(", ");
    if more == 0 { first } else { format!("{first} and {more} more") }
}
