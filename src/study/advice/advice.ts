import type { Design } from '../../load/design.ts';
import { holdTo } from '../../load/fitting/hold.ts';
import { withAssumptions } from '../../load/fitting/premises.ts';
import { specRequest } from '../../load/fitting/request.ts';
import { holdToSpecOf } from '../../load/guessing/auto.ts';
import { guessSpec } from '../../load/guessing/guess.ts';
import { tiesIn, withOutputs } from '../../load/port-map.ts';
import { hasLoop } from '../../netlist/loops/loops.ts';
import { bitLength, pow2 } from '../../rns/integers.ts';
import { evaluator } from '../../spec/expression/evaluate.ts';
import { nameText } from '../../spec/expression/tokens.ts';
import {
  apply,
  type Expression,
  formatExpression,
  isRelation,
  operand,
  rewritten,
} from '../../spec/expression/tree.ts';
import { encode, type Spec } from '../../spec/spec.ts';
import { statementOf } from '../../spec/statement.ts';
import { InputError } from '../../support/errors.ts';
import { Checker, type Mismatch } from '../../verify/checker.ts';
import type { Counterexample, Verification } from '../../verify/verify.ts';
import { failuresAmong, leastFailure, neighboursOf, someOperations } from './failures.ts';
import {
  type InputPattern,
  inputPatterns,
  looserStatements,
  type ResultPattern,
  resultPattern,
} from './patterns.ts';

/** Other flags with which a failing design passes. Each was tried, and has the verdict that it got. */
export interface Alternative {
  readonly assume?: string;
  readonly spec?: string;
  readonly ports?: string;
  /** What the design appears to be, if that is where the spec comes from. */
  readonly guessed?: string;
  readonly status: Verification['status'];
}

/** What is said of a failure, beside its counterexample. */
export interface Advice {
  /** Where the spec fixes no value: the condition that the counterexample breaks, and the values of its two sides. */
  readonly unmet?: { readonly condition: string; readonly sides?: readonly bigint[] };
  /** What the failing inputs share: all of them if `isCertain`, else all that were found. */
  readonly inputs?: Pick<InputPattern, 'relation' | 'value'> & {
    readonly term: string;
    readonly isCertain: boolean;
  };
  /** What the wrong results that were found share. */
  readonly results?: ResultPattern;
  readonly alternatives: readonly Alternative[];
}

type Verify = (design: Design) => Promise<Verification>;

/** So many alternatives get a whole verification, which takes as long as the one that failed. */
const MOST_VERIFICATIONS = 4;
const MOST_PATTERNS = 4;
/** Fewer failures than this share much by chance. */
const FEWEST_FAILURES = 2;

/** Looks for what the failures of a design have in common, for a smaller one, and for flags with which it would pass. */
export async function adviseOn(
  design: Design,
  failed: Verification,
  verify: Verify,
): Promise<{ advice?: Advice; counterexample?: Counterexample }> {
  const { spec, netlist } = design;
  const { counterexample } = failed;
  if (!spec || !counterexample || spec.trace || spec.memory || (spec.interval ?? 1) > 1 || hasLoop(netlist))
    return {};
  return new Adviser(design, spec, verify).advise(failed, counterexample);
}

const checkerOf = ({ netlist }: Design, spec: Spec): Checker =>
  new Checker(withOutputs(netlist, spec.outputs), spec);

class Adviser {
  private readonly checker: Checker;
  private failures: Mismatch[] = [];
  private verifications = 0;

  constructor(
    private readonly design: Design,
    private readonly spec: Spec,
    private readonly verify: Verify,
  ) {
    this.checker = checkerOf(design, spec);
  }

