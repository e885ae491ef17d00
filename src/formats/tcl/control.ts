import { chunks } from '../../support/lists.ts';
import { isInteger } from './expressions.ts';
import {
  ensemble,
  Jump,
  optionsOf,
  refuse,
  ScriptError,
  type TclCommand,
  truth,
  type Use,
} from './interpreter.ts';
import { globOf, regularExpression } from './patterns.ts';
import { TclScanner } from './syntax.ts';
import { elementsOf, textOf, Unsupported, type Value } from './values.ts';
import { Frame } from './variables.ts';

/** Runs the body of a loop once. Undefined if it breaks out. */
function turn(use: Use): Value | undefined {
  try {
    return [use.tcl.body(use, use.given.length - 1)];
  } catch (jump) {
    if (!(jump instanceof Jump) || jump.kind === 'return' || jump.kind === 'exit') throw jump;
    return jump.kind === 'continue' ? [] : undefined;
  }
}

function needs(use: Use, fits: boolean, form: string): void {
  if (!fits) refuse(use, `has the wrong number of words. Write ${use.name} ${form}.`);
}

/** Gives the results of the turns. */
const forEach: TclCommand = (use) => {
  needs(use, use.given.length >= 3 && use.given.length % 2 === 1, 'name list body');
  const lists = chunks(use.given.slice(0, -1), 2).map((pair) => pair.map(elementsOf));
  if (lists.some(([names]) => names.length === 0)) refuse(use, 'needs a variable. Name one.');
  const results: Value[] = [];
  for (let i = 0; lists.some(([names, values]) => i * names.length < values.length); i++) {
    for (const [names, values] of lists)
      for (const [j, name] of names.entries()) use.tcl.set(name, values[i * names.length + j] ?? '');
    const result = turn(use);
    if (!result) break;
    results.push(...elementsOf(result));
  }
  return results;
};

function inFrame(use: Use, frame: Frame, work: () => Value): Value {
  const outer = use.tcl.frame;
  use.tcl.frame = frame;
  try {
    return work();
  } finally {
    use.tcl.frame = outer;
  }
}

function procedure(definition: Use): TclCommand {
  const parameters = elementsOf(definition.given[1]).map((each) => elementsOf(each).map(textOf));
  const takesRest = parameters.at(-1)?.[0] === 'args';
  return (use) =>
    inFrame(use, new Frame(use.tcl.frame), () => {
      const form = parameters.map(([name]) => name).join(' ');
      needs(use, takesRest || use.given.length <= parameters.length, form);
      for (const [i, [name, otherwise]] of parameters.entries()) {
        const value =
          takesRest && i === parameters.length - 1 ? use.given.slice(i) : (use.given[i] ?? otherwise);
        needs(use, value !== undefined, form);
        use.tcl.set(name, value);
      }
      try {
        return use.tcl.body(definition, 2);
      } catch (jump) {
        if (jump instanceof Jump && jump.kind === 'return') return jump.value;
        throw jump;
      }
    });
}

