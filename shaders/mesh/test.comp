#version 450
// Tests the edges of the first triangulation. Later edges are tested by the pass that makes them.
#include "edge.glsl"

void main() {
    uint edge = gl_GlobalInvocationID.x;
    if (edge >= job.edges || is_stopped(hard_count)) {
        return;
    }
    uvec2 ends = edges[edge];
    uint verdict = test_edge(vertex_at(ends.x), vertex_at(ends.y));
    uint next = new_vertices(uint(verdict == SPLIT));
    edges[edge].x = settle(verdict, ends.x, ends.y, next);
    report();
}
