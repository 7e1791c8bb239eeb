//! Fresh memory costs a page fault for every 4 KiB, which can take as long as the parse. Huge pages avoid that.

pub(crate) const HUGE_PAGE: usize = 2 << 20;

/// Asks the system to back a range of memory with huge pages. It is free to refuse.
#[cfg(all(target_os = "linux", not(miri)))]
pub(crate) fn prefer_huge_pages(start: *const u8, length: usize) {
    let skipped = start.align_offset(HUGE_PAGE).min(length);
    let (start, length) = (start.wrapping_add(skipped), (length - skipped) / HUGE_PAGE * HUGE_PAGE);
    // SAFETY: this advice changes neither what memory holds nor who may access it, whatever the range is.
    unsafe { libc::madvise(start.cast_mut().cast(), length, libc::MADV_HUGEPAGE) };
}

#[cfg(not(all(target_os = "linux", not(miri))))]
pub(crate) fn prefer_huge_pages(_: *const u8, _: usize) {}
