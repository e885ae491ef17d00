import { designText, liberty } from './designs.mjs';
import { figure, onOneAndTwo } from './tools.mjs';

const ROUNDS = 3;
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

/** A shared host changes its pace from minute to minute, so each round has both runs, and the median round counts. */
async function compared(args) {
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const [one, two] = (await onOneAndTwo(...args)).seconds;
    rounds.push({ one, two, gain: one / two });
  }
  const { one, two, gain } = rounds.sort((a, b) => a.gain - b.gain)[ROUNDS >> 1];
  return {
    'one thread, s': figure(one),
    'two threads, s': figure(two),
    gain: `${gain.toFixed(2)}x`,
    'least and most': [rounds[0], rounds.at(-1)].map((round) => round.gain.toFixed(2)).join(', '),
  };
}

export default Object.entries(COMMANDS).map(([name, args]) => [name, () => compared(args())]);
