// SPDX-License-Identifier: GPL-2.0-only
/*
 * "testbus,pwm": one PWM output, logged as a line that is high while the output toggles.
 *
 *   testbus,line	its number in the log
 */

#include <linux/of.h>
#include <linux/pwm.h>

#include "testbus.h"

static int pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *state)
{
	u32 *line = pwmchip_get_drvdata(chip);

	testbus_set_line(*line, state->enabled && state->duty_cycle &&
				state->duty_cycle < state->period);
	return 0;
}

static const struct pwm_ops pwm_ops = { .apply = pwm_apply };

static int pwm_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct pwm_chip *chip;
	int ret;

	chip = devm_pwmchip_alloc(dev, 1, sizeof(u32));
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	ret = testbus_read_lines(dev, 1, pwmchip_get_drvdata(chip));
	if (ret)
		return ret;

	chip->ops = &pwm_ops;
	return devm_pwmchip_add(dev, chip);
}

static const struct of_device_id pwm_ids[] = { { .compatible = "testbus,pwm" }, {} };

struct platform_driver testbus_pwm_driver = {
	.driver = { .name = "testbus-pwm", .of_match_table = pwm_ids },
	.probe = pwm_probe,
};
