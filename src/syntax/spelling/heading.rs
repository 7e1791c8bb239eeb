//! Slips in a heading that opens no section as it stands.
//!
//! `## Notes [draft]` is prose and `## Read [get]` an action, so what stands under a heading often has to decide.

use super::{Respelling, spelling_of, words};
use crate::diagnostic::Slip;
use crate::scan::NO_BREAK_SPACE;
use crate::simd::ByteSet;
use crate::syntax::heading::{METHODS, RARE_METHODS};

/// A target has one of these, and so have `Group:` and a no-break space.
static SIGNS: ByteSet = ByteSet::alphanumeric_and(b" \t!\"#$%&'()*+,-.;<=>?@\\^_`|~").complement();

/// What stands between a heading and the next.
pub(in crate::syntax) trait Surroundings {
    fn has_payloads(&self) -> bool;
    fn has_parameters(&self) -> bool;
    /// Whether the next heading is that of an action with no URI of its own.
    fn precedes_action(&self) -> bool;
    fn is_in_resource(&self) -> bool;
    fn has_members(&self) -> bool;
    /// Whether the `HOST` of the blueprint has a path, which every URI is appended to.
    fn has_base_path(&self) -> bool;
}

/// The result is only a proposal: the heading must then open a section.
pub(in crate::syntax) fn respell_heading<'a>(text: &'a str, around: &impl Surroundings) -> Option<Respelling<'a>> {
    if !SIGNS.is_in(text) && !matches!(text.as_bytes(), [b'G', b'R', ..] | [b'D' | b'd', b'A' | b'a', ..]) {
        return None;
    }
    let mut respelling = Respelling::of(text);
    let bracketed = text.strip_suffix(']').and_then(|text| text.split_once('[')).filter(|(name, _)| !name.is_empty());
    match bracketed {
        Some((name, inside)) => {
            let target = inside.trim();
            respell_target(&mut respelling, target, true, around)?;
            let padding = inside.len() - inside.trim_start().len();
            respelling.replace(&inside[..padding], "");
            respelling.replace(&inside[padding + target.len()..], "");
            if target.starts_with('/') && !name.ends_with(char::is_whitespace) {
                respelling.insert_after(name, " ");
            }
        }
        None => {
            if respell_target(&mut respelling, text, false, around).is_none() {
                respell_keywords(&mut respelling, around);
            }
        }
    }
    if !text.is_ascii() {
        for (at, space) in text.match_indices(NO_BREAK_SPACE) {
            let is_at_an_end = text[..at].trim().is_empty() || text[at..].trim().is_empty();
            respelling.explain(Slip::NoBreakSpaceInHeading);
            respelling.replace(space, if is_at_an_end { "" } else { " " });
        }
    }
    respelling.if_changed()
}

/// `METHOD`, `METHOD /uri` or `/uri`. Gives nothing if the text may as well be words.
fn respell_target<'a>(
    respelling: &mut Respelling<'a>,
    target: &'a str,
    is_bracketed: bool,
    around: &impl Surroundings,
) -> Option<()> {
    let mut parts = words(target);
    let first = parts.next()?;
    let method = spelling_of(first, METHODS).or_else(|| spelling_of(first, RARE_METHODS));
    if method.is_none() && !is_bracketed {
        return None;
    }
    let uri = if method.is_some() { parts.next().unwrap_or_default() } else { first };
    let is_rooted = uri.starts_with('/');
    let looks_like_path = uri.contains(['/', '{']);
    let is_sure = match method {
        _ if is_rooted && (is_bracketed || parts.clone().next().is_none()) => true,
        _ if parts.next().is_some() || uri.starts_with(['?', '{', '&', '#']) => false,
        Some(_) => (is_bracketed || looks_like_path) && around.has_payloads(),
        None if looks_like_path => around.precedes_action() || around.has_parameters(),
        None => !around.is_in_resource() && around.precedes_action(),
    };
    if !is_sure {
        return None;
    }
    if let Some(method) = method {
        respelling.replace(first, method);
    }
    if let Some(host) = host_in(uri) {
        if around.has_base_path() {
            return None;
        }
        respelling.leave_out(host, Slip::HostInUri(host));
        if !uri[host.len()..].starts_with('/') {
            respelling.insert_after(host, "/");
        }
    } else if !uri.is_empty() && !is_rooted {
        respelling.insert_before(uri, "/");
    }
    Some(())
}

/// The start of a URI, if that is a host: with a scheme, or a name such as `api.example.com` before a slash.
fn host_in(uri: &str) -> Option<&str> {
    let start = uri.find("://").filter(|_| !uri.starts_with('/')).map_or(0, |at| at + "://".len());
    let host = &uri[..uri[start..].find(['/', '?']).map_or(uri.len(), |end| start + end)];
    let has_domain = host
        .rsplit_once('.')
        .is_some_and(|(_, last)| last.len() > 1 && last.bytes().all(|byte| byte.is_ascii_alphabetic()));
    (start > 0 || (has_domain && uri[host.len()..].starts_with('/'))).then_some(host)
}

/// `GROUP Name`, `Group: Name`, `DATA STRUCTURES` and `Data Structures:`.
fn respell_keywords(respelling: &mut Respelling<'_>, around: &impl Surroundings) {
    let text = respelling.written;
    let mut parts = words(text.strip_suffix(':').unwrap_or(text));
    let (Some(first), second, third) = (parts.next(), parts.next(), parts.next()) else { return };
    let colon = &text[text.strip_suffix(':').unwrap_or(text).len()..];
    match second {
        Some(second) if first.eq_ignore_ascii_case("data") && third.is_none() => {
            if let Some(structures) = spelling_of(second, ["Structures", "Structure"]).filter(|_| around.has_members())
            {
                respelling.replace(first, "Data");
                respelling.replace(second, structures);
                respelling.replace(colon, "");
            }
        }
        Some(_) if matches!(first, "GROUP" | "GROUP:" | "Group:") => respelling.replace(first, "Group"),
        _ => {}
    }
}
