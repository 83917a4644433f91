// SPDX-License-Identifier: GPL-2.0-only
/*
 * What makes a bus like a real wire: it takes time, and it fails.
 *
 * Properties of every bus:
 *   testbus,number	its number in Linux and in the log
 *   testbus,real-time	a message takes as long as its clocks would
 *
 * Writing "SKIP COUNT GAP KEEP" to a bus's "fault" attribute lets SKIP messages pass, then fails
 * COUNT messages after KEEP bytes, with GAP good ones after each.
 */

#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/property.h>

#include "testbus.h"

int testbus_wire_init(struct testbus_wire *wire, struct device *dev)
{
	if (device_property_read_u32(dev, "testbus,number", &wire->number))
		return dev_err_probe(dev, -EINVAL, "testbus,number is missing\n");

	wire->real_time = device_property_read_bool(dev, "testbus,real-time");
	spin_lock_init(&wire->lock);
	dev_set_drvdata(dev, wire);
	return 0;
}

/* Says whether the next message fails, and if so shortens @len to what arrives. */
bool testbus_wire_cuts(struct testbus_wire *wire, u32 *len)
{
	guard(spinlock)(&wire->lock);

	if (!wire->count)
		return false;

	if (wire->skip) {
		wire->skip--;
		return false;
	}

	wire->count--;
	wire->skip = wire->gap;
	*len = umin(*len, wire->keep);
	return true;
}

void testbus_wire_wait(struct testbus_wire *wire, u64 clocks, u32 hz)
{
	unsigned long us;

	if (!wire->real_time || !hz)
		return;

	us = div_u64(clocks * USEC_PER_SEC, hz);
	usleep_range(us, us + 1);
}

static ssize_t fault_store(struct device *dev, struct device_attribute *attr, const char *text,
			   size_t len)
{
	struct testbus_wire *wire = dev_get_drvdata(dev);
	u32 skip, count, gap, keep;

	if (sscanf(text, "%u %u %u %u", &skip, &count, &gap, &keep) != 4)
		return -EINVAL;

	guard(spinlock)(&wire->lock);

	wire->skip = skip;
	wire->count = count;
	wire->gap = gap;
	wire->keep = keep;
	return len;
}
static DEVICE_ATTR_WO(fault);

static struct attribute *wire_attrs[] = { &dev_attr_fault.attr, NULL };
static const struct attribute_group wire_group = { .attrs = wire_attrs };
const struct attribute_group *testbus_wire_groups[] = { &wire_group, NULL };
