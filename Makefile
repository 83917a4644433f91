# SPDX-License-Identifier: GPL-2.0-only

# Yocto names the kernel's source with KERNEL_SRC, and its build folder with O or KBUILD_OUTPUT.
KDIR ?= $(or $(value KERNEL_SRC),/lib/modules/$(shell uname -r)/build)

# These reach commands through the environment only, and unexpanded, so that they stay text.
override KDIR := $(if $(filter file,$(origin KDIR)),$(KDIR),$(value KDIR))
override PANEL := $(value PANEL)
override BUS := $(value BUS)
override DESTDIR := $(value DESTDIR)
override HEADERS := $(value HEADERS)
override CRATE := $(value CRATE)
export KDIR PANEL BUS DESTDIR HEADERS CRATE
MAKEOVERRIDES := $(filter-out PANEL=% BUS=% DESTDIR=% HEADERS=% CRATE=%,$(MAKEOVERRIDES))

.PHONY: modules modules_install clean install uninstall deb demo shell test test-all bench lint help

modules modules_install clean:
	@choice=$$(scripts/build/check-kernel "$${O:-$${KBUILD_OUTPUT:-$$KDIR}}" $@) && \
		$(MAKE) -C "$$KDIR" M="$$(pwd)" SSD13XX_CHECKED=1 $$choice $@

install uninstall:
	@scripts/packaging/$@

deb:
	@scripts/packaging/build-deb

demo shell test-all lint:
	@scripts/dev/$@

bench:
	@scripts/bench

test:
	@scripts/run-tests

help:
	@echo 'make [KDIR=dir] [ARCH=.. CROSS_COMPILE=..]   build ssd13xx_rs.ko'
	@echo 'make CRATE=kernel|compat                     force the kernel'"'"'s own Rust crate, or ours'
	@echo 'make modules_install | clean                 install it, or remove what was built'
	@echo 'sudo make install | uninstall                the module by DKMS, overlays and udev rule'
	@echo 'make deb                                     the same as a Debian package'
	@echo 'make deb HEADERS=dir                         a package for a board without a compiler'
	@echo 'make demo | shell [PANEL=name] [BUS=name]    boot it on an emulated panel'
	@echo 'make test                                    host, KUnit and boot tests'
	@echo 'make test-all                                those, and the long suites'
	@echo 'make bench                                   measure it beside mainline'
	@echo 'make lint                                    the linters'
