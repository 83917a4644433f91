/* SPDX-License-Identifier: GPL-2.0-only */
/* Gives every kernel the C interface of the newest. It comes before any other header. */
#ifndef SSD13XX_NEWEST_H
#define SSD13XX_NEWEST_H

#include "answers_generated.h"

#ifndef SSD13XX_HAS_ATOMIC_COMMIT
#define drm_atomic_state drm_atomic_commit
#define drm_atomic_commit_get drm_atomic_state_get
#define drm_atomic_commit_put drm_atomic_state_put
#endif

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/spi/spi.h>

#include <drm/drm_client.h>
#include <drm/drm_crtc.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>

/* 6.13 split these off, and 6.14 moved one of them. */
#if __has_include(<drm/drm_client_event.h>)
#include <drm/drm_client_event.h>
#endif
#if __has_include(<drm/clients/drm_client_setup.h>)
#include <drm/clients/drm_client_setup.h>
#elif __has_include(<drm/drm_client_setup.h>)
#include <drm/drm_client_setup.h>
#endif

typedef int (*ssd13xx_fbdev_probe)(struct drm_fb_helper *, struct drm_fb_helper_surface_size *);

/*
 * Registers /dev/fbN through @probe, which must be the hook of the driver's table, and shows it.
 * Returns N, or a negative number if there is none.
 */
int ssd13xx_fbdev_setup(struct drm_device *drm, u32 fourcc, ssd13xx_fbdev_probe probe);

/* Makes the framebuffer. It is for @probe to call. */
int ssd13xx_fbdev_shmem_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);

/* Counts as a file that is never closed, for the deferred I/O of a new @info. */
void ssd13xx_fbdev_stay_open(struct fb_info *info);

/* The driver must call this when a file is closed, after collecting the written pages. */
void ssd13xx_fbdev_closed(struct drm_fb_helper *helper);

/* Returns when no damage is on its way. 6.12 still commits it while fbdev is suspended. */
void ssd13xx_fbdev_drain(struct drm_device *drm);

/* The connector's get_modes hook must call this. */
void ssd13xx_fbdev_listing_modes(struct drm_device *drm);

int ssd13xx_gpiod_set_value_cansleep(struct gpio_desc *line, int value);

const void *ssd13xx_spi_get_device_match_data(const struct spi_device *spi);

typedef bool (*ssd13xx_vblank_tick)(struct drm_crtc *);

/* A CRTC with a timer that ticks at each multiple of its frame period. */
struct ssd13xx_crtc {
	struct drm_crtc base;
	struct hrtimer timer;
	ssd13xx_vblank_tick tick;
};

void ssd13xx_vblank_timer_init(struct ssd13xx_crtc *crtc, ssd13xx_vblank_tick tick);

/* These are its hooks. */
int ssd13xx_vblank_timer_start(struct drm_crtc *crtc);
void ssd13xx_vblank_timer_cancel(struct drm_crtc *crtc);
bool ssd13xx_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_tick);

/* Waits for a last tick, after drm_crtc_vblank_off(). */
void ssd13xx_vblank_timer_drain(struct drm_crtc *crtc);

#ifndef SSD13XX_HAS_IMPORT_NO_MAP
struct drm_gem_object *drm_gem_shmem_prime_import_no_map(struct drm_device *drm,
							 struct dma_buf *buffer);
#endif

/* Fields that Rust cannot name: they come and go, or move in and out of anonymous unions. */
#ifdef __BINDGEN__
#ifdef SSD13XX_HAS_FBDEV_HOOK
static const long SSD13XX_OFFSET_FBDEV_PROBE = offsetof(struct drm_driver, fbdev_probe);
#else
static const long SSD13XX_OFFSET_FBDEV_PROBE = -1;
#endif
static const long SSD13XX_OFFSET_SHOW = offsetof(struct device_attribute, show);
static const long SSD13XX_OFFSET_STORE = offsetof(struct device_attribute, store);
static const long SSD13XX_OFFSET_IS_VISIBLE = offsetof(struct attribute_group, is_visible);
static const long SSD13XX_OFFSET_ATTRS = offsetof(struct attribute_group, attrs);
#endif

#endif
