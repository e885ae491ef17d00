import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonPieces, toJson } from '../../src/report/json.ts';

test('JSON in pieces is the JSON that one call writes', () => {
  const anything = fc.anything({ withBigInt: true, key: fc.constantFrom('a', 'b"', '1', '') });
  const property = fc.property(anything, (value) => {
    const record = { value, missing: undefined, long: Array(1001).fill({ value }) };
    expect([...jsonPieces(record)].join('')).toBe(toJson(record, 2));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
