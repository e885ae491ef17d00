import type { CellType } from '../../netlist/cells.ts';
import { InputError } from '../../support/errors.ts';
import { cached } from '../../support/lists.ts';
import { declaratorsOf, type Outline, outlineOf } from '../behavioural/outline.ts';
import { Module } from '../modules/module.ts';
import type { Expanded } from './directives/preprocess.ts';
import { Lexer, type Position, type Timescale } from './lexer.ts';
import { ModuleParser } from './parser.ts';
import { primitiveOf } from './primitive-table.ts';
import { nameOf, type Token, type Tokens, textOf, tokensBetween, wordsIn } from './tokens.ts';

/** A module, a package or the like. One that cannot be read is only marked, since the design may not need it. */
export interface Unit extends Position {
  readonly kind: string;
  readonly name: string;
  readonly source: Source;
  readonly end: number;
  /** Set for a module that is a netlist. */
  readonly module?: Module;
  /** Why a module is not. */
  readonly error?: InputError;
  /** Set for the model of a library's cell that cannot be read. Only the order of its ports counts. */
  readonly isSetAside?: boolean;
}

/** What a Verilog file holds. */
export interface Source extends Expanded {
  readonly units: readonly Unit[];
  /** The declarations that lie in no unit. */
  readonly loose: Tokens;
}

const UNITS = wordsIn('module macromodule primitive package interface program class config checker');
const LOOSE = wordsIn(
  'import export typedef parameter localparam function task timeunit timeprecision const let bind virtual',
);

/** `timescale` holds until the text sets its own. */
export function parseSource(expanded: Expanded, timescale?: Timescale): Source {
  const { file, text } = expanded;
  const [units, loose]: [Unit[], Token[]] = [[], []];
  const source = { ...expanded, units, loose };
  const lexer = new Lexer(text, { file, start: 0, line: 1, timescale });
  const isAtUnit = (): boolean => lexer.kind === 'word' && UNITS.has(lexer.text);
  while (lexer.kind !== 'end') {
    const { position } = lexer;
    if (isAtUnit()) units.push({ ...position, ...parseUnit(lexer), source });
    else if (LOOSE.has(lexer.text)) {
      do lexer.advance();
      while ((lexer.kind as string) !== 'end' && !isAtUnit());
      for (const token of tokensBetween(text, position, lexer.start)) loose.push(token);
    } else if (!lexer.take(';')) {
      const missing = expanded.remarks.findLast(({ offset, error }) => error && offset <= lexer.start);
      if (missing) throw missing.error;
      lexer.refuse('"module"');
    }
  }
  return source;
}

function parseUnit(lexer: Lexer): Pick<Unit, 'kind' | 'name' | 'end' | 'module' | 'error'> {
  const { file, line } = lexer;
  const kind = lexer.advance().replace('macro', '');
  if (!lexer.take('automatic')) lexer.take('static');
  const name = lexer.name();
  let [module, error]: [Module?, InputError?] = [];
  try {
    if (kind === 'module') {
      module = new Module(name, file, line);
      new ModuleParser(lexer, module).parse();
    }
  } catch (thrown) {
    if (!(thrown instanceof InputError) || lexer.kind === 'end') throw thrown;
    [module, error] = [undefined, thrown];
  }
  while (!lexer.is(`end${kind}`)) {
    if (lexer.kind === 'end' || lexer.is('module')) lexer.refuse(`"end${kind}"`);
    lexer.advance();
  }
  const end = lexer.at;
  lexer.advance();
  if (lexer.take(':')) lexer.name();
  return { kind, name, end, module, error };
}

export const tokensOf: (unit: Unit) => Tokens = cached((unit: Unit) =>
  tokensBetween(unit.source.text, unit, unit.end),
);
export const outline: (unit: Unit) => Outline = cached((unit: Unit) => outlineOf(tokensOf(unit)));
export const cellOf: (unit: Unit) => CellType = cached((unit: Unit) =>
  primitiveOf(unit.name, tokensOf(unit)),
);

export const isSame = (a: Unit, b: Unit): boolean =>
  a === b || textOf(tokensOf(a)).replaceAll(' ', '') === textOf(tokensOf(b)).replaceAll(' ', '');

export const hasPorts = (unit: Unit): boolean =>
  unit.module ? unit.module.ports.length > 0 : outline(unit).hasPorts;

/** Whether a module only declares its ports. */
export function isStub(unit: Unit): boolean {
  if (unit.isSetAside) return true;
  if (unit.kind !== 'module' || unit.module) return unit.module?.isStub ?? false;
  return outline(unit).items.every(({ kind, tokens }) => {
    if (kind !== 'declaration') return kind === 'parameter' || kind === 'specify';
    return declaratorsOf(tokens).every(({ value, head }) => !value && !head[0]?.text.startsWith('supply'));
  });
}

/** The names of what a module instantiates. */
export function instantiated(unit: Unit): string[] {
  if (unit.module)
    return unit.module.items.shapes.flatMap(({ type }) => (typeof type === 'string' ? type : []));
  if (unit.kind !== 'module' && unit.kind !== 'interface') return [];
  return outline(unit).items.flatMap(({ kind, tokens }) => (kind === 'instance' ? nameOf(tokens[0]) : []));
}
