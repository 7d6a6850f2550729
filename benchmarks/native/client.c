/* The one master of every timed run: it sends ready-made queries in turn and notes when each reply begins.
 *
 *   client FD[,FD] COUNT SECONDS PAUSE_US REPLY_BYTES QUERY_HEX...
 *
 * FD is an open line or socket; two of them are polled in turn.
 * It stops after COUNT exchanges or SECONDS, then prints a line for each:
 * nanoseconds from the call of write() to the reply's first bytes, that call's own duration, and when it was made.
 * A missing or wrong reply ends it with status 1.
 */
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { MAX_FRAME = 260, PATIENCE_SECONDS = 5 };

struct query { uint8_t bytes[MAX_FRAME]; size_t size; };
struct exchange { int64_t wait, write, began; };

static int64_t now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static void fail(const char *why)
{
    fprintf(stderr, "client: %s\n", why);
    exit(1);
}

static void parse(const char *hex, struct query *query)
{
    while (query->size < MAX_FRAME && sscanf(hex + 2 * query->size, "%2hhx", &query->bytes[query->size]) == 1)
        query->size++;
}

/* A socket has a time-out of its own, which saves a system call in each exchange. */
static size_t receive(int fd, int is_socket, uint8_t *into, size_t room)
{
    struct pollfd line = {fd, POLLIN, 0};
    if (!is_socket && poll(&line, 1, 1000 * PATIENCE_SECONDS) != 1)
        fail("no reply");
    ssize_t got = read(fd, into, room);
    if (got <= 0)
        fail("no reply, or the slave hung up");
    return got;
}

int main(int argc, char **argv)
{
    if (argc < 7)
        fail("too few arguments");
    int fds[2], slaves = sscanf(argv[1], "%d,%d", &fds[0], &fds[1]), kinds = argc - 6;
    long count = atol(argv[2]), pause = atol(argv[4]), done = 0;
    size_t reply_size = atol(argv[5]);
    struct query *queries = calloc(kinds, sizeof *queries);
    struct exchange *exchanges = calloc(count, sizeof *exchanges);
    if (!queries || !exchanges)
        fail("out of memory");
    for (int kind = 0; kind < kinds; kind++)
        parse(argv[6 + kind], &queries[kind]);
    struct timeval patience = {PATIENCE_SECONDS, 0};
    int is_socket = !setsockopt(fds[0], SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    size_t unit_at = is_socket ? 6 : 0;

    for (int64_t stop = now() + atof(argv[3]) * 1e9; done < count && now() < stop; done++) {
        const struct query *query = &queries[done % kinds];
        int fd = fds[done % slaves];
        uint8_t reply[2 * MAX_FRAME];
        if (pause)
            usleep(pause);
        int64_t began = now();
        if (write(fd, query->bytes, query->size) != (ssize_t)query->size)
            fail("cannot send");
        int64_t written = now();
        size_t got = receive(fd, is_socket, reply, sizeof reply);
        exchanges[done] = (struct exchange){now() - began, written - began, began};
        while (got < reply_size)
            got += receive(fd, is_socket, reply + got, sizeof reply - got);
        if (got != reply_size || memcmp(reply + unit_at, query->bytes + unit_at, 2))
            fail("a reply has the wrong length, unit or function");
    }
    for (struct exchange *each = exchanges; each < exchanges + done; each++)
        printf("%lld %lld %lld\n", (long long)each->wait, (long long)each->write, (long long)each->began);
    return 0;
}
