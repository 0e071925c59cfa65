// A file_system as esp32/files.ts calls it. Calls by path take the volume first: true for the card.
#include "xsmc.h"
#include "mc.xs.h"

#include <stdlib.h>

#include "file-system.h"

// Handles are never reused, so one from before a remount can only fail.
typedef struct open_entry {
  struct open_entry *next;
  const file_system *volume;
  void *state;
  int32_t handle;
  bool is_directory;
} open_entry;

// As in src/board.ts. Folders are bounded by the depth of a path.
enum { MAX_OPEN_FILES = 16 };

static open_entry *entries;
static int32_t last_handle;

#define VOLUME (xsmcToBoolean(xsArg(0)) ? &fat_files : &flash_files)
#define PATH (xsmcToString(xsArg(1)))
#define RETURN(value) do { xsNumberValue result_ = (value); xsmcSetNumber(xsResult, result_); return; } while (0)
#define ENTRY(name) open_entry *name = *find(xsmcToInteger(xsArg(0))); if (!name) RETURN(FAULT_ABSENT)

static open_entry **find(int32_t handle) {
  open_entry **link = &entries;
  while (*link && (*link)->handle != handle) link = &(*link)->next;
  return link;
}

static int close_entry(open_entry **link) {
  open_entry *entry = *link;
  int result = (entry->is_directory ? entry->volume->close_directory : entry->volume->close)(entry->state);
  *link = entry->next;
  free(entry);
  return result;
}

void close_all(const file_system *volume) {
  for (open_entry **link = &entries; *link;) {
    if ((*link)->volume == volume) close_entry(link);
    else link = &(*link)->next;
  }
}

static int count_files(const file_system *volume) {
  int count = 0;
  for (open_entry *entry = entries; entry; entry = entry->next) count += entry->volume == volume && !entry->is_directory;
  return count;
}

static int open_path(const file_system *volume, const char *path, bool is_directory, bool writable) {
  if (!is_directory && count_files(volume) >= MAX_OPEN_FILES) return FAULT_IO;
  open_entry *entry = malloc(sizeof *entry);
  if (!entry) return FAULT_IO;
  last_handle = last_handle % INT32_MAX + 1;
  *entry = (open_entry){.next = entries, .volume = volume, .handle = last_handle, .is_directory = is_directory};
  int result = is_directory ? volume->open_directory(path, &entry->state) : volume->open(path, writable, &entry->state);
  if (result < 0) {
    free(entry);
    return result;
  }
  entries = entry;
  return entry->handle;
}

static void set_number(xsMachine *the, xsIdentifier id, xsNumberValue value) {
  xsmcSetNumber(xsVar(0), value);
  xsmcSet(xsResult, id, xsVar(0));
}

void xs_flash_mount(xsMachine *the) {
  if (!flash_mount()) xsUnknownError("cannot mount the storage partition");
}

void xs_files_open_read(xsMachine *the) { RETURN(open_path(VOLUME, PATH, false, false)); }
void xs_files_open_write(xsMachine *the) { RETURN(open_path(VOLUME, PATH, false, true)); }
void xs_files_open_directory(xsMachine *the) { RETURN(open_path(VOLUME, PATH, true, false)); }
void xs_files_make_directory(xsMachine *the) { RETURN(VOLUME->make_directory(PATH)); }
void xs_files_remove(xsMachine *the) { RETURN(VOLUME->remove(PATH)); }
void xs_files_rename(xsMachine *the) { RETURN(VOLUME->rename(PATH, xsmcToString(xsArg(2)))); }

void xs_files_stat(xsMachine *the) {
  file_info info;
  int result = VOLUME->stat(PATH, &info);
  if (result < 0) RETURN(result);
  xsmcVars(1);
  xsmcSetNewObject(xsResult);
  set_number(the, xsID_size, info.size);
  set_number(the, xsID_modified, info.modified);
  xsmcSetBoolean(xsVar(0), info.is_directory);
  xsmcSet(xsResult, xsID_isDirectory, xsVar(0));
}

void xs_files_space(xsMachine *the) {
  uint64_t total_bytes, free_bytes;
  int result = VOLUME->space(&total_bytes, &free_bytes);
  if (result < 0) RETURN(result);
  xsmcVars(1);
  xsmcSetNewObject(xsResult);
  set_number(the, xsID_totalBytes, total_bytes);
  set_number(the, xsID_freeBytes, free_bytes);
}

void xs_files_size(xsMachine *the) {
  ENTRY(entry);
  RETURN(entry->volume->size(entry->state));
}

void xs_files_read(xsMachine *the) {
  ENTRY(entry);
  uint32_t position = xsmcToNumber(xsArg(2));
  void *into;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(1), &into, &length);
  RETURN(entry->volume->read(entry->state, into, length, position));
}

void xs_files_write(xsMachine *the) {
  ENTRY(entry);
  uint32_t position = xsmcToNumber(xsArg(2));
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferReadable(xsArg(1), &bytes, &length);
  RETURN(entry->volume->write(entry->state, bytes, length, position));
}

void xs_files_truncate(xsMachine *the) {
  ENTRY(entry);
  RETURN(entry->volume->truncate(entry->state, xsmcToNumber(xsArg(1))));
}

void xs_files_next(xsMachine *the) {
  ENTRY(entry);
  char name[MAX_NAME_BYTES];
  int result = entry->volume->next(entry->state, name);
  if (result < 0 || !name[0]) RETURN(result);
  xsmcSetString(xsResult, name);
}

void xs_files_close(xsMachine *the) {
  open_entry **link = find(xsmcToInteger(xsArg(0)));
  RETURN(*link ? close_entry(link) : 0);
}
