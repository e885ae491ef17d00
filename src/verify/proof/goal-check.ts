import { isDeepStrictEqual } from 'node:util';
import type { Literal } from '../../netlist/logic/logic.ts';
import { mod, pow2, product } from '../../rns/integers.ts';
import { allHold } from '../../spec/expression/evaluate.ts';
import type { Expression } from '../../spec/expression/tree.ts';
import { encode, meets, type Spec, type Values } from '../../spec/spec.ts';
import { Random } from '../../support/random.ts';
import { Stopped } from './budget.ts';
import type { Goal, Names } from './goal.ts';
import { type Node, nodeOf } from './graph.ts';
import { evaluate, type Fact, factorsOf, type Monomial } from './integers/polynomial.ts';

const MOST_WRONG = 6;

/** Operands and outputs, with the verdict on them of the spec's own functions. */
export interface Example {
  readonly operands: Values;
  readonly outputs: Values;
  readonly isRight: boolean;
}

/** For each sample the outputs that it has, those that are due, and some that are off by a bit or by a modulus. */
export function examplesOf(spec: Spec, samples: readonly Omit<Example, 'isRight'>[]): Example[] {
  const random = new Random(0);
  const moduli = spec.moduli?.length ? spec.moduli : [1n];
  const range = product(moduli);
  return samples.flatMap(({ operands, outputs: simulated }, i) => {
    const due = spec.reference(operands, () => operands);
    const right = Object.fromEntries(
      spec.outputs.map(({ name, width }) => [name, BigInt.asUintN(width, due[name] ?? simulated[name])]),
    );
    const steps = spec.outputs.map((port) => ({ ...port, step: pow2(random.index(port.width)) }));
    const last = spec.outputs[i % spec.outputs.length];
    steps.push({ ...last, step: range }, { ...last, step: range / moduli[i % moduli.length] });
    const wrong = steps.map(({ name, width, step }) => ({
      ...right,
      [name]: BigInt.asUintN(width, right[name] + step),
    }));
    const all = [
      right,
      ...(isDeepStrictEqual(right, simulated) ? [] : [simulated]),
      ...wrong.slice(-MOST_WRONG),
    ];
    return all.map((outputs) => ({ operands, outputs, isRight: meets(spec, operands, outputs) }));
  });
}

/** A statement that asked for less than its spec would give a false proof. So it must judge every example as the spec does. */
export function isStatedRight(conditions: readonly Expression[], examples: readonly Example[]): boolean {
  const isMet = allHold(conditions);
  return examples.every(({ operands, outputs, isRight }) => isMet(operands, outputs) === isRight);
}

/** Likewise the facts that the statement became. Also, all that a proof takes for granted must hold. */
export function checkGoals(
  spec: Spec,
  { goals, assumptions, names }: { goals: readonly Goal[]; assumptions: readonly Goal[]; names: Names },
  examples: readonly Example[],
): void {
  const all = [...goals, ...assumptions];
  const granted = all.flatMap(({ definitions, products }) => [...definitions, ...products]);
  granted.push(...assumptions.flatMap(({ claims }) => claims));
  const factors = new Map<Monomial, Node[]>();
  const isMet = allHold(goals.map(({ condition }) => condition));
  for (const { operands, outputs } of examples) {
    const ones = new Set<Node>();
    const spell = (bits: readonly Literal[] | undefined, value: bigint): void => {
      const digits = value.toString(2);
      for (const [i, bit] of (bits ?? []).entries())
        if (digits[digits.length - 1 - i] === '1') ones.add(nodeOf(bit));
    };
    for (const [name, value] of Object.entries(encode(spec, operands))) spell(names.ports.get(name), value);
    for (const [name, value] of Object.entries(outputs)) spell(names.outputs.get(name), value);
    for (const { bits, valueAt } of all.flatMap(({ auxiliaries }) => auxiliaries))
      spell(bits, valueAt(operands, outputs));
    const isOne = (monomial: Monomial): boolean => {
      if (!factors.has(monomial)) factors.set(monomial, factorsOf(monomial));
      return (factors.get(monomial) as Node[]).every((node) => ones.has(node));
    };
    const holds = ({ sum, low, high, modulus }: Fact): boolean => {
      const above = evaluate(sum, isOne) - low;
      return modulus ? mod(above, modulus) <= high - low : above >= 0n && above <= high - low;
    };
    if (
      !granted.every(holds) ||
      goals.every(({ claims }) => claims.every(holds)) !== isMet(operands, outputs)
    )
      throw new Stopped('its reading of the spec failed a check against the reference');
  }
}
