import type { Literal } from '../../netlist/logic/logic.ts';
import { formatModulus } from '../../rns/notation.ts';
import { type Expression, namesIn } from '../../spec/expression/tree.ts';
import { times } from '../../support/lists.ts';
import type { Budget } from './budget.ts';
import { inNormalForm } from './gates/normal-form.ts';
import { withRippleAdders } from './gates/ripple.ts';
import { Goal } from './goal.ts';
import { checkGoals } from './goal-check.ts';
import { type Graph, type Node, nodeOf } from './graph.ts';
import { carriedThrough, type Guide } from './guide.ts';
import { type Effort, LEMMA_EFFORT, type Model } from './integers/cases.ts';
import { Congruences } from './integers/congruences.ts';
import { type Fact, type Monomial, type Sum, substituted } from './integers/polynomial.ts';
import { Knowledge } from './lemmas/knowledge.ts';
import { Lemmas } from './lemmas/lemmas.ts';
import { operandFromDigits } from './lemmas/operands.ts';
import type { Problem } from './problem.ts';
import { Layout } from './words/layout.ts';
import { PartFinder } from './words/words.ts';

/** A claim that was not proved, and perhaps values that seem to break it. */
export interface Remainder {
  readonly condition: Expression;
  readonly where: string;
  readonly model?: Model;
}

/** Unknowns that are not nodes are numbered from here, past any graph. */
const FIRST_FRESH = 2 ** 28;
const DEPTHS = [0, 1, 2, 4, Infinity];
const NEAR_DEPTHS = [0, 1, 2, 3];
const EFFORT: Effort = { cases: 2000, branches: 5000, work: Infinity };

/** The same functions, with every adder that can be found as a chain of full adders. */
export function simplified(guide: Guide, budget: Budget): Guide {
  const { marks, ...normal } = carriedThrough(guide, (rooted) => inNormalForm(rooted, budget));
  return carriedThrough({ ...normal, marks: [] }, (rooted) => withRippleAdders(rooted, marks, budget));
}

/** Lifts the gates to equations between words, and yields each claim of the spec that does not follow from those. */
export function* remaindersOf(
  problem: Problem,
  conditions: readonly Expression[],
  guide: Guide,
  budget: Budget,
): Generator<Remainder> {
  const { spec, ports } = problem;
  let fresh = FIRST_FRESH;
  const freshBit = (): Literal => 2 * fresh++;
  const outputWords = problem.outputsIn(guide.roots);
  const outputs = new Map([...outputWords].map(([name, { length }]) => [name, times(length, freshBit)]));
  const names = { operands: spec.operands, ports, outputs, freshBit };
  const [goals, assumptions] = [conditions, spec.assumptions ?? []].map((trees) =>
    trees.map((tree) => new Goal(tree, names, budget)),
  );
  const samples = problem.samplesOf(guide.graph);
  checkGoals(spec, { goals, assumptions, names }, problem.examples);

  const layout = new Layout(guide, budget);
  const moduli = [
    ...(spec.moduli ?? []),
    ...goals.flatMap(({ claims }) => claims.map(({ modulus, high }) => modulus ?? high + 1n)),
  ];
  const finder = new PartFinder(layout, budget);
  const polynomials = new Map<Node, Sum>();
  for (const name of new Set(conditions.flatMap((tree) => namesIn(tree, 'output'))))
    for (const [i, bit] of (outputs.get(name) as Literal[]).entries())
      polynomials.set(nodeOf(bit), finder.polynomialOf((outputWords.get(name) as Literal[])[i]));
  const inCircuit = (fact: Fact): Fact => ({
    ...fact,
    sum: substituted(fact.sum, (node) => polynomials.get(node)),
  });

  const given = {
    assumed: assumptions.flatMap(({ definitions, claims }) => [...definitions, ...claims]),
    products: [...goals, ...assumptions].flatMap(({ products }) => products).map(inCircuit),
  };
  const knowledge = new Knowledge(given, freshBit, budget);
  const lemmas = new Lemmas(layout, knowledge, samples, moduli);
  for (const [name, bound] of problem.bounds) lemmas.addInput(ports.get(name) as Literal[], bound);
  for (const { auxiliaries } of [...goals, ...assumptions])
    for (const { bits } of auxiliaries) knowledge.add(bits);
  for (const part of finder.finish()) lemmas.add(part);

  const isInput = (node: Node): boolean => node <= guide.graph.inputs.length;
  const equations = [...knowledge.multiplesFor(lemmas.equations, isInput), ...lemmas.equations];
  for (const goal of goals) {
    const { condition, claims } = goal;
    const definitions = shortened(goal, problem, lemmas, layout.graph, knowledge).map(inCircuit);
    for (const claim of claims) {
      const own = inCircuit(claim);
      if (holdsNearOutputs(own, [...definitions, ...equations], knowledge)) continue;
      const depths = claim.modulus || goal.hidden.length === 1 ? [Infinity] : DEPTHS;
      const found = knowledge.refute(own, definitions, depths, EFFORT);
      if (found !== 'impossible')
        yield {
          condition,
          where: describe(claim, condition),
          model: found === 'unknown' ? undefined : found,
        };
    }
  }
}

/** Whether a congruence follows from the last few words, once equations have cleared it of the earlier ones. */
function holdsNearOutputs(claim: Fact, equations: readonly Fact[], knowledge: Knowledge): boolean {
  if (!claim.modulus) return false;
  const congruences = new Congruences(claim.modulus, knowledge.budget);
  for (const equation of equations) congruences.add(equation);
  const left = { ...claim, sum: congruences.reduced(claim.sum) };
  return knowledge.refute(left, [], NEAR_DEPTHS, LEMMA_EFFORT) === 'impossible';
}

/** The definitions of a goal. Where it has several operands in residues, those may give way to their digits. */
function shortened(
  { definitions, hidden }: Goal,
  problem: Problem,
  lemmas: Lemmas,
  graph: Graph,
  knowledge: Knowledge,
): Fact[] {
  let facts = definitions;
  for (const { bits, operand, definitions: own } of hidden.length > 1 ? hidden : []) {
    const places = new Map(bits.map((bit, i): [Monomial, bigint] => [nodeOf(bit), BigInt(i)]));
    const samples = problem.operations.map(
      (operands, i): Model =>
        (monomial) => {
          const place = places.get(monomial);
          return place === undefined
            ? lemmas.models[i](monomial)
            : ((operands[operand.name] >> place) & 1n) === 1n;
        },
    );
    const portBits = operand.ports.flatMap(({ name }) => problem.ports.get(name) as Literal[]);
    const digits = operandFromDigits(
      { bits, portBits, definitions: own, samples },
      lemmas.equations,
      graph,
      knowledge,
    );
    if (digits) facts = [digits, ...facts.filter((fact) => !(fact.modulus && own.includes(fact)))];
  }
  return facts;
}

function describe({ modulus, low, high }: Fact, condition: Expression): string {
  const outputs = namesIn(condition, 'output').join(' and ');
  if (modulus) return `it could not show that ${outputs} is right modulo ${formatModulus(modulus)}`;
  return `it could not show that ${outputs} ${low < high ? 'stays in range' : 'is right'}`;
}
