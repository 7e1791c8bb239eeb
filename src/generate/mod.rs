//! Bodies and schemas from Attributes, where the author gave none.
//!
//! They are built as [`Json`] graphs in which a named type is one shared node, and become text only when written.

mod draft4;
mod draft7;

use bumpalo::Bump;

use crate::Options;
use crate::arena::{ArenaMap, ArenaVec, map_for};
use crate::blueprint::{Api, Generated, Payload, Section, media_type};
use crate::diagnostic::{Bytes, Problem, Report, Word};
use crate::dialect::Generation;
use crate::json::{Container, Field, Json, keep_last_of_each};
use crate::mson::{Attrs, Types, Value};
use crate::simd::ReadAhead;
use crate::source::Loc;

/// No value is shorter than this when printed, so steps of work stand in for bytes while an asset is being built.
const BYTES_PER_STEP: usize = 6;
/// What a step of an abandoned asset takes from the document's budget: about the memory that it leaves behind.
const BYTES_PER_WASTED_STEP: usize = 32;

/// The limit that stopped an asset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stop {
    Size,
    Depth,
    DocumentSize,
}

type Built<T> = Result<T, Stop>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Body,
    Schema,
}

/// Tells values apart by where they are in the arena, with the attributes that they are under.
type Key = (usize, Attrs);

fn key(value: &Value<'_>, flags: Attrs) -> Key {
    (std::ptr::from_ref(value) as usize, flags)
}

struct Generator<'a, 'g> {
    bump: &'a Bump,
    types: &'g Types<'a>,
    options: &'g Options,
    report: &'g Report<'a>,
    style: Generation,
    /// The steps taken for the asset being built, and how deep it is at the moment.
    steps: usize,
    depth: usize,
    /// The bytes that the document's assets may take in all, and have taken.
    budget: usize,
    spent: usize,
    assets: ArenaVec<'a, Generated<'a>>,
    finished: ArenaMap<'a, (Kind, Key), Built<Json<'a>>>,
    // Working stacks: a container pushes its children, and takes them off when it ends.
    fields: ArenaVec<'a, Field<'a>>,
    items: ArenaVec<'a, Json<'a>>,
    draft7: draft7::State<'a>,
    draft4: draft4::State<'a>,
}

/// Gives each payload of the API what the options ask for.
pub(crate) fn assets<'a>(
    bump: &'a Bump,
    api: &Api<'a>,
    types: &Types<'a>,
    options: &Options,
    input_size: usize,
    report: &Report<'a>,
) -> &'a [Generated<'a>] {
    if !api.has_attributes || !(options.bodies || options.schemas) {
        return &[];
    }
    let mut generator = Generator::new(bump, types, options, input_size, report);
    let mut ahead = ReadAhead::new();
    for section in api.all_sections() {
        match section {
            Section::Message(message) => generator.fill(&message.payload, None),
            Section::Prototype(prototype) => {
                prototype.responses.iter().for_each(|response| generator.fill_http(response, None))
            }
            Section::Resource(resource) => {
                for action in resource.actions {
                    ahead.reach(std::ptr::from_ref(*action).addr());
                    for example in action.examples {
                        let shared = action.attributes.map(|attributes| attributes.value);
                        example.requests.iter().for_each(|request| generator.fill_http(request, shared));
                        example.responses.iter().for_each(|response| generator.fill_http(response, None));
                    }
                }
            }
            _ => {}
        }
    }
    generator.assets.into_bump_slice()
}

/// The body and the schema that a payload with `value` as its Attributes would get. Each is missing if it is past a
/// limit. For a named type, pass [`Resolver::use_of`](crate::resolve::Resolver::use_of).
#[allow(dead_code)]
pub(crate) fn for_value<'a>(
    bump: &'a Bump,
    types: &Types<'a>,
    options: &Options,
    value: &'a Value<'a>,
) -> Generated<'a> {
    let report = Report::new(bump, options.limits.memory, false);
    let mut generator = Generator::new(bump, types, options, 0, &report);
    let body = generator.build(Kind::Body, value).ok().map(|template| generator.first_choices(template));
    Generated { body, template: None, schema: generator.build(Kind::Schema, value).ok() }
}

impl<'a, 'g> Generator<'a, 'g> {
    fn new(
        bump: &'a Bump,
        types: &'g Types<'a>,
        options: &'g Options,
        input_size: usize,
        report: &'g Report<'a>,
    ) -> Self {
        Self {
            bump,
            types,
            options,
            report,
            style: options.dialect.rules().generation,
            steps: 0,
            depth: 0,
            budget: options.limits.generated_budget(input_size),
            spent: 0,
            assets: ArenaVec::new_in(bump),
            finished: map_for(2 * types.all.len(), bump),
            fields: ArenaVec::new_in(bump),
            items: ArenaVec::new_in(bump),
            draft7: draft7::State::new(bump, types.all.len()),
            draft4: draft4::State::new(bump),
        }
    }

    fn fill_http(&mut self, payload: &Payload<'a>, of_action: Option<&'a Value<'a>>) {
        let is_json = |text| {
            if self.style == Generation::Draft7 { media_type::is_json(text) } else { text == "application/json" }
        };
        if !self.options.tolerant
            && (of_action.is_some() || payload.attributes().is_some())
            && is_json(payload.content_type())
        {
            self.fill(payload, of_action);
        }
    }

