#version 450
// Solves a level's new vertices, and gives them the paper's bound.
#include "narrow.glsl"
#include "roots.glsl"
#include "bound.glsl"
#include "vertex.glsl"

layout(constant_id = 13) const bool SEEDS = false;

void main() {
    solve_new(gl_GlobalInvocationID.x, SEEDS, false);
}
