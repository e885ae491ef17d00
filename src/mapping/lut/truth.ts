// Functions of up to six inputs as 64-bit truth tables. Bit r is the output when input i is bit i of r.
import { FALSE, type Literal, type LogicBuilder, TRUE } from '../../netlist/logic/logic.ts';
import { pow2 } from '../../rns/integers.ts';
import { times } from '../../support/lists.ts';

export const LUT_INPUTS = 6;
export const ALWAYS: bigint = pow2(2 ** LUT_INPUTS) - 1n;
export const VARIABLES: readonly bigint[] = times(LUT_INPUTS, (i) => ALWAYS ^ (ALWAYS / (pow2(2 ** i) + 1n)));

export const complementIf = (inverted: number, truth: bigint): bigint => (inverted ? ALWAYS ^ truth : truth);

export function dependsOn(truth: bigint, input: number): boolean {
  return (((truth >> BigInt(2 ** input)) ^ truth) & ~VARIABLES[input]) !== 0n;
}

/** The two halves of a table of `inputs` inputs: for its last input at 1, and at 0. */
export function halves(truth: bigint, inputs: number): [ifOne: bigint, ifZero: bigint] {
  const size = 2 ** (inputs - 1);
  return [BigInt.asUintN(size, truth >> BigInt(size)), BigInt.asUintN(size, truth)];
}

/** A function applied to functions. */
export function compose(truth: bigint, operands: readonly bigint[], count = operands.length): bigint {
  if (count === 0) return truth & 1n ? ALWAYS : 0n;
  const [high, low] = halves(truth, count);
  const ifZero = compose(low, operands, count - 1);
  if (high === low) return ifZero;
  return ifZero ^ (operands[count - 1] & (ifZero ^ compose(high, operands, count - 1)));
}

/** A function as a tree of choices on its inputs. */
export function choiceTree(
  logic: LogicBuilder,
  truth: bigint,
  inputs: readonly Literal[],
  count = inputs.length,
): Literal {
  if (count === 0) return truth & 1n ? TRUE : FALSE;
  const [high, low] = halves(truth, count);
  const ifZero = choiceTree(logic, low, inputs, count - 1);
  if (high === low) return ifZero;
  return logic.mux(inputs[count - 1], choiceTree(logic, high, inputs, count - 1), ifZero);
}
