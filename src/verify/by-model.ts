import { BlockSeries } from '../sim/compiled/block-series.ts';
import { BLOCK_LANES } from '../sim/kernel/routines.ts';
import { RowTable, someRows } from '../sim/kernel/row-table.ts';
import { copyRows, readValue, readValues } from '../sim/kernel/transpose.ts';
import { uniformBlocks } from '../sim/kernel/uniform.ts';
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
  const ranges = operands.map(({ range }, i) => ({ rows: rows[i], range }));
  const draw = trial.seed === undefined ? undefined : uniformBlocks(table, ranges, trial.seed);
  const series = new BlockSeries(table, {
    counted: someRows(table.outputs, 0, 2),
    draw,
    fed: draw ? 0 : later.width,
  });

  const operandsIn = (lane: number): Values =>
    Object.fromEntries(operands.map(({ name }, i) => [name, readValue(rows[i], lane)]));
  /** A proof rests on the counters, so each job checks that they arrived where they should. */
  const checkCounters = (place: number, lane: number): void => {
    const due = operationAt(miter, BigInt(place + lane));
    if (fields.some(({ operand, modulus }, i) => readValue(rows[i], lane) !== due[operand] % modulus))
      throw new Error(`the enumeration lost its way before input ${place}`);
  };

  const startAt = (place: number): void => {
    if (!draw)
      writeFields(table, fields, [
        ...everyOperation({ operands }, BigInt(place), BigInt(place + BLOCK_LANES)),
      ]);
  };
  /** Goes through a job that failed once more, since a series keeps only its counts. */
  const firstFailure = (from: number, to: number): Values => {
    startAt(from);
    for (let place = from; place < to; place += BLOCK_LANES) {
      draw?.(place / BLOCK_LANES, BLOCK_LANES);
      table.run();
      if (wrong.memory.subarray(wrong.start, wrong.start + wrong.stride).some(Boolean))
        return operandsIn(readValues(wrong, BLOCK_LANES).indexOf(1n));
      if (!draw) copyRows(table.inputs, later);
    }
    throw new Error(`a failure after input ${from} was not found again`);
  };

  return (job) => {
    const { from, to } = jobOf(trial, size, job);
    const [whole, rest] = [Math.floor((to - from) / BLOCK_LANES), (to - from) % BLOCK_LANES];
    series.totals.fill(0);
    startAt(from);
    series.run(from / BLOCK_LANES, whole);
    if (rest > 0) series.run(from / BLOCK_LANES + whole, 1, rest);
    if (!draw) checkCounters(from + BLOCK_LANES * (whole + Math.sign(rest)), job % BLOCK_LANES);
    const [failed, tried] = series.totals;
    return { tried, failed, first: failed > 0 ? firstFailure(from, to) : undefined };
  };
}
