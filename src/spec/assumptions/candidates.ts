import { logicOf } from '../../netlist/logic/logic.ts';
import { product, widthFor } from '../../rns/integers.ts';
import { fromResidues, sharedFactor } from '../../rns/moduli.ts';
import { cached, times } from '../../support/lists.ts';
import { conditionLogic } from '../expression/logic.ts';
import { sizer } from '../expression/size.ts';
import { apply, type Expression, namesIn, operand, rewritten } from '../expression/tree.ts';
import { PlainLogic } from '../plain-logic.ts';
import type { Domain, Operand, Values } from '../spec.ts';
import { Diagram } from './diagram.ts';

/**
 * The operands that meet those assumptions which a decision diagram can hold: comparisons, sums and bits, and any
 * arithmetic on few bits. They are numbered, so they can be listed and drawn evenly however few they are.
 */
export interface Candidates {
  readonly count: bigint;
  at(place: bigint): Values;
  /** The assumptions that are still to be checked. */
  readonly others: readonly Expression[];
}

/** A number that the assumptions are about: an operand, or one of its residues. */
interface Field {
  readonly name: string;
  readonly range: bigint;
}

/** The diagram recurs once for each of its variables. */
const MOST_VARIABLES = 2048;
/** In place of a root, where the diagram cannot even hold the ranges. */
const NONE = -1;
const MOST_WORK = 20_000;
const STEPS = { each: 200_000, all: 600_000 };

const candidatesFor = cached((assumptions: readonly Expression[]) =>
  cached((operands: readonly Operand[]) => findCandidates(operands, assumptions)),
);

export function candidatesOf({ operands, assumptions }: Domain): Candidates | undefined {
  return assumptions && candidatesFor(assumptions)(operands);
}

function findCandidates(operands: readonly Operand[], assumptions: readonly Expression[]): Candidates {
  const split = operands.filter((each) => isNamedByResidues(each, assumptions));
  const conditions = assumptions.map((tree) => overResidues(tree, split));
  const fields = operands.flatMap((each) => (split.includes(each) ? residueFields(each) : [each]));
  const named = new Set(conditions.flatMap((tree) => namesIn(tree, 'operand')));
  const wanted = fields.filter(({ name }) => named.has(name));
  const bound = variablesOf(wanted).length <= MOST_VARIABLES ? wanted : [];
  const variables = variablesOf(bound);

  const diagram = new Diagram(variables.length);
  const sizeOf = sizer(({ name }) => widthFor(fields.find((field) => field.name === name)?.range ?? 1n));
  const logicFor = (tree: Expression) =>
    logicOf(variables.length, (logic, inputs) => [
      conditionLogic(new PlainLogic(logic), [tree], ({ name }) => ({
        bits: inputs.filter((_, i) => variables[i].name === name).reverse(),
      })),
    ]);
  let root = 1;
  for (const { name, range } of bound)
    if (root !== NONE)
      root = diagram.restrict(root, logicFor(apply('<', operand(name), range)), STEPS.each) ?? NONE;
  let left = STEPS.all;
  const others = assumptions.filter((_, i) => {
    const fits = root !== NONE && bound === wanted && left > 0 && sizeOf(conditions[i]).work <= MOST_WORK;
    const narrower = fits ? diagram.restrict(root, logicFor(conditions[i]), STEPS.each) : undefined;
    if (fits && narrower === undefined) left -= STEPS.each;
    root = narrower ?? root;
    return narrower === undefined;
  });

  const free = root === NONE ? fields : fields.filter((field) => !bound.includes(field));
  const joiners = split.map(({ ports }) => fromResidues(ports.map(({ modulus }) => modulus)));
  const weights = variables.map(({ bit }) => 1n << BigInt(bit));
  const at = (place: bigint): Values => {
    const values: Record<string, bigint> = Object.fromEntries(fields.map(({ name }) => [name, 0n]));
    let rest = place;
    for (const { name, range } of free) [values[name], rest] = [rest % range, rest / range];
    for (const [i, isSet] of (root === NONE ? [] : diagram.at(root, rest)).entries())
      if (isSet) values[variables[i].name] |= weights[i];
    for (const [i, each] of split.entries())
      values[each.name] = joiners[i](residueFields(each).map(({ name }) => values[name]));
    return Object.fromEntries(operands.map(({ name }) => [name, values[name]]));
  };
  return {
    count: (root === NONE ? 1n : diagram.count(root)) * product(free.map(({ range }) => range)),
    at,
    others,
  };
}

/** The bits of all the fields, highest first, so that those which a sum or a comparison joins lie together. */
function variablesOf(fields: readonly Field[]): { name: string; bit: number }[] {
  const bits = fields.flatMap(({ name, range }) => times(widthFor(range), (bit) => ({ name, bit })));
  return bits.sort((a, b) => b.bit - a.bit);
}

const residueFields = ({ name, ports }: Operand): Field[] =>
  ports.map(({ modulus }) => ({ name: `${name} mod ${modulus}`, range: modulus }));

/** With a variable of its own for each residue of these operands. */
function overResidues(tree: Expression, operands: readonly Operand[]): Expression {
  return rewritten(tree, (part) => {
    if (part.op !== 'mod') return undefined;
    const [number, m] = part.args;
    if (number.op !== 'operand' || m.op !== 'constant') return undefined;
    const ports = operands.find(({ name }) => name === number.name)?.ports ?? [];
    return ports.some(({ modulus }) => modulus === m.value)
      ? operand(`${number.name} mod ${m.value}`)
      : undefined;
  });
}

/** Whether an operand has independent residues, and the assumptions speak only of those. */
function isNamedByResidues(each: Operand, assumptions: readonly Expression[]): boolean {
  const moduli = each.ports.map(({ modulus }) => modulus);
  if (moduli.length < 2 || product(moduli) !== each.range || sharedFactor(moduli)) return false;
  return assumptions.every((tree) => !namesIn(overResidues(tree, [each]), 'operand').includes(each.name));
}
