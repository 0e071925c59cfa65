// Takes the place of XS's function that makes room for a match with a preloaded pattern. That one allocates with
// malloc as well as from the chunk heap, which leaks on every match and crashes the next collection during one.
#include "xsAll.h"

// A compiled pattern starts with its flags and four counts: captures, names, assertions and quantifiers.
// None of those takes more than three words.
txInteger *__wrap_fxAllocateRegExpData(txMachine *the, txInteger *code) {
  return fxNewChunk(the, (code[1] + code[2] + code[3] + code[4]) * 3 * sizeof(void *));
}
