// XS's memmove, by a definition in tools/board-settings.ts. It moves slots on every tail call and chunks in every collection,
// all of them whole words, and the ROM's goes a byte at a time.
#include <stddef.h>
#include <stdint.h>

#undef memmove
void *memmove(void *to, const void *from, size_t size);

// Or the compiler would turn the loops back into memmove.
__attribute__((optimize("no-tree-loop-distribute-patterns")))
void *move_words(void *to, const void *from, size_t size) {
  if (((uintptr_t)to | (uintptr_t)from | size) % sizeof(uint32_t)) return memmove(to, from, size);
  uint32_t *target = to;
  const uint32_t *source = from;
  size_t count = size / sizeof(uint32_t);
  if (to < from) for (size_t index = 0; index < count; index++) target[index] = source[index];
  else while (count--) target[count] = source[count];
  return to;
}
