import { LIMITS } from '../../support/limits.ts';
import { pathOf, type Recording, shortened, type Trace, WordStream } from './recording.ts';

const WORDS = /\n|\/\/.*|\/\*|\*+\/|"[^"\n]*"|[()]|(?:\\.|(?!\*+\/)[^\s()])+/g;

/** A list that is open, and for a signal the figures found in it. */
interface List {
  readonly words: string[];
  figures?: Map<string, number>;
}

/** Reads the nets and ports of a backward SAIF file, in one pass. State-dependent entries add up. */
export async function readSaif(file: string): Promise<Recording> {
  const words = new WordStream(file, WORDS);
  const traces = new Map<string, Trace>();
  const open: List[] = [];
  let [unit, duration, inComment, isWhole] = [1, 0, false, false];
  const keywordAt = (depth: number): string | undefined => open.at(depth)?.words[0]?.toUpperCase();
  const amount = ([name, text]: readonly string[]): number =>
    Number(text) >= 0 && Number.isFinite(Number(text))
      ? Number(text)
      : words.refuse(`${name} needs a number of 0 or more. Correct it.`);

  const close = ({ words: items, figures }: List): void => {
    const keyword = items[0]?.toUpperCase();
    const signal = open.find((list) => list.figures);
    if (signal && /^(T0|T1|TC)$/.test(keyword)) {
      signal.figures?.set(keyword, (signal.figures.get(keyword) ?? 0) + amount(items));
    } else if (figures) {
      const scopes = open
        .filter((_, depth) => keywordAt(depth) === 'INSTANCE')
        .map((list) => list.words.at(-1));
      const [toggles, timeHigh, timeLow] = ['TC', 'T1', 'T0'].map((name) => figures.get(name) ?? 0);
      for (const name of items)
        traces.set(pathOf([...scopes, name].join('/')).replaceAll('"', ''), { toggles, timeHigh, timeLow });
    } else if (open.length === 1) {
      if (keyword === 'TIMESCALE') unit = words.timescale(items.slice(1));
      if (keyword === 'DURATION') duration = amount(items);
      if (keyword === 'DIRECTION' && /forward/i.test(items[1]))
        words.refuse(
          'this is a forward SAIF file, which holds no activity. Give the one that the simulator wrote.',
        );
    }
    isWhole = open.length === 0;
  };

  await words.each((word) => {
    if (inComment || word === '/*') inComment = !word.endsWith('*/');
    else if (word.startsWith('//')) return;
    else if (word === '(') {
      const isSignal = !open.at(-1)?.figures && (keywordAt(-1) === 'NET' || keywordAt(-1) === 'PORT');
      if (open.push({ words: [], figures: isSignal ? new Map() : undefined }) > LIMITS.nesting)
        words.refuse(`lists nest deeper than the limit of ${LIMITS.nesting}. Flatten the design.`);
    } else if (open.length === 0)
      words.refuse(`"${shortened(word)}" stands outside (SAIFILE ...). Check the file.`);
    else if (word === ')') close(open.pop() as List);
    else open[open.length - 1].words.push(word);
  });
  if (!isWhole || open.length > 0) words.refuse('the file is cut short. Let the simulator finish it.');
  return { traces, duration: duration * unit };
}
