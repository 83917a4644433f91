// SPDX-License-Identifier: GPL-2.0-only
/*
 * A PC has no device tree. Writing "BUS ADDRESS RESET_LINE STATUS" to the parameter "add_i2c" makes
 * a bus on which that chip answers, and gives the reset line to the device that is put there.
 */

#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "testbus.h"

static int add_device(const char *driver, u32 id, const struct property_entry *properties)
{
	return PTR_ERR_OR_ZERO(platform_device_register_full(&(struct platform_device_info){
		.name = driver, .id = id, .properties = properties }));
}

/* Nothing is ever freed, as the module cannot be unloaded. */
static int add_reset_line(u32 bus, u32 address, u32 line)
{
	struct property_entry properties[] = { PROPERTY_ENTRY_U32("testbus,line", line), {} };
	struct gpiod_lookup_table *lookup = kzalloc(struct_size(lookup, table, 2), GFP_KERNEL);

	if (!lookup)
		return -ENOMEM;

	lookup->dev_id = kasprintf(GFP_KERNEL, "%u-%04x", bus, address);
	lookup->table[0] = GPIO_LOOKUP(kasprintf(GFP_KERNEL, "testbus-gpio.%u", bus), 0, "reset",
				       GPIO_ACTIVE_LOW);
	gpiod_add_lookup_table(lookup);
	return add_device("testbus-gpio", bus, properties);
}

static int add_bus(u32 bus, u32 address, u32 reset_line, u32 status)
{
	u32 target[] = { address, TESTBUS_LINES, reset_line, status, 0, 0 };
	struct property_entry properties[] = {
		PROPERTY_ENTRY_U32("testbus,number", bus),
		PROPERTY_ENTRY_U32_ARRAY("testbus,targets", target),
		{}
	};

	return add_device("testbus-i2c", bus, properties);
}

static int add_i2c(const char *text, const struct kernel_param *parameter)
{
	u32 bus, address, reset_line, status;

	if (sscanf(text, "%u %u %u %u", &bus, &address, &reset_line, &status) != 4)
		return -EINVAL;

	return add_bus(bus, address, reset_line, status) ?:
	       reset_line < TESTBUS_LINES ? add_reset_line(bus, address, reset_line) : 0;
}
module_param_call(add_i2c, add_i2c, NULL, NULL, 0200);
