//! Commands that have no method of their own, because another command's serves them.

use crate::methods::{Method, Methods, Selector};
use crate::pattern::expand;
use crate::registry::Registry;

/// Each is the command without the vendor's suffix under another name, though the registry does not say so.
const ALIASES: &str = "gl{Gen,Delete}QueriesEXT gl{Is,Begin,End}QueryEXT glGetQuery{iv,Objectuiv}EXT \
    gl{ActiveShaderProgram,BindProgramPipeline,CreateShaderProgramv,DeleteProgramPipelines,GenProgramPipelines}EXT \
    gl{GetProgramPipelineInfoLog,GetProgramPipelineiv,IsProgramPipeline,UseProgramStages,ValidateProgramPipeline}EXT \
    glProgramUniform{1,2,3,4}d{,v}EXT glProgramUniformMatrix{2,3,4,2x3,2x4,3x2,3x4,4x2,4x3}dvEXT \
    glGetProgramResourceLocationIndexEXT gl{DrawBuffers,ReadBuffer}NV glBlend{Equation,EquationSeparate,FuncSeparate}OES \
    gl{AlphaFunc,ClearColor,ClearDepth,ClipPlane,Color4,DepthRange,Frustum,GetClipPlane,LineWidth,LoadMatrix}xOES \
    gl{MultMatrix,MultiTexCoord4,Normal3,Ortho,PointSize,PolygonOffset,Rotate,SampleCoverage,Scale,Translate}xOES \
    gl{Fog,Light,LightModel,Material,PointParameter,TexEnv,TexParameter}x{,v}OES glGet{Fixed,Lightx,Materialx}vOES \
    glGetTex{Env,Parameter}xvOES gl{ClipPlane,Frustum,GetClipPlane,Ortho}fOES";

/// Pairs of patterns that expand alike. The first command is the second with numbers of another type.
const OTHER_TYPES: &[(&str, &str)] = &[
    ("gl{ClipPlane,Frustum,GetClipPlane,Ortho}f", "gl{ClipPlane,Frustum,GetClipPlane,Ortho}"),
    ("gl{ClipPlane,Frustum,GetClipPlane,Ortho}x", "gl{ClipPlane,Frustum,GetClipPlane,Ortho}"),
    ("gl{AlphaFunc,ClearColor,ClearDepth,DepthRange}x", "gl{AlphaFunc,ClearColor,ClearDepth,DepthRange}"),
    ("gl{LineWidth,PointSize,PolygonOffset,SampleCoverage}x", "gl{LineWidth,PointSize,PolygonOffset,SampleCoverage}"),
    ("gl{Color4,MultiTexCoord4,Normal3}x", "gl{Color4,MultiTexCoord4,Normal3}f"),
    ("gl{LoadMatrix,MultMatrix,Rotate,Scale,Translate}x", "gl{LoadMatrix,MultMatrix,Rotate,Scale,Translate}f"),
    ("gl{Fog,Light,LightModel,Material}x{,v}", "gl{Fog,Light,LightModel,Material}f{,v}"),
    ("gl{PointParameter,TexEnv,TexParameter}x{,v}", "gl{PointParameter,TexEnv,TexParameter}f{,v}"),
    ("glGetFixedv glGet{Light,Material}xv", "glGetFloatv glGet{Light,Material}fv"),
    ("glDepthRangeArrayfv{OES,NV}", "glDepthRangeArrayv{,}"),
    ("glDepthRangeIndexedf{OES,NV}", "glDepthRangeIndexed{,}"),
    ("gl{Vertex{2,3,4},Normal3,Color3,Color4}h{,v}NV", "gl{Vertex{2,3,4},Normal3,Color3,Color4}f{,v}"),
    ("gl{SecondaryColor3,FogCoord}h{,v}NV", "gl{SecondaryColor3,FogCoord}f{,v}"),
    (
        "gl{TexCoord,MultiTexCoord,VertexAttrib}{1,2,3,4}h{,v}NV",
        "gl{TexCoord,MultiTexCoord,VertexAttrib}{1,2,3,4}f{,v}",
    ),
];

type Twin = (&'static str, &'static str);

