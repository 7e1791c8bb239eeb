//! Turns the names that a caller gives into the library's values.

use apib::{CheckOptions, Dialect, Offsets, OpenApiVersion, Rule};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub fn dialect(name: &str) -> PyResult<Dialect> {
    match name {
        "standard" => Ok(Dialect::Standard),
        "crafter" => Ok(Dialect::Crafter),
        _ => Err(PyValueError::new_err(format!("dialect must be 'standard' or 'crafter', not '{name}'"))),
    }
}

pub fn offsets(name: &str) -> PyResult<Offsets> {
    match name {
        "bytes" => Ok(Offsets::Bytes),
        "chars" => Ok(Offsets::Chars),
        "utf16" => Ok(Offsets::Utf16),
        _ => Err(PyValueError::new_err(format!("offsets must be 'bytes', 'chars' or 'utf16', not '{name}'"))),
    }
}

pub fn openapi_version(name: &str) -> PyResult<OpenApiVersion> {
    match name {
        "3.1" => Ok(OpenApiVersion::V3_1),
        "3.0" => Ok(OpenApiVersion::V3_0),
        "3.2" => Ok(OpenApiVersion::V3_2),
        _ => Err(PyValueError::new_err(format!("version must be '3.0', '3.1' or '3.2', not '{name}'"))),
    }
}

pub fn rules(allow: &[String], deny: &[String]) -> PyResult<CheckOptions> {
    let mut rules = CheckOptions::default();
    for name in allow {
        if deny.contains(name) {
            return Err(PyValueError::new_err(format!("'{name}' is in both allow and deny")));
        }
        let rule = Rule::warning_named(name).map_err(|error| PyValueError::new_err(format!("allow: {error}")))?;
        rules = rules.allow(rule);
    }
    for name in deny {
        let rule = Rule::named(name).map_err(|error| PyValueError::new_err(format!("deny: {error}")))?;
        rules = rules.deny(rule);
    }
    Ok(rules)
}
