// The natives of board/whole-functions.ts. They read a function's name and length from its code.
#include "xsAll.h"

static txSlot *code_of(txMachine *the) {
  txSlot *instance = fxToInstance(the, mxArgv(0));
  return mxIsFunction(instance) ? mxFunctionInstanceCode(instance) : C_NULL;
}

void xs_function_name(txMachine *the) {
  txSlot *code = code_of(the);
  if (code && code->ID != XS_NO_ID) fxPushKeyString(the, code->ID, C_NULL);
  else mxPush(mxEmptyString);
  mxPullSlot(mxResult);
}

void xs_function_length(txMachine *the) {
  txSlot *code = code_of(the);
  txBoolean is_script = code && (code->kind == XS_CODE_KIND || code->kind == XS_CODE_X_KIND);
  // The operand of its first instruction.
  fxInteger(the, mxResult, is_script ? c_read8(code->value.code.address + 1) : 0);
}
