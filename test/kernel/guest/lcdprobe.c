// SPDX-License-Identifier: MIT OR GPL-2.0
/*
 * For tests only: a Pi-like GPIO chip and an I2C adapter (/dev/i2c-1) that log to /proc/lcdprobe.
 * Writing to that file clears it. Its lines are:
 *
 *   <ns> G <op> <levels hex> <outputs hex>    s: set, o: made an output, i: made an input, r: read
 *   <ns> I <op> <address hex> <byte hex>      S: start (with the length), w: written, r: read, N: nack
 *
 * 0x27 acts as a PCF8574's latch, and a kernel driver owns 0x50. Input lines read low.
 */
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/proc_fs.h>
#include <linux/seq_file.h>
#include <linux/vmalloc.h>

#define LINE_COUNT 58
#define MAX_EVENTS (1 << 18)
#define BACKPACK_ADDRESS 0x27
#define OWNED_ADDRESS 0x50

struct event {
	u64 ns, first, second;
	char bus, op;
};

static struct event *events;
static unsigned int event_count, lost_count;
static unsigned long levels, outputs;
static u8 latch = 0xff;
static DEFINE_SPINLOCK(lock);

static void record(char bus, char op, u64 first, u64 second)
{
	guard(spinlock_irqsave)(&lock);
	if (event_count < MAX_EVENTS)
		events[event_count++] = (struct event){ ktime_get_ns(), first, second, bus, op };
	else
		lost_count++;
}

static void line_set(struct gpio_chip *chip, unsigned int line, int level)
{
	assign_bit(line, &levels, level);
	record('G', 's', levels, outputs);
}

static int line_get(struct gpio_chip *chip, unsigned int line)
{
	record('G', 'r', levels, outputs);
	return test_bit(line, &outputs) && test_bit(line, &levels);
}

static int line_make_output(struct gpio_chip *chip, unsigned int line, int level)
{
	assign_bit(line, &levels, level);
	set_bit(line, &outputs);
	record('G', 'o', levels, outputs);
	return 0;
}

static int line_make_input(struct gpio_chip *chip, unsigned int line)
{
	clear_bit(line, &outputs);
	record('G', 'i', levels, outputs);
	return 0;
}

static int line_direction(struct gpio_chip *chip, unsigned int line)
{
	return test_bit(line, &outputs) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

/* Like pinctrl-bcm2835 it has no set_multiple, so the lines of one request change one by one. */
static struct gpio_chip chip = {
	.owner = THIS_MODULE,
	.label = "pinctrl-bcm2711",
	.base = -1,
	.ngpio = LINE_COUNT,
	.set = line_set,
	.get = line_get,
	.direction_output = line_make_output,
	.direction_input = line_make_input,
	.get_direction = line_direction,
};

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		bool reading = message->flags & I2C_M_RD;

		if (message->addr != BACKPACK_ADDRESS) {
			record('I', 'N', message->addr, 0);
			return -EREMOTEIO;
		}
		record('I', 'S', message->addr, message->len);
		for (int i = 0; i < message->len; i++) {
			if (reading)
				message->buf[i] = latch;
			else
				latch = message->buf[i];
			record('I', reading ? 'r' : 'w', message->addr, latch);
		}
	}
	return count;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = {
	.master_xfer = transfer,
	.functionality = functionality,
};

static struct i2c_adapter adapter = {
	.owner = THIS_MODULE,
	.algo = &algorithm,
	.nr = 1,
	.name = "lcdprobe",
};

static int log_show(struct seq_file *file, void *unused)
{
	for (struct event *event = events; event < events + event_count; event++)
		seq_printf(file, "%llu %c %c %llx %llx\n", event->ns, event->bus, event->op,
			   event->first, event->second);
	if (lost_count)
		seq_printf(file, "LOST %u\n", lost_count);
	return 0;
}

static int log_open(struct inode *inode, struct file *file)
{
	return single_open_size(file, log_show, NULL, event_count * 64 + 4096);
}

static ssize_t log_clear(struct file *file, const char __user *bytes, size_t length, loff_t *offset)
{
	event_count = lost_count = 0;
	return length;
}

static const struct proc_ops log_operations = {
	.proc_open = log_open,
	.proc_read = seq_read,
	.proc_write = log_clear,
	.proc_lseek = seq_lseek,
	.proc_release = single_release,
};

/* There is no exit function: the guest is powered off instead. */
static int __init lcdprobe_init(void)
{
	struct platform_device *device = platform_device_register_simple("lcdprobe", -1, NULL, 0);
	int error;

	events = vmalloc(sizeof(*events) * MAX_EVENTS);
	if (!events || IS_ERR(device))
		return -ENOMEM;
	chip.parent = adapter.dev.parent = &device->dev;
	error = gpiochip_add_data(&chip, NULL) ?: i2c_add_numbered_adapter(&adapter);
	if (error)
		return error;
	i2c_new_dummy_device(&adapter, OWNED_ADDRESS);
	return proc_create("lcdprobe", 0666, NULL, &log_operations) ? 0 : -ENOMEM;
}
module_init(lcdprobe_init);

MODULE_DESCRIPTION("Logging GPIO chip and I2C adapter for tests");
MODULE_LICENSE("Dual MIT/GPL");
