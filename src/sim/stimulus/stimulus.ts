import { samplerOf, uniformSource } from '../../spec/assumptions/sampler.ts';
import { type Domain, encode, inputCount, isValid, listedInputs, type Values } from '../../spec/spec.ts';
import { InputError } from '../../support/errors.ts';
import { Random } from '../../support/random.ts';

const TRIES_PER_VALID_INPUT = 2_000_000;

export { isValid };

/** The operands at a place in the order of all, in which the first operand changes fastest. */
export function operationAt({ operands }: Pick<Domain, 'operands'>, place: bigint): Values {
  const values: Record<string, bigint> = {};
  let rest = place;
  for (const { name, range } of operands) {
    values[name] = rest % range;
    rest /= range;
  }
  return values;
}

/** The valid operands at the places from..to-1 of that order, or of their list if they have one. */
export function* everyOperation(domain: Domain, from = 0n, to = inputCount(domain)): Generator<Values> {
  const listed = listedInputs(domain);
  if (listed) {
    for (let place = from; place < to; place++) {
      const values = listed.at(place);
      if (isValid(domain, values)) yield values;
    }
    return;
  }
  const { operands } = domain;
  const first = operationAt(domain, from);
  const digits = operands.map(({ name }) => first[name]);
  for (let left = Number(to - from); left > 0; left--) {
    const values: Record<string, bigint> = {};
    for (let i = 0; i < operands.length; i++) values[operands[i].name] = digits[i];
    if (isValid(domain, values)) yield values;
    for (let i = 0; i < operands.length && ++digits[i] === operands[i].range; i++) digits[i] = 0n;
  }
}

/** `count` independent draws, uniform over the valid operands. */
export function* randomOperations(
  domain: Domain,
  count: number,
  seed: number,
  stream = 0,
): Generator<Values> {
  const random = new Random(seed, stream);
  const draw = samplerOf(domain)?.source(random) ?? uniformSource(domain.operands, random);
  for (let made = 0, tries = 0; made < count; ) {
    const values = draw();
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
