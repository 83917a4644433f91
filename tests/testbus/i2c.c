// SPDX-License-Identifier: GPL-2.0-only
/*
 * "testbus,i2c": an I2C adapter. Besides the properties in fault.c:
 *
 *   clock-frequency		for testbus,real-time
 *   testbus,targets		what answers: a struct i2c_target for each chip
 *   testbus,name		the adapter's name
 *   testbus,max-write		a write limit that the adapter declares
 *   testbus,drop-after		one that it does not: the rest is lost, with no error
 *   testbus,ignores-nak		it can go on without an acknowledge, if a message says so
 *   testbus,smbus-only		the I2C_FUNC_* bits of a host that has no plain I2C
 */

#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/property.h>

#include "testbus.h"

/* A line that the board lacks is given as TESTBUS_LINES or more. */
struct i2c_target {
	u32 address;
	u32 power_line;
	u32 reset_line;
	u32 status;
	u32 own_reset_ms;
	u32 never_acknowledges;
};

struct testbus_i2c {
	struct testbus_wire wire;
	struct i2c_adapter adapter;
	struct i2c_adapter_quirks quirks;
	struct i2c_target targets[16];
	unsigned int target_count;
	u32 functionality;
	u32 drop_after;
	u32 hz;
};

static const struct i2c_target *i2c_answering(struct testbus_i2c *i2c, u16 address)
{
	for (unsigned int i = 0; i < i2c->target_count; i++) {
		const struct i2c_target *target = &i2c->targets[i];
		bool powered = target->power_line >= TESTBUS_LINES ||
			       testbus_line_is_high(target->power_line);
		bool in_reset = testbus_line_is_driven(target->reset_line) &&
				!testbus_line_is_high(target->reset_line);
		bool held = testbus_line_age_ns(target->power_line) <
			    (u64)target->own_reset_ms * NSEC_PER_MSEC;

		if (target->address == address && powered && !in_reset && !held &&
		    !target->never_acknowledges)
			return target;
	}
	return NULL;
}

static int i2c_message(struct testbus_i2c *i2c, u16 address, u16 flags, u8 *bytes, size_t len)
{
	const struct i2c_target *target = i2c_answering(i2c, address);
	bool heedless = flags & I2C_M_IGNORE_NAK && i2c->functionality & I2C_FUNC_PROTOCOL_MANGLING;
	bool read = flags & I2C_M_RD;
	struct testbus_record record = {
		.kind = read ? TESTBUS_I2C_READ : TESTBUS_I2C_WRITE,
		.unit = i2c->wire.number,
		.target = address,
	};
	int ret = 0;
	u32 arrived;

	might_sleep();
	len = umin(len, i2c->drop_after);
	arrived = len;

	if (!target && !heedless) {
		record.outcome = TESTBUS_UNANSWERED;
		arrived = 0;
		ret = -ENXIO;
	} else if (testbus_wire_cuts(&i2c->wire, &arrived)) {
		record.outcome = TESTBUS_CUT;
		ret = arrived ? -EIO : -ENXIO;
	}

	if (target && read)
		memset(bytes, target->status, len);

	/* Nine clocks a byte, the address included, and one each for start and stop. */
	testbus_wire_wait(&i2c->wire, 9 * (arrived + 1) + 2, i2c->hz);
	record.arrived = arrived;
	testbus_log(&record, bytes, len);
	return ret;
}

static int i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		int ret = i2c_message(i2c_get_adapdata(adapter), message->addr,
				      message->flags, message->buf, message->len);
		if (ret)
			return ret;
	}
	return count;
}

