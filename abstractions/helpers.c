// SPDX-License-Identifier: GPL-2.0-only

/* Symbols for the kernel's inline functions and macros, which Rust cannot call. */

#include "series/newest.h"
#include "errands.h"

#include <linux/anon_inodes.h>
#include <linux/backlight.h>
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/fb.h>
#include <linux/file.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>
#include <linux/workqueue.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_file.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#ifdef __BINDGEN__
static const u32 SSD13XX_FORMAT_XRGB8888 = DRM_FORMAT_XRGB8888;
static const u32 SSD13XX_FORMAT_ARGB8888 = DRM_FORMAT_ARGB8888;
static const u32 SSD13XX_FORMAT_RGB565 = DRM_FORMAT_RGB565;
static const u32 SSD13XX_FORMAT_R8 = DRM_FORMAT_R8;
static const u32 SSD13XX_FORMAT_R1 = DRM_FORMAT_R1;
static const u32 SSD13XX_FORMAT_C1 = DRM_FORMAT_C1;
static const u64 SSD13XX_MODIFIER_LINEAR = DRM_FORMAT_MOD_LINEAR;
static const u64 SSD13XX_MODIFIER_INVALID = DRM_FORMAT_MOD_INVALID;
static const u32 SSD13XX_VISUAL_MONO10 = FB_VISUAL_MONO10;
static const unsigned int SSD13XX_WAIT_FOR_VSYNC = FBIO_WAITFORVSYNC;
static const u16 SSD13XX_PLANE_MAX_SIDE = DRM_SHADOW_PLANE_MAX_WIDTH;
static const int SSD13XX_PLANE_NO_SCALING = DRM_PLANE_NO_SCALING;
static const u32 SSD13XX_MODE_FLAGS_STEREO = DRM_MODE_FLAG_3D_MASK;
static const int SSD13XX_MODE_OK = MODE_OK;
static const int SSD13XX_MODE_ONE_SIZE = MODE_ONE_SIZE;
static const int SSD13XX_MODE_CLOCK_RANGE = MODE_CLOCK_RANGE;
#else
MODULE_INFO(rust_crate, SSD13XX_CRATE);
#endif

void ssd13xx_ndelay(unsigned long nanos)
{
	ndelay(nanos);
}

void ssd13xx_usleep_range(unsigned long min, unsigned long max)
{
	usleep_range(min, max);
}

void *ssd13xx_file_data(struct file *file)
{
	return file->private_data;
}

void ssd13xx_kernel_param_lock(struct module *module)
{
	kernel_param_lock(module);
}

void ssd13xx_kernel_param_unlock(struct module *module)
{
	kernel_param_unlock(module);
}

struct dentry *ssd13xx_debugfs_create_dir(const char *name)
{
	return debugfs_create_dir(name, NULL);
}

void ssd13xx_debugfs_show_u64(const char *name, struct dentry *parent, u64 *value)
{
	debugfs_create_u64(name, 0400, parent, value);
}

void ssd13xx_debugfs_remove(struct dentry *dentry)
{
	debugfs_remove(dentry);
}

void *ssd13xx_bl_get_data(struct backlight_device *backlight)
{
	return bl_get_data(backlight);
}

int ssd13xx_backlight_get_brightness(const struct backlight_device *backlight)
{
	return backlight_get_brightness(backlight);
}

bool ssd13xx_backlight_is_blank(const struct backlight_device *backlight)
{
	return backlight_is_blank(backlight);
}

int ssd13xx_backlight_update_status(struct backlight_device *backlight)
{
	return backlight_update_status(backlight);
}

u32 ssd13xx_i2c_get_functionality(struct i2c_adapter *adapter)
{
	return i2c_get_functionality(adapter);
}

struct i2c_adapter *ssd13xx_i2c_parent_adapter(const struct i2c_adapter *adapter)
{
	return i2c_parent_is_i2c_adapter(adapter);
}

/* Adapters without 10-bit addresses drop the upper bits. */
static int is_bound_at(struct device *dev, void *address)
{
	struct i2c_client *client = i2c_verify_client(dev);

	return client && dev->driver && !((client->addr ^ *(u16 *)address) & 0x7f);
}

static int leads_to_bound_at(struct device *dev, void *address)
{
	return i2c_verify_adapter(dev) ? device_for_each_child(dev, address, leads_to_bound_at) :
					 is_bound_at(dev, address);
}

/* Whether a driver has a chip that would hear this address, on either side of any multiplexer. */
bool ssd13xx_i2c_address_is_taken(struct i2c_adapter *adapter, u16 address)
{
	bool is_taken = leads_to_bound_at(&adapter->dev, &address);

	while (!is_taken && (adapter = i2c_parent_is_i2c_adapter(adapter)))
		is_taken = device_for_each_child(&adapter->dev, &address, is_bound_at);
	return is_taken;
}

