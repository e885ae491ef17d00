import { logicOf } from '../../netlist/logic/logic.ts';
import { bitLength, product } from '../../rns/integers.ts';
import { sharedFactor } from '../../rns/moduli.ts';
import type { Domain, Operand, Values } from '../../spec/spec.ts';
import { sum, times } from '../../support/lists.ts';
import { RowTable, rowsByPort } from '../kernel/row-table.ts';
import { type Rows, writeValues } from '../kernel/transpose.ts';
import { type DrawBlock, uniformBlocks } from '../kernel/uniform.ts';
import { randomOperations } from './stimulus.ts';

/** By the Chinese remainder theorem, a uniform number then has uniform and independent residues. */
function hasFreePorts({ range, ports }: Operand): boolean {
  const moduli = ports.map(({ modulus }) => modulus);
  return product(moduli) === range && !sharedFactor(moduli);
}

/** Whether operations can be drawn a block at a time. If not, each is drawn in `bigint`, far more slowly. */
export function drawsInBlocks({ operands, accepts, assumptions }: Domain): boolean {
  const fits = ({ ports }: Operand): boolean =>
    ports.every(({ modulus, width }) => bitLength(modulus - 1n) <= width);
  return !accepts && !assumptions && operands.every((operand) => fits(operand) && hasFreePorts(operand));
}

/** Draws valid operations onto the rows of the operands' ports. */
export function randomBlocks(
  table: RowTable,
  inputs: ReadonlyMap<string, Rows>,
  domain: Domain,
  seed: number,
): DrawBlock {
  const fields = domain.operands.flatMap(({ name: operand, ports }) =>
    ports.map(({ name, modulus }) => ({ operand, rows: inputs.get(name) as Rows, range: modulus })),
  );
  if (drawsInBlocks(domain)) return uniformBlocks(table, fields, seed);
  return (block, count) => {
    const operations = [...randomOperations(domain, count, seed, block)];
    for (const { operand, rows, range } of fields)
      writeValues(
        rows,
        operations.map((values) => values[operand] % range),
      );
  };
}

/** The same stream in rows of its own, for an engine that has none. */
export function randomSource(
  domain: Domain,
  seed: number,
): { ports: ReadonlyMap<string, Rows>; draw: DrawBlock } {
  const shapes = domain.operands.flatMap(({ ports }) => ports);
  const table = new RowTable(logicOf(sum(shapes.map(({ width }) => width)), () => []));
  const ports = rowsByPort(table.inputs, shapes);
  return { ports, draw: randomBlocks(table, ports, domain, seed) };
}

/** A domain with its controls as a table. Unless it has `accepts`, it can cross to another thread. */
export interface Protocol extends Pick<Domain, 'operands' | 'accepts' | 'assumptions'> {
  /** The values of the control ports in each cycle of an operation. */
  readonly cycles: readonly Values[];
}

export function protocolOf(domain: Domain): Protocol {
  const { operands, assumptions, interval = 1, controls = [] } = domain;
  const cycles = times(interval, (cycle) =>
    Object.fromEntries(controls.map((port) => [port.name, port.at(cycle)])),
  );
  return { operands, accepts: domain.accepts?.bind(domain), assumptions, cycles };
}

/** The vectors of one operation, from the values that it holds on the operands' ports. */
export const inCycles = ({ cycles }: Protocol, held: Values): Values[] =>
  cycles.map((controls) => ({ ...held, ...controls }));
