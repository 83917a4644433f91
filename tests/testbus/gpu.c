// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/testbus-gpu: another device that uses a dma-buf. Each write begins with a descriptor, as
 * 32 bits. The first one maps that buffer for DMA, and -1 lets go of it. The bytes that follow go
 * to the buffer as the device sees it, and reading gives that view.
 *
 * QEMU has no caches. With swiotlb=force the device sees a copy, which likewise goes stale.
 *
 * Here too is a stand-in for the helper of those kernels that pad a buffer's lines for a GPU.
 */

#include <linux/dma-buf.h>
#include <linux/dma-direct.h>
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/uaccess.h>

#include <drm/drm_gem_shmem_helper.h>

#include "testbus.h"

static DEFINE_MUTEX(gpu_lock);
static struct dma_buf_attachment *attachment;
static struct sg_table *table;

static void gpu_detach(void)
{
	struct dma_buf *buffer = attachment->dmabuf;

	dma_buf_detach(buffer, attachment);
	dma_buf_put(buffer);
	attachment = NULL;
	table = NULL;
}

static int gpu_map(int fd)
{
	struct device *dev = testbus_gpu_device.this_device;
	struct dma_buf *buffer = dma_buf_get(fd);
	int ret;

	if (IS_ERR(buffer))
		return PTR_ERR(buffer);

	dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(32));
	attachment = dma_buf_attach(buffer, dev);
	if (IS_ERR(attachment)) {
		dma_buf_put(buffer);
		return PTR_ERR(attachment);
	}

	table = dma_buf_map_attachment_unlocked(attachment, DMA_BIDIRECTIONAL);
	ret = PTR_ERR_OR_ZERO(table);
	if (ret)
		gpu_detach();

	return ret;
}

static ssize_t gpu_copy(char __user *bytes, size_t len, size_t offset, bool to_buffer)
{
	struct scatterlist *piece;
	size_t done = 0;
	int i;

	for_each_sgtable_dma_sg(table, piece, i) {
		void *memory = phys_to_virt(dma_to_phys(attachment->dev, sg_dma_address(piece)));
		size_t skipped = min_t(size_t, offset, sg_dma_len(piece));
		size_t count = min_t(size_t, len - done, sg_dma_len(piece) - skipped);

		if (to_buffer ? copy_from_user(memory + skipped, bytes + done, count) :
				copy_to_user(bytes + done, memory + skipped, count))
			return -EFAULT;

		offset -= skipped;
		done += count;
	}
	return done;
}

static ssize_t gpu_write(struct file *file, const char __user *from, size_t len, loff_t *pos)
{
	ssize_t ret;
	s32 fd;

	if (len < sizeof(fd) || copy_from_user(&fd, from, sizeof(fd)))
		return -EINVAL;

	guard(mutex)(&gpu_lock);

	if (fd < 0 && table) {
		dma_buf_unmap_attachment_unlocked(attachment, table, DMA_BIDIRECTIONAL);
		gpu_detach();
		return len;
	}

	ret = table ? 0 : gpu_map(fd);
	ret = ret ?: gpu_copy((char __user *)from + sizeof(fd), len - sizeof(fd), 0, true);
	return ret < 0 ? ret : len;
}

static ssize_t gpu_read(struct file *file, char __user *to, size_t len, loff_t *pos)
{
	ssize_t ret;

	guard(mutex)(&gpu_lock);

	ret = table ? gpu_copy(to, len, *pos, false) : -ENOENT;
	if (ret > 0)
		*pos += ret;

	return ret;
}

static const struct file_operations gpu_fops = {
	.owner = THIS_MODULE,
	.read = gpu_read,
	.write = gpu_write,
};

struct miscdevice testbus_gpu_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "testbus-gpu",
	.fops = &gpu_fops,
};

typeof(drm_gem_shmem_dumb_create) testbus_round_dumb_create;

/* Rounds each line up to 8 bytes. The helper's module is loaded after this one. */
int testbus_round_dumb_create(struct drm_file *file, struct drm_device *drm,
			      struct drm_mode_create_dumb *args)
{
	typeof(drm_gem_shmem_dumb_create) *create = symbol_get(drm_gem_shmem_dumb_create);
	u32 width = args->width;
	int ret;

	if (!create)
		return -ENOENT;

	args->width = round_up(width * args->bpp, 64) / args->bpp;
	ret = create(file, drm, args);
	args->width = width;
	symbol_put(drm_gem_shmem_dumb_create);
	return ret;
}
EXPORT_SYMBOL_GPL(testbus_round_dumb_create);

/* MODULE_IMPORT_NS() takes a bare word in 6.12, and a string from 6.13. */
MODULE_INFO(import_ns, "DMA_BUF");
