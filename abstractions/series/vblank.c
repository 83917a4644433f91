// SPDX-License-Identifier: GPL-2.0-only
/* What newest.h promises of the vblank timer, out of what each kernel has. */

#include "newest.h"

#include <linux/math64.h>

#include <drm/drm_crtc.h>
#include <drm/drm_vblank.h>

static u32 period_ns(struct drm_crtc *crtc)
{
	return drm_crtc_vblank_crtc(crtc)->framedur_ns ?: NSEC_PER_SEC;
}

ktime_t ssd13xx_vblank_last_tick(struct drm_crtc *crtc)
{
	ktime_t now = ktime_get();
	u32 since_tick;

	div_u64_rem(now, period_ns(crtc), &since_tick);
	return now - since_tick;
}

static void expire_at_next_tick(struct hrtimer *timer, struct drm_crtc *crtc)
{
	hrtimer_start(timer, ssd13xx_vblank_last_tick(crtc) + period_ns(crtc), HRTIMER_MODE_ABS);
}

#ifdef SSD13XX_HAS_VBLANK_TIMER

static struct drm_vblank_crtc_timer *drm_timer(struct ssd13xx_vblank_timer *timer)
{
	return &drm_crtc_vblank_crtc(timer->crtc)->vblank_timer;
}

void ssd13xx_vblank_timer_init(struct ssd13xx_vblank_timer *timer, struct drm_crtc *crtc,
			       ssd13xx_vblank_tick tick)
{
	timer->crtc = crtc;
}

int ssd13xx_vblank_timer_start(struct ssd13xx_vblank_timer *timer)
{
	int error = drm_crtc_vblank_start_timer(timer->crtc);

	/* DRM counts its periods from now, so each pause would move the ticks. */
	if (!error)
		expire_at_next_tick(&drm_timer(timer)->timer, timer->crtc);

	return error;
}

void ssd13xx_vblank_timer_cancel(struct ssd13xx_vblank_timer *timer)
{
	drm_crtc_vblank_cancel_timer(timer->crtc);
}

void ssd13xx_vblank_timer_drain(struct ssd13xx_vblank_timer *timer)
{
	if (drm_timer(timer)->crtc)
		hrtimer_cancel(&drm_timer(timer)->timer);
}

#else

static enum hrtimer_restart vblank_timer_expired(struct hrtimer *own)
{
	struct ssd13xx_vblank_timer *timer = container_of(own, typeof(*timer), own);

	/* Unlike forwarding, starting may race with another start. */
	if (timer->tick(timer->crtc) && READ_ONCE(drm_crtc_vblank_crtc(timer->crtc)->enabled))
		expire_at_next_tick(own, timer->crtc);

	return HRTIMER_NORESTART;
}

void ssd13xx_vblank_timer_init(struct ssd13xx_vblank_timer *timer, struct drm_crtc *crtc,
			       ssd13xx_vblank_tick tick)
{
	timer->crtc = crtc;
	timer->tick = tick;
#ifdef SSD13XX_HAS_TIMER_SETUP
	hrtimer_setup(&timer->own, vblank_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#else
	hrtimer_init(&timer->own, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	timer->own.function = vblank_timer_expired;
#endif
}

int ssd13xx_vblank_timer_start(struct ssd13xx_vblank_timer *timer)
{
	expire_at_next_tick(&timer->own, timer->crtc);
	return 0;
}

void ssd13xx_vblank_timer_cancel(struct ssd13xx_vblank_timer *timer)
{
	hrtimer_try_to_cancel(&timer->own);
}

void ssd13xx_vblank_timer_drain(struct ssd13xx_vblank_timer *timer)
{
	hrtimer_cancel(&timer->own);
}

#endif
