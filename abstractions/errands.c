// SPDX-License-Identifier: GPL-2.0-only

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "errands.h"

/* Each may keep a kernel thread, and user space decides how long. */
#define MAX_ERRANDS 64

/* It begins its allocation, which is freed some time after the work has ended. */
struct errand {
	struct list_head link;
	struct work_struct work;
	/* The device that a retry is to probe once more. It is only compared. */
	struct device *unprobed;
};

static LIST_HEAD(errands);
static DEFINE_MUTEX(errands_lock);

/* Frees those that have ended, and counts the others. */
static unsigned int reap(void)
{
	struct errand *errand, *next;
	unsigned int running = 0;
	LIST_HEAD(ended);

	scoped_guard(mutex, &errands_lock) {
		list_for_each_entry_safe(errand, next, &errands, link) {
			if (work_busy(&errand->work))
				running++;
			else
				list_move(&errand->link, &ended);
		}
	}
	list_for_each_entry_safe(errand, next, &ended, link) {
		flush_work(&errand->work);
		kfree(errand);
	}
	return running;
}

static void start(struct errand *errand, work_func_t function)
{
	lockdep_assert_held(&errands_lock);
	INIT_WORK(&errand->work, function);
	list_add(&errand->link, &errands);
	queue_work(system_long_wq, &errand->work);
}

void ssd13xx_errands_finish(void)
{
	while (reap())
		msleep(20);
}

struct adapter {
	struct errand deletion;
	struct i2c_adapter i2c;
	struct i2c_algorithm algorithm;
	u32 functionality;
	unsigned int depth;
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

	if (reap() >= MAX_ERRANDS)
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
	if (!ret)
		return &adapter->i2c;

	put_device(parent);
	kfree(adapter);
	return ERR_PTR(ret);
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
	struct adapter *adapter = container_of(work, struct adapter, deletion.work);
	struct device *parent = adapter->i2c.dev.parent;

	adapter->deleter = current;
	INIT_DELAYED_WORK(&adapter->nudge, nudge_deleter);
	schedule_delayed_work(&adapter->nudge, HZ);
	i2c_del_adapter(&adapter->i2c);
	cancel_delayed_work_sync(&adapter->nudge);
	put_device(parent);
}

void ssd13xx_i2c_del_adapter(struct i2c_adapter *i2c)
{
	i2c_lock_bus(i2c, I2C_LOCK_SEGMENT);
	i2c->algo_data = NULL;
	i2c_unlock_bus(i2c, I2C_LOCK_SEGMENT);

	/* The parent may go next, so the device must have gone. Our reference keeps its memory. */
	get_device(&i2c->dev);
	scoped_guard(mutex, &errands_lock)
		start(&container_of(i2c, struct adapter, i2c)->deletion, delete_adapter);
	while (device_is_registered(&i2c->dev))
		fsleep(200);
	put_device(&i2c->dev);
}

struct retry {
	struct errand errand;
	struct device *dev;
	unsigned long until;
};

static void retry_probe(struct work_struct *work)
{
	struct retry *retry = container_of(work, struct retry, errand.work);
	static DEFINE_MUTEX(one_at_a_time);

	while (READ_ONCE(retry->errand.unprobed)) {
		schedule_timeout_idle(HZ);
		/* Two nodes may name one reset line, and only one of them be fitted. */
		guard(mutex)(&one_at_a_time);
		if (xchg(&retry->errand.unprobed, NULL) && device_attach(retry->dev))
			break;
	}
	put_device(retry->dev);
}

/* The retry of @dev that this task is in the middle of, if any. */
static struct retry *current_retry(struct device *dev)
{
	struct work_struct *work = current_work();
	struct retry *retry = container_of(work, struct retry, errand.work);

	return work && work->func == retry_probe && retry->dev == dev ? retry : NULL;
}

bool ssd13xx_probe_is_retry(struct device *dev)
{
	struct errand *errand;

	guard(mutex)(&errands_lock);
	list_for_each_entry(errand, &errands, link)
		cmpxchg(&errand->unprobed, dev, NULL);
	return current_retry(dev);
}

bool ssd13xx_probe_retry(struct device *dev, unsigned int seconds)
{
	struct retry *retry = current_retry(dev);

	if (retry) {
		WRITE_ONCE(retry->errand.unprobed, time_before(jiffies, retry->until) ? dev : NULL);
		return retry->errand.unprobed;
	}

	retry = reap() < MAX_ERRANDS ? kzalloc(sizeof(*retry), GFP_KERNEL) : NULL;
	if (!retry)
		return false;

	retry->dev = retry->errand.unprobed = get_device(dev);
	retry->until = jiffies + seconds * HZ;
	guard(mutex)(&errands_lock);
	start(&retry->errand, retry_probe);
	return true;
}
