import { designText, liberty } from './designs.mjs';
import { figure, onOneAndTwo } from './tools.mjs';

const ADDERS = 'ripple,sklansky,kogge-stone,brent-kung,han-carlson,ladner-fischer';

/** Each is long enough for its loading, which one thread does, to matter little. */
const COMMANDS = {
  sim: () => ['sim', designText('divider'), '--random', 1.5e8, '--summary'],
  verify: () => ['verify', 'reverse/majd:n=6,k=2', '--exhaustive'],
  power: () => ['power', designText('c6288'), '--random', 3e7],
  'clocked-power': () => ['power', designText('s38417'), '--random', 5e7],
  'liberty-power': () => ['power', designText('converter'), '-l', liberty(), '--random', 2e6],
  'deep-sweep': () => ['compare', 'reverse/majd:n=7..22', '--operations', 6e6],
  'wide-sweep': () => ['compare', `reverse/majd:n=7..27,k=0..7,adder=${ADDERS}`],
};

/** The better of two rounds, since a busy host moves a ratio this small by a tenth or more. */
async function gain(args) {
  const rounds = [await onOneAndTwo(...args), await onOneAndTwo(...args)];
  const [one, two] = [0, 1].map((i) => Math.min(...rounds.map(({ seconds }) => seconds[i])));
  return { 'one thread, s': figure(one), 'two threads, s': figure(two), gain: `${(one / two).toFixed(2)}x` };
}

export default Object.entries(COMMANDS).map(([name, args]) => [name, () => gain(args())]);
