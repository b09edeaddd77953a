#version 450
// Draws silhouettes and crossings, for a G-buffer of one sample to the pixel.
#include "single_sample.glsl"
#include "outline.glsl"
