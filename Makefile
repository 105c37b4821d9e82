CARGO ?= cargo
# Another processor's packages are made with other values of these two.
OUT := target
MACHINE := $(shell uname -m)
LIB := $(OUT)/lib
ALIASES := libGL.so libEGL.so.1 libEGL.so libGLX.so.0 libGLX.so libOpenGL.so.0 libOpenGL.so \
	libGLESv2.so.2 libGLESv2.so libGLESv1_CM.so.1 libGLESv1_CM.so libOSMesa.so.8 libOSMesa.so.6 libOSMesa.so \
	libEGL_tilegl.so.0 libGLX_tilegl.so.0
# Arm would otherwise fuse the arithmetic that makes the tests' scenes.
STRICT := -O2 -ffp-contract=off -Wall -Wextra -Werror -Iinclude -Itarget/include
HEADERS := target/include/GL/gl.h
NEED := tests-c/support/packages
PEER_PACKAGES := libgl1 libegl1 libllvm15 libgl-dev libegl-dev python3
SNIPPETS ?= $(basename $(notdir $(wildcard tests-c/*.c tests-c/*.cpp)))

.PHONY: all native portable dev headers demo viewport-examples test test-c same-pixels bench bench-matrix bench-scaling conformance

# One file under every name, so that there is one state. The copy is renamed into place under running programs.
define publish
	@mkdir -p $(2)/lib
	@cp target/$(1)/libtilegl.so $(2)/lib/.new && mv $(2)/lib/.new $(2)/lib/libGL.so.1
	@for name in $(ALIASES); do ln -sf libGL.so.1 $(2)/lib/$$name; done
	@cp crates/cli/packaging/tilegl.json $(2)/lib
	@cp target/$(1)/tilegl $(2)/.new && mv $(2)/.new $(2)/tilegl
endef

# With PORTABLE=1, everything uses the build that is packaged.
all: $(if $(PORTABLE),portable,native)

native:
	$(CARGO) build --release --locked -p tilegl -p tilegl-cli
	$(call publish,release,target)

# It runs on glibc 2.17.
TRIPLE := $(MACHINE)-unknown-linux-gnu
portable:
	$(NEED) python3-venv
	crates/cli/packaging/zigbuild --release --locked --target $(TRIPLE).2.17 -p tilegl -p tilegl-cli
	$(call publish,$(TRIPLE)/release,target)

dev:
	$(CARGO) build -p tilegl -p tilegl-cli
	$(call publish,debug,target)

# GL's own headers, for machines that have none.
headers: $(HEADERS)
$(HEADERS): $(wildcard crates/headers/src/*)
	$(CARGO) run --quiet --locked -p tilegl-headers -- target/include

demo: all $(HEADERS)
	$(CC) $(STRICT) docs/demo.c -o target/demo -L$(LIB) -lGL -Wl,-rpath,'$$ORIGIN/lib' -lm
	target/demo target/demo.png

# The C blocks of docs/viewports.md are one program, which draws that page's pictures.
viewport-examples: $(HEADERS)
	@mkdir -p target/viewports
	sed -n '/^```c$$/,/^```$$/{/^```/!p}' docs/viewports.md >target/viewports/examples.c
	$(CC) $(STRICT) target/viewports/examples.c -o target/viewports/examples -L$(LIB) -lGL -Wl,-rpath,'$$ORIGIN/../lib'
	cd target/viewports && ./examples

test:
	$(NEED) g++ libclang-dev libgl-dev libegl-dev libglx-dev libosmesa6-dev libx11-dev xvfb xauth locales \
		libgles-dev libxcb1-dev libwayland-dev
	$(MAKE) portable
	$(CARGO) test --workspace --locked
	@$(MAKE) -s -j$(shell nproc) $(SNIPPETS:%=target/tests-c/%) target/fuzz
	$(MAKE) test-packaging test-c test-fuzz

# The snippets also name the system's libEGL, so that preloading has something to override.
SNIPPET_LIBS := -Itests-c/support $(LIB)/libGL.so -Wl,--no-as-needed -lEGL -Wl,--as-needed -lX11 -lm -pthread
SUPPORT := $(wildcard tests-c/support/*.h) $(HEADERS)

target/tests-c/%: tests-c/%.c $(SUPPORT)
	@mkdir -p $(@D)
	@$(CC) $(STRICT) $< -o $@ $(SNIPPET_LIBS)

target/tests-c/%: tests-c/%.cpp $(SUPPORT)
	@mkdir -p $(@D)
	@$(CXX) $(STRICT) $< -o $@ $(SNIPPET_LIBS)

target/tests-c/egl_x11: SNIPPET_LIBS += -lxcb
target/tests-c/wayland: SNIPPET_LIBS += -lwayland-client -lwayland-server -lwayland-egl
target/tests-c/unloading: SNIPPET_LIBS := -Itests-c/support -ldl -pthread

target/tests-c/host_settings: | target/locales/de_DE
target/locales/de_DE:
	@mkdir -p $(@D)
	@localedef -i de_DE -f ISO-8859-1 $@

# These also run on a server with neither GLX nor shared memory. Without -noreset, a server restarts after each client
# and may refuse the next.
X_SNIPPETS = $(filter %/glx %/glx_configs %/egl_x11 %/x11_swaps %/x11_resizing,$^)
# This one also runs on a screen of depth 16.
SHALLOW_SNIPPETS = $(filter %/glx_configs,$^)

# Runs on whichever library was built last. SNIPPETS="a b" picks some.
test-c: $(SNIPPETS:%=target/tests-c/%)
	@$(if $(X_SNIPPETS),xvfb-run -a -s '-noreset -screen 0 640x480x24 -extension GLX -extension MIT-SHM' \
		tests-c/support/run $(LIB) $(X_SNIPPETS))
	@$(if $(SHALLOW_SNIPPETS),xvfb-run -a -s '-noreset -screen 0 640x480x16' tests-c/support/run $(LIB) $(SHALLOW_SNIPPETS))
	@xvfb-run -a -s '-noreset -screen 0 640x480x24' tests-c/support/run $(LIB) $^

# The ones left out measure or restrict their own process, which valgrind lives in too.
SELF_MEASURING := bounded_memory huge_shaders leaks out_of_memory refusals
.PHONY: valgrind
valgrind: $(addprefix target/tests-c/,$(filter-out $(SELF_MEASURING),$(SNIPPETS)))
	$(NEED) valgrind
	@xvfb-run -a -s '-noreset -screen 0 640x480x24' tests-c/support/run --valgrind $(LIB) $^

# It links the system's GL, so that the same file runs on both libraries.
target/bench: $(wildcard tests-c/bench/*.[ch]) $(HEADERS)
	$(CC) $(STRICT) $(filter %.c,$^) -o $@ -lGL -lEGL -lm

# Runs on whichever library was built last. BACKENDS="avx512 avx2" leaves out the interpreter, which takes most of the time.
same-pixels: target/bench target/tests-c/same-pixels/pictures
	@tests-c/same-pixels/run $(LIB) $^

bench:
	$(NEED) $(PEER_PACKAGES)
	$(MAKE) all target/bench
	python3 -B tests-c/bench/compare.py target/bench $(LIB) "$$(tests-c/bench/llvmpipe)" $(SCENES)

# CASES is a regular expression that picks some.
bench-matrix:
	$(NEED) $(PEER_PACKAGES)
	$(MAKE) all target/bench
	python3 -B tests-c/bench/matrix.py target/bench $(LIB) "$$(tests-c/bench/llvmpipe)" '$(CASES)'

bench-scaling:
	$(NEED) $(PEER_PACKAGES)
	$(MAKE) all target/bench
	python3 -B tests-c/bench/scaling.py target/bench $(LIB)

conformance: all
	$(NEED) piglit waffle-utils xvfb python3
	python3 -B tests-c/piglit/run.py $(LIB) $(PIGLIT)

include crates/cli/packaging/rules.mk tests-c/clients/rules.mk tests-c/fuzz/rules.mk tests-c/aarch64/rules.mk
