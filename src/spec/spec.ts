import { coprimeParts } from '../rns/coprime-parts.ts';
import { pow2, product, widthFor } from '../rns/integers.ts';
import { fromResidues } from '../rns/moduli.ts';
import { cached } from '../support/lists.ts';
import { type Candidates, candidatesOf } from './assumptions/candidates.ts';
import { allHold } from './expression/evaluate.ts';
import type { Expression } from './expression/tree.ts';

/** Integers by name: operands, or the unsigned values on ports. */
export type Values = Readonly<Record<string, bigint>>;

export interface PortShape {
  readonly name: string;
  readonly width: number;
}

/** An input port that carries its operand modulo `modulus`. */
export interface OperandPort extends PortShape {
  readonly modulus: bigint;
}

/** A number in 0..range-1 that a circuit takes, on one binary port or as residues on several. */
export interface Operand {
  readonly name: string;
  readonly range: bigint;
  readonly ports: readonly OperandPort[];
}

/** An input that the protocol drives, such as a start signal. */
export interface ControlPort extends PortShape {
  /** Its value in a cycle of an operation, counted from 0. */
  at(cycle: number): bigint;
}

/** What a circuit must do, in integer arithmetic. It shares no logic with the circuit that it judges. */
export interface Spec {
  /** One line, such as `y = (a + b) mod 7`. */
  readonly summary: string;
  readonly moduli?: readonly bigint[];
  /** The valid inputs are all combinations of these, less those that `accepts` or an assumption refuses. */
  readonly operands: readonly Operand[];
  readonly outputs: readonly PortShape[];
  /** The right outputs. `earlier(k)` gives the operands k operations ago: `age` have passed since reset, and before those they are 0. */
  reference(operands: Values, earlier: (ago: number) => Values, age?: number): Values;
  accepts?(operands: Values): boolean;
  /** Conditions on the operands. */
  readonly assumptions?: readonly Expression[];
  /** Judges the outputs in place of `reference`, which then gives only those that have one right value. */
  holds?(operands: Values, outputs: Values): boolean;
  /** Where a result has several codes, maps the circuit's outputs to those that `reference` gives. */
  canonical?(outputs: Values): Values;
  /** Operands worth trying, beside the standard corner cases. */
  readonly corners?: readonly Values[];

  /** Clock cycles from an operation's first until its result shows. Default 0. */
  readonly latency?: number;
  /** Clock cycles after reset in which it takes no operation. Default 0. */
  readonly warmUp?: number;
  /** Clock cycles for which each operation's operands are held. Default 1. */
  readonly interval?: number;
  /** How many earlier operations a result depends on, as in a filter. Default 0. */
  readonly memory?: number;
  readonly controls?: readonly ControlPort[];
  /** Replaces `latency` in checking: the outputs that are prescribed in each cycle of the interval. */
  trace?(operands: Values, cycle: number): Values;
}

/** The part of a spec that says which inputs are valid and how they are applied. */
export type Domain = Pick<Spec, 'operands' | 'accepts' | 'assumptions' | 'corners' | 'interval' | 'controls'>;

const testOf = cached(allHold);

export function isValid(domain: Domain, operands: Values): boolean {
  return (
    (!domain.assumptions || testOf(domain.assumptions)(operands)) && (domain.accepts?.(operands) ?? true)
  );
}

/** Whether outputs are right by the spec's own `bigint` functions, on one operation with no history. One that is absent is not judged. */
export function meets(
  spec: Spec,
  operands: Values,
  outputs: Values,
  due: Values = spec.reference(operands, () => operands),
): boolean {
  const present = spec.outputs.filter(({ name }) => name in outputs);
  const isWhole = present.length === spec.outputs.length;
  if (spec.holds && isWhole) return spec.holds(operands, outputs);
  const shown = isWhole ? { ...outputs, ...spec.canonical?.(outputs) } : outputs;
  return present.every(
    ({ name, width }) => shown[name] === (due[name] < 0n ? due[name] + pow2(width) : due[name]),
  );
}

/** Every code on every port: the domain of a netlist that has no spec. */
export function anyInputs(ports: readonly PortShape[]): Domain {
  return { operands: ports.map(({ name, width }) => binary(name, 1n << BigInt(width))) };
}

/** A port that holds any value below `range`. */
export function port(name: string, range: bigint): PortShape {
  return { name, width: widthFor(range) };
}

/** An operand in 0..range-1 on a port of its own name. */
export function binary(name: string, range: bigint, width: number = widthFor(range)): Operand {
  return { name, range, ports: [{ name, width, modulus: range }] };
}

/** An operand given as residues, on the ports name1, name2... */
export function residues(name: string, moduli: readonly bigint[]): Operand {
  return {
    name,
    range: moduli.reduce((range, m) => range * m, 1n),
    ports: moduli.map((modulus, i) => ({ ...port(`${name}${i + 1}`, modulus), modulus })),
  };
}

/** The input ports, in order. */
export function inputPorts(domain: Domain): PortShape[] {
  return [...domain.operands.flatMap(({ ports }) => ports), ...(domain.controls ?? [])];
}

/** The values that operands put on the input ports. */
export function encode(domain: Domain, operands: Values): Values {
  return Object.fromEntries(
    domain.operands.flatMap(({ name, ports }) =>
      ports.map((each) => [each.name, operands[name] % each.modulus]),
    ),
  );
}

/** The operands that port values stand for, or undefined if they are not a valid input. */
export function decode(domain: Domain, inputs: Values): Values | undefined {
  if (domain.operands.some(({ ports }) => ports.some(({ name, modulus }) => inputs[name] >= modulus)))
    return undefined;
  const operands = Object.fromEntries(
    domain.operands.map(({ name, ports }) => [
      name,
      fromResidues(coprimeParts(ports.map(({ modulus }) => modulus)))(ports.map((each) => inputs[each.name])),
    ]),
  );
  // Residues can contradict each other where moduli share a factor.
  const agree = Object.entries(encode(domain, operands)).every(([name, value]) => inputs[name] === value);
  return agree && isValid(domain, operands) ? operands : undefined;
}

/** Up to this many, bit-sliced logic goes through all operands sooner than a list gives the valid ones among them. */
const [QUICK_TO_SIFT, QUICK_TO_LIST] = [2n ** 30n, 2n ** 16n];

/** Where assumptions leave so few operands that they are listed by their numbers, and not sifted from all. */
export function listedInputs(domain: Domain): Candidates | undefined {
  const all = product(domain.operands.map(({ range }) => range));
  const candidates = candidatesOf(domain);
  if (!candidates || 64n * candidates.count > all) return undefined;
  return all > QUICK_TO_SIFT || candidates.count <= QUICK_TO_LIST ? candidates : undefined;
}

/** How many combinations of operands there are to go through. `accepts` and assumptions may refuse some of them. */
export function inputCount(domain: Domain): bigint {
  return listedInputs(domain)?.count ?? product(domain.operands.map(({ range }) => range));
}
