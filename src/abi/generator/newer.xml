<!-- Commands that we implement and that are newer than the packaged registry. -->
<commands>
    <command>
        <proto>void <name>glDepthRangeArraydvNV</name></proto>
        <param><ptype>GLuint</ptype> <name>first</name></param>
        <param><ptype>GLsizei</ptype> <name>count</name></param>
        <param>const <ptype>GLdouble</ptype> *<name>v</name></param>
    </command>
    <command>
        <proto>void <name>glDepthRangeIndexeddNV</name></proto>
        <param><ptype>GLuint</ptype> <name>index</name></param>
        <param><ptype>GLdouble</ptype> <name>n</name></param>
        <param><ptype>GLdouble</ptype> <name>f</name></param>
    </command>
    <command>
        <proto>void <name>glNamedFramebufferTextureMultiviewOVR</name></proto>
        <param><ptype>GLuint</ptype> <name>framebuffer</name></param>
        <param><ptype>GLenum</ptype> <name>attachment</name></param>
        <param><ptype>GLuint</ptype> <name>texture</name></param>
        <param><ptype>GLint</ptype> <name>level</name></param>
        <param><ptype>GLint</ptype> <name>baseViewIndex</name></param>
        <param><ptype>GLsizei</ptype> <name>numViews</name></param>
    </command>
</commands>
