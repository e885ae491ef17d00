// The one description of a kernel, from which every back end makes its code: a tree of statements over one memory.

import { times } from '../../support/lists.ts';
import { WORD_BYTES } from './memory.ts';
import type { Part } from './plan.ts';

/** How wide a vector is depends on its routine. */
export type Type = 'i32' | 'i64' | 'vector';

export type Operator =
  | ('constant' | 'local' | 'load' | 'loadByte')
  | (
      | 'add'
      | 'subtract'
      | 'multiply'
      | 'and'
      | 'andNot'
      | 'or'
      | 'xor'
      | 'not'
      | 'shiftLeft'
      | 'shiftRight'
      | 'select'
    )
  | (
      | 'equal'
      | 'differ'
      | 'less'
      | 'greater'
      | 'below'
      | 'any'
      | 'ones'
      | 'widen'
      | 'spread'
      | 'half'
      | 'total'
    )
  | ('addLongs' | 'lookUp' | 'sumBytes');

/** It has no effects, so a back end may compute it in any order, or twice. */
export interface Value {
  readonly op: Operator;
  readonly type: Type;
  readonly operands: readonly Value[];
  /** A constant, the index of a variable, an offset in bytes or the length of a shift. */
  readonly number: number;
  /** The 32-bit integers that a constant vector repeats. */
  readonly pattern?: readonly number[];
}

/** A variable, which starts at 0. */
export interface Local extends Value {
  set(value: Value): Code;
}

export type Statement =
  | { readonly does: 'set'; readonly local: Value; readonly value: Value }
  | { readonly does: 'store' | 'count'; readonly place: Value; readonly value: Value }
  | { readonly does: 'branch'; readonly value: Value; readonly body: Code; readonly otherwise: Code }
  | { readonly does: 'loop'; readonly value: Value; readonly body: Code }
  | { readonly does: 'return' | 'grow'; readonly value: Value }
  | Call;

/** Calls the only one of some routines, or the one at an index. */
export interface Call {
  readonly does: 'call';
  readonly routines: readonly Routine[];
  readonly index?: Value;
  readonly given: readonly Value[];
  readonly local?: Value;
}

export type Code = Statement | readonly Code[];

export const MOST_PARAMETERS = 4;

/** A function of 32-bit integers, which are its first variables. It returns one, 0 unless it says otherwise. */
export interface Procedure {
  readonly parameters: number;
  readonly vectorBytes: number;
  readonly locals: readonly Type[];
  readonly body: Code;
}

/** Straight-line logic is too long for a tree, and has a form of its own. */
export type Routine = Procedure | Part;

export type MakeLocal = (type: Type) => Local;

const operator =
  (op: Operator, type: Type) =>
  (...operands: Value[]): Value => ({ op, type, operands, number: 0 });
const withNumber =
  (op: Operator, type: Type) =>
  (operand: Value, number = 0): Value => ({ op, type, operands: [operand], number });

function common(type: Type) {
  const load = withNumber('load', type);
  return {
    load,
    store: (address: Value, value: Value, offset = 0): Code => ({
      does: 'store',
      place: load(address, offset),
      value,
    }),
    add: operator('add', type),
    and: operator('and', type),
    or: operator('or', type),
    xor: operator('xor', type),
  };
}

function integer(type: Type) {
  return {
    ...common(type),
    of: (value: number): Value => ({ op: 'constant', type, operands: [], number: value | 0 }),
    subtract: operator('subtract', type),
    shiftLeft: operator('shiftLeft', type),
    shiftRight: operator('shiftRight', type),
  };
}

/** `select(a, b, condition)` is `condition ? a : b`. `less` and `greater` are signed, and `below` is not. */
export const i32 = {
  ...integer('i32'),
  multiply: operator('multiply', 'i32'),
  loadByte: withNumber('loadByte', 'i32'),
  isZero: (value: Value): Value => i32.equal(value, i32.of(0)),
  equal: operator('equal', 'i32'),
  less: operator('less', 'i32'),
  greater: operator('greater', 'i32'),
  below: operator('below', 'i32'),
  select: operator('select', 'i32'),
};

export const i64 = {
  ...integer('i64'),
  widen: operator('widen', 'i64'),
  differ: operator('differ', 'i32'),
  ones: operator('ones', 'i64'),
};

