# Real programs on tilegl and on llvmpipe. CLIENTS="a b" picks some.
.PHONY: clients test-clients bench-clients

C_CLIENTS := $(patsubst tests-c/clients/%.c,target/clients/%,$(wildcard tests-c/clients/*.c))
# Gives the second argument if a client whose name starts with the first is to run.
for_client = $(if $(filter $(1)%,$(or $(CLIENTS),$(1))),$(2))
C_CLIENTS := $(filter-out %/wayland-gtk4,$(C_CLIENTS)) $(call for_client,wayland-gtk4,target/clients/wayland-gtk4)
QT_PACKAGES := qml-qt6 qml6-module-qtquick qml6-module-qtquick-window qml6-module-qtqml-workerscript qt6-wayland
CLIENT_PACKAGES := $(PEER_PACKAGES) python3-venv libosmesa6 xvfb xauth
CLIENT_PYTHON := xvfb-run -a -s '-screen 0 1280x720x24' tests-c/clients/python
BOTH_LIBRARIES := $(LIB) "$$(tests-c/bench/llvmpipe)"

target/clients/glfw target/clients/wayland-glfw: PACKAGES := glfw3 gl
target/clients/wayland-gtk4: PACKAGES := gtk4 epoxy
target/clients/sdl2 target/clients/wayland-sdl2: PACKAGES := sdl2 gl
target/clients/sdl2-es: PACKAGES := sdl2 glesv2
target/clients/freeglut: PACKAGES := glut gl
target/clients/glew: PACKAGES := glew x11
target/clients/epoxy: PACKAGES := epoxy
target/clients/%: tests-c/clients/%.c $(wildcard tests-c/clients/*.h)
	@mkdir -p $(@D)
	@$(CC) -O2 -Wall -Wextra -Werror $< -o $@ $$(pkg-config --cflags --libs $(PACKAGES))

target/clients/seat.so: tests-c/clients/weston/seat.c
	@mkdir -p $(@D)
	@$(CC) -O2 -Wall -Wextra -Werror -shared -fPIC $< -o $@

clients: all
	$(MAKE) test-clients

# Runs on whichever library was built last.
test-clients:
	$(NEED) $(CLIENT_PACKAGES) pkg-config libglfw3-dev libsdl2-dev libglut-dev libglew-dev libepoxy-dev libgles-dev \
		$(foreach package,openscad chromium weston,$(call for_client,$(package),$(package))) \
		$(call for_client,wayland,weston faketime waffle-utils fonts-dejavu-core) \
		$(call for_client,wayland-gtk4,libgtk-4-dev) $(call for_client,wayland-qt,$(QT_PACKAGES))
	$(MAKE) -s $(C_CLIENTS) target/clients/seat.so
	$(CLIENT_PYTHON) tests-c/clients/pictures.py $(BOTH_LIBRARIES) $(CLIENTS)

# SCENE_SECONDS=10 is glmark2's own length for a scene.
bench-clients: all
	$(NEED) $(CLIENT_PACKAGES) glmark2-x11 chromium mpv time
	$(CLIENT_PYTHON) tests-c/clients/speed.py $(BOTH_LIBRARIES) --seconds $(or $(SCENE_SECONDS),2) $(CLIENTS)
