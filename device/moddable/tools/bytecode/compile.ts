import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { run, type Sdk } from "../sdk.ts";
import { decode, encode, type InstructionSet, readInstructionSet } from "./instructions.ts";
import { tighten } from "./tighten.ts";

/** A compiled module is an atom that holds others. Each starts with its length and four letters. */
const ATOM_HEAD_BYTES = 8;

function writeAtom(kind: string, content: Buffer): Buffer {
  const head = Buffer.from(`....${kind}`);
  head.writeUInt32BE(ATOM_HEAD_BYTES + content.length);
  return Buffer.concat([head, content]);
}

function changeCode(module: Buffer, change: (code: Buffer) => Buffer): Buffer {
  const atoms: Buffer[] = [];
  for (let start = ATOM_HEAD_BYTES; start < module.length; start += module.readUInt32BE(start)) {
    const kind = module.toString("latin1", start + 4, start + ATOM_HEAD_BYTES);
    const content = module.subarray(start + ATOM_HEAD_BYTES, start + module.readUInt32BE(start));
    atoms.push(writeAtom(kind, kind === "CODE" ? change(content) : content));
  }
  return writeAtom("XS_B", Buffer.concat(atoms));
}

export function instructionSetOf(sdk: Sdk): InstructionSet {
  const read = (file: string): string => readFileSync(join(sdk.folder, "xs", "sources", file), "utf8");
  return readInstructionSet(read("xsCommon.h"), read("xsCommon.c"));
}

/** Compiles a module as the SDK's makefile would, then tightens its bytecode. Resolves to the .xsb file's bytes. */
export async function compileTightly(sdk: Sdk, sourceFile: string): Promise<Buffer> {
  const [folder, name] = [dirname(sourceFile), `${basename(sourceFile, ".js")}-loose`];
  await run("xsc", [sourceFile, "-c", "-e", "-o", folder, "-r", name], { env: sdk.env });
  const set = instructionSetOf(sdk);
  const module = readFileSync(join(folder, `${name}.xsb`));
  return changeCode(module, (code) => encode(tighten(decode(code, set)), set));
}