/** The frame that the first word of `upvar` or `uplevel` names, or else the caller's; and the other words. */
function levelOf(use: Use): [Frame, readonly Value[]] {
  const [, absolute, count] = /^(#?)(\d+)$/.exec(textOf(use.given[0])) ?? [];
  let frame: Frame | undefined = use.tcl.frame;
  const level = absolute ? Number(count) : frame.level - Number(count ?? 1);
  while (frame && frame.level !== level) frame = frame.caller;
  return [
    frame ?? refuse(use, 'names a level that there is not. Correct it.'),
    use.given.slice(count ? 1 : 0),
  ];
}

/** Words that hold handles are one command, in which those are kept. */
function evaluate({ tcl, place }: Use, words: readonly Value[]): Value {
  const isText = words.every((word) => typeof word === 'string');
  if (isText || words.some((word) => typeof word === 'string' && /[[$;\n]/.test(word)))
    return tcl.evaluate(words.map(textOf).join(' '), place);
  const [name, ...given] = words.flatMap(elementsOf);
  return tcl.invoke(name, given, [], place);
}

const nothing =
  (command: (use: Use) => unknown): TclCommand =>
  (use) => {
    command(use);
    return '';
  };

const jump =
  (kind: Jump['kind']): TclCommand =>
  (use) => {
    if (use.given.length > 1)
      refuse(use, `${use.given.map(textOf).join(' ').slice(0, 200)} stops the file here.`);
    throw new Jump(kind, use.given[0]);
  };

/** Variables, branches, loops and procedures. */
export const CONTROL: Readonly<Record<string, TclCommand>> = {
  set(use) {
    const [name, value] = use.given;
    needs(use, use.given.length === 1 || use.given.length === 2, 'name value');
    return value === undefined ? use.tcl.get(textOf(name), use.place) : use.tcl.set(name, value);
  },
  unset: nothing(({ tcl: { frame }, given }) => {
    for (const name of given.map(textOf)) {
      const [variables, key] = frame.locate(name);
      for (const each of [key, ...frame.keysOf(name).map((index) => `${key}(${index})`)])
        variables.delete(each);
    }
  }),
  incr(use) {
    const [name, step = '1'] = use.given.map(textOf);
    needs(use, name !== undefined, 'name');
    const old = use.tcl.has(name) ? textOf(use.tcl.get(name, use.place)) : '0';
    if (!isInteger(old) || !isInteger(step)) refuse(use, 'needs whole numbers. Use expr.');
    return use.tcl.set(name, String(Number(old) + Number(step)));
  },
  expr: ({ tcl, given, place }) => tcl.expression(given.map(textOf).join(' '), place),
  subst: (use) => {
    const [, [text]] = optionsOf(use, '', 1);
    return use.tcl.substitute(
      new TclScanner(textOf(text), use.place.file, use.place.line).template(),
      use.place,
    );
  },

  if(use) {
    const parts = [...use.given.keys()].filter(
      (i) => !['then', 'else', 'elseif'].includes(textOf(use.given[i])),
    );
    needs(use, parts.length >= 2, 'condition body');
    let at = 0;
    while (at + 1 < parts.length && !use.tcl.holds(use.given[parts[at]], use.place)) at += 2;
    return at < parts.length ? use.tcl.body(use, parts[at + 1] ?? parts[at]) : '';
  },
  switch(use) {
    const [options, [subject, ...rest]] = optionsOf(use, 'exact glob regexp', 2);
    const cases = chunks((rest.length === 1 ? elementsOf(rest[0]) : rest).map(textOf), 2);
    const fits = ([pattern]: string[], i: number): boolean => {
      if (pattern === 'default' && i === cases.length - 1) return true;
      if (options.has('regexp')) return regularExpression(pattern)(textOf(subject)).find();
      return options.has('glob') ? globOf(pattern)(textOf(subject)) : pattern === textOf(subject);
    };
    const first = cases.findIndex(fits);
    const chosen = cases.find(([, body], i) => first >= 0 && i >= first && body !== '-');
    return use.tcl.evaluate(chosen?.[1] ?? '', use.place);
  },
  foreach: nothing(forEach),
  foreach_in_collection: nothing(forEach),
  lmap: forEach,
  while: nothing((use) => {
    needs(use, use.given.length === 2, 'condition body');
    while (use.tcl.holds(use.given[0], use.place) && turn(use));
  }),
  for: nothing((use) => {
    needs(use, use.given.length === 4, 'start condition step body');
    for (use.tcl.body(use, 0); use.tcl.holds(use.given[1], use.place) && turn(use); ) use.tcl.body(use, 2);
  }),
  break: jump('break'),
  continue: jump('continue'),
  return: jump('return'),
  exit: jump('exit'),

  proc: nothing((use) => {
    needs(use, use.given.length === 3, 'name parameters body');
    use.tcl.commands.set(textOf(use.given[0]).replace(/^::/, ''), procedure(use));
  }),
  global: nothing(({ tcl: { frame }, given }) => {
    for (const name of given.map(textOf)) frame.link(name, frame.top, name);
  }),
  upvar: nothing((use) => {
    const [frame, names] = levelOf(use);
    for (const [other, own = other] of chunks(names.map(textOf), 2)) use.tcl.frame.link(own, frame, other);
  }),
  uplevel(use) {
    const [frame, words] = levelOf(use);
    return inFrame(use, frame, () => evaluate(use, words));
  },
  eval: (use) => evaluate(use, use.given),
  error: (use) => refuse(use, `stops the file here: ${textOf(use.given[0]).slice(0, 200)}`),
  catch(use) {
    const finish = (code: number, result: Value): string => {
      if (use.given.length > 1) use.tcl.set(use.given[1], result);
      return String(code);
    };
    try {
      return finish(0, use.tcl.body(use, 0));
    } catch (error) {
      if (error instanceof ScriptError) return finish(1, error.message);
      if (!(error instanceof Jump) || error.kind === 'exit') throw error;
      return finish(2 + ['return', 'break', 'continue'].indexOf(error.kind), error.value);
    }
  },

  array: ensemble({
    set: nothing(({ tcl, given: [name, pairs] }) => {
      for (const [key, value] of chunks(elementsOf(pairs), 2))
        tcl.set(`${textOf(name)}(${textOf(key)})`, value);
    }),
    get: (use) =>
      keysOf(use).flatMap((key) => [key, use.tcl.get(`${textOf(use.given[0])}(${key})`, use.place)]),
    names: (use) => keysOf(use),
    size: (use) => String(keysOf(use).length),
    exists: (use) => truth(keysOf(use).length > 0),
  }),
  info: ensemble({
    exists: ({ tcl, given: [name] }) =>
      truth(tcl.has(textOf(name)) || tcl.frame.keysOf(textOf(name)).length > 0),
    script: ({ tcl }) => tcl.file,
  }),
  // What a script prints is dropped.
  puts({ given }) {
    const channel =
      given
        .map(textOf)
        .filter((word) => word !== '-nonewline')
        .at(-2) ?? 'stdout';
    if (channel !== 'stdout' && channel !== 'stderr') throw new Unsupported('no file is written');
    return '';
  },
  echo: () => '',
};

function keysOf({ tcl, given: [name, pattern = '*'] }: Use): string[] {
  return tcl.frame.keysOf(textOf(name)).filter(globOf(textOf(pattern)));
}
