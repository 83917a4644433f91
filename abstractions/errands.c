// SPDX-License-Identifier: GPL-2.0-only

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/workqueue.h>
#include <linux/xarray.h>

#include "errands.h"

static struct workqueue_struct *errands;

/* Each may keep a kernel thread, and user space decides how long. */
#define MAX_ADAPTERS 64
static atomic_t adapters;

struct adapter {
	struct i2c_adapter i2c;
	struct i2c_algorithm algorithm;
	u32 functionality;
	unsigned int depth;
	struct work_struct deletion;
	struct task_struct *deleter;
	struct delayed_work nudge;
};

static u32 functionality(struct i2c_adapter *i2c)
{
	return container_of(i2c, struct adapter, i2c)->functionality;
}

/* The core's own would walk our ancestors for the depth, and an open file outlives those. */
static void lock_bus(struct i2c_adapter *i2c, unsigned int flags)
{
	rt_mutex_lock_nested(&i2c->bus_lock, container_of(i2c, struct adapter, i2c)->depth);
}

static int trylock_bus(struct i2c_adapter *i2c, unsigned int flags)
{
	return rt_mutex_trylock(&i2c->bus_lock);
}

static void unlock_bus(struct i2c_adapter *i2c, unsigned int flags)
{
	rt_mutex_unlock(&i2c->bus_lock);
}

static const struct i2c_lock_operations lock_operations = {
	.lock_bus = lock_bus,
	.trylock_bus = trylock_bus,
	.unlock_bus = unlock_bus,
};

struct i2c_adapter *ssd13xx_i2c_add_adapter(struct device *parent, struct i2c_adapter *real,
					    ssd13xx_xfer xfer, ssd13xx_smbus_xfer smbus_xfer,
					    void *algo_data)
{
	struct adapter *adapter;
	int ret;

	if (atomic_read(&adapters) >= MAX_ADAPTERS)
		return ERR_PTR(-EBUSY);

	adapter = kzalloc(sizeof(*adapter), GFP_KERNEL);
	if (!adapter)
		return ERR_PTR(-ENOMEM);

	adapter->functionality = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL |
				 (real ? i2c_get_functionality(real) : 0);
	adapter->algorithm.xfer = xfer;
	adapter->algorithm.smbus_xfer = smbus_xfer;
	adapter->algorithm.functionality = functionality;
	adapter->i2c.owner = THIS_MODULE;
	adapter->i2c.algo = &adapter->algorithm;
	adapter->i2c.algo_data = algo_data;
	adapter->i2c.lock_ops = &lock_operations;
	/* I2C_SLAVE looks at the parent for as long as a file is open. */
	adapter->i2c.dev.parent = get_device(parent);
	adapter->depth = i2c_adapter_depth(&adapter->i2c);
	scnprintf(adapter->i2c.name, sizeof(adapter->i2c.name), KBUILD_MODNAME " proxy %s",
		  dev_name(parent));

	ret = i2c_add_adapter(&adapter->i2c);
	if (ret) {
		put_device(parent);
		kfree(adapter);
		return ERR_PTR(ret);
	}

	atomic_inc(&adapters);
	return &adapter->i2c;
}

/* A task that sleeps so deeply for minutes on end would be reported as hung. */
static void nudge_deleter(struct work_struct *work)
{
	struct adapter *adapter = container_of(work, struct adapter, nudge.work);

	wake_up_process(adapter->deleter);
	schedule_delayed_work(&adapter->nudge, HZ);
}

/* i2c_del_adapter() removes the device, and then waits until the last file is closed. */
static void delete_adapter(struct work_struct *work)
{
	struct adapter *adapter = container_of(work, struct adapter, deletion);
	struct device *parent = adapter->i2c.dev.parent;

	adapter->deleter = current;
	INIT_DELAYED_WORK(&adapter->nudge, nudge_deleter);
	schedule_delayed_work(&adapter->nudge, HZ);
	i2c_del_adapter(&adapter->i2c);
	cancel_delayed_work_sync(&adapter->nudge);
	put_device(parent);
	kfree(adapter);
	atomic_dec(&adapters);
}

void ssd13xx_i2c_del_adapter(struct i2c_adapter *i2c)
{
	struct work_struct *deletion = &container_of(i2c, struct adapter, i2c)->deletion;

	i2c_lock_bus(i2c, I2C_LOCK_SEGMENT);
	i2c->algo_data = NULL;
	i2c_unlock_bus(i2c, I2C_LOCK_SEGMENT);

	/* The parent may go next, so the device must have gone. Our reference keeps its memory. */
	get_device(&i2c->dev);
	INIT_WORK(deletion, delete_adapter);
	queue_work(errands, deletion);
	while (device_is_registered(&i2c->dev))
		fsleep(200);
	put_device(&i2c->dev);
}

/* How many more probes each absent device gets, by its address. An entry holds a reference. */
static DEFINE_XARRAY(sought);
/* The entry that the search has just taken out. */
static void *current_tries;

/* One at a time, as two nodes may name one reset line, and only one of them be fitted. */
static void probe_again(struct work_struct *work)
{
	unsigned long address;
	void *entry;

	xa_for_each(&sought, address, entry) {
		current_tries = xa_erase(&sought, address);
		if (!current_tries)
			continue;
		if (device_attach((struct device *)address) < 0)
			dev_dbg((struct device *)address, "cannot be probed again\n");
		put_device((struct device *)address);
	}
}

static DECLARE_DELAYED_WORK(search, probe_again);

bool ssd13xx_probe_is_retry(struct device *dev)
{
	if (xa_erase(&sought, (unsigned long)dev))
		put_device(dev);
	return current_work() == &search.work;
}

bool ssd13xx_probe_retry(struct device *dev, unsigned int tries)
{
	if (ssd13xx_probe_is_retry(dev))
		tries = xa_to_value(current_tries) - 1;
	if (!tries)
		return false;

	if (xa_insert(&sought, (unsigned long)get_device(dev), xa_mk_value(tries), GFP_KERNEL)) {
		put_device(dev);
		return false;
	}
	queue_delayed_work(errands, &search, HZ);
	return true;
}

int ssd13xx_errands_start(void)
{
	errands = alloc_workqueue(KBUILD_MODNAME, WQ_UNBOUND, WQ_MAX_ACTIVE);
	return errands ? 0 : -ENOMEM;
}

void ssd13xx_errands_finish(void)
{
	flush_delayed_work(&search);
	destroy_workqueue(errands);
}
