/** One of XS's instructions, or a `LABEL`, which marks where jumps land and takes no bytes. */
export interface Instruction {
  /** As in xsCommon.h, without `XS_CODE_`. A jump and `CODE` have no width, which `encode` chooses. */
  readonly name: string;
  readonly operand?: Buffer;
  /** A jump's label. */
  readonly target?: Instruction;
  /** The function that `CODE` holds. */
  readonly body?: readonly Instruction[];
}

export interface InstructionSet {
  /** By opcode. */
  readonly names: readonly string[];
  readonly opcodes: ReadonlyMap<string, number>;
  /** A size of 0 means that a name follows, and a negative one is the width of a length. */
  readonly sizes: ReadonlyMap<string | undefined, number>;
}

const NAME_BYTES = 2;
const JUMP = /^(BRANCH\w*|CATCH|CODE\w*)_([124])$/;

/** Reads the opcodes from XS's xsCommon.h, and their sizes from its xsCommon.c. */
export function readInstructionSet(header: string, source: string): InstructionSet {
  const list = header.slice(header.indexOf("XS_NO_CODE"), header.indexOf("XS_CODE_COUNT"));
  const table = source.slice(source.indexOf("gxCodeSizes["));
  const rows = [...table.matchAll(/(-?\d) \/\* XS_CODE_(\w+) \*\//g)];
  const sizes = new Map(rows.map(([, size, name]) => [name, Number(size)]));
  const names = ["NO_CODE", ...(list.match(/(?<=XS_CODE_)\w+/g) ?? [])];
  return { names, opcodes: new Map(names.map((name, opcode) => [name, opcode])), sizes };
}

/** Stops at the zeros with which the linker pads a function. */
export function decode(code: Buffer, set: InstructionSet): Instruction[] {
  const labels = new Map<number, Instruction>();
  const found = new Map<number, Instruction>();
  for (let start = 0, end = 0; code[start]; start = end) {
    const name = set.names[code.readUInt8(start)];
    const size = set.sizes.get(name);
    if (!name || size === undefined) throw new Error(`XS has no instruction ${code[start]}.`);
    end = start + (size < 0 ? 1 - size + code.readUIntLE(start + 1, -size) : size || 1 + NAME_BYTES);
    const [, jump, width] = JUMP.exec(name) ?? [];
    if (!jump) {
      found.set(start, { name, operand: code.subarray(start + 1, end) });
      continue;
    }
    const place = end + code.readIntLE(start + 1, Number(width));
    if (jump.startsWith("CODE")) {
      found.set(start, { name: jump, body: decode(code.subarray(end, place), set) });
      end = place;
    } else {
      const target = labels.get(place) ?? { name: "LABEL" };
      labels.set(place, target);
      found.set(start, { name: jump, target });
    }
  }
  if ([...labels.keys()].some((place) => !found.has(place)))
    throw new Error("A jump lands on no instruction.");
  return [...found].flatMap(([place, instruction]) => [labels.get(place) ?? [], instruction].flat());
}

const widthOf = (offset: number): number =>
  [1, 2].find((n) => Math.abs(offset + 0.5) < 2 ** (8 * n - 1)) ?? 4;

function write(set: InstructionSet, name: string, operand: Iterable<number> = []): number[] {
  const opcode = set.opcodes.get(name);
  if (opcode === undefined) throw new Error(`XS has no instruction ${name}.`);
  return [opcode, ...operand];
}

function writeJump(set: InstructionSet, name: string, offset: number): number[] {
  const operand = Buffer.alloc(widthOf(offset));
  operand.writeIntLE(offset, 0, operand.length);
  return write(set, `${name}_${operand.length}`, operand);
}

/** Gives each jump the least width that reaches its label. */
export function encode(instructions: readonly Instruction[], set: InstructionSet): Buffer {
  const parts = instructions.map((instruction) => {
    const { name, operand, target, body } = instruction;
    const inner = body && encode(body, set);
    let bytes: number[] = [];
    if (inner) bytes = [...writeJump(set, name, inner.length), ...inner];
    else if (name !== "LABEL" && !target) bytes = write(set, name, operand);
    return { instruction, bytes, end: 0 };
  });
  const partOf = new Map(parts.map((part) => [part.instruction, part]));
  // A jump that widens moves labels away from others, so this goes on until none does.
  for (let hasGrown = true; hasGrown; ) {
    hasGrown = false;
    let length = 0;
    for (const part of parts) part.end = length += part.bytes.length;
    for (const part of parts) {
      const { name, target } = part.instruction;
      if (!target) continue;
      const label = partOf.get(target);
      if (!label) throw new Error(`A ${name} has lost its label.`);
      const bytes = writeJump(set, name, label.end - part.end);
      hasGrown ||= bytes.length !== part.bytes.length;
      part.bytes = bytes;
    }
  }
  return Buffer.from(parts.flatMap(({ bytes }) => bytes));
}
