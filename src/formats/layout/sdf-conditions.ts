import { conditionValues } from '../../library/conditions.ts';
import type { LibraryCell } from '../../library/library.ts';
import { literalValue, truthTables } from '../../netlist/logic/evaluate.ts';
import { type Literal, logicOf } from '../../netlist/logic/logic.ts';
import { InputError } from '../../support/errors.ts';
import { cached, times } from '../../support/lists.ts';
import { parseBooleanExpression } from '../common/boolean-expression.ts';
import type { Form } from './sdf-syntax.ts';

const MOST_INPUTS = 8;

const textOf = (items: Form['items']): string =>
  items.map((item) => (typeof item === 'string' ? item : `(${textOf(item.items)})`)).join(' ');

const statesOf = cached((type: LibraryCell) =>
  times(2 ** type.inputs.length, (row) => conditionValues(type, row)),
);
const knownConditions = cached((_: LibraryCell) => new Map<string, bigint | undefined>());

/** A bit for each row of the inputs in which a condition holds. Undefined if it is about more than those. */
function rowsOf(type: LibraryCell, text: string): bigint | undefined {
  const plain = text
    .replace(/^"[^"]*"/, '')
    .replace(/\d*'[bB]/g, '')
    .replace(/(\w+)\s*([=!])==?\s*([01])\b/g, (_, pin, test, level) =>
      (test === '=') === (level === '1') ? pin : `~${pin}`,
    );
  try {
    const logic = logicOf(type.inputs.length, (builder, inputs) => [
      parseBooleanExpression(plain, builder, new Map(type.inputs.map((name, i) => [name, inputs[i]])), {}),
    ]);
    return truthTables(logic)[0];
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Whether a `COND` and a `when` of the cell's library can hold at once. In doubt, they can. */
export function canBothHold(type: LibraryCell, condition: Form['items'], when: Literal): boolean {
  if (type.inputs.length > MOST_INPUTS || type.storage || type.opaque) return true;
  const [known, text] = [knownConditions(type), textOf(condition)];
  if (!known.has(text)) known.set(text, rowsOf(type, text));
  const rows = known.get(text);
  return (
    rows === undefined ||
    statesOf(type).some((values, row) => (rows >> BigInt(row)) & 1n && literalValue(values, when) === 1)
  );
}
