// The `storage` partitions as one volume, on the SDK's copy of LittleFS. The SDK's own binding tells neither free space nor
// faults apart, and cannot be preloaded.
#include <stdlib.h>
#include <string.h>

#include "esp_partition.h"
#include "file-system.h"
#include "lfs.h"

enum { BLOCK_BYTES = 4096, PARTS = 3 };

static const esp_partition_t *parts[PARTS];
static lfs_t lfs;

// The partition that holds a block. `at` moves from the block's start to the partition's.
static const esp_partition_t *locate(lfs_block_t block, lfs_off_t *at) {
  const esp_partition_t **part = parts;
  for (*at += block * BLOCK_BYTES; *at >= (*part)->size; part++) *at -= (*part)->size;
  return *part;
}

static int read_block(const struct lfs_config *c, lfs_block_t block, lfs_off_t at, void *into, lfs_size_t size) {
  const esp_partition_t *part = locate(block, &at);
  return esp_partition_read(part, at, into, size) == ESP_OK ? 0 : LFS_ERR_IO;
}

static int write_block(const struct lfs_config *c, lfs_block_t block, lfs_off_t at, const void *bytes, lfs_size_t size) {
  const esp_partition_t *part = locate(block, &at);
  return esp_partition_write(part, at, bytes, size) == ESP_OK ? 0 : LFS_ERR_IO;
}

static int erase_block(const struct lfs_config *c, lfs_block_t block) {
  lfs_off_t at = 0;
  const esp_partition_t *part = locate(block, &at);
  return esp_partition_erase_range(part, at, BLOCK_BYTES) == ESP_OK ? 0 : LFS_ERR_IO;
}

// Nothing is buffered below LittleFS, and one task uses it.
static int nothing(const struct lfs_config *c) { return 0; }

static struct lfs_config config = {
    .read = read_block, .prog = write_block, .erase = erase_block, .sync = nothing, .lock = nothing, .unlock = nothing,
    .read_size = 16, .prog_size = 16, .block_size = BLOCK_BYTES, .cache_size = 256,
    .block_cycles = 500};

static int fault(int result) {
  switch (result) {
    case LFS_ERR_NOSPC: return FAULT_FULL;
    case LFS_ERR_NOENT: case LFS_ERR_NOTDIR: case LFS_ERR_NAMETOOLONG: return FAULT_NOT_FOUND;
    case LFS_ERR_EXIST: return FAULT_EXISTS;
    case LFS_ERR_NOTEMPTY: return FAULT_NOT_EMPTY;
    default: return result < 0 ? FAULT_IO : result;
  }
}

bool flash_mount(void) {
  config.block_count = 0;
  char label[] = "storage_0";
  for (int index = 0; index < PARTS; index++, label[sizeof label - 2]++) {
    parts[index] = esp_partition_find_first(ESP_PARTITION_TYPE_DATA, ESP_PARTITION_SUBTYPE_DATA_LITTLEFS, label);
    if (!parts[index]) break;
    config.block_count += parts[index]->size / BLOCK_BYTES;
  }
  if (!config.block_count) return false;
  // A bit for every block, in whole pairs of words. With fewer, LittleFS reads all that it holds again for each batch.
  config.lookahead_size = (config.block_count + 63) / 64 * 8;
  return lfs_mount(&lfs, &config) == 0 || (lfs_format(&lfs, &config) == 0 && lfs_mount(&lfs, &config) == 0);
}

static int flash_stat(const char *path, file_info *info) {
  struct lfs_info entry;
  int result = lfs_stat(&lfs, path, &entry);
  if (result < 0) return fault(result);
  bool is_directory = entry.type == LFS_TYPE_DIR;
  *info = (file_info){.size = is_directory ? 0 : entry.size, .is_directory = is_directory};
  return 0;
}

static int flash_open(const char *path, bool writable, void **file) {
  if (!(*file = calloc(1, sizeof(lfs_file_t)))) return FAULT_IO;
  int result = lfs_file_open(&lfs, *file, path, writable ? LFS_O_RDWR | LFS_O_CREAT : LFS_O_RDONLY);
  if (result < 0) free(*file);
  return result == LFS_ERR_ISDIR && !writable ? FAULT_NOT_FOUND : fault(result);
}

static int64_t flash_size(void *file) { return fault(lfs_file_size(&lfs, file)); }

// A seek ends the block being written, and the next write copies it, so stay put where possible.
static int seek(void *file, uint32_t position) {
  return lfs_file_tell(&lfs, file) == (lfs_soff_t)position ? 0 : lfs_file_seek(&lfs, file, position, LFS_SEEK_SET);
}

static int flash_read(void *file, void *into, uint32_t length, uint32_t position) {
  int result = seek(file, position);
  return fault(result < 0 ? result : lfs_file_read(&lfs, file, into, length));
}

static int flash_write(void *file, const void *bytes, uint32_t length, uint32_t position) {
  int result = seek(file, position);
  if (result >= 0) result = lfs_file_write(&lfs, file, bytes, length);
  return result < 0 ? fault(result) : 0;
}

static int flash_truncate(void *file, uint32_t size) { return fault(lfs_file_truncate(&lfs, file, size)); }

static int flash_close(void *file) {
  int result = lfs_file_close(&lfs, file);
  free(file);
  return fault(result);
}

static int flash_open_directory(const char *path, void **directory) {
  if (!(*directory = calloc(1, sizeof(lfs_dir_t)))) return FAULT_IO;
  int result = lfs_dir_open(&lfs, *directory, path);
  if (result < 0) free(*directory);
  return fault(result);
}

static int flash_next(void *directory, char name[MAX_NAME_BYTES]) {
  struct lfs_info entry;
  _Static_assert(sizeof entry.name <= MAX_NAME_BYTES, "a name must fit");
  int result;
  do result = lfs_dir_read(&lfs, directory, &entry);
  while (result > 0 && (!strcmp(entry.name, ".") || !strcmp(entry.name, "..")));
  strcpy(name, result > 0 ? entry.name : "");
  return result < 0 ? fault(result) : 0;
}

static int flash_close_directory(void *directory) {
  lfs_dir_close(&lfs, directory);
  free(directory);
  return 0;
}

static int flash_make_directory(const char *path) { return fault(lfs_mkdir(&lfs, path)); }
static int flash_remove(const char *path) { return fault(lfs_remove(&lfs, path)); }

static int flash_rename(const char *from, const char *to) {
  file_info existing;
  return flash_stat(to, &existing) == 0 ? FAULT_EXISTS : fault(lfs_rename(&lfs, from, to));
}

static int flash_space(uint64_t *total_bytes, uint64_t *free_bytes) {
  lfs_ssize_t used = lfs_fs_size(&lfs);
  if (used < 0) return fault(used);
  *total_bytes = (uint64_t)config.block_count * BLOCK_BYTES;
  // Blocks that an open file shares with its last version count twice.
  *free_bytes = (lfs_size_t)used < config.block_count ? *total_bytes - (uint64_t)used * BLOCK_BYTES : 0;
  return 0;
}

const file_system flash_files = {
    flash_stat, flash_open, flash_size, flash_read, flash_write, flash_truncate, flash_close, flash_open_directory,
    flash_next, flash_close_directory, flash_make_directory, flash_remove, flash_rename, flash_space};
