/* SPDX-License-Identifier: GPL-2.0-only */
/* Work that outlasts the binding which began it, but not the module. */
#ifndef SSD13XX_ERRANDS_H
#define SSD13XX_ERRANDS_H

#include <linux/i2c.h>

typedef int (*ssd13xx_xfer)(struct i2c_adapter *, struct i2c_msg *, int);
typedef int (*ssd13xx_smbus_xfer)(struct i2c_adapter *, u16, unsigned short, char, u8, int,
				  union i2c_smbus_data *);

/* Makes an adapter for plain I2C and all that @real offers, if there is one, with @algo_data. */
struct i2c_adapter *ssd13xx_i2c_add_adapter(struct device *parent, struct i2c_adapter *real,
					    ssd13xx_xfer xfer, ssd13xx_smbus_xfer smbus_xfer,
					    void *algo_data);

/* Removes it without waiting for its users, whose transfers then find a null algo_data. */
void ssd13xx_i2c_del_adapter(struct i2c_adapter *adapter);

/* For the start of probe. Tells whether this is a further try; any other probe ends those. */
bool ssd13xx_probe_is_retry(struct device *dev);

/* For a failing probe. Asks for one more within a second, @tries times in all. */
bool ssd13xx_probe_retry(struct device *dev, unsigned int tries);

/* The others may be used only between these two. The second waits for the end of all errands. */
int ssd13xx_errands_start(void);
void ssd13xx_errands_finish(void);

#endif