  async advise(
    failed: Verification,
    found: Counterexample,
  ): Promise<{ advice: Advice; counterexample: Counterexample }> {
    const { spec, checker } = this;
    const sample = someOperations(spec);
    this.failures = failuresAmong(checker, spec, [
      found.operands,
      ...sample,
      ...neighboursOf(spec, found.operands),
    ]);
    // A failure that needs the operations before it has no pattern in its own operands.
    if (found.earlier?.length || this.failures.length === 0)
      return { advice: { unmet: this.unmet(found), alternatives: [] }, counterexample: found };
    const isLeast = failed.method === 'exhaustive' || spec.operands.length > 1;
    if (!isLeast) this.addLeast(this.failures[0]);

    const isMany = this.failures.length >= FEWEST_FAILURES;
    // A part of an exhaustive run knows only its own share, and must advise as the whole run does.
    const share =
      failed.method === 'exhaustive'
        ? failuresAmong(checker, spec, sample).length / sample.length
        : (failed.failureShare ?? 0);
    const { inputs, assumed } = isMany ? await this.byInputs(share) : {};
    const other = (await this.byResults()) ?? (await this.byGuess());
    const { operands, expected, actual } = this.failures[0];
    const counterexample = isLeast
      ? found
      : { ...found, operands, expected, actual, inputs: encode(spec, operands) };
    const results = isMany ? resultPattern(spec, this.failures) : undefined;
    return {
      counterexample,
      advice: {
        unmet: this.unmet(counterexample),
        inputs,
        results: results && {
          ...results,
          output: this.design.fitting?.sources.get(results.output) ?? results.output,
        },
        alternatives: [assumed ?? [], other ?? []].flat(),
      },
    };
  }

  /** Keeps the least failure first. */
  private addLeast(start: Mismatch): void {
    const [{ name }] = this.spec.operands;
    const least = [start, ...this.failures].reduce((a, b) => (b.operands[name] < a.operands[name] ? b : a));
    this.failures.unshift(leastFailure(this.checker, this.spec, least));
  }

  private async byInputs(share: number): Promise<{ inputs?: Advice['inputs']; assumed?: Alternative }> {
    const { spec } = this;
    for (let round = 0; round < MOST_PATTERNS; round++) {
      const [pattern] = inputPatterns(spec, this.failures, share);
      if (!pattern) break;
      const { term, relation, value } = pattern;
      const isOnset = spec.operands.length === 1 && term.op === 'operand' && relation === '>=';
      // Where failures thin out towards their start, a last try is made well below it.
      const isLast = isOnset && this.verifications === MOST_VERIFICATIONS - 2;
      const assume = this.text(isLast ? apply('<', term, pow2(bitLength(value) - 2)) : pattern.otherwise);
      const outcome = await this.attempt(async () => this.assuming(assume));
      if (!outcome) break;
      if (outcome.status !== 'failed') {
        const inputs = {
          term: this.text(term),
          relation,
          value,
          isCertain: outcome.status === 'proved' && !isLast,
        };
        return { inputs, assumed: { assume, status: outcome.status } };
      }
      const more = failuresAmong(this.checker, spec, outcome.failing);
      if (more.length === 0 || isLast) break;
      if (spec.operands.length === 1) this.addLeast(more[0]);
      this.failures.push(...more);
    }
    return {};
  }

  private async byResults(): Promise<Alternative | undefined> {
    const { fitting: file } = this.design;
    if (!file || this.spec.operands.some(({ ports }) => ports.length > 1)) return undefined;
    const widthOf = (name: string): number =>
      file.netlist.inputs.find((port) => port.name === file.sources.get(name))?.nets.length ?? Infinity;
    const bounds = this.spec.operands.flatMap(({ name, range }) =>
      bitLength(range) > widthOf(name) ? [] : apply('<', operand(name), range),
    );
    const joined = (trees: readonly Expression[]): string =>
      trees.map((tree) => this.text(tree)).join(' and ');
    const where = joined([...bounds, ...(this.spec.assumptions ?? [])]);
    for (const conditions of looserStatements(this.spec, this.failures)) {
      const spec = joined(conditions) + (where && ` where ${where}`);
      const outcome = await this.attempt(async () => {
        const request = await specRequest(spec, async () => undefined);
        if (file.latency !== undefined) request.sizes.set('latency', String(file.latency));
        return holdTo(file.netlist, request, file.ties, {});
      });
      if (outcome && outcome.status !== 'failed') return { spec, status: outcome.status };
    }
    return undefined;
  }

