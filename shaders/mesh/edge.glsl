// The edge test: the one place that decides what is split.
#ifndef EDGE_GLSL
#define EDGE_GLSL

#include "append.glsl"
#include "fine.glsl"

// An edge that is to be split, until it has its midpoint.
const uint SPLIT = 0xfffffffdu;

struct Vertex {
    uint index;
    Site site;
    vec2 residue;
};

Vertex vertex_at(uint index) {
    vec4 site = site_at(index);
    return Vertex(index, Site(site.xy, site.z, site.w), site_residue_at(index));
}

// From a to b.
vec2 offset(Vertex a, Vertex b) {
    return FINE ? fine_difference(vec4(b.site.x, b.residue), vec4(a.site.x, a.residue)) : b.site.x - a.site.x;
}

// WHOLE, SPLIT or FAILED. An edge that `is_excused` need only be certified.
uint test_edge(Vertex a, Vertex b, bool is_excused) {
    float size = length(offset(a, b));
    vec2 least = min(vec2(a.site.delta, a.site.straight), vec2(b.site.delta, b.site.straight));
    vec2 most = max(vec2(a.site.delta, a.site.straight), vec2(b.site.delta, b.site.straight));
    bool is_trusted = least.x > 0.0;
    bool is_certified = is_trusted && size < (job.both_ends != 0 ? least.x : most.x);
    bool is_straight = least.y < 0.0 ? -least.y * size < most.y : size < least.y;

    // Rounding must move a midpoint by only a small part of its edge. Round a vertex whose roots
    // are unknown, splitting serves only to keep the hole small.
    float place = max(extent(a.site.x), extent(b.site.x));
    float shortest = max(exp2(job.both_ends != 0 ? -21.0 : -42.0) * place, exp2(-58.0));
    bool is_tiny = size < (is_trusted ? shortest : job.width / 256.0);
    bool is_last = now.level == job.depth;

    uint verdict = is_certified && (is_straight || is_excused) ? WHOLE : SPLIT;
    if (verdict == SPLIT && (is_tiny || is_last)) {
        verdict = is_certified ? WHOLE : FAILED;
        is_coarse = is_coarse || is_certified;
        lacked_precision = lacked_precision || !is_certified && is_tiny;
        lacked_depth = lacked_depth || !is_certified && !is_tiny;
    }
    return verdict;
}

uint test_edge(Vertex a, Vertex b) {
    return test_edge(a, b, false);
}

// The index of the first of `count` vertices that the next level is to solve.
uint new_vertices(uint count) {
    APPEND(place, state.levels[now.level + 1].vertices, count)
    uint first = first_vertex + vertex_count + place;
    overflowed = overflowed || count > 0 && first + count > job.vertex_capacity;
    return first;
}

// Gives an edge from a to b that is to be split the vertex `next` as its midpoint.
uint settle(uint verdict, uint a, uint b, inout uint next) {
    if (verdict != SPLIT) {
        return verdict;
    }
    if (next < job.vertex_capacity) {
        links[next] = uvec2(min(a, b), max(a, b));
    }
    return next++;
}

#endif
