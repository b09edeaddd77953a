// Complex numbers of 48 bits as vec4: xy is the nearest vec2, and zw the residue.
#ifndef FINE_GLSL
#define FINE_GLSL

// a + b exactly (Knuth's two-sum). `precise` keeps the compiler from simplifying it away.
vec4 exact_sum(vec2 a, vec2 b) {
    precise vec2 sum = a + b;
    precise vec2 from_b = sum - a;
    precise vec2 residue = (a - (sum - from_b)) + (b - from_b);
    return vec4(sum, residue);
}

vec4 fine_sum(vec4 a, vec4 b) {
    vec4 sum = exact_sum(a.xy, b.xy);
    precise vec2 residue = sum.zw + (a.zw + b.zw);
    return exact_sum(sum.xy, residue);
}

// a - b, to a float's precision however close they are.
vec2 fine_difference(vec4 a, vec4 b) {
    precise vec2 difference = (a.xy - b.xy) + (a.zw - b.zw);
    return difference;
}

// The larger of |Re z| and |Im z|: a size that cannot overflow.
float extent(vec2 z) {
    return max(abs(z.x), abs(z.y));
}

// At least |z|, and at most 1.083 times that. It squares nothing, so it has a float's whole range.
float octagon(vec2 z) {
    return extent(z) + 0.41422 * min(abs(z.x), abs(z.y));
}

// |value| < limit. It compares bits, because a driver may take it that no float is NaN or infinite.
bool is_within(float value, float limit) {
    return (floatBitsToUint(value) & 0x7fffffffu) < floatBitsToUint(limit);
}

// |z|, for any z that floats can hold.
float modulus(vec2 z) {
    float scale = max(extent(z), 1e-37);
    return scale * length(z / scale);
}

#endif