    fn fill(&mut self, payload: &Payload<'a>, of_action: Option<&'a Value<'a>>) {
        let value = payload.attributes().map(|attributes| attributes.value).or(of_action);
        let Some(value) = value.filter(|_| payload.generated.get().is_none()) else { return };
        let mut generated = Generated::default();
        if self.options.bodies && payload.body().is_none() {
            generated.body = self.asset(Kind::Body, value, payload.signature_loc);
            if self.style == Generation::Draft4 {
                let template = generated.body;
                generated.body = template.map(|template| self.first_choices(template));
                generated.template =
                    template.filter(|template| generated.body.is_some_and(|body| body.address() != template.address()));
            }
        }
        if self.options.schemas && payload.schema().is_none() {
            generated.schema = self.asset(Kind::Schema, value, payload.signature_loc);
        }
        payload.generated.set(Some(self.assets.len() as u32));
        self.assets.push(generated);
    }

    /// One body or schema, unless it is past a limit.
    fn asset(&mut self, kind: Kind, value: &'a Value<'a>, loc: Loc) -> Option<Json<'a>> {
        let limits = &self.options.limits;
        let bare_type = value.named.filter(|_| is_bare(value)).and_then(|id| self.types[id].value);
        let key = (kind, bare_type.map_or(key(value, Attrs::NONE), |named| key(named, value.attrs)));
        let built = match self.finished.get(&key) {
            _ if self.spent > self.budget => Err(Stop::DocumentSize),
            _ if !self.report.has_room(0, loc) => return None,
            Some(built) => *built,
            None => {
                let built = self.build(kind, value);
                self.finished.insert(key, built);
                built
            }
        };
        self.spent = self.spent.saturating_add(built.map_or(0, |json| json.size().bytes as usize));
        let what = if kind == Kind::Body { "body" } else { "schema" };
        match built.and_then(|json| if self.spent > self.budget { Err(Stop::DocumentSize) } else { Ok(json) }) {
            Ok(json) => return Some(json),
            Err(Stop::Size) => self.report.add(loc, Problem::AssetOverSize(Word(what), Bytes(limits.asset_size))),
            Err(Stop::Depth) => self.report.add(loc, Problem::AssetOverDepth(Word(what), limits.nesting)),
            Err(Stop::DocumentSize) => self.report.add(loc, Problem::AssetsOverBudget(Word(what), Bytes(self.budget))),
        }
        None
    }

    fn build(&mut self, kind: Kind, value: &'a Value<'a>) -> Built<Json<'a>> {
        (self.steps, self.depth) = (0, 0);
        self.fields.clear();
        self.items.clear();
        let built = match (self.style, kind) {
            (Generation::Draft7, Kind::Body) => self.draft7_body(value),
            (Generation::Draft7, Kind::Schema) => self.draft7_schema(value),
            (Generation::Draft4, Kind::Body) => self.draft4_body(value),
            (Generation::Draft4, Kind::Schema) => self.draft4_schema(value),
        };
        let limits = &self.options.limits;
        let built = built.and_then(|json| match json.size() {
            size if size.bytes as usize > limits.asset_size => Err(Stop::Size),
            // A schema spends up to four levels of JSON on each level of the data.
            size if size.depth as usize > limits.nesting * if kind == Kind::Body { 1 } else { 4 } => Err(Stop::Depth),
            _ => Ok(json),
        });
        let cost = if built.is_ok() { 1 } else { BYTES_PER_WASTED_STEP };
        self.spent = self.spent.saturating_add(self.steps.saturating_mul(cost));
        built
    }

    /// Counts work against the size limit.
    #[inline]
    fn step(&mut self, count: usize) -> Built<()> {
        self.steps += count;
        if self.steps > self.options.limits.asset_size / BYTES_PER_STEP { Err(Stop::Size) } else { Ok(()) }
    }

    /// Runs `build` one level deeper.
    #[inline]
    fn descend<T>(&mut self, build: impl FnOnce(&mut Self) -> Built<T>) -> Built<T> {
        self.step(1)?;
        if self.depth > self.options.limits.nesting {
            return Err(Stop::Depth);
        }
        self.depth += 1;
        let built = build(self);
        self.depth -= 1;
        built
    }

    /// An object of the fields from `mark` on. Of those that have one name, the last counts.
    #[inline(always)]
    fn take_object(&mut self, mark: usize) -> Json<'a> {
        Json::Object(self.take_fields(mark))
    }

    #[inline(never)]
    fn take_fields(&mut self, mark: usize) -> &'a Container<'a, Field<'a>> {
        let count = keep_last_of_each(self.bump, &mut self.fields[mark..], |field| Some(field.0));
        let object = Container::of_fields(self.bump, &self.fields[mark..mark + count]);
        self.fields.truncate(mark);
        object
    }

    #[inline(always)]
    fn take_array(&mut self, mark: usize) -> Json<'a> {
        let array = Json::array(self.bump, &self.items[mark..]);
        self.items.truncate(mark);
        array
    }
}

/// Whether a value adds nothing to its type but attributes and a description.
fn is_bare(value: &Value<'_>) -> bool {
    let more = value.more;
    value.literal.is_none()
        && value.entries.is_empty()
        && more.samples.is_empty()
        && more.default.is_none()
        && value.constraints().next().is_none()
}
