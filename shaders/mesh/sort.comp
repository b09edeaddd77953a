#version 450
// Sorts the first triangles into those that are finished and those that are to be split.
#include "triangle.glsl"

void main() {
    uint place = gl_GlobalInvocationID.x;
    if (place >= state.levels[0].triangles.count || is_stopped()) {
        return;
    }
    Triangle t = work[place];
    t = Triangle(t.a, t.b, t.c, edges[t.ab].x, edges[t.bc].x, edges[t.ca].x);
    Places places = reserve(uint(needs_split(t)), uint(is_finished(t)));
    emit(t, places);
}
