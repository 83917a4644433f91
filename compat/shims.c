// SPDX-License-Identifier: GPL-2.0-only
/*
 * All that this crate calls in the kernel. Going through C, it need not know what is a function, an
 * inline function or a macro in a given series or configuration.
 */

#include <linux/device.h>
#include <linux/errname.h>
#include <linux/fs.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/poll.h>
#include <linux/property.h>
#include <linux/random.h>
#include <linux/regulator/consumer.h>
#include <linux/sched/signal.h>
#include <linux/sched/task.h>
#include <linux/slab.h>

#ifdef __BINDGEN__
static const size_t SHIM_PAGE_SIZE = PAGE_SIZE;
static const gfp_t SHIM_GFP_KERNEL = GFP_KERNEL;
static const fop_flags_t SHIM_FOP_UNSIGNED_OFFSET = FOP_UNSIGNED_OFFSET;
static const long SHIM_FOR_EVER = MAX_SCHEDULE_TIMEOUT;
#else

/* The module's life. `module!` defines these two. */

int ssd13xx_module_init(void);
void ssd13xx_module_exit(void);

/* rustc cannot be told where a task's own canary is, so Rust's frames share this one. */
unsigned long ssd13xx_stack_canary __ro_after_init;

static int __init shim_init(void)
{
	ssd13xx_stack_canary = get_random_long();
	return ssd13xx_module_init();
}
module_init(shim_init);

static void __exit shim_exit(void)
{
	ssd13xx_module_exit();
}
module_exit(shim_exit);

#endif

/* Messages */

void shim_panic(const char *text, int len)
{
	pr_emerg("rust_kernel: %.*s\n", len, text);
	BUG();
}

void shim_dev_err(const struct device *dev, const char *text, int len)
{
	dev_err(dev, "%.*s", len, text);
}

void shim_dev_warn(const struct device *dev, const char *text, int len)
{
	dev_warn(dev, "%.*s", len, text);
}

void shim_dev_info(const struct device *dev, const char *text, int len)
{
	dev_info(dev, "%.*s", len, text);
}

const char *shim_errname(int error)
{
	return errname(error);
}

int shim_kstrtobool(const char *text, bool *value)
{
	return kstrtobool(text, value);
}

/* Memory */

void *shim_kmalloc(size_t size, gfp_t flags)
{
	return kmalloc(size, flags | __GFP_NOWARN);
}

void *shim_kvmalloc(size_t size, gfp_t flags)
{
	return kvmalloc(size, flags | __GFP_NOWARN);
}

void shim_kvfree(const void *memory)
{
	kvfree(memory);
}

/* Counts and locks */

void shim_refcount_set(refcount_t *count, int value)
{
	refcount_set(count, value);
}

void shim_refcount_inc(refcount_t *count)
{
	refcount_inc(count);
}

bool shim_refcount_dec_and_test(refcount_t *count)
{
	return refcount_dec_and_test(count);
}

s64 shim_atomic64_read(const atomic64_t *atomic)
{
	return atomic64_read(atomic);
}

void shim_atomic64_set(atomic64_t *atomic, s64 value)
{
	atomic64_set(atomic, value);
}

void shim_atomic64_add(atomic64_t *atomic, s64 value)
{
	atomic64_add(value, atomic);
}

s64 shim_atomic64_xchg_relaxed(atomic64_t *atomic, s64 value)
{
	return atomic64_xchg_relaxed(atomic, value);
}

void shim_mutex_init(struct mutex *mutex, const char *name, struct lock_class_key *key)
{
	__mutex_init(mutex, name, key);
}

void shim_mutex_lock(struct mutex *mutex)
{
	mutex_lock(mutex);
}

void shim_mutex_unlock(struct mutex *mutex)
{
	mutex_unlock(mutex);
}

void shim_init_waitqueue_head(wait_queue_head_t *queue, const char *name, struct lock_class_key *key)
{
	__init_waitqueue_head(queue, name, key);
}

