import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';
import type { Module } from '../modules/module.ts';
import {
  BehaviouralError,
  complement,
  type Expression,
  HIGH,
  type Instance,
  LOW,
  type Range,
  rangeWidth,
  reference,
} from '../modules/syntax.ts';

const indicesOf = (range: Range): number[] =>
  times(rangeWidth(range), (i) => (range.msb >= range.lsb ? range.lsb + i : range.lsb - i));

/** Adds a gate for each index of `nand g[3:0] (y, a, b)`. A terminal of one bit goes to all of them. */
export function addGateArray(module: Module, gate: Instance, range: Range): void {
  const place = { file: module.file, line: gate.line };
  const bitsOf = (expression?: Expression): Expression[] => {
    if (expression?.kind === 'net') {
      const part = expression.range ?? module.declarationOf(expression.wire).range;
      return part
        ? indicesOf(part).map((index) => reference(expression.wire, { msb: index, lsb: index }))
        : [expression];
    }
    if (expression?.kind === 'number')
      return times(expression.width, (bit) => ((expression.value >> BigInt(bit)) & 1n ? HIGH : LOW));
    if (expression?.kind === 'unary' && expression.operator === '~')
      return bitsOf(expression.operand).map(complement);
    if (expression?.kind !== 'concat')
      throw new BehaviouralError('an expression on an array of gates', place);
    const once = expression.parts.toReversed().flatMap(bitsOf);
    checkLimit(once.length * expression.copies, LIMITS.wordBits, 'bits in a word', place);
    return times(expression.copies, () => once).flat();
  };
  const indices = indicesOf(range);
  checkLimit(module.items.length + indices.length, LIMITS.cells, 'instances and assignments', place);
  const words = gate.connections.map(bitsOf);
  const odd = words.find(({ length }) => length !== 1 && length !== indices.length);
  if (odd)
    throw new InputError(
      `${gate.name} is ${indices.length} gates, and a terminal has ${odd.length} bits. Give it 1 or ${indices.length}.`,
      place,
    );
  for (const [i, index] of indices.entries())
    module.items.add({
      ...gate,
      name: `${gate.name}[${index}]`,
      connections: words.map((word) => word[i] ?? word[0]),
    });
}
