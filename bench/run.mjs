// Times rnsgate and its peers on the same netlists, checks that they agree, and prints Markdown tables.
// `npm run bench -- sim power/c6288` runs only those tables or rows. docs/speed.md explains the figures.
import { cpus } from 'node:os';
import { clockGates, waveforms } from './events.mjs';
import explore from './explore.mjs';
import { internals } from './internals.mjs';
import { headOf, lineOf, writeMachine, writeRow } from './page.mjs';
import { libertyDelays, unitDelays } from './power.mjs';
import proof from './proof.mjs';
import { scale } from './scale.mjs';
import { longRuns, shortRuns } from './sim.mjs';
import start from './start.mjs';
import threads from './threads.mjs';
import timing from './timing.mjs';
import verify from './verify.mjs';

const TABLES = {
  sim: longRuns,
  second: shortRuns,
  verify,
  proof,
  power: unitDelays,
  liberty: libertyDelays,
  vcd: waveforms,
  gates: clockGates,
  timing,
  explore,
  start,
  threads,
  scale,
};

const wanted = process.argv.slice(2).filter((name) => !['--cpu', '--write'].includes(name));
const names = Object.entries(TABLES).flatMap(([table, rows]) => [
  table,
  ...rows.map(([row]) => `${table}/${row}`),
]);
const unknown = wanted.find((name) => !names.includes(name));
if (unknown !== undefined) {
  console.error(`bench: there is no row ${unknown}. Use ${names.join(', ')}.`);
  process.exit(2);
}

const writes = process.argv.includes('--write');
const clock = process.argv.includes('--cpu') ? 'processor' : 'wall';
const machine = `Measured on ${cpus().length} cores of ${cpus()[0].model}, in ${clock} time, with Node ${process.versions.node} and the engine ${internals.engineName()}.`;
console.log(machine);
if (writes) writeMachine(machine);
for (const [table, rows] of Object.entries(TABLES)) {
  let headed = false;
  for (const [row, measure] of rows) {
    if (wanted.length > 0 && !wanted.includes(table) && !wanted.includes(`${table}/${row}`)) continue;
    try {
      const figures = await measure();
      if (!headed) console.log(['', ...headOf([table, ...Object.keys(figures)])].join('\n'));
      headed = true;
      console.log(lineOf([row, ...Object.values(figures)]));
      if (writes) writeRow(table, row, figures);
    } catch (error) {
      console.error(`bench: ${table}/${row}: ${error.message}`);
      process.exitCode = 1;
    }
  }
}
