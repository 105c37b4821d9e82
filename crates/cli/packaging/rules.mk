# Installing and packaging. Nothing that is installed records its prefix, so the tree can be moved.
.PHONY: install uninstall dist test-packaging test-python

PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
PACKAGING := crates/cli/packaging
WHEEL_INTO = CC='$(CC)' python3 -B python/build_backend/tilegl_build.py $(LIB)/libGL.so.1 $(OUT)/tilegl
RELEASE := tilegl-$(VERSION)-$(MACHINE)-linux

FALLBACK_HEADERS := GL/gl.h GL/glext.h $(addprefix GLES/,gl.h glext.h glplatform.h) \
	$(addprefix GLES2/,gl2.h gl2ext.h gl2platform.h) $(addprefix GLES3/,gl3.h gl31.h gl32.h gl3ext.h gl3platform.h)

# Each file as source:destination, and then the directories that are ours alone, innermost first.
INSTALLED := $(OUT)/tilegl:bin/tilegl $(LIB)/libGL.so.1:lib/tilegl/libGL.so.1 \
	$(foreach name,$(ALIASES),$(LIB)/$(name):lib/tilegl/$(name)) \
	include/tilegl.h:include/tilegl/tilegl.h \
	$(foreach name,$(FALLBACK_HEADERS),target/include/$(name):include/tilegl/fallback/$(name)) \
	$(LIB)/tilegl.json:lib/tilegl/tilegl.json \
	$(foreach name,glesv2.pc glesv1_cm.pc,$(PACKAGING)/$(name):lib/tilegl/pkgconfig/$(name)) \
	$(PACKAGING)/tilegl.pc:lib/pkgconfig/tilegl.pc \
	$(foreach name,tilegl-config.cmake tilegl-config-version.cmake,$(PACKAGING)/$(name):lib/cmake/tilegl/$(name)) \
	$(foreach file,README.md $(wildcard LICENSE-* docs/*.*),$(file):share/doc/tilegl/$(file))
OWN_DIRECTORIES := lib/tilegl/pkgconfig lib/tilegl lib/cmake/tilegl $(addprefix include/tilegl/fallback/,GL GLES GLES2 GLES3) \
	include/tilegl/fallback include/tilegl share/doc/tilegl/docs share/doc/tilegl

# Under sudo there is seldom a cargo, and what `make all headers` built before is installed.
BUILT := $(if $(shell command -v $(CARGO)),all headers)
install_into = CC='$(CC)' $(PACKAGING)/install "$(1)" $(VERSION) $(INSTALLED)

install: $(BUILT)
	@$(call install_into,$(DESTDIR)$(PREFIX))
	@echo "Installed $(DESTDIR)$(PREFIX)/bin/tilegl"

uninstall:
	@for entry in $(INSTALLED); do rm -f "$(DESTDIR)$(PREFIX)/$${entry#*:}"; done
	@for directory in $(OWN_DIRECTORIES); do rmdir "$(DESTDIR)$(PREFIX)/$$directory" 2>/dev/null || true; done

dist: portable headers
	$(NEED) patchelf
	@rm -rf $(OUT)/dist
	@$(call install_into,$(OUT)/dist/$(RELEASE))
	@$(WHEEL_INTO) $(OUT)/dist
	@CC='$(CC)' $(PACKAGING)/archive $(OUT)/dist/$(RELEASE) $(VERSION)

# Runs on whichever library was built last.
test-packaging: headers
	$(NEED) cmake g++ pkg-config mesa-utils waffle-utils xdotool xvfb xauth libglfw3-dev libgles-dev libegl-mesa0 patchelf
	@xvfb-run -a -s '-screen 0 640x480x24' tests-c/packaging/run

# Tests the wheel of whichever library was built last, with the clients that `make clients` has.
test-python:
	$(NEED) python3-venv libgl1 libegl1 libegl-mesa0 xvfb xauth
	@rm -rf target/wheel && mkdir target/wheel && $(WHEEL_INTO) target/wheel
	@xvfb-run -a -s -noreset python/tests/run target/wheel/*.whl
