/* The motor board's core. A port calls these two functions, from one context. */
#ifndef HOP_BOARD_H
#define HOP_BOARD_H

#include "hop_frame.h"
#include "hop_leg.h"
#include "hop_port.h"

#define HOP_DEVICE_ID 0x42504F48u /* "HOPB" */
#define HOP_PROTOCOL_VERSION 1
#define HOP_FIRMWARE_VERSION 1
#define HOP_BYTES_PER_TICK 256 /* the most that one tick reads, which bounds its time */

typedef struct {
    hop_port *port;
    hop_parser parser;
    hop_leg leg;
    hop_inputs inputs;
    uint32_t boot;
    uint16_t sequence; /* of the next sample */

    uint16_t epoch; /* counts the changes of the two below */
    hop_state state;
    hop_fault fault;

    bool configured;
    uint32_t home_count;
    double home_length, leg_step; /* m */
} hop_board;

/* Start disabled, and announce it. `boot` must differ from that of the start before. */
void hop_board_start(hop_board *board, hop_port *port, uint32_t boot);

/* Call every millisecond: senses, obeys the host, drives the motor and sends a sample. */
void hop_board_tick(hop_board *board);

#endif
