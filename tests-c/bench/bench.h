/* What the scenes share. */
#ifndef BENCH_H
#define BENCH_H

#include <GL/gl.h>

/* The everyday scenes and the matrix have the smaller size. */
enum { WIDTH = 1920, HEIGHT = 1080, SMALL_WIDTH = 1280, SMALL_HEIGHT = 720 };

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    const char *name;
    void (*prepare)(void);
    /* It leaves its picture in the framebuffer that is bound for reading. */
    void (*frame)(void);
} Scene;

/* Each list ends with an empty entry. */
extern const Scene GEOMETRY_SCENES[], PIXEL_SCENES[], COMPUTE_SCENES[], TENFOLD_SCENES[], OVERLAP_SCENES[],
    MULTIVIEW_SCENES[], EVERYDAY_SCENES[];

/* A bumpy ball of radius about one, with its position in attribute 0 and its normal in attribute 1. */
typedef struct {
    float (*vertices)[6];
    GLuint *indices;
    int vertex_count, index_count;
} Mesh;

Mesh make_ball(int rings, int sides);
void upload(Mesh mesh);
/* `geometry` may be null. Each source gets a version line. */
GLuint use_program(const char *vertex, const char *geometry, const char *fragment);
GLuint use_kernel(const char *compute);
/* Binds a new framebuffer with colour and depth. */
GLuint make_target(int width, int height, int samples);
/* The same with colours of any format. */
GLuint make_target_of(GLenum format, int width, int height, int samples);
/* Binds a new texture with no image, which has this filter and repeats. */
GLuint make_texture(GLenum target, GLenum filter);
/* Binds a new framebuffer that draws to the texture. */
GLuint draw_to(GLuint texture);
/* Smooth values from 0 to 1, four for each texel. The caller frees them. */
float *make_pattern(int width, int height, int depth);
/* The same numbers in every run, from 0 to 1. */
float next_random(void);
/* With COVER_VERTEX, it fills the viewport. */
void cover(void);
void clear(void);
/* A perspective camera `distance` away that has turned by `angle`, as a matrix and its rotation alone. */
void camera(float angle, float distance, float aspect, float matrix[16], float rotation[9]);
void set_camera(GLuint program, float angle, float distance, float aspect);

/* Shaders for a mesh with `matrix` and `rotation`. */
extern const char LIT_VERTEX[], LIT_FRAGMENT[];
/* It gives `uv`, from 0 to 1. */
extern const char COVER_VERTEX[];
extern GLuint main_target;

#endif
