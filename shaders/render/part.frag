#version 450
// Part of the surface, opaque.
#include "part.glsl"
#include "shade.glsl"

layout(location = 0) out vec4 colour;

void main() {
    colour = vec4(wired(shade(point)), 1.0);
    gl_SampleMask[0] = samples_on_sheet();
}