/// The commands of EXT_direct_state_access. Each is an older command, run inside a method of `legacy/selector.rs` that
/// takes so many of the first arguments.
const SELECTED: &[(&str, usize, &[Twin])] = &[
    (
        "with_matrix_mode",
        1,
        &[
            (
                "glMatrix{Load,Mult,LoadTranspose,MultTranspose}{f,d}EXT",
                "gl{Load,Mult,LoadTranspose,MultTranspose}Matrix{f,d}",
            ),
            ("glMatrix{Rotate,Scale,Translate}{f,d}EXT", "gl{Rotate,Scale,Translate}{f,d}"),
            ("glMatrix{LoadIdentity,Frustum,Ortho,Push,Pop}EXT", "gl{LoadIdentity,Frustum,Ortho,PushMatrix,PopMatrix}"),
        ],
    ),
    (
        "with_texture",
        2,
        &[
            ("gl{,Get}TextureParameter{fv,iv,Iiv,Iuiv}EXT", "gl{,Get}TexParameter{fv,iv,Iiv,Iuiv}"),
            (
                "glTextureParameter{f,i}EXT glGetTextureLevelParameter{f,i}vEXT",
                "glTexParameter{f,i} glGetTexLevelParameter{f,i}v",
            ),
            ("gl{,Compressed}Texture{,Sub}Image{1,2,3}DEXT", "gl{,Compressed}Tex{,Sub}Image{1,2,3}D"),
            (
                "glCopyTexture{Image1,Image2,SubImage1,SubImage2,SubImage3}DEXT",
                "glCopyTex{Image1,Image2,SubImage1,SubImage2,SubImage3}D",
            ),
            (
                "glGet{,Compressed}TextureImageEXT glGenerateTextureMipmapEXT",
                "glGet{,Compressed}TexImage glGenerateMipmap",
            ),
            ("glTextureBuffer{,Range}EXT", "glTexBuffer{,Range}"),
            (
                "glTextureStorage{1D,2D,3D,2DMultisample,3DMultisample}EXT",
                "glTexStorage{1D,2D,3D,2DMultisample,3DMultisample}",
            ),
        ],
    ),
    (
        "with_texture_unit",
        1,
        &[
            ("gl{,Get}MultiTexParameter{fv,iv,Iiv,Iuiv}EXT", "gl{,Get}TexParameter{fv,iv,Iiv,Iuiv}"),
            (
                "glMultiTex{Parameterf,Parameteri,Envf,Envi,Genf,Geni,Gend}EXT",
                "glTex{Parameterf,Parameteri,Envf,Envi,Genf,Geni,Gend}",
            ),
            ("gl{,Get}MultiTex{Envf,Envi,Genf,Geni,Gend}vEXT", "gl{,Get}Tex{Envf,Envi,Genf,Geni,Gend}v"),
            ("glGetMultiTexLevelParameter{f,i}vEXT", "glGetTexLevelParameter{f,i}v"),
            ("gl{,Compressed}MultiTex{,Sub}Image{1,2,3}DEXT", "gl{,Compressed}Tex{,Sub}Image{1,2,3}D"),
            (
                "glCopyMultiTex{Image1,Image2,SubImage1,SubImage2,SubImage3}DEXT",
                "glCopyTex{Image1,Image2,SubImage1,SubImage2,SubImage3}D",
            ),
            (
                "glGet{,Compressed}MultiTexImageEXT glGenerateMultiTexMipmapEXT",
                "glGet{,Compressed}TexImage glGenerateMipmap",
            ),
            ("glBindMultiTextureEXT glMultiTexBufferEXT", "glBindTexture glTexBuffer"),
        ],
    ),
    ("with_client_unit", 1, &[("glMultiTexCoordPointerEXT", "glTexCoordPointer")]),
    (
        "with_buffer",
        1,
        &[
            ("glNamedBuffer{Data,SubData,Storage}EXT", "glBuffer{Data,SubData,Storage}"),
            (
                "gl{Map,Unmap}NamedBufferEXT gl{Map,FlushMapped}NamedBufferRangeEXT",
                "gl{Map,Unmap}Buffer gl{Map,FlushMapped}BufferRange",
            ),
            ("glGetNamedBuffer{Parameteriv,Pointerv,SubData}EXT", "glGetBuffer{Parameteriv,Pointerv,SubData}"),
            ("glClearNamedBuffer{,Sub}DataEXT", "glClearBuffer{,Sub}Data"),
        ],
    ),
    (
        "with_assembly_program",
        2,
        &[
            ("glNamedProgram{String,LocalParameter4{f,d,fv,dv}}EXT", "glProgram{String,LocalParameter4{f,d,fv,dv}}ARB"),
            ("glNamedProgramLocalParameters4fvEXT", "glProgramLocalParameters4fvEXT"),
            (
                "glGetNamedProgram{String,LocalParameterfv,LocalParameterdv}EXT",
                "glGetProgram{String,LocalParameterfv,LocalParameterdv}ARB",
            ),
        ],
    ),
    (
        "with_renderbuffer",
        1,
        &[
            ("glNamedRenderbufferStorage{,Multisample}EXT", "glRenderbufferStorage{,Multisample}"),
            ("glGetNamedRenderbufferParameterivEXT", "glGetRenderbufferParameteriv"),
        ],
    ),
    (
        "with_framebuffer",
        1,
        &[
            ("glNamedFramebufferTexture{,1D,2D,3D,Layer}EXT", "glFramebufferTexture{,1D,2D,3D,Layer}"),
            ("glNamedFramebuffer{Renderbuffer,Parameteri}EXT", "glFramebuffer{Renderbuffer,Parameteri}"),
            ("glGetNamedFramebuffer{,Attachment}ParameterivEXT", "glGetFramebuffer{,Attachment}Parameteriv"),
            ("glFramebuffer{DrawBuffer,DrawBuffers,ReadBuffer}EXT", "gl{DrawBuffer,DrawBuffers,ReadBuffer}"),
            ("glCheckNamedFramebufferStatusEXT", "glCheckFramebufferStatus"),
        ],
    ),
    (
        "with_vertex_array",
        1,
        &[
            ("gl{Enable,Disable}VertexArrayAttribEXT", "gl{Enable,Disable}VertexAttribArray"),
            (
                "glVertexArrayVertexAttrib{Format,IFormat,LFormat,Binding,Divisor}EXT",
                "glVertexAttrib{Format,IFormat,LFormat,Binding,Divisor}",
            ),
            ("glVertexArray{BindVertexBuffer,VertexBindingDivisor}EXT", "gl{BindVertexBuffer,VertexBindingDivisor}"),
        ],
    ),
    (
        "with_array_buffer",
        2,
        &[
            (
                "glVertexArray{Vertex,Color,SecondaryColor,EdgeFlag,Index}OffsetEXT",
                "gl{Vertex,Color,SecondaryColor,EdgeFlag,Index}Pointer",
            ),
            ("glVertexArray{Normal,TexCoord,FogCoord}OffsetEXT", "gl{Normal,TexCoord,FogCoord}Pointer"),
            ("glVertexArrayVertexAttrib{,I,L}OffsetEXT", "glVertexAttrib{,I,L}Pointer"),
        ],
    ),
    ("with_array_buffer_and_unit", 3, &[("glVertexArrayMultiTexCoordOffsetEXT", "glTexCoordPointer")]),
];

