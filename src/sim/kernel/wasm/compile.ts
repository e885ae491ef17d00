import { cached } from '../../../support/lists.ts';
import { Bytes } from '../bytes.ts';
import {
  type Call,
  type Code,
  callsIn,
  i32,
  type Procedure,
  type Routine,
  type Type,
  type Value,
} from '../code.ts';
import { PAGE_BYTES } from '../memory.ts';
import { assemble, I32, I64, NO_RESULT, Opcode, Simd, TYPES, type WasmFunction } from './binary.ts';
import { partFunction } from './part.ts';

/** Calls a routine. Parameters that it lacks are ignored. */
export type Run = (a?: number, b?: number, c?: number, d?: number) => number;

const OPCODES: Record<Type, Readonly<Record<string, number | undefined>>> = {
  i32: I32,
  i64: I64,
  vector: Simd,
};

/**
 * A module is kept with its routine, and so is V8's optimised code for it. A procedure that is called by name serves
 * many designs, so it has a module of its own, and is imported.
 */
const moduleOf = cached((entry: Routine): { module: WebAssembly.Module; imported: Procedure[] } => {
  const [own, shared] = [new Set([entry]), new Set<Procedure>()];
  for (const routine of own) {
    for (const { routines, index } of callsIn(routine)) {
      for (const called of routines) {
        if (index || 'plan' in called) own.add(called);
        else shared.add(called);
      }
    }
  }
  const indices = new Map([...shared, ...own].map((each, index) => [each, index]));
  const table: number[] = [];
  const functions = [...own].map((each) =>
    'plan' in each ? partFunction(each) : functionOf(each, indices, table),
  );
  return { module: assemble([...shared], functions, table), imported: [...shared] };
});

const runsOn = cached((memory: WebAssembly.Memory) =>
  cached((entry: Routine): Run => {
    const { module, imported } = moduleOf(entry);
    const env = { ...Object.fromEntries(imported.map((each, i) => [i, asWasm(each, memory)])), memory };
    return new WebAssembly.Instance(module, { env }).exports.run as Run;
  }),
);

export const asWasm = (entry: Routine, memory: WebAssembly.Memory): Run => runsOn(memory)(entry);

function functionOf(
  { parameters, locals, body: code }: Procedure,
  indices: ReadonlyMap<Routine, number>,
  table: number[],
): WasmFunction {
  const body = new Bytes().unsigned(locals.length - parameters);
  for (const type of locals.slice(parameters)) body.byte(1).byte(TYPES[type]);

  const instruction = (type: Type, op: string): Bytes => {
    const opcode = OPCODES[type][op];
    if (opcode === undefined) throw new Error(`WebAssembly has no ${op} for ${type}`);
    return type === 'vector' ? body.byte(Opcode.simd).unsigned(opcode) : body.byte(opcode);
  };
  const push = ({ op, type, operands, number, pattern }: Value): unknown => {
    if (op === 'local') return body.byte(Opcode.localGet).unsigned(number);
    for (const operand of operands) push(operand);
    if (type === 'vector' && op.startsWith('shift')) body.byte(I32.constant).signed(number);
    instruction(op === 'any' || op === 'half' ? 'vector' : type, op);
    if (pattern) for (let i = 0; i < 4; i++) body.integer(pattern[i % pattern.length]);
    else if (op === 'constant') body.signed(number);
    else if (op === 'half') body.byte(number);
    else if (op === 'load' || op === 'loadByte') body.byte(0).unsigned(number);
    return body;
  };
  const call = ({ routines, index, given, local }: Call): unknown => {
    const called = routines.map((each) => indices.get(each) as number);
    given.forEach(push);
    if (index) {
      push(index);
      if (table.length > 0) body.byte(I32.constant).signed(table.length).byte(I32.add);
      table.push(...called);
      body.raw([Opcode.callIndirect, given.length, 0]);
    } else body.byte(Opcode.call).unsigned(called[0]);
    return local ? body.byte(Opcode.localSet).unsigned(local.number) : body.byte(Opcode.drop);
  };
  const grow = (address: Value): unknown => {
    body.raw([Opcode.loop, NO_RESULT, Opcode.memorySize, 0, I32.constant, 1, I32.subtract]);
    push(i32.shiftRight(address, i32.of(Math.log2(PAGE_BYTES))));
    body.raw([I32.below, Opcode.if, NO_RESULT, I32.constant, 0, Opcode.memorySize, 0, Opcode.memoryGrow, 0]);
    return body.raw([I32.less, Opcode.branchIf, 1, Opcode.end, Opcode.end]);
  };
  const emit = (part: Code): unknown => {
    if (!('does' in part)) return part.forEach(emit);
    switch (part.does) {
      case 'set':
        push(part.value);
        return body.byte(Opcode.localSet).unsigned(part.local.number);
      case 'store':
        [part.place.operands[0], part.value].forEach(push);
        return instruction(part.place.type, 'store').byte(0).unsigned(part.place.number);
      case 'count':
        [part.place.operands[0], part.place.operands[0]].forEach(push);
        body.raw([Opcode.floatLoad, 0]).unsigned(part.place.number);
        push(part.value);
        return body.raw([Opcode.toFloat, Opcode.floatAdd, Opcode.floatStore, 0]).unsigned(part.place.number);
      case 'branch':
        push(part.value);
        body.raw([Opcode.if, NO_RESULT]);
        emit(part.body);
        body.byte(Opcode.else);
        emit(part.otherwise);
        return body.byte(Opcode.end);
      case 'loop':
        body.raw([Opcode.loop, NO_RESULT]);
        emit(part.body);
        push(part.value);
        return body.raw([Opcode.branchIf, 0, Opcode.end]);
      case 'return':
        push(part.value);
        return body.byte(Opcode.return);
      case 'grow':
        return grow(part.value);
      case 'call':
        return call(part);
    }
  };
  emit(code);
  return { parameters, body: body.raw([I32.constant, 0, Opcode.end]) };
}
