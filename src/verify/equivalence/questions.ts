import { flatten } from '../../netlist/logic/flatten.ts';
import { invert, type Literal, type Logic, type LogicBuilder, logicOf } from '../../netlist/logic/logic.ts';
import { type Netlist, outputNets, storageCells } from '../../netlist/netlist.ts';
import { conditionLogic } from '../../spec/expression/logic.ts';
import { namesIn } from '../../spec/expression/tree.ts';
import { constantBits, PlainLogic } from '../../spec/plain-logic.ts';
import type { Domain, Operand, Values } from '../../spec/spec.ts';
import { workOf } from '../../spec/statement.ts';
import { sum } from '../../support/lists.ts';

// Each question is logic whose output can be 1 unless the two sides of a joint netlist are equal.
// Its first inputs are the bits of the input ports.

const inputBitsOf = ({ inputs }: Netlist): number => sum(inputs.map(({ nets }) => nets.length));

/** Whether the sides can differ `latency` cycles after a valid input, from any state and whatever follows. */
export function differLater(joint: Netlist, domain: Domain, latency: number): Logic {
  const [bits, stored] = [inputBitsOf(joint), storageCells(joint).length];
  return logicOf(bits * (latency + 1) + stored, (logic, free) => {
    let results = free;
    for (let cycle = 0; cycle <= latency; cycle++)
      results = logic.inline(flatten(joint), [
        ...free.slice(cycle * bits, (cycle + 1) * bits),
        ...results.slice(results.length - stored),
      ]);
    return [logic.and(results[0], isValid(logic, joint, domain, free))];
  });
}

/**
 * Whether, with paired registers equal, the outputs or the next states can differ. All registers start at 0, so
 * if they cannot, the sides stay equal for ever. Undefined if the registers do not pair.
 */
export function differFromEqualStates(
  joint: Netlist,
  domain: Domain,
  sides: readonly Netlist[],
): Logic | undefined {
  const partners = pairRegisters(sides);
  if (!partners || storageCells(joint).length !== 2 * partners.length) return undefined;
  const bits = inputBitsOf(joint);
  return logicOf(bits + partners.length, (logic, free) => {
    const results = logic.inline(flatten(joint), [
      ...free,
      ...partners.map((partner) => free[bits + partner]),
    ]);
    const next = results.slice(results.length - 2 * partners.length);
    const parted = partners.map((partner, i) => logic.xor(next[partner], next[partners.length + i]));
    return [logic.and(logic.tree('or', [results[0], ...parted]), isValid(logic, joint, domain, free))];
  });
}

/** For each register of the second netlist, one of the first: by the names of their outputs, else in order. */
function pairRegisters(sides: readonly Netlist[]): number[] | undefined {
  const [first, second] = sides.map((netlist) =>
    storageCells(netlist).map((cell) => netlist.netNames[outputNets(netlist, cell)[0]]),
  );
  if (first.length !== second.length) return undefined;
  const places = new Map(first.map((name, i) => [name, i]));
  const byName = second.map((name) => places.get(name) ?? -1);
  return !byName.includes(-1) && new Set(byName).size === byName.length ? byName : [...first.keys()];
}

function wordsOf<Bit>({ inputs }: Netlist, bits: readonly Bit[]): Map<string, Bit[]> {
  let end = 0;
  return new Map(
    inputs.map(({ name, nets }) => {
      end += nets.length;
      return [name, bits.slice(end - nets.length, end)];
    }),
  );
}

/** The ports of an operand, each with the number that its values stay below. */
export function boundsOf({ range, ports }: Operand): [port: string, bound: bigint][] {
  return ports.map(({ name, modulus }): [string, bigint] =>
    modulus < range ? [name, modulus] : [name, range],
  );
}

/**
 * Every port is below its modulus, and what is assumed of binary operands holds.
 * A spec may refuse more, so an answer must still be checked against it.
 */
function isValid(
  logic: LogicBuilder,
  joint: Netlist,
  { operands, assumptions = [] }: Domain,
  bits: readonly Literal[],
): Literal {
  const [plain, words] = [new PlainLogic(logic), wordsOf(joint, bits)];
  const inRange = operands
    .flatMap(boundsOf)
    .map(([name, bound]) => invert(plain.atLeast(words.get(name) ?? [], constantBits(bound))));
  const ports = new Map(
    operands.flatMap(({ name, range, ports: [port, ...others] }) =>
      others.length === 0 && port.modulus >= range ? [[name, port.name]] : [],
    ),
  );
  const readable = assumptions.filter(
    (tree) =>
      namesIn(tree, 'operand').every((name) => ports.has(name)) && workOf([tree], { operands }) < Infinity,
  );
  const isAssumed = conditionLogic(plain, readable, ({ name }) => ({
    bits: words.get(ports.get(name) as string) ?? [],
  }));
  return logic.tree('and', [...inRange, isAssumed]);
}

/** The values on the ports in a solver's answer. */
export function portValues(joint: Netlist, bits: readonly boolean[]): Values {
  const entries = [...wordsOf(joint, bits)].map(([name, word]) => [
    name,
    BigInt(`0b${word.map(Number).reverse().join('')}`),
  ]);
  return Object.fromEntries(entries);
}
