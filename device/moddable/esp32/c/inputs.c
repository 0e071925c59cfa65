// Two inputs that the SDK's modules do not cover: its counter decodes quadrature, so that plain pulses cancel
// out, and its serial port has only the 128 bytes of the hardware, which fill in 11 ms at 115,200 baud.
#include "xsmc.h"

#include "check.h"
#include "driver/gpio.h"
#include "driver/pulse_cnt.h"
#include "driver/uart.h"

enum { COUNTERS = 8, COUNTER_WRAP = 32767, GLITCH_NS = 10000, SERIAL_BUFFER_BYTES = 2048 };

static struct counter {
  pcnt_unit_handle_t unit;
  pcnt_channel_handle_t channel;
  int last;
} counters[COUNTERS];

static void close_counter(struct counter *counter) {
  if (counter->unit) pcnt_unit_disable(counter->unit);
  if (counter->channel) pcnt_del_channel(counter->channel);
  if (counter->unit) pcnt_del_unit(counter->unit);
  *counter = (struct counter){0};
}

void xs_counter_open(xsMachine *the) {
  int pin = xsmcToInteger(xsArg(0));
  struct counter *counter = counters;
  while (counter->unit) if (++counter == counters + COUNTERS) xsUnknownError("no pulse counter is free");
  pcnt_unit_config_t unit = {.low_limit = -1, .high_limit = COUNTER_WRAP};
  pcnt_chan_config_t channel = {.edge_gpio_num = pin, .level_gpio_num = -1};
  pcnt_glitch_filter_config_t filter = {.max_glitch_ns = GLITCH_NS};
  esp_err_t result = pcnt_new_unit(&unit, &counter->unit);
  if (!result) result = pcnt_unit_set_glitch_filter(counter->unit, &filter);
  if (!result) result = pcnt_new_channel(counter->unit, &channel, &counter->channel);
  if (!result) result = pcnt_channel_set_edge_action(counter->channel, PCNT_CHANNEL_EDGE_ACTION_INCREASE, PCNT_CHANNEL_EDGE_ACTION_HOLD);
  if (!result) result = pcnt_unit_enable(counter->unit);
  if (!result) result = pcnt_unit_clear_count(counter->unit);
  if (!result) result = pcnt_unit_start(counter->unit);
  if (result) close_counter(counter);
  CHECK(result);
  gpio_set_direction(pin, GPIO_MODE_INPUT);  // A closed output may still drive it.
  gpio_pullup_en(pin);  // For reed switches and open collectors. Pins 34 to 39 have none.
  xsmcSetInteger(xsResult, counter - counters);
}

// The count runs on and wraps, since clearing it would lose a pulse that came meanwhile.
void xs_counter_read(xsMachine *the) {
  struct counter *counter = &counters[xsmcToInteger(xsArg(0))];
  int count;
  CHECK(pcnt_unit_get_count(counter->unit, &count));
  xsmcSetInteger(xsResult, (count - counter->last + COUNTER_WRAP) % COUNTER_WRAP);
  counter->last = count;
}

void xs_counter_close(xsMachine *the) { close_counter(&counters[xsmcToInteger(xsArg(0))]); }

// UART 0 is the console.
void xs_serial_open(xsMachine *the) {
  uart_port_t port = uart_is_driver_installed(UART_NUM_2) ? UART_NUM_1 : UART_NUM_2;
  if (uart_is_driver_installed(port)) xsUnknownError("no serial port is free");
  int pin = xsmcToInteger(xsArg(0));
  int send_pin = xsmcToInteger(xsArg(2));  // Without one it is -1, which is UART_PIN_NO_CHANGE.
  uart_config_t config = {
      .baud_rate = xsmcToInteger(xsArg(1)), .data_bits = UART_DATA_8_BITS, .parity = UART_PARITY_DISABLE,
      .stop_bits = UART_STOP_BITS_1, .flow_ctrl = UART_HW_FLOWCTRL_DISABLE, .source_clk = UART_SCLK_DEFAULT};
  CHECK(uart_driver_install(port, SERIAL_BUFFER_BYTES, 0, 0, NULL, 0));
  gpio_set_direction(pin, GPIO_MODE_INPUT);  // A closed output may still drive it.
  esp_err_t result = uart_param_config(port, &config);
  if (!result) result = uart_set_pin(port, send_pin, pin, UART_PIN_NO_CHANGE, UART_PIN_NO_CHANGE);
  if (result) uart_driver_delete(port);
  CHECK(result);
  xsmcSetInteger(xsResult, port);
}

void xs_serial_waiting(xsMachine *the) {
  size_t count = 0;
  uart_get_buffered_data_len(xsmcToInteger(xsArg(0)), &count);
  xsmcSetInteger(xsResult, count);
}

void xs_serial_read(xsMachine *the) {
  uart_port_t port = xsmcToInteger(xsArg(0));
  void *into;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(1), &into, &length);
  int count = uart_read_bytes(port, into, length, 0);
  xsmcSetInteger(xsResult, count < 0 ? 0 : count);
}

void xs_serial_write(xsMachine *the) {
  uart_port_t port = xsmcToInteger(xsArg(0));
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(1), &bytes, &length);
  int count = uart_tx_chars(port, bytes, length);
  xsmcSetInteger(xsResult, count < 0 ? 0 : count);
}

void xs_serial_close(xsMachine *the) { uart_driver_delete(xsmcToInteger(xsArg(0))); }
