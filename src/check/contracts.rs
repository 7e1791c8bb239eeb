//! Holds each body that the author wrote against JSON, its Schema and its Attributes.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use bumpalo::Bump;

use super::cost::{Budget, Excess};
use super::places::{self, Outline, Path};
use super::prepare::value_of;
use super::validate::{Unusable, Validator};
use super::{Finding, Findings, Levels, attributes};
use crate::blueprint::media_type;
use crate::diagnostic::Word;
use crate::json::{self, Bracket, Cause, Escapes, Fault, Json, Token, Visitor};
use crate::model::{Asset, Payload, Section, TypeId};
use crate::source::{FileRange, Loc};
use crate::types::{self, Limit, Resolver, Use};
use crate::{Document, Rule, model};

/// One mistake, such as a renamed member, often shows in every item of a list.
const MAX_WARNINGS_PER_BODY: usize = 3;

/// This keeps a body or a schema that is read as values, which take many times its size, to about 4 MB.
const BYTES_PER_STEP: usize = 8;

/// When the validators that are kept for later bodies reach this number, they are dropped.
const MAX_KEPT_VALIDATORS: usize = 256;

/// When resolved types and the bodies held against them take this much memory, they are dropped.
const MAX_KEPT_BYTES: usize = 4 << 20;

const SCHEMA: Word<'_> = Word("Schema");
const ATTRIBUTES: Word<'_> = Word("Attributes");

pub(super) fn check<'a>(findings: &mut Findings<'_, 'a>, levels: &Levels, has_sound_types: bool) {
    let document = findings.document;
    let dangling = document.diagnostics.iter().filter(|found| found.rule == Rule::DanglingAsset);
    let mut checker = Checker {
        dangling: dangling.map(|found| document.tree.sources.first_range(found.loc)).collect(),
        trusts_attributes: !document.options.tolerant && has_sound_types,
        findings,
        validates: !levels.allow_everywhere(Rule::BodyMismatch),
        budget: Budget::new(document.tree.size),
        seen: HashSet::new(),
        validators: HashMap::new(),
        described: Vec::new(),
    };
    for section in document.api.all_sections() {
        match section {
            Section::Message(message) => checker.payload(&message.payload, None),
            Section::Prototype(prototype) => prototype.responses.iter().for_each(|own| checker.payload(own, None)),
            Section::Resource(resource) => {
                if let Some(model) = resource.model {
                    checker.payload(model, None);
                }
                for action in resource.actions {
                    // The Attributes of an action describe its requests only.
                    let of_action = action.attributes.map(|attributes| attributes.value);
                    for example in action.examples {
                        example.requests.iter().for_each(|request| checker.payload(request, of_action));
                        example.responses.iter().for_each(|response| checker.payload(response, None));
                    }
                }
            }
            _ => {}
        }
    }
    checker.described_bodies();
}

/// Tells contracts apart: a Schema by its place, and Attributes by where they are in the arena.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Contract {
    Schema(Loc),
    Attributes(usize),
    /// A type under Schema Structures.
    Type(TypeId),
}

/// What is done once, however many payloads share a model or a prototype.
#[derive(PartialEq, Eq, Hash)]
enum Job {
    Syntax(Loc),
    Schema(Loc),
    Body(Loc, Option<Contract>, Option<Contract>),
}

/// Why a contract refuses parts of a body, and where those are.
type Causes = Vec<(String, Path)>;

struct Checker<'c, 'd, 'a> {
    findings: &'c mut Findings<'d, 'a>,
    dangling: Vec<FileRange>,
    trusts_attributes: bool,
    validates: bool,
    budget: Budget,
    seen: HashSet<Job>,
    validators: HashMap<Contract, Result<Validator, Unusable>>,
    /// The bodies to hold against Attributes. That comes last, so that they can share resolved types.
    described: Vec<(Asset<'a>, &'a model::Value<'a>)>,
}

impl<'a> Checker<'_, '_, 'a> {
    fn payload(&mut self, payload: &Payload<'a>, of_action: Option<&'a model::Value<'a>>) {
        let header = payload.headers.iter().find(|header| header.name.eq_ignore_ascii_case("content-type"));
        let is_json = header.is_some_and(|header| media_type::is_json(header.value));
        let schema = payload.schema();
        if let Some(schema) = schema.filter(|schema| self.seen.insert(Job::Schema(schema.loc))) {
            self.schema(schema, is_json);
        }
        let Some(body) = payload.body() else { return };
        if is_json && self.seen.insert(Job::Syntax(body.loc)) {
            self.syntax(body, Word("body"));
        }
        let described = payload.attributes().map(|attributes| attributes.value).or(of_action);
        let attributes = if self.trusts_attributes { described } else { None };
        // With no media type, a body that reads as JSON is taken for it.
        let has_contract =
            self.validates && (is_json || header.is_none()) && (schema.is_some() || attributes.is_some());
        let job = Job::Body(body.loc, schema.map(|schema| Contract::Schema(schema.loc)), attributes.map(identity));
        if has_contract && self.seen.insert(job) && schema.is_none_or(|schema| self.fits_schema(body, schema)) {
            self.described.extend(attributes.map(|attributes| (body, attributes)));
        }
    }

