import { isPipeline } from '../netlist/endpoints.ts';
import { flatten } from '../netlist/logic/flatten.ts';
import { FALSE, invert, type Literal, type Logic, logicOf } from '../netlist/logic/logic.ts';
import { type Netlist, storageCells } from '../netlist/netlist.ts';
import { widthFor } from '../rns/integers.ts';
import { portShapes } from '../sim/compiled/compiled.ts';
import { BLOCK_LANES } from '../sim/kernel/routines.ts';
import { RowTable, rowsByPort, someRows } from '../sim/kernel/row-table.ts';
import { type Rows, readVectors, writeValues } from '../sim/kernel/transpose.ts';
import { cornerOperations } from '../sim/stimulus/corners.ts';
import { operationAt, randomOperations } from '../sim/stimulus/stimulus.ts';
import { type Model, modelOf } from '../spec/model.ts';
import { type Bits, constantBits, fitted, PlainLogic } from '../spec/plain-logic.ts';
import { encode, type Operand, type Spec, type Values } from '../spec/spec.ts';
import { sum, times } from '../support/lists.ts';

/** An input word of a miter: an operand, or one of its residues. */
export interface Field {
  readonly operand: string;
  readonly modulus: bigint;
  readonly width: number;
}

/**
 * A netlist beside the model of its spec. The first output is 1 where the two differ. A miter that counts
 * also gives the fields of the operation that comes a block later, so that it enumerates its own inputs.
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

/** Whether a miter can be made: the spec has a model, and the netlist's result needs no history. */
export function hasMiter(netlist: Netlist, spec: Spec): boolean {
  const divides = ({ range, ports }: Operand): boolean =>
    ports.every(({ modulus }) => range % modulus === 0n);
  if (!modelOf(spec) || !spec.operands.every(divides)) return false;
  return storageCells(netlist).length === 0 ? !spec.latency : isPipeline(netlist, spec.latency ?? 0);
}

export function miterOf(netlist: Netlist, spec: Spec, counts: boolean): Miter {
  const { operands } = spec;
  const model = modelOf(spec) as Model;
  spotCheck(spec, model);
  const residueFields = operands.flatMap(({ name, range, ports }) =>
    ports.filter(({ modulus }) => counts && modulus < range).map(({ modulus }) => field(name, modulus)),
  );
  const fields = [...operandFields(spec), ...residueFields];
  const logic = logicOver(fields, (plain, words) => {
    const named = byOperand(spec, words);
    const kept = (operand: string, modulus: bigint): Bits | undefined =>
      words[fields.findIndex((each) => each.operand === operand && each.modulus === modulus)];
    const actual = outputsOf(plain, netlist, portBits(plain, spec, named, kept), spec.latency ?? 0);
    const expected = model(plain, named);
    const agree = spec.outputs.map(({ name }) => plain.equal(actual[name], expected[name]));
    return [
      invert(plain.logic.tree('and', agree)),
      ...(counts ? blockLater(plain, operands, fields, words) : []),
    ];
  });
  return { operands, fields, logic };
}

function cut(bits: Bits, shapes: readonly { readonly width: number }[]): Bits[] {
  let next = 0;
  return shapes.map(({ width }) => {
    next += width;
    return bits.slice(next - width, next);
  });
}

function logicOver(fields: readonly Field[], write: (plain: PlainLogic, words: Bits[]) => Bits): Logic {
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
  const storedBits = storageCells(netlist).length;
  let results: Literal[] = times(storedBits, () => FALSE);
  for (let cycle = 0; cycle <= latency; cycle++)
    results = logic.inline(flatten(netlist), [...inputs, ...results.slice(results.length - storedBits)]);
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

/** Throws unless the model and the residue logic agree with `bigint` on a block of corner cases and random inputs. */
function spotCheck(spec: Spec, model: Model): void {
  const corners = cornerOperations(spec);
  const stride = Math.ceil(corners.length / (BLOCK_LANES / 4));
  const operations = [
    ...corners.filter((_, i) => i % stride === 0),
    ...randomOperations(spec, BLOCK_LANES / 8, 0),
  ];
  const fields = operandFields(spec);
  const ports = spec.operands.flatMap((operand) => operand.ports);
  const table = new RowTable(
    logicOver(fields, (plain, words) => {
      const named = byOperand(spec, words);
      const [inputs, outputs] = [portBits(plain, spec, named), model(plain, named)];
      return [
        ...ports.flatMap(({ name, width }) => fitted(inputs[name], width)),
        ...spec.outputs.flatMap(({ name, width }) => fitted(outputs[name], width)),
      ];
    }),
  );
  writeFields(table, fields, operations);
  table.run(operations.length);
  const outputRows = someRows(table.outputs, sum(ports.map(({ width }) => width)));
  const inputs = readVectors(rowsByPort(table.outputs, ports), operations.length);
  const outputs = readVectors(rowsByPort(outputRows, spec.outputs), operations.length);
  const same = (a: Values, b: Values): boolean => Object.keys(a).every((name) => a[name] === b[name]);
  const right = (operands: Values, lane: number): boolean =>
    same(inputs[lane], encode(spec, operands)) &&
    same(
      outputs[lane],
      spec.reference(operands, () => operands),
    );
  if (!operations.every(right))
    throw new Error(`the model of "${spec.summary}" disagrees with its reference`);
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
