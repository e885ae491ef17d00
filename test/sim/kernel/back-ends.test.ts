import { expect, test } from 'vitest';
import { logicOf } from '../../../src/netlist/logic/logic.ts';
import { RowTable } from '../../../src/sim/kernel/row-table.ts';
import { BACK_ENDS, onEngine } from '../../support/engines.ts';
import { cellsOf, compareBackEnds } from '../../support/kernel-trials.ts';

compareBackEnds(12);

test('outputs that only copy inputs do not make one function too long for WebAssembly', () => {
  const table = new RowTable(
    logicOf(520_000, (_, inputs) => inputs),
    1,
  );
  cellsOf(table.inputs).fill(7);
  onEngine(BACK_ENDS[0][1], () => table.run());
  expect(cellsOf(table.outputs).every((word) => word === 7)).toBe(true);
});
