import { BLOCK_LANES } from '../sim/kernel/routines.ts';
import { OnesCounter, RowTable, someRows } from '../sim/kernel/row-table.ts';
import { copyRows, readValue, readValues } from '../sim/kernel/transpose.ts';
import { uniformBlocks } from '../sim/stimulus/random-blocks.ts';
import { everyOperation, operationAt } from '../sim/stimulus/stimulus.ts';
import type { Values } from '../spec/spec.ts';
import { fieldRows, type Miter, writeFields } from './miter.ts';
import { jobOf, type Tally, type Trial } from './trial.ts';

export interface ModelSetup {
  readonly miter: Miter;
  readonly trial: Trial;
  /** The inputs in a job: a whole number of blocks. */
  readonly size: number;
}

/** Jobs that run a miter. Inputs are made and outputs judged a block at a time, with no `bigint`. */
export function prepareModelCheck({ miter, trial, size }: ModelSetup): (job: number) => Tally<Values> {
  const { operands, fields } = miter;
  const table = new RowTable(miter.logic);
  const rows = fieldRows(table, fields);
  const [wrong, later] = [someRows(table.outputs, 0, 1), someRows(table.outputs, 2)];
  const counter = new OnesCounter(table, someRows(table.outputs, 0, 2));
  const ranges = operands.map(({ range }, i) => ({ rows: rows[i], range }));
  const draw = trial.seed === undefined ? undefined : uniformBlocks(table, ranges, trial.seed);

  const operandsIn = (lane: number): Values =>
    Object.fromEntries(operands.map(({ name }, i) => [name, readValue(rows[i], lane)]));
  /** A proof rests on the counters, so each job checks that they arrived where they should. */
  const checkCounters = (place: number, lane: number): void => {
    const due = operationAt(miter, BigInt(place + lane));
    if (fields.some(({ operand, modulus }, i) => readValue(rows[i], lane) !== due[operand] % modulus))
      throw new Error(`the enumeration lost its way before input ${place}`);
  };

  return (job) => {
    const { from, to } = jobOf(trial, size, job);
    let first: Values | undefined;
    let place = from;
    counter.totals.fill(0);
    if (!draw)
      writeFields(table, fields, [...everyOperation({ operands }, BigInt(from), BigInt(from + BLOCK_LANES))]);
    for (; place < to; place += BLOCK_LANES) {
      const count = Math.min(BLOCK_LANES, to - place);
      draw?.(place / BLOCK_LANES, count);
      table.run();
      counter.add(count);
      if (!first && counter.totals[0] > 0) first = operandsIn(readValues(wrong, count).indexOf(1n));
      if (!draw) copyRows(table.inputs, later);
    }
    if (!draw) checkCounters(place, job % BLOCK_LANES);
    return { tried: counter.totals[1], failed: counter.totals[0], first };
  };
}
