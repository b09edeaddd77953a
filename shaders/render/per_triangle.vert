#version 450
// The surface with all three corners of a triangle at hand, as sheets, one component, the height
// arg y, the wireframe and translucency need.
//
// Unless the mesh is cut, a sheet's edge runs through triangles, where two lifts change places. The
// gaps to such lifts go to the fragments, which count the negative ones.
#include "clip.glsl"
#include "g_buffer.glsl"
#include "lifts.glsl"

layout(location = 0) out vec4 point;
// The barycentric weights of two corners; the rank, which is how many of the gaps are negative on the
// chosen sheet; and the sheet of a cut mesh.
layout(location = 1) out vec4 weights_rank_sheet;
layout(location = 2) out vec4 first_gaps;
layout(location = 3) out vec4 last_gaps;

// The most lifts that may cross one triangle.
const int MAX_GAPS = 8;

// Fills the gaps and `rank`. False if no part of the triangle is on the chosen sheet.
bool meets_sheet(int triangle, int corner, mat3x4 own, out int rank) {
    int first = triangle - triangle % SHEETS;
    int crossing = 0;
    rank = draw.sheet;
    for (int k = 0; k < SHEETS; k++) {
        vec3 gap = gaps_to(first + k, own);
        bool is_below = any(lessThan(gap, vec3(0.0)));
        bool is_above = any(greaterThan(gap, vec3(0.0)));
        if (is_below && is_above && crossing < MAX_GAPS) {
            first_gaps = mix(first_gaps, vec4(gap[corner]), equal(ivec4(0, 1, 2, 3), ivec4(crossing)));
            last_gaps = mix(last_gaps, vec4(gap[corner]), equal(ivec4(4, 5, 6, 7), ivec4(crossing)));
            crossing++;
        } else if (is_below || is_above ? gap.x + gap.y + gap.z < 0.0 : first + k < triangle) {
            rank--;
        }
    }
    return rank >= 0 && rank <= crossing;
}

// The corners' heights on one branch of arg y. The second draw shifts a triangle that runs over
// one end of the range to the other end; the height limits cut both. False if there is no such.
bool unwrap(mat3x4 own, inout vec3 heights) {
    vec3 sizes;
    for (int k = 0; k < 3; k++) {
        sizes[k] = norm2(height_argument(frame.transform, rotated(frame.transform, own[k]).zw));
    }
    float most = max(sizes.x, max(sizes.y, sizes.z));
    float anchor = sizes.x == most ? heights.x : sizes.y == most ? heights.y : heights.z;
    heights -= frame.period * round((heights - anchor) / frame.period);
    // A corner at y = 0 has no phase of its own.
    heights = mix(heights, 0.5 * (heights.yzx + heights.zxy), lessThan(sizes, 1e-6 * min(sizes.yzx, sizes.zxy)));
    if (draw.branch == 0) {
        return true;
    }
    float middle = frame.transform.height.y;
    bool runs_over = any(greaterThan(abs(heights - middle), vec3(0.5 * frame.period)));
    heights -= frame.period * sign(anchor - middle);
    return runs_over;
}

void main() {
    int triangle = gl_VertexIndex / 3;
    int corner = gl_VertexIndex % 3;
    mat3x4 own = corners_of(triangle);
    point = corner == 0 ? own[0] : corner == 1 ? own[1] : own[2];
    first_gaps = last_gaps = vec4(1.0);
    int rank = 0;

    bool is_shown = in_component(triangle);
    int sheet = sheet_of(triangle);
    if (ONE_SHEET && CUT) {
        is_shown = is_shown && (sheet == draw.sheet) != GHOSTS;
    } else if (ONE_SHEET) {
        is_shown = meets_sheet(triangle, corner, own, rank) && is_shown;
    }
    weights_rank_sheet = vec4(corner == 0, corner == 1, rank, sheet);
    vec3 position = world_position(frame.transform, HEIGHT, point);
    if (HEIGHT == HEIGHT_ARG && frame.period > 0.0) {
        vec3 heights;
        for (int k = 0; k < 3; k++) {
            heights[k] = world_position(frame.transform, HEIGHT, own[k]).z;
        }
        is_shown = unwrap(own, heights) && is_shown;
        position.z = heights[corner];
    }
    emit_position(is_shown ? position : vec3(0.0), shift_of(sheet));
    gl_Position.z -= draw.tie_depth * tie_rank(stored_part(point));
}