/** Bitwise on all lanes; `add` and the shifts work on 32-bit integers. `andNot(a, b)` inverts b. */
export const vector = {
  ...common('vector'),
  of: (...pattern: number[]): Value => ({ op: 'constant', type: 'vector', operands: [], number: 0, pattern }),
  spread: operator('spread', 'vector'),
  not: operator('not', 'vector'),
  andNot: operator('andNot', 'vector'),
  select: operator('select', 'vector'),
  any: operator('any', 'i32'),
  shiftLeft: withNumber('shiftLeft', 'vector'),
  shiftRight: withNumber('shiftRight', 'vector'),
};

/** The pieces of a population count, each for the widths that `tally` uses it at. A long has 64 bits. */
export const longs = {
  half: withNumber('half', 'i64'),
  add: operator('addLongs', 'vector'),
  ones: operator('ones', 'vector'),
  /** For each byte of the second operand, the byte of the first at that index. */
  lookUp: operator('lookUp', 'vector'),
  sumBytes: (bytes: Value): Value => operator('sumBytes', 'vector')(bytes, vector.of(0)),
  total: operator('total', 'i64'),
};

export const least = (a: Value, b: Value): Value => i32.select(a, b, i32.less(a, b));
export const plus = (a: Value, amount: number): Value => i32.add(a, i32.of(amount));
export const increase = (local: Local, step: number): Code => local.set(plus(local, step));

/** Adds a 64-bit integer to a count that is kept as a float, which JavaScript reads without `bigint`. */
export function addToCount(address: Value, amount: Value, offset = 0): Code {
  return { does: 'count', place: i64.load(address, offset), value: amount };
}

export function when(condition: Value, body: Code, otherwise: Code = []): Code {
  return { does: 'branch', value: condition, body, otherwise };
}

export const doWhile = (body: Code, condition: Value): Code => ({ does: 'loop', value: condition, body });
export const whileTrue = (condition: Value, body: Code): Code => when(condition, doWhile(body, condition));
/** Runs at least once. */
export const upTo = (at: Local, end: Value, step: number, body: Code): Code =>
  doWhile([body, increase(at, step)], i32.less(at, end));
/** Doubles the memory until it holds an address, or lets the next access trap. Only WebAssembly can. */
export const growMemory = (address: Value): Code => ({ does: 'grow', value: address });
export const giveBack = (value: Value): Code => ({ does: 'return', value });

export function call(routine: Routine, given: readonly (Value | number)[], local?: Local): Code {
  const values = given.map((each) => (typeof each === 'number' ? i32.of(each) : each));
  return { does: 'call', routines: [routine], given: values, local };
}

/** Calls the routine at an index with a variable, and sets that to the result. */
export function callOneOf(routines: readonly Routine[], index: Value, local: Local): Code {
  return { does: 'call', routines, index, given: [local], local };
}

/** A function whose body `write` gives. It gets a maker of variables, then the parameters. */
export function routine(
  { parameters, vectorBytes = WORD_BYTES }: { readonly parameters: number; readonly vectorBytes?: number },
  write: (local: MakeLocal, ...parameters: Local[]) => Code,
): Procedure {
  const locals: Type[] = [];
  const make = (type: Type): Local => {
    const local: Local = {
      op: 'local',
      type,
      operands: [],
      number: locals.push(type) - 1,
      set: (value) => ({ does: 'set', local, value }),
    };
    return local;
  };
  const body = write(make, ...times(parameters, () => make('i32')));
  return { parameters, vectorBytes, locals, body };
}

export function statementsOf(code: Code, found: Statement[] = []): Statement[] {
  if ('does' in code) found.push(code);
  else for (const part of code) statementsOf(part, found);
  return found;
}

export function callsIn(routine: Routine): Call[] {
  const search = (code: Code): Call[] =>
    statementsOf(code).flatMap((statement) => {
      if (statement.does === 'branch') return search([statement.body, statement.otherwise]);
      return statement.does === 'loop'
        ? search(statement.body)
        : statement.does === 'call'
          ? [statement]
          : [];
    });
  return 'body' in routine ? search(routine.body) : [];
}
