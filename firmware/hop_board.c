/* The messages of docs/protocol.md. */
#include "hop_board.h"

#include <math.h>

#include "hop_fields.h"

enum { HELLO = 0x01, CONFIGURE, REQUEST, COMMAND, IDENTITY = 0x81, ACK, SAMPLE };
enum { HELLO_SIZE = 3, CONFIGURE_SIZE = 107, REQUEST_SIZE = 11, COMMAND_SIZE = 55 };
enum { ARM = 1, DISARM, RESET, TRIP, GO_LIMP };
enum { SATURATED = 1, CONFIGURED = 2, STOP_PRESSED = 4, DRIVE_FAULT = 8 };

#define HEAT_UNIT 1e-4

static void send(hop_board *board, const uint8_t *body, const uint8_t *end) {
    uint8_t frame[HOP_MAX_ENCODED];
    hop_port_send(board->port, frame, hop_frame_encode(body, (size_t)(end - body), frame));
}

static void count_epoch(hop_board *board) {
    if (board->state != board->leg.state || board->fault != board->leg.fault) board->epoch++;
    board->state = board->leg.state;
    board->fault = board->leg.fault;
}

static void send_identity(hop_board *board) {
    uint8_t body[HOP_MAX_BODY], *at = body;
    hop_put(&at, IDENTITY, 1);
    hop_put(&at, HOP_DEVICE_ID, 4);
    hop_put(&at, HOP_PROTOCOL_VERSION, 2);
    hop_put(&at, HOP_FIRMWARE_VERSION, 2);
    hop_put(&at, board->boot, 4);
    send(board, body, at);
}

static void send_ack(hop_board *board, uint32_t number, hop_refusal refusal) {
    uint8_t body[HOP_MAX_BODY], *at = body;
    count_epoch(board);
    hop_put(&at, ACK, 1);
    hop_put(&at, number, 2);
    hop_put(&at, refusal, 1);
    hop_put(&at, board->state, 1);
    hop_put(&at, board->fault, 1);
    hop_put(&at, board->epoch, 2);
    send(board, body, at);
}

static uint32_t flags(const hop_board *board) {
    return (board->leg.saturated ? SATURATED : 0u) | (board->configured ? CONFIGURED : 0u) |
           (board->inputs.stop_pressed ? STOP_PRESSED : 0u) |
           (board->inputs.drive_fault ? DRIVE_FAULT : 0u);
}

static void send_sample(hop_board *board) {
    const hop_leg *leg = &board->leg;
    double heat = leg->heat / HEAT_UNIT + 0.5;
    uint8_t body[HOP_MAX_BODY], *at = body;
    hop_put(&at, SAMPLE, 1);
    hop_put(&at, board->sequence++, 2);
    hop_put(&at, board->inputs.time, 4);
    hop_put(&at, board->inputs.body_count, 4);
    hop_put(&at, board->inputs.leg_count, 4);
    for (int i = 0; i < HOP_GAUGES; i++) hop_put(&at, (uint16_t)board->inputs.gauges[i], 2);
    hop_put_float(&at, (float)leg->force);
    hop_put(&at, leg->command.sequence, 4);
    hop_put(&at, leg->command.switches, 1);
    hop_put(&at, leg->state, 1);
    hop_put(&at, leg->fault, 1);
    hop_put(&at, flags(board), 1);
    hop_put(&at, heat < UINT16_MAX ? (uint16_t)heat : UINT16_MAX, 2);
    hop_put(&at, board->epoch, 2);
    send(board, body, at);
}

static hop_refusal configure(hop_board *board, const uint8_t *at) {
    uint32_t boot = hop_take(&at, 4);
    uint32_t home_count = hop_take(&at, 4);
    double home_length = hop_take_double(&at);
    double leg_step = hop_take_double(&at);
    hop_rig rig;
    rig.mid_stroke = hop_take_double(&at);
    rig.stroke = hop_take_double(&at);
    rig.force_limit = hop_take_double(&at);
    rig.force_constant = hop_take_double(&at);
    rig.friction = hop_take_double(&at);
    rig.current_lag = hop_take_double(&at);
    rig.continuous_force = hop_take_double(&at);
    rig.thermal_time = hop_take_double(&at);
    rig.safe_stiffness = hop_take_double(&at);
    rig.safe_damping = hop_take_double(&at);

    if (boot != board->boot) return HOP_REFUSED_STALE;
    bool sound = fabs(home_length) <= 1e3 && fabs(leg_step) <= 1 && leg_step != 0;
    hop_refusal refusal = sound ? hop_leg_configure(&board->leg, &rig) : HOP_REFUSED_BAD_VALUE;
    if (refusal) return refusal;
    board->home_count = home_count;
    board->home_length = home_length;
    board->leg_step = leg_step;
    board->configured = true;
    return HOP_DONE;
}

