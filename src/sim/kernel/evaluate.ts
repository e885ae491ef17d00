import { coneOf, type Literal, type Logic, Op } from '../../netlist/logic/logic.ts';
import { type Code, type Local, type MakeLocal, type Value, vector } from './code.ts';

/** An expression is no deeper, so that few registers compute it. */
const DEEPEST = 3;

/** Code that sets a variable to the first output of a cell's logic. A node that is read once stays an expression. */
export function evaluate(logic: Logic, inputs: readonly Value[], into: Local, local: MakeLocal): Code {
  const { nodes, inputCount, outputs } = logic;
  const used = coneOf(logic);
  const [readers, depths] = [new Int32Array(used.length), new Int32Array(used.length)];
  for (let at = 4 * (inputCount + 1); at < nodes.length; at++)
    if (at & 3) readers[nodes[at] >> 1] += used[at >> 2];

  const code: Code[] = [];
  const values: Value[] = [vector.of(0), ...inputs];
  const inverse = (value: Value): Value => (value.op === 'not' ? value.operands[0] : vector.not(value));
  const read = (literal: Literal): Value =>
    literal & 1 ? inverse(values[literal >> 1]) : values[literal >> 1];
  const both = (a: Value, b: Value): Value => {
    if (a.op === 'not') return b.op === 'not' ? inverse(vector.or(inverse(a), inverse(b))) : both(b, a);
    return b.op === 'not' ? vector.andNot(a, inverse(b)) : vector.and(a, b);
  };
  for (let node = inputCount + 1; node < used.length; node++) {
    if (!used[node]) continue;
    const [op, a, b, c] = nodes.subarray(4 * node, 4 * node + 4);
    const value =
      op === Op.mux
        ? vector.select(read(b), read(c), read(a))
        : (op === Op.xor ? vector.xor : both)(read(a), read(b));
    const depth = 1 + Math.max(depths[a >> 1], depths[b >> 1], depths[c >> 1]);
    if (readers[node] > 1 || depth === DEEPEST) {
      const kept = local('vector');
      code.push(kept.set(value));
      values[node] = kept;
    } else [values[node], depths[node]] = [value, depth];
  }
  return [code, into.set(read(outputs[0]))];
}
