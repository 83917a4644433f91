// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/testbus-overlay: writing a compiled overlay, in one piece, applies it. Writing anything to
 * the device's "remove" attribute removes the newest overlay.
 */

#include <linux/fs.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "testbus.h"

static DEFINE_MUTEX(overlay_lock);
static int overlay_ids[16];
static unsigned int overlay_count;

static ssize_t overlay_write(struct file *file, const char __user *from, size_t len, loff_t *pos)
{
	int id = 0;
	int ret;

	if (len > SZ_256K)
		return -EFBIG;

	void *blob __free(kfree) = memdup_user(from, len);
	if (IS_ERR(blob))
		return PTR_ERR(blob);

	guard(mutex)(&overlay_lock);

	if (overlay_count == ARRAY_SIZE(overlay_ids))
		return -ENOSPC;

	ret = of_overlay_fdt_apply(blob, len, &id, NULL);
	if (ret) {
		of_overlay_remove(&id);
		return ret;
	}

	overlay_ids[overlay_count++] = id;
	return len;
}

static ssize_t remove_store(struct device *dev, struct device_attribute *attr, const char *text,
			    size_t len)
{
	int ret;

	guard(mutex)(&overlay_lock);

	if (!overlay_count)
		return -ENOENT;

	ret = of_overlay_remove(&overlay_ids[overlay_count - 1]);
	if (ret)
		return ret;

	overlay_count--;
	return len;
}
static DEVICE_ATTR_WO(remove);

static struct attribute *overlay_attrs[] = { &dev_attr_remove.attr, NULL };
ATTRIBUTE_GROUPS(overlay);

static const struct file_operations overlay_fops = {
	.owner = THIS_MODULE,
	.write = overlay_write,
};

struct miscdevice testbus_overlay_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "testbus-overlay",
	.fops = &overlay_fops,
	.groups = overlay_groups,
};
