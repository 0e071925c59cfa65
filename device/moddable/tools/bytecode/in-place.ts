import { decode, encode, type Instruction, type InstructionSet } from "./instructions.ts";

/** A preloaded function's bytecode, as the linker writes it in C. */
const FUNCTION_CODE = /(?<=\.code = \{ \(txByte\*\)")(?:\\x\w\w)+(?=")/g;

function useInPlace(instruction: Instruction): Instruction {
  const { name, body } = instruction;
  if (body) return { name: "CODE_ARCHIVE", body: body.map(useInPlace) };
  return /^STRING_\d/.test(name) ? { ...instruction, name: name.replace("_", "_ARCHIVE_") } : instruction;
}

/**
 * A preloaded function copies a string literal to the heap each time it reaches one, and so the code of each inner
 * function. That is needed only while the linker runs it. This has both used where they lie in flash, as XS does for
 * a module that is not preloaded. It takes and gives the text of mc.xs.c.
 */
export function leaveLiteralsInFlash(linked: string, set: InstructionSet): string {
  return linked.replace(FUNCTION_CODE, (literal) => {
    const code = decode(Buffer.from(literal.replaceAll("\\x", ""), "hex"), set);
    return encode(code.map(useInPlace), set).toString("hex").replace(/../g, "\\x$&");
  });
}
