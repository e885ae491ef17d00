// Where simulators and synthesis read the same RTL differently. Yosys builds the gates without a word, so we say it.

import { InputError, located } from '../../support/errors.ts';
import {
  after,
  find,
  inside,
  isName,
  nameOf,
  type Token,
  type Tokens,
  textOf,
  wordsIn,
} from '../verilog/tokens.ts';
import { declaratorsOf, type Item, NETS, type Outline } from './outline.ts';

/** One mention of a name. */
interface Access {
  readonly name: string;
  readonly token: Token;
  /** Its indices, as written. */
  readonly select: string;
  readonly write?: 'blocking' | 'deferred';
}

interface Process {
  readonly item: Item;
  readonly trigger: 'once' | 'edge' | 'list' | 'star' | 'implied' | 'none';
  readonly listed: readonly Access[];
  readonly accesses: readonly Access[];
}

const VALUE_FUNCTIONS = wordsIn('$signed $unsigned $countones $onehot $onehot0');
const BLOCKING = /^(=|[-+*/%&|^]=|<<<?=|>>>?=|\+\+)$/;

/** Throws for what is no logic at all, and returns a caveat for each place where gates and simulators may differ. */
export function pitfallsOf({ items }: Outline): string[] {
  const ofKind = (kind: Item['kind']): Item[] => items.filter((item) => item.kind === kind);
  const routines = new Map(ofKind('routine').map(({ tokens }) => [routineName(tokens), tokens]));
  const tasks = new Set(
    [...routines].filter(([, tokens]) => tokens[0].text === 'task').map(([name]) => name),
  );
  const processes = ofKind('process').map((item) => processOf(item, tasks));
  const declarators = ofKind('declaration').flatMap(({ tokens }) => declaratorsOf(tokens));
  const isNet = ({ head }: (typeof declarators)[number]): boolean =>
    head.some(({ text }) => NETS.has(text) || text === 'input');

  const writtenBy = (some: readonly Process[]): string[] =>
    some.flatMap(({ accesses }) => accesses.filter(({ write }) => write).map(({ name }) => name));
  const once = processes.filter(({ trigger }) => trigger === 'once');
  const running = processes.filter((process) => !once.includes(process));
  const initialised = declarators.filter((each) => each.value && !isNet(each));
  const [signals, changed] = [new Set(declarators.map(({ name }) => name)), new Set(writtenBy(running))];
  const fixed = new Set(
    [...writtenBy(once), ...initialised.map(({ name }) => name)].filter((name) => !changed.has(name)),
  );
  const varies = ({ name, write }: Access): boolean => !write && signals.has(name) && !fixed.has(name);

  for (const { name, value = [] } of initialised)
    refuseOnce(`the initial value of ${name}`, accessesIn(value).find(varies));
  for (const process of processes) {
    const written = new Set(writtenBy([process]));
    if (![...written].some((name) => signals.has(name))) continue;
    const { trigger, item } = process;
    if (trigger === 'none' || (trigger === 'once' && item.tokens.some(waits)))
      throw new InputError(
        'this block waits or runs by itself, which no gate can do. Use always @* or a clock edge.',
        item.tokens[0],
      );
    if (trigger === 'once')
      refuseOnce(
        'this initial block',
        process.accesses.find((each) => varies(each) && !written.has(each.name)),
      );
  }

  /** What the functions and tasks that are called read behind the caller's back. */
  const hiddenReads = (accesses: readonly Access[]): Access[] => {
    const called = new Set(accesses.map(({ name }) => name).filter((name) => routines.has(name)));
    const reads: Access[] = [];
    for (const name of called) {
      const body = routines.get(name) as Tokens;
      const own = localsOf(body);
      for (const access of accessesIn(body)) {
        if (routines.has(access.name)) called.add(access.name);
        else if (varies(access) && !own.has(access.name)) reads.push(access);
      }
    }
    return reads;
  };
  const assignments = [
    ...ofKind('assign').map(({ tokens }) => tokens),
    ...declarators.filter(isNet).flatMap(({ value }) => (value ? [value] : [])),
  ];
  const continuous = assignments.map(
    (tokens): Process => ({
      item: { kind: 'assign', at: 0, tokens, isGenerated: false },
      trigger: 'star',
      listed: [],
      accesses: routines.size > 0 ? accessesIn(tokens) : [],
    }),
  );
  const clocked = running.filter(({ trigger }) => trigger === 'edge');
  return [
    ...[...running, ...continuous].flatMap((process) =>
      deafness(process, varies, hiddenReads(process.accesses)),
    ),
    ...running.flatMap((process) => (process.trigger === 'edge' ? [] : staleRead(process, signals))),
    ...clocked.flatMap((process) => race(process, clocked, signals)),
  ];
}

