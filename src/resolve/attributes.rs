//! What type attributes mean for a value and for its members.

use crate::model::{Attrs, BaseType, Entry, Value};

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

/// Whether a value has a sample or a default, and no members of its own to hold that against.
pub(crate) fn has_only_samples(flat: &Value<'_>) -> bool {
    flat.entries.is_empty() && flat.literal.is_none() && states_value(flat)
}

/// Whether an array with these attributes has its items in order.
pub(crate) fn is_tuple(array: Attrs) -> bool {
    array.only(Attrs::CLOSED) == Attrs::FIXED
}

/// The items of an array, less the primitive types in its brackets where those only say what the others are.
pub(crate) fn listed_items<'a>(flat: &Value<'a>) -> &'a [Entry<'a>] {
    let (types, entries) = (flat.more.item_types, flat.entries);
    let is_type = |(entry, of_items): &(&Entry<'_>, &Value<'_>)| {
        let is_primitive = of_items.named.is_none() && of_items.base.is_primitive();
        is_primitive && entry.as_item().is_some_and(|item| std::ptr::eq(item, *of_items))
    };
    let count = entries.iter().zip(types).take_while(is_type).count();
    if entries.len() > types.len() { &entries[count..] } else { entries }
}

/// How many samples a `fixed` array ends with, if all before them are not. They stand for any number of items of their
/// types (MSON 4.3). Samples in other places each stand for one.
pub(crate) fn trailing_samples(items: &[Entry<'_>]) -> usize {
    let is_sample = |entry: &Entry<'_>| entry.as_item().is_some_and(is_variable);
    match items.iter().position(is_sample) {
        Some(first) if first > 0 && items[first..].iter().all(is_sample) => items.len() - first,
        _ => 0,
    }
}

/// Whether an item is only a sample, as `*green*` is.
fn is_variable(item: &Value<'_>) -> bool {
    item.base.is_primitive() && item.literal.is_none() && !item.more.samples.is_empty() && !item.attrs.has(Attrs::FIXED)
}

/// Whether a value may be of any type (MSON 3.5.2.2). Members make it an object or an array.
pub(crate) fn is_wildcard(flat: &Value<'_>) -> bool {
    flat.is_any && flat.entries.is_empty()
}

/// Whether all the members of an enum come from its samples. Those rule out no value (MSON 4.4).
pub(crate) fn is_open_enum(flat: &Value<'_>) -> bool {
    let is_from_sample = |member: &Entry<'_>| member.as_item().is_some_and(|member| member.is_from_sample);
    flat.more.default.is_none() && flat.entries.iter().all(is_from_sample)
}

/// What a member of an open enum stands for: any value of its base type.
pub(crate) fn type_of_sample<'a>(member: &Value<'a>) -> Value<'a> {
    match member.base {
        BaseType::Enum => Value { is_any: true, ..Value::of(BaseType::String) },
        base => Value::of(base),
    }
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

/// The same for an item. One that is an object with no properties is any object.
pub(crate) fn item_fixed_by(array: Attrs, item: &Value<'_>) -> Attrs {
    if item.base == BaseType::Object && item.entries.is_empty() { Attrs::NONE } else { fixed_by(array, item) }
}
