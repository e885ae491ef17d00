import type { Builder } from '../../netlist/builder.ts';
import type { SumAndCarry } from '../../netlist/gates.ts';
import { isConstant, type Net, ONE } from '../../netlist/words.ts';

interface Pair {
  readonly a: Net;
  readonly b: Net;
  readonly both: Net;
  readonly either: Net;
  readonly half: Net;
}

/**
 * Full adders as seven gates. That is the area of the cell, but the last input reaches both outputs in two
 * gate delays and not four, and columns that add the same two bits, in any polarity, share their first gates.
 */
export class GateAdders {
  /** For each given bit, the lower of its net and its complement. */
  private readonly roots = new Map<Net, Net>();
  private readonly uses = new Map<Net, number>();
  private readonly pairs = new Map<string, Pair>();
  private readonly adders = new Map<string, SumAndCarry>();

  constructor(
    private readonly c: Builder,
    bits: readonly Net[],
  ) {
    for (const net of bits) {
      const root = Math.min(net, c.not(net));
      this.roots.set(net, root);
      this.uses.set(root, this.usesOf(net) + 1);
    }
  }

  rootOf(net: Net): Net {
    return this.roots.get(net) ?? net;
  }

  /** How many columns hold this bit or its complement. */
  usesOf(net: Net): number {
    return this.uses.get(this.rootOf(net)) ?? 0;
  }

  /** The sum of two or three bits, the latest last. */
  add(inputs: readonly Net[]): SumAndCarry {
    if (!inputs.every((net) => isConstant(net) || this.usesOf(net) > 1)) return this.build(inputs);
    const key = String(inputs);
    const known = this.adders.get(key);
    const adder = known ?? this.build(inputs);
    this.adders.set(key, adder);
    for (const net of [adder.sum, adder.carry]) if (!this.roots.has(net)) this.uses.set(net, 2);
    return adder;
  }

  private build(inputs: readonly Net[]): SumAndCarry {
    const { c } = this;
    const fixed = inputs.findIndex(isConstant);
    if (inputs.length === 3 && fixed >= 0) {
      const [a, b] = inputs.toSpliced(fixed, 1);
      const { both, either, half } = this.pair(a, b);
      return inputs[fixed] === ONE ? { sum: c.not(half), carry: either } : { sum: half, carry: both };
    }
    const [a, b, last] = inputs;
    const { both, either, half } = this.pair(a, b);
    if (last === undefined) return { sum: half, carry: both };
    return { sum: c.xor(half, last), carry: c.or(both, c.and(either, last)) };
  }

  private pair(a: Net, b: Net): Pair {
    const { c } = this;
    const key =
      this.usesOf(a) > 1 && this.usesOf(b) > 1 ? String([this.rootOf(a), this.rootOf(b)].sort()) : undefined;
    const known = key === undefined ? undefined : this.pairs.get(key);
    if (known) {
      const flipped = [a, b].filter((net) => net !== known.a && net !== known.b).length;
      if (flipped === 0) return known;
      if (flipped === 2)
        return { a, b, both: c.not(known.either), either: c.not(known.both), half: known.half };
      return { a, b, both: c.and(a, b), either: c.or(a, b), half: c.not(known.half) };
    }
    const [both, either] = [c.and(a, b), c.or(a, b)];
    const pair = { a, b, both, either, half: c.and(either, c.not(both)) };
    if (key !== undefined && this.rootOf(a) !== this.rootOf(b)) this.pairs.set(key, pair);
    return pair;
  }
}