static hop_refusal request(hop_board *board, const uint8_t *at) {
    uint32_t action = hop_take(&at, 1);
    uint32_t boot = hop_take(&at, 4);
    uint32_t epoch = hop_take(&at, 2);
    uint32_t fault = hop_take(&at, 1);
    bool stale = boot != board->boot || epoch != board->epoch;
    if (fault == HOP_FAULT_NONE || fault >= HOP_FAULT_COUNT) fault = HOP_FAULT_EMERGENCY_STOP;

    switch (action) {
    case ARM:
        if (stale) return HOP_REFUSED_STALE;
        return board->configured ? hop_leg_arm(&board->leg) : HOP_REFUSED_NOT_CONFIGURED;
    case DISARM:
        hop_leg_disarm(&board->leg);
        return HOP_DONE;
    case RESET:
        if (stale) return HOP_REFUSED_STALE;
        if (flags(board) & (STOP_PRESSED | DRIVE_FAULT)) return HOP_REFUSED_CAUSE_PERSISTS;
        return hop_leg_reset(&board->leg);
    case TRIP:
        hop_leg_trip(&board->leg, (hop_fault)fault);
        return HOP_DONE;
    case GO_LIMP:
        hop_leg_go_limp(&board->leg, (hop_fault)fault);
        return HOP_DONE;
    default:
        return HOP_REFUSED_BAD_VALUE;
    }
}

static hop_spring take_spring(const uint8_t **cursor) {
    hop_spring spring;
    spring.stiffness = hop_take_double(cursor);
    spring.rest_length = hop_take_double(cursor);
    spring.damping = hop_take_double(cursor);
    return spring;
}

static void command(hop_board *board, const uint8_t *at) {
    hop_command taken;
    taken.sequence = hop_take(&at, 4);
    taken.switches = (uint8_t)hop_take(&at, 1);
    taken.armed = hop_take(&at, 1) != 0;
    taken.spring = take_spring(&at);
    taken.next_spring = take_spring(&at);
    /* The watchdog's clock stands until then, so an earlier command would pass for a fresh one. */
    if (board->configured) hop_leg_command(&board->leg, &taken);
}

static void obey(hop_board *board, const uint8_t *at, size_t size) {
    uint32_t type = hop_take(&at, 1);
    if (type == COMMAND && size == COMMAND_SIZE) {
        command(board, at);
    } else if (type == HELLO && size == HELLO_SIZE) {
        send_identity(board);
    } else if (type == CONFIGURE && size == CONFIGURE_SIZE) {
        uint32_t number = hop_take(&at, 2);
        send_ack(board, number, configure(board, at));
    } else if (type == REQUEST && size == REQUEST_SIZE) {
        uint32_t number = hop_take(&at, 2);
        send_ack(board, number, request(board, at));
    }
}

static void listen_to_host(hop_board *board) {
    uint8_t bytes[HOP_BYTES_PER_TICK];
    size_t count = hop_port_receive(board->port, bytes, sizeof bytes);
    for (size_t i = 0; i < count; i++) {
        size_t size = hop_frame_parse(&board->parser, bytes[i]);
        if (size) obey(board, board->parser.bytes, size);
    }
}

static double leg_length(const hop_board *board) {
    uint32_t up = board->inputs.leg_count - board->home_count;
    double counts = up <= INT32_MAX ? (double)up : (double)up - 4294967296.0;
    return board->home_length + counts * board->leg_step;
}

void hop_board_start(hop_board *board, hop_port *port, uint32_t boot) {
    *board = (hop_board){.port = port, .boot = boot};
    hop_leg_start(&board->leg);
    hop_port_drive(port, false, 0);
    send_identity(board);
}

void hop_board_tick(hop_board *board) {
    hop_leg *leg = &board->leg;
    hop_port_sense(board->port, &board->inputs);
    if (board->inputs.stop_pressed) hop_leg_trip(leg, HOP_FAULT_EMERGENCY_STOP);
    if (board->inputs.drive_fault) hop_leg_trip(leg, HOP_FAULT_DRIVE);
    count_epoch(board);
    listen_to_host(board);
    if (board->configured) hop_leg_tick(leg, leg_length(board));
    hop_port_drive(board->port, hop_leg_driven(leg), leg->current);
    count_epoch(board);
    send_sample(board);
}
