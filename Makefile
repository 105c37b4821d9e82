CARGO ?= cargo
LIB := target/lib
ALIASES := libGL.so libEGL.so.1 libEGL.so libGLX.so.0 libGLX.so libOpenGL.so.0 libOpenGL.so \
	libOSMesa.so.8 libOSMesa.so.6 libOSMesa.so

.PHONY: all dev headers

# One file under every name, so that there is one state. The copy is renamed into place under running programs.
define publish
	@mkdir -p $(LIB)
	@cp target/$(1)/libtilegl.so $(LIB)/.new && mv $(LIB)/.new $(LIB)/libGL.so.1
	@for name in $(ALIASES); do ln -sf libGL.so.1 $(LIB)/$$name; done
endef

all:
	$(CARGO) build --release --locked
	$(call publish,release)

dev:
	$(CARGO) build
	$(call publish,debug)

# GL's own headers, for machines that have none.
headers:
	$(CARGO) run --quiet --locked -p tilegl-headers -- target/include
