/** JSON in which a `bigint` is a decimal string. */
export function toJson(record: unknown, indent?: number): string {
  return JSON.stringify(record, (_, value) => (typeof value === 'bigint' ? String(value) : value), indent);
}

/** A value with no more parts than this is written in one piece. */
const MOST_PARTS = 10_000;
const RUN = 500;

/** How many parts a value has, or some number above `most`. */
function partsOf(value: unknown, most: number): number {
  let parts = 1;
  if (!Array.isArray(value) && value?.constructor !== Object) return parts;
  for (const item of Array.isArray(value) ? value : Object.values(value as object)) {
    if (item !== undefined) parts += partsOf(item, most - parts);
    if (parts > most) break;
  }
  return parts;
}

/** The text of `toJson(value, 2)` in pieces, so that a path of a million cells is never one string. */
export function* jsonPieces(value: unknown, indent = ''): Generator<string> {
  if (partsOf(value, MOST_PARTS) <= MOST_PARTS) return yield whole(value, indent);
  const list = Array.isArray(value) ? value : undefined;
  const record = list ? {} : (value as Record<string, unknown>);
  const keys = Object.keys(record).filter((key) => record[key] !== undefined);
  const inner = `${indent}  `;
  for (let i = 0; i < (list ?? keys).length; i++) {
    yield `${i > 0 ? ',' : list ? '[' : '{'}\n${inner}${list ? '' : `${JSON.stringify(keys[i])}: `}`;
    // Small items go many at a time, as a list without its brackets.
    const run = list?.slice(i, i + RUN);
    if (run && partsOf(run, MOST_PARTS) <= MOST_PARTS) {
      yield whole(run, indent).slice(2 + inner.length, -2 - indent.length);
      i += RUN - 1;
    } else yield* jsonPieces(list ? list[i] : record[keys[i]], inner);
  }
  yield `\n${indent}${list ? ']' : '}'}`;
}

const whole = (value: unknown, indent: string): string =>
  (toJson(value, 2) ?? 'null').replaceAll('\n', `\n${indent}`);
