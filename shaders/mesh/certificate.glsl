// How far the roots over x provably follow their paths, and how far the surface is flat.
// docs/method.md derives both. Lengths in x are in units of `reach`, past which nothing is claimed.

// A root stays within this fraction of its gap from its path.
const float DISC = 0.4;
// The powers of t that a bound has: a series, and its tail.
const int POWERS = ORDER + 2;
// glslang cannot tell that an array of this size has the low powers, so they get names.
const int LINEAR = POWERS - ORDER - 1, SQUARE = LINEAR + 1, CUBE = LINEAR + 2;

// Bounds on the terms of f(x + t, y + tangent t + bend t^2), rounding included, over `divisor`.
float weights[POWERS];

// Fills `weights`. Returns how far y is likely to be from the root, as opposed to at most; or a
// huge number if the arithmetic has run out of range.
float weigh(Root y, vec2 tangent, vec2 bend, float reach, Size divisor) {
    Number at = number(y), along = number(tangent), across = number(bend);
    float speed = IS_CURVED ? norm(tangent) + 2.0 * norm(bend) * reach : norm(tangent);
    Size near = sized(norm(y.xy)), far = sized(norm(y.xy) + speed * reach);
    Size tail = tails[sheets()], near_sum = near_sums[sheets()], far_sum = far_sums[sheets()];
    Number series[ORDER + 1];
    EACH (int p = 0; p <= ORDER; p++) {
        series[p] = ROW(sheets(), p);
    }
    EACH (int j = sheets() - 1; j >= 0; j--) {
        tail = plus(plus(times(tail, far), times(size(series[ORDER]), sized(speed))), tails[j]);
        tail = IS_CURVED ? plus(tail, times(size(series[ORDER - 1]), sized(norm(bend)))) : tail;
        near_sum = plus(times(near_sum, near), near_sums[j]);
        far_sum = plus(times(far_sum, far), far_sums[j]);
        Number lower = ZERO, lowest = ZERO;
        EACH (int p = 0; p <= ORDER; p++) {
            Number addend = mul_add(lower, along, ROW(j, p));
            if (IS_CURVED) {
                addend = mul_add(lowest, across, addend);
                lowest = lower;
            }
            lower = series[p];
            series[p] = mul_add(lower, at, addend);
        }
    }
    Size power = sized(1.0);
    [[unroll]] for (int p = 0; p < POWERS; p++) {
        power = p > 0 ? times(power, sized(reach)) : power;
        weights[p] = over(times(p <= ORDER ? size(series[min(p, ORDER)]) : tail, power), divisor);
    }
    float noise = over(times(near_sum, sized(ROUNDING)), divisor);
    float likely = weights[0] + 2.0 * noise;
    weights[0] += job.roundings * noise + KEEPING * norm(y.xy);
    weights[LINEAR] += job.roundings * over(times(far_sum, sized(ROUNDING)), divisor) + 4e-7 * speed * reach;
    [[unroll]] for (int p = 0; p < POWERS; p++) {
        likely = is_within(weights[p], 3e38) ? likely : 3e38;
        weights[p] = min(weights[p], 1e30);
    }
    return is_in_range(power) ? likely : 3e38;
}

// Rouché's inequality holds at s if the sum of strain[p] s^p is below
// (1 - closing.x s) (1 - closing.y s) (1 - the sum of sag[p] s^p).
float strain[POWERS];
float sag[POWERS];

float largest_radius(vec2 closing) {
    float stride = 1.0 / max(closing.x, 1.0);
    float radius = 0.0;
    [[unroll]] for (int halving = 0; halving < 6; halving++) {
        stride *= 0.5;
        float s = radius + stride;
        vec2 sums = vec2(0.0);
        [[unroll]] for (int p = POWERS - 1; p >= 0; p--) {
            sums = sums * s + vec2(strain[p], sag[p]);
        }
        radius = sums.x < (1.0 - closing.x * s) * (1.0 - closing.y * s) * (1.0 - sums.y) ? s : radius;
    }
    return radius;
}

