// The image holds only the built-ins that its code names. XS would restart the chip for a call of any other, which
// an owner's app can make through a computed name. This turns that into an exception.
#include "xsAll.h"

void __real_fxAbort(txMachine *the, int status);

void __wrap_fxAbort(txMachine *the, int status) {
  if (status == XS_DEAD_STRIP_EXIT) mxTypeError("this built-in is not in the chip's image");
  __real_fxAbort(the, status);
}
