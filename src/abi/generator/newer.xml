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
</commands>
