//! What type attributes mean for a value and for its members.

use crate::mson::{Attrs, BaseType, Value};

/// The attributes that shape a value, as opposed to its presence or the role of its inline text.
pub(crate) fn shaping(attrs: Attrs) -> Attrs {
    attrs.only(Attrs::CLOSED.with(Attrs::NULLABLE))
}

/// A property must be there if it says so or its object is closed, unless it is `optional`.
pub(crate) fn is_required(property: Attrs, is_in_closed: bool) -> bool {
    (is_in_closed || property.has(Attrs::REQUIRED)) && !property.has(Attrs::OPTIONAL)
}

/// Whether a value has content, a sample or a default.
pub(crate) fn states_value(value: &Value<'_>) -> bool {
    value.has_content() || !value.more.samples.is_empty() || value.more.default.is_some()
}

/// Whether a value adds nothing to its type but attributes and a description.
pub(crate) fn is_bare(value: &Value<'_>) -> bool {
    value.literal.is_none()
        && value.entries.is_empty()
        && value.more.samples.is_empty()
        && value.more.default.is_none()
        && value.constraints().next().is_none()
}

/// `fixed`, if a `container` with these attributes fixes its flattened `member` (MSON 4.3).
///
/// A member that states no value has nothing to be fixed to, and stays any value of its type. Objects always have
/// something: their set of properties. An enum stands for the member that it holds.
pub(crate) fn fixed_by(container: Attrs, member: &Value<'_>) -> Attrs {
    if !container.has(Attrs::FIXED) {
        return Attrs::NONE;
    }
    let mut held = member;
    while let (BaseType::Enum, Some(selected)) = (held.base, held.more.selected) {
        held = selected;
    }
    let is_open_ended = match held.base {
        BaseType::Object => false,
        BaseType::Enum => held.more.default.is_none(),
        _ => !states_value(held),
    };
    if is_open_ended { Attrs::NONE } else { Attrs::FIXED }
}
