//! What HTTP asks of requests and responses.

use super::Parser;
use super::asset_fix::starts_as_data;
use super::media_type::meant_media_type;
use crate::diagnostic::{Problem, Slip, Word};
use crate::model::Payload;
use crate::source::Loc;
use crate::syntax::{Block, Cursor, Role};

/// A repeated payload is looked for among this many earlier ones, which keeps a huge example linear.
const REPEAT_WINDOW: usize = 128;

impl<'a> Parser<'a> {
    pub(super) fn check_body(&self, role: Role, payload: &Payload<'a>, is_reference: bool) {
        if !self.rules.checks_payloads {
            return;
        }
        if payload.body().is_some() {
            if role == Role::Response && matches!(payload.name.as_bytes(), b"204" | b"304" | [b'1', _, _]) {
                self.report.add(payload.extent, Problem::BodyForbiddenByStatus(Word(payload.name)));
            }
            return;
        }
        if role != Role::Request || payload.attributes().is_some() || (is_reference && payload.headers.is_empty()) {
            return;
        }
        let has_header = |name| payload.header(name).is_some_and(|value| !value.is_empty());
        if has_header("Content-Length") || has_header("Transfer-Encoding") {
            self.report.add(payload.extent, Problem::AnnouncedBodyMissing);
        } else if payload.headers.is_empty() && payload.parameters.is_none_or(|all| all.list.is_empty()) {
            self.report.add(payload.extent, Problem::EmptyRequest);
        }
    }

    #[inline]
    pub(super) fn check_media_type(&self, media_type: &'a str, loc: Loc) {
        if media_type != "application/json"
            && self.rules.reads_slips
            && let Some((written, meant)) = meant_media_type(media_type)
        {
            self.report.add(loc, Slip::NearMediaType(written, Word(meant)));
        }
    }

    /// Looks through the description of a payload that has sections and no body. After a colon, code is an example.
    #[cold]
    pub(super) fn check_body_as_prose(&self, item: &Block, mut prose: Cursor<'a>) {
        if !self.rules.reads_slips {
            return;
        }
        let tree = self.tree;
        let is_only_code = !item.has_more_lines() && prose.clone().all(Block::is_code);
        let is_data = |at: u32| {
            let line = tree.content(tree.line(at));
            starts_as_data(line) && (line.starts_with(['{', '[']) || line.starts_with("<?xml"))
        };
        let is_body = |block: &&Block| {
            let first = tree.first_text_line(block);
            is_only_code || (first < block.text_end_line && is_data(first) && !tree.follows_colon(block))
        };
        if item.has_more_lines() && is_data(item.first_line + 1) {
            self.report.add(tree.line_loc(item.first_line + 1), Slip::BodyAsProse);
        } else if let Some(block) = prose.find(is_body) {
            self.report.add(tree.loc(block), Slip::BodyAsProse);
        }
    }

    /// Holds a payload against its action's `method`, and against the `earlier` payloads of its example.
    pub(super) fn check_payload_in_action(
        &self,
        item: &Block,
        payload: &Payload<'a>,
        method: &str,
        earlier: &[(Role, &Payload<'a>)],
    ) {
        let is_response = item.role == Role::Response;
        let name_of = |payload: &Payload<'a>| if is_response { payload.status() } else { payload.name };
        let name = name_of(payload);
        let is_same = |(role, other): &(Role, &Payload<'a>)| {
            *role == item.role && name_of(other) == name && other.content_type() == payload.content_type()
        };
        if earlier.iter().rev().take(REPEAT_WINDOW).any(is_same) && self.has_sections(item) {
            let kind = if is_response { "response" } else { "request" };
            self.report.add(payload.extent, Problem::RepeatedPayload(Word(kind), name));
        }
        let forbids_body = method == "HEAD" || (method == "CONNECT" && name.starts_with('2'));
        if is_response && forbids_body && payload.body().is_some() {
            self.report.add(payload.extent, Problem::BodyForbiddenByMethod(Word(method)));
        }
    }
}
