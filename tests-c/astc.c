/* Random ASTC blocks of every size decode to what llvmpipe makes of them, whether they come whole or in parts. */
#include "objects.h"
#include "random.h"

enum { WIDTH = 301, HEIGHT = 250 };

static const int SIDES[][2] = {{4, 4}, {5, 4}, {5, 5}, {6, 5}, {6, 6}, {8, 5}, {8, 6}, {8, 8}, {10, 5}, {10, 6}, {10, 8},
                               {10, 10}, {12, 10}, {12, 12}};

/* Most random blocks are illegal. These have a small grid of weights and, in most, colours of low dynamic range. */
static void make_block(uint8_t *block) {
    static const uint32_t MODES[] = {0, 1, 4, 5, 6, 8, 9, 10, 12, 13};
    for (int i = 0; i < 16; i++) block[i] = random_bits() >> 8;
    uint32_t head = random_bits(), mode = MODES[random_bits() % COUNT(MODES)];
    if (block[4] & 1) head &= ~0x1ccu;
    if (block[4] & 6) head = head >> 11 & 3 ? (head & ~(63u << 23)) | mode << 25 : (head & ~(15u << 13)) | mode << 13;
    memcpy(block, &head, sizeof head);
}

static uint64_t hash_of_texels(uint64_t hash) {
    static uint8_t texels[WIDTH * HEIGHT * 4];
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    return hash_bytes(hash, texels, sizeof texels);
}

int main(void) {
    static uint8_t blocks[80 * 64 * 16], returned[sizeof blocks];
    uint64_t whole = NO_BYTES, in_parts = NO_BYTES;
    open_context(8, 8, 0);
    for (size_t i = 0; i < 2 * COUNT(SIDES); i++) {
        const GLenum format = (i % 2 ? GL_COMPRESSED_SRGB8_ALPHA8_ASTC_4x4_KHR : GL_COMPRESSED_RGBA_ASTC_4x4_KHR) + i / 2;
        const int *side = SIDES[i / 2], row = (WIDTH + side[0] - 1) / side[0] * 16, len = (HEIGHT + side[1] - 1) / side[1] * row;
        for (int at = 0; at < len; at += 16) make_block(blocks + at);
        glBindTexture(GL_TEXTURE_2D, 0);
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, WIDTH, HEIGHT, 0, len, blocks);
        whole = hash_of_texels(whole);

        const GLuint texture = new_texture(GL_TEXTURE_2D, format, WIDTH, HEIGHT, 0);
        glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, side[1], WIDTH, HEIGHT - side[1], format, len - row, blocks + row);
        glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, side[0], side[1], format, 16, blocks);
        glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, side[0], 0, WIDTH - side[0], side[1], format, row - 16, blocks + 16);
        in_parts = hash_of_texels(in_parts);
        glGetCompressedTexImage(GL_TEXTURE_2D, 0, returned);
        CHECK(!memcmp(returned, blocks, len));
        CHECK_ERROR(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, side[0], side[1], GL_RGBA, GL_UNSIGNED_BYTE, blocks), GL_INVALID_OPERATION);
        glDeleteTextures(1, &texture);
    }
    CHECK(in_parts == whole);
    /* The hash is of Mesa 25.0's texels. */
    CHECK(whole == 0x9624bfce7bbd1741);
    return finish();
}
