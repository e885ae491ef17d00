// Each folder here holds files as that release wrote them. They are never written again.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { json, ROOT, rnsgate } from '../support/cli.ts';

const cwd = join(ROOT, 'test/released/0.1.0');

test('a library of 0.1.0 opens', () => {
  expect(json('area adder/binary:width=4,adder=ripple -l library.json', { cwd }).area.total).toBe(
    json('area adder/binary:width=4,adder=ripple -l full-adder').area.total,
  );
});

test('a comparison saved by 0.1.0 is checked row by row', () => {
  const { check } = json('compare --check comparison.json', { cwd });
  expect(check.changes.map(({ label, faults }) => [label, faults])).toEqual([
    ['adder/eac:n=3', []],
    ['reverse/piestrak:n=16', []],
  ]);
});

test.each([
  ['compare', 0, /adder\/eac:n=3 .* proved/],
  ['verify', 1, /FAILED on 64,000 of 65,280/],
  ['explore', 0, /RNS \d+,\d+/],
])('shards of %s from 0.1.0 merge', (kind, status, shown) => {
  expect(rnsgate(`merge ${kind}-1.shard ${kind}-2.shard`, { cwd })).toMatchObject({
    status,
    stdout: expect.stringMatching(shown),
    stderr: '',
  });
});
