// The layout of the shadow maps: the surface's depth as seen from many directions round the camera's,
// side by side in one image. docs/pictures.md, "Shadows", has the method.
#ifndef SHADOW_MAPS_GLSL
#define SHADOW_MAPS_GLSL

// The maps for light from all round, and after them those for the main light.
const int AMBIENT_MAPS = 16; // Shared with Rust.
const int SHADOW_MAPS = 24; // Shared with Rust.
const int SHADOW_MAPS_PER_ROW = 6; // Shared with Rust.
// In texels.
const int SHADOW_MAP_SIDE = 176; // Shared with Rust.

// The sine of the widest angle from the camera's direction to an ambient one, and the main light's radius.
const float AMBIENT_SPREAD = 0.98; // Shared with Rust.
const float LIGHT_SPREAD = 0.2; // Shared with Rust.
// The direction of the main light, to the right and upwards. The rest is towards the viewer.
const float LIGHT_RIGHT = -0.35; // Shared with Rust.
const float LIGHT_UP = 0.6; // Shared with Rust.
const float GOLDEN_ANGLE = 2.3999632; // Shared with Rust.

// The rows are the directions of map k's columns and rows, and the direction towards its light, all in the
// camera's axes: right, up and back. `shadow_maps.rs` has the same.
mat3 shadow_map_axes(int k) {
    bool is_ambient = k < AMBIENT_MAPS;
    float share = is_ambient ? (float(k) + 0.8) / float(AMBIENT_MAPS) : (float(k - AMBIENT_MAPS) + 0.5) / float(SHADOW_MAPS - AMBIENT_MAPS);
    float angle = mod(GOLDEN_ANGLE * float(k), 6.2831853) - 3.1415927;
    vec2 spot = sqrt(share) * vec2(cos(angle), sin(angle));
    spot = is_ambient ? AMBIENT_SPREAD * spot : vec2(LIGHT_RIGHT, LIGHT_UP) + LIGHT_SPREAD * spot;
    vec3 light = vec3(spot, sqrt(1.0 - dot(spot, spot)));
    // Each map's grid is turned differently, so that their steps do not line up.
    vec3 columns = normalize(cross(vec3(cos(angle), sin(angle), -1.0), light));
    return transpose(mat3(columns, cross(light, columns), light));
}

#endif
