import { type Domain, encode, inputCount, type Values } from '../circuit/spec.ts';
import { InputError } from '../support/errors.ts';
import { Random } from '../support/random.ts';

const TRIES_PER_VALID_INPUT = 100_000;

export const isValid = (domain: Domain, operands: Values): boolean => domain.accepts?.(operands) ?? true;

/** Valid operands in order, the first operand changing fastest. */
export function* everyOperation(domain: Domain): Generator<Values> {
  const { operands } = domain;
  const digits = operands.map(() => 0n);
  for (let left = inputCount(domain); left > 0n; left--) {
    const values: Record<string, bigint> = {};
    for (let i = 0; i < operands.length; i++) values[operands[i].name] = digits[i];
    if (isValid(domain, values)) yield values;
    for (let i = 0; i < operands.length && ++digits[i] === operands[i].range; i++) digits[i] = 0n;
  }
}

/** `count` independent draws, uniform over the valid operands. */
export function* randomOperations(domain: Domain, count: number, seed: number): Generator<Values> {
  const random = new Random(seed);
  const draws = domain.operands.map(({ name, range }) => ({ name, draw: random.below(range) }));
  for (let made = 0, tries = 0; made < count; ) {
    const values: Record<string, bigint> = {};
    for (const { name, draw } of draws) values[name] = draw();
    if (isValid(domain, values)) {
      [made, tries] = [made + 1, 0];
      yield values;
    } else if (++tries > TRIES_PER_VALID_INPUT) {
      throw new InputError(
        "the spec's accepts function refuses nearly every input. Narrow the operands' ranges.",
      );
    }
  }
}

/** The input vectors of some operations: one for each clock cycle. */
export function* vectorsOf(domain: Domain, operations: Iterable<Values>): Generator<Values> {
  for (const operands of operations) {
    const held = encode(domain, operands);
    for (let cycle = 0; cycle < (domain.interval ?? 1); cycle++) {
      yield {
        ...held,
        ...Object.fromEntries((domain.controls ?? []).map((port) => [port.name, port.at(cycle)])),
      };
    }
  }
}

/** Takes items in lists of `size`; the last may be shorter. */
export function* inBatches<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
