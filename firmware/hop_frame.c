#include "hop_frame.h"

static uint32_t crc32(const uint8_t *bytes, size_t size) {
    uint32_t crc = 0xFFFFFFFFu;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xEDB88320u : 0);
    }
    return ~crc;
}

/* Undo COBS in place, and return the new size, or 0. No frame is long enough for the code 255. */
static size_t unstuff(uint8_t *bytes, size_t size) {
    size_t from = 0, to = 0;
    while (from < size) {
        size_t block_end = from + bytes[from];
        if (block_end > size) return 0;
        for (from++; from < block_end; from++) bytes[to++] = bytes[from];
        if (from < size) bytes[to++] = 0;
    }
    return to;
}

static size_t checked_body(const uint8_t *bytes, size_t size) {
    if (size <= HOP_CRC_SIZE) return 0;
    size -= HOP_CRC_SIZE;
    uint32_t crc = crc32(bytes, size);
    for (size_t i = 0; i < HOP_CRC_SIZE; i++) {
        if (bytes[size + i] != (uint8_t)(crc >> 8 * i)) return 0;
    }
    return size;
}

size_t hop_frame_parse(hop_parser *parser, uint8_t byte) {
    if (byte != 0) {
        if (parser->size < HOP_MAX_FRAME) {
            parser->bytes[parser->size++] = byte;
        } else {
            parser->overlong = true;
        }
        return 0;
    }
    size_t size = parser->overlong ? 0 : unstuff(parser->bytes, parser->size);
    parser->size = 0;
    parser->overlong = false;
    return checked_body(parser->bytes, size);
}

size_t hop_frame_encode(const uint8_t *body, size_t size, uint8_t frame[HOP_MAX_ENCODED]) {
    uint32_t crc = crc32(body, size);
    size_t code = 1, end = 2;
    frame[0] = 0;
    for (size_t i = 0; i < size + HOP_CRC_SIZE; i++, end++) {
        frame[end] = i < size ? body[i] : (uint8_t)(crc >> 8 * (i - size));
        if (frame[end] == 0) {
            frame[code] = (uint8_t)(end - code);
            code = end;
        }
    }
    frame[code] = (uint8_t)(end - code);
    frame[end] = 0;
    return end + 1;
}