    /// Reports the first fault of an asset that should be JSON.
    fn syntax(&mut self, asset: Asset<'a>, name: Word<'_>) {
        let text = self.findings.document.tree.resolve(asset.text);
        let fault_in = |text: &str| json::walk(text, self.max_depth(), &mut Unheard).err();
        let Some(Fault { at, cause }) = fault_in(&text) else { return };
        // This holds for JSON Lines, and for an empty text.
        let is_value_per_line = text.lines().all(|line| line.trim_ascii().is_empty() || fault_in(line).is_none());
        if cause == Cause::TooDeep || is_value_per_line {
            return;
        }
        // A fault in white space, such as the end of the text, is shown at the character before it.
        let start = if text[at..].starts_with(|next: char| next != '\n') {
            at
        } else {
            text[..at].trim_ascii_end().char_indices().next_back().map_or(0, |(last, _)| last)
        };
        let end = start + text[start..].chars().next().map_or(0, char::len_utf8);
        let place = places::in_file(self.findings.document.tree.sources, asset.loc, &text, start..end);
        if !self.is_dangling(place) {
            self.findings.add(place, Finding::NotJson(name, Word(&cause.to_string())));
        }
    }

    /// Whether the parser has warned that the text here was only taken for a body. Most such text is prose.
    fn is_dangling(&self, place: FileRange) -> bool {
        let passed = self.dangling.partition_point(|range| (range.file, range.start) <= (place.file, place.start));
        self.dangling[..passed].last().is_some_and(|range| range.file == place.file && place.start < range.end)
    }

    fn schema(&mut self, schema: Asset<'a>, is_json: bool) {
        let text = self.findings.document.tree.resolve(schema.text);
        // The schema for another media type may be in any language.
        if !is_json && !text.trim_ascii_start().starts_with('{') {
            return;
        }
        self.syntax(schema, Word("schema"));
        if is_json && let Err(Unusable::Invalid(refusal)) = self.written_validator(schema) {
            let (path, cause) = (refusal.path.clone(), refusal.cause());
            let range = Outline::of(&text, self.max_depth()).find(&path);
            self.report(schema, &text, range, Finding::SchemaRefused(Word(&cause)));
        }
    }

    /// Returns whether nothing is reported.
    fn fits_schema(&mut self, body: Asset<'a>, schema: Asset<'a>) -> bool {
        let bump = Bump::new();
        let outcome = read(self.findings.document, body, &bump, &mut self.budget).and_then(|(text, json)| {
            self.written_validator(schema);
            let Some(json) = json else { return Ok((text, Vec::new())) };
            Ok((text, self.schema_causes(Contract::Schema(schema.loc), json, &[])?))
        });
        self.report_outcome(body, SCHEMA, outcome)
    }

    /// Why a schema, whose validator has just been asked for, refuses the value at `path`.
    fn schema_causes(&mut self, contract: Contract, value: Json<'_>, path: &[String]) -> Result<Causes, Excess> {
        let refusals = match &self.validators[&contract] {
            Ok(validator) => validator.refusals(&value_of(value), &mut self.budget)?,
            Err(Unusable::Excess(excess)) => return Err(*excess),
            Err(Unusable::Invalid(_) | Unusable::Unsupported) => Vec::new(),
        };
        let placed = refusals.into_iter().map(|mut refusal| {
            refusal.path.splice(..0, path.iter().cloned());
            (refusal.cause(), refusal.path)
        });
        Ok(placed.collect())
    }

    fn type_causes(&mut self, id: TypeId, value: Json<'_>, path: &[String]) -> Result<Causes, Excess> {
        let schema = self.findings.document.types[id].json.map_or(Json::EMPTY_OBJECT, |(_, schema)| schema);
        self.validator(Contract::Type(id), |budget| Validator::new(schema, budget));
        self.schema_causes(Contract::Type(id), value, path)
    }

    fn described_bodies(&mut self) {
        let document = self.findings.document;
        let mut pending = std::mem::take(&mut self.described).into_iter();
        while pending.len() > 0 {
            let bump = Bump::new();
            let mut resolver = Resolver::new(&bump, document.types, &document.options);
            while bump.allocated_bytes() < MAX_KEPT_BYTES
                && let Some((body, attributes)) = pending.next()
            {
                let outcome = read(document, body, &bump, &mut self.budget).and_then(|(text, json)| {
                    let Some(json) = json else { return Ok((text, Vec::new())) };
                    Ok((text, self.attribute_causes(&mut resolver, attributes, json)?))
                });
                self.report_outcome(body, ATTRIBUTES, outcome);
            }
        }
    }

