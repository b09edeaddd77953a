// What every shader of a frame is told about the scene, and about the panel being drawn.
#ifndef UNIFORMS_GLSL
#define UNIFORMS_GLSL

#include "../common/projection.glsl"

// A kind of height, as projection.glsl has them.
layout(constant_id = 100) const int HEIGHT = 0;
// One of the COLOURS_ constants of colour.glsl.
layout(constant_id = 101) const int COLOURS = 0;
layout(constant_id = 102) const bool LIT = true;
// Whether pixels take a Newton step. False for a polynomial with more terms than `frame.terms` holds.
layout(constant_id = 103) const bool NEWTON_STEP = true;
// Samples to the pixel.
layout(constant_id = 104) const int SAMPLES = 4;
// Whether only `draw.sheet` is shown.
layout(constant_id = 105) const bool ONE_SHEET = false;
// Which of `frame.slices` is being found or drawn.
layout(constant_id = 106) const int SLICE = 0;
#define REAL_CURVE (SLICE == 0)
// Whether the G-buffer holds the wireframe too.
layout(constant_id = 107) const bool WIREFRAME = false;
// Whether the mesh has been cut into sheets, so that each of its points has the number of one.
layout(constant_id = 108) const bool CUT = false;
// Whether the domain is a disc or an annulus.
layout(constant_id = 109) const bool ROUND = false;
// One of the LINES_ constants of coordinate_lines.glsl.
layout(constant_id = 110) const int LINES = 0;
// Whether the shadow maps are used.
layout(constant_id = 111) const bool SHADOWS = false;
// Whether the colours go by sheet, so that the G-buffer holds that too.
layout(constant_id = 112) const bool BY_SHEET = false;
// With ONE_SHEET and CUT, whether all sheets but `draw.sheet` are drawn instead.
layout(constant_id = 113) const bool GHOSTS = false;

// The box's six walls, and the cut.
const int HALF_SPACES = 7; // Shared with Rust.
// What fits the smallest uniform buffer that a device may have, beside the other fields.
const uint MAX_TERMS = 768; // Shared with Rust.

// What stays the same for a whole frame.
layout(set = 0, binding = 0, std140) uniform FrameUniforms {
    WorldTransform transform;
    vec4 half_spaces[HALF_SPACES];
    vec4 palette;
    // The argument of `newton_step`.
    vec3 newton_metric;
    float opacity;
    // The real axis and the chosen slice: the lines xy . u + z = 0.
    vec4 slices[2];
    // The domain's centre in u, then half its size, or if it is round its outer and inner radius.
    vec4 domain;
    // The arguments of `coordinate_lines`.
    vec4 lines_origin;
    vec4 lines_steps;
    // The G-buffer stores one of u and w. The other is xy * p + zw * stored + `other_offset`.
    vec4 other_factors;
    vec2 other_offset;
    vec2 image_scale;
    // Im y = 0 where Im w is this.
    float real_w;
    // The mesh's tolerance, in world units.
    float tolerance;
    // The distance between branches of arg y, or 0.
    float period;
    // The wireframe's width in pixels, or 0.
    float wire_width;
    // The one component to show, or -1.
    int component;
    // 1 if the G-buffer stores u, and 0 if it stores w.
    int stores_u;
    // Where y = 0 in the w-plane, and half the scene's extent in w.
    vec3 zero_and_radius;
    float sheet_count;
    // The first sheet is raised by x, and each after it by y more.
    vec2 sheet_shifts;
    // The radius of the sphere that the shadow maps cover.
    float shadow_radius;
    // The width of outlines, in pixels.
    float outline_width;
    // f's coefficients as xy, in the order in which Horner's rule takes them.
    vec4 terms[MAX_TERMS];
} frame;

// What changes from draw to draw.
layout(push_constant) uniform DrawConstants {
    // From the world to clip space. For shading the G-buffer, from (pixel, depth - 1/2) to the world.
    mat4 matrix;
    // The unit vector towards the eye.
    vec3 back;
    // A pixel's size in world units.
    float pixel_size;
    // The unit vector towards the light.
    vec3 light;
    // Below 1 for the hidden parts of lines.
    float line_opacity;
    // In pixels.
    vec2 viewport;
    // With ONE_SHEET, the one to show, from 0.
    int sheet;
    // 1 for the second draw of a height that wraps round. For shadows, the viewport's first map.
    int branch;
    float pixels_per_point;
    // A slice's width in points. For outlines, the length that a difference of 1 in depth stands for.
    float width;
    // A slice's colour.
    uint slice_colour;
    // How far sheets that coincide are moved apart, as z in clip space. See `tie_rank`.
    float tie_depth;
} draw;

#endif
