import { isDeepStrictEqual } from 'node:util';
import { coneOf, FALSE, logicOf } from '../netlist/logic/logic.ts';
import { widthFor } from '../rns/integers.ts';
import { InputError } from '../support/errors.ts';
import { sum } from '../support/lists.ts';
import { evaluator, NoValue } from './expression/evaluate.ts';
import { conditionLogic } from './expression/logic.ts';
import { type Meaning, parseAssumptions, parseClaim, scopeOfValues } from './expression/parse.ts';
import { sizer } from './expression/size.ts';
import { isTooLong } from './expression/tokens.ts';
import { apply, conjuncts, type Expression, namesIn, operand, output } from './expression/tree.ts';
import { PlainLogic } from './plain-logic.ts';
import type { Domain, Spec, Values } from './spec.ts';

const MOST_WORK_TO_INSPECT = 20_000;

type Subject = Pick<Spec, 'operands' | 'outputs' | 'canonical' | 'holds'>;

const statements = new WeakMap<Spec['reference'], Subject & { conditions: readonly Expression[] }>();

/** Notes that the conditions say what the spec's functions do, so that it can be checked without `bigint`, and proved. */
export function withStatement(spec: Spec, conditions: readonly Expression[]): Spec {
  const { operands, outputs, canonical, holds } = spec;
  // A function of its own, since the spec that this one was made from may keep its statement.
  const reference: Spec['reference'] = spec.reference.bind(spec);
  statements.set(reference, {
    operands,
    outputs,
    canonical,
    holds,
    conditions: conditions.flatMap(conjuncts),
  });
  return { ...spec, reference };
}

/**
 * The conditions that the outputs must meet on every valid input. A spec that is made by spreading another keeps
 * them only while it means the same.
 */
export function statementOf(spec: Spec): readonly Expression[] | undefined {
  const known = statements.get(spec.reference);
  const kept = (['operands', 'outputs', 'canonical', 'holds'] as const).every(
    (key) => known?.[key] === spec[key],
  );
  return kept && !spec.trace && !spec.memory ? known?.conditions : undefined;
}

/** The spec with fewer valid inputs, or with fewer or wider outputs. It keeps what it stated of those that are left. */
export function restated(spec: Spec, changes: Partial<Spec>): Spec {
  const changed = { ...spec, ...changes };
  const isLeft = (name: string): boolean => changed.outputs.some((port) => port.name === name);
  const conditions = statementOf(spec)?.filter((tree) => namesIn(tree, 'output').every(isLeft));
  if (!conditions?.length) return changed;
  return withStatement({ ...changed, ...(spec.holds && judgesOf(conditions)) }, conditions);
}

/** Whether two specs state the same of the same ports. Their timing may differ. */
export function sameStatement(a: Spec, b: Spec): boolean {
  const [first, second] = [a, b].map((spec) => [
    statementOf(spec),
    spec.operands,
    spec.outputs,
    spec.assumptions ?? [],
  ]);
  return first[0] !== undefined && a.accepts === b.accepts && isDeepStrictEqual(first, second);
}

/** About how many full adders the logic of some conditions has; infinite if they have none. */
export function workOf(
  conditions: readonly Expression[],
  { operands, outputs = [] }: Domain & Partial<Spec>,
): number {
  const sizeOf = sizer(({ op, name }) =>
    op === 'operand'
      ? widthFor(operands.find((each) => each.name === name)?.range ?? 1n)
      : (outputs.find((each) => each.name === name)?.width ?? 1),
  );
  return sum(conditions.map((tree) => sizeOf(tree).work));
}

/** Where a condition is `y = f` or `signed(y) = f`, either way round, and f has no output in it: y and f. */
export function definitionIn(condition: Expression): { name: string; value: Expression } | undefined {
  if (condition.op !== '=') return undefined;
  for (const [side, value] of [condition.args, condition.args.toReversed()]) {
    const word = side.op === 'signed' ? side.args[0] : side;
    if (word.op === 'output' && namesIn(value, 'output').length === 0) return { name: word.name, value };
  }
  return undefined;
}

function judgesOf(conditions: readonly Expression[]): Pick<Spec, 'reference' | 'holds'> {
  const guarded = (tree: Expression) => {
    const evaluate = evaluator(tree);
    return (operands: Values, outputs?: Values): bigint => {
      try {
        return evaluate(operands, outputs);
      } catch (error) {
        if (!(error instanceof NoValue)) throw error;
        const where = Object.entries(operands).map(([name, value]) => `${name}=${value}`);
        throw new InputError(
          `at ${where.join(', ')} the spec ${error.message}. Rule that out with --assume.`,
        );
      }
    };
  };
  const tests = conditions.map(guarded);
  const fixed = conditions
    .flatMap((tree) => definitionIn(tree) ?? [])
    .map(({ name, value }) => [name, guarded(value)] as const);
  return {
    reference: (operands) => Object.fromEntries(fixed.map(([name, evaluate]) => [name, evaluate(operands)])),
    holds: (operands, outputs) => tests.every((test) => test(operands, outputs) !== 0n),
  };
}

