// SPDX-License-Identifier: GPL-2.0-only
/* A write to the parameter "leak" loses memory, to show that the tests would notice. */

#include <linux/moduleparam.h>
#include <linux/slab.h>

static int testbus_leak(const char *value, const struct kernel_param *param)
{
	return kstrdup(value, GFP_KERNEL) ? 0 : -ENOMEM;
}

module_param_call(leak, testbus_leak, NULL, NULL, 0200);
