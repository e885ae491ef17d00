import { FALSE, invert, type Literal, type Logic, logicOf } from '../netlist/logic/logic.ts';
import { settledLogic } from '../netlist/logic/settled.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { pow2, widthFor } from '../rns/integers.ts';
import { portShapes } from '../sim/compiled/compiled.ts';
import { BLOCK_LANES } from '../sim/kernel/routines.ts';
import { RowTable, rowsByPort, someRows } from '../sim/kernel/row-table.ts';
import { type Rows, readValues, readVectors, writeValues } from '../sim/kernel/transpose.ts';
import { cornerOperations } from '../sim/stimulus/corners.ts';
import { operationAt, randomOperations } from '../sim/stimulus/stimulus.ts';
import { conditionLogic } from '../spec/expression/logic.ts';
import type { Expression } from '../spec/expression/tree.ts';
import { type Bits, constantBits, fitted, PlainLogic } from '../spec/plain-logic.ts';
import { encode, isValid, listedInputs, meets, type Operand, type Spec, type Values } from '../spec/spec.ts';
import { statementOf, workOf } from '../spec/statement.ts';
import { sum } from '../support/lists.ts';
import { Random } from '../support/random.ts';

/** An input word of a miter: an operand, or one of its residues. */
export interface Field {
  readonly operand: string;
  readonly modulus: bigint;
  readonly width: number;
}

/**
 * A netlist beside the model of its spec: its statement, as logic. The first output is 1 where the netlist is wrong,
 * and the second where the input is valid. A miter that counts also gives the fields of the operation that comes
 * a block later, so that it enumerates its own inputs.
 */
export interface Miter {
  readonly operands: readonly Operand[];
  /** Each operand, and where the miter counts, its residues after them. */
  readonly fields: readonly Field[];
  readonly logic: Logic;
}

type Words = Record<string, Bits>;

const field = (operand: string, modulus: bigint): Field => ({ operand, modulus, width: widthFor(modulus) });
const operandFields = ({ operands }: Spec): Field[] => operands.map(({ name, range }) => field(name, range));

export const operandBits = (spec: Spec): number => sum(operandFields(spec).map(({ width }) => width));

/** A model of more full adders than this takes longer to build than `bigint` takes to judge. */
const MOST_MODEL_WORK = 2 ** 20;

/** The full adders in the model of a spec; infinite if it has none. */
export function modelWorkOf(spec: Spec): number {
  const { accepts, assumptions = [], controls = [], interval = 1 } = spec;
  const conditions = statementOf(spec);
  if (!conditions || accepts || controls.length > 0 || interval > 1) return Infinity;
  return workOf([...conditions, ...assumptions], spec);
}

/** Whether a miter can be made: the spec has a model, and the netlist's result needs no history. */
export function hasMiter(netlist: Netlist, spec: Spec): boolean {
  const divides = ({ range, ports }: Operand): boolean =>
    ports.every(({ modulus }) => range % modulus === 0n);
  if (modelWorkOf(spec) > MOST_MODEL_WORK || !spec.operands.every(divides)) return false;
  return !listedInputs(spec) && settledLogic(netlist, spec.latency ?? 0) !== undefined;
}

export function miterOf(netlist: Netlist, spec: Spec, counts: boolean): Miter {
  const { operands } = spec;
  spotCheck(spec);
  const residueFields = operands.flatMap(({ name, range, ports }) =>
    ports.filter(({ modulus }) => counts && modulus < range).map(({ modulus }) => field(name, modulus)),
  );
  const fields = [...operandFields(spec), ...residueFields];
  const logic = logicOver(fields, (plain, words) => {
    const named = byOperand(spec, words);
    const kept = (operand: string, modulus: bigint): Bits | undefined =>
      words[fields.findIndex((each) => each.operand === operand && each.modulus === modulus)];
    const actual = outputsOf(plain, netlist, portBits(plain, spec, named, kept), spec.latency ?? 0);
    const [right, valid] = verdicts(plain, spec, named, actual);
    return [
      plain.logic.and(valid, invert(right)),
      valid,
      ...(counts ? blockLater(plain, operands, fields, words) : []),
    ];
  });
  return { operands, fields, logic };
}

/** Whether the outputs are right, and whether the operands meet the assumptions. */
function verdicts(plain: PlainLogic, spec: Spec, operands: Words, outputs: Words): Literal[] {
  const ranges = new Map(spec.operands.map(({ name, range }) => [name, range]));
  return [statementOf(spec) as Expression[], spec.assumptions ?? []].map((conditions) =>
    conditionLogic(plain, conditions, ({ op, name }) =>
      op === 'operand' ? { bits: operands[name], range: ranges.get(name) } : { bits: outputs[name] },
    ),
  );
}

function cut(bits: Bits, shapes: readonly { readonly width: number }[]): Bits[] {
  let next = 0;
  return shapes.map(({ width }) => {
    next += width;
    return bits.slice(next - width, next);
  });
}

function logicOver(
  fields: readonly { readonly width: number }[],
  write: (plain: PlainLogic, words: Bits[]) => Bits,
): Logic {
  const width = sum(fields.map((each) => each.width));
  return logicOf(width, (logic, inputs) => write(new PlainLogic(logic), cut(inputs, fields)));
}

