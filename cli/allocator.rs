//! The allocator. A look-up makes and drops many small values, and so do libxslt and SQLite, for
//! which it stands in for `malloc`.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// With mimalloc's own second, the pages that one step of a large structure frees are still held
/// through the next.
const PURGE_DELAY_MILLISECONDS: std::ffi::c_long = 10;

/// Call it before any thread starts. `MIMALLOC_PURGE_DELAY` overrides it.
#[expect(unsafe_code, reason = "the crate has no safe way to set an option")]
pub fn tune() {
    use libmimalloc_sys::{mi_option_purge_delay, mi_option_set_default};
    // SAFETY: it writes a number in the allocator's table of options, and no other thread runs.
    unsafe { mi_option_set_default(mi_option_purge_delay, PURGE_DELAY_MILLISECONDS) }
}
