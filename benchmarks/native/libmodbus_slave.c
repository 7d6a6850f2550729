/* Unit 1 with 300 holding registers, written as libmodbus's manual shows.
 *
 *   libmodbus_slave tcp PORT | rtu DEVICE BAUD
 */
#include <errno.h>
#include <modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void serve(modbus_t *context, modbus_mapping_t *registers)
{
    uint8_t query[MODBUS_MAX_ADU_LENGTH];
    for (;;) {
        int size = modbus_receive(context, query);
        if (size > 0)
            modbus_reply(context, query, size, registers);
        /* A broken frame is no reason to stop; a closed line is. */
        else if (size < 0 && errno < MODBUS_ENOBASE && errno != ETIMEDOUT)
            return;
    }
}

int main(int argc, char **argv)
{
    modbus_mapping_t *registers = modbus_mapping_new(0, 0, 300, 0);
    if (argc == 3 && !strcmp(argv[1], "tcp")) {
        modbus_t *context = modbus_new_tcp("127.0.0.1", atoi(argv[2]));
        int listener = modbus_tcp_listen(context, 1);
        while (listener >= 0 && modbus_tcp_accept(context, &listener) >= 0) {
            serve(context, registers);
            modbus_close(context);
        }
    } else if (argc == 4) {
        modbus_t *context = modbus_new_rtu(argv[2], atoi(argv[3]), 'N', 8, 1);
        if (!modbus_set_slave(context, 1) && !modbus_connect(context))
            serve(context, registers);
    }
    fprintf(stderr, "libmodbus_slave: %s\n", modbus_strerror(errno));
    return 1;
}
