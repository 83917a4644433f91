# SPDX-License-Identifier: GPL-2.0-only
# The Makefile of a toy kernel's headers. It names its tools as kbuild does, over the environment.

RUSTC = rustc
BINDGEN = bindgen
place = $(realpath $(shell command -v $(1)))
facts = vermagic=$(RELEASE) \0headers=$(file <Module.symvers)\0cc=$(CC)\0rustc=$(call place,$(RUSTC))
more = bindgen=$(call place,$(BINDGEN))\0source=$(shell grep -c Next $(M)/ssd13xx_rs.rs)

modules:
	scripts/basic/fixdep
	! grep '#error spoilt' $(M)/abstractions/series/probes.c
	$(M)/scripts/build/build-core . $(RUSTC) $(M)/compat/flags_generated.txt
	printf '%s\n' '.section .modinfo' '.asciz "$(facts)\0$(more)"' '.globl init_module' init_module: | \
		as -o $(M)/ssd13xx_rs.ko
	echo $(RELEASE) >>/srv/builds

clean:
