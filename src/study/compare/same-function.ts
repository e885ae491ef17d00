import type { Netlist } from '../../netlist/netlist.ts';
import { pow2, widthFor } from '../../rns/integers.ts';
import { cornerOperations } from '../../sim/stimulus/corners.ts';
import { randomOperations } from '../../sim/stimulus/stimulus.ts';
import { apply, type Expression, formatExpression, operand, rewritten } from '../../spec/expression/tree.ts';
import { decode, encode, type Operand, type OperandPort, type Spec, type Values } from '../../spec/spec.ts';
import { testCycles } from '../../verify/expectations.ts';

const [RANDOM_SAMPLES, MOST_CORNERS] = [64, 400];
/** Up to this many ports are paired in every order. More are paired by their sizes. */
const MOST_PERMUTED = 4;

const portsOf = ({ operands }: Spec): OperandPort[] => operands.flatMap(({ ports }) => ports);
const noEarlier = (): Values => ({});

function permutations<T>(items: readonly T[]): T[][] {
  if (items.length < 2) return [[...items]];
  return items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
}

/** What a spec asks, on its corners and some random inputs. It tells which other specs ask no less, whatever their ports are called. */
export class Demand {
  /** For each input port, the least number that no sample reaches. */
  readonly bounds: readonly bigint[];
  private readonly samples: readonly Values[];
  private readonly rows: readonly (readonly bigint[])[];
  /** Whether each input has one right result. */
  private readonly isFixed: boolean;

  constructor(readonly spec: Spec) {
    this.samples = [
      ...randomOperations(spec, RANDOM_SAMPLES, 1),
      ...cornerOperations(spec).slice(0, MOST_CORNERS),
    ];
    this.rows = this.samples.map((operands) => Object.values(encode(spec, operands)));
    this.bounds = portsOf(spec).map((_, i) =>
      this.rows.reduce((bound, row) => (row[i] < bound ? bound : row[i] + 1n), 1n),
    );
    this.isFixed = fixedOutputs(spec, this.samples[0]).length === spec.outputs.length;
  }

  /**
   * If a circuit with the spec `other` meets this one, its input port for each of ours.
   * `build` is called only if its results have several codes.
   */
  portsIn(other: Spec, build: () => Netlist): OperandPort[] | undefined {
    const [own, ports] = [portsOf(this.spec), portsOf(other)];
    if (ports.length !== own.length || other.memory || other.outputs.length < this.spec.outputs.length)
      return undefined;
    const fits = (order: readonly OperandPort[]): boolean =>
      order.every(
        ({ modulus, width }, i) =>
          modulus >= this.bounds[i] && width <= Math.max(own[i].width, widthFor(this.bounds[i])),
      );
    return this.pairings(ports)
      .filter(fits)
      .find((order) => {
        const operandsAt = (row: readonly bigint[]) =>
          decode(other, Object.fromEntries(order.map(({ name }, i) => [name, row[i]])));
        const first = operandsAt(this.rows[0]);
        if (!first) return false;
        const fixed = fixedOutputs(other, first);
        if (fixed.length >= this.spec.outputs.length) {
          return this.accepts(fixed, (i) => {
            const operands = operandsAt(this.rows[i]);
            return operands && other.reference(operands, noEarlier);
          });
        }
        const operations = this.rows.map(operandsAt);
        if (this.isFixed || other.latency || other.interval || operations.includes(undefined)) return false;
        const cycles = testCycles(build(), other, other, operations as Values[]);
        return this.accepts(
          other.outputs.map(({ name }) => name),
          (i) => cycles[i].expected,
        );
      });
  }

  /** What narrows this spec's inputs, as texts for `--assume`, in the names of another spec with those ports. */
  assumptionsFor(other: Spec, order: readonly OperandPort[]): string[] {
    const own = portsOf(this.spec);
    const counterpartOf = ({ ports }: Operand): [OperandPort, Operand] => {
      const port = order[own.indexOf(ports[0])];
      return [port, other.operands.find((each) => each.ports.includes(port)) as Operand];
    };
    const renamed = (name: string): Expression => {
      const ours = this.spec.operands.find((each) => each.name === name) as Operand;
      const [port, theirs] = counterpartOf(ours);
      return operand(ours.ports.length > 1 ? theirs.name : port.name);
    };
    const bounds = this.spec.operands.flatMap((ours) => {
      const [, theirs] = counterpartOf(ours);
      return ours.range < theirs.range && ours.ports.length === theirs.ports.length
        ? apply('<', operand(ours.name), ours.range)
        : [];
    });
    return [...bounds, ...(this.spec.assumptions ?? [])].map((tree) =>
      formatExpression(rewritten(tree, (part) => (part.op === 'operand' ? renamed(part.name) : undefined))),
    );
  }

  private pairings(ports: readonly OperandPort[]): OperandPort[][] {
    if (ports.length <= MOST_PERMUTED) return permutations(ports);
    const rising = ports.toSorted((a, b) => Number(a.modulus - b.modulus));
    const places = [...this.bounds.keys()].sort((a, b) => Number(this.bounds[a] - this.bounds[b]));
    return [[...ports], this.bounds.map((_, i) => rising[places.indexOf(i)])];
  }

  /** Whether some of another spec's outputs, taken for ours, are right on every sample. */
  private accepts(names: readonly string[], resultAt: (sample: number) => Values | undefined): boolean {
    const { spec } = this;
    const isRight = (order: readonly string[], operands: Values, result: Values): boolean => {
      const outputs = Object.fromEntries(spec.outputs.map(({ name }, i) => [name, result[order[i]]]));
      if (spec.outputs.some(({ name, width }) => outputs[name] >= pow2(width))) return false;
      if (spec.holds) return spec.holds(operands, outputs);
      const [given, wanted] = [spec.canonical?.(outputs) ?? outputs, spec.reference(operands, noEarlier)];
      return spec.outputs.every(({ name }) => given[name] === wanted[name]);
    };
    let orders = names.length <= MOST_PERMUTED ? permutations(names) : [names];
    return this.samples.every((operands, i) => {
      const result = resultAt(i);
      orders = result ? orders.filter((order) => isRight(order, operands, result)) : [];
      return orders.length > 0;
    });
  }
}

/** The outputs that have one right code. Where there are several, the highest code is never the canonical one. */
function fixedOutputs(spec: Spec, operands: Values): string[] {
  const wanted = spec.reference(operands, noEarlier);
  const highest = Object.fromEntries(spec.outputs.map(({ name, width }) => [name, pow2(width) - 1n]));
  const kept = spec.canonical?.(highest) ?? highest;
  return Object.keys(highest).filter((name) => name in wanted && kept[name] === highest[name]);
}
