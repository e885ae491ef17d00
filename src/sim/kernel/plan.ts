import { type Literal, type Logic, nodeCount } from '../../netlist/logic/logic.ts';
import { IntList } from '../../support/int-list.ts';
import { times } from '../../support/lists.ts';
import { A, applyTable, B, C, coverOf } from './cover.ts';
import { LINE_BYTES } from './memory.ts';
import { depthFirstOrder, frugalOrder } from './order.ts';

/** What a step does. Where vectors are a line wide, it may be any truth table. A store has its row for a third operand. */
export const Step = {
  and: 0x88,
  andNot: 0x22,
  or: 0xee,
  xor: 0x66,
  copy: 0xaa,
  not: 0x55,
  store: 0x100,
} as const;

/**
 * Logic as straight-line steps on a table of rows, each a signal's value in every vector: row 0 is all zeros, the inputs
 * follow, then the outputs, then scratch. Values below `first` are those rows, and step s makes the value `first + s`.
 */
export interface Plan {
  /** Four integers for each: what it does, then its operands. `NONE` stands for a missing one. */
  readonly steps: Int32Array;
  readonly first: number;
  /** For each value, the row that holds it for later parts, or `NONE`. */
  readonly rows: Int32Array;
  readonly rowCount: number;
  readonly rowBytes: number;
  readonly vectorBytes: number;
}

export const NONE = -1;

/** A routine that does the steps start..end-1 for each vector in the first bytes of the rows. It gets their number. */
export interface Part {
  readonly plan: Plan;
  readonly start: number;
  readonly end: number;
}

/** A part stays in the cache of decoded instructions while it loops, and V8's optimiser slows down on longer ones. */
const STEPS_PER_PART = 800;

export function partsOf(plan: Plan): Part[] {
  const count = plan.steps.length >> 2;
  return times(Math.ceil(count / STEPS_PER_PART), (i) => ({
    plan,
    start: i * STEPS_PER_PART,
    end: Math.min(count, (i + 1) * STEPS_PER_PART),
  }));
}

/** The last `fed` outputs get no rows of their own: they replace the last inputs, as a clock edge would have it. */
export function planOf(logic: Logic, rowBytes: number, vectorBytes: number, fed = 0): Plan {
  const steps = new Planner(logic, vectorBytes === LINE_BYTES, fed).steps.toArray();
  const first = logic.inputCount + 1;
  return { steps, first, rowBytes, vectorBytes, ...withRows(steps, first, first + logic.outputs.length) };
}

/** The steps of two operands, for each truth table: what to do, whether they swap, and whether the result is inverted. */
const TWO_INPUT = new Map<number, readonly [step: number, swapped: boolean, inverted: number]>(
  [0, 1].flatMap((inverted) => [
    [(B & ~A) ^ (0xff * inverted), [Step.andNot, true, inverted]] as const,
    ...[Step.and, Step.andNot, Step.or, Step.xor].map(
      (step) => [step ^ (0xff * inverted), [step, false, inverted]] as const,
    ),
  ]),
);

/** The table of a gate when one of its operands is inverted. */
const flipped = (table: number, mask: number, span: number): number =>
  ((table & mask) >> span) | ((table << span) & mask);

/** Inversions cost nothing until a value is stored: a node may be held inverted. */
class Planner {
  readonly steps = new IntList();
  /** For each node: twice the value that holds it, plus 1 if that is its inverse; and how often it is still to be read. */
  private readonly held: Int32Array;
  private readonly reads: Int32Array;
  /** For each node its first output, and for each output the next of the same node. */
  private readonly firstOutput: Int32Array;
  private readonly nextOutput: Int32Array;

  constructor(
    private readonly logic: Logic,
    private readonly anyTable: boolean,
    private readonly fed: number,
  ) {
    const { inputCount, outputs } = logic;
    const cover = coverOf(logic, depthFirstOrder(logic), anyTable ? 3 : 2);
    const order = frugalOrder(logic, cover);
    this.held = new Int32Array(nodeCount(logic));
    this.reads = new Int32Array(nodeCount(logic));
    this.firstOutput = new Int32Array(nodeCount(logic)).fill(NONE);
    this.nextOutput = new Int32Array(outputs.length);
    for (let node = 0; node <= inputCount; node++) this.held[node] = 2 * node;
    for (let place = 0; place < order.length; place++)
      for (let i = 1; i < 4; i++) this.reads[cover[4 * order[place] + i]]++;
    for (let output = outputs.length - 1; output >= 0; output--) {
      const node = outputs[output] >> 1;
      this.reads[node]++;
      this.nextOutput[output] = this.firstOutput[node];
      this.firstOutput[node] = output;
    }
    for (let place = 0; place < order.length; place++) this.compute(order[place], cover);
    // From the end, since a delay line then overwrites only what it has read.
    for (let node = inputCount; node >= 0; node--) this.storeOutputs(node);
  }

