//! What a body shows for a value that states none: the plainest one that its validation attributes allow.

use super::Draft7;
use crate::json::Json;
use crate::model::{BaseType, Constraint, Value};
use crate::resolve::Limited;

/// The nearest limit of one kind.
fn limit<'a>(flat: &Value<'a>, wanted: Constraint) -> Option<Json<'a>> {
    flat.constraints().filter(|(constraint, _)| *constraint == wanted).map(|(_, limit)| limit).last()
}

pub(super) fn number(limit: &Json<'_>) -> f64 {
    limit.scalar_text().and_then(|text| text.parse().ok()).unwrap_or(0.0)
}

/// How many characters or items a value must have.
pub(super) fn least_length(flat: &Value<'_>) -> usize {
    limit(flat, Constraint::MinLength).map_or(0, |limit| number(&limit) as u32 as usize)
}

impl<'a> Draft7<'a, '_> {
    pub(super) fn placeholder(&mut self, flat: &Value<'a>) -> Limited<Json<'a>> {
        match flat.base {
            BaseType::Boolean => Ok(Json::Bool(false)),
            BaseType::Number => {
                let above_zero = limit(flat, Constraint::Minimum).filter(|least| number(least) > 0.0);
                let below_zero = limit(flat, Constraint::Maximum).filter(|most| number(most) < 0.0);
                Ok(above_zero.or(below_zero).unwrap_or(Json::Number("0")))
            }
            // No made-up text is nearer to such a string than the empty one.
            _ if limit(flat, Constraint::Pattern).or(limit(flat, Constraint::Format)).is_some() => Ok(Json::String("")),
            _ => {
                let length = least_length(flat);
                self.work.resolver.spend(length)?;
                Ok(Json::String(self.work.bump.alloc_str(&"x".repeat(length))))
            }
        }
    }

    /// Repeats the last of the items from `mark` on, until there are `length`.
    pub(super) fn fill_up(&mut self, mark: usize, length: usize) -> Limited<()> {
        let filler = self.work.items[mark..].last().copied().unwrap_or(Json::String(""));
        while self.work.items.len() - mark < length {
            self.work.resolver.spend(1)?;
            self.work.items.push(filler);
        }
        Ok(())
    }
}
