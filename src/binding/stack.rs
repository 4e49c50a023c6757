//! Refusing a call when the thread's stack is nearly full. JavaScript can catch its own stack overflow, but one in
//! native code ends the process.
//!
//! V8 stops JavaScript only just short of the stack's end in two places: Node 20 and 22 on Windows leave 40 KB of the
//! main thread's 1 MB, and a worker leaves 192 KB.

use napi::bindgen_prelude::{Env, Error, Result, Status};

/// The most that one request takes, with a margin. It recurses only as deep as `limits` allows. Unoptimised code has
/// much larger frames.
const BYTES_NEEDED: usize = if cfg!(debug_assertions) { 640 << 10 } else { 320 << 10 };

/// The stack of the thread that made this value. It grows downwards on every supported system.
#[derive(Clone, Copy)]
pub struct Stack {
    env: Env,
    /// Zero where it is not known.
    lowest_address: usize,
}

impl Stack {
    pub fn of_this_thread(env: Env) -> Self {
        Self { env, lowest_address: lowest_address().unwrap_or(0) }
    }

    /// Throws what V8 would have thrown a little deeper.
    #[inline]
    pub fn ensure_room(&self) -> Result<()> {
        let local = 0u8;
        let bytes_left = (&raw const local).addr().wrapping_sub(self.lowest_address);
        if bytes_left < BYTES_NEEDED { self.overflow() } else { Ok(()) }
    }

    #[cold]
    fn overflow(&self) -> Result<()> {
        self.env.throw_range_error("Maximum call stack size exceeded", None)?;
        Err(Error::from_status(Status::PendingException))
    }
}

#[cfg(windows)]
fn lowest_address() -> Option<usize> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn GetCurrentThreadStackLimits(low: &mut usize, high: &mut usize);
    }
    let (mut low, mut high) = (0, 0);
    GetCurrentThreadStackLimits(&mut low, &mut high);
    Some(low)
}

#[cfg(target_os = "macos")]
fn lowest_address() -> Option<usize> {
    // SAFETY: both calls only read the record of the thread that is running.
    unsafe {
        let thread = libc::pthread_self();
        libc::pthread_get_stackaddr_np(thread).addr().checked_sub(libc::pthread_get_stacksize_np(thread))
    }
}

/// Gives nothing for the main thread, of whose 8 MB V8 uses one. To answer for that thread, glibc would read
/// `/proc/self/maps`, and musl would tell only how far the stack has grown so far.
#[cfg(target_os = "linux")]
fn lowest_address() -> Option<usize> {
    let (mut attributes, mut address, mut size) = (std::mem::MaybeUninit::uninit(), std::ptr::null_mut(), 0);
    // SAFETY: every pointer is to a local of the right type, and the attributes are read and destroyed only after
    // `pthread_getattr_np` has filled them.
    unsafe {
        let is_main_thread = libc::syscall(libc::SYS_gettid) == libc::c_long::from(libc::getpid());
        if is_main_thread || libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) != 0 {
            return None;
        }
        libc::pthread_attr_getstack(attributes.as_ptr(), &mut address, &mut size);
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
    }
    Some(address.addr())
}

#[cfg(not(any(windows, target_os = "macos", target_os = "linux")))]
fn lowest_address() -> Option<usize> {
    None
}
