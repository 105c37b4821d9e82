# Installing and packaging. Nothing that is installed records its prefix, so the tree can be moved.
.PHONY: install uninstall dist test-packaging

PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
PACKAGING := crates/cli/packaging
RELEASE := tilegl-$(VERSION)-$(shell uname -m)-linux

# Each file as source:destination, and then the directories that are ours alone, innermost first.
INSTALLED := target/tilegl:bin/tilegl $(LIB)/libGL.so.1:lib/tilegl/libGL.so.1 \
	$(foreach name,$(ALIASES),$(LIB)/$(name):lib/tilegl/$(name)) \
	include/tilegl.h:include/tilegl/tilegl.h \
	$(foreach name,gl.h glext.h,target/include/GL/$(name):include/tilegl/fallback/GL/$(name)) \
	$(PACKAGING)/tilegl.pc:lib/pkgconfig/tilegl.pc \
	$(foreach name,tilegl-config.cmake tilegl-config-version.cmake,$(PACKAGING)/$(name):lib/cmake/tilegl/$(name)) \
	$(foreach file,README.md $(wildcard LICENSE-* docs/*.*),$(file):share/doc/tilegl/$(file))
OWN_DIRECTORIES := lib/tilegl lib/cmake/tilegl include/tilegl/fallback/GL include/tilegl/fallback include/tilegl \
	share/doc/tilegl/docs share/doc/tilegl

# Under sudo there is seldom a cargo, and what `make all headers` built before is installed.
BUILT := $(if $(shell command -v $(CARGO)),all headers)
install_into = $(PACKAGING)/install "$(1)" $(VERSION) $(INSTALLED)

install: $(BUILT)
	@$(call install_into,$(DESTDIR)$(PREFIX))
	@echo "Installed $(DESTDIR)$(PREFIX)/bin/tilegl"

uninstall:
	@for entry in $(INSTALLED); do rm -f "$(DESTDIR)$(PREFIX)/$${entry#*:}"; done
	@for directory in $(OWN_DIRECTORIES); do rmdir "$(DESTDIR)$(PREFIX)/$$directory" 2>/dev/null || true; done

dist: $(BUILT)
	@rm -rf target/dist
	@$(call install_into,target/dist/$(RELEASE))
	@$(PACKAGING)/archive target/dist/$(RELEASE) $(VERSION)

# Runs on whichever library was built last.
test-packaging: headers
	$(NEED) cmake g++ pkg-config mesa-utils waffle-utils xdotool xvfb xauth libglfw3-dev
	@xvfb-run -a -s '-screen 0 640x480x24' tests-c/packaging/run
