//! Slips in a heading that opens no section as it stands.
//!
//! `## Notes [draft]` is prose and `## Read [get]` an action, so what stands under a heading often has to decide.

use super::{Correction, spelling_of, words};
use crate::diagnostic::Slip;
use crate::scan::NO_BREAK_SPACE;
use crate::simd::ByteSet;
use crate::syntax::heading::{METHODS, RARE_METHODS};
use crate::syntax::{Role, offset_in};

/// A target has one of these, and so have `Group:` and a no-break space.
static SECTION_BYTES: ByteSet = ByteSet::alphanumeric_and(b" \t!\"#$%&'()*+,-.;<=>?@\\^_`|~").complement();

/// What stands between a heading and the next.
pub(in crate::syntax) trait Surroundings {
    fn has_payloads(&self) -> bool;
    fn has_parameters(&self) -> bool;
    /// Whether a parameter that applies to the heading's URI has one of these names.
    fn has_parameter_among(&self, names: &[&str]) -> bool;
    /// Whether the next heading is that of an action with no URI of its own.
    fn precedes_action(&self) -> bool;
    fn is_in_resource(&self) -> bool;
    fn has_members(&self) -> bool;
    /// Whether the `HOST` of the blueprint has a path, which every URI is appended to.
    fn has_base_path(&self) -> bool;
}

/// The result is only a proposal: the heading must then open a section.
pub(in crate::syntax) fn correct_heading<'a>(text: &'a str, around: &dyn Surroundings) -> Option<Correction<'a>> {
    if !SECTION_BYTES.is_in(text) && !matches!(text.as_bytes(), [b'G', b'R', ..] | [b'D' | b'd', b'A' | b'a', ..]) {
        return None;
    }
    if let Some(correction) = correct_two_brackets(text) {
        return Some(correction);
    }
    Correction::by(
        &[&nameless_target, &bracketed_target, &bare_target, &group, &data_structures, &no_break_spaces],
        text,
        around,
    )
}

/// `Name [GET] [/a]` and `Name [/a] [GET]`
pub(in crate::syntax) fn correct_two_brackets(text: &str) -> Option<Correction<'_>> {
    let inside = text.strip_suffix(']')?;
    let (close, open) = inside.match_indices(']').find_map(|(close, _)| {
        let second = inside[close + 1..].trim_ascii_start().strip_prefix('[')?;
        Some((close, inside.len() - second.len()))
    })?;
    let (name, first) = inside[..close].split_once('[')?;
    let (one, other) = (first.trim_ascii(), inside[open..].trim_ascii());
    let method_of = |word| spelling_of(word, METHODS).or_else(|| spelling_of(word, RARE_METHODS));
    let mut correction = Correction::of(text);
    if name.is_empty() {
        correction.replace(&text[..1], "");
        correction.replace(&text[inside.len()..], "");
    } else if !name.ends_with(char::is_whitespace) {
        correction.insert_after(name, " ");
    }
    if let Some(method) = method_of(one).filter(|_| other.starts_with('/')) {
        correction.replace(first, method);
        correction.replace(&inside[close..offset_in(inside, other)?], " ");
    } else {
        let method = method_of(other).filter(|_| one.starts_with('/'))?;
        correction.replace(&first[..offset_in(first, one)?], method);
        correction.insert_before(one, " ");
        correction.replace(&inside[close..], "");
    }
    Some(correction)
}

