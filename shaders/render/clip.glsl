// Sends a corner of the surface to the rasteriser, which cuts it at the stage's half-spaces.
#include "look.glsl"

out gl_PerVertex {
    vec4 gl_Position;
    float gl_ClipDistance[HALF_SPACES];
};

void emit(vec3 position) {
    vec4 p = vec4(position, 1.0);
    gl_Position = draw.matrix * p;
    // Constant indices, which every driver's clipper understands.
    gl_ClipDistance[0] = dot(look.half_spaces[0], p);
    gl_ClipDistance[1] = dot(look.half_spaces[1], p);
    gl_ClipDistance[2] = dot(look.half_spaces[2], p);
    gl_ClipDistance[3] = dot(look.half_spaces[3], p);
    gl_ClipDistance[4] = dot(look.half_spaces[4], p);
    gl_ClipDistance[5] = dot(look.half_spaces[5], p);
    gl_ClipDistance[6] = dot(look.half_spaces[6], p);
}
