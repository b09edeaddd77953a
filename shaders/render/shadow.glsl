// Ambient occlusion and a soft shadow, from the shadow maps.
#extension GL_EXT_control_flow_attributes : require
#extension GL_EXT_samplerless_texture_functions : require
#include "shadow_maps.glsl"
#include "uniforms.glsl"

// Each texel has the depths of four texels of the maps, as gather_shadows.frag leaves them.
layout(set = 0, binding = 13) uniform texture2D shadow_maps;

// The share of its colour that a point keeps. `right` and `back` are the camera's axes.
float share_of_light(vec3 position, vec3 normal, vec3 right, vec3 back) {
    mat3 to_camera = transpose(mat3(right, cross(back, right), back));
    normal = to_camera * normal * inversesqrt(max(dot(normal, normal), 1e-36));
    normal *= normal.z < 0.0 ? -1.0 : 1.0;
    // In half-sides of a map, and far enough off the surface that no texel of its own shades it.
    const float TEXEL = 2.0 / float(SHADOW_MAP_SIDE);
    vec3 point = (to_camera * position + 2.0 * frame.tolerance * normal) / frame.shadow_radius + 1.4 * TEXEL * normal;
    int first_map = draw.branch;

    // The light that arrives and the light that would with nothing in its way: ambient, then from the main light.
    vec2 arriving = vec2(0.0), unshaded = vec2(1e-3);
    [[unroll]] for (int k = 0; k < SHADOW_MAPS; k++) {
        mat3 axes = shadow_map_axes(k);
        vec3 seen = axes * point;
        vec2 place = clamp(seen.xy / TEXEL + 0.5 * float(SHADOW_MAP_SIDE - 1), 0.0, float(SHADOW_MAP_SIDE) - 1.01);
        ivec2 cell = ivec2(k % SHADOW_MAPS_PER_ROW, (first_map + k) / SHADOW_MAPS_PER_ROW);
        vec4 depths = texelFetch(shadow_maps, SHADOW_MAP_SIDE * cell + ivec2(place), 0);
        vec4 is_lit = clamp(1.0 + (depths - (0.5 - 0.5 * seen.z)) / TEXEL, 0.0, 1.0);
        vec2 along = fract(place);
        vec2 rows = mix(is_lit.xz, is_lit.yw, along.x);
        // A map that grazes the surface resolves it too coarsely to count.
        vec2 weight = max((axes * normal).z - 0.1, 0.0) * (k < AMBIENT_MAPS ? vec2(1.0, 0.0) : vec2(0.0, 1.0));
        arriving += weight * mix(rows.x, rows.y, along.y);
        unshaded += weight;
    }
    vec2 blocked = 1.0 - (arriving + 1e-3) / unshaded;
    // A sheet that faces away from the main light is already as dark as one in its shadow.
    float facing = min(2.0 * unshaded.y / float(SHADOW_MAPS - AMBIENT_MAPS), 1.0);
    return 1.07 * (1.0 - 0.56 * blocked.x) * (1.0 - 0.2 * blocked.y * facing);
}
