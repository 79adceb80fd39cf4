//! Keeps the peak of memory low where the allocator has to be asked.

/// glibc would raise this limit to fit the largest document, and then keep that much for each thread.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the standard library has no safe way to it")]
pub(crate) fn give_large_blocks_back() {
    // SAFETY: It takes no pointer, and may be called from any thread.
    unsafe { libc::mallopt(libc::M_MMAP_THRESHOLD, 512 << 10) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(crate) fn give_large_blocks_back() {}
