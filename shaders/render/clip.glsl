// Sends a corner of the surface to the rasteriser, which cuts it at the world's half-spaces.
#include "uniforms.glsl"

out gl_PerVertex {
    vec4 gl_Position;
    float gl_ClipDistance[HALF_SPACES];
};

// What the half-spaces leave is moved by `shift`.
void emit_position(vec3 position, vec3 shift) {
    vec4 p = vec4(position, 1.0);
    gl_Position = draw.matrix * vec4(position + shift, 1.0);
    // Constant indices, which every driver's clipper understands.
    gl_ClipDistance[0] = dot(frame.half_spaces[0], p);
    gl_ClipDistance[1] = dot(frame.half_spaces[1], p);
    gl_ClipDistance[2] = dot(frame.half_spaces[2], p);
    gl_ClipDistance[3] = dot(frame.half_spaces[3], p);
    gl_ClipDistance[4] = dot(frame.half_spaces[4], p);
    gl_ClipDistance[5] = dot(frame.half_spaces[5], p);
    gl_ClipDistance[6] = dot(frame.half_spaces[6], p);
}
