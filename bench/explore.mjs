import { agree, figure, ratio, rnsgate, timed } from './tools.mjs';

const ARGS = 'explore --range-bits 32 --workload fir:taps=64 --format json --threads 1'.split(' ');

const candidatesOf = ({ text }) => JSON.parse(text).exploration.counts;

/** No other tool does this, so its peer is another version: RNSGATE_BASELINE is the path of that one's dist/cli.js. */
async function against() {
  const own = await rnsgate(...ARGS);
  const { channels, sets } = candidatesOf(own);
  const figures = { channels: figure(channels), sets: figure(sets), 'rnsgate, s': figure(own.seconds) };
  const baseline = process.env.RNSGATE_BASELINE;
  if (!baseline) return figures;
  const peer = await timed(process.execPath, [baseline, ...ARGS]);
  const theirs = candidatesOf(peer);
  agree(channels >= theirs.channels && sets >= theirs.sets, 'the baseline explores more candidates');
  const version = (await timed(process.execPath, [baseline, '--version'])).text.trim();
  return { ...figures, [`${version}, s`]: figure(peer.seconds), ratio: ratio(peer.seconds / own.seconds) };
}

export default [['fir', against]];
