// SPDX-License-Identifier: GPL-2.0-only

//! A kernel thread that is joined when dropped.
//!
//! `kernel::workqueue` can neither cancel nor wait for work, which unloading a module needs.
//!
//! C header: [`include/linux/kthread.h`](srctree/include/linux/kthread.h)

use super::bindings;
use kernel::{error::from_err_ptr, prelude::*, sync::Arc};

pub(crate) trait Task: Send + Sync + 'static {
    /// The body of the thread.
    fn run(&self);

    /// Makes `run` return soon, even if that has not begun yet.
    fn stop(&self);
}

/// # Invariants
///
/// We hold a reference on `raw`, a thread that runs `task` and has not been stopped.
pub(crate) struct Thread<T: Task> {
    raw: *mut bindings::task_struct,
    task: Arc<T>,
}

// SAFETY: Any thread may stop a kernel thread, and `T` is `Send` and `Sync`.
unsafe impl<T: Task> Send for Thread<T> {}
// SAFETY: A shared reference gives access to nothing.
unsafe impl<T: Task> Sync for Thread<T> {}

impl<T: Task> Thread<T> {
    /// Starts a thread called `<prefix>/<name>`.
    pub(crate) fn spawn(prefix: &CStr, name: &CStr, task: Arc<T>) -> Result<Self> {
        // SAFETY: The format matches its arguments, which are copied. We hold the task until the
        // thread has ended. The thread does not run before it is woken, so it is still there when
        // we take our reference.
        let raw = unsafe {
            let raw = from_err_ptr(bindings::kthread_create_on_node(
                Some(Self::main),
                Arc::as_ptr(&task).cast_mut().cast(),
                kernel::bindings::NUMA_NO_NODE,
                c"%s/%s".as_char_ptr(),
                prefix.as_char_ptr(),
                name.as_char_ptr(),
            ))?;
            bindings::ssd13xx_get_task_struct(raw);
            bindings::wake_up_process(raw);
            raw
        };
        // INVARIANT: The reference was taken above.
        Ok(Self { raw, task })
    }

    /// # Safety
    ///
    /// `task` must point to a `T` that outlives the call.
    unsafe extern "C" fn main(task: *mut c_void) -> c_int {
        // SAFETY: That is the caller's promise.
        unsafe { &*task.cast::<T>() }.run();
        0
    }
}

impl<T: Task> Drop for Thread<T> {
    fn drop(&mut self) {
        self.task.stop();
        // SAFETY: By the type invariant we hold a reference, so it does not matter whether the
        // thread has ended already. The call waits for that and gives the reference up.
        unsafe { bindings::kthread_stop_put(self.raw) };
    }
}
