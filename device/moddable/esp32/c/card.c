// The micro SD card on SPI, as FatFs's drive 0.
#include "xsmc.h"

#include "diskio_impl.h"
#include "diskio_sdmmc.h"
#include "driver/gpio.h"
#include "driver/sdspi_host.h"
#include "file-system.h"
#include "sdmmc_cmd.h"

// The bus whose own pins are the default wiring.
#if CONFIG_IDF_TARGET_ESP32
#define BUS SPI3_HOST
#else
#define BUS SPI2_HOST
#endif

// Jumper wires are not good for the 20 MHz that a card allows.
enum { DRIVE = 0, CLOCK_KHZ = 10000 };

// Bytes at an odd address pass through a buffer from the heap, of this many sectors.
enum { COPIED_SECTORS = 4 };

static enum { NOTHING, BUS_OPEN, DEVICE_OPEN, MOUNTED } stage;
static sdspi_dev_handle_t device;
static sdmmc_card_t card;

static void unmount(void) {
  // First, so that closing a file cannot write the old card's tables onto a new card.
  fat_unmount();
  close_all(&fat_files);
  ff_diskio_unregister(DRIVE);
  if (stage >= DEVICE_OPEN) sdspi_host_remove_device(device);
  if (stage >= BUS_OPEN) spi_bus_free(BUS);
  stage = NOTHING;
}

static bool mount(int select, int mosi, int miso, int clock) {
  spi_bus_config_t bus = {
      .mosi_io_num = mosi, .miso_io_num = miso, .sclk_io_num = clock, .quadwp_io_num = -1, .quadhd_io_num = -1};
  if (spi_bus_initialize(BUS, &bus, SDSPI_DEFAULT_DMA) != ESP_OK) return false;
  stage = BUS_OPEN;
  gpio_pullup_en(miso);  // Many card modules have no pull-up, and an empty slot must read as idle.

  sdspi_device_config_t slot = SDSPI_DEVICE_CONFIG_DEFAULT();
  slot.host_id = BUS;
  slot.gpio_cs = select;
  if (sdspi_host_init_device(&slot, &device) != ESP_OK) return false;
  stage = DEVICE_OPEN;

  sdmmc_host_t host = SDSPI_HOST_DEFAULT();
  host.slot = device;
  host.max_freq_khz = CLOCK_KHZ;
  host.unaligned_multi_block_rw_max_chunk_size = COPIED_SECTORS;
  if (sdmmc_card_init(&host, &card) != ESP_OK) return false;
  ff_diskio_register_sdmmc(DRIVE, &card);
  if (!fat_mount()) return false;
  stage = MOUNTED;
  return true;
}

void xs_card_mount(xsMachine *the) {
  unmount();
  if (!mount(xsmcToInteger(xsArg(0)), xsmcToInteger(xsArg(1)), xsmcToInteger(xsArg(2)), xsmcToInteger(xsArg(3)))) unmount();
  xsmcSetBoolean(xsResult, stage == MOUNTED);
}

// A card that was swapped has not been put into SPI mode, so it does not answer either.
void xs_card_is_present(xsMachine *the) {
  if (stage == MOUNTED && sdmmc_get_status(&card) != ESP_OK) unmount();
  xsmcSetBoolean(xsResult, stage == MOUNTED);
}
