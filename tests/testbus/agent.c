// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/testbus, the guest agent's channel to the host.
 *
 * Replies travel in the log, so the host has seen all bus traffic that came before a reply.
 */

#include <linux/fs.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "testbus.h"

#define AGENT_CHUNK SZ_16K

static ssize_t agent_read(struct file *file, char __user *to, size_t len, loff_t *pos)
{
	len = umin(len, AGENT_CHUNK);

	void *bytes __free(kfree) = kmalloc(len, GFP_KERNEL);
	if (!bytes)
		return -ENOMEM;

	len = testbus_host_read(bytes, len);
	if (copy_to_user(to, bytes, len))
		return -EFAULT;

	return len;
}

static ssize_t agent_write(struct file *file, const char __user *from, size_t len, loff_t *pos)
{
	struct testbus_record record = { .kind = TESTBUS_AGENT };

	len = umin(len, AGENT_CHUNK);

	void *bytes __free(kfree) = memdup_user(from, len);
	if (IS_ERR(bytes))
		return PTR_ERR(bytes);

	testbus_log(&record, bytes, len);
	return len;
}

static const struct file_operations agent_fops = {
	.owner = THIS_MODULE,
	.read = agent_read,
	.write = agent_write,
};

struct miscdevice testbus_agent_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "testbus",
	.fops = &agent_fops,
};
