import { figure, ratio, rnsgate, timed } from './tools.mjs';

const RUNS = 15;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function against(...args) {
  const [bare, own] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    bare.push((await timed(process.execPath, ['-e', '0'])).seconds);
    own.push((await rnsgate(...args)).seconds);
  }
  return {
    'node -e 0, ms': figure(1000 * median(bare)),
    'rnsgate, ms': figure(1000 * median(own)),
    ratio: ratio(median(own) / median(bare)),
  };
}

export default [['adder', () => against('report', 'adder/binary:width=16')]];
