import { defineModule, Module } from '../modules/module.ts';
import { BehaviouralError } from '../modules/syntax.ts';
import { Lexer } from './lexer.ts';
import { ModuleParser } from './parser.ts';

/** What a Verilog text holds. */
export interface Source {
  readonly modules: Map<string, Module>;
  /** Set if something outside the modules, such as an `include, is beyond a netlist. */
  behavioural?: BehaviouralError;
  /** The offsets at which the modules with no ports start and end. */
  readonly testbenches: [start: number, end: number][];
}

const OUTER_WORDS = new Set('package import typedef interface parameter localparam function'.split(' '));

/** Parses the modules of a text. One that is behavioural is only marked, since the design may not need it. */
export function parseSource(text: string, file: string): Source {
  const lexer = new Lexer(text, file);
  const source: Source = { modules: new Map(), testbenches: [] };
  while (lexer.kind !== 'end') {
    const { start, line } = lexer;
    if (lexer.take('module') || lexer.take('macromodule')) {
      const module = new Module(lexer.name(), file, line);
      parseModule(lexer, module);
      if (module.isTestbench) source.testbenches.push([start, lexer.start + lexer.text.length]);
      lexer.advance();
      if (lexer.take(':')) lexer.name();
      defineModule(source.modules, module);
    } else if (lexer.is('primitive')) {
      lexer.advance();
      const module = new Module(lexer.name(), file, line);
      skipRest(
        lexer,
        module,
        new BehaviouralError('a user-defined primitive', { file, line }),
        'endprimitive',
      );
      lexer.advance();
      source.modules.set(module.name, module);
    } else if (source.behavioural || lexer.is(';')) lexer.advance();
    else if (lexer.kind === 'macro' || OUTER_WORDS.has(lexer.text))
      source.behavioural = new BehaviouralError(`"${lexer.text}"`, lexer.place);
    else lexer.refuseSyntax('"module"');
  }
  return source;
}

/** Stops on `endmodule`. */
function parseModule(lexer: Lexer, module: Module): void {
  try {
    new ModuleParser(lexer, module).parse();
  } catch (error) {
    if (!(error instanceof BehaviouralError)) throw error;
    skipRest(lexer, module, error, 'endmodule');
  }
}

function skipRest(lexer: Lexer, module: Module, error: BehaviouralError, closer: string): void {
  // An instance with parameters is given up just after its type.
  const words = new Set([lexer.previous]);
  while (!lexer.is(closer)) {
    if (lexer.kind === 'end') lexer.refuseSyntax(`"${closer}"`);
    if (lexer.atName) words.add(lexer.text);
    lexer.advance();
  }
  module.behavioural = { error, words };
}
