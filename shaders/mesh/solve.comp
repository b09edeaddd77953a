#version 450
// Solves and certifies a level's new vertices, in floats.
#include "narrow.glsl"
#include "roots.glsl"
#include "certificate.glsl"
#include "vertex.glsl"

layout(constant_id = 13) const bool SEEDS = false;

void main() {
    solve_new(gl_GlobalInvocationID.x, SEEDS, false);
}
