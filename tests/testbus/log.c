// SPDX-License-Identifier: GPL-2.0-only
/* One stream of timed records, in the order in which things happened, and the lines' levels. */

#include <linux/bitmap.h>
#include <linux/property.h>
#include <linux/timekeeping.h>

#include "testbus.h"

static DEFINE_RAW_SPINLOCK(log_lock);
static DECLARE_BITMAP(driven_lines, TESTBUS_LINES);
static DECLARE_BITMAP(high_lines, TESTBUS_LINES);
static u64 switched_ns[TESTBUS_LINES];

static void write_record(struct testbus_record *record, const void *bytes, size_t len)
{
	lockdep_assert_held(&log_lock);

	record->time_ns = ktime_get_mono_fast_ns();
	record->len = len;
	testbus_host_write(record, sizeof(*record));
	testbus_host_write(bytes, len);
}

void testbus_log(struct testbus_record *record, const void *bytes, size_t len)
{
	guard(raw_spinlock_irqsave)(&log_lock);

	write_record(record, bytes, len);
}

/* Reads the number of the first of a device's @count lines. */
int testbus_read_lines(struct device *dev, u32 count, u32 *first)
{
	if (device_property_read_u32(dev, "testbus,line", first) || *first > TESTBUS_LINES - count)
		return dev_err_probe(dev, -EINVAL, "testbus,line must be 0..%u\n",
				     TESTBUS_LINES - count);
	return 0;
}

void testbus_set_line(u32 line, bool high)
{
	struct testbus_record record = { .kind = TESTBUS_LINE, .unit = line, .value = high };

	guard(raw_spinlock_irqsave)(&log_lock);

	if (testbus_line_is_driven(line) && testbus_line_is_high(line) == high)
		return;

	set_bit(line, driven_lines);
	assign_bit(line, high_lines, high);
	write_record(&record, NULL, 0);
	switched_ns[line] = record.time_ns;
}

/* A line that the board lacks has been as it is since booting. */
u64 testbus_line_age_ns(u32 line)
{
	guard(raw_spinlock_irqsave)(&log_lock);

	return ktime_get_mono_fast_ns() - (line < TESTBUS_LINES ? switched_ns[line] : 0);
}

bool testbus_line_is_high(u32 line)
{
	return line < TESTBUS_LINES && test_bit(line, high_lines);
}

bool testbus_line_is_driven(u32 line)
{
	return line < TESTBUS_LINES && test_bit(line, driven_lines);
}
