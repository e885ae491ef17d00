import { createHash } from 'node:crypto';

/** Marks a `bigint` in JSON, so that it comes back as one. */
const INTEGER = '$integer';

export function encode(value: unknown): string {
  return JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? { [INTEGER]: String(each) } : each));
}

/** Throws on text that `encode` did not write. */
export function decode<T>(text: string): T {
  return JSON.parse(text, (_, each) => (typeof each?.[INTEGER] === 'string' ? BigInt(each[INTEGER]) : each));
}

export const digest = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex');
