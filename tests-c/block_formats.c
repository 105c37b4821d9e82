/* Random BPTC, ETC2 and EAC blocks decode to what llvmpipe makes of them. */
#include "objects.h"
#include "random.h"

enum { SIDE = 128 };

/* The hashes are of Mesa 25.0's texels, read back in the type that holds them exactly. */
static const struct { GLenum format, type; int block_bytes; uint64_t hash; } CASES[] = {
    {GL_COMPRESSED_RGBA_BPTC_UNORM, GL_UNSIGNED_BYTE, 16, 0xebd2518f83f70544},
    {GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, GL_HALF_FLOAT, 16, 0x2c2064be9ece0754},
    {GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, GL_HALF_FLOAT, 16, 0x6b9e96ea4db29d82},
    {GL_COMPRESSED_RGB8_ETC2, GL_UNSIGNED_BYTE, 8, 0xe7a4ace90c5970de},
    {GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, GL_UNSIGNED_BYTE, 8, 0xe54c256be63fe2dc},
    {GL_COMPRESSED_RGBA8_ETC2_EAC, GL_UNSIGNED_BYTE, 16, 0x31da6262db653ef9},
    {GL_COMPRESSED_R11_EAC, GL_UNSIGNED_SHORT, 8, 0xeaf8fce7e2a66272},
    {GL_COMPRESSED_SIGNED_RG11_EAC, GL_SHORT, 16, 0xb751e5260c6c7b1e},
};

int main(void) {
    static uint8_t blocks[SIDE * SIDE], texels[SIDE * SIDE * 8];
    open_context(8, 8, 0);
    for (size_t i = 0; i < COUNT(CASES); i++) {
        for (size_t at = 0; at < sizeof blocks; at++) blocks[at] = random_bits() >> 8;
        memset(texels, 0, sizeof texels);
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, CASES[i].format, SIDE, SIDE, 0, SIDE * SIDE / 16 * CASES[i].block_bytes, blocks);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, CASES[i].type, texels);
        CHECK(hash_bytes(NO_BYTES, texels, sizeof texels) == CASES[i].hash);
    }
    return finish();
}
