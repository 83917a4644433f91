# SPDX-License-Identifier: GPL-2.0-only

ifdef KBUILD_EXTMOD
CONFIG_DRM_SSD13XX_RS := m
endif

# Whose `kernel` crate to build on: the kernel's own, or that in compat/. Our Makefile has chosen,
# unless kbuild was called directly, as Buildroot does. Cleaning and installing need no choice.
ifndef KBUILD_EXTMOD
CRATE ?= kernel
else ifeq ($(SSD13XX_CHECKED)$(notdir $(firstword $(MAKEFILE_LIST))),Makefile.build)
override CRATE := $(patsubst CRATE=%,%,$(filter CRATE=%,$(shell CRATE='$(CRATE)' RUSTC='$(RUSTC)' \
	BINDGEN='$(BINDGEN)' $(src)/scripts/build/check-kernel $(abspath $(objtree)))))
$(if $(CRATE),,$(error ssd13xx_rs cannot be built, for the reason above))
endif

obj-$(CONFIG_DRM_SSD13XX_RS) += ssd13xx_rs.o
c-objects := $(addprefix abstractions/,helpers.o errands.o series/fbdev.o series/newest.o series/vblank.o)
ssd13xx_rs-y := crate.o $(c-objects)

# The helpers' only callers are in Rust, and bindgen declares them there.
ccflags-y := -Wno-missing-prototypes -Wno-missing-declarations -I$(obj)/abstractions/series \
	-DSSD13XX_CRATE='"$(CRATE)"'
# When optimising for size, rustc leaves a call in every step of the pixel loops.
RUSTFLAGS_crate.o := -Copt-level=2 $(if $(CONFIG_DRM_SSD13XX_RS_KUNIT_TEST),--cfg ssd13xx_kunit) \
	$(if $(filter 1,$(WERROR)),-Dwarnings)

answers := abstractions/series/answers_generated.h
bindings := abstractions/bindings_generated.rs
targets += $(answers) $(bindings)

quiet_cmd_probe = PROBE   $@
      cmd_probe = $(src)/scripts/build/probe-headers $< $(CC) $(c_flags) >$@

$(obj)/$(answers) $(obj)/$(bindings): private part-of-module := $(filter m,$(CONFIG_DRM_SSD13XX_RS))
$(obj)/$(answers): $(src)/abstractions/series/probes.c FORCE
	$(call if_changed_dep,probe)

$(addprefix $(obj)/,$(c-objects) $(bindings)): $(obj)/$(answers)

bindgen-target-arm := arm-linux-gnueabi
bindgen-target-arm64 := aarch64-linux-gnu
bindgen-target-x86 := x86_64-linux-gnu
bindgen-target = $(or $(bindgen-target-$(SRCARCH)),$(SRCARCH)64-linux-gnu)

# libclang rejects many of GCC's flags, so it gets only those that bear on headers and layouts.
bindgen-c-flags = $(filter-out -mabi=lp64,$(filter -Wp$(comma)% -nostdinc -I% -D% -U% -std=% \
	-fms-% -fshort-wchar -funsigned-char -fsanitize=kernel-% -fsanitize=kcfi -O% \
	-mabi=% -march=% -m%-endian -m32 -m64 -mcmodel=%,$(c_flags))) \
	$(addprefix -include ,$(filter %.h,$(filter-out -%,$(c_flags))))

quiet_cmd_bindgen = BINDGEN $@
      cmd_bindgen = $(src)/scripts/build/make-bindings $(BINDGEN) $< $@ \
	$(bindgen-c-flags) -w --target=$(bindgen-target) -fno-builtin -D__BINDGEN__

$(obj)/$(bindings): $(src)/abstractions/helpers.c $(src)/abstractions/bindgen_parameters \
		$(src)/scripts/build/make-bindings FORCE
	$(call if_changed_dep,bindgen)

ifeq ($(CRATE),compat)
include $(src)/compat/Kbuild.include
else
compile_crate = $(cmd_rustc_o_rs)

# Rust is ARM code even in a Thumb-2 kernel, and the module loader refuses a direct call from one
# to the other. A call through a register switches by itself. rustc warns that it does not know
# the feature, and hands it to LLVM.
rustflags-$(CONFIG_THUMB2_KERNEL) += -Ctarget-feature=+long-calls
endif

quiet_cmd_crate = $(RUSTC_OR_CLIPPY_QUIET) $(quiet_modtag) $@
      cmd_crate = $(compile_crate); $(src)/scripts/build/check-registers $(SRCARCH) $@ $(OBJDUMP)

# Kbuild's own rule wants the object named like the source, but the module has that name.
$(obj)/crate.o: private export SSD13XX_BINDINGS = $(abspath $(obj)/$(bindings))
$(obj)/crate.o: $(src)/ssd13xx_rs.rs $(obj)/$(bindings) FORCE
	+$(call if_changed_dep,crate)

# `make clean` need not know which way was taken.
clean-files := $(addprefix compat/,*_generated.* *.rlib *.so)
