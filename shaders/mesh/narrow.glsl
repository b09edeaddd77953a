// Arithmetic in floats: the lower rung of the precision ladder. wide.glsl has the same names.
//
// A Root is a stored x or y, a Number is a step of Horner's rule, and a Size is a modulus.
#extension GL_EXT_control_flow_attributes : require
#include "../common/complex.glsl"
#include "../common/shape.glsl"
#include "fine.glsl"
#include "tables.glsl"

#define Root vec2
#define Number vec2
#define Size float
// Loops that do arithmetic in Numbers. Unrolled, they keep every array in registers.
#define EACH [[unroll]] for
#define EACH_ROW ALL_ROWS

const Number ZERO = vec2(0.0);
const Size NOTHING = 0.0;
// The relative error of one rounding of a Number, and of keeping a Root.
const float ROUNDING = 6e-8;
const float KEEPING = 6e-8;
// By how much `size` may overestimate.
const float SLACK = 1.083;
// Whether a root's path is a parabola, and not its tangent.
const bool IS_CURVED = false;

// f's coefficients with their moduli, in the order in which Horner's rule takes them.
layout(set = 0, binding = 14, std140) uniform NarrowTerms { vec4 terms[1024]; } narrow;

int sheets() { return SHEETS; }
int degree(int row) { return row_degree(row); }
Number term(int index) { return narrow.terms[index].xy; }
Size term_size(int index) { return narrow.terms[index].z; }

Root root(vec4 z) { return z.xy; }
vec4 fine(Root z) { return vec4(z, 0.0, 0.0); }
vec2 difference(Root a, Root b) { return a - b; }
Root moved(Root z, vec2 by) { return z + by; }
float norm(vec2 z) { return length(z); }
vec2 reciprocal(vec2 z) { return conj(z) / max(norm2(z), 1e-37); }

Number number(Root z) { return z; }
Number mul_add(Number a, Number b, Number c) { return cmul(a, b) + c; }

vec2 ratio(Number a, Number b) {
    float scale = 1.0 / max(extent(b), 1e-37);
    return cmul(a * scale, reciprocal(b * scale));
}

bool is_zero(Number z) { return z == vec2(0.0); }
Size size(Number z) { return octagon(z); }
Size sized(float value) { return value; }
Size plus(Size a, Size b) { return a + b; }
Size times(Size a, Size b) { return a * b; }
float over(Size a, Size b) { return a / b; }
float logarithm(Size a) { return log2(max(a, 1e-37)); }
bool is_in_range(Size a) { return a > 1e-36 && is_within(a, 1e36); }
