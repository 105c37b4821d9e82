#ifndef TILEGL_GL_TYPES
#define TILEGL_GL_TYPES
#include <stddef.h>
#include <stdint.h>

typedef void GLvoid;
typedef char GLchar, GLcharARB;
typedef int8_t GLbyte;
typedef uint8_t GLubyte, GLboolean;
typedef int16_t GLshort;
typedef uint16_t GLushort, GLhalf, GLhalfARB, GLhalfNV;
typedef int32_t GLint, GLsizei, GLfixed, GLclampx;
typedef uint32_t GLuint, GLenum, GLbitfield, GLhandleARB;
typedef int64_t GLint64, GLint64EXT;
typedef uint64_t GLuint64, GLuint64EXT;
typedef ptrdiff_t GLintptr, GLintptrARB, GLsizeiptr, GLsizeiptrARB, GLvdpauSurfaceNV;
typedef float GLfloat, GLclampf;
typedef double GLdouble, GLclampd;
typedef void *GLeglClientBufferEXT, *GLeglImageOES;
typedef struct __GLsync *GLsync;
struct _cl_context;
struct _cl_event;
typedef void (*GLDEBUGPROC)(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                            const GLchar *message, const void *user);
typedef GLDEBUGPROC GLDEBUGPROCARB, GLDEBUGPROCKHR;
typedef void (*GLDEBUGPROCAMD)(GLuint id, GLenum category, GLenum severity, GLsizei length, const GLchar *message,
                               void *user);
typedef void (*GLVULKANPROCNV)(void);
#endif
