/* The port to a plain block of memory, which hop_sim/emulator/core.py fills and reads. */
#include <string.h>

#include "hop_board.h"

struct hop_port {
    hop_inputs inputs;
    double current;
    const uint8_t *received;
    size_t received_size;
    size_t sent_size;
    uint8_t sent[1024];
    uint8_t state;
    uint8_t fault;
    uint8_t switches;
};

void hop_port_sense(hop_port *port, hop_inputs *inputs) { *inputs = port->inputs; }

void hop_port_drive(hop_port *port, bool enabled, double current) {
    port->current = enabled ? current : 0;
}

size_t hop_port_receive(hop_port *port, uint8_t *bytes, size_t room) {
    size_t size = port->received_size < room ? port->received_size : room;
    if (size == 0) return 0;
    memcpy(bytes, port->received, size);
    port->received += size;
    port->received_size -= size;
    return size;
}

void hop_port_send(hop_port *port, const uint8_t *bytes, size_t size) {
    if (size > sizeof port->sent - port->sent_size) return;
    memcpy(port->sent + port->sent_size, bytes, size);
    port->sent_size += size;
}

size_t emulator_board_size(void) { return sizeof(hop_board); }

void emulator_start(hop_board *board, hop_port *port, uint32_t boot, uint16_t sequence) {
    hop_board_start(board, port, boot);
    board->sequence = sequence;
}

void emulator_tick(hop_board *board) {
    hop_board_tick(board);
    board->port->state = (uint8_t)board->leg.state;
    board->port->fault = (uint8_t)board->leg.fault;
    board->port->switches = board->leg.command.switches;
}
