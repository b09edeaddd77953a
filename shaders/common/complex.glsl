// Complex numbers as vec2. Free of bindings, and within GLSL ES 3.00.
#ifndef COMPLEX_GLSL
#define COMPLEX_GLSL

const float PI = 3.14159265358979;

vec2 cmul(vec2 a, vec2 b) {
    return vec2(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

vec2 conj(vec2 z) {
    return vec2(z.x, -z.y);
}

// |z|^2.
float norm2(vec2 z) {
    return dot(z, z);
}

// a / b, for |b| between 1e-19 and 1e19.
vec2 cdiv(vec2 a, vec2 b) {
    return cmul(a, conj(b)) / norm2(b);
}

// arg z in [-pi, pi], to 1e-5, and 0 at 0. The built-in atan is undefined there, and slower.
// The polynomial is Abramowitz and Stegun's 4.4.47.
float carg(vec2 z) {
    vec2 size = abs(z);
    float t = min(size.x, size.y) / max(max(size.x, size.y), 1e-37);
    float s = t * t;
    float angle = t * (0.9998660 + s * (-0.3302995 + s * (0.1801410 + s * (-0.0851330 + s * 0.0208351))));
    angle = size.y > size.x ? 0.5 * PI - angle : angle;
    angle = z.x < 0.0 ? PI - angle : angle;
    return z.y < 0.0 ? -angle : angle;
}

// The principal logarithm, finite everywhere.
vec2 clog(vec2 z) {
    return vec2(0.5 * log(clamp(norm2(z), 1e-36, 1e36)), carg(z));
}

#endif
