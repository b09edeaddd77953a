// The colour of the surface at a pixel.
#include "../common/lighting.glsl"
#include "coordinate_lines.glsl"
#include "jet.glsl"
#include "reference.glsl"

// The uniforms of these names, wherever the caller has them from.
struct Shading {
    WorldTransform transform;
    vec4 palette;
    vec4 domain;
    vec3 newton_metric;
    vec3 back;
    vec3 light;
    float pixels_per_point;
};

Shading frame_shading() {
    return Shading(frame.transform, frame.palette, frame.domain, frame.newton_metric, draw.back, draw.light,
        draw.pixels_per_point);
}

// How many pixels u is from the domain's border.
float pixels_to_border(vec4 domain, vec2 u, vec2 across, vec2 down) {
    vec2 offset = u - domain.xy;
    vec2 inside = domain.zw - abs(offset);
    if (ROUND) {
        float radius = max(length(offset), 1e-18);
        inside = vec2(domain.z - radius, domain.w > 0.0 ? radius - domain.w : domain.z);
        across = vec2(dot(across, offset) / radius);
        down = vec2(dot(down, offset) / radius);
    }
    vec2 pixels = inside * inversesqrt(across * across + down * down + 1e-30);
    return min(pixels.x, pixels.y);
}

// Darkens the domain's border, which sets a sheet off from one of the same colour behind it.
float border_shade(Shading shading, vec2 u, vec2 across, vec2 down) {
    return clamp(0.75 + 0.5 * (pixels_to_border(shading.domain, u, across, down) - 1.1 * shading.pixels_per_point), 0.5, 1.0);
}

// Any direction within a triangle spans its complex tangent, to the mesh's tolerance.
vec4 unit_tangent(vec4 direction) {
    return direction * inversesqrt(max(dot(direction, direction), 1e-36));
}

// Replaces a point of the mesh and its tangent by the curve's own, where the Newton step can.
void correct(Shading shading, inout vec4 point, inout vec4 tangent) {
    if (NEWTON_STEP) {
        newton_step(jet_at(point), shading.newton_metric, point, tangent);
    }
}

// `point` and `tangent` have been corrected, and `mesh_u` has not. `steps` are the changes of (u, w)
// from one pixel to the next, across and down.
vec3 shade(Shading shading, vec2 mesh_u, vec4 point, vec4 tangent, mat2x4 steps, float sheet) {
    vec3 colour = colour_at(shading.palette, point.zw, steps[0].zw, steps[1].zw);
    if (BY_SHEET) {
        // The contours are fainter, so that the sheet's own colour is what shows.
        colour = sheet_colour(COLOURS, sheet, frame.sheet_count) * (0.55 + 0.5 * colour);
    }
    if (LINES != LINES_NONE) {
        colour *= 1.0 - 0.6 * coordinate_lines(LINES, frame.lines_origin, frame.lines_steps, point.xy,
            steps[0].xy, steps[1].xy, 0.8 * shading.pixels_per_point);
    }
    if (!LIT) {
        return colour;
    }
    colour *= border_shade(shading, mesh_u, steps[0].xy, steps[1].xy);
    return lit(colour, world_normal(shading.transform, HEIGHT, point, tangent), shading.back, shading.light);
}

// Darkens the triangles' edges, but never so much that a fine mesh turns black.
vec3 with_wire(vec3 colour, float wire_cover) {
    return colour * (1.0 - 0.8 * wire_cover);
}
