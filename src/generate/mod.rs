//! Bodies and schemas from Attributes, where the author gave none. `docs/generation.md` has the rules.
//!
//! They are built as `Json` graphs in which a named type is one shared node, and become text only when written. The
//! bytes of an asset do not depend on the assets before it, so any run of sections can have a generator of its own.

mod draft4;
mod draft7;
mod maker;
mod workspace;

use bumpalo::Bump;

use self::maker::{Asset, Kind, Maker};
use crate::Options;
use crate::arena::ArenaVec;
use crate::blueprint::media_type;
use crate::diagnostic::{Bytes, Problem, Report, Word};
use crate::dialect::Generation;
use crate::model::{Api, Generated, Payload, Section, Value};
use crate::mson::Types;
use crate::simd::ReadAhead;
use crate::source::Loc;
use crate::types::Limit;

const MAX_EXPECTED_TYPES: usize = 512;

/// The bytes that a document's assets may take in all, and have taken. It passes from one generator to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    limit: usize,
    spent: usize,
}

impl Budget {
    pub fn new(options: &Options, input_size: usize) -> Self {
        Self { limit: options.limits.generated_budget(input_size), spent: 0 }
    }

    fn spend(&mut self, bytes: usize) {
        self.spent = self.spent.saturating_add(bytes);
    }

    fn is_exceeded(self) -> bool {
        self.spent > self.limit
    }
}

/// Gives each payload of the API what the options ask for.
pub(crate) fn assets<'a>(
    bump: &'a Bump,
    api: &Api<'a>,
    types: &Types<'a>,
    options: &Options,
    budget: &mut Budget,
    report: &Report<'a>,
) -> &'a [Generated<'a>] {
    if !api.has_attributes || !(options.bodies || options.schemas) {
        return &[];
    }
    let mut generator = Generator::new(bump, types, options, *budget);
    // One part of a large blueprint uses few of its types.
    generator.maker.expect_types(types.all.len().min(MAX_EXPECTED_TYPES));
    for section in api.all_sections() {
        generator.fill_section(section, report);
    }
    *budget = generator.budget;
    generator.assets.into_bump_slice()
}

/// The body and the schema that a payload with `value` as its Attributes would get. Each is missing if it is past a
/// limit. For a named type, pass [`Resolver::use_of`](crate::types::Resolver::use_of).
pub(crate) fn for_value<'a>(
    bump: &'a Bump,
    types: &Types<'a>,
    options: &Options,
    value: &'a Value<'a>,
) -> Generated<'a> {
    let mut maker = Maker::new(bump, types, options);
    let mut budget = Budget::new(options, 0);
    let body = maker.make(Kind::Body, value, &mut budget).ok();
    let schema = maker.make(Kind::Schema, value, &mut budget).ok();
    generated(body, schema)
}

fn generated<'a>(body: Option<Asset<'a>>, schema: Option<Asset<'a>>) -> Generated<'a> {
    Generated {
        body: body.map(|body| body.json),
        template: body.and_then(|body| body.template),
        schema: schema.map(|schema| schema.json),
    }
}

/// Decides which payloads get assets, and reports those that are past a limit. Setting one up allocates nothing.
struct Generator<'a, 't> {
    options: &'t Options,
    maker: Maker<'a, 't>,
    budget: Budget,
    assets: ArenaVec<'a, Generated<'a>>,
    ahead: ReadAhead,
}

impl<'a, 't> Generator<'a, 't> {
    fn new(bump: &'a Bump, types: &'t Types<'a>, options: &'t Options, budget: Budget) -> Self {
        let maker = Maker::new(bump, types, options);
        Self { options, maker, budget, assets: ArenaVec::new_in(bump), ahead: ReadAhead::new() }
    }

    /// Fills the payloads of one section, but not those of the sections nested in it.
    fn fill_section(&mut self, section: Section<'a>, report: &Report<'_>) {
        match section {
            Section::Message(message) => {
                if let Some(attributes) = message.payload.attributes() {
                    self.fill(&message.payload, attributes.value, report);
                }
            }
            Section::Prototype(prototype) => self.fill_http(prototype.responses, None, report),
            Section::Resource(resource) => {
                for action in resource.actions {
                    self.ahead.reach(std::ptr::from_ref(*action).addr());
                    let of_action = action.attributes.map(|attributes| attributes.value);
                    for example in action.examples {
                        self.fill_http(example.requests, of_action, report);
                        self.fill_http(example.responses, None, report);
                    }
                }
            }
            _ => {}
        }
    }

    /// `of_action` is the value of the action's Attributes, which serve each request that has none.
    fn fill_http(&mut self, payloads: &[&Payload<'a>], of_action: Option<&'a Value<'a>>, report: &Report<'_>) {
        if self.options.tolerant {
            return;
        }
        for payload in payloads {
            let Some(value) = payload.attributes().map(|attributes| attributes.value).or(of_action) else { continue };
            let is_json = match self.options.dialect.rules().generation {
                Generation::Draft7 => media_type::is_json(payload.content_type()),
                Generation::Draft4 => payload.content_type() == "application/json",
            };
            if is_json {
                self.fill(payload, value, report);
            }
        }
    }

    fn fill(&mut self, payload: &Payload<'a>, value: &'a Value<'a>, report: &Report<'_>) {
        // The responses of a prototype stand in many actions.
        if payload.generated.get().is_some() {
            return;
        }
        let (mut body, mut schema) = (None, None);
        if self.options.bodies && payload.body().is_none() {
            body = self.asset(Kind::Body, value, payload.signature_loc, report);
        }
        if self.options.schemas && payload.schema().is_none() {
            schema = self.asset(Kind::Schema, value, payload.signature_loc, report);
        }
        payload.generated.set(Some(self.assets.len() as u32));
        self.assets.push(generated(body, schema));
    }

    /// One body or schema, unless it is past a limit.
    fn asset(&mut self, kind: Kind, value: &'a Value<'a>, loc: Loc, report: &Report<'_>) -> Option<Asset<'a>> {
        let mut limit = None;
        if !self.budget.is_exceeded() {
            if !report.has_room(0, loc) {
                return None;
            }
            match self.maker.make(kind, value, &mut self.budget) {
                Ok(asset) if !self.budget.is_exceeded() => return Some(asset),
                Ok(_) => {}
                Err(reached) => limit = Some(reached),
            }
        }
        self.report_left_out(kind, limit, loc, report);
        None
    }

    /// `limit` is that on one asset. With none, it is the document's budget that is used up.
    #[cold]
    fn report_left_out(&self, kind: Kind, limit: Option<Limit>, loc: Loc, report: &Report<'_>) {
        let limits = &self.options.limits;
        let what = Word(if kind == Kind::Body { "body" } else { "schema" });
        let problem = match limit {
            Some(Limit::Size) => Problem::AssetOverSize(what, Bytes(limits.asset_size)),
            Some(Limit::Depth) => Problem::AssetOverDepth(what, limits.nesting),
            None => Problem::AssetsOverBudget(what, Bytes(self.budget.limit)),
        };
        report.add(loc, problem);
    }
}
