import { FALSE, invert, type Literal, type Logic } from '../../netlist/logic/logic.ts';
import type { Netlist, Port } from '../../netlist/netlist.ts';
import { cornerOperations } from '../../sim/stimulus/corners.ts';
import { isValid, randomOperations } from '../../sim/stimulus/stimulus.ts';
import { conditionLogic, type WordOf } from '../../spec/expression/logic.ts';
import { type Expression, namesIn, operand, rewritten } from '../../spec/expression/tree.ts';
import { constantBits, PlainLogic } from '../../spec/plain-logic.ts';
import { binary, decode, encode, type Operand, type Spec, type Values } from '../../spec/spec.ts';
import { workOf } from '../../spec/statement.ts';
import { times } from '../../support/lists.ts';
import { boundsOf } from '../equivalence/questions.ts';
import { type Example, examplesOf } from './goal-check.ts';
import { type Graph, type Node, nodeOf, type Rooted } from './graph.ts';
import { withFewQuotients } from './quotients.ts';
import { Samples } from './samples.ts';

const SAMPLE_WORDS = 2;
const CHECKED_SAMPLES = 12;
const SAMPLED_CORNERS = 24;
/** A spec of more full adders than this is out of reach as plain logic. */
const MOST_SPEC_WORK = 50_000;

function wordsOf(ports: readonly Port[], bits: readonly Literal[]): Map<string, Literal[]> {
  let end = 0;
  return new Map(
    ports.map(({ name, nets }) => {
      end += nets.length;
      return [name, bits.slice(end - nets.length, end)];
    }),
  );
}

const numberIn = (bits: readonly Literal[], holds: (literal: Literal) => boolean): bigint =>
  bits.reduceRight((value, bit) => 2n * value + (holds(bit) ? 1n : 0n), 0n);

/** What is to be proved, and how its ports lie on any graph of the circuit: all have the same inputs, and outputs in one order. */
export class Problem {
  readonly ports: ReadonlyMap<string, readonly Literal[]>;
  /** For each input port, the number that it stays below. */
  readonly bounds: ReadonlyMap<string, bigint>;
  /** They imply what the spec states. */
  readonly conditions: readonly Expression[];
  readonly examples: readonly Example[];
  /** Those of the samples. */
  readonly operations: readonly Values[];

  constructor(
    private readonly netlist: Pick<Netlist, 'inputs' | 'outputs'>,
    readonly spec: Spec,
    stated: readonly Expression[],
    circuit: Rooted,
  ) {
    const inputs = netlist.inputs.flatMap(({ nets }) => nets).map((_, i) => 2 * (i + 1));
    this.ports = wordsOf(netlist.inputs, inputs);
    this.bounds = new Map(spec.operands.flatMap(boundsOf));
    const corners = cornerOperations(spec);
    const spread = times(
      Math.min(SAMPLED_CORNERS, corners.length),
      (i) => corners[i < 8 ? i : Math.floor((i * corners.length) / SAMPLED_CORNERS)],
    );
    this.operations = [...spread, ...randomOperations(spec, 32 * SAMPLE_WORDS - spread.length, 1)];
    this.conditions = stated.flatMap((condition) => withFewQuotients(condition, this.operations));
    this.examples = this.examplesFrom(circuit);
  }

  outputsIn(roots: readonly Literal[]): Map<string, Literal[]> {
    return wordsOf(this.netlist.outputs, roots);
  }

  /** With 0 in place of all outputs but some. */
  rootsOf(names: readonly string[], roots: readonly Literal[]): Literal[] {
    return [...this.outputsIn(roots)].flatMap(([name, bits]) =>
      names.includes(name) ? bits : bits.map(() => FALSE),
    );
  }

  /** A graph on valid inputs: a few corners, the plainest first, and then random ones. */
  samplesOf(graph: Graph): Samples {
    const words = new Int32Array(SAMPLE_WORDS * (graph.inputs.length + 1));
    for (let sample = 0; sample < 32 * SAMPLE_WORDS; sample++) {
      for (const [name, value] of Object.entries(
        encode(this.spec, this.operations[sample % this.operations.length]),
      )) {
        const digits = value.toString(2);
        for (const [i, bit] of (this.ports.get(name) as Literal[]).entries())
          if (digits[digits.length - 1 - i] === '1')
            words[(bit >> 1) * SAMPLE_WORDS + (sample >> 5)] |= 1 << (sample & 31);
      }
    }
    return new Samples(graph, SAMPLE_WORDS, (input, word) => words[(input + 1) * SAMPLE_WORDS + word]);
  }

