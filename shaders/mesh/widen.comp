#version 450
// Solves and certifies in wide arithmetic the vertices for which floats were not enough.
#include "wide.glsl"
#include "roots.glsl"
#include "certificate.glsl"
#include "vertex.glsl"

void main() {
    uint place = gl_GlobalInvocationID.x;
    if (now.only_hard != 0) {
        place = place < hard_count ? hard[place] - first_vertex : WHOLE;
    }
    solve_new(place, now.level == 0, true);
}