function refuseOnce(what: string, read?: Access): void {
  if (!read) return;
  const cause = `${what} reads ${read.name}, but is worked out only once, at time 0`;
  throw new InputError(`${cause}. For logic, use assign or always @*.`, read.token);
}

const waits = ({ text }: Token): boolean =>
  text === '#' || text === '@' || text === 'wait' || text === 'forever';

function routineName(tokens: Tokens): string {
  return nameOf(tokens[Math.min(find(tokens, '('), find(tokens, ';')) - 1]);
}

/** The names that a function or task declares or writes. */
function localsOf(body: Tokens): Set<string> {
  const ports = find(body, '(') < find(body, ';') ? [inside(body, find(body, '('))] : [];
  for (const [at, { text }] of body.entries())
    if (ports.length === 0 || at > find(body, ';'))
      if (/^(input|output|inout|reg|logic|integer|int|bit)$/.test(text))
        ports.push(body.slice(at, find(body, ';', at)));
  const written = accessesIn(body).filter(({ write }) => write);
  return new Set([...ports.flatMap(declaratorsOf), ...written].map(({ name }) => name));
}

function processOf(item: Item, tasks: ReadonlySet<string>): Process {
  const { tokens } = item;
  const keyword = tokens[0].text;
  const at = tokens[1]?.text === 'begin' && tokens[2]?.text === '@' ? 2 : 1;
  if (keyword === 'initial' || keyword === 'final' || tokens[at]?.text !== '@') {
    const trigger = keyword === 'always' ? 'none' : keyword.startsWith('always') ? 'implied' : 'once';
    return { item, trigger, listed: [], accesses: accessesIn(tokens, tasks) };
  }
  const list = tokens.slice(at + 1, after(tokens, at + 1));
  const has = (pattern: RegExp): boolean => list.some(({ text }) => pattern.test(text));
  const trigger = has(/^(pos|neg)?edge$/) ? 'edge' : has(/^\*$/) && list.length <= 3 ? 'star' : 'list';
  return {
    item,
    trigger,
    listed: accessesIn(list),
    accesses: accessesIn(tokens.slice(at + 1 + list.length), tasks),
  };
}

/** The names in some statements, in the order written. What is only printed or asserted is left out. */
function accessesIn(tokens: Tokens, tasks?: ReadonlySet<string>): Access[] {
  const accesses: Access[] = [];
  const targets = new Map<number, Access['write']>();
  let [depth, isAssigning] = [0, false];
  const writeAt = (at: number): Access['write'] => {
    const text = tokens[at]?.text ?? '';
    return BLOCKING.test(text)
      ? 'blocking'
      : text === '<=' && depth === 0 && !isAssigning
        ? 'deferred'
        : undefined;
  };
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const { text } = token;
    const isCheck =
      (text[0] === '$' && !VALUE_FUNCTIONS.has(text) && !text.startsWith('$readmem')) || text === 'assert';
    if (isCheck && tokens[at + 1]?.text === '(') at = after(tokens, at + 1) - 1;
    else if (
      text === '{' ||
      ((tasks?.has(text) || text.startsWith('$readmem')) && tokens[at + 1]?.text === '(')
    ) {
      const open = text === '{' ? at : at + 1;
      const end = after(tokens, open);
      const write = text === '{' ? writeAt(end) : 'blocking';
      for (
        let each = open + 1;
        write && each < end;
        each = tokens[each].text === '[' ? after(tokens, each) : each + 1
      )
        targets.set(each, write);
      if (text !== '{') accesses.push({ name: text, token, select: '' });
    } else if (text === '(' || text === '[') depth++;
    else if (text === ')' || text === ']') depth--;
    else if (depth === 0 && text === ';') isAssigning = false;
    else if (depth === 0 && writeAt(at)) isAssigning = true;
    else if (isName(token) && tokens[at - 1]?.text !== '.') {
      let end = at + 1;
      while (tokens[end]?.text === '[' || tokens[end]?.text === '.')
        end = tokens[end].text === '.' ? end + 2 : after(tokens, end);
      accesses.push({
        name: nameOf(token),
        token,
        select: textOf(tokens.slice(at + 1, end)),
        write: targets.get(at) ?? writeAt(end),
      });
    }
  }
  return accesses;
}

