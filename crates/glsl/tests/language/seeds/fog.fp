!!ARBfp1.0
OPTION ARB_fog_exp2;
OPTION ARB_fragment_program_shadow;
TEMP t, u;
PARAM k[2] = { 0.5, state.texenv[1].color };
TXP t, fragment.texcoord[1], texture[2], SHADOW2D;
TXB_SAT u.rgb, -t.abgr, texture, CUBE;
KIL u;
LRP_SAT result.color, t, k[1], fragment.color.secondary;
SCS t.xy, fragment.position.x;
CMP result.depth.z, t, k[0], state.depth.range;
END