/// `[/a]`, `[GET /a]` and `[GET]`. Without a name there are no brackets.
fn nameless_target(correction: &mut Correction<'_>, around: &mut &dyn Surroundings) -> Option<()> {
    let text = correction.written;
    let target = text.strip_prefix('[')?.strip_suffix(']').filter(|inside| !inside.contains("]["))?.trim();
    let mut parts = words(target);
    let first = parts.next()?;
    let method = spelling_of(first, METHODS);
    if target.contains("] ") || !(first.starts_with('/') || method.is_some()) {
        return None;
    }
    // `GET /a` would end the resource that it is in, so there the method becomes the name.
    if let Some(method) =
        method.filter(|_| parts.next().is_some() && around.is_in_resource() && target.len() + 2 == text.len())
    {
        correct_target(correction, target, true, *around)?;
        correction.insert_before(text, method);
        correction.insert_before(text, " ");
        return Some(());
    }
    correct_target(correction, target, true, *around)?;
    let start = offset_in(text, target)?;
    correction.replace(&text[..start], "");
    correction.replace(&text[start + target.len()..], "");
    Some(())
}

/// `Name [ get a/b ]`
fn bracketed_target(correction: &mut Correction<'_>, around: &mut &dyn Surroundings) -> Option<()> {
    let (name, inside) = correction.written.strip_suffix(']')?.split_once('[').filter(|(name, _)| !name.is_empty())?;
    let target = inside.trim();
    correct_target(correction, target, true, *around)?;
    let padding = inside.len() - inside.trim_start().len();
    correction.replace(&inside[..padding], "");
    correction.replace(&inside[padding + target.len()..], "");
    if target.starts_with('/') && !name.ends_with(char::is_whitespace) {
        correction.insert_after(name, " ");
    }
    Some(())
}

/// `get /a`
fn bare_target(correction: &mut Correction<'_>, around: &mut &dyn Surroundings) -> Option<()> {
    let text = Some(correction.written).filter(|text| !text.ends_with(']'))?;
    correct_target(correction, text, false, *around)
}

/// `GROUP Name` and `Group: Name`
fn group(correction: &mut Correction<'_>, _: &mut &dyn Surroundings) -> Option<()> {
    let (first, _) = correction.written.split_once(char::is_whitespace).filter(|(_, name)| !name.ends_with(']'))?;
    matches!(first, "GROUP" | "GROUP:" | "Group:").then(|| correction.replace(first, "Group"))
}

/// `DATA STRUCTURES` and `Data Structures:`
fn data_structures(correction: &mut Correction<'_>, around: &mut &dyn Surroundings) -> Option<()> {
    let text = correction.written.strip_suffix(':').unwrap_or(correction.written);
    let is_meant = |spelling: &&&str| {
        words(text).count() == 2 && words(text).zip(words(spelling)).all(|(one, other)| one.eq_ignore_ascii_case(other))
    };
    let spelling = Role::DataStructures.keyword()?.spellings.iter().find(is_meant).filter(|_| around.has_members())?;
    words(text).zip(words(spelling)).for_each(|(word, meant)| correction.replace(word, meant));
    correction.replace(&correction.written[text.len()..], "");
    Some(())
}

fn no_break_spaces(correction: &mut Correction<'_>, _: &mut &dyn Surroundings) -> Option<()> {
    let text = Some(correction.written).filter(|text| !text.is_ascii())?;
    for (at, space) in text.match_indices(NO_BREAK_SPACE) {
        let is_at_an_end = text[..at].trim().is_empty() || text[at..].trim().is_empty();
        correction.explain(Slip::NoBreakSpaceInHeading);
        correction.replace(space, if is_at_an_end { "" } else { " " });
    }
    Some(())
}

/// `METHOD`, `METHOD /uri` or `/uri`. Gives nothing if the text may as well be words.
fn correct_target<'a>(
    correction: &mut Correction<'a>,
    target: &'a str,
    is_bracketed: bool,
    around: &dyn Surroundings,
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
    let host = host_in(uri);
    if !is_sure || (host.is_some() && around.has_base_path()) {
        return None;
    }
    if let Some(method) = method {
        correction.replace(first, method);
    }
    if let Some(host) = host {
        correction.leave_out(host, Slip::HostInUri(host));
        if !uri[host.len()..].starts_with('/') {
            correction.insert_after(host, "/");
        }
    } else if !uri.is_empty() && !is_rooted {
        correction.insert_before(uri, "/");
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
