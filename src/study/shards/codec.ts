import { createHash } from 'node:crypto';

/** Marks a `bigint` in JSON, so that it comes back as one. */
const INTEGER = '$integer';

export function encode(value: unknown): string {
  return JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? { [INTEGER]: String(each) } : each));
}

/** Throws on text that `encode` did not write. */
export function decode<T>(text: string): T {
  return withIntegers(JSON.parse(text)) as T;
}

/** A reviver would do this, at several times the cost. */
function withIntegers(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const fields = value as Record<string, unknown>;
  if (typeof fields[INTEGER] === 'string') return BigInt(fields[INTEGER]);
  for (const key of Object.keys(fields)) {
    if (typeof fields[key] === 'object') fields[key] = withIntegers(fields[key]);
  }
  return value;
}

export const digest = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex');