const byOperand = ({ operands }: Spec, words: readonly Bits[]): Words =>
  Object.fromEntries(operands.map(({ name }, i) => [name, words[i]]));

function portBits(
  plain: PlainLogic,
  { operands }: Spec,
  named: Words,
  kept?: (operand: string, modulus: bigint) => Bits | undefined,
): Words {
  const entries = operands.flatMap(({ name, range, ports }) =>
    ports.map(({ name: port, modulus }) => [
      port,
      modulus === range ? named[name] : (kept?.(name, modulus) ?? plain.remainder(named[name], modulus)),
    ]),
  );
  return Object.fromEntries(entries);
}

/** The outputs of a pipeline once the inputs have passed through it. */
function outputsOf({ logic }: PlainLogic, netlist: Netlist, ports: Words, latency: number): Words {
  const inputs = netlist.inputs.flatMap(({ name, nets }) => fitted(ports[name], nets.length));
  const results = logic.inline(settledLogic(netlist, latency) as Logic, inputs);
  const words = cut(results, portShapes(netlist.outputs));
  return Object.fromEntries(netlist.outputs.map(({ name }, i) => [name, words[i]]));
}

/** Adds a block to the operands as to the digits of a mixed-radix number. A residue wraps with its operand. */
function blockLater(
  plain: PlainLogic,
  operands: readonly Operand[],
  fields: readonly Field[],
  words: Bits[],
): Bits {
  const step = operationAt({ operands }, BigInt(BLOCK_LANES));
  const carries: Record<string, Literal> = {};
  let carry = FALSE;
  for (const [i, { name, range }] of operands.entries()) {
    carries[name] = carry;
    carry = plain.atLeast(plain.add(words[i], constantBits(step[name]), carry), constantBits(range));
  }
  return fields.flatMap(({ operand, modulus, width }, i) => {
    const total = plain.add(words[i], constantBits(step[operand] % modulus), carries[operand]);
    return fitted(plain.reduceOnce(total, modulus), width);
  });
}

/**
 * Throws unless the model and the residue logic agree with `bigint` on a block of corner cases and random inputs,
 * valid or not, with outputs that are right, wrong in one bit, or random.
 */
function spotCheck(spec: Spec): void {
  const corners = cornerOperations(spec);
  const stride = Math.ceil(corners.length / (BLOCK_LANES / 4));
  const operations = [
    ...corners.filter((_, i) => i % stride === 0),
    ...randomOperations({ operands: spec.operands }, BLOCK_LANES / 8, 0),
  ];
  const random = new Random(0);
  const samples = operations.flatMap((operands) => {
    const due = isValid(spec, operands) ? spec.reference(operands, () => operands) : {};
    const right = spec.outputs.map(({ name, width }) =>
      BigInt.asUintN(width, due[name] ?? random.bits(width)),
    );
    const port = random.index(right.length);
    const wrong = right.with(port, right[port] ^ pow2(random.index(spec.outputs[port].width)));
    return [right, wrong].map((values) => ({
      operands,
      outputs: Object.fromEntries(spec.outputs.map(({ name }, i) => [name, values[i]])),
    }));
  });

  const fields = operandFields(spec);
  const ports = spec.operands.flatMap((operand) => operand.ports);
  const table = new RowTable(
    logicOver([...fields, ...spec.outputs], (plain, words) => {
      const named = byOperand(spec, words);
      const inputs = portBits(plain, spec, named);
      const outputs = Object.fromEntries(spec.outputs.map(({ name }, i) => [name, words[fields.length + i]]));
      return [
        ...verdicts(plain, spec, named, outputs),
        ...ports.flatMap(({ name, width }) => fitted(inputs[name], width)),
      ];
    }),
  );
  writeFields(
    table,
    fields,
    samples.map(({ operands }) => operands),
  );
  for (const [name, rows] of rowsByPort(someRows(table.inputs, operandBits(spec)), spec.outputs))
    writeValues(
      rows,
      samples.map(({ outputs }) => outputs[name]),
    );
  table.run(samples.length);
  const judged = readValues(someRows(table.outputs, 0, 2), samples.length);
  const inputs = readVectors(rowsByPort(someRows(table.outputs, 2), ports), samples.length);
  const same = (a: Values, b: Values): boolean => Object.keys(a).every((name) => a[name] === b[name]);
  const agrees = ({ operands, outputs }: (typeof samples)[number], lane: number): boolean => {
    if (!same(inputs[lane], encode(spec, operands))) return false;
    if (!isValid(spec, operands)) return judged[lane] < 2n;
    return judged[lane] === (meets(spec, operands, outputs) ? 3n : 2n);
  };
  if (!samples.every(agrees)) throw new Error(`the model of "${spec.summary}" disagrees with its reference`);
}

/** The rows of each field. */
export function fieldRows(table: RowTable, fields: readonly Field[]): Rows[] {
  return [
    ...rowsByPort(
      table.inputs,
      fields.map(({ width }, i) => ({ name: String(i), width })),
    ).values(),
  ];
}

export function writeFields(table: RowTable, fields: readonly Field[], operations: readonly Values[]): void {
  for (const [i, rows] of fieldRows(table, fields).entries())
    writeValues(
      rows,
      operations.map((operands) => operands[fields[i].operand] % fields[i].modulus),
    );
}
