import type { Report } from '../../study/measure/measure.ts';
import type { Fact } from '../document.ts';
import { count, listed, plural } from '../figures.ts';

const MOST_NAMED = 4;

/** The combinational loops of a design, and what they mean for its figures. */
export function loopFact({ loops, verification, timing, power }: Report): Fact | undefined {
  if (!loops) return undefined;
  const nets = loops.feedback.flat();
  const named = nets.length > MOST_NAMED ? [...nets.slice(0, MOST_NAMED - 1), 'more'] : nets;
  const isChecked = verification && verification.status !== 'unchecked';
  const lines = [
    `${plural(loops.feedback.length, 'combinational loop')}, through ${listed(named)}`,
    isChecked &&
      `every stable state must pass, so each input is tried with the ${count(2n ** BigInt(nets.length))} values of loop_state`,
    timing && 'the delay is that of the longest path that repeats no net',
    loops.oscillations &&
      `no rest in ${plural(loops.oscillations, 'simulated cycle')}${power ? ', which the power leaves out' : ''}`,
  ];
  return ['Loops', ...lines.filter((line) => typeof line === 'string')];
}
