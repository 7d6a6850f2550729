/* No slave at all: it answers any read with zeros at once, and so shows what the client and the kernel cost.
 *
 *   floor tcp PORT | [wait] rtu DEVICE BAUD
 *
 * With `wait` it first sleeps for t3.5, and so shows how punctual a sleeping program can be on this machine.
 */
#include <arpa/inet.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

static void serve(int fd, int unit_at, int check_size, int wait_us)
{
    uint8_t query[260], reply[600] = {0};
    while (read(fd, query, sizeof query) >= unit_at + 6) {
        if (wait_us)
            usleep(wait_us);
        memcpy(reply, query, unit_at + 2);
        if (write(fd, reply, unit_at + 3 + 2 * query[unit_at + 5] + check_size) < 0)
            break;
    }
    close(fd);
}

int main(int argc, char **argv)
{
    if (argc == 3 && !strcmp(argv[1], "tcp")) {
        struct sockaddr_in address = {AF_INET, htons(atoi(argv[2])), {htonl(INADDR_LOOPBACK)}, {0}};
        int listener = socket(AF_INET, SOCK_STREAM, 0), connection;
        if (!bind(listener, (struct sockaddr *)&address, sizeof address) && !listen(listener, 1))
            while ((connection = accept(listener, NULL, NULL)) >= 0)
                serve(connection, 6, 0, 0);
    } else if (argc == 4) {
        serve(open(argv[2], O_RDWR | O_NOCTTY), 0, 2, 0);
    } else if (argc == 5) {
        int baud = atoi(argv[4]);
        /* The kernel would otherwise add up to 50 us to each sleep. */
        prctl(PR_SET_TIMERSLACK, 1);
        serve(open(argv[3], O_RDWR | O_NOCTTY), 0, 2, baud > 19200 ? 1750 : 38500000 / baud + 1);
    }
    perror("floor");
    return 1;
}
