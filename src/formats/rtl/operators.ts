import type { CellType } from '../../netlist/cells.ts';
import { FALSE, logicOf } from '../../netlist/logic/logic.ts';
import { times } from '../../support/lists.ts';
import { fromExpression } from './origins.ts';

export const OPERATOR_KINDS = [
  'add',
  'sub',
  'neg',
  'mul',
  'div',
  'mod',
  'lt',
  'le',
  'gt',
  'ge',
  'eq',
  'ne',
] as const;
export type OperatorKind = (typeof OPERATOR_KINDS)[number];

/** An operator of Verilog on words, as exact integers. Its result is cut to its width. */
export interface Operator {
  readonly kind: OperatorKind;
  /** Of its operands. */
  readonly widths: readonly number[];
  readonly signed: boolean;
}

const operators = new WeakMap<CellType, Operator>();

/** A cell that holds an operator's place until it is built. Its pins are the bits of each word, lowest first. */
export function operatorCell(operator: Operator, resultWidth: number): CellType {
  const inputs = operator.widths.flatMap((width, i) => times(width, (bit) => `${'AB'[i]}${bit}`));
  const outputs = times(resultWidth, (bit) => `Y${bit}`);
  const type = {
    name: operator.kind,
    inputs,
    outputs,
    logic: logicOf(inputs.length, () => outputs.map(() => FALSE)),
    opaque: 'is not built yet',
  };
  operators.set(type, operator);
  return fromExpression(type);
}

export const operatorOf = (type: CellType): Operator | undefined => operators.get(type);
