// SPDX-License-Identifier: GPL-2.0-only

//! A module parameter that holds text, which `module!` cannot declare.
//!
//! C header: [`include/linux/moduleparam.h`](srctree/include/linux/moduleparam.h)

use super::{bindings, c_struct};
use core::{cell::UnsafeCell, ptr};
use kernel::{
    bindings::{kernel_param, kparam_string},
    module_param::KernelParam,
    prelude::*,
    str::as_char_ptr_in_const_context,
};

const CAPACITY: usize = 32;

/// The storage of a parameter.
///
/// # Invariants
///
/// Once the module is loaded, the bytes are touched only under its parameter lock.
pub(crate) struct Text(UnsafeCell<[u8; CAPACITY]>);

// SAFETY: By the type invariant a lock guards the bytes.
unsafe impl Sync for Text {}

/// Tells the kernel where a [`Text`] is.
pub(crate) struct Location(kparam_string);

// SAFETY: It is never written.
unsafe impl Sync for Location {}

const fn this_module() -> *mut bindings::module {
    kernel::module::this_module::<crate::LocalModule>().as_ptr()
}

impl Text {
    pub(crate) const fn empty() -> Self {
        Self(UnsafeCell::new([0; CAPACITY]))
    }

    pub(crate) const fn location(&'static self) -> Location {
        Location(kparam_string {
            maxlen: CAPACITY as u32,
            string: self.0.get().cast(),
        })
    }

    /// Passes a copy of the value to `read`, without the newline that `echo` adds.
    pub(crate) fn with<T>(&self, read: impl FnOnce(&[u8]) -> T) -> T {
        // SAFETY: The bytes are read under the lock that the type invariant names.
        let bytes = unsafe {
            bindings::ssd13xx_kernel_param_lock(this_module());
            let bytes = *self.0.get();
            bindings::ssd13xx_kernel_param_unlock(this_module());
            bytes
        };
        read(CStr::from_bytes_until_nul(&bytes).map_or(&[], |text| text.to_bytes().trim_ascii()))
    }
}

impl Location {
    /// The entry for the module's table of parameters. Root can change the value through sysfs.
    pub(crate) const fn entry(&'static self, name: &'static CStr) -> KernelParam {
        KernelParam::new(c_struct!(kernel_param {
            name: as_char_ptr_in_const_context(name),
            mod_: this_module(),
            ops: &raw const bindings::param_ops_string,
            perm: 0o644,
            level: -1,
            __bindgen_anon_1.str_: ptr::from_ref(&self.0),
        }))
    }
}

/// Declares `static $variable: Text` as the parameter `$name` of the module `$module`.
macro_rules! text_parameter {
    ($variable:ident, $module:literal, $name:literal, $description:literal) => {
        static $variable: $crate::abstractions::parameter::Text =
            $crate::abstractions::parameter::Text::empty();

        const _: () = {
            use $crate::abstractions::parameter::Location;

            static LOCATION: Location = $variable.location();

            #[link_section = "__param"]
            #[used(compiler)]
            static ENTRY: kernel::module_param::KernelParam = LOCATION.entry(if cfg!(MODULE) {
                kernel::c_str!($name)
            } else {
                kernel::c_str!(concat!($module, ".", $name))
            });

            const INFO: &str = if cfg!(MODULE) {
                concat!(
                    "parmtype=",
                    $name,
                    ":string\0parm=",
                    $name,
                    ":",
                    $description,
                    "\0"
                )
            } else {
                concat!($module, ".parm=", $name, ":", $description, "\0")
            };

            #[link_section = ".modinfo"]
            #[used(compiler)]
            static MODINFO: [u8; INFO.len()] = *INFO.as_bytes().first_chunk().unwrap();
        };
    };
}
pub(crate) use text_parameter;
