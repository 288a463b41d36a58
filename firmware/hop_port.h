/* All that the core needs from a board. A port defines these four functions. None may block. */
#ifndef HOP_PORT_H
#define HOP_PORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HOP_GAUGES 6

/* The port's own state, which the core only hands back. A port that needs none passes NULL. */
typedef struct hop_port hop_port;

/* The inputs at one instant. Times and counts may wrap. */
typedef struct {
    uint32_t time; /* microseconds */
    uint32_t body_count;
    uint32_t leg_count;
    int16_t gauges[HOP_GAUGES];
    bool stop_pressed;
    bool drive_fault;
} hop_inputs;

/* Latch the clock, both encoders, the gauges and the two switches. */
void hop_port_sense(hop_port *port, hop_inputs *inputs);

/* Command a current in A; a positive one lengthens the leg. Unless `enabled`, it is 0. */
void hop_port_drive(hop_port *port, bool enabled, double current);

/* Move at most `room` received bytes to `bytes`, and return how many. */
size_t hop_port_receive(hop_port *port, uint8_t *bytes, size_t room);

/* Queue one frame for the host, or drop it if the queue is full. */
void hop_port_send(hop_port *port, const uint8_t *bytes, size_t size);

#endif
