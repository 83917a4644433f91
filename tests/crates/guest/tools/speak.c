// SPDX-License-Identifier: GPL-2.0-only
/*
 * Speaks to a chip on /dev/i2c-N in one of the manners that programs have.
 *
 *   speak BUS ADDRESS write    I2C_SLAVE, and write() and read()
 *   speak BUS ADDRESS force    I2C_SLAVE_FORCE, and those
 *   speak BUS ADDRESS smbus    I2C_SLAVE, and the SMBus call that suits each message's length
 *   speak BUS ADDRESS rdwr     I2C_RDWR alone
 *
 * BUS is a path, or the one digit of a descriptor that is open already.
 *
 * Each line of the input is a message in hexadecimal, or "?" to read a byte and print it. A failure
 * is printed too, and ends nothing: the exit status tells of it.
 */

#include <err.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#define MAX_MESSAGE 8192

static int smbus(int bus, bool is_read, __u8 *bytes, size_t len)
{
	union i2c_smbus_data data = {};
	struct i2c_smbus_ioctl_data call = {
		.read_write = is_read, .command = bytes[0], .data = &data,
	};
	int ret;

	if (len > 1 + I2C_SMBUS_BLOCK_MAX)
		errx(EXIT_FAILURE, "SMBus has no message of %zu bytes", len);

	if (len < 2) {
		call.size = len ? I2C_SMBUS_BYTE : I2C_SMBUS_QUICK;
	} else if (len == 2) {
		call.size = I2C_SMBUS_BYTE_DATA;
		data.byte = bytes[1];
	} else {
		call.size = I2C_SMBUS_I2C_BLOCK_DATA;
		data.block[0] = len - 1;
		memcpy(data.block + 1, bytes + 1, len - 1);
	}
	ret = ioctl(bus, I2C_SMBUS, &call);
	bytes[0] = data.byte;
	return ret;
}

static int transfer(int bus, const char *manner, struct i2c_msg *message)
{
	struct i2c_rdwr_ioctl_data call = { .msgs = message, .nmsgs = 1 };

	if (!strcmp(manner, "rdwr"))
		return ioctl(bus, I2C_RDWR, &call);
	if (!strcmp(manner, "smbus"))
		return smbus(bus, message->flags, message->buf, message->len);
	if (message->flags)
		return read(bus, message->buf, message->len);
	return write(bus, message->buf, message->len);
}

static __u8 nibble(char digit)
{
	return digit <= '9' ? digit - '0' : digit - 'a' + 10;
}

int main(int argc, char **argv)
{
	static char line[2 * MAX_MESSAGE + 2];
	static __u8 bytes[MAX_MESSAGE];
	int bus, address, status = EXIT_SUCCESS;

	if (argc != 4)
		errx(EXIT_FAILURE, "usage: speak BUS ADDRESS write|force|smbus|rdwr");

	address = strtol(argv[2], NULL, 0);
	bus = strlen(argv[1]) == 1 ? atoi(argv[1]) : open(argv[1], O_RDWR);
	if (bus < 0)
		err(EXIT_FAILURE, "%s", argv[1]);
	if (strcmp(argv[3], "rdwr") &&
	    ioctl(bus, strcmp(argv[3], "force") ? I2C_SLAVE : I2C_SLAVE_FORCE, address) < 0)
		err(EXIT_FAILURE, "address %#x", address);

	while (fgets(line, sizeof(line), stdin)) {
		bool is_read = line[0] == '?';
		struct i2c_msg message = {
			.addr = address, .flags = is_read ? I2C_M_RD : 0, .buf = bytes,
			.len = is_read ? 1 : strcspn(line, "\n") / 2,
		};

		for (int at = 0; !is_read && at < message.len; at++)
			bytes[at] = nibble(line[2 * at]) << 4 | nibble(line[2 * at + 1]);

		if (transfer(bus, argv[3], &message) < 0) {
			warn("transfer");
			status = EXIT_FAILURE;
		} else if (is_read) {
			printf("%02x\n", bytes[0]);
		}
	}
	return status;
}
