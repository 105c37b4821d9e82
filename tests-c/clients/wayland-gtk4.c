/* GTK 4 draws its widgets with GL, and one of them is a GL area. The window grows after its first frame. */
#include <epoxy/gl.h>
#include <gtk/gtk.h>

static const char STYLE[] = "window { background: linear-gradient(45deg, teal, gold); }"
                            "label { margin: 20px; padding: 20px; border-radius: 16px; background: white;"
                            "        box-shadow: 4px 4px 8px black; }";

static gboolean grow(void *window) {
    gtk_window_set_default_size(window, 400, 300);
    return G_SOURCE_REMOVE;
}

static gboolean render(GtkGLArea *, GdkGLContext *, GtkNative *window) {
    static int frames;
    if (frames++ == 0) {
        if (!strstr(G_OBJECT_TYPE_NAME(gtk_native_get_renderer(window)), "GL"))
            exit(1);
        printf("GL_RENDERER: %s\n", glGetString(GL_RENDERER));
        fflush(stdout);
        g_idle_add(grow, window);
    }
    glClearColor(0.8f, 0.2f, 0.1f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    return TRUE;
}

int main(void) {
    gtk_init();
    GtkCssProvider *style = gtk_css_provider_new();
    gtk_css_provider_load_from_data(style, STYLE, -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(style), 800);
    GtkWidget *window = gtk_window_new(), *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0), *area = gtk_gl_area_new();
    g_signal_connect(area, "render", G_CALLBACK(render), window);
    gtk_widget_set_vexpand(area, TRUE);
    gtk_box_append(GTK_BOX(box), gtk_label_new("GTK 4"));
    gtk_box_append(GTK_BOX(box), area);
    gtk_window_set_child(GTK_WINDOW(window), box);
    gtk_window_set_decorated(GTK_WINDOW(window), FALSE);
    gtk_window_set_default_size(GTK_WINDOW(window), 360, 270);
    gtk_window_present(GTK_WINDOW(window));
    for (;;) g_main_context_iteration(NULL, TRUE);
}
