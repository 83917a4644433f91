// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes the calls that no safe crate makes, and prints the answers as lines of numbers.
 *
 *   ask vsync FBDEV COUNT              the time before, and after each FBIO_WAITFORVSYNC
 *   ask pan FBDEV COUNT ROW            the same for FBIOPAN_DISPLAY, to ROW and 0 in turn
 *   ask mode FBDEV WIDTH HEIGHT BITS   what FBIOPUT_VSCREENINFO makes of these
 *   ask fill FBDEV BYTE                the time after filling a mapping and calling fsync
 *   ask vblank CARD COUNT              the count and time stamp of the vblank COUNT from now
 *   ask sequence CARD CRTC             those of the last vblank, and of an event two later
 *   ask visit TTY NUMBER               nothing; takes that console for graphics, and goes back to 1
 *
 * Times are nanoseconds on the monotonic clock.
 */

#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include <drm/drm.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>

#define MUST(call) do { if ((call) < 0) err(EXIT_FAILURE, "%s", #call); } while (0)

static void print_time(void)
{
	struct timespec now;

	MUST(clock_gettime(CLOCK_MONOTONIC, &now));
	printf("%lld\n", now.tv_sec * 1000000000LL + now.tv_nsec);
}

static void vsync(int fd, int count)
{
	__u32 crtc = 0;

	for (print_time(); count--; print_time())
		MUST(ioctl(fd, FBIO_WAITFORVSYNC, &crtc));
}

static void pan(int fd, int count, int row)
{
	struct fb_var_screeninfo mode;

	MUST(ioctl(fd, FBIOGET_VSCREENINFO, &mode));
	for (print_time(); count--; print_time()) {
		mode.yoffset = row - mode.yoffset;
		MUST(ioctl(fd, FBIOPAN_DISPLAY, &mode));
	}
}

static void mode(int fd, int width, int height, int bits)
{
	struct fb_var_screeninfo mode;

	MUST(ioctl(fd, FBIOGET_VSCREENINFO, &mode));
	mode.xres = mode.xres_virtual = width;
	mode.yres = mode.yres_virtual = height;
	mode.bits_per_pixel = bits;
	MUST(ioctl(fd, FBIOPUT_VSCREENINFO, &mode));
	printf("%u %u %u\n", mode.xres, mode.yres, mode.bits_per_pixel);
}

static void fill(int fd, int byte)
{
	struct fb_fix_screeninfo fixed;
	void *pixels;

	MUST(ioctl(fd, FBIOGET_FSCREENINFO, &fixed));
	pixels = mmap(NULL, fixed.smem_len, PROT_WRITE, MAP_SHARED, fd, 0);
	if (pixels == MAP_FAILED)
		err(EXIT_FAILURE, "mmap");

	/* Whatever opening has set going is over after this. */
	MUST(fsync(fd));
	memset(pixels, byte, fixed.smem_len);
	MUST(fsync(fd));
	print_time();
}

static void vblank(int fd, int count)
{
	union drm_wait_vblank wait = { .request = { _DRM_VBLANK_RELATIVE, count, 0 } };

	MUST(ioctl(fd, DRM_IOCTL_WAIT_VBLANK, &wait));
	printf("%u %lld\n", wait.reply.sequence,
	       wait.reply.tval_sec * 1000000000LL + wait.reply.tval_usec * 1000);
}

static void sequence(int fd, int crtc)
{
	struct drm_crtc_get_sequence last = { .crtc_id = crtc };
	struct drm_crtc_queue_sequence queue = { .crtc_id = crtc };
	struct drm_event_crtc_sequence event;

	MUST(ioctl(fd, DRM_IOCTL_CRTC_GET_SEQUENCE, &last));
	queue.sequence = last.sequence + 2;
	MUST(ioctl(fd, DRM_IOCTL_CRTC_QUEUE_SEQUENCE, &queue));
	MUST(read(fd, &event, sizeof(event)));
	printf("%llu %lld\n%llu %lld\n", last.sequence, last.sequence_ns, event.sequence,
	       event.time_ns);
}

static void visit(int fd, int number)
{
	/* The kernel leaves a console with graphics only when its owner agrees. */
	struct vt_mode owned = { .mode = VT_PROCESS, .relsig = SIGUSR1, .acqsig = SIGWINCH };
	sigset_t release;

	sigemptyset(&release);
	sigaddset(&release, owned.relsig);
	MUST(sigprocmask(SIG_BLOCK, &release, NULL));
	MUST(ioctl(fd, VT_ACTIVATE, number));
	MUST(ioctl(fd, VT_WAITACTIVE, number));
	MUST(ioctl(fd, VT_SETMODE, &owned));
	MUST(ioctl(fd, KDSETMODE, KD_GRAPHICS));

	MUST(ioctl(fd, VT_ACTIVATE, 1));
	MUST(sigwaitinfo(&release, NULL));
	MUST(ioctl(fd, VT_RELDISP, 1));
	MUST(ioctl(fd, VT_WAITACTIVE, 1));
	MUST(ioctl(fd, KDSETMODE, KD_TEXT));
}

int main(int argc, char **argv)
{
	int fd;

	if (argc < 4)
		errx(EXIT_FAILURE, "usage: ask WHAT DEVICE NUMBER...");

	MUST(fd = open(argv[2], O_RDWR));
	if (!strcmp(argv[1], "vsync"))
		vsync(fd, atoi(argv[3]));
	else if (!strcmp(argv[1], "pan") && argc == 5)
		pan(fd, atoi(argv[3]), atoi(argv[4]));
	else if (!strcmp(argv[1], "mode") && argc == 6)
		mode(fd, atoi(argv[3]), atoi(argv[4]), atoi(argv[5]));
	else if (!strcmp(argv[1], "fill"))
		fill(fd, atoi(argv[3]));
	else if (!strcmp(argv[1], "vblank"))
		vblank(fd, atoi(argv[3]));
	else if (!strcmp(argv[1], "sequence"))
		sequence(fd, atoi(argv[3]));
	else if (!strcmp(argv[1], "visit"))
		visit(fd, atoi(argv[3]));
	else
		errx(EXIT_FAILURE, "there is no such question as %s", argv[1]);
	return EXIT_SUCCESS;
}
