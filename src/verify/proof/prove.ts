import { FALSE, type Logic, logicOf, nodeCount } from '../../netlist/logic/logic.ts';
import { settledLogic } from '../../netlist/logic/settled.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { type Expression, namesIn } from '../../spec/expression/tree.ts';
import type { Spec, Values } from '../../spec/spec.ts';
import { statementOf } from '../../spec/statement.ts';
import { satisfy } from '../equivalence/sat.ts';
import { remaindersOf, simplified } from './algebra.ts';
import { Budget, Stopped } from './budget.ts';
import { inputsThatSet } from './diagrams.ts';
import { mergeEqualNodes } from './gates/sweeping.ts';
import { isStatedRight } from './goal-check.ts';
import { graphOf, type Node, nodeOf } from './graph.ts';
import { coneOfGuide, type Guide, guideOf } from './guide.ts';
import { Problem } from './problem.ts';
import { holdsAlone } from './residues.ts';
import { Window } from './sat/window.ts';
import { rareInputs } from './suspects.ts';

export type ProofMethod = 'algebraic' | 'SAT';

/** `open` says nothing against the circuit. */
export type Proof<Failure> =
  | { readonly outcome: 'proved'; readonly method: ProofMethod }
  | { readonly outcome: 'refuted'; readonly method: ProofMethod; readonly failure: Failure }
  | { readonly outcome: 'open'; readonly where: string };

export interface ProofOptions<Failure> {
  /** The netlist before it was mapped, whose structure is plainer. */
  readonly source?: Netlist;
  /** Lifts the budget of work, and stops after this many seconds instead. */
  readonly seconds?: number;
  /** Simulates a suspect input. Only what this confirms refutes a circuit. */
  readonly confirm: (operands: Values) => Failure | undefined;
}

/** By default a rung has some work for any circuit, and more for each node. With a deadline it has a share of the time left. */
const RUNGS = [
  { climb: 'byAlgebra', least: 2e7, forANode: 8e3, share: 0.5 },
  { climb: 'byAlgebraApart', least: 1.5e7, forANode: 3e3, share: 0.5 },
  { climb: 'byDiagrams', least: 1e7, forANode: 0, share: 0.3 },
  { climb: 'byRareInputs', least: 1e6, forANode: 100, share: 0.3 },
  { climb: 'bySolver', least: 2e6, forANode: 0, share: 0.1 },
] as const;
/** Lemmas cost more as words grow. So the work for a node grows too, by as much again for each such circuit's worth of nodes. */
const SMALL_CIRCUIT = 2000;
const MOST_GROWTH = 4;
/** By default, a larger netlist is only tested. */
const MOST_CELLS = 200_000;
const MOST_LEVELS = 2048;

/** Why a spec cannot be proved at all, or else what there is to prove. */
function posed(netlist: Netlist, spec: Spec): string | { problem: Problem; logic: Logic } {
  const conditions = statementOf(spec);
  if ((spec.interval ?? 1) > 1 || spec.controls?.length || spec.memory || spec.trace)
    return 'a result takes several operations or steps';
  if (!conditions) return 'the spec is only a function, and states no formula';
  const logic = settledLogic(netlist, spec.latency ?? 0);
  if (!logic) return 'the outputs depend on a state that earlier inputs left';
  const problem = new Problem(netlist, spec, conditions, graphOf(logic));
  return isStatedRight(conditions, problem.examples)
    ? { problem, logic }
    : 'what the spec states is not what its reference computes';
}

/**
 * Tries to prove that a netlist meets its spec on every valid input: by algebra on words, then on decision diagrams,
 * then with a SAT solver. Where one stops, it looks there for a failing input. docs/proof.md says why each step is sound.
 */
export async function prove<Failure>(
  netlist: Netlist,
  spec: Spec,
  options: ProofOptions<Failure>,
): Promise<Proof<Failure>> {
  const { seconds, source = netlist } = options;
  if (seconds === undefined && netlist.cellCount > MOST_CELLS)
    return { outcome: 'open', where: 'its budget ran out' };
  const task = posed(netlist, spec);
  if (typeof task === 'string') return { outcome: 'open', where: task };
  const attempt = new Attempt(task.problem, task.logic, { ...options, source });
  const end = Date.now() + 1000 * (seconds ?? 0);
  const nodes = nodeCount(task.logic);
  const size = nodes * Math.min(MOST_GROWTH, 1 + nodes / SMALL_CIRCUIT);
  for (const { climb, least, forANode, share } of RUNGS) {
    const work = least + forANode * size;
    const budget =
      seconds === undefined
        ? new Budget(work)
        : new Budget(Infinity, Date.now() + share * (end - Date.now()));
    try {
      const proof = attempt[climb](budget);
      if (proof) return proof;
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      attempt.where ??= error.message;
    }
  }
  const last =
    end > Date.now() && seconds !== undefined
      ? await attempt.byOutsideSolver((end - Date.now()) / 1000)
      : undefined;
  return last ?? { outcome: 'open', where: attempt.where as string };
}

/** The ways to settle one problem. Each gives a proof or a confirmed failure, or else nothing. */
class Attempt<Failure> {
  /** Where the first of them stopped. */
  where?: string;
  /** Always equal to the logic that is judged. */
  private guide: Guide;
  /** The same before its adders were made plain. */
  private hinted?: Guide;
  /** The conditions that are yet to be proved. */
  private open: readonly Expression[];