size_t ssd13xx_spi_max_transfer_size(struct spi_device *spi)
{
	return spi_max_transfer_size(spi);
}

bool ssd13xx_spi_is_bpw_supported(struct spi_device *spi, u32 bits)
{
	return spi_is_bpw_supported(spi, bits);
}

int ssd13xx_spi_write(struct spi_device *spi, const void *bytes, unsigned int len, u8 bits)
{
	/* A frame can have hundreds, so the two are cleared at one go. */
	struct {
		struct spi_message message;
		struct spi_transfer transfer;
	} one = { .transfer = { .tx_buf = bytes, .len = len, .bits_per_word = bits } };

	spi_message_init_no_memset(&one.message);
	spi_message_add_tail(&one.transfer, &one.message);
	return spi_sync(spi, &one.message);
}

/* Rust has no static mutex that is ready before the module's first code runs. */
static DEFINE_MUTEX(shared_lines_lock);

void ssd13xx_lock_shared_lines(void)
{
	mutex_lock(&shared_lines_lock);
}

void ssd13xx_unlock_shared_lines(void)
{
	mutex_unlock(&shared_lines_lock);
}

struct pwm_device *ssd13xx_pwm_get(struct device *dev)
{
	return pwm_get(dev, NULL);
}

void ssd13xx_pwm_put(struct pwm_device *pwm)
{
	pwm_put(pwm);
}

void ssd13xx_pwm_init_state(const struct pwm_device *pwm, struct pwm_state *state)
{
	pwm_init_state(pwm, state);
}

int ssd13xx_pwm_apply(struct pwm_device *pwm, const struct pwm_state *state)
{
	return pwm_apply_might_sleep(pwm, state);
}

bool ssd13xx_drm_dev_is_unplugged(struct drm_device *drm)
{
	return drm_dev_is_unplugged(drm);
}

void ssd13xx_drm_framebuffer_get(struct drm_framebuffer *fb)
{
	drm_framebuffer_get(fb);
}

void ssd13xx_drm_framebuffer_put(struct drm_framebuffer *fb)
{
	drm_framebuffer_put(fb);
}

void ssd13xx_drm_atomic_commit_get(struct drm_atomic_commit *commit)
{
	drm_atomic_commit_get(commit);
}

void ssd13xx_drm_atomic_commit_put(struct drm_atomic_commit *commit)
{
	drm_atomic_commit_put(commit);
}

bool ssd13xx_needs_modeset(const struct drm_crtc_state *state)
{
	return drm_atomic_crtc_needs_modeset(state);
}

struct drm_crtc_state *ssd13xx_new_crtc_state(struct drm_atomic_commit *commit,
					      struct drm_crtc *crtc)
{
	return drm_atomic_get_new_crtc_state(commit, crtc);
}

struct drm_plane_state *ssd13xx_new_plane_state(struct drm_atomic_commit *commit,
						struct drm_plane *plane)
{
	return drm_atomic_get_new_plane_state(commit, plane);
}

struct drm_plane_state *ssd13xx_old_plane_state(struct drm_atomic_commit *commit,
						struct drm_plane *plane)
{
	return drm_atomic_get_old_plane_state(commit, plane);
}

void ssd13xx_iosys_map_read(void *to, const struct iosys_map *from, size_t offset, size_t len)
{
	iosys_map_memcpy_from(to, from, offset, len);
}

unsigned long ssd13xx_lock_events(struct drm_device *drm)
{
	unsigned long flags;

	spin_lock_irqsave(&drm->event_lock, flags);
	return flags;
}

void ssd13xx_unlock_events(struct drm_device *drm, unsigned long flags)
{
	spin_unlock_irqrestore(&drm->event_lock, flags);
}

void ssd13xx_add_crc_entry(struct drm_crtc *crtc, u32 frame, u32 crc)
{
	drm_crtc_add_crc_entry(crtc, true, frame, &crc);
}

/* Some kernels round a line up, but programs for /dev/fbN take it to be unpadded. */
int ssd13xx_dumb_create(struct drm_file *file, struct drm_device *drm,
			struct drm_mode_create_dumb *args)
{
	int error = drm_gem_shmem_dumb_create(file, drm, args);

	/* Other depths stand for formats whose pixels take more bits than that. */
	if (!error && is_power_of_2(args->bpp))
		args->pitch = DIV_ROUND_UP_ULL((u64)args->width * args->bpp, BITS_PER_BYTE);

	return error;
}

#ifdef CONFIG_DRM_FBDEV_EMULATION
void ssd13xx_fbdev_queue_work(struct fb_info *info)
{
	/* In a panic, a stopped processor may hold the timer's lock. */
	if (!oops_in_progress)
		schedule_delayed_work(&info->deferred_work, info->fbdefio->delay);
}
#endif
