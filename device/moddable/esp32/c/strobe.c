// A flash after each pulse, with no interrupt: the pulse's falling edge restarts an MCPWM timer, and two comparators
// switch the LED on and off. This sets the registers through ESP-IDF's inline layer, and so needs none of its driver.
#include "xsmc.h"

#include "check.h"
#include "driver/gpio.h"
#include "esp_private/periph_ctrl.h"
#include "esp_rom_gpio.h"
#include "hal/mcpwm_ll.h"
#include "soc/gpio_sig_map.h"

// 160 MHz / 16 / 40 makes a tick of 4 µs, and 65,536 of those are STROBE_WRAP_MS in board.ts.
enum { GROUP = 0, GROUP_PRESCALE = 16, TIMER_PRESCALE = 40, TICK_US = 4 };
// A strobe takes the timer, the operator and the sync input of one number.
enum { UNITS = 3, GENERATOR = 0, TRIGGER = 0, COMPARE_ON = 0, COMPARE_OFF = 1 };

static mcpwm_dev_t *const pwm = &MCPWM0;
static uint8_t units_in_use, led_pins[UNITS];

static void start_group(void) {
  PERIPH_RCC_ATOMIC() {
    mcpwm_ll_enable_bus_clock(GROUP, true);
    mcpwm_ll_reset_register(GROUP);
    mcpwm_ll_group_enable_clock(GROUP, true);
  }
  mcpwm_ll_group_set_clock_prescale(GROUP, GROUP_PRESCALE);
  mcpwm_ll_group_enable_shadow_mode(pwm);
}

static void start_unit(int unit) {
  const mcpwm_timer_direction_t up = MCPWM_TIMER_DIRECTION_UP;
  mcpwm_ll_gen_set_continue_force_level(pwm, unit, GENERATOR, 0);
  mcpwm_ll_operator_connect_timer(pwm, unit, unit);
  mcpwm_ll_operator_set_trigger_from_sync(pwm, unit, TRIGGER);
  // New times take effect between flashes, so that the count cannot miss the end of one.
  for (int compare = COMPARE_ON; compare <= COMPARE_OFF; compare++) {
    mcpwm_ll_operator_enable_update_compare_on_sync(pwm, unit, compare, true);
    mcpwm_ll_operator_enable_update_compare_on_tez(pwm, unit, compare, true);
  }
  mcpwm_ll_generator_set_action_on_compare_event(pwm, unit, GENERATOR, up, COMPARE_ON, MCPWM_GEN_ACTION_HIGH);
  mcpwm_ll_generator_set_action_on_compare_event(pwm, unit, GENERATOR, up, COMPARE_OFF, MCPWM_GEN_ACTION_LOW);
  mcpwm_ll_generator_set_action_on_trigger_event(pwm, unit, GENERATOR, up, TRIGGER, MCPWM_GEN_ACTION_LOW);

  mcpwm_ll_timer_set_clock_prescale(pwm, unit, TIMER_PRESCALE);
  mcpwm_ll_timer_set_peak(pwm, unit, MCPWM_LL_MAX_COUNT_VALUE, false);
  mcpwm_ll_timer_set_gpio_sync_input(pwm, unit, unit);
  mcpwm_ll_invert_gpio_sync_input(pwm, unit, true);  // An open collector falls sharply, and rises slowly.
  mcpwm_ll_timer_enable_sync_input(pwm, unit, true);
  mcpwm_ll_timer_set_count_mode(pwm, unit, MCPWM_TIMER_COUNT_MODE_UP);
  mcpwm_ll_timer_set_start_stop_command(pwm, unit, MCPWM_TIMER_START_NO_STOP);
}

// The pulse counter has already made `pulse_pin` an input.
void xs_strobe_open(xsMachine *the) {
  int pulse_pin = xsmcToInteger(xsArg(0)), led_pin = xsmcToInteger(xsArg(1)), unit = 0;
  while (units_in_use >> unit & 1) if (++unit == UNITS) xsUnknownError("the chip has only 3 strobes");
  CHECK(gpio_set_level(led_pin, 0));
  CHECK(gpio_set_direction(led_pin, GPIO_MODE_OUTPUT));
  gpio_set_pull_mode(led_pin, GPIO_FLOATING);
  if (!units_in_use) start_group();
  units_in_use |= 1 << unit;
  led_pins[unit] = led_pin;
  start_unit(unit);
  esp_rom_gpio_connect_in_signal(pulse_pin, PWM0_SYNC0_IN_IDX + unit, false);
  esp_rom_gpio_connect_out_signal(led_pin, PWM0_OUT0A_IDX + 2 * unit, false, false);
  xsmcSetInteger(xsResult, unit);
}

static int to_ticks(int us) { return us < TICK_US ? 1 : (us + TICK_US / 2) / TICK_US; }

void xs_strobe_set(xsMachine *the) {
  int unit = xsmcToInteger(xsArg(0)), on_at = to_ticks(xsmcToInteger(xsArg(1))), length_us = xsmcToInteger(xsArg(2));
  pwm->update_cfg.global_up_en = 0;  // Both times or neither.
  mcpwm_ll_operator_set_compare_value(pwm, unit, COMPARE_ON, on_at);
  mcpwm_ll_operator_set_compare_value(pwm, unit, COMPARE_OFF, on_at + to_ticks(length_us));
  pwm->update_cfg.global_up_en = 1;
  if (length_us) mcpwm_ll_gen_disable_continue_force_action(pwm, unit, GENERATOR);
  else mcpwm_ll_gen_set_continue_force_level(pwm, unit, GENERATOR, 0);
}

// Setting the direction takes the pin from MCPWM, and leaves it at the low level that it was given.
void xs_strobe_close(xsMachine *the) {
  int unit = xsmcToInteger(xsArg(0));
  gpio_set_direction(led_pins[unit], GPIO_MODE_OUTPUT);
  units_in_use &= ~(1 << unit);
}
