// What every shader of a frame is told about the scene, and about the panel being drawn.
#ifndef LOOK_GLSL
#define LOOK_GLSL

#include "../common/projection.glsl"

layout(constant_id = 100) const int HEIGHT = 0;
layout(constant_id = 101) const int COLOURS = 0;
layout(constant_id = 102) const bool LIT = true;
// False for a polynomial with more terms than `look.terms` holds.
layout(constant_id = 103) const bool REFINED = true;
layout(constant_id = 104) const int SAMPLES = 4;
layout(constant_id = 105) const bool ONE_SHEET = false;
// Whether the slice being drawn is the real curve.
layout(constant_id = 106) const bool REAL = false;

const int HALF_SPACES = 7;

layout(set = 0, binding = 0, std140) uniform Look {
    Stage stage;
    vec4 half_spaces[HALF_SPACES];
    vec4 palette;
    // The argument of `refine`.
    vec3 metric;
    float opacity;
    // The real axis and the chosen slice: the lines xy . u + z = 0.
    vec4 slices[2];
    // The domain's centre and half its size, in u.
    vec4 domain;
    vec2 image_scale;
    // Im y = 0 where Im w is this.
    float real_w;
    // The mesh's tolerance, in the stage's units.
    float tolerance;
    // The distance between branches of arg y, or 0.
    float period;
    // The wireframe's width in pixels, or 0.
    float wire;
    // The one component to show, or -1.
    int component;
    // f's coefficients with their moduli, in the order in which Horner's rule takes them.
    vec4 terms[768];
} look;

layout(push_constant) uniform Draw {
    mat4 matrix;
    vec3 back;
    // A pixel's size in the stage's units.
    float pixel;
    vec3 light;
    // Below 1 for the hidden parts of lines.
    float strength;
    vec2 viewport;
    // With ONE_SHEET, the one to show, from 0.
    int sheet;
    // 1 for the second draw of a height that wraps round.
    int branch;
    // Pixels to the point.
    float point;
    // A slice's width in points, and its colour.
    float width;
    uint colour;
} draw;

#endif
