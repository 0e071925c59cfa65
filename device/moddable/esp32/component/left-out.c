// Stands in for the library functions that CMakeLists.txt leaves out of the image.
#include "esp_err.h"

esp_err_t left_out(void) { return ESP_ERR_NOT_SUPPORTED; }

// The SDK's start-up opens NVS, and aborts if there is none or another firmware has left it full.
esp_err_t __wrap_nvs_flash_init(void) { return ESP_OK; }