/* Sleeps once on @queue, with @mutex unlocked meanwhile. Returns the jiffies that are left. */
long shim_wait_unlocked(wait_queue_head_t *queue, struct mutex *mutex, bool interruptible,
			long jiffies)
{
	DEFINE_WAIT(wait);

	prepare_to_wait(queue, &wait, interruptible ? TASK_INTERRUPTIBLE : TASK_UNINTERRUPTIBLE);
	mutex_unlock(mutex);
	jiffies = schedule_timeout(jiffies);
	finish_wait(queue, &wait);
	mutex_lock(mutex);
	return jiffies;
}

void shim_wake_up_all(wait_queue_head_t *queue)
{
	wake_up_all(queue);
}

/* Tasks and time */

bool shim_signal_pending(void)
{
	return signal_pending(current);
}

void shim_get_task_struct(struct task_struct *task)
{
	get_task_struct(task);
}

void shim_put_task_struct(struct task_struct *task)
{
	put_task_struct(task);
}

void shim_wake_up_process(struct task_struct *task)
{
	wake_up_process(task);
}

s64 shim_ktime_get(void)
{
	return ktime_get();
}

unsigned long shim_msecs_to_jiffies(unsigned int millis)
{
	return msecs_to_jiffies(millis);
}

s64 shim_ktime_to_ms(s64 nanos)
{
	return ktime_to_ms(nanos);
}

/* Devices */

void shim_get_device(struct device *dev)
{
	get_device(dev);
}

void shim_put_device(struct device *dev)
{
	put_device(dev);
}

const char *shim_dev_name(const struct device *dev)
{
	return dev_name(dev);
}

void *shim_dev_get_drvdata(const struct device *dev)
{
	return dev_get_drvdata(dev);
}

void shim_dev_set_drvdata(struct device *dev, void *data)
{
	dev_set_drvdata(dev, data);
}

int shim_devm_add_action_or_reset(struct device *dev, void (*action)(void *), void *data)
{
	return devm_add_action_or_reset(dev, action, data);
}

const void *shim_device_get_match_data(const struct device *dev)
{
	return device_get_match_data(dev);
}

struct fwnode_handle *shim_dev_fwnode(struct device *dev)
{
	return dev_fwnode(dev);
}

bool shim_is_of_node(const struct fwnode_handle *node)
{
	return is_of_node(node);
}

bool shim_fwnode_property_present(const struct fwnode_handle *node, const char *name)
{
	return fwnode_property_present(node, name);
}

int shim_fwnode_read_u8s(const struct fwnode_handle *node, const char *name, u8 *to, size_t count)
{
	return fwnode_property_read_u8_array(node, name, to, count);
}

int shim_fwnode_read_u32s(const struct fwnode_handle *node, const char *name, u32 *to, size_t count)
{
	return fwnode_property_read_u32_array(node, name, to, count);
}

/* Buses */

int shim_i2c_register_driver(struct module *owner, struct i2c_driver *driver)
{
	return i2c_register_driver(owner, driver);
}

void shim_i2c_del_driver(struct i2c_driver *driver)
{
	i2c_del_driver(driver);
}

const void *shim_i2c_get_match_data(const struct i2c_client *client)
{
	return i2c_get_match_data(client);
}

/* In 6.12 `remove` lies in a union, to which bindgen gives a name of its own. */
int shim_platform_driver_register(struct platform_driver *driver,
				  void (*remove)(struct platform_device *))
{
	driver->remove = remove;
	return platform_driver_register(driver);
}

void shim_platform_driver_unregister(struct platform_driver *driver)
{
	platform_driver_unregister(driver);
}

/* Regulators */

struct regulator *shim_regulator_get(struct device *dev, const char *name)
{
	return regulator_get(dev, name);
}

void shim_regulator_put(struct regulator *regulator)
{
	regulator_put(regulator);
}

int shim_regulator_enable(struct regulator *regulator)
{
	return regulator_enable(regulator);
}

int shim_regulator_disable(struct regulator *regulator)
{
	return regulator_disable(regulator);
}

int shim_regulator_is_enabled(struct regulator *regulator)
{
	return regulator_is_enabled(regulator);
}
