/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TESTBUS_H
#define TESTBUS_H

#include <linux/miscdevice.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>
#include <linux/types.h>

/* host-*.c: a byte stream to the host, and one from it */
int testbus_host_open(void);
void testbus_host_write(const void *bytes, size_t len);
size_t testbus_host_read(void *bytes, size_t len);

/* log.c: the harness's log.rs reads these records */
enum testbus_kind {
	TESTBUS_AGENT,		/* bytes from the guest agent */
	TESTBUS_LINE,		/* unit: line; value: level */
	TESTBUS_I2C_WRITE,	/* unit: bus; target: address */
	TESTBUS_I2C_READ,	/* likewise */
	TESTBUS_SPI_SELECT,	/* unit: bus; target: chip select; value: selected */
	TESTBUS_SPI_BYTES,	/* unit: bus; target: chip select; value: clock in Hz */
	TESTBUS_SPI_WORDS,	/* likewise, with 9-bit words in two bytes each */
};

enum testbus_outcome {
	TESTBUS_DELIVERED,
	TESTBUS_CUT,		/* by a fault */
	TESTBUS_UNANSWERED,	/* nothing acknowledged the address */
};

struct testbus_record {
	u64 time_ns;
	u32 len;	/* of the bytes that follow: all that the sender meant to send */
	u32 arrived;	/* how many of them did, in a message that was cut */
	u32 value;
	u16 unit;
	u16 target;
	u16 kind;
	u16 outcome;
} __packed;

void testbus_log(struct testbus_record *record, const void *bytes, size_t len);

/* GPIO lines, supplies and PWM outputs share one range of line numbers. */
#define TESTBUS_LINES 4096

int testbus_read_lines(struct device *dev, u32 count, u32 *first);
void testbus_set_line(u32 line, bool high);
u64 testbus_line_age_ns(u32 line);
bool testbus_line_is_high(u32 line);
bool testbus_line_is_driven(u32 line);

/* fault.c: what I2C and SPI buses share. It is the driver data of their platform devices. */
struct testbus_wire {
	u32 number;
	bool real_time;
	spinlock_t lock;	/* guards the fault below */
	u32 skip;
	u32 count;
	u32 gap;
	u32 keep;
};

extern const struct attribute_group *testbus_wire_groups[];

int testbus_wire_init(struct testbus_wire *wire, struct device *dev);
bool testbus_wire_cuts(struct testbus_wire *wire, u32 *len);
void testbus_wire_wait(struct testbus_wire *wire, u64 clocks, u32 hz);

extern struct miscdevice testbus_agent_device;
extern struct miscdevice testbus_gpu_device;
extern struct miscdevice testbus_overlay_device;
extern struct platform_driver testbus_gpio_driver;
extern struct platform_driver testbus_i2c_driver;
extern struct platform_driver testbus_pwm_driver;
extern struct platform_driver testbus_spi_driver;
extern struct platform_driver testbus_supply_driver;

#endif
