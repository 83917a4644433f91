// SPDX-License-Identifier: GPL-2.0-only
/*
 * Questions to the kernel's headers. scripts/build/probe-headers compiles this once for each, and
 * defines SSD13XX_HAS_<name> if that works. Stable series take backports, so no version is asked.
 */

#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/rmap.h>

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_gem_shmem_helper.h>

/* 6.13 has the driver allocate its /dev/fbN, in a hook. */
#ifdef PROBE_FBDEV_HOOK
struct drm_driver probe = { DRM_FBDEV_SHMEM_DRIVER_OPS };
#endif

/* 6.13 takes a timer's function when it sets the timer up. */
#ifdef PROBE_TIMER_SETUP
void *probe = hrtimer_setup;
#endif

/* 6.15 tracks writes to /dev/fbN without touching the pages' own mapping. */
#ifdef PROBE_UNTOUCHED_PAGES
void *probe = mapping_wrprotect_range;
#endif

/* 6.15 reports failure to set a line. */
#ifdef PROBE_GPIO_STATUS
int probe(void) { return gpiod_set_value_cansleep(NULL, 0); }
#endif

/* 6.16 imports a buffer without mapping it for DMA. */
#ifdef PROBE_IMPORT_NO_MAP
void *probe = drm_gem_shmem_prime_import_no_map;
#endif

/* 7.2 renamed struct drm_atomic_state. */
#ifdef PROBE_ATOMIC_COMMIT
size_t probe = sizeof(struct drm_atomic_commit);
#endif
