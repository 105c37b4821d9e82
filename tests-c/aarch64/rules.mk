# Building for AArch64 on another processor, and testing that under qemu-user. An Arm machine needs none of this.
.PHONY: aarch64-tools aarch64 dist-aarch64 test-aarch64 test-aarch64-quick test-neon

ARM := target/aarch64
ARM_TRIPLE := aarch64-unknown-linux-gnu
ARM_CC := aarch64-linux-gnu-gcc
ARM_TOOLS := gcc-aarch64-linux-gnu libc6-dev-arm64-cross
ARM_CARGO := CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=$(ARM_CC) $(PACKAGING)/for-aarch64 cargo
ARM_OPTIONS := --locked --target-dir $(ARM)/build --target $(ARM_TRIPLE)
EMULATOR := qemu-aarch64 -L /usr/aarch64-linux-gnu

aarch64-tools:
	$(NEED) $(ARM_TOOLS) qemu-user libegl-dev

# Like `make portable`, it runs on glibc 2.17.
aarch64:
	$(NEED) python3-venv
	$(PACKAGING)/for-aarch64 $(PACKAGING)/zigbuild --release $(ARM_OPTIONS).2.17 -p tilegl -p tilegl-cli
	$(call publish,aarch64/build/$(ARM_TRIPLE)/release,$(ARM))

dist-aarch64: aarch64
	$(NEED) $(ARM_TOOLS)
	$(MAKE) -o portable dist OUT=$(ARM) MACHINE=aarch64 CC=$(ARM_CC)

# The code generator alone: its encodings against a disassembler, and its results against the interpreter.
test-neon: aarch64-tools
	$(ARM_CARGO) test $(ARM_OPTIONS) -p tilegl-shader --no-fail-fast -- --include-ignored

# The ones left out need a window system, or measure or restrict their own process, which the emulator lives in too.
# qemu also aborts when a forked child starts a thread, as those of FORKING do.
FORKING := fork host_settings interleaving
ARM_SNIPPETS ?= $(filter-out egl_displays egl_x11 glx% log shutdown wayland x11_% unloading $(SELF_MEASURING) $(FORKING), \
	$(basename $(notdir $(wildcard tests-c/*.c))))

# Each program is a script that starts the emulator, so that the runners need not know.
define emulated
	@mkdir -p $(@D)
	@$(ARM_CC) $(STRICT) -idirafter /usr/include -Itests-c/support $(filter %.c,$^) -o $@.elf \
		$(ARM)/lib/libGL.so -lm -pthread
	@printf '#!/bin/sh\nexec $(EMULATOR) -E LD_LIBRARY_PATH=$(ARM)/lib $@.elf "$$@"\n' >$@ && chmod +x $@
endef

$(ARM)/tests-c/%: tests-c/%.c $(SUPPORT)
	$(emulated)

$(ARM)/bench: $(wildcard tests-c/bench/*.[ch]) $(HEADERS)
	$(emulated)

.PHONY: same-pixels-aarch64 test-c-aarch64
same-pixels-aarch64: $(ARM)/bench $(ARM)/tests-c/same-pixels/pictures
	@BACKENDS=neon tests-c/same-pixels/run $(ARM)/lib $^

test-c-aarch64: $(ARM_SNIPPETS:%=$(ARM)/tests-c/%)
	@tests-c/support/run --emulated $(ARM)/lib $^

test-aarch64: test-neon aarch64
	$(MAKE) same-pixels-aarch64 test-c-aarch64

# What fits in a few minutes, on an unoptimised library.
QUICK_SNIPPETS := compute drawing_with_effects multisampling shader_arithmetic short_cuts small_floats tessellation texture_functions
test-aarch64-quick:
	PROPTEST_CASES=200 $(MAKE) test-neon
	$(ARM_CARGO) build $(ARM_OPTIONS) --profile test -p tilegl -p tilegl-cli
	$(call publish,aarch64/build/$(ARM_TRIPLE)/debug,$(ARM))
	$(MAKE) same-pixels-aarch64 THREADS=2 SCENES="new-shader"
	$(MAKE) test-c-aarch64 ARM_SNIPPETS="$(QUICK_SNIPPETS)"

$(ARM)/count.so: tests-c/aarch64/count.c
	@mkdir -p $(@D)
	@$(CC) $(STRICT) -shared -fPIC $< -o $@

# Runs on whichever two libraries were built last.
.PHONY: count-aarch64
count-aarch64: $(ARM)/count.so $(ARM)/bench target/bench
	@python3 -B tests-c/aarch64/count.py $< $(ARM)/lib $(ARM)/bench.elf $(LIB) target/bench
