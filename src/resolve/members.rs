//! Mixins: a list of entries with the members of each included type in its place.

use smallvec::SmallVec;

use super::{Limit, Limited, Resolver};
use crate::json::keep_last_of_each;
use crate::model::{Attrs, BaseType, Entry, TypeId, Value};

/// An entry of a list, or of a type that the list includes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member<'a> {
    /// It is a mixin only if that names a type of another base type, whose members do not fit in this list.
    pub entry: Entry<'a>,
    /// Its place in the list that has it.
    pub index: usize,
    /// The innermost included type that brings it.
    pub mixin: Option<TypeId>,
    /// Which of `fixed` and `fixed-type` the included types that bring it have.
    pub attrs: Attrs,
}

/// Goes through the members of a list. It does not borrow the resolver, so that stays free between two members.
pub(crate) struct Walk<'a> {
    /// The base type of the mixins to go into, or none for any.
    base: Option<BaseType>,
    current: List<'a>,
    /// The lists to go on with, the next one last.
    pending: SmallVec<[List<'a>; 2]>,
}

/// The members of a list, and each type that was included for them, even if it has none.
pub(crate) struct Expansion<'a> {
    pub members: Vec<Member<'a>>,
    pub included: Vec<TypeId>,
}

#[derive(Clone, Copy)]
struct List<'a> {
    entries: &'a [Entry<'a>],
    next: usize,
    mixin: Option<TypeId>,
    attrs: Attrs,
    depth: u32,
}

impl<'a> Walk<'a> {
    /// `base` is the type of the value that has the entries.
    #[inline]
    pub fn new(base: BaseType, entries: &'a [Entry<'a>]) -> Self {
        Self { base: Some(base), ..Self::through_any_mixin(entries) }
    }

    /// Goes into each included type, whatever its base type: an enum then has the items of an array as members.
    #[inline]
    pub fn through_any_mixin(entries: &'a [Entry<'a>]) -> Self {
        let current = List { entries, next: 0, mixin: None, attrs: Attrs::NONE, depth: 0 };
        Self { base: None, current, pending: SmallVec::new() }
    }

    #[inline]
    pub fn next(&mut self, resolver: &mut Resolver<'a, '_>) -> Limited<Option<Member<'a>>> {
        let List { entries, next: index, mixin, attrs, .. } = self.current;
        match entries.get(index) {
            None if self.pending.is_empty() => Ok(None),
            None | Some(Entry::Mixin(_)) => self.advance(resolver, |_| {}),
            Some(&entry) => {
                self.current.next += 1;
                resolver.spend(1)?;
                Ok(Some(Member { entry, index, mixin, attrs }))
            }
        }
    }

    /// The next member, in whichever list that is.
    #[inline(never)]
    fn advance(
        &mut self,
        resolver: &mut Resolver<'a, '_>,
        mut on_mixin: impl FnMut(TypeId),
    ) -> Limited<Option<Member<'a>>> {
        loop {
            let List { entries, next: index, mixin, attrs, .. } = self.current;
            let Some(&entry) = entries.get(index) else {
                let Some(list) = self.pending.pop() else { return Ok(None) };
                self.current = list;
                continue;
            };
            self.current.next += 1;
            resolver.spend(1)?;
            if let Entry::Mixin(mixin) = entry {
                let Some(id) = resolver.included(mixin) else { continue };
                if self.base.is_none_or(|base| base == resolver.types[id].base) {
                    on_mixin(id);
                    self.enter(id, resolver)?;
                    continue;
                }
            }
            return Ok(Some(Member { entry, index, mixin, attrs }));
        }
    }

    /// Goes on in the included type `id`.
    fn enter(&mut self, id: TypeId, resolver: &mut Resolver<'a, '_>) -> Limited<()> {
        let outer = self.current;
        if outer.depth as usize >= resolver.max_depth {
            return Err(Limit::Depth);
        }
        let list = |content: &'a Value<'a>, attrs: Attrs| List {
            entries: content.entries,
            next: 0,
            mixin: Some(id),
            attrs: outer.attrs.with(attrs.only(Attrs::CLOSED)),
            depth: outer.depth + 1,
        };
        if resolver.overrides_before_mixins {
            let flat = resolver.flatten_type(id)?;
            self.pending.push(outer);
            self.current = list(flat, flat.attrs);
            return Ok(());
        }
        let Some(content) = resolver.types[id].value else { return Ok(()) };
        let attrs = resolver.attrs_of(id);
        for layer in resolver.layers(content)?.into_iter().rev() {
            self.pending.push(std::mem::replace(&mut self.current, list(layer, attrs)));
        }
        Ok(())
    }
}

impl<'a> Resolver<'a, '_> {
    /// The properties and One Of groups of an object, the items of an array or the members of an enum: inherited,
    /// included and own. A repeated property has the place of the first and is the last (MSON 5.4).
    pub fn members(&mut self, value: &'a Value<'a>) -> Limited<Vec<Member<'a>>> {
        let flat = self.flatten(value)?;
        let mut members = self.expand(flat.base, flat.entries)?;
        let count = keep_last_of_each(self.bump, &mut members, |member| match member.entry {
            Entry::Property(property) if property.variable_type.is_none() => Some(property.name),
            _ => None,
        });
        members.truncate(count);
        Ok(members)
    }

    /// The `entries` of a value of type `base`, or of a choice, with the members of each mixin in its place. Repeated
    /// names all stay.
    pub fn expand(&mut self, base: BaseType, entries: &'a [Entry<'a>]) -> Limited<Vec<Member<'a>>> {
        Ok(self.expansion(base, entries)?.members)
    }

    /// The same, with the types that are included.
    pub fn expansion(&mut self, base: BaseType, entries: &'a [Entry<'a>]) -> Limited<Expansion<'a>> {
        let (mut members, mut included) = (Vec::with_capacity(entries.len()), Vec::new());
        let mut walk = Walk::new(base, entries);
        while let Some(member) = walk.advance(self, |id| included.push(id))? {
            members.push(member);
        }
        Ok(Expansion { members, included })
    }
}
