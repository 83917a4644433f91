// SPDX-License-Identifier: GPL-2.0-only
/* What newest.h promises, out of what each kernel has. */

#include "newest.h"

#include <linux/dma-buf.h>
#include <linux/module.h>
#include <linux/property.h>

#include <drm/drm_prime.h>

int ssd13xx_gpiod_set_value_cansleep(struct gpio_desc *line, int value)
{
#ifdef SSD13XX_HAS_GPIO_STATUS
	return gpiod_set_value_cansleep(line, value);
#else
	gpiod_set_value_cansleep(line, value);
	return 0;
#endif
}

/* In early releases of each series, the kernel's own follows NULL for a device that was forced on us. */
const void *ssd13xx_spi_get_device_match_data(const struct spi_device *spi)
{
	const struct spi_device_id *id = spi_get_device_id(spi);

	return device_get_match_data(&spi->dev) ?: id ? (const void *)id->driver_data : NULL;
}

#ifndef SSD13XX_HAS_IMPORT_NO_MAP

/* The usual import maps the buffer for DMA, which a device on I2C or SPI cannot do. */
struct drm_gem_object *drm_gem_shmem_prime_import_no_map(struct drm_device *drm,
							 struct dma_buf *buffer)
{
	struct drm_gem_object *object = buffer->priv;
	struct dma_buf_attachment *attachment;

	if (buffer->ops->release == drm_gem_dmabuf_release && object->dev == drm) {
		drm_gem_object_get(object);
		return object;
	}

	/* Attaching to a buffer that can move maps it all the same. */
	if (buffer->ops->pin && !drm->dev->dma_mask)
		return ERR_PTR(-EOPNOTSUPP);

	attachment = dma_buf_attach(buffer, drm->dev);
	if (IS_ERR(attachment))
		return ERR_CAST(attachment);

	object = drm_gem_shmem_prime_import_sg_table(drm, attachment, NULL);
	if (IS_ERR(object)) {
		dma_buf_detach(buffer, attachment);
		return object;
	}

	/* Freeing the object detaches it, and gives up this reference. */
	get_dma_buf(buffer);
	object->import_attach = attachment;
	object->resv = buffer->resv;
	return object;
}

/* MODULE_IMPORT_NS() takes a bare word in 6.12, and a string from 6.13. */
MODULE_INFO(import_ns, "DMA_BUF");

#endif
