//! One blueprint from many files.
//!
//! The text is put together from the lines that the reader has found. It is then parsed, and given out only if it reads
//! as the API that it was made of.

mod error;
mod guard;
mod header;
mod lines;
mod repeats;
mod sections;

pub use error::BundleError;

use crate::source::Loc;
use crate::syntax::allowed_rules;
use crate::{Document, Rule};
use error::Cause;
use header::Introduction;
use repeats::Repeats;
use sections::Fences;

/// One of the blueprints, and what changes in it when it follows the others.
struct Member<'d, 'a> {
    document: &'d Document<'a>,
    repeats: Repeats,
    /// What stands for its header. The first blueprint keeps its own.
    introduction: Option<Introduction>,
}

/// Makes one blueprint of `documents`, with every imported and included file in place.
///
/// One document gives the same API. Several are joined under the header of the first, and what they define alike is kept
/// once.
///
/// ```
/// let files = apib::MemoryLoader::new().file("ping.apib", "## GET /ping\n+ Response 204\n");
/// let input = apib::Input::new("# Status\n\n<!-- include(ping.apib) -->\n").loader(&files);
/// let arena = apib::Arena::new();
/// let document = apib::parse_input(&arena, input, &apib::Options::default());
/// assert_eq!(apib::bundle(&[&document])?, "# Status\n\n## GET /ping\n+ Response 204\n");
/// # Ok::<(), apib::BundleError>(())
/// ```
///
/// # Errors
///
/// If a file was not read, if two documents differ in their `HOST` or in what a name means, or if the result would read
/// as another API.
pub fn bundle(documents: &[&Document<'_>]) -> Result<String, BundleError> {
    for document in documents {
        if let Some((loc, cause)) = first_gap(document) {
            return Err(BundleError::at(document, loc, cause));
        }
    }
    match documents {
        [] => return Ok(String::new()),
        [only] if has_no_directive(only) => return Ok(only.tree.sources.files[0].text.to_owned()),
        _ => {}
    }
    let members = documents.iter().zip(repeats::find(documents)?).zip(header::introductions(documents)?);
    let members: Vec<_> =
        members.map(|((document, repeats), introduction)| Member { document, repeats, introduction }).collect();
    let checked = |fences| {
        let lines = sections::write(&members, fences)?;
        guard::check(&members, &lines)?;
        Ok(lines.text)
    };
    // A line that closes a fence is no part of a body, but it is part of a description.
    checked(Fences::AsWritten).or_else(|error: BundleError| checked(Fences::Closed).map_err(|_| error))
}

fn has_no_directive(document: &Document<'_>) -> bool {
    let [file] = &document.tree.sources.files[..] else { return false };
    file.cuts.iter().all(|(start, end, _)| allowed_rules(&file.text[*start as usize..*end as usize]).is_some())
}

/// Where and why some of the text was not read.
fn first_gap(document: &Document<'_>) -> Option<(Loc, Cause)> {
    let unread = document.tree.unread;
    let stops_reading = |rule: Rule, loc: Loc| match rule {
        Rule::ImportFailed | Rule::ImportCycle | Rule::NotABlueprint | Rule::InputTooLarge => true,
        Rule::LimitExceeded => document.is_out_of_memory || unread == Some(loc),
        _ => false,
    };
    let reported = document.diagnostics.iter().find(|found| stops_reading(found.rule, found.loc));
    let reported = reported.map(|found| (found.loc, Cause::Reported(found.message().to_owned())));
    reported.or(unread.map(|loc| (loc, Cause::Unread)))
}
