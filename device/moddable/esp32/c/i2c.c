// The I²C bus. The SDK's module gives up on a part that stretches the clock for 2 ms, whatever its timeout.
#include "xsmc.h"

#include "check.h"
#include "driver/i2c_master.h"

// The CCS811 stretches the clock, which the ESP32 tolerates best at the standard speed.
enum { CLOCK_HZ = 100000, TRANSFER_TIMEOUT_MS = 200 };

static i2c_master_bus_handle_t bus;
// One for all parts: it is given an address before each transfer.
static i2c_master_dev_handle_t device;

void xs_i2c_start(xsMachine *the) {
  i2c_master_bus_config_t wiring = {
      .sda_io_num = xsmcToInteger(xsArg(0)),
      .scl_io_num = xsmcToInteger(xsArg(1)),
      .clk_source = I2C_CLK_SRC_DEFAULT,
      .flags.enable_internal_pullup = true};
  i2c_device_config_t timing = {.scl_speed_hz = CLOCK_HZ, .scl_wait_us = xsmcToInteger(xsArg(2))};
  if (!GPIO_IS_VALID_OUTPUT_GPIO(wiring.sda_io_num) || !GPIO_IS_VALID_OUTPUT_GPIO(wiring.scl_io_num)) {
    xsRangeError("I2C needs two pins that can be outputs");
  }
  if (device) i2c_master_bus_rm_device(device);
  if (bus) i2c_del_master_bus(bus);
  device = NULL;
  bus = NULL;
  CHECK(i2c_new_master_bus(&wiring, &bus));
  CHECK(i2c_master_bus_add_device(bus, &timing, &device));
}

static bool choose(int address) {
  return device && i2c_master_device_change_address(device, address, TRANSFER_TIMEOUT_MS) == ESP_OK;
}

static bool answers(int address) {
  uint8_t ignored;
  esp_err_t result = i2c_master_probe(bus, address, TRANSFER_TIMEOUT_MS);
  // A probe has a limit of its own, which overflows the ESP32's register and comes to 7 ms.
  if (result == ESP_ERR_TIMEOUT) result = i2c_master_receive(device, &ignored, 1, TRANSFER_TIMEOUT_MS);
  return result == ESP_OK;
}

void xs_i2c_write(xsMachine *the) {
  int address = xsmcToInteger(xsArg(0));
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(1), &bytes, &count);
  bool done = choose(address) &&
              (count ? i2c_master_transmit(device, bytes, count, TRANSFER_TIMEOUT_MS) == ESP_OK : answers(address));
  xsmcSetBoolean(xsResult, done);
}

void xs_i2c_read(xsMachine *the) {
  int address = xsmcToInteger(xsArg(0));
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferWritable(xsArg(1), &bytes, &count);
  bool done = choose(address) && i2c_master_receive(device, bytes, count, TRANSFER_TIMEOUT_MS) == ESP_OK;
  xsmcSetBoolean(xsResult, done);
}
