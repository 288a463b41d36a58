/* Reads streams, each a line of hex. Answers with a line of the bodies that the parser finds.
 * The same bytes go to a whole board, whose current must stay a number. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "hop_board.h"

struct hop_port {
    uint8_t byte;
};

void hop_port_sense(hop_port *port, hop_inputs *inputs) { inputs->leg_count = port->byte - 99u; }

void hop_port_drive(hop_port *port, bool enabled, double current) {
    if (!isfinite(current)) abort();
}

size_t hop_port_receive(hop_port *port, uint8_t *bytes, size_t room) {
    bytes[0] = port->byte;
    return 1;
}

void hop_port_send(hop_port *port, const uint8_t *bytes, size_t size) {
    if (size > HOP_MAX_ENCODED) abort();
}

int main(void) {
    for (char *line = NULL;;) {
        size_t room = 0;
        free(line);
        line = NULL;
        if (getline(&line, &room, stdin) < 0) return free(line), 0;
        hop_port port = {0};
        hop_parser parser = {0};
        hop_board board;
        hop_board_start(&board, &port, 0);
        for (const char *at = line; *at != '\n'; at += 2) {
            port.byte = (uint8_t)strtol((char[]){at[0], at[1], 0}, NULL, 16);
            hop_board_tick(&board);
            size_t size = hop_frame_parse(&parser, port.byte);
            for (size_t i = 0; i < size; i++) printf("%02x", parser.bytes[i]);
            if (size) putchar(' ');
        }
        putchar('\n');
        fflush(stdout);
    }
}
