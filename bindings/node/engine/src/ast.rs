//! What the older AST has and API Elements lacks: models, references to them, and requests and responses grouped into
//! examples. `lib/ast.js` puts the two together.

use std::collections::HashMap;

use apib::Location;
use apib::api::{Action, Api, Parameter, Payload};
use serde_json::{Value, json};

type Place<'a> = (&'a str, usize);

/// The name of the resource whose model has a part at each place.
type Models<'a> = HashMap<Place<'a>, &'a str>;

fn place(location: Location<'_>) -> Place<'_> {
    (location.file(), location.bytes().start)
}

/// A payload that refers to a model has the model's own parts.
fn parts(payload: Payload<'_>) -> impl Iterator<Item = Place<'_>> {
    let attributes = payload.attributes().map(|value| value.location());
    let all = [payload.body_location(), payload.schema_location(), payload.description_location(), attributes];
    all.into_iter().flatten().chain(payload.header_fields().map(|field| field.location())).map(place)
}

/// One object for each resource, in the order of API Elements.
pub fn resources(api: Api<'_>) -> Value {
    let mut models = Models::new();
    for resource in api.resources() {
        for part in resource.model().into_iter().flat_map(parts) {
            models.insert(part, resource.name());
        }
    }
    let all = api.resources().map(|resource| {
        json!({
            "name": resource.name(),
            "description": resource.description(),
            "uriTemplate": resource.uri(),
            "model": resource.model().map(|model| payload(model, &Models::new())),
            "parameters": resource.parameters().map(parameter).collect::<Value>(),
            "actions": resource.actions().map(|one| action(one, &models)).collect::<Value>(),
        })
    });
    all.collect()
}

fn action(action: Action<'_>, models: &Models<'_>) -> Value {
    json!({
        "name": action.name(),
        "description": action.description(),
        "method": action.method(),
        "relation": action.relation().unwrap_or_default(),
        "uriTemplate": action.own_uri().unwrap_or_default(),
        "parameters": action.parameters().map(parameter).collect::<Value>(),
        "examples": examples(action, models),
    })
}

/// An example's transactions are its first request with each response, then its second request with each, and so on.
/// Each payload gets the number of its first transaction.
fn examples(action: Action<'_>, models: &Models<'_>) -> Value {
    let mut examples: Vec<(Vec<Value>, Vec<Value>)> = Vec::new();
    let (mut first_response, mut last_request) = (None, None);
    for (number, transaction) in action.transactions().enumerate() {
        let (request, response) = (transaction.request(), transaction.response());
        let [request_place, response_place] = [request, response].map(|side| side.map(|side| place(side.extent())));
        let is_new_request = number == 0 || request_place != last_request;
        last_request = request_place;
        if number == 0 || (is_new_request && response_place != first_response) {
            examples.push(Default::default());
            first_response = response_place;
        }
        let numbered = |side| {
            let mut value = payload(side, models);
            value["transaction"] = number.into();
            value
        };
        let Some((requests, responses)) = examples.last_mut() else { continue };
        if is_new_request {
            requests.extend(request.map(numbered));
        }
        if requests.len() <= 1 {
            responses.extend(response.map(numbered));
        }
    }
    examples.into_iter().map(|(requests, responses)| json!({"requests": requests, "responses": responses})).collect()
}

fn payload(payload: Payload<'_>, models: &Models<'_>) -> Value {
    json!({
        "reference": parts(payload).find_map(|part| models.get(&part)),
        "name": payload.status().unwrap_or(payload.name()),
        "description": payload.description(),
        "headers": payload.headers().map(|(name, value)| json!({"name": name, "value": value})).collect::<Value>(),
        "body": payload.body().unwrap_or_default(),
        "schema": payload.schema().unwrap_or_default(),
        "isBodyWritten": payload.body_location().is_some(),
        "isSchemaWritten": payload.schema_location().is_some(),
    })
}

fn parameter(parameter: Parameter<'_>) -> Value {
    json!({
        "name": parameter.name(),
        "description": parameter.description(),
        "type": parameter.type_name().unwrap_or_default(),
        "required": parameter.is_required(),
        "default": parameter.default().and_then(|value| value.literal()).unwrap_or_default(),
        "example": parameter.example().unwrap_or_default(),
        "values": parameter.members().map(|value| json!({"value": value})).collect::<Value>(),
    })
}
