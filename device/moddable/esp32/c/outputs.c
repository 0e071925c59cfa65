// Keeps loads off where ESP-IDF and the SDK would not: after a restart, and once an output is closed.
#include "xsmc.h"

#include "driver/gpio.h"
#include "esp_private/esp_gpio_reserve.h"
#include "esp_private/periph_ctrl.h"
#include "hal/ledc_ll.h"

// A restart or a crash resets the cores, but neither the pins nor LEDC, whose PWM runs on.
void xs_output_release(xsMachine *the) {
  int pin = xsmcToInteger(xsArg(0));
  // A module with its flash on other pins has reserved those.
  if (!esp_gpio_is_reserved(1ULL << pin)) gpio_set_direction(pin, GPIO_MODE_DISABLE);
}

void xs_pwm_reset(xsMachine *the) {
  PERIPH_RCC_ATOMIC() {
    ledc_ll_enable_reset_reg(true);
    ledc_ll_enable_reset_reg(false);
  }
}

// Setting the direction also takes the pin from LEDC.
void xs_output_hold(xsMachine *the) {
  int pin = xsmcToInteger(xsArg(0));
  gpio_set_level(pin, xsmcToBoolean(xsArg(1)));
  gpio_set_direction(pin, GPIO_MODE_OUTPUT);
  gpio_pullup_dis(pin);  // One that the SDK left would outlast a restart.
}
