import { InputError, type Place } from '../../../support/errors.ts';

export interface Macro {
  readonly parameters?: readonly { readonly name: string; readonly usual?: string }[];
  readonly body: string;
}

const STRING_OR_COMMENT = /`\\`"|`"|"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g;

const withoutComments = (text: string): string =>
  text.replace(STRING_OR_COMMENT, (found) => (found[0] === '/' ? ' ' : found));

/** The pieces between the commas of the list whose bracket opens before `start`, and the offset after it. */
function listAt(text: string, start: number, place: Place): { items: string[]; end: number } {
  const notable = new RegExp(`${STRING_OR_COMMENT.source}|[()[\\]{},]`, 'g');
  const items: string[] = [];
  let [depth, from] = [0, start];
  notable.lastIndex = start;
  for (let found = notable.exec(text); found; found = notable.exec(text)) {
    const [symbol] = found;
    if (depth === 0 && (symbol === ',' || symbol === ')')) {
      items.push(withoutComments(text.slice(from, found.index)).trim());
      from = notable.lastIndex;
      if (symbol === ')') return { items, end: from };
    } else if ('([{'.includes(symbol)) depth++;
    else if (')]}'.includes(symbol)) depth--;
  }
  throw new InputError('the arguments of this macro never end. Close them with ).', place);
}

/** From the text after `` `define ``. */
export function parseDefinition(given: string, place: Place): [name: string, Macro] {
  const text = withoutComments(given.replace(/\\[ \t]*\n/g, '\n'));
  const name = /^\w+/.exec(text)?.[0];
  if (!name) throw new InputError('`define names no macro. Give it a name.', place);
  if (text[name.length] !== '(') return [name, { body: text.slice(name.length).trim() }];
  const { items, end } = listAt(text, name.length + 1, place);
  const parameters = items.filter(Boolean).map((item) => {
    const [name, usual] = item.split(/\s*=\s*(.*)/s);
    return { name, usual };
  });
  return [name, { parameters, body: text.slice(end).trim() }];
}

/** What a macro stands for where its name ends at `at`, and the offset after its arguments. */
export function substitute(
  name: string,
  { parameters, body }: Macro,
  text: string,
  at: number,
  place: Place,
): { text: string; end: number } {
  const values = new Map<string, string>();
  let end = at;
  if (parameters) {
    const opening = /\s*\(/y;
    opening.lastIndex = at;
    const list = opening.test(text) ? listAt(text, opening.lastIndex, place) : undefined;
    const given = parameters.map(({ usual }, i) => list?.items[i] || (usual ?? list?.items[i]));
    if (!list || list.items.length > Math.max(parameters.length, 1) || given.includes(undefined))
      throw new InputError(
        `the macro \`${name} takes ${parameters.length} arguments. Give it as many.`,
        place,
      );
    for (const [i, value] of given.entries()) values.set(parameters[i].name, value as string);
    end = list.end;
  }
  const marks: Readonly<Record<string, string>> = { '``': '', '`"': '"', '`\\`"': '\\"' };
  const replaced = body.replace(/``|`\\`"|`"|"(?:[^"\\\n]|\\.)*"|[`'$]?[\w$]+/g, (found) =>
    found[0] === '`'
      ? (marks[found] ?? `\`${values.get(found.slice(1)) ?? found.slice(1)}`)
      : (values.get(found) ?? found),
  );
  return { text: replaced, end };
}