    fn attribute_causes<'s>(
        &mut self,
        resolver: &mut Resolver<'s, '_>,
        attributes: &'s model::Value<'s>,
        body: Json<'s>,
    ) -> Result<Causes, Excess> {
        resolver.allow(self.budget.left());
        // An excess counts as a refusal here, and is met again when that is put into words.
        let judge = &mut |id, value| self.type_causes(id, value, &[]).is_ok_and(|causes| causes.is_empty());
        let refusals = types::Validator::new(resolver, judge).refusals(Use::of(attributes), body);
        let steps = resolver.take_steps().min(self.budget.left());
        self.budget.spend(steps)?;
        let mut causes = Vec::new();
        for refusal in refusals.map_err(|limit| if limit == Limit::Depth { Excess::Depth } else { Excess::Work })? {
            let path = attributes::path(&refusal);
            match refusal.fault {
                types::Fault::Authored(id) => causes.extend(self.type_causes(id, refusal.value, &path)?),
                _ => causes.push((attributes::cause(&refusal), path)),
            }
        }
        Ok(causes)
    }

    /// The outcome has the text of the body. Returns whether nothing is reported.
    fn report_outcome(&mut self, body: Asset<'a>, contract: Word<'_>, outcome: Result<(&str, Causes), Excess>) -> bool {
        match outcome {
            Ok((_, causes)) if causes.is_empty() => return true,
            Ok((text, causes)) => {
                let outline = Outline::of(text, self.max_depth());
                let mut placed: Vec<_> = causes.into_iter().map(|(cause, path)| (outline.find(&path), cause)).collect();
                placed.sort_by(|one, other| (one.0.start, &one.1).cmp(&(other.0.start, &other.1)));
                placed.dedup_by_key(|(range, _)| range.start);
                for (range, cause) in placed.into_iter().take(MAX_WARNINGS_PER_BODY) {
                    self.report(body, text, range, Finding::BodyRefused(contract, Word(&cause)));
                }
            }
            Err(excess) => {
                let place = self.findings.document.tree.sources.first_range(body.loc);
                self.findings.add(place, Finding::NotChecked(contract, Word(excess.cause())));
            }
        }
        false
    }

    fn written_validator(&mut self, schema: Asset<'a>) -> &Result<Validator, Unusable> {
        let document = self.findings.document;
        self.validator(Contract::Schema(schema.loc), |budget| {
            let bump = Bump::new();
            let (_, json) = read(document, schema, &bump, budget).map_err(Unusable::Excess)?;
            Validator::new(json.ok_or(Unusable::Unsupported)?, budget)
        })
    }

    fn validator(
        &mut self,
        contract: Contract,
        build: impl FnOnce(&mut Budget) -> Result<Validator, Unusable>,
    ) -> &Result<Validator, Unusable> {
        if self.validators.len() >= MAX_KEPT_VALIDATORS && !self.validators.contains_key(&contract) {
            self.validators.clear();
        }
        self.validators.entry(contract).or_insert_with(|| build(&mut self.budget))
    }

    fn max_depth(&self) -> usize {
        self.findings.document.options.limits.nesting
    }

    fn report(&mut self, asset: Asset<'a>, text: &str, range: Range<usize>, finding: Finding<'_>) {
        let place = places::in_file(self.findings.document.tree.sources, asset.loc, text, range);
        self.findings.add(place, finding);
    }
}

/// A type that is missing or broken would refuse bodies that are right.
pub(super) fn spoils_types(rule: Rule) -> bool {
    matches!(rule, Rule::UndefinedType | Rule::CircularType | Rule::DuplicateType | Rule::LimitExceeded)
}

fn identity(attributes: &model::Value<'_>) -> Contract {
    Contract::Attributes(std::ptr::from_ref(attributes).addr())
}

/// The text of an asset, and its value if it is JSON.
fn read<'a, 't>(
    document: &Document<'a>,
    asset: Asset<'a>,
    bump: &'t Bump,
    budget: &mut Budget,
) -> Result<(&'t str, Option<Json<'t>>), Excess> {
    budget.start_job();
    budget.spend((asset.loc.end - asset.loc.start) as usize / BYTES_PER_STEP)?;
    let text = &*bump.alloc_str(&document.tree.resolve(asset.text));
    match json::parse(bump, text, document.options.limits.nesting) {
        Err(Fault { cause: Cause::TooDeep, .. }) => Err(Excess::Depth),
        parsed => Ok((text, parsed.ok())),
    }
}

/// For a walk that only looks for a fault.
struct Unheard;

impl Visitor for Unheard {
    fn open(&mut self, _: Bracket, _: usize) {}
    fn close(&mut self, _: Bracket, _: usize) {}
    fn key(&mut self, _: Escapes, _: Range<usize>) {}
    fn scalar(&mut self, _: Token, _: Range<usize>) {}
}
