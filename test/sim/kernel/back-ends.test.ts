import { describe, expect, test } from 'vitest';
import { logicOf } from '../../../src/netlist/logic/logic.ts';
import { RowTable } from '../../../src/sim/kernel/row-table.ts';
import { BACK_ENDS, onEngine, REFERENCE } from '../../support/engines.ts';
import { activityOver, cellsOf, passesOver, seriesOver } from '../../support/kernel-trials.ts';

const SEEDS = Number(process.env.RNSGATE_SEEDS ?? 12);

describe.each(BACK_ENDS)('%s', (name, engine) => {
  const agrees = (count, work) => {
    for (let seed = 0; seed < count; seed++)
      expect(
        onEngine(engine, () => work(seed)),
        `seed ${seed}`,
      ).toEqual(onEngine(REFERENCE, () => work(seed)));
  };

  test('computes logic as the interpreter does', () => {
    agrees(3 * SEEDS, (seed) =>
      passesOver(seed, [1, 8, 60, 400, 2500][seed % 5], [1, 256, 384, 1024][seed % 4]),
    );
  });

  test('draws and counts the same blocks', () => agrees(SEEDS / 4, seriesOver));

  test.skipIf(name === 'WebAssembly')('counts the same transitions', () => {
    agrees(SEEDS, (seed) => activityOver(seed, 30, [128, 384, 768, 1024, 1024][seed % 5], seed % 3 === 0));
  });
});

test('outputs that only copy inputs do not make one function too long for WebAssembly', () => {
  const table = new RowTable(
    logicOf(520_000, (_, inputs) => inputs),
    1,
  );
  cellsOf(table.inputs).fill(7);
  onEngine(BACK_ENDS[0][1], () => table.run());
  expect(cellsOf(table.outputs).every((word) => word === 7)).toBe(true);
});