// How much of the leading coefficient each power of t may take away. Returns its least size at x.
Size find_sag(float reach) {
    int n = sheets();
    Size leading = times(size(ROW(n, 0)), sized(1.0 / SLACK));
    Size power = sized(1.0);
    [[unroll]] for (int p = 1; p < POWERS; p++) {
        power = times(power, sized(reach));
        sag[p] = over(times(p <= ORDER ? size(ROW(n, min(p, ORDER))) : tails[n], power), leading);
    }
    sag[0] = over(times(near_sums[n], sized(job.roundings * ROUNDING)), leading);
    sag[LINEAR] += over(times(far_sums[n], sized(job.roundings * ROUNDING)), leading);
    return leading;
}

// The left side of the inequality for each root's disc, power by power.
#define EACH_LOAD(j, p) [[unroll]] for (int j = 0; j < SHEETS; j++) [[unroll]] for (int p = 0; p < POWERS; p++)

// The site's `delta` and `straight`.
vec2 certify(vec2 x, float reach) {
    Size leading = find_sag(reach);
    bool is_trusted = is_within(sag[0], 1.0 / 32.0);
    float loads[SHEETS * POWERS];
    EACH_LOAD(j, p) {
        loads[j * POWERS + p] = 0.0;
    }
    vec2 closing = vec2(0.0);
    vec2 sways = vec2(1e-30);
    float to_zero = 1e30;
    EACH_ROOT(k) {
        GET(Root, y, roots, k)
        GET(vec2, tangent, tangents, k)
        GET(vec2, bend, bends, k)
        GET(float, gap, gaps, k)
        Size divisor = leading;
        float nearness[SHEETS];
        float approach = 0.0;
        [[unroll]] for (int j = 0; j < SHEETS; j++) {
            nearness[j] = j == k ? 1.0 / (DISC * gap) : 0.0;
        }
        EACH_OTHER(l, k) {
            float apart = norm(difference(y, roots[l]));
            float rate = norm(tangent - tangents[l]);
            rate = reach * (IS_CURVED ? rate + reach * norm(bend - bends[l]) : rate) / apart;
            divisor = times(divisor, sized(apart));
            nearness[l] = 1.0 / (apart - DISC * gaps[l]);
            approach += rate;
            closing.y = max(closing.y, rate);
        }
        closing.x = max(closing.x, approach);
        float likely = weigh(y, tangent, bend, reach, divisor);
        EACH_LOAD(j, p) {
            loads[j * POWERS + p] += nearness[j] * weights[p];
        }

        // From a change in y to a distance from the curve in the scene, which ends at `height`.
        // Far beyond it, as near a pole, the tolerance has no say.
        float outside = max(norm(y.xy) / job.height, 1.0);
        float speed = norm(tangent);
        float to_scene = 1.0 / norm(vec2(job.height * outside * outside, job.width * speed));
        float square = IS_CURVED ? weights[SQUARE] + min(norm(bend) * reach * reach, 1e30) : weights[SQUARE];
        sways = max(sways, vec2(square, weights[CUBE]) * (outside < 16.0 ? to_scene : 0.0));
        to_zero = outside > 1.0 ? to_zero : min(to_zero, norm(y.xy - job.zero) / max(speed, 1e-30));
        is_trusted = is_trusted && is_in_range(divisor) && weights[0] < gap / 32.0 && is_within(approach, 1e30)
            && is_within(likely, 3e38) && likely * to_scene < clamp(0.25 * job.tolerance, 5e-7, 5e-5);
    }
    EACH_LOAD(j, p) {
        strain[p] = max(j > 0 ? strain[p] : 0.0, loads[j * POWERS + p]);
    }

    // The margin covers the rounding of this function and of the edge test.
    float delta = max(0.98 * reach * largest_radius(closing), 1e-30);
    vec2 room = job.tolerance / sways;
    float straight = reach * min(sqrt(4.0 * room.x), pow(max(8.0 * room.y, 1e-30), 1.0 / 3.0));
    // ln |y| and arg y are steep round a zero of y, where the surface itself may be flat.
    straight = min(straight, max(0.8 * to_zero, 0.4 * sqrt(job.tolerance) * job.width));
    return is_trusted && strain[0] < 0.5 ? vec2(delta, straight) : vec2(0.0);
}
