//! The `Cookie` headers of requests, as cookie parameters.

use super::content::Sample;
use super::groups::{ByAddress, Groups, distinct};
use crate::model::Pair;

/// The name and the value of each cookie, or nothing for a part that is no cookie.
fn parts(value: &str) -> impl Iterator<Item = Option<(&str, &str)>> {
    let is_name = |name: &str| !name.is_empty() && !name.contains([' ', '\t', ',', '"', '`']);
    let parts = value.split(';').filter(|part| !part.trim_ascii().is_empty());
    parts.map(move |part| {
        let (name, value) = part.split_once('=')?;
        is_name(name.trim_ascii()).then_some((name.trim_ascii(), value.trim_ascii()))
    })
}

/// A placeholder such as `Cookie: <session>` names no cookie, and so stays a header.
pub(super) fn is_cookie_list(header: &Pair<'_>) -> bool {
    header.name.eq_ignore_ascii_case("Cookie")
        && header.value.contains('=')
        && parts(header.value).all(|own| own.is_some())
}

/// The values of each cookie.
pub(super) fn cookies<'a>(requests: &[Sample<'a>]) -> Groups<&'a str, &'a str> {
    // Payloads that refer to one model share its list.
    let lists = distinct(requests.iter().map(|request| ByAddress(request.payload.headers)));
    let headers = lists.iter().flat_map(|list| list.0).filter(|header| is_cookie_list(header));
    headers.flat_map(|header| parts(header.value).flatten()).collect()
}
