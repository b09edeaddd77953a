// Everything that happens to a new vertex: its place, its roots, its certificate, its two edges.
// An arithmetic, roots.glsl and a certificate come first.
#include "edge.glsl"

// The parent whose roots make the better start. The choice does not depend on their order, which
// changes from run to run. A critical point has no roots to give, and always loses.
Vertex better(Vertex a, Vertex b) {
    vec2 trust = vec2(a.site.straight > 0.0 ? a.site.delta : a.site.straight, b.site.straight > 0.0 ? b.site.delta : b.site.straight);
    vec2 apart = offset(a, b);
    bool is_first = apart.x > 0.0 || apart.x == 0.0 && apart.y > 0.0;
    return trust.x > trust.y || trust.x == trust.y && is_first ? a : b;
}

// A warm start: the parent's roots, moved along their paths as far as is plausible.
void inherit_roots(Vertex parent, Vertex child) {
    vec2 t = offset(parent, child);
    t *= min(4.0 * parent.site.delta / length(t), 1.0);
    [[unroll]] for (int k = 0; k < SHEETS; k++) {
        if (k < sheets()) {
            uint point = parent.index * sheets() + k;
            vec2 chord = IS_CURVED ? slope_at(point) + cmul(point_bends[point], t) : slope_at(point);
            roots[k] = moved(root(root_at(point)), cmul(chord, t));
        }
    }
}

// lavapipe cuts every loop short once an invocation has run 65,535 iterations in all, silently.
bool loops_still_run() {
    int rounds = 0;
    [[dont_unroll]] for (int left = most_iterations; left > 0; left /= 4) {
        rounds++;
    }
    return rounds > 1;
}

void store(Vertex v) {
    sites[v.index] = vec4(v.site.x, v.site.delta, v.site.straight);
    if (FINE) {
        site_residues[v.index] = v.residue;
    }
    [[unroll]] for (int k = 0; k < SHEETS; k++) {
        if (k < sheets()) {
            uint point = v.index * sheets() + k;
            points[point] = vec4(v.site.x, roots[k].xy);
            slopes[point] = tangents[k];
            if (FINE) {
                root_residues[point] = fine(roots[k]).zw;
                point_bends[point] = bends[k];
            }
        }
    }
}

// Tests the two halves of the edge that v has split.
void test_halves(Vertex a, Vertex v, Vertex b) {
    uvec2 halves = uvec2(test_edge(a, v), test_edge(v, b));
    uint next = new_vertices(uint(halves.x == SPLIT) + uint(halves.y == SPLIT));
    halves.x = settle(halves.x, a.index, v.index, next);
    halves.y = settle(halves.y, v.index, b.index, next);
    links[v.index] = halves;
    // Critical points have the lowest indices, and no edge joins two.
    if (a.index < job.criticals && links[a.index].x == b.index) {
        links[a.index].x = v.index;
    }
}

// A seed is a vertex of the first triangulation. The host has put its reach in `delta`.
void solve(uint index, bool is_seed, bool is_wide) {
    Vertex a, b, v;
    float reach;
    if (is_seed) {
        a = b = v = vertex_at(index);
        reach = v.site.delta;
    } else {
        uvec2 parents = links[index];
        a = vertex_at(parents.x);
        b = vertex_at(parents.y);
        vec4 x = vec4(a.site.x + b.site.x, 0.0, 0.0);
        x = 0.5 * (FINE ? fine_sum(vec4(a.site.x, a.residue), vec4(b.site.x, b.residue)) : x);
        v = Vertex(index, Site(x.xy, 0.0, 0.0), x.zw);
        reach = 1.25 * length(offset(a, b));
    }

    expand_rows(root(vec4(v.site.x, v.residue)), reach);
    Vertex parent = better(a, b);
    if (is_seed || is_wide && parent.site.straight <= 0.0) {
        guess_roots();
    } else {
        inherit_roots(parent, v);
    }
    polish_roots();
    find_paths();
    vec2 lengths = certify(v.site.x, reach);
    v.site = is_wide && !loops_still_run() ? Site(v.site.x, 0.0, 0.0) : Site(v.site.x, lengths.x, lengths.y);

    bool is_trusted = v.site.delta > 0.0;
    if (is_wide) {
        lacked_precision = lacked_precision || !is_trusted;
    } else if (job.both_ends == 0) {
        // Rounding must move a midpoint by only a small part of its edge.
        bool is_hard = !is_trusted || !FINE && !is_seed && reach < exp2(-17.0) * extent(v.site.x);
        APPEND(place, state.levels[now.level].hard, uint(is_hard))
        if (is_hard) {
            hard[place] = index;
            return;
        }
    }
    store(v);
    if (!is_seed) {
        test_halves(a, v, b);
    }
}

// Solves the vertex at `place` among this level's new ones.
void solve_new(uint place, bool is_seed, bool is_wide) {
    if (place == 0) {
        state.levels[now.level + 1].first = first_vertex + vertex_count;
    }
    if (place < vertex_count && !is_stopped(hard_before)) {
        solve(first_vertex + place, is_seed, is_wide);
        report();
    }
}
