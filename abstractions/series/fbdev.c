// SPDX-License-Identifier: GPL-2.0-only
/* What newest.h promises of /dev/fbN, out of what each kernel has. */

#include "newest.h"

#include <linux/sched.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#ifndef CONFIG_DRM_FBDEV_EMULATION

int ssd13xx_fbdev_setup(struct drm_device *drm, u32 fourcc, ssd13xx_fbdev_probe probe)
{
	return -ENODEV;
}

void ssd13xx_fbdev_listing_modes(struct drm_device *drm)
{
}

void ssd13xx_fbdev_drain(struct drm_device *drm)
{
}

#else

/* The emulation withdraws its helper if it cannot register. */
static int number_of(struct drm_device *drm)
{
	return drm->fb_helper && drm->fb_helper->fb ? drm->fb_helper->info->node : -ENODEV;
}

#ifdef SSD13XX_HAS_FBDEV_HOOK

int ssd13xx_fbdev_setup(struct drm_device *drm, u32 fourcc, ssd13xx_fbdev_probe probe)
{
	drm_client_setup_with_fourcc(drm, fourcc);
	/* Where fbcon does not take the framebuffer, nothing else would set the mode. */
	drm_client_dev_hotplug(drm);
	return number_of(drm);
}

void ssd13xx_fbdev_listing_modes(struct drm_device *drm)
{
}

#else

/*
 * Without the hook, the emulation calls a probe function that only its own table leads to. It lists
 * the modes just before, and that is our one chance to put the driver's function in between.
 */
static DEFINE_MUTEX(setup_lock);
static struct {
	struct task_struct *task;
	ssd13xx_fbdev_probe probe;
	const struct drm_fb_helper_funcs *own_funcs;
	struct drm_fb_helper_funcs funcs;
} setup;

void ssd13xx_fbdev_listing_modes(struct drm_device *drm)
{
	struct drm_fb_helper *helper;

	if (READ_ONCE(setup.task) != current)
		return;

	helper = drm->fb_helper;
	if (!helper || helper->info || helper->funcs == &setup.funcs)
		return;

	setup.own_funcs = helper->funcs;
	setup.funcs = *helper->funcs;
	setup.funcs.fb_probe = setup.probe;
	helper->funcs = &setup.funcs;
}

static int drm_fbdev_shmem_driver_fbdev_probe(struct drm_fb_helper *helper,
					      struct drm_fb_helper_surface_size *sizes)
{
	helper->funcs = setup.own_funcs;
	return helper->funcs->fb_probe(helper, sizes);
}

int ssd13xx_fbdev_setup(struct drm_device *drm, u32 fourcc, ssd13xx_fbdev_probe probe)
{
	guard(mutex)(&setup_lock);

	setup.probe = probe;
	WRITE_ONCE(setup.task, current);
	drm_fbdev_shmem_setup(drm, drm_format_info_bpp(drm_format_info(fourcc), 0));
	drm_client_dev_hotplug(drm);
	if (drm->fb_helper && drm->fb_helper->funcs == &setup.funcs)
		drm->fb_helper->funcs = setup.own_funcs;
	WRITE_ONCE(setup.task, NULL);
	return number_of(drm);
}

#endif

void ssd13xx_fbdev_drain(struct drm_device *drm)
{
	if (number_of(drm) < 0)
		return;

	flush_delayed_work(&drm->fb_helper->info->deferred_work);
	flush_work(&drm->fb_helper->damage_work);
}

void ssd13xx_fbdev_stay_open(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;
	struct inode *inode = helper->dev->anon_inode;
	/* Only its mapping is looked at, and the first real file's replaces that. */
	struct file file = { .f_mapping = inode->i_mapping };

	fb_deferred_io_open(info, inode, &file);
}

#ifdef SSD13XX_HAS_UNTOUCHED_PAGES

static void keep_pages(struct drm_fb_helper *helper)
{
}

void ssd13xx_fbdev_closed(struct drm_fb_helper *helper)
{
}

#else

/*
 * A mapping of /dev/fbN takes each page away from its shmem file, and freeing that file then loops
 * for ever. So the pages are given back after each last close, and again before they are freed.
 */
static void return_pages(struct drm_gem_shmem_object *buffer)
{
	for (size_t i = 0; i < buffer->base.size >> PAGE_SHIFT; i++)
		page_folio(buffer->pages[i])->mapping = buffer->base.filp->f_mapping;
}

void ssd13xx_fbdev_closed(struct drm_fb_helper *helper)
{
	/* The one that is left is that of ssd13xx_fbdev_stay_open(). */
	if (helper->info->fbdefio->open_count == 1)
		return_pages(to_drm_gem_shmem_obj(helper->fb->obj[0]));
}

static void release_buffer(struct drm_device *drm, void *data)
{
	struct drm_gem_shmem_object *buffer = data;

	return_pages(buffer);
	drm_gem_shmem_unpin(buffer);
	drm_gem_object_put(&buffer->base);
}

static void keep_pages(struct drm_fb_helper *helper)
{
	struct drm_gem_shmem_object *buffer = to_drm_gem_shmem_obj(helper->fb->obj[0]);

	/* The pages are there already, and nobody else can hold their lock yet. */
	if (drm_WARN_ON(helper->dev, drm_gem_shmem_pin(buffer)))
		return;

	drm_gem_object_get(&buffer->base);
	/* It is too late to fail. Without memory for this the buffer is never freed, which is safe. */
	drmm_add_action(helper->dev, release_buffer, buffer);
}

#endif

/* 6.12 and 6.18 take a write that ends with its one row for damage of no width, and drop it. */
static int dirty_whole_rows(struct drm_fb_helper *helper, struct drm_clip_rect *clip)
{
	struct drm_clip_rect rows = { .y1 = clip->y1, .x2 = helper->fb->width, .y2 = clip->y2 };

	return rows.y1 < rows.y2 ? drm_atomic_helper_dirtyfb(helper->fb, NULL, 0, 0, &rows, 1) : 0;
}

int ssd13xx_fbdev_shmem_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	/* The helper holds the device, so this outlives it. */
	struct drm_fb_helper_funcs *funcs = drmm_kmalloc(helper->dev, sizeof(*funcs), GFP_KERNEL);
	int error = funcs ? drm_fbdev_shmem_driver_fbdev_probe(helper, sizes) : -ENOMEM;

	if (error)
		return error;

	*funcs = *helper->funcs;
	funcs->fb_dirty = dirty_whole_rows;
	helper->funcs = funcs;
	keep_pages(helper);
	return 0;
}

#endif /* CONFIG_DRM_FBDEV_EMULATION */
