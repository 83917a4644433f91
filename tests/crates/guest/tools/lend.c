// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: lend fence | lend udmabuf MEMFD
 *
 * Makes a file that no safe crate can make, prints its descriptor for the agent to take, and waits
 * for the end of its input. A fence is signalled then.
 */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/udmabuf.h>

/* sw_sync is a debugging aid, and has no public header. */
struct fence_request {
	__u32 value;
	char name[32];
	__s32 fd;
};

#define TIMELINE_ADD_FENCE	_IOWR('W', 0, struct fence_request)
#define TIMELINE_ADVANCE	_IOW('W', 1, __u32)

static int must(int result, const char *what)
{
	if (result < 0)
		err(EXIT_FAILURE, "cannot %s", what);
	return result;
}

static void lend(int fd)
{
	must(dprintf(STDOUT_FILENO, "%d\n", fd), "print");
	while (getchar() != EOF)
		;
}

static void lend_fence(void)
{
	int timeline = must(open("/sys/kernel/debug/sync/sw_sync", O_RDWR), "open sw_sync");
	struct fence_request fence = { .value = 1 };

	must(ioctl(timeline, TIMELINE_ADD_FENCE, &fence), "make a fence");
	lend(fence.fd);
	must(ioctl(timeline, TIMELINE_ADVANCE, &fence.value), "signal the fence");
}

static void lend_udmabuf(int memfd)
{
	int device = must(open("/dev/udmabuf", O_RDWR), "open udmabuf");
	struct udmabuf_create buffer = {
		.memfd = memfd,
		.size = must(lseek(memfd, 0, SEEK_END), "measure the memory"),
	};

	lend(must(ioctl(device, UDMABUF_CREATE, &buffer), "make a dma-buf"));
}

int main(int argc, char **argv)
{
	if (argc == 2 && !strcmp(argv[1], "fence"))
		lend_fence();
	else if (argc == 3 && !strcmp(argv[1], "udmabuf"))
		lend_udmabuf(atoi(argv[2]));
	else
		errx(EXIT_FAILURE, "usage: lend fence | lend udmabuf MEMFD");
	return EXIT_SUCCESS;
}
