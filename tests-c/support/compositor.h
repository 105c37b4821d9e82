/* Just enough of a Wayland compositor, on a thread of its own, to record what one surface is given. */
#ifndef COMPOSITOR_H
#define COMPOSITOR_H

#include <sys/socket.h>
#include <wayland-server.h>

#include "process.h"

/* A client may read it after a round trip. */
static struct {
    int commits, frame_requests, buffers_seen, width, height, format, offset[2], damage[4];
    /* As 0xAARRGGBB. */
    uint32_t top_left, bottom_right;
} surface_state;

static struct wl_display *server;
static struct wl_resource *attached, *held, *frame_request;
static pthread_t server_thread;

static void destroy_resource(struct wl_client *, struct wl_resource *resource) { wl_resource_destroy(resource); }

static void forget_buffer(struct wl_listener *listener, void *buffer) {
    if (held == buffer) held = NULL;
    free(listener);
}

static void attach(struct wl_client *, struct wl_resource *, struct wl_resource *buffer, int x, int y) {
    if (!wl_resource_get_destroy_listener(buffer, forget_buffer)) {
        struct wl_listener *listener = calloc(1, sizeof *listener);
        listener->notify = forget_buffer;
        wl_resource_add_destroy_listener(buffer, listener);
        surface_state.buffers_seen++;
    }
    CHECK(buffer != held);
    attached = buffer;
    memcpy(surface_state.offset, (int[]){x, y}, sizeof surface_state.offset);
}

static void damage(struct wl_client *, struct wl_resource *, int x, int y, int width, int height) {
    memcpy(surface_state.damage, (int[]){x, y, width, height}, sizeof surface_state.damage);
}

static void frame(struct wl_client *client, struct wl_resource *, uint32_t id) {
    frame_request = wl_resource_create(client, &wl_callback_interface, 1, id);
    surface_state.frame_requests++;
}

static void commit(struct wl_client *, struct wl_resource *) {
    struct wl_shm_buffer *buffer = wl_shm_buffer_get(attached);
    const uint32_t *pixels = wl_shm_buffer_get_data(buffer);
    surface_state.width = wl_shm_buffer_get_width(buffer);
    surface_state.height = wl_shm_buffer_get_height(buffer);
    surface_state.format = wl_shm_buffer_get_format(buffer);
    surface_state.top_left = pixels[0];
    surface_state.bottom_right = pixels[surface_state.width * surface_state.height - 1];
    surface_state.commits++;
    if (held) wl_buffer_send_release(held);
    held = attached;
    if (frame_request) {
        wl_callback_send_done(frame_request, 0);
        wl_resource_destroy(frame_request);
        frame_request = NULL;
    }
}

static void create_surface(struct wl_client *client, struct wl_resource *, uint32_t id) {
    static const struct wl_surface_interface requests = {
        .destroy = destroy_resource, .attach = attach, .damage = damage, .frame = frame, .commit = commit, .damage_buffer = damage};
    wl_resource_set_implementation(wl_resource_create(client, &wl_surface_interface, 4, id), &requests, NULL, NULL);
}

/* No client of ours wants a region, so asking for one ends the compositor. */
static void quit(struct wl_client *, struct wl_resource *, uint32_t) { wl_display_terminate(server); }

static void bind_compositor(struct wl_client *client, void *, uint32_t version, uint32_t id) {
    static const struct wl_compositor_interface requests = {.create_surface = create_surface, .create_region = quit};
    wl_resource_set_implementation(wl_resource_create(client, &wl_compositor_interface, version, id), &requests, NULL, NULL);
}

static void *serve(void *) {
    wl_display_run(server);
    wl_display_destroy_clients(server);
    return NULL;
}

/* Returns the client's socket. The compositor is the first global, with version 4. */
static int start_compositor(void) {
    int sockets[2];
    CHECK(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) == 0);
    server = wl_display_create();
    wl_global_create(server, &wl_compositor_interface, 4, NULL, bind_compositor);
    wl_display_init_shm(server);
    wl_client_create(server, sockets[0]);
    server_thread = start_thread(serve, NULL);
    return sockets[1];
}

#endif