/** The spec that some conditions make. */
export function specOf(frame: Omit<Spec, 'reference' | 'holds'>, conditions: readonly Expression[]): Spec {
  const parts = conditions.flatMap(conjuncts);
  return withStatement({ ...frame, ...judgesOf(parts) }, parts);
}

/** Whether a spec plainly holds whatever the outputs are, as `y = y` does. */
export function isVacuous(spec: Spec): boolean {
  const conditions = statementOf(spec) ?? [];
  if (conditions.some(definitionIn) || workOf(conditions, spec) > MOST_WORK_TO_INSPECT) return false;
  const words = [
    ...spec.operands.map(({ range }) => widthFor(range)),
    ...spec.outputs.map(({ width }) => width),
  ];
  const logic = logicOf(sum(words), (builder, inputs) => [
    conditionLogic(new PlainLogic(builder), conditions, ({ op, name }) => {
      const named: readonly { readonly name: string }[] = op === 'operand' ? spec.operands : spec.outputs;
      const at =
        named.findIndex((each) => each.name === name) + (op === 'operand' ? 0 : spec.operands.length);
      return { bits: inputs.slice(sum(words.slice(0, at)), sum(words.slice(0, at + 1))) };
    }),
  ]);
  const firstOutput = 1 + sum(words.slice(0, spec.operands.length));
  return (
    !coneOf(logic)
      .subarray(firstOutput, 1 + logic.inputCount)
      .includes(1) && logic.outputs[0] !== FALSE
  );
}

/** The operands of a domain and their ports, by name. */
export function inputScope({ operands }: Pick<Domain, 'operands'>): Map<string, Meaning> {
  const numbers = operands.map(({ name, range }): [string, Meaning] => [
    name,
    { tree: operand(name), width: widthFor(range) },
  ]);
  const ports = operands.flatMap(({ name, range, ports }) =>
    ports.map(({ name: port, width, modulus }): [string, Meaning] => [
      port,
      { tree: modulus < range ? apply('mod', operand(name), modulus) : operand(name), width },
    ]),
  );
  return new Map([...numbers, ...ports]);
}

export interface StatedOptions
  extends Omit<Spec, 'summary' | 'reference' | 'holds' | 'canonical' | 'assumptions'> {
  /** Default: the text of `holds`. */
  readonly summary?: string;
  /** What must be true of the ports and operands, written as for `--spec`. */
  readonly holds: string;
  /** What is true of every valid input, written as for `--assume`. */
  readonly assume?: string;
  /** Numbers that the two may use by name. */
  readonly values?: Numbers;
}

type Numbers = Readonly<Record<string, bigint | number>>;

/** The names that an expression may use: of the inputs alone, and of all. An operand that an output hides goes by capitals. */
function scopesOf(frame: Pick<Spec, 'operands' | 'outputs'>, values: Numbers) {
  const numbers = scopeOfValues(Object.entries(values).map(([name, value]) => [name, BigInt(value)]));
  const inputs = new Map([...numbers, ...inputScope(frame)]);
  const all = new Map(inputs);
  for (const { name, width } of frame.outputs) {
    const hidden = inputs.get(name);
    if (hidden) all.set(name.toUpperCase(), hidden);
    all.set(name, { tree: output(name), width });
  }
  return { inputs, all };
}

/** A spec from an expression, such as `y = x * inverse(2^k, m) mod m`. */
export function stated({ holds, assume, values = {}, summary = holds, ...frame }: StatedOptions): Spec {
  const { inputs, all } = scopesOf(frame, values);
  const claim = parseClaim(holds, all);
  if (claim.conditions.every((tree) => namesIn(tree, 'output').length === 0))
    throw new InputError(`the spec ${holds} names no output. Say what one must be.`);
  const assumed = [...claim.assumptions, ...(assume === undefined ? [] : parseAssumptions(assume, inputs))];
  const assumptions = assumed.length > 0 ? { assumptions: assumed.flatMap(conjuncts) } : {};
  return specOf({ ...frame, summary, ...assumptions }, claim.conditions);
}

/**
 * A spec with its own `reference`, and conditions that say the same, so that it can be proved. Each use checks on
 * samples that the two agree. Conditions past the limit on their length are left out.
 */
export function stating(spec: Spec, conditions: string | readonly string[], values: Numbers = {}): Spec {
  const [{ all }, texts] = [scopesOf(spec, values), [conditions].flat()];
  if (texts.some(isTooLong)) return spec;
  return withStatement(
    spec,
    texts.flatMap((text) => parseClaim(text, all).conditions),
  );
}
