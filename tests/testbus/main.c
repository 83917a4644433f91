// SPDX-License-Identifier: GPL-2.0-only
/*
 * Buses, lines and supplies for a panel that exists only on the host.
 *
 * QEMU has no model of these panels. This module stands in for a board's controllers, and reports
 * all that a driver does with them. It is for test guests only, and cannot be unloaded.
 */

#include <linux/module.h>

#include "testbus.h"

static struct platform_driver *const testbus_drivers[] = {
	&testbus_gpio_driver,
	&testbus_supply_driver,
	&testbus_pwm_driver,
	&testbus_i2c_driver,
	&testbus_spi_driver,
};

static int __init testbus_init(void)
{
	int ret;

	ret = testbus_host_open();
	if (ret)
		return ret;

	ret = misc_register(&testbus_agent_device);
	if (ret)
		return ret;

	ret = misc_register(&testbus_overlay_device);
	if (ret)
		goto err_agent;

	ret = misc_register(&testbus_gpu_device);
	if (ret)
		goto err_overlay;

	ret = platform_register_drivers(testbus_drivers, ARRAY_SIZE(testbus_drivers));
	if (ret)
		goto err_gpu;

	return 0;

err_gpu:
	misc_deregister(&testbus_gpu_device);
err_overlay:
	misc_deregister(&testbus_overlay_device);
err_agent:
	misc_deregister(&testbus_agent_device);
	return ret;
}
module_init(testbus_init);

MODULE_DESCRIPTION("Logging buses for the ssd13xx_rs tests");
MODULE_LICENSE("GPL");
