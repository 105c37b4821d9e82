//! What each shim must know about its command and the registry does not say.

/// Commands that only append to the vertices being gathered. They touch no shared object.
pub const PER_VERTEX: &str = "gl{Vertex,Color,SecondaryColor,Normal,TexCoord,MultiTexCoord}{,P}{1,2,3,4}* \
    glFogCoord{f,d,h}* glEdgeFlag{,v} glVertexAttrib{,I,L,P,s}{1,2,3,4}*";

/// Other commands that are legal between `glBegin` and `glEnd`, or that check it themselves.
pub const INSIDE_BEGIN: &str = "glBegin glEnd glArrayElement glEvalCoord* glEvalPoint* glMaterial* glCallList{,s} \
    glIndex{d,f,i,s,ub}{,v} glPrimitiveRestartNV";

/// Commands that run at once even while a display list is open (GL 4.6 §21.4.1).
pub const NOT_LISTED: &str = "glGet* glIs* glGen{Lists,Textures,Buffers,Queries,Framebuffers,Renderbuffers,Samplers}* \
    glGen{VertexArrays,TransformFeedbacks,Program}* glGenerateMipmap glDelete* glCreate* glAre* glCheck* \
    gl{New,End}List glFeedbackBuffer glSelectBuffer glRenderMode glFlush* glFinish glRead{,n}Pixels* glPixelStore* \
    gl*Pointer{,EXT} gl{Enable,Disable}{ClientState,VertexAttribArray} glClientActiveTexture glInterleavedArrays \
    gl{Push,Pop}ClientAttrib gl{Lock,Unlock}ArraysEXT glPrimitiveRestartIndex{,NV} glBindVertex* \
    glVertexAttrib{Divisor,Binding,Format,IFormat,LFormat} glVertexBindingDivisor \
    glClearBuffer{,Sub}Data glBindBuffer* glBuffer* gl{Map,Unmap}Buffer* glCopyBufferSubData glInvalidate* glTexBuffer* glTexStorage* \
    glEGLImage* glTexImage*Multisample glBind{Framebuffer,Renderbuffer}* glFramebuffer* glRenderbufferStorage* glBlitFramebuffer \
    gl{Attach,Detach,Compile}* glLinkProgram glValidate* glShader{Source,Binary} glReleaseShaderCompiler glSpecializeShader* \
    glProgram{Binary,Parameteri} glBind{Attrib,FragData}Location* glTransformFeedbackVaryings glBindProgramPipeline \
    glActiveShaderProgram glMemoryBarrier* glFenceSync glClientWaitSync glDebug* gl{Push,Pop}DebugGroup glObject*Label \
    glNamed{Buffer,Framebuffer,Renderbuffer}* gl{Map,Unmap,Copy,Clear}NamedBuffer* glBlitNamedFramebuffer glVertexArray* \
    gl{Enable,Disable}VertexArrayAttrib glTexture{Buffer,Storage,View}* glGenerateTextureMipmap glTransformFeedbackBuffer* \
    glBind{Textures,Samplers,ImageTextures} glLabelObjectEXT glNamedCopyBufferSubDataEXT gl{,Push}ClientAttribDefaultEXT \
    gl{Enable,Disable}{ClientStateIndexed,ClientStatei,VertexArray}EXT glPointSizePointerOES glQueryMatrixxOES \
    glNamedStringARB glMaxShaderCompilerThreads*";

/// Commands that run even when memory is short, so that a program can find that out and free some.
pub const RUNS_WHEN_SHORT: &str = "glGet* glIs* glDelete* glEnd* glFinish* glFlush* glUnmap*";

/// Commands after which `tilegl run --check` says that a process has drawn.
pub const DRAWS: &str = "glClear glClear{Buffer,NamedFramebuffer}{i,ui,f}v glClear{Buffer,NamedFramebuffer}fi
    gl{,Multi}Draw{Arrays,Elements,RangeElements,TransformFeedback,Pixels,Tex}* glDispatchCompute* glBlit* glBegin
    glRect* glBitmap glCallList{,s} glEvalMesh*";

/// Commands that every desktop context has, though the registry gives them to no version or extension that it has.
pub const ON_EVERY_DESKTOP: &str = "glGetn* glGetGraphicsResetStatus glMemoryBarrier{,ByRegion} glDepthRange{Arraydv,Indexedd}NV \
    glNamedFramebufferTextureMultiviewOVR";

/// What a command returns when it fails, if not zero.
pub const FAILURE_RESULTS: &[(&str, &str)] =
    &[("glGet*Location* glGet*Index", "usize::MAX"), ("glClientWaitSync", "crate::gl::enums::GL_WAIT_FAILED as usize")];

/// The element counts that a display list needs and the registry does not give as arithmetic.
pub const LENGTHS: &[(&str, &str)] = &[
    ("gl{Viewport,Scissor}Arrayv glWindowRectanglesEXT", "count*4"),
    ("glDepthRangeArray*", "count*2"),
    ("glClear{Buffer,NamedFramebuffer}{i,ui,f}v", "COMPSIZE(buffer)"),
    ("glMatrix{Load,Mult}*EXT", "16"),
    ("glClipPlane{f,x}", "4"),
    ("glNamedProgramLocalParameters4fvEXT", "count*4"),
    ("glPatchParameterfv glTextureParameter{i,f,Ii,Iui}v", "COMPSIZE(pname)"),
];

/// The enums that extensions bring to OpenGL ES, where the packaged registry lacks the extension or the enum.
pub const UNREGISTERED_ES_ENUMS: &[(&str, &str)] = &[
    ("GL_EXT_depth_clamp", "GL_DEPTH_CLAMP"),
    ("GL_EXT_clip_control", "GL_LOWER_LEFT GL_UPPER_LEFT"),
    ("GL_EXT_disjoint_timer_query", "GL_QUERY_COUNTER_BITS"),
];
