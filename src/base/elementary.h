/* Elementary functions that give the same bits on every machine.
 *
 * Those of the C library differ in the last bit between libraries, and between processors with and
 * without fused multiply-add, and one bit can send a search another way. These use only operations
 * that IEEE 754 rounds exactly. They are accurate to a few units in the last place; a power loses
 * more the further its result is from 1. `make lint` fails if a solver calls the library's. */
#pragma once

#define SNUG_PI 3.14159265358979323846

/* For angles of up to a million radians in either direction. */
void snug_sine_cosine(double radians, double *sine, double *cosine);

double snug_atan2(double y, double x);
double snug_exp(double x);
double snug_log(double x);

/* Exact when `x` is a power of two. */
double snug_log2(double x);

/* A small whole exponent is done by multiplying, so its base may be negative, and powers of two and
 * of ten are as exact as they can be. */
double snug_pow(double base, double exponent);
