import { InputError, located, type Warn } from '../../support/errors.ts';
import { ExpressionParser } from './expressions.ts';
import { Lexer } from './lexer.ts';
import { BehaviouralError, type Declaration, type Expression, type Module, PRIMITIVES } from './syntax.ts';

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));
const DIRECTIONS = words('input output inout');
const NET_KINDS = words('wire tri uwire reg logic supply0 supply1');
const BEHAVIOURAL = words(
  'parameter localparam defparam function task generate genvar integer real for if case casez casex always_comb ' +
    'always_latch wand wor bufif0 bufif1 notif0 notif1 nmos pmos cmos tran pullup pulldown',
);
const STRENGTH = /^(supply|strong|pull|weak|highz)[01]$/;

/** Parses the modules of a structural Verilog text. */
export function parseModules(text: string, file: string, warn: Warn): Map<string, Module> {
  const lexer = new Lexer(text, file);
  let warned = false;
  const expressions = new ExpressionParser(lexer, (constant) => {
    if (!warned)
      warn(located(`the x and z bits of constants such as ${constant} are read as 0.`, lexer.place));
    warned = true;
  });
  const modules = new Map<string, Module>();
  while (lexer.kind !== 'end') {
    if (lexer.take(';')) continue;
    if (lexer.is('primitive')) throw new BehaviouralError('a user-defined primitive', lexer.place);
    const module = new ModuleParser(lexer, expressions).parse();
    const earlier = modules.get(module.name);
    if (earlier) {
      const cause = `module ${module.name} is already defined on line ${earlier.line}`;
      throw new InputError(`${cause}. Remove or rename one.`, { file, line: module.line });
    }
    modules.set(module.name, module);
  }
  return modules;
}

class ModuleParser {
  private readonly module: Module;

  constructor(
    private readonly lexer: Lexer,
    private readonly expressions: ExpressionParser,
  ) {
    const { line } = lexer;
    lexer.expect('module');
    this.module = { name: lexer.name(), line, ports: [], declarations: new Map(), items: [] };
  }

  parse(): Module {
    const { lexer } = this;
    if (lexer.is('#')) throw new BehaviouralError('a module with parameters', lexer.place);
    if (lexer.take('(') && !lexer.take(')')) this.portList();
    lexer.expect(';');
    while (!lexer.take('endmodule')) this.item();
    return this.module;
  }

  private at(keywords: ReadonlySet<string>): boolean {
    return this.lexer.kind === 'word' && keywords.has(this.lexer.text);
  }

  private portList(): void {
    const { lexer } = this;
    let head: Omit<Declaration, 'line'> | undefined;
    do {
      if (this.at(DIRECTIONS)) head = this.declarationHead();
      this.module.ports.push(head ? this.declare(head) : lexer.name());
    } while (lexer.take(','));
    lexer.expect(')');
  }

  private item(): void {
    const { lexer } = this;
    if (lexer.take(';')) return;
    if (this.at(DIRECTIONS) || this.at(NET_KINDS)) this.declarations();
    else if (lexer.take('assign')) this.assignments();
    else if (lexer.take('always') || lexer.take('always_ff')) this.always();
    else if (lexer.take('initial')) this.statements('=', (_, value) => this.expectZero(value));
    else if (lexer.take('specify')) this.skipSpecify();
    else if (this.at(BEHAVIOURAL)) throw new BehaviouralError(`"${lexer.text}"`, lexer.place);
    else if (lexer.atName && !lexer.is('module')) this.instances();
    else lexer.refuse('a declaration, an instance or "endmodule"');
  }

  private declarationHead(): Omit<Declaration, 'line'> & { netKind?: string } {
    const { lexer } = this;
    const direction = this.at(DIRECTIONS) ? (lexer.advance() as Declaration['direction']) : undefined;
    const netKind = this.at(NET_KINDS) ? lexer.advance() : undefined;
    return { direction, netKind, signed: lexer.take('signed'), range: this.expressions.range() };
  }

  private declarations(): void {
    const head = this.declarationHead();
    const delay = this.expressions.delay();
    do this.declare(head, delay);
    while (this.lexer.take(','));
    this.lexer.expect(';');
  }

