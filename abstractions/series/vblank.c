// SPDX-License-Identifier: GPL-2.0-only
/*
 * The vblank timer. DRM's own came with 6.19, loses the beat in each pause, and on PREEMPT_RT can
 * leave a client spinning in drm_crtc_vblank_start_timer().
 */

#include "newest.h"

#include <linux/math64.h>

#include <drm/drm_vblank.h>

static u32 period_ns(struct drm_crtc *crtc)
{
	return drm_crtc_vblank_crtc(crtc)->framedur_ns ?: NSEC_PER_SEC;
}

static ktime_t last_tick(struct drm_crtc *crtc)
{
	ktime_t now = ktime_get();
	u32 since_tick;

	div_u64_rem(now, period_ns(crtc), &since_tick);
	return now - since_tick;
}

static struct ssd13xx_crtc *ours(struct drm_crtc *crtc)
{
	return container_of(crtc, struct ssd13xx_crtc, base);
}

int ssd13xx_vblank_timer_start(struct drm_crtc *crtc)
{
	hrtimer_start(&ours(crtc)->timer, last_tick(crtc) + period_ns(crtc), HRTIMER_MODE_ABS);
	return 0;
}

static enum hrtimer_restart vblank_timer_expired(struct hrtimer *timer)
{
	struct drm_crtc *crtc = &container_of(timer, struct ssd13xx_crtc, timer)->base;

	/* Unlike forwarding, starting may race with another start. */
	if (ours(crtc)->tick(crtc) && READ_ONCE(drm_crtc_vblank_crtc(crtc)->enabled))
		ssd13xx_vblank_timer_start(crtc);

	return HRTIMER_NORESTART;
}

void ssd13xx_vblank_timer_init(struct ssd13xx_crtc *crtc, ssd13xx_vblank_tick tick)
{
	crtc->tick = tick;
#ifdef SSD13XX_HAS_TIMER_SETUP
	hrtimer_setup(&crtc->timer, vblank_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#else
	hrtimer_init(&crtc->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	crtc->timer.function = vblank_timer_expired;
#endif
}

void ssd13xx_vblank_timer_cancel(struct drm_crtc *crtc)
{
	hrtimer_try_to_cancel(&ours(crtc)->timer);
}

bool ssd13xx_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_tick)
{
	*time = last_tick(crtc);
	return true;
}

void ssd13xx_vblank_timer_drain(struct drm_crtc *crtc)
{
	hrtimer_cancel(&ours(crtc)->timer);
}