  constructor(
    private readonly problem: Problem,
    private readonly judged: Logic,
    private readonly options: ProofOptions<Failure> & { readonly source: Netlist },
  ) {
    this.guide = { ...graphOf(judged), marks: [], tables: [], residues: [] };
    this.open = problem.conditions;
  }

  byAlgebra(budget: Budget): Proof<Failure> | undefined {
    const guide = provedGuide(this.options.source, this.judged, budget) ?? this.guide;
    this.hinted = { ...guide, residues: guide.residues.filter((mark) => holdsAlone(guide, mark, budget)) };
    this.guide = simplified(this.hinted, budget);
    return this.settle(this.open, this.guide, budget) ?? this.provedByAlgebra();
  }

  /** A second reading. It takes each output alone, since channels that share gates hide each other's adders, and keeps more words. */
  byAlgebraApart(budget: Budget): Proof<Failure> | undefined {
    const { problem, hinted } = this;
    if (!hinted) return undefined;
    const outputsOf = (condition: Expression): string[] => namesIn(condition, 'output');
    for (const group of Map.groupBy(this.open, (condition) => String(outputsOf(condition))).values()) {
      const part = coneOfGuide(hinted, problem.rootsOf(outputsOf(group[0]), hinted.roots));
      const refuted = this.settle(group, { ...simplified(part, budget), choosesWords: true }, budget);
      if (refuted) return refuted;
    }
    return this.provedByAlgebra();
  }

  /** Strikes off the conditions that leave no remainder. */
  private settle(
    conditions: readonly Expression[],
    guide: Guide,
    budget: Budget,
  ): Proof<Failure> | undefined {
    const proved = new Set(conditions);
    for (const { condition, where, model } of remaindersOf(this.problem, conditions, guide, budget)) {
      proved.delete(condition);
      this.where ??= where;
      const refuted = model && this.refutedBy(model, 'algebraic');
      if (refuted) return refuted;
    }
    this.open = this.open.filter((condition) => !proved.has(condition));
    return undefined;
  }

  private provedByAlgebra(): Proof<Failure> | undefined {
    return this.open.length === 0 ? { outcome: 'proved', method: 'algebraic' } : undefined;
  }

  byRareInputs(budget: Budget): Proof<Failure> | undefined {
    for (const isSet of rareInputs(this.problem, this.guide, budget)) {
      const refuted = this.refutedBy(isSet, 'SAT');
      if (refuted) return refuted;
    }
    return undefined;
  }

  byDiagrams(budget: Budget): Proof<Failure> | undefined {
    const fault = this.fault();
    if (!fault || fault.inputCount > MOST_LEVELS) return undefined;
    const inputs = inputsThatSet(fault, this.problem.interleavedInputs(), budget);
    return inputs
      ? this.refutedBy((node) => inputs.has(node), 'algebraic')
      : { outcome: 'proved', method: 'algebraic' };
  }

  bySolver(budget: Budget): Proof<Failure> | undefined {
    const fault = this.fault();
    if (!fault) return undefined;
    const { graph, roots } = graphOf(fault);
    const window = new Window(graph, budget);
    if (window.ask(roots, Infinity) === 'impossible') return { outcome: 'proved', method: 'SAT' };
    return this.refutedBy((node) => window.holds(2 * node), 'SAT');
  }

  async byOutsideSolver(seconds: number): Promise<Proof<Failure> | undefined> {
    const fault = this.fault();
    const answer = fault && (await satisfy(fault, seconds));
    if (answer?.outcome === 'impossible') return { outcome: 'proved', method: 'SAT' };
    return answer?.outcome === 'possible'
      ? this.refutedBy((node) => answer.inputs[node - 1], 'SAT')
      : undefined;
  }

  private fault(): Logic | undefined {
    return this.problem.faultOf(this.open, this.guide);
  }

  private refutedBy(isSet: (input: Node) => boolean, method: ProofMethod): Proof<Failure> | undefined {
    const operands = this.problem.operandsIn((bit) => isSet(nodeOf(bit)));
    const failure = operands && this.options.confirm(operands);
    return failure ? { outcome: 'refuted', method, failure } : undefined;
  }
}

/** The logic of the source with its hints, if it is proved to give the same outputs as the logic that is judged. */
function provedGuide(source: Netlist, judged: Logic, budget: Budget): Guide | undefined {
  const guide = guideOf(source);
  const proposed = guide.graph.finish(guide.roots);
  if (proposed.inputCount !== judged.inputCount || proposed.outputs.length !== judged.outputs.length)
    return undefined;
  const differs = logicOf(judged.inputCount, (logic, inputs) => {
    const [ours, theirs] = [proposed, judged].map((each) => logic.inline(each, inputs));
    return [
      logic.tree(
        'or',
        ours.map((bit, i) => logic.xor(bit, theirs[i])),
      ),
    ];
  });
  if (differs.outputs[0] === FALSE) return guide;
  const { graph, roots } = graphOf(mergeEqualNodes(differs, budget));
  return new Window(graph, budget).ask(roots, 2000) === 'impossible' ? guide : undefined;
}
