import { pow2 } from '../rns/integers.ts';
import { FALSE, type Literal, type Logic, logicOf } from './logic/logic.ts';
import { isConstant, type Net, type Word, ZERO } from './words.ts';

/** {carry, sum} = a + b + carryIn, for words of one width. A result that is not built is absent or a constant. */
export interface AdderMark {
  readonly a: Word;
  readonly b: Word;
  readonly carryIn: Net;
  readonly sum: Word;
  readonly carry: Net;
  /** Makes again the operands that no gate reads. They stand in the mark as ~i, for output i of this logic. */
  readonly swept?: { readonly nets: Word; readonly logic: Logic };
}

/** The bits depend on the address alone. A row that is undefined is never read. */
export interface TableMark {
  readonly address: Word;
  readonly bits: Word;
  readonly rows: readonly (bigint | undefined)[];
}

/** A word as an integer. */
export interface Factor {
  readonly word: Word;
  readonly signed: boolean;
}

/** A constant times none, one or two words. */
export interface Summand {
  readonly times: bigint;
  readonly factors: readonly Factor[];
}

/** The bits spell the remainder of a sum. */
export interface ResidueMark {
  readonly sum: readonly Summand[];
  readonly modulus: bigint;
  readonly bits: Word;
}

/** A hint to the prover. It is checked on the gates, so a false one costs only time. */
export type Mark = AdderMark | TableMark | ResidueMark;

export const isTableMark = (mark: Mark): mark is TableMark => 'address' in mark;
export const isResidueMark = (mark: Mark): mark is ResidueMark => 'modulus' in mark;

/** Each bit of a factor, after its weight. */
export const weightedBits = ({ word, signed }: Factor): [bigint, Net][] =>
  word.map((bit, i) => [signed && i === word.length - 1 ? -pow2(i) : pow2(i), bit]);

/** The same mark on other nets. */
export function movedMark<Kind extends Mark>(mark: Kind, move: (net: Net) => Net): Kind {
  if (isTableMark(mark)) return { ...mark, address: mark.address.map(move), bits: mark.bits.map(move) };
  if (isResidueMark(mark)) {
    const sum = mark.sum.map(({ times, factors }) => ({
      times,
      factors: factors.map(({ word, signed }) => ({ word: word.map(move), signed })),
    }));
    return { ...mark, sum, bits: mark.bits.map(move) };
  }
  const { swept } = mark;
  const moved = withNets(mark, (net) => (swept && net < 0 ? net : move(net)));
  return { ...moved, swept: swept && { ...swept, nets: swept.nets.map(move) } } as Kind;
}

export function netsOf(mark: Mark): Net[] {
  const nets: Net[] = [];
  movedMark(mark, (net) => nets.push(net));
  return nets;
}

export function withNets({ a, b, carryIn, sum, carry }: AdderMark, move: (net: Net) => Net): AdderMark {
  return { a: a.map(move), b: b.map(move), carryIn: move(carryIn), sum: sum.map(move), carry: move(carry) };
}

/** The gate that drives a net and is about to be swept away. */
export interface DeadGate {
  readonly cell: number;
  readonly logic: Logic;
  readonly inputs: ArrayLike<Net>;
  readonly output: number;
}

/** What is left of a mark when the gates that reach no output go. Folding often leaves an operand that nothing reads. */
export function afterSweep(mark: Mark, deadGateOf: (net: Net) => DeadGate | undefined): Mark[] {
  const isLive = (net: Net): boolean => !isConstant(net) && !deadGateOf(net);
  if (isTableMark(mark)) return mark.bits.some(isLive) ? [mark] : [];
  if (isResidueMark(mark)) return netsOf(mark).some(deadGateOf) ? [] : [mark];
  const width = isLive(mark.carry) ? mark.a.length : mark.sum.findLastIndex(isLive) + 1;
  if (width === 0) return [];
  const [a, b] = [mark.a, mark.b].map((word) => word.slice(0, width));
  const operands = [...a, ...b, mark.carryIn];
  const isLost = (net: Net): boolean => net < 0 || deadGateOf(net) !== undefined;
  const lost = operands.filter(isLost);
  if (lost.length === 0) return [{ ...mark, a, b }];

  const behind = new Set([...lost.filter((net) => net >= 0), ...(mark.swept?.nets ?? [])]);
  for (const net of behind) for (const input of Array.from(deadGateOf(net)?.inputs ?? [])) behind.add(input);
  const nets = [...behind].filter(isLive);
  const dead = [...behind].filter(isLost).map((net) => ({ net, gate: deadGateOf(net) as DeadGate }));
  const logic = logicOf(nets.length, (builder, inputs) => {
    const literals = new Map(nets.map((net, i) => [net, inputs[i]]));
    const literalOf = (net: Net): Literal => (isConstant(net) ? net : (literals.get(net) ?? FALSE));
    for (const { net, gate } of dead.sort((x, y) => x.gate.cell - y.gate.cell))
      literals.set(
        net,
        builder.inline(gate.logic, [...Array.from(gate.inputs, literalOf), FALSE])[gate.output],
      );
    const older = mark.swept ? builder.inline(mark.swept.logic, mark.swept.nets.map(literalOf)) : [];
    return lost.map((net) => (net < 0 ? older[~net] : literalOf(net)));
  });
  const places = new Map(lost.map((net, i) => [net, ~i]));
  const [sum, carry] = [mark.sum, [mark.carry]].map((word) => word.map((net) => (isLost(net) ? ZERO : net)));
  const left = withNets({ ...mark, a, b }, (net) => places.get(net) ?? net);
  return [{ ...left, sum, carry: carry[0], swept: { nets, logic } }];
}