  private async byGuess(): Promise<Alternative | undefined> {
    const { fitting: file, premises } = this.design;
    if (!file || premises?.guessed) return undefined;
    const guess = guessSpec(file.netlist, { tied: tiesIn(file.netlist, file.ties) });
    if (!guess?.isExact || guess.unexplained.length > 0) return undefined;
    let ports: string | undefined;
    const outcome = await this.attempt(async () => {
      const held = await holdToSpecOf(guess, file.netlist, file.ties, {});
      ports = held.premises.ports;
      return held;
    });
    return outcome && outcome.status !== 'failed'
      ? { spec: guess.spec, ports, guessed: guess.kind, status: outcome.status }
      : undefined;
  }

  /** The design as it would be loaded with one more `--assume`. */
  private assuming(text: string): Pick<Design, 'netlist' | 'spec'> {
    const { fitting: file, premises: { assume = [] } = {} } = this.design;
    return file
      ? holdTo(file.netlist, file.request, file.pairs, { assume: [...assume, text] })
      : withAssumptions(this.design, { assume: [text] });
  }

  /** The verdict with other flags, from a quick test if that fails. Undefined if they are refused, or time is up. */
  private async attempt(load: () => Promise<Pick<Design, 'netlist' | 'spec'>>) {
    try {
      const { netlist, spec } = (await load()) as Design & { spec: Spec };
      const design = { name: this.design.name, netlist, spec, domain: spec };
      const quick = failuresAmong(checkerOf(design, spec), spec, someOperations(spec));
      if (quick.length > 0)
        return { status: 'failed' as const, failing: quick.map(({ operands }) => operands) };
      if (this.verifications++ >= MOST_VERIFICATIONS) return undefined;
      const { status, counterexample } = await this.verify(design);
      return { status, failing: counterexample ? [counterexample.operands] : [] };
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** In the names of the user's file, where it has one for a word. */
  private text(tree: Expression): string {
    const { sources, netlist } = this.design.fitting ?? {};
    const ports = this.spec.operands.flatMap((each) => each.ports.map((port) => ({ ...port, of: each })));
    const shown = (name: string): string => {
      const source = sources?.get(name) ?? name;
      const isWhole =
        !netlist || [...netlist.inputs, ...netlist.outputs].some((port) => port.name === source);
      return isWhole ? nameText(source) : /^[\w$]+\[/.test(source) ? source : name;
    };
    const overPorts = rewritten(tree, (part) => {
      const [word, m] = part.op === 'mod' ? part.args : [part];
      if (word.op === 'output' && !m) return { ...word, name: shown(word.name) };
      if (word.op !== 'operand' || (m && m.op !== 'constant')) return undefined;
      const port = ports.find(
        ({ of, modulus }) =>
          of.name === word.name && (m ? modulus === m.value && of.ports.length > 1 : of.ports.length === 1),
      );
      return port && operand(shown(port.name));
    });
    return formatExpression(overPorts);
  }

  private unmet({ operands, expected, actual }: Counterexample): Advice['unmet'] {
    const { spec } = this;
    if (
      !spec.holds ||
      Object.keys(expected).some((name) => expected[name] !== actual[name] && expected[name] >= 0n)
    )
      return undefined;
    const condition = statementOf(spec)?.find((tree) => evaluator(tree)(operands, actual) === 0n);
    if (!condition) return undefined;
    const sides =
      'args' in condition && isRelation(condition.op)
        ? condition.args.map((side) => evaluator(side)(operands, actual))
        : undefined;
    return { condition: this.text(condition), sides };
  }
}
