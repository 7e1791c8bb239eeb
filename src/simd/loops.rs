//! Chooses the widest loops that the processor can run, once. From then on, a call goes through a table.

use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};

use super::{ByteSet, LineEnds, Pairs, Snippet, Tally, portable};

/// Declares the table, and for each of its loops the function that calls the chosen one.
macro_rules! loops {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        /// The loops for one set of instructions. To call them is safe on a processor that has that set.
        pub(super) struct Loops {
            $(pub $name: unsafe fn($($type),*) $(-> $result)?,)*
        }

        /// Makes the choice at the first call, so that no later call has to ask whether it has been made.
        static UNCHOSEN: Loops = Loops {
            $($name: |$($argument),*| {
                choose();
                $name($($argument),*)
            },)*
        };

        $(
            $(#[$doc])*
            #[inline]
            pub(crate) fn $name($($argument: $type),*) $(-> $result)? {
                // SAFETY: the pointer is always to a static table whose loops the processor can run.
                unsafe { ((*CHOSEN.load(Ordering::Relaxed)).$name)($($argument),*) }
            }
        )*
    };
}

loops! {
    /// Finds the next batch of CRs and LFs from `searched` on, and returns how many there are: none only at the end.
    fn line_ends(text: &[u8], searched: &mut usize, found: &mut LineEnds) -> usize;
    fn tally(text: &[u8]) -> Tally;
    /// The index of the first member, or the length of `text`.
    fn find(set: &ByteSet, text: &[u8]) -> usize;
    /// One bit for each member. `text` has at most 64 bytes.
    fn members(set: &ByteSet, text: &[u8]) -> u64;
    /// Where the first of either pair starts.
    fn find_pair(pairs: &Pairs, text: &[u8]) -> Option<usize>;
    /// How far `text` has only bytes below DEL, in whole steps of [`super::SKIPPED`].
    fn skip_below_del(text: &[u8]) -> usize;
    /// Appends `text` as the inside of a JSON string.
    fn escape(out: &mut Vec<u8>, text: &[u8]);
    /// Cuts `margin` spaces off each line and escapes the rest, in one pass. Returns whether it did, which it may only
    /// if every line has those spaces, and none but the last ends in one. Only AVX-512 can squeeze bytes out cheaply:
    /// elsewhere it takes fewer steps to copy the lines together first.
    fn escape_if_even(out: &mut Vec<u8>, text: &[u8], margin: u32) -> bool;
    /// Appends all three in one step if `text` is short and needs no escapes, as most do. Returns whether it did.
    fn copy_if_plain(out: &mut Vec<u8>, before: &Snippet, text: &[u8], after: &Snippet) -> bool;
}

/// The table of a module's loops. Not every module has an `escape_if_even`.
macro_rules! table {
    ($module:path, $escape_if_even:expr) => {{
        use $module as module;
        &Loops {
            line_ends: module::line_ends,
            tally: module::tally,
            find: module::find,
            members: module::members,
            find_pair: module::find_pair,
            skip_below_del: module::skip_below_del,
            escape: module::escape,
            escape_if_even: $escape_if_even,
            copy_if_plain: module::copy_if_plain,
        }
    }};
}

static CHOSEN: AtomicPtr<Loops> = AtomicPtr::new(ptr::from_ref(&UNCHOSEN).cast_mut());
static PORTABLE: &Loops = table!(portable, declines);

fn declines(_: &mut Vec<u8>, _: &[u8], _: u32) -> bool {
    false
}

#[cold]
fn choose() {
    let widest = available().next().unwrap_or(PORTABLE);
    CHOSEN.store(ptr::from_ref(widest).cast_mut(), Ordering::Relaxed);
}

/// The tables that this processor can run, the widest first.
pub(super) fn available() -> impl Iterator<Item = &'static Loops> {
    let tables: [(bool, &'static Loops); _] = [
        #[cfg(target_arch = "x86_64")]
        (super::avx512::is_available(), table!(super::avx512, super::avx512::escape_if_even)),
        #[cfg(target_arch = "x86_64")]
        (super::avx2::is_available(), table!(super::avx2, declines)),
        #[cfg(any(
            target_arch = "x86_64",
            all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
            all(target_arch = "wasm32", target_feature = "simd128")
        ))]
        (super::narrow::is_available(), table!(super::narrow, declines)),
        (true, PORTABLE),
    ];
    tables.into_iter().filter_map(|(is_available, table)| is_available.then_some(table))
}
