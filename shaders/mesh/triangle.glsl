// Where a triangle goes once its edges have been tested.
#ifndef TRIANGLE_GLSL
#define TRIANGLE_GLSL

#include "append.glsl"

bool needs_split(Triangle t) {
    return min(t.ab, min(t.bc, t.ca)) < FAILED;
}

bool is_finished(Triangle t) {
    return (t.ab & t.bc & t.ca) == WHOLE;
}

// The next free places in the work list and among the finished triangles.
struct Places {
    uint work;
    uint finished;
};

Places reserve(uint to_split, uint to_finish) {
    APPEND(next_work, state.levels[now.level + 1].triangles, to_split)
    APPEND(next_finished, state.finished, to_finish)
    return Places(next_work, next_finished);
}

// Puts t in the next level's work list, or among the finished, or gives it up.
void emit(Triangle t, inout Places places) {
    bool fits = true;
    if (needs_split(t)) {
        fits = state.levels[now.level].triangles.count + places.work < job.work_capacity;
        if (fits) {
            work[work_index(now.level + 1, places.work)] = t;
        }
        places.work++;
    } else if (is_finished(t)) {
        fits = places.finished < 2 * job.vertex_capacity;
        if (fits) {
            finished[3 * places.finished] = t.a;
            finished[3 * places.finished + 1] = t.b;
            finished[3 * places.finished + 2] = t.c;
        }
        places.finished++;
    } else {
        give_up(sites[t.a].x);
    }
    if (!fits) {
        state.overflowed = 1;
    }
}

#endif
