//! The command that converts a blueprint to OpenAPI. It gives the text to the editor, and writes no file.

use crate::{OpenApiOptions, OpenApiVersion, Output};
use serde_json::json;

use crate::cli::lsp::message::{Answer, Error, Params, answer};
use crate::cli::lsp::session::Session;
use crate::memory::jobs::Job;

pub const COMMAND: &str = "apib.openapi";

pub fn to_openapi(session: &Session, mut params: Params) -> Answer {
    let file = session.workspace.file(&params.take::<String>("/arguments/0")?);
    let format = params.take::<Option<String>>("/arguments/1/format")?.unwrap_or_else(|| "yaml".into());
    let output = match format.as_str() {
        "yaml" => Output::yaml(),
        "json" => Output::json().pretty(true),
        other => return Err(Error::invalid(format!("there is no format '{other}'; there are 'yaml' and 'json'"))),
    };
    let options =
        OpenApiOptions::default().version(match params.take::<Option<String>>("/arguments/1/version")?.as_deref() {
            None | Some("3.1") => OpenApiVersion::V3_1,
            Some("3.0") => OpenApiVersion::V3_0,
            Some("3.2") => OpenApiVersion::V3_2,
            Some(other) => {
                return Err(Error::invalid(format!("there is no version '{other}'; there are '3.0', '3.1' and '3.2'")));
            }
        });
    let options = options.editable(params.take::<Option<bool>>("/arguments/1/editable")?.unwrap_or(false));
    let refusal = || Error::failed(format!("cannot convert {}: it is no blueprint that can be read", file.uri));
    let entry = session.blueprints.entries(&file, &session.workspace).into_iter().next().ok_or_else(refusal)?;
    let parse_options = session.workspace.project.options.clone().schemas(false);
    let converted = session.workspace.read(&entry, &parse_options, |reading| {
        reading.ensure_memory(Job::OpenApi)?;
        let (mut text, mut problems) = (Vec::new(), Vec::new());
        let found = reading.document.convert_to_openapi(&mut text, &output, &options);
        found
            .map(|found| problems.extend(found.iter().map(ToString::to_string)))
            .map_err(|error| Error::failed(error.to_string()))?;
        answer(&json!({
            "blueprint": reading.entry.uri,
            "format": format,
            "text": String::from_utf8_lossy(&text),
            "problems": problems,
        }))
    });
    converted.ok_or_else(refusal)?
}
