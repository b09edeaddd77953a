// The shape of f: which terms w^k u^l it may have. Only a change of shape compiles a pipeline.
//
// Row k has the terms up to u^row_degree(k), and no row is longer than the one below it.
#ifndef SHAPE_GLSL
#define SHAPE_GLSL

layout(constant_id = 0) const int SHEETS = 2;
// The rows' degrees, a byte each, from row 0 up.
layout(constant_id = 1) const int DEGREES_0 = 1;
layout(constant_id = 2) const int DEGREES_1 = 0;
layout(constant_id = 3) const int DEGREES_2 = 0;
layout(constant_id = 4) const int DEGREES_3 = 0;
layout(constant_id = 5) const int DEGREES_4 = 0;
layout(constant_id = 6) const int DEGREES_5 = 0;
layout(constant_id = 7) const int DEGREES_6 = 0;
layout(constant_id = 8) const int DEGREES_7 = 0;
layout(constant_id = 9) const int DEGREES_8 = 0;

int row_degree(int k) {
    int word = k < 4 ? DEGREES_0 : k < 8 ? DEGREES_1 : k < 12 ? DEGREES_2 : k < 16 ? DEGREES_3
        : k < 20 ? DEGREES_4 : k < 24 ? DEGREES_5 : k < 28 ? DEGREES_6 : k < 32 ? DEGREES_7 : DEGREES_8;
    return (word >> (8 * (k & 3))) & 255;
}

// action(0) to action(SHEETS), spelt out. Mesa unrolls no loop whose inner loop's bound depends on
// it; this way each row's own loop has a constant bound.
#define ONE_ROW(action, k) if (k <= SHEETS) action((k));
#define TWO_ROWS(action, k) ONE_ROW(action, k) ONE_ROW(action, k + 1)
#define EIGHT_ROWS(action, k) TWO_ROWS(action, k) TWO_ROWS(action, k + 2) TWO_ROWS(action, k + 4) TWO_ROWS(action, k + 6)
#define ALL_ROWS(action) EIGHT_ROWS(action, 0) EIGHT_ROWS(action, 8) EIGHT_ROWS(action, 16) EIGHT_ROWS(action, 24) ONE_ROW(action, 32)

#endif