fn pairs(rows: &[(&str, &str)]) -> Vec<(String, String)> {
    let expanded = rows.iter().map(|(first, second)| (expand(first), expand(second)));
    expanded
        .inspect(|row| assert_eq!(row.0.len(), row.1.len(), "{row:?}"))
        .flat_map(|(a, b)| a.into_iter().zip(b))
        .collect()
}

pub fn add(registry: &mut Registry, methods: &mut Methods) {
    for name in expand(ALIASES) {
        let target = ["EXT", "NV", "OES"].iter().find_map(|suffix| name.strip_suffix(suffix)).map(str::to_owned);
        registry.commands.get_mut(&name).unwrap_or_else(|| panic!("{name} is not in the registry")).alias = target;
    }
    for (name, twin) in pairs(OTHER_TYPES) {
        methods.insert(name, methods[&twin].clone());
    }
    for &(name, taken, rows) in SELECTED {
        for (command, twin) in pairs(rows) {
            let given = registry.commands[&command].params.len() - taken;
            let gives_target = registry.commands[&twin].params.len() > given;
            let selector = Some(Selector { name, taken, gives_target, twin: twin.clone() });
            for prefix in ["", "record:"] {
                if let Some(method) = methods.get(&format!("{prefix}{twin}")).cloned() {
                    methods.insert(format!("{prefix}{command}"), Method { selector: selector.clone(), ..method });
                }
            }
        }
    }
}