  private compute(node: number, cover: Int32Array): void {
    const { held, reads } = this;
    const a = held[cover[4 * node + 1]];
    const b = held[cover[4 * node + 2]];
    const c = held[cover[4 * node + 3]];
    let table = cover[4 * node];
    if (a & 1) table = flipped(table, A, 1);
    if (b & 1) table = flipped(table, B, 2);
    if (c & 1) table = flipped(table, C, 4);
    if (this.anyTable) {
      const output = this.firstOutput[node];
      const inverted = output === NONE ? 0 : this.logic.outputs[output] & 1;
      held[node] = this.add(table ^ (0xff * inverted), a >> 1, b >> 1 || NONE, c >> 1 || NONE) ^ inverted;
    } else held[node] = c === 0 ? this.twoInput(table, a >> 1, b >> 1) : this.multiplexer(node);
    for (let i = 1; i < 4; i++) reads[cover[4 * node + i]]--;
    this.storeOutputs(node);
  }

  private twoInput(table: number, a: number, b: number): Literal {
    const form = TWO_INPUT.get(table);
    if (form) return (form[1] ? this.add(form[0], b, a) : this.add(form[0], a, b)) ^ form[2];
    // What is left reads one operand or none. It gets a value of its own, since an input's row may be overwritten.
    const plain = table & 1 ? table ^ 0xff : table;
    return this.add(Step.copy, plain === A ? a : plain === B ? b : 0) ^ (table & 1);
  }

  private multiplexer(node: number): Literal {
    const operand = (i: number): Literal => {
      const literal = this.logic.nodes[4 * node + i];
      return this.held[literal >> 1] ^ (literal & 1);
    };
    const xor = (a: Literal, b: Literal): Literal => this.add(Step.xor, a >> 1, b >> 1) ^ ((a ^ b) & 1);
    const [select, differing] = [operand(1), xor(operand(2), operand(3))];
    const table = applyTable(Step.and, select & 1 ? ~A : A, differing & 1 ? ~B : B, 0) & 0xff;
    return xor(this.twoInput(table, select >> 1, differing >> 1), operand(3));
  }

  private storeOutputs(node: number): void {
    const { held, reads, fed } = this;
    const { inputCount, outputs } = this.logic;
    for (let output = this.firstOutput[node]; output !== NONE; output = this.nextOutput[output]) {
      const isFed = output >= outputs.length - fed;
      const row = 1 + inputCount + output - (isFed ? outputs.length : 0);
      let literal = held[node] ^ (outputs[output] & 1);
      reads[node]--;
      if (literal === 2 * row && isFed) continue;
      if (literal & 1) literal = this.add(Step.not, literal >> 1);
      if (isFed && reads[row] > 0) held[row] = this.add(Step.copy, row);
      this.add(Step.store, literal >> 1, NONE, row);
    }
  }

  private add(step: number, a: number, b: number = NONE, c: number = NONE): Literal {
    const { steps } = this;
    steps.push(step);
    steps.push(a);
    steps.push(b);
    steps.push(c);
    return 2 * (this.logic.inputCount + (steps.length >> 2));
  }
}

/** How many of a step's three integers may be values. */
export const operandCount = (step: number): number => (step === Step.store ? 1 : 3);

/** Gives a scratch row to each value that a later part reads, and takes it back after the last read. */
function withRows(steps: Int32Array, first: number, scratch: number): Pick<Plan, 'rows' | 'rowCount'> {
  const count = steps.length >> 2;
  const lastRead = new Int32Array(first + count);
  for (let step = 0; step < count; step++) {
    for (let i = 1; i <= operandCount(steps[4 * step]); i++)
      if (steps[4 * step + i] !== NONE) lastRead[steps[4 * step + i]] = step;
  }
  const rows = new Int32Array(first + count).fill(NONE);
  for (let value = 0; value < first; value++) rows[value] = value;
  const free = new IntList();
  let rowCount = scratch;
  for (let step = 0; step < count; step++) {
    for (let i = 1; i <= operandCount(steps[4 * step]); i++) {
      const value = steps[4 * step + i];
      if (value < first || lastRead[value] !== step || rows[value] === NONE) continue;
      free.push(rows[value]);
      lastRead[value] = NONE;
    }
    if (lastRead[first + step] >= step - (step % STEPS_PER_PART) + STEPS_PER_PART)
      rows[first + step] = free.length > 0 ? free.items[--free.length] : rowCount++;
  }
  return { rows, rowCount };
}
