// Arithmetic for the upper rung of the precision ladder. narrow.glsl has the same names.
//
// A Root is a pair of floats in each coordinate. A Number has 80 good bits and an exponent of its
// own, all in 32-bit integers: it needs no f64, and no reordering of floats can harm it. A Size is
// a logarithm. Nothing depends on the curve's shape, so one pipeline serves many curves.
#extension GL_EXT_control_flow_attributes : require
#include "../common/complex.glsl"
#include "../common/shape.glsl"
#include "fine.glsl"
#include "tables.glsl"

#define Root vec4
#define Size float
// One step in Numbers is some hundreds of instructions, so their loops stay rolled.
#define EACH [[dont_unroll]] for
#define EACH_ROW(action) EACH (int k = 0; k <= sheets(); k++) action(k);

// The sum of digits[i] * 2^(BITS * (exponent - i)). A digit is a Gaussian integer with parts
// between -2^13 and 2^13, in the two halves of an int. The first is not 0.
const int DIGITS = 8;
const int BITS = 14;
struct Number {
    int digits[DIGITS];
    int exponent;
};

const int NO_EXPONENT = -100000;
const Number ZERO = Number(int[](0, 0, 0, 0, 0, 0, 0, 0), NO_EXPONENT);
const Size NOTHING = -1e6;
const float ROUNDING = 2e-24;
const float KEEPING = 6e-14;
const float SLACK = 1.01;
// Sheets too close for floats often curve together, and would soon leave their tangents.
const bool IS_CURVED = true;

struct WideTerm {
    Number value;
    Size size;
};
layout(set = 0, binding = 15, std430) readonly buffer WideTerms {
    int degrees[33];
    WideTerm terms[];
} wide;

int sheets() { return sheet_count; }
int degree(int row) { return wide.degrees[row]; }
Number term(int index) { return wide.terms[index].value; }
Size term_size(int index) { return wide.terms[index].size; }

Root root(vec4 z) { return z; }
vec4 fine(Root z) { return z; }
vec2 difference(Root a, Root b) { return fine_difference(a, b); }
Root moved(Root z, vec2 by) { return fine_sum(z, vec4(by, 0.0, 0.0)); }
float norm(vec2 z) { return modulus(z); }

vec2 reciprocal(vec2 z) {
    float scale = 1.0 / max(extent(z), 1e-37);
    return scale * (conj(z * scale) / max(norm2(z * scale), 0.5));
}

int packed(ivec2 digit) { return (digit.x & 0xffff) | (digit.y << 16); }
ivec2 unpacked(int digit) { return ivec2(digit << 16, digit) >> 16; }

Number number(Root z) {
    int bits;
    frexp(extent(z.xy), bits);
    Number result;
    result.exponent = (bits + 10 * BITS) / BITS - 10;
    // Two steps, since the whole power of two may be out of a float's range.
    float scale = intBitsToFloat((127 - result.exponent * BITS / 2) << 23);
    precise vec4 rest = z * scale * scale;
    [[unroll]] for (int i = 0; i < DIGITS; i++) {
        vec2 digit = roundEven(rest.xy);
        result.digits[i] = packed(ivec2(digit));
        rest = exact_sum(rest.xy - digit, rest.zw) * float(1 << BITS);
    }
    result.exponent = extent(z.xy) > 0.0 ? result.exponent : NO_EXPONENT;
    return result;
}

Number number(vec2 z) { return number(vec4(z, 0.0, 0.0)); }

// Moves the digits `places` to the right, by constant steps: no array is indexed at run time.
#define SHIFT_RIGHT(array, places, zero)                                                        \
    [[unroll]] for (int bit = 0; bit < 4; bit++) {                                              \
        bool stays = (min(places, DIGITS) >> bit & 1) == 0;                                     \
        [[unroll]] for (int i = DIGITS - 1; i >= 0; i--) {                                      \
            array[i] = stays ? array[i] : i >= 1 << bit ? array[max(i - (1 << bit), 0)] : zero; \
        }                                                                                       \
    }

Number mul_add(Number a, Number b, Number c) {
    // Long multiplication. A column's sum stays below 2^31, so carries can wait.
    ivec2 columns[DIGITS];
    [[unroll]] for (int i = 0; i < DIGITS; i++) {
        columns[i] = ivec2(0);
        [[unroll]] for (int j = 0; j < DIGITS; j++) {
            ivec2 p = unpacked(j <= i ? a.digits[j] : 0);
            ivec2 q = unpacked(b.digits[max(i - j, 0)]);
            columns[i] += p.x * q + p.y * ivec2(-q.y, q.x);
        }
    }
    int exponent = max(a.exponent + b.exponent, c.exponent);
    int product_places = exponent - a.exponent - b.exponent;
    int addend_places = exponent - c.exponent;
    SHIFT_RIGHT(columns, product_places, ivec2(0))
    SHIFT_RIGHT(c.digits, addend_places, 0)

    // The carries may make two more digits in front.
    int digits[DIGITS + 2];
    ivec2 carry = ivec2(0);
    int zeros = DIGITS + 2;
    [[unroll]] for (int i = DIGITS + 1; i >= 0; i--) {
        ivec2 sum = carry + (i >= 2 ? columns[max(i - 2, 0)] + unpacked(c.digits[max(i - 2, 0)]) : ivec2(0));
        carry = (sum + (1 << (BITS - 1))) >> BITS;
        digits[i] = packed(sum - (carry << BITS));
        zeros = digits[i] != 0 ? i : zeros;
    }
    [[unroll]] for (int bit = 0; bit < 4; bit++) {
        int by = 1 << bit;
        [[unroll]] for (int i = 0; i < DIGITS + 2; i++) {
            digits[i] = (zeros & by) == 0 ? digits[i] : i + by < DIGITS + 2 ? digits[min(i + by, DIGITS + 1)] : 0;
        }
    }
    Number result;
    [[unroll]] for (int i = 0; i < DIGITS; i++) {
        result.digits[i] = digits[i];
    }
    result.exponent = zeros < DIGITS + 2 ? exponent + 2 - zeros : NO_EXPONENT;
    return result;
}

vec2 mantissa(Number z) {
    const float place = 1.0 / float(1 << BITS);
    return vec2(unpacked(z.digits[0])) + place * (vec2(unpacked(z.digits[1])) + place * vec2(unpacked(z.digits[2])));
}

vec2 ratio(Number a, Number b) {
    float scale = intBitsToFloat((127 + clamp(a.exponent - b.exponent, -12, 7) * BITS / 2) << 23);
    precise vec2 quotient = cmul(mantissa(a), reciprocal(mantissa(b))) * scale * scale;
    return quotient;
}

bool is_zero(Number z) { return mantissa(z) == vec2(0.0); }
Size size(Number z) { return 0.5 * log2(max(norm2(mantissa(z)), 0.1)) + float(BITS * z.exponent); }
Size sized(float value) { return value > 0.0 ? log2(value) : NOTHING; }
Size plus(Size a, Size b) { return max(a, b) + log2(1.0 + exp2(-min(abs(a - b), 60.0))); }
Size times(Size a, Size b) { return a + b; }
float over(Size a, Size b) { return exp2(clamp(a - b, -126.0, 126.0)); }
float logarithm(Size a) { return a; }
bool is_in_range(Size a) { return is_within(a, 1e5); }
