// Cuts a module into its items without parsing its expressions. That is enough to tell what it uses, declares and reads.

import { PRIMITIVES } from '../modules/syntax.ts';
import {
  after,
  delayAt,
  find,
  inside,
  isName,
  nameOf,
  split,
  type Token,
  type Tokens,
  wordsIn,
} from '../verilog/tokens.ts';

export type ItemKind =
  'parameter' | 'declaration' | 'assign' | 'gate' | 'instance' | 'process' | 'routine' | 'specify' | 'other';

export interface Item {
  readonly kind: ItemKind;
  /** The index of its first token in the module. */
  readonly at: number;
  /** Without a closing semicolon of its own. */
  readonly tokens: Tokens;
  /** It lies in a generate block, and so may count several times or not at all. */
  readonly isGenerated: boolean;
}

export interface Outline {
  readonly tokens: Tokens;
  readonly hasPorts: boolean;
  /** The lists in the header come first, as a `parameter` and a `declaration`. */
  readonly items: readonly Item[];
}

export const NETS: ReadonlySet<string> = wordsIn(
  'wire tri tri0 tri1 wand wor triand trior uwire supply0 supply1',
);
export const DIRECTIONS: ReadonlySet<string> = wordsIn('input output inout');
const PROCESSES = wordsIn('always always_comb always_ff always_latch initial final');
const ASSERTIONS = wordsIn('assert assume cover restrict');
const ENCLOSED = wordsIn('function task specify property sequence clocking class');
const SWITCHES = wordsIn(
  'bufif0 bufif1 notif0 notif1 nmos pmos cmos rnmos rpmos rcmos tran tranif0 tranif1 rtran pullup pulldown',
);
const OTHERS = wordsIn(
  'typedef import export genvar defparam specparam timeunit timeprecision bind let modport default',
);
const CASES = wordsIn('case casez casex');
const WITH_CONDITION = wordsIn('for while repeat foreach wait');
const QUALIFIERS = wordsIn('forever unique unique0 priority');

/** `tokens` run from `module` to `endmodule`. */
export function outlineOf(tokens: Tokens): Outline {
  const items: Item[] = [];
  const add = (kind: ItemKind, at: number, end: number, isGenerated = false): void => {
    items.push({ kind, at, tokens: tokens.slice(at, end), isGenerated });
  };
  let [at, hasPorts] = [2, false];
  for (; at < tokens.length && tokens[at].text !== ';'; at = after(tokens, at)) {
    if (tokens[at].text === 'import') at = find(tokens, ';', at);
    if (tokens[at]?.text !== '(') continue;
    const isParameters = tokens[at - 1].text === '#';
    add(isParameters ? 'parameter' : 'declaration', at + 1, after(tokens, at) - 1);
    hasPorts ||= !isParameters && inside(tokens, at).length > 0;
  }
  let [depth, isGuarded] = [0, false];
  while (at < tokens.length - 1) {
    const { text } = tokens[at];
    const label = labelEnd(tokens, at);
    if (text === 'begin' || text === 'end') {
      [depth, isGuarded] = [depth + (text === 'begin' ? 1 : -1), false];
      at += tokens[at + 1].text === ':' ? 3 : 1;
    } else if (text === 'for' || text === 'if' || CASES.has(text)) {
      [depth, isGuarded] = [depth + Number(CASES.has(text)), true];
      at = after(tokens, at + 1);
    } else if (/^(;|else|(end)?generate|endcase)$/.test(text)) {
      [depth, isGuarded] = [depth - Number(text === 'endcase'), text === 'else'];
      at++;
    } else if (label > at) at = label;
    else {
      const [kind, end] = itemAt(tokens, at);
      add(kind, at, end, depth > 0 || isGuarded);
      [at, isGuarded] = [tokens[end]?.text === ':' ? end + 2 : Math.max(end, at + 1), false];
    }
  }
  return { tokens, hasPorts, items };
}

/** The index after `name :` or the values of a case, or `at` if neither stands there. */
function labelEnd(tokens: Tokens, at: number): number {
  for (let next = at; next < tokens.length; next = after(tokens, next)) {
    const { text } = tokens[next];
    if (text === ':' && tokens[next + 1]?.text === ':') next++;
    else if (text === ':') return next + 1;
    else if (/^(;|=|<=|\?|@|begin)$/.test(text) || PROCESSES.has(text) || ENCLOSED.has(text)) break;
  }
  return at;
}

