//! The messages of JSON-RPC, and their errors.

use gen_lsp_types::{ErrorCodes, LspErrorCodes};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub enum Message {
    Request {
        id: Value,
        method: String,
        params: Params,
    },
    Notification {
        method: String,
        params: Params,
    },
    /// The client's answer to a request of the server's.
    Response {
        id: Value,
        is_error: bool,
    },
    Malformed {
        id: Value,
        error: Error,
    },
}

impl Message {
    pub fn of(mut value: Value) -> Self {
        let mut take = |key: &str| value.get_mut(key).map(Value::take);
        let (id, method, params) = (take("id"), take("method"), Params(take("params").unwrap_or_default()));
        let (is_result, is_error) = (take("result").is_some(), take("error").is_some());
        let is_id = |id: &Value| id.is_number() || id.is_string();
        match (id, method) {
            (None, Some(Value::String(method))) => Self::Notification { method, params },
            (Some(id), Some(Value::String(method))) if is_id(&id) => Self::Request { id, method, params },
            (Some(id), None) if is_result || is_error => Self::Response { id, is_error },
            (id, _) => {
                let advice = "a message is an object with a method, and its id is a number or a string";
                let error = Error::new(ErrorCodes::InvalidRequest, advice);
                Self::Malformed { id: id.filter(is_id).unwrap_or_default(), error }
            }
        }
    }

    /// The parameters, if this is a notification with that method.
    pub fn notifies(&self, wanted: &str) -> Option<&Value> {
        match self {
            Self::Notification { method, params } if method == wanted => Some(&params.0),
            _ => None,
        }
    }
}

/// They are read field by field, so that nothing that the server has no use for can spoil a message.
pub struct Params(pub Value);

impl Params {
    /// Takes out the field at a JSON Pointer. One that is missing counts as `null`.
    pub fn take<T: DeserializeOwned>(&mut self, pointer: &str) -> Result<T, Error> {
        let field = self.0.pointer_mut(pointer).map(Value::take).unwrap_or_default();
        serde_json::from_value(field).map_err(|error| Error::invalid(format!("params{pointer}: {error}")))
    }

    pub fn list(&mut self, pointer: &str) -> Result<impl Iterator<Item = Self> + use<>, Error> {
        match self.0.pointer_mut(pointer).map(Value::take) {
            Some(Value::Array(items)) => Ok(items.into_iter().map(Self)),
            _ => Err(Error::invalid(format!("params{pointer}: expected an array"))),
        }
    }
}

pub struct Error {
    pub code: i32,
    pub message: String,
}

impl Error {
    pub fn new(code: impl Into<i32>, message: impl Into<String>) -> Self {
        Self { code: code.into(), message: message.into() }
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorCodes::InvalidParams, message)
    }

    /// The request is well formed, but cannot be met.
    pub fn failed(message: impl Into<String>) -> Self {
        Self::new(LspErrorCodes::RequestFailed, message)
    }
}

/// The JSON of a result.
pub type Answer = Result<String, Error>;

pub fn answer(result: &impl Serialize) -> Answer {
    serde_json::to_string(result).map_err(|error| Error::new(ErrorCodes::InternalError, error.to_string()))
}
