// Runs the card's and the flash's drivers on the real FatFs and LittleFS, over disks in memory.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ff.h"
#include "diskio.h"
#include "esp_partition.h"
#include "file-system.h"

enum { SECTOR = 512, CARD_BYTES = 40 << 20, FLASH_BYTES = 0x25000 };
static uint8_t card[CARD_BYTES], flash[FLASH_BYTES];

PARTITION VolToPart[FF_VOLUMES] = {{0, 0}, {1, 0}};
DSTATUS disk_initialize(BYTE drive) { return 0; }
DSTATUS disk_status(BYTE drive) { return 0; }
DRESULT disk_read(BYTE drive, BYTE *into, LBA_t at, UINT count) { return !memcpy(into, card + at * SECTOR, count * SECTOR); }
DRESULT disk_write(BYTE drive, const BYTE *from, LBA_t at, UINT count) { return !memcpy(card + at * SECTOR, from, count * SECTOR); }
DRESULT disk_ioctl(BYTE drive, BYTE command, void *value) {
  if (command == GET_SECTOR_COUNT) *(LBA_t *)value = CARD_BYTES / SECTOR;
  if (command == GET_BLOCK_SIZE) *(DWORD *)value = 1;
  return RES_OK;
}
DWORD get_fattime(void) { return (47u << 25) | (3 << 21) | (14 << 16) | (9 << 11) | (30 << 5) | 5; }
enum { FAT_TIME = 1805016610 };  // 2027-03-14T09:30:10Z

static const esp_partition_t storage[] = {{.size = 0x5000}, {.address = 0x5000, .size = 0x8000}, {.address = 0xd000, .size = 0x18000}};
static uint8_t *in_flash(const esp_partition_t *p, size_t at, size_t size) {
  if (at + size > p->size) abort();
  return flash + p->address + at;
}
const esp_partition_t *esp_partition_find_first(esp_partition_type_t type, esp_partition_subtype_t kind, const char *label) { return &storage[label[8] - '0']; }
esp_err_t esp_partition_read(const esp_partition_t *p, size_t at, void *into, size_t size) { return !memcpy(into, in_flash(p, at, size), size); }
esp_err_t esp_partition_erase_range(const esp_partition_t *p, size_t at, size_t size) { return !memset(in_flash(p, at, size), 0xff, size); }
esp_err_t esp_partition_write(const esp_partition_t *p, size_t at, const void *from, size_t size) {
  for (size_t index = 0; index < size; index++) in_flash(p, at, size)[index] &= ((const uint8_t *)from)[index];
  return ESP_OK;
}

// The SDK's string functions, which on the chip can read from flash.
int espMemCmp(const void *a, const void *b, size_t size) { return memcmp(a, b, size); }
void espStrCpy(char *to, const char *from) { strcpy(to, from); }
char *espStrChr(const char *text, int c) { return strchr(text, c); }
size_t espStrLen(const void *text) { return strlen(text); }

static const char *volume_name;
#define EXPECT(actual, expected) do { long long value = (actual); if (value != (expected)) { \
  printf("%s, line %d: %s is %lld, not %s\n", volume_name, __LINE__, #actual, value, #expected); exit(1); } } while (0)
#define LONG_NAME "Grüße aus 東京, a long name.html"

static void check_files(const file_system *fs, bool (*remount)(void), uint32_t modified) {
  void *file;
  file_info info;
  char text[MAX_NAME_BYTES] = "";
  EXPECT(fs->stat("/", &info) == 0 && info.is_directory, true);
  EXPECT(fs->open("/www/a", true, &file), FAULT_NOT_FOUND);
  EXPECT(fs->make_directory("/www"), 0);
  EXPECT(fs->make_directory("/www"), FAULT_EXISTS);
  EXPECT(fs->open("/www", false, &file), FAULT_NOT_FOUND);
  EXPECT(fs->open("/www/a", true, &file), 0);
  EXPECT(fs->write(file, "hello, world", 12, 0), 0);
  EXPECT(fs->close(file), 0);

  EXPECT(fs->open("/www/a", true, &file), 0);
  EXPECT(fs->write(file, "there!!", 7, 7), 0);
  EXPECT(fs->size(file), 14);
  EXPECT(fs->truncate(file, 12), 0);
  EXPECT(fs->read(file, text, 9, 99), 0);
  EXPECT(fs->close(file), 0);
  EXPECT(fs->rename("/www/a", "/www/" LONG_NAME), 0);

  EXPECT(remount(), true);
  EXPECT(fs->stat("/www/a", &info), FAULT_NOT_FOUND);
  EXPECT(fs->stat("/www/" LONG_NAME, &info) == 0 && info.size == 12 && !info.is_directory, true);
  EXPECT(info.modified, modified);
  EXPECT(fs->open("/www/" LONG_NAME, false, &file), 0);
  EXPECT(fs->read(file, text, 99, 2), 10);
  EXPECT(strcmp(text, "llo, there"), 0);
  EXPECT(fs->close(file), 0);
  EXPECT(fs->open_directory("/www", &file), 0);
  EXPECT(fs->next(file, text) == 0 && !strcmp(text, LONG_NAME), true);
  EXPECT(fs->next(file, text) == 0 && !text[0], true);
  EXPECT(fs->close_directory(file), 0);
  EXPECT(fs->remove("/www"), FAULT_NOT_EMPTY);
}

static void check_filling(const file_system *fs) {
  static const uint8_t piece[2048];
  void *file;
  uint64_t total, before, after, written = 0;
  int result;
  EXPECT(fs->space(&total, &before), 0);
  EXPECT(fs->open("/big", true, &file), 0);
  while ((result = fs->write(file, piece, sizeof piece, written)) == 0) written += sizeof piece;
  fs->close(file);
  EXPECT(result, FAULT_FULL);
  EXPECT(written <= before && written > before * 9 / 10 && before < total, true);
  EXPECT(fs->rename("/big", "/www/" LONG_NAME), FAULT_EXISTS);
  EXPECT(fs->remove("/big"), 0);
  EXPECT(fs->space(&total, &after) == 0 && after == before, true);
}

static bool remount_card(void) {
  fat_unmount();
  return fat_mount();
}

int main(void) {
  file_info info;
  BYTE work[SECTOR];
  volume_name = "card";
  EXPECT(fat_mount(), false);
  EXPECT(fat_files.stat("/www", &info), FAULT_ABSENT);
  EXPECT(f_mkfs("", &(MKFS_PARM){.fmt = FM_FAT32, .au_size = SECTOR}, work, sizeof work), FR_OK);
  EXPECT(fat_mount(), true);
  check_files(&fat_files, remount_card, FAT_TIME);
  EXPECT(fat_files.stat("/WWW", &info), 0);
  check_filling(&fat_files);

  volume_name = "flash";
  for (size_t index = 0; index < FLASH_BYTES; index++) flash[index] = rand();  // As another firmware may have left it.
  EXPECT(flash_mount(), true);
  check_files(&flash_files, flash_mount, 0);
  check_filling(&flash_files);
}