function itemAt(tokens: Tokens, at: number): [kind: ItemKind, end: number] {
  const { text } = tokens[at];
  if (PROCESSES.has(text)) return ['process', statementEnd(tokens, at + 1)];
  if (ASSERTIONS.has(text)) return ['other', statementEnd(tokens, at)];
  if (ENCLOSED.has(text)) {
    const kind = text === 'specify' ? text : text === 'function' || text === 'task' ? 'routine' : 'other';
    return [kind, find(tokens, `end${text}`, at) + 1];
  }
  const end = find(tokens, ';', at);
  if (text === 'parameter' || text === 'localparam') return ['parameter', end];
  if (text === 'assign') return [text, end];
  if (PRIMITIVES.has(text) || SWITCHES.has(text)) return ['gate', end];
  if (OTHERS.has(text) || text[0] === '$' || !isName(tokens[at])) return ['other', end];
  const own = tokens.slice(at, end);
  const isInstance = !NETS.has(text) && !DIRECTIONS.has(text) && find(own, '(') < find(own, '=');
  return [isInstance ? 'instance' : 'declaration', end];
}

/** The index after the statement that starts at `from`. */
export function statementEnd(tokens: Tokens, from: number): number {
  let [at, openIfs] = [from, 0];
  while (at < tokens.length) {
    const { text } = tokens[at];
    if (text === '@' || WITH_CONDITION.has(text)) at = after(tokens, at + 1);
    else if (text === '#') at = delayAt(tokens, at + 1).end;
    else if (QUALIFIERS.has(text)) at++;
    else if (text === 'if' || ASSERTIONS.has(text)) {
      at = after(tokens, find(tokens, '(', at));
      if (tokens[at]?.text === 'else') at++;
      else openIfs++;
    } else if (text !== 'begin' && tokens[at + 1]?.text === ':' && tokens[at + 2]?.text !== ':') at += 2;
    else {
      if (text === 'begin') at = nestedEnd(tokens, at, (word) => word === 'begin', 'end');
      else if (CASES.has(text)) at = nestedEnd(tokens, at, (word) => CASES.has(word), 'endcase');
      else at = find(tokens, ';', at) + 1;
      if (text === 'begin' && tokens[at]?.text === ':') at += 2;
      if (openIfs === 0 || tokens[at]?.text !== 'else') return at;
      at++;
      openIfs--;
    }
  }
  return at;
}

function nestedEnd(tokens: Tokens, from: number, opens: (word: string) => boolean, closer: string): number {
  let [at, depth] = [from, 0];
  do {
    const { text } = tokens[at++];
    depth += opens(text) ? 1 : text === closer ? -1 : 0;
  } while (depth > 0 && at < tokens.length);
  return at;
}

/** One name of a declaration, such as `b = 1` in `reg [3:0] a, b = 1`. */
export interface Declarator {
  readonly token: Token;
  readonly name: string;
  /** What stands before the name, or before the last name that had anything there. */
  readonly head: Tokens;
  readonly isArray: boolean;
  readonly value?: Tokens;
  /** The last token of it all. */
  readonly last: Token;
}

export function declaratorsOf(tokens: Tokens): Declarator[] {
  let head: Tokens = [];
  return split(tokens).flatMap((piece) => {
    const equals = find(piece, '=');
    let named = -1;
    for (let at = 0; at < equals; at = after(piece, at)) if (isName(piece[at])) named = at;
    if (named < 0) return [];
    if (named > 0) head = piece.slice(0, named);
    const [token, last] = [piece[named], piece[piece.length - 1]];
    const value = equals < piece.length ? piece.slice(equals + 1) : undefined;
    return { token, name: nameOf(token), head, isArray: named + 1 < equals, value, last };
  });
}

/** The packages that a text names, each with a token that does so. */
export function packagesIn(tokens: Tokens): Token[] {
  return tokens.filter(
    (token, i) => isName(token) && tokens[i + 1]?.text === ':' && tokens[i + 2]?.text === ':',
  );
}