/** A block that does not wake for all that it reads. */
function deafness(
  { item, trigger, listed, accesses }: Process,
  varies: (access: Access) => boolean,
  hidden: Access[],
): string[] {
  if (
    (trigger !== 'list' && trigger !== 'star') ||
    !(item.kind === 'assign' || accesses.some(({ write }) => write))
  )
    return [];
  const reads = accesses.filter(varies);
  const own = new Set(accesses.filter(({ write }) => write === 'blocking').map(({ name }) => name));
  const heard = trigger === 'star' ? reads.map((read) => ({ ...read, select: '' })) : listed;
  const missing = new Set(
    [...reads, ...hidden]
      .filter((read) => !own.has(read.name) && !isHeard(read, heard))
      .map(({ name }) => name),
  );
  const differ = 'so simulators keep an old value where the gates follow';
  if (missing.size > 0) {
    const names = [...missing].slice(0, 6).join(', ');
    const message =
      trigger === 'list'
        ? `the sensitivity list lacks ${names}, ${differ}. Write always @*.`
        : `this is not sensitive to ${names}, which only a function or task reads, ${differ}. Pass it as an argument.`;
    return [located(message, item.tokens[0])];
  }
  if (item.kind === 'assign' || trigger === 'list' || reads.some(({ name }) => !own.has(name))) return [];
  return [
    located(
      'this block is sensitive to nothing, so simulators may never run it. Use assign.',
      item.tokens[0],
    ),
  ];
}

/** Indices that are not plain numbers get the benefit of the doubt. */
function isHeard({ name, select }: Access, listed: readonly Access[]): boolean {
  const boundsOf = (text: string): number[] | undefined =>
    /^\[(\d+)(?::(\d+))?\]$/.exec(text.replaceAll(' ', ''))?.slice(1).filter(Boolean).map(Number);
  const ranges = listed.filter((each) => each.name === name).map((each) => boundsOf(each.select));
  if (ranges.length === 0 || ranges.includes(undefined)) return ranges.length > 0;
  if (select === '') return ranges.length > 1 || ranges[0]?.length === 2;
  return (boundsOf(select) ?? []).every((bit) =>
    ranges.some((range = []) => Math.min(...range) <= bit && bit <= Math.max(...range)),
  );
}

/** A block of logic that reads a variable before it sets it. */
function staleRead({ accesses }: Process, signals: ReadonlySet<string>): string[] {
  const first = new Map(accesses.toReversed().map((access) => [access.name, access]));
  const late = accesses.find(
    ({ name, write, select }) =>
      write === 'blocking' && !select && signals.has(name) && !first.get(name)?.write,
  );
  if (!late) return [];
  const cause = `${late.name} is read before the block sets it, so simulators use its old value and the gates its new one`;
  return [located(`${cause}. Set it first.`, first.get(late.name)?.token)];
}

/** A register that is set with `=`, and read at the same edge by another block. */
function race(writer: Process, clocked: readonly Process[], signals: ReadonlySet<string>): string[] {
  const [clock] = writer.listed.filter(({ name }) => signals.has(name));
  const readsOnly = ({ accesses, listed }: Process, name: string): boolean => {
    const mentions = accesses.filter((access) => access.name === name);
    return (
      mentions.length > 0 &&
      !mentions.some(({ write }) => write) &&
      listed.some((each) => each.name === clock?.name)
    );
  };
  const set = new Map(
    writer.accesses
      .filter(({ write, name }) => write === 'blocking' && signals.has(name))
      .map((each) => [each.name, each]),
  );
  const raced = [...set.values()].find(({ name }) => clocked.some((other) => readsOnly(other, name)));
  if (!raced) return [];
  const cause = `${raced.name} is set with = and read by another block at the same edge, which in simulators is a race`;
  return [located(`${cause}. The gates read its old value. Use <=.`, raced.token)];
}
