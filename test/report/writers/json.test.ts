import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonPieces, toJson } from '../../../src/report/writers/json.ts';

test('JSON in pieces is the JSON that one call writes', async () => {
  const anything = fc.anything({ withBigInt: true, key: fc.constantFrom('a', 'b"', '1', '') });
  const property = fc.property(anything, (value) => {
    const record = { value, missing: undefined, long: [undefined, Array(5001).fill({ value, n: 1n })] };
    const pieces = [...jsonPieces(record)];
    expect(pieces.length).toBeGreaterThan(10);
    expect(pieces.join('')).toBe(toJson(record, 2));
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
