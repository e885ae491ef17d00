import type { Literal } from '../../netlist/logic/logic.ts';
import { type Graph, type Node, nodeOf, operate } from './graph.ts';

/** The value of every node on a few inputs, 32 to a word. Samples suggest what to prove, and never decide it. */
export class Samples {
  readonly count: number;
  private readonly values: Int32Array;

  constructor(
    graph: Graph,
    readonly words: number,
    inputWord: (input: number, word: number) => number,
  ) {
    this.count = 32 * words;
    this.values = new Int32Array(graph.size * words);
    for (let node = 1; node < graph.size; node++) {
      const [op, a, b, c] = [
        graph.op(node),
        graph.operand(node, 0),
        graph.operand(node, 1),
        graph.operand(node, 2),
      ];
      for (let word = 0; word < words; word++) {
        this.values[node * words + word] =
          node <= graph.inputs.length
            ? inputWord(node - 1, word)
            : operate(op, this.word(a, word), this.word(b, word), this.word(c, word));
      }
    }
  }

  word(literal: Literal, word: number): number {
    return this.values[nodeOf(literal) * this.words + word] ^ -(literal & 1);
  }

  bit(literal: Literal, sample: number): number {
    return (this.word(literal, sample >> 5) >>> (sample & 31)) & 1;
  }

  isConstant(node: Node): boolean {
    const first = -this.bit(2 * node, 0);
    for (let word = 0; word < this.words; word++) if (this.word(2 * node, word) !== first) return false;
    return true;
  }

  /** A hash of a function's values that its complement shares. */
  signature(wordOf: (word: number) => number): number {
    const phase = -(wordOf(0) & 1);
    let hash = 0;
    for (let word = 0; word < this.words; word++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ wordOf(word) ^ phase, 0x9e3779b1);
    return hash;
  }
}
