/** JSON in which a `bigint` is a decimal string. */
export function toJson(record: unknown, indent?: number): string {
  return JSON.stringify(record, (_, value) => (typeof value === 'bigint' ? String(value) : value), indent);
}

/** The items of a list that is longer than this are written whole, without looking into them. */
const LONG_LIST = 1000;

/** The text of `toJson(value, 2)` in pieces, so that a path of a million cells is never one string. */
export function* jsonPieces(value: unknown, indent = ''): Generator<string> {
  const list = Array.isArray(value) ? value : undefined;
  const record = value?.constructor === Object ? (value as Record<string, unknown>) : {};
  const keys = Object.keys(record).filter((key) => record[key] !== undefined);
  const count = (list ?? keys).length;
  if (count === 0) return yield whole(value, indent);
  const inner = `${indent}  `;
  for (let i = 0; i < count; i++) {
    const item = list ? list[i] : record[keys[i]];
    yield `${i > 0 ? ',' : list ? '[' : '{'}\n${inner}${list ? '' : `${JSON.stringify(keys[i])}: `}`;
    if (count > LONG_LIST) yield whole(item, inner);
    else yield* jsonPieces(item, inner);
  }
  yield `\n${indent}${list ? ']' : '}'}`;
}

const whole = (value: unknown, indent: string): string =>
  (toJson(value, 2) ?? 'null').replaceAll('\n', `\n${indent}`);
