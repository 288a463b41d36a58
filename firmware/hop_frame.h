/* Frames on the line: 0, COBS(body, CRC-32 of the body), 0. */
#ifndef HOP_FRAME_H
#define HOP_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HOP_MAX_FRAME 128 /* bytes between two delimiters */
#define HOP_CRC_SIZE 4
#define HOP_MAX_BODY (HOP_MAX_FRAME - 1 - HOP_CRC_SIZE)
#define HOP_MAX_ENCODED (HOP_MAX_FRAME + 2)

/* All zeros is a parser that has seen nothing. */
typedef struct {
    uint8_t bytes[HOP_MAX_FRAME];
    size_t size;
    bool overlong;
} hop_parser;

/* Take one byte. If it ends a good frame, return the size of the body, which stays at the start of
 * `parser->bytes` until the next call. Otherwise return 0. */
size_t hop_frame_parse(hop_parser *parser, uint8_t byte);

/* Frame a body of at most HOP_MAX_BODY bytes, and return the frame's size. */
size_t hop_frame_encode(const uint8_t *body, size_t size, uint8_t frame[HOP_MAX_ENCODED]);

#endif
