// The mesher's buffers. docs/method.md says how the passes use them.
#ifndef TABLES_GLSL
#define TABLES_GLSL

// Whether points have a second float for each coordinate: the upper rung of the precision ladder.
layout(constant_id = 10) const bool FINE = false;

const uint GROUP = 64;
layout(local_size_x = GROUP) in;

// A vertex of the x-plane. Its roots follow their tangents for `delta`, and the surface is flat
// for `straight`. A `delta` of 0 says that its roots are not to be trusted.
//
// At a critical point `delta` is the radius of its fan, and `straight` is minus the factor by
// which a spoke counts as longer than it is.
struct Site {
    vec2 x;
    float delta;
    float straight;
};

// Anticlockwise. An edge is known by the vertex that will split it, or else as one of these two.
const uint WHOLE = 0xffffffffu;
const uint FAILED = 0xfffffffeu;
struct Triangle {
    uint a, b, c;
    uint ab, bc, ca;
};

// An append buffer's length, after the indirect dispatch that covers it.
struct Queue {
    uvec3 groups;
    uint count;
};

struct Level {
    // The new vertices, which are numbered from `first`.
    Queue vertices;
    // Those of them that need wide arithmetic.
    Queue hard;
    // The triangles that they split.
    Queue triangles;
    uint first;
};

// One sheet over a critical point. The host fills in the first three fields, and the fan the rest.
struct Germ {
    // A distinct finite root there, as two floats and their residues, if this is one of the first
    // `clusters` sheets.
    vec4 root;
    uint clusters;
    // Past this |y|, a root is on its way to infinity.
    float escape;
    // The cluster that the sheet tends to; `clusters` for infinity.
    uint cluster;
    // The length of its cycle, or 0 if the ring of triangles is not closed.
    uint cycle;
};

layout(push_constant) uniform Step {
    uint level;
    // Whether wide arithmetic is for the hard vertices only.
    uint only_hard;
} now;

layout(set = 0, binding = 0, std140) uniform Job {
    // The first vertices are critical points.
    uint criticals;
    uint edges;
    uint depth;
    uint vertex_capacity;
    uint work_capacity;
    // Whether an edge must be shorter than `delta` at both ends, as in the paper.
    uint both_ends;
    // The domain's lower left corner, and its longer side.
    vec2 low;
    float width;
    // The scene's extent in y.
    float height;
    // Where the curve's own y is 0.
    vec2 zero;
    float tolerance;
    // A bound on the roundings that a term of f meets on its way through Horner's rule.
    float roundings;
} job;

layout(set = 0, binding = 1, std430) buffer State {
    Queue finished;
    // The bounds of loops. They are here because lavapipe compiles a shader anew, whenever it is
    // bound, if a uniform bounds one of its loops.
    int sheets;
    int iterations;
    int critical_points;
    int poles;
    // Either of these stops the later passes, and the build runs again.
    uint overflowed;
    uint wants_precision;
    // Why edges failed, and whether any missed the tolerance.
    uint lacked_depth;
    uint lacked_precision;
    uint is_coarse;
    uint unresolved;
    // Lifts that are missing from the index buffer.
    uint missing;
    // A VkDrawIndexedIndirectCommand, then a VkDrawIndirectCommand.
    uint draw[9];
    // A bit for each of 64 by 64 cells of the domain, set where a triangle is unresolved.
    uint troubles[128];
    Level levels[62];
} state;

layout(set = 0, binding = 2, std430) buffer Sites { Site sites[]; };
// A vertex's parents, the lower index first, until it is solved; then its edges to them.
// A critical point has the vertex at which its fan starts.
layout(set = 0, binding = 3, std430) buffer Links { uvec2 links[]; };
// The vertex buffer: (x, y) for root k of vertex v, at v * sheets + k.
layout(set = 0, binding = 4, std430) buffer Points { vec4 points[]; };
// dy/dx at each point.
layout(set = 0, binding = 5, std430) buffer Slopes { vec2 slopes[]; };
// Triangles still to be split: even levels from the front, odd levels from the back.
layout(set = 0, binding = 6, std430) buffer Work { Triangle work[]; };
layout(set = 0, binding = 7, std430) buffer Finished { uint finished[]; };
// The index buffer: lift k of finished triangle t, at 3 * (t * sheets + k).
layout(set = 0, binding = 8, std430) buffer Indices { uint indices[]; };
// The first triangulation's edges. Testing one replaces its ends by its verdict.
layout(set = 0, binding = 9, std430) buffer Edges { uvec2 edges[]; };
layout(set = 0, binding = 10, std430) buffer Germs { Germ germs[]; };

// These three are used only if FINE.
layout(set = 0, binding = 11, std430) buffer SiteResidues { vec2 site_residues[]; };
layout(set = 0, binding = 12, std430) buffer RootResidues { vec2 root_residues[]; };
layout(set = 0, binding = 13, std430) buffer Hard { uint hard[]; };

// Read once, before any branch.
int sheet_count = state.sheets;

bool is_stopped() {
    return (state.overflowed | state.wants_precision) != 0;
}

// Where the triangle at `place` in a level's queue is kept.
uint work_index(uint level, uint place) {
    return (level & 1) == 0 ? place : job.work_capacity - 1 - place;
}

// Counts a triangle at x that is left out of the mesh.
void give_up(vec2 x) {
    uvec2 cell = uvec2(clamp((x - job.low) / job.width * 64.0, 0.0, 63.0));
    atomicOr(state.troubles[2 * cell.y + cell.x / 32], 1u << (cell.x & 31));
    atomicAdd(state.unresolved, 1);
}

#endif
