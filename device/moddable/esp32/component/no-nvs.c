// The SDK's start-up opens NVS, and aborts if another firmware has left it full or in another size. We keep nothing
// there, and sdkconfig.defaults stops the radio from doing so.
#include "esp_err.h"

esp_err_t __wrap_nvs_flash_init(void) { return ESP_OK; }
