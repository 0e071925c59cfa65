// Time, randomness, health and restarts.
#include "xsmc.h"

#include <math.h>
#include <sys/time.h>

#include "esp_attr.h"
#include "esp_heap_caps.h"
#include "esp_random.h"
#include "esp_system.h"
#include "esp_timer.h"
#include "soc/soc_caps.h"
#if SOC_TEMP_SENSOR_SUPPORTED
#include "driver/temperature_sensor.h"
#endif

// The SDK restarts a machine that ran out of memory as we restart on purpose. This tells the two apart.
enum { MEANT = 0x4d45414e };
static RTC_NOINIT_ATTR uint32_t restart_intent;

static const char *reset_reason(void) {
  switch (esp_reset_reason()) {
    case ESP_RST_POWERON: case ESP_RST_EXT: case ESP_RST_USB: return "power-on";
    case ESP_RST_SW: return restart_intent == MEANT ? "restart" : "crash";
    case ESP_RST_PANIC: return "crash";
    case ESP_RST_INT_WDT: case ESP_RST_TASK_WDT: case ESP_RST_WDT: return "watchdog";
    case ESP_RST_BROWNOUT: return "brownout";
    default: return "unknown";
  }
}

void xs_chip_take_reset_reason(xsMachine *the) {
  xsmcSetString(xsResult, (char *)reset_reason());
  restart_intent = 0;
}

void xs_chip_restart_now(xsMachine *the) {
  restart_intent = MEANT;
  esp_restart();
}

// Without PSRAM, which would hide a want of the RAM that Wi-Fi, DMA and stacks need.
enum { OWN_RAM = MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT };

void xs_chip_free_heap(xsMachine *the) { xsmcSetInteger(xsResult, heap_caps_get_free_size(OWN_RAM)); }
void xs_chip_lowest_heap(xsMachine *the) { xsmcSetInteger(xsResult, heap_caps_get_minimum_free_size(OWN_RAM)); }
void xs_chip_total_heap(xsMachine *the) { xsmcSetInteger(xsResult, heap_caps_get_total_size(OWN_RAM)); }

#if SOC_TEMP_SENSOR_SUPPORTED
static float read_celsius(void) {
  static temperature_sensor_handle_t sensor;
  temperature_sensor_config_t range = TEMPERATURE_SENSOR_CONFIG_DEFAULT(-10, 80);
  if (!sensor && temperature_sensor_install(&range, &sensor) == ESP_OK) temperature_sensor_enable(sensor);
  float celsius;
  return sensor && temperature_sensor_get_celsius(sensor, &celsius) == ESP_OK ? celsius : NAN;
}
#else
// In the radio's library, undocumented and so spelled. Degrees Fahrenheit, or 128 without a sensor.
extern uint8_t temprature_sens_read(void) __attribute__((weak));

static float read_celsius(void) {
  int fahrenheit = temprature_sens_read ? temprature_sens_read() : 128;
  return fahrenheit == 128 ? NAN : (fahrenheit - 32) / 1.8f;
}
#endif

// The sensor's driver waits in a loop, so its answer stands for a second.
void xs_chip_temperature(xsMachine *the) {
  static float celsius;
  static int64_t dueUs;
  int64_t nowUs = esp_timer_get_time();
  if (nowUs >= dueUs) {
    celsius = read_celsius();
    dueUs = nowUs + 1000000;
  }
  if (isnan(celsius)) xsmcSetNull(xsResult);
  else xsmcSetNumber(xsResult, celsius);
}

void xs_chip_monotonic_ms(xsMachine *the) { xsmcSetNumber(xsResult, esp_timer_get_time() / 1000); }

void xs_chip_set_unix_ms(xsMachine *the) {
  int64_t ms = xsmcToNumber(xsArg(0));
  struct timeval now = {.tv_sec = ms / 1000, .tv_usec = ms % 1000 * 1000};
  settimeofday(&now, NULL);
}

// True randomness needs the radio, which the board starts first.
void xs_chip_fill_random(xsMachine *the) {
  void *into;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(0), &into, &length);
  esp_fill_random(into, length);
}
