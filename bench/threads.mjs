import { designText } from './designs.mjs';
import { figure, onOneAndTwo } from './tools.mjs';

/** Each is long enough for its loading, which one thread does, to matter little. */
const COMMANDS = {
  sim: () => ['sim', designText('multiplier'), '--random', 3e8, '--summary'],
  power: () => ['power', designText('c6288'), '--random', 5e6],
  sweep: () => ['compare', 'reverse/majd:n=7..22', '--operations', 1e6],
};

async function compared(args) {
  const [one, two] = (await onOneAndTwo(...args)).seconds;
  return { 'one thread, s': figure(one), 'two threads, s': figure(two), gain: `${(one / two).toFixed(2)}x` };
}

export default Object.entries(COMMANDS).map(([name, args]) => [name, () => compared(args())]);