  private declare(
    head: ReturnType<ModuleParser['declarationHead']>,
    delay?: { rise: number; fall: number },
  ): string {
    const { lexer, module } = this;
    const { line, place } = lexer;
    const name = lexer.name();
    if (lexer.is('[')) throw new BehaviouralError(`the array ${name}`, place);
    const known = module.declarations.get(name) ?? { line };
    const differs = <T>(a?: T, b?: T): boolean => a !== undefined && b !== undefined && a !== b;
    if (
      differs(known.direction, head.direction) ||
      differs(known.range?.msb, head.range?.msb) ||
      differs(known.range?.lsb, head.range?.lsb)
    ) {
      throw new InputError(`${name} is declared otherwise on line ${known.line}. Make the two agree.`, place);
    }
    known.direction ??= head.direction;
    known.range ??= head.range;
    known.signed ||= head.signed;
    module.declarations.set(name, known);

    const target: Expression = { kind: 'net', name };
    if (head.netKind?.startsWith('supply')) {
      const zero: Expression = { kind: 'number', value: 0n, width: 1, signed: false };
      const value: Expression =
        head.netKind === 'supply0' ? zero : { kind: 'unary', operator: '~', operand: zero };
      module.items.push({ kind: 'assignment', line, target, value });
    } else if (lexer.take('=')) {
      const value = this.expressions.expression();
      if (head.netKind === 'reg' || head.netKind === 'logic') this.expectZero(value);
      else module.items.push({ kind: 'assignment', line, target, value, delay });
    } else if (delay) throw new BehaviouralError(`a delay on the net ${name}`, place);
    return name;
  }

  private assignments(): void {
    const { lexer, expressions } = this;
    const delay = expressions.delay();
    do {
      const { line } = lexer;
      const target = expressions.primary();
      lexer.expect('=');
      this.module.items.push({ kind: 'assignment', line, target, value: expressions.expression(), delay });
    } while (lexer.take(','));
    lexer.expect(';');
  }

  /** Only the plain flip-flop: `always @(posedge clock) q <= d;`. */
  private always(): void {
    const { lexer } = this;
    const { line, place } = lexer;
    const clock =
      lexer.take('@') && lexer.take('(') && lexer.take('posedge') ? this.expressions.primary() : undefined;
    if (!clock || !lexer.take(')'))
      throw new BehaviouralError('an always block other than "@(posedge clock)"', place);
    this.statements('<=', (target, value, delay) => {
      this.module.items.push({ kind: 'assignment', line, target, value, delay, clock });
    });
  }

  private statements(
    operator: string,
    found: (target: Expression, value: Expression, delay?: { rise: number; fall: number }) => void,
  ): void {
    const { lexer, expressions } = this;
    const several = lexer.take('begin');
    while (!(several && lexer.take('end'))) {
      const assigns = (lexer.atName || lexer.is('{')) && !this.at(BEHAVIOURAL);
      const target = assigns ? expressions.primary() : undefined;
      if (!target || !lexer.take(operator))
        throw new BehaviouralError(`a statement other than "q ${operator} d"`, lexer.place);
      const delay = expressions.delay();
      found(target, expressions.expression(), delay);
      lexer.expect(';');
      if (!several) return;
    }
  }

  private expectZero(value: Expression): void {
    if (value.kind === 'number' && value.value === 0n) return;
    throw new InputError(
      'registers start at 0, and this one is given another value. Store its complement.',
      this.lexer.place,
    );
  }

  private skipSpecify(): void {
    while (!this.lexer.take('endspecify')) {
      if (this.lexer.kind === 'end') this.lexer.refuse('"endspecify"');
      this.lexer.advance();
    }
  }

  private instances(): void {
    const { lexer } = this;
    const type = lexer.advance();
    if (lexer.is('#') && !PRIMITIVES.has(type))
      throw new BehaviouralError(`giving parameters to ${type}`, lexer.place);
    const delay = this.expressions.delay();
    do {
      const { line } = lexer;
      const name = lexer.atName ? lexer.advance() : undefined;
      if (lexer.is('[')) throw new BehaviouralError('an array of instances', lexer.place);
      lexer.expect('(');
      if (STRENGTH.test(lexer.text)) throw new BehaviouralError('a drive strength', lexer.place);
      this.module.items.push({ kind: 'instance', line, type, name, delay, ...this.connections() });
    } while (lexer.take(','));
    lexer.expect(';');
  }

  private connections(): { ports?: string[]; connections: (Expression | undefined)[] } {
    const { lexer } = this;
    const ports = lexer.is('.') ? ([] as string[]) : undefined;
    const connections: (Expression | undefined)[] = [];
    if (lexer.take(')')) return { ports: [], connections };
    do {
      if (ports) {
        lexer.expect('.');
        ports.push(lexer.name());
        lexer.expect('(');
      }
      connections.push(lexer.is(')') || lexer.is(',') ? undefined : this.expressions.expression());
      if (ports) lexer.expect(')');
    } while (lexer.take(','));
    lexer.expect(')');
    return { ports, connections };
  }
}
