// 1-Wire at standard speed, on an open-drain pin. Interrupts wait for one time slot at most, which is 70 µs.
#include "xsmc.h"

#include "check.h"
#include "driver/gpio.h"
#include "esp_attr.h"
#include "esp_rom_sys.h"
#include "freertos/FreeRTOS.h"
#include "hal/gpio_ll.h"

// In µs. A part's bit is valid for 15 from the falling edge, and its presence from 60 to 75 after a reset.
enum { RESET_LOW = 480, PRESENCE_AT = 68, RESET_HIGH = 480, ONE_LOW = 3, ZERO_LOW = 60, SAMPLE_AT = 12, SLOT = 70 };

static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;

// Holds the line low, lets go, and reads it after a wait. In RAM, since a cache miss would make the reading late.
static IRAM_ATTR NOINLINE_ATTR int pulse(int pin, int low_us, int wait_us) {
  portENTER_CRITICAL(&lock);
  gpio_ll_set_level(&GPIO, pin, 0);
  esp_rom_delay_us(low_us);
  gpio_ll_set_level(&GPIO, pin, 1);
  esp_rom_delay_us(wait_us);
  int level = gpio_ll_get_level(&GPIO, pin);
  portEXIT_CRITICAL(&lock);
  return level;
}

void xs_one_wire_open(xsMachine *the) {
  int pin = xsmcToInteger(xsArg(0));
  CHECK(gpio_set_level(pin, 1));
  CHECK(gpio_set_direction(pin, GPIO_MODE_INPUT_OUTPUT_OD));
  gpio_set_pull_mode(pin, GPIO_PULLUP_ONLY);  // Too weak for a bus, but an empty pin then reads as empty.
}

void xs_one_wire_reset(xsMachine *the) {
  int pin = xsmcToInteger(xsArg(0));
  gpio_set_level(pin, 0);
  esp_rom_delay_us(RESET_LOW);  // An interrupt only makes it longer.
  bool answered = !pulse(pin, 0, PRESENCE_AT);
  esp_rom_delay_us(RESET_HIGH - PRESENCE_AT);
  xsmcSetBoolean(xsResult, answered && gpio_get_level(pin));  // A line that stays low is shorted.
}

void xs_one_wire_exchange(xsMachine *the) {
  int pin = xsmcToInteger(xsArg(0)), bits = xsmcToInteger(xsArg(1)), count = xsmcToInteger(xsArg(2)), seen = 0;
  for (int index = 0; index < count; index++) {
    bool one = bits >> index & 1;
    if (one) seen |= pulse(pin, ONE_LOW, SAMPLE_AT - ONE_LOW) << index;
    else pulse(pin, ZERO_LOW, 0);
    esp_rom_delay_us(SLOT - (one ? SAMPLE_AT : ZERO_LOW));
  }
  xsmcSetInteger(xsResult, seen);
}
