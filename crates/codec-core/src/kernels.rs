//! What a codec in safe Rust needs of the processor: wider vectors for its plain loops, and hints
//! about memory. None changes a result.

#![allow(unsafe_code)]

/// Runs `work`, compiled for AVX2 and its companions if those are [active](crate::Isa::active).
/// That reaches what is inlined here, so mark the closure and its hot callees `#[inline(always)]`.
#[inline]
pub fn with_vectors<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if matches!(crate::DetectedIsa::active().isa(), crate::Isa::Avx2 | crate::Isa::Avx512) {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the set was detected, and both include what the function enables.
        return unsafe { avx2(work) };
    }
    work()
}

/// Asks for `items[index]` to be brought into the cache. An index out of range does no harm.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let _address = items.as_ptr().wrapping_add(index);
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: a prefetch never faults, whatever the address.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: as above.
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{}]", in(reg) _address, options(nostack, readonly, preserves_flags));
    }
}

/// Asks the system to back `table`, which is large and read at random, with huge pages. That spares
/// most of the address translations. Call it before the table is first written.
pub fn prefer_huge_pages<T>(_table: &alloc::vec::Vec<T>) {
    #[cfg(all(
        feature = "std",
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "aarch64")
    ))]
    {
        use core::ffi::{c_int, c_void};
        unsafe extern "C" {
            fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
        }
        const MADV_HUGEPAGE: c_int = 14;
        const HUGE: usize = 2 << 20;
        let skipped = _table.as_ptr().addr().wrapping_neg() % HUGE;
        let len = (_table.capacity() * size_of::<T>()).saturating_sub(skipped) / HUGE * HUGE;
        if len > 0 {
            // SAFETY: the range lies in the vector's allocation, and this advice changes no contents.
            unsafe {
                madvise(_table.as_ptr().byte_add(skipped).cast_mut().cast(), len, MADV_HUGEPAGE)
            };
        }
    }
}