static int smbus_write(struct testbus_i2c *i2c, u16 address, u8 command, int protocol,
		       union i2c_smbus_data *data)
{
	u8 bytes[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	u32 needs;
	size_t len;

	switch (protocol) {
	case I2C_SMBUS_QUICK:
		needs = I2C_FUNC_SMBUS_QUICK;
		len = 0;
		break;
	case I2C_SMBUS_BYTE:
		needs = I2C_FUNC_SMBUS_WRITE_BYTE;
		len = 1;
		break;
	case I2C_SMBUS_BYTE_DATA:
		needs = I2C_FUNC_SMBUS_WRITE_BYTE_DATA;
		bytes[1] = data->byte;
		len = 2;
		break;
	case I2C_SMBUS_WORD_DATA:
		needs = I2C_FUNC_SMBUS_WRITE_WORD_DATA;
		bytes[1] = data->word & 0xff;
		bytes[2] = data->word >> 8;
		len = 3;
		break;
	case I2C_SMBUS_I2C_BLOCK_DATA:
		if (data->block[0] > I2C_SMBUS_BLOCK_MAX)
			return -EINVAL;
		needs = I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
		memcpy(bytes + 1, data->block + 1, data->block[0]);
		len = 1 + data->block[0];
		break;
	default:
		return -EOPNOTSUPP;
	}

	if (!(i2c->functionality & needs))
		return -EOPNOTSUPP;

	return i2c_message(i2c, address, 0, bytes, len);
}

static int smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
		      char direction, u8 command, int protocol, union i2c_smbus_data *data)
{
	struct testbus_i2c *i2c = i2c_get_adapdata(adapter);

	if (direction == I2C_SMBUS_WRITE)
		return smbus_write(i2c, address, command, protocol, data);

	if (protocol == I2C_SMBUS_BYTE && i2c->functionality & I2C_FUNC_SMBUS_READ_BYTE)
		return i2c_message(i2c, address, I2C_M_RD, &data->byte, 1);

	if (protocol == I2C_SMBUS_BYTE_DATA && i2c->functionality & I2C_FUNC_SMBUS_READ_BYTE_DATA)
		return i2c_message(i2c, address, 0, &command, 1) ?:
		       i2c_message(i2c, address, I2C_M_RD, &data->byte, 1);

	return -EOPNOTSUPP;
}

static u32 i2c_functionality(struct i2c_adapter *adapter)
{
	struct testbus_i2c *i2c = i2c_get_adapdata(adapter);

	return i2c->functionality;
}

static const struct i2c_algorithm i2c_plain_algorithm = {
	.xfer = i2c_xfer,
	.functionality = i2c_functionality,
};

static const struct i2c_algorithm i2c_smbus_algorithm = {
	.smbus_xfer = smbus_xfer,
	.functionality = i2c_functionality,
};

static int i2c_read_targets(struct testbus_i2c *i2c, struct device *dev)
{
	int cells = device_property_count_u32(dev, "testbus,targets");

	if (cells <= 0)
		return 0;

	if (cells * sizeof(u32) > sizeof(i2c->targets))
		return dev_err_probe(dev, -EINVAL, "testbus,targets has more than %zu chips\n",
				     ARRAY_SIZE(i2c->targets));

	i2c->target_count = cells * sizeof(u32) / sizeof(struct i2c_target);
	return device_property_read_u32_array(dev, "testbus,targets", (u32 *)i2c->targets, cells);
}

static void i2c_delete(void *adapter)
{
	i2c_del_adapter(adapter);
}

static int i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const char *name = "testbus";
	struct testbus_i2c *i2c;
	u32 max_write;
	int ret;

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;

	ret = testbus_wire_init(&i2c->wire, dev) ?: i2c_read_targets(i2c, dev);
	if (ret)
		return ret;

	i2c->drop_after = U32_MAX;
	device_property_read_u32(dev, "testbus,drop-after", &i2c->drop_after);
	device_property_read_u32(dev, "clock-frequency", &i2c->hz);
	device_property_read_string(dev, "testbus,name", &name);

	if (!device_property_read_u32(dev, "testbus,max-write", &max_write)) {
		i2c->quirks.max_write_len = max_write;
		i2c->adapter.quirks = &i2c->quirks;
	}

	if (!device_property_read_u32(dev, "testbus,smbus-only", &i2c->functionality)) {
		i2c->adapter.algo = &i2c_smbus_algorithm;
	} else {
		i2c->adapter.algo = &i2c_plain_algorithm;
		i2c->functionality = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	}
	if (device_property_read_bool(dev, "testbus,ignores-nak"))
		i2c->functionality |= I2C_FUNC_PROTOCOL_MANGLING;

	strscpy(i2c->adapter.name, name);
	i2c->adapter.owner = THIS_MODULE;
	i2c->adapter.nr = i2c->wire.number;
	i2c->adapter.dev.parent = dev;
	i2c->adapter.dev.of_node = dev->of_node;
	i2c_set_adapdata(&i2c->adapter, i2c);

	return i2c_add_numbered_adapter(&i2c->adapter) ?:
	       devm_add_action_or_reset(dev, i2c_delete, &i2c->adapter);
}

static const struct of_device_id i2c_ids[] = { { .compatible = "testbus,i2c" }, {} };

struct platform_driver testbus_i2c_driver = {
	.driver = {
		.name = "testbus-i2c",
		.of_match_table = i2c_ids,
		.dev_groups = testbus_wire_groups,
	},
	.probe = i2c_probe,
};
