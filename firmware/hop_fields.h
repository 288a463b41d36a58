/* Little-endian fields, at any alignment. Each call moves the cursor past its field. */
#ifndef HOP_FIELDS_H
#define HOP_FIELDS_H

#include <stdint.h>
#include <string.h>

typedef char hop_needs_ieee_754_sizes[sizeof(double) == 8 && sizeof(float) == 4 ? 1 : -1];

static inline uint32_t hop_take(const uint8_t **cursor, int size) {
    uint32_t value = 0;
    for (int i = 0; i < size; i++) value |= (uint32_t)*(*cursor)++ << 8 * i;
    return value;
}

static inline double hop_take_double(const uint8_t **cursor) {
    uint64_t bits = hop_take(cursor, 4);
    bits |= (uint64_t)hop_take(cursor, 4) << 32;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline void hop_put(uint8_t **cursor, uint32_t value, int size) {
    for (int i = 0; i < size; i++) *(*cursor)++ = (uint8_t)(value >> 8 * i);
}

static inline void hop_put_float(uint8_t **cursor, float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    hop_put(cursor, bits, 4);
}

#endif
