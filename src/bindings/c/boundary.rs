//! What crosses between C and Rust: statuses, messages and pointers, but never a panic.

use std::cell::Cell;
use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, slice};

use crate::error::Error;

/// How a call ended. After any but `LATTICE_STATUS_OK`, `lattice_last_error` says why.
#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LatticeStatus {
    /// The call succeeded.
    Ok = 0,
    /// The ends are cut off from each other, or the search is exhausted.
    NoPath = 1,
    /// No path was found in the time given, or before it was cancelled.
    TimeLimit = 2,
    /// An argument is null, malformed or out of range, or an end is blocked.
    BadInput = 3,
    /// A fault in this library. Free what the call was given, and report it.
    InternalError = 4,
}

pub(super) struct Failure(pub LatticeStatus, pub String);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(LatticeStatus::BadInput, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: Cell<CString> = Cell::default();
}

/// Why this thread's last failed call failed, in UTF-8; empty if none has. The text is the
/// library's, and lasts until this thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn lattice_last_error() -> *const c_char {
    let text = LAST_ERROR.try_with(|last| {
        let message = last.take();
        let text = message.as_ptr();
        last.set(message);
        text
    });
    text.unwrap_or(c"".as_ptr())
}

/// Runs the body of a C function.
pub(super) fn guard(body: impl FnOnce() -> Result<(), Failure>) -> LatticeStatus {
    let Failure(status, message) = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return LatticeStatus::Ok,
        Ok(Err(failure)) => failure,
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
            Failure(LatticeStatus::InternalError, format!("internal error: {text}"))
        }
    };
    let message = CString::new(message.replace('\0', " ")).unwrap_or_default();
    // While a thread ends, it has no place for a message.
    let _ = LAST_ERROR.try_with(|last| last.set(message));
    status
}

/// Runs the body of a constructor. A failure is null.
pub(super) fn create<T>(body: impl FnOnce() -> Result<T, Error>) -> *mut T {
    let mut made = ptr::null_mut();
    guard(|| {
        made = Box::into_raw(Box::new(body()?));
        Ok(())
    });
    made
}

/// Frees `handle`, which must be null, or come from a `Box` and not be used again.
pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        guard(|| {
            drop(unsafe { Box::from_raw(handle) });
            Ok(())
        });
    }
}

pub(super) fn required<T>(name: &str, argument: Option<T>) -> Result<T, Error> {
    argument.ok_or_else(|| Error::invalid(name, "it is null; check the call that made it"))
}

/// The bytes of `text`, which must be null or end in a zero.
pub(super) unsafe fn bytes<'a>(name: &str, text: *const c_char) -> Result<&'a [u8], Error> {
    required(name, (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes()))
}

/// The slice at `first`, which must be null or point at `count` items.
pub(super) unsafe fn items<'a, T>(
    name: &str,
    first: *const T,
    count: usize,
    limit: usize,
) -> Result<&'a [T], Error> {
    if count > limit {
        return Err(Error::invalid(name, format!("{count} are over the limit of {limit}")));
    }
    required(name, (!first.is_null()).then(|| unsafe { slice::from_raw_parts(first, count) }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        let last_error = || unsafe { CStr::from_ptr(lattice_last_error()) }.to_owned();
        assert_eq!(
            guard(|| panic!("cell {} is lost", std::hint::black_box(1))),
            LatticeStatus::InternalError
        );
        assert_eq!(last_error(), c"internal error: cell 1 is lost");
        assert!(create::<u8>(|| panic!("a\0b")).is_null());
        assert_eq!(last_error(), c"internal error: a b");
    }
}