  private examplesFrom({ graph, roots }: Rooted): Example[] {
    const samples = this.samplesOf(graph);
    const chosen = times(CHECKED_SAMPLES, (i) => {
      const sample = Math.floor((i * this.operations.length) / CHECKED_SAMPLES);
      const words = [...this.outputsIn(roots)].map(([name, bits]) => [
        name,
        numberIn(bits, (bit) => samples.bit(bit, sample) === 1),
      ]);
      return { operands: this.operations[sample], outputs: Object.fromEntries(words) };
    });
    return examplesOf(this.spec, chosen);
  }

  /** The operands that some input bits stand for, if they are valid. */
  operandsIn(holds: (literal: Literal) => boolean): Values | undefined {
    const inputs = Object.fromEntries([...this.ports].map(([name, bits]) => [name, numberIn(bits, holds)]));
    const operands = decode(this.spec, inputs);
    const isInRange = operands && this.spec.operands.every(({ name, range }) => operands[name] < range);
    return isInRange && isValid(this.spec, operands) ? operands : undefined;
  }

  /** 1 where every port is below its bound. */
  inRange(graph: Graph): Literal {
    const plain = new PlainLogic(graph);
    const below = [...this.bounds].map(([name, bound]) =>
      invert(plain.atLeast(this.ports.get(name) as Literal[], constantBits(bound))),
    );
    return graph.tree('and', below);
  }

  /** The input bits from the most significant down, with those of one weight side by side. */
  interleavedInputs(): Node[] {
    const bits = [...this.ports.values()].flatMap((word) =>
      word.map((bit, place) => ({ node: nodeOf(bit), place })),
    );
    return bits.sort((a, b) => b.place - a.place).map(({ node }) => node);
  }

  /**
   * Logic that is 1 on the valid inputs where the outputs break some conditions. Undefined if that is too large to be of use, or
   * if the spec needs an operand whole that comes as residues.
   */
  faultOf(open: readonly Expression[], { graph, roots }: Rooted): Logic | undefined {
    const { operands, assumptions = [] } = this.spec;
    const [conditions, assumed] = [open, assumptions].map((trees) =>
      trees.map((tree) => inPorts(tree, operands)),
    );
    const ports = operands.flatMap(({ ports: own }) =>
      own.map(({ name, width }) => binary(name, this.bounds.get(name) as bigint, width)),
    );
    const trees = [...conditions, ...assumed];
    if (trees.some((tree) => namesIn(tree, 'operand').some((name) => !this.ports.has(name))))
      return undefined;
    if (workOf(trees, { ...this.spec, operands: ports }) > MOST_SPEC_WORK) return undefined;
    const [plain, outputs] = [new PlainLogic(graph), this.outputsIn(roots)];
    const wordOf: WordOf = ({ op, name }) =>
      op === 'operand'
        ? { bits: this.ports.get(name) as Literal[], range: this.bounds.get(name) }
        : { bits: outputs.get(name) as Literal[] };
    const [isMet, isAssumed] = [conditions, assumed].map((each) => conditionLogic(plain, each, wordOf));
    return graph.finish([graph.tree('and', [this.inRange(graph), isAssumed, invert(isMet)])]);
  }
}

/** With the name of its port for each binary operand and each residue. An operand that is left gets a name that no port has. */
function inPorts(tree: Expression, operands: readonly Operand[]): Expression {
  const portsOf = (part: Expression): Operand | undefined =>
    operands.find(({ name }) => part.op === 'operand' && name === part.name);
  return rewritten(tree, (part) => {
    const whole = portsOf(part);
    if (whole)
      return operand(
        whole.ports.length === 1 && whole.ports[0].modulus >= whole.range ? whole.ports[0].name : '',
      );
    if (part.op !== 'mod') return undefined;
    const [number, divisor] = part.args;
    const port = portsOf(number)?.ports.find(
      ({ modulus }) => divisor.op === 'constant' && divisor.value === modulus,
    );
    return port && operand(port.name);
  });
}
