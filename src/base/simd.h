/* Sixteen bytes worked on at once. SSE2 is part of every x86-64 machine; elsewhere the compiler
 * vectorizes the plain loops. */
#ifndef BASE_SIMD_H
#define BASE_SIMD_H

#include <stdint.h>

enum { SIMD_LANES = 16 };

/* The number of lanes in a set of them, a bit each. */
static inline int simd_mask_count(unsigned bits)
{
    bits -= bits >> 1 & 0x5555;
    bits = (bits & 0x3333) + (bits >> 2 & 0x3333);
    return (int)(((bits + (bits >> 4)) & 0x0f0f) * 0x0101 >> 8 & 31);
}

#if defined(__SSE2__) && !defined(PLAIN_LANES)

#include <emmintrin.h>

typedef union {
    __m128i all;
    uint8_t lane[SIMD_LANES];
} simd_bytes;

static inline simd_bytes simd_fill(int byte)
{
    return (simd_bytes){_mm_set1_epi8((char)byte)};
}

/* Sums stop at 255. */
static inline simd_bytes simd_add(simd_bytes a, simd_bytes b)
{
    return (simd_bytes){_mm_adds_epu8(a.all, b.all)};
}

/* Differences stop at 0. */
static inline simd_bytes simd_subtract(simd_bytes a, simd_bytes b)
{
    return (simd_bytes){_mm_subs_epu8(a.all, b.all)};
}

static inline simd_bytes simd_min(simd_bytes a, simd_bytes b)
{
    return (simd_bytes){_mm_min_epu8(a.all, b.all)};
}

static inline simd_bytes simd_or(simd_bytes a, simd_bytes b)
{
    return (simd_bytes){_mm_or_si128(a.all, b.all)};
}

/* Adds one to each count in whose lane a equals b. */
static inline simd_bytes simd_count_equal(simd_bytes counts, simd_bytes a, simd_bytes b)
{
    return (simd_bytes){_mm_sub_epi8(counts.all, _mm_cmpeq_epi8(a.all, b.all))};
}

static inline int simd_total(simd_bytes a)
{
    __m128i halves = _mm_sad_epu8(a.all, _mm_setzero_si128());
    return _mm_cvtsi128_si32(halves) + _mm_extract_epi16(halves, 4);
}

/* A bit for each lane in which a <= b. */
static inline unsigned simd_within(simd_bytes a, simd_bytes b)
{
    return (unsigned)_mm_movemask_epi8(_mm_cmpeq_epi8(_mm_min_epu8(a.all, b.all), a.all));
}

#else

typedef struct {
    _Alignas(SIMD_LANES) uint8_t lane[SIMD_LANES];
} simd_bytes;

static inline simd_bytes simd_fill(int byte)
{
    simd_bytes all;
    for (int i = 0; i < SIMD_LANES; i++)
        all.lane[i] = (uint8_t)byte;
    return all;
}

static inline simd_bytes simd_add(simd_bytes a, simd_bytes b)
{
    for (int i = 0; i < SIMD_LANES; i++)
        a.lane[i] = (uint8_t)(a.lane[i] + b.lane[i] < 255 ? a.lane[i] + b.lane[i] : 255);
    return a;
}

static inline simd_bytes simd_subtract(simd_bytes a, simd_bytes b)
{
    for (int i = 0; i < SIMD_LANES; i++)
        a.lane[i] = (uint8_t)(a.lane[i] > b.lane[i] ? a.lane[i] - b.lane[i] : 0);
    return a;
}

static inline simd_bytes simd_min(simd_bytes a, simd_bytes b)
{
    for (int i = 0; i < SIMD_LANES; i++)
        a.lane[i] = a.lane[i] < b.lane[i] ? a.lane[i] : b.lane[i];
    return a;
}

static inline simd_bytes simd_or(simd_bytes a, simd_bytes b)
{
    for (int i = 0; i < SIMD_LANES; i++)
        a.lane[i] |= b.lane[i];
    return a;
}

static inline simd_bytes simd_count_equal(simd_bytes counts, simd_bytes a, simd_bytes b)
{
    for (int i = 0; i < SIMD_LANES; i++)
        counts.lane[i] += a.lane[i] == b.lane[i];
    return counts;
}

static inline int simd_total(simd_bytes a)
{
    int total = 0;
    for (int i = 0; i < SIMD_LANES; i++)
        total += a.lane[i];
    return total;
}

static inline unsigned simd_within(simd_bytes a, simd_bytes b)
{
    unsigned bits = 0;
    for (int i = 0; i < SIMD_LANES; i++)
        bits |= (unsigned)(a.lane[i] <= b.lane[i]) << i;
    return bits;
}

#endif

#endif
