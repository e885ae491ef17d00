import { InputError } from '../../support/errors.ts';
import type { Module } from '../modules/module.ts';
import {
  BehaviouralError,
  complement,
  type Declaration,
  type Delay,
  type Direction,
  type Expression,
  LOW,
  type Parameters,
  PRIMITIVES,
  type Range,
  rangeWidth,
  reference,
  type Wire,
} from '../modules/syntax.ts';
import { addGateArray } from './arrays.ts';
import { ExpressionParser } from './expressions.ts';
import type { Lexer } from './lexer.ts';

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));
const DIRECTIONS = words('input output inout');
const NET_KINDS = words('wire tri tri0 tri1 uwire reg logic supply0 supply1');
const BEHAVIOURAL = words(
  'parameter localparam timeunit function task generate genvar integer real for if case casez casex always_comb ' +
    'always_latch typedef import int bit byte time event enum struct wand wor bufif0 bufif1 notif0 notif1 nmos pmos cmos tran pullup pulldown',
);
const STRENGTH = /^(supply|strong|pull|weak|highz)[01]$/;
const KEYWORDS = new Set([
  ...DIRECTIONS,
  ...NET_KINDS,
  ...BEHAVIOURAL,
  ...words('assign always always_ff initial specify defparam module'),
]);

type Head = Declaration & { readonly netKind?: string };

/** Adds the bits of a target to those assigned, and says whether any was among them. */
function overlaps(target: Expression, assigned: Map<Wire, Range[]>): boolean {
  if (target.kind === 'concat') return target.parts.some((part) => overlaps(part, assigned));
  if (target.kind !== 'net') return false;
  const { msb, lsb } = target.range ?? { msb: 2 ** 31, lsb: -(2 ** 31) };
  const own = { msb: Math.max(msb, lsb), lsb: Math.min(msb, lsb) };
  const earlier = assigned.get(target.wire) ?? [];
  if (earlier.some((each) => each.lsb <= own.msb && own.lsb <= each.msb)) return true;
  earlier.push(own);
  assigned.set(target.wire, earlier);
  return false;
}

/** Parses one structural module, from after its name up to its `endmodule`. */
export class ModuleParser {
  private readonly expressions: ExpressionParser;
  /** Ports written `.a({a1, a0})`, as Design Compiler does for a bus that it took apart. */
  private readonly aliases = new Map<Wire, Expression>();
  /** The directions that the wires of such ports had. */
  private readonly directions = new Map<Wire, Direction>();

  constructor(
    private readonly lexer: Lexer,
    private readonly module: Module,
  ) {
    this.expressions = new ExpressionParser(lexer, module);
  }

  parse(): void {
    const { lexer } = this;
    if (lexer.is('#')) throw new BehaviouralError('a module with parameters', lexer.place);
    if (lexer.take('(') && !lexer.take(')')) this.portList();
    lexer.expect(';');
    while (!lexer.is('endmodule')) this.item();
    for (const [port, members] of this.aliases) this.resolveAlias(port, members);
    this.checkPorts();
  }

  private at(keywords: ReadonlySet<string>): boolean {
    return this.lexer.kind === 'word' && keywords.has(this.lexer.text);
  }

  private portList(): void {
    const { lexer, module } = this;
    let head: Head | undefined;
    do {
      if (this.at(DIRECTIONS)) head = this.declarationHead();
      if (head) module.ports.push(this.declare(head));
      else if (lexer.take('.')) {
        const name = lexer.name();
        lexer.expect('(');
        this.addAlias(name, this.expressions.primary());
        lexer.expect(')');
      } else {
        const members = lexer.atName || lexer.is('{') ? this.expressions.primary() : lexer.refuse('a name');
        if (members.kind === 'net' && !members.range) module.ports.push(members.wire);
        else this.addAlias(`port${module.ports.length}`, members);
      }
    } while (lexer.take(','));
    lexer.expect(')');
  }

  private addAlias(name: string, members: Expression): void {
    const port = this.module.addWire(name);
    this.module.ports.push(port);
    this.aliases.set(port, members);
  }

  /** The port takes over the direction of the wires that it is made of. */
  private resolveAlias(port: Wire, members: Expression): void {
    const { module } = this;
    let direction: Direction | undefined;
    let width = 0;
    for (const part of members.kind === 'concat' ? members.parts : [members]) {
      if (part.kind !== 'net')
        throw new InputError(`port ${module.wireNames[port]} holds an expression. Make it of nets.`, module);
      const declared = module.declarationOf(part.wire);
      if (declared.direction) this.directions.set(part.wire, declared.direction);
      direction ??= this.directions.get(part.wire);
      if (direction !== this.directions.get(part.wire))
        throw new InputError(`port ${module.wireNames[port]} has two directions. Split it.`, module);
      width += rangeWidth(part.range ?? declared.range);
      if (!module.ports.includes(part.wire))
        module.redeclare(part.wire, { ...declared, direction: undefined });
    }
    module.declare(
      port,
      { direction, range: width > 1 ? { msb: width - 1, lsb: 0 } : undefined },
      module.line,
    );
    const [target, value] = direction === 'output' ? [reference(port), members] : [members, reference(port)];
    module.assign(target, value, module.line);
  }

  private checkPorts(): void {
    const { module } = this;
    const ports = new Set(module.ports);
    module.wireNames.forEach((name, wire) => {
      const { direction } = module.declarationOf(wire);
      if (direction && !ports.has(wire)) {
        const place = { file: module.file, line: module.lineOf(wire) };
        throw new InputError(`${direction} ${name} is not in the module's port list. Add it there.`, place);
      }
    });
    const bare = module.ports.find((wire) => !module.declarationOf(wire).direction);
    if (bare === undefined) return;
    const cause = `port ${module.wireNames[bare]} of ${module.name} has no direction`;
    throw new InputError(`${cause}. Declare it as an input or an output.`, module);
  }

  private item(): void {
    const { lexer } = this;
    if (lexer.atName && !this.at(KEYWORDS)) this.instances();
    else if (this.at(NET_KINDS) || this.at(DIRECTIONS)) this.declarations();
    else if (lexer.take('assign')) this.assignments();
    else if (lexer.take('always') || lexer.take('always_ff')) this.always();
    else if (lexer.take('initial')) this.statements('=', (_, value) => this.expectZero(value));
    else if (lexer.take('specify')) this.skipSpecify();
    else if (lexer.take('defparam')) this.overrides();
    else if (this.at(BEHAVIOURAL)) throw new BehaviouralError(`"${lexer.text}"`, lexer.place);
    else if (!lexer.take(';')) lexer.refuse('a declaration, an instance or "endmodule"');
  }

  private declarationHead(): Head {
    const { lexer } = this;
    const direction = this.at(DIRECTIONS) ? (lexer.advance() as Direction) : undefined;
    const netKind = this.at(NET_KINDS) ? lexer.advance() : undefined;
    const signed = lexer.take('signed');
    if (!signed) lexer.take('unsigned');
    return { direction, netKind, signed, range: this.expressions.range() };
  }

  private declarations(): void {
    const head = this.declarationHead();
    const delay = this.expressions.delay();
    do this.declare(head, delay);
    while (this.lexer.take(','));
    this.lexer.expect(';');
  }

  private declare(head: Head, delay?: Delay): Wire {
    const { lexer, module } = this;
    const { line } = lexer;
    const name = lexer.name();
    if (lexer.is('[')) throw new BehaviouralError(`the array ${name}`, lexer.place);
    const wire = module.wire(name);
    module.declare(wire, head, line);
    if (head.netKind === 'tri0' || head.netKind === 'tri1') module.pulled.set(wire, head.netKind === 'tri1');
    if (head.netKind === 'supply0' || head.netKind === 'supply1') {
      module.assign(reference(wire), head.netKind === 'supply0' ? LOW : complement(LOW), line);
    } else if (lexer.take('=')) {
      const value = this.expressions.expression();
      if (head.netKind === 'reg' || head.netKind === 'logic') this.expectZero(value);
      else module.items.add({ kind: 'assignment', line, target: reference(wire), value, delay });
    } else if (delay) throw new BehaviouralError(`a delay on the net ${name}`, lexer.place);
    return wire;
  }

  private assignments(): void {
    const { lexer, expressions } = this;
    const delay = expressions.delay();
    do {
      const { line } = lexer;
      const target = expressions.primary();
      lexer.expect('=');
      this.module.items.add({ kind: 'assignment', line, target, value: expressions.expression(), delay });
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
    const assigned = new Map<Wire, Range[]>();
    this.statements('<=', (target, value, delay) => {
      // Where a bit is assigned twice, the last one wins.
      if (overlaps(target, assigned)) throw new BehaviouralError('a second assignment in one block', place);
      this.module.items.add({ kind: 'assignment', line, target, value, delay, clock });
    });
  }

  /** `defparam cell.INIT = 8'h92;` */
  private overrides(): void {
    const { lexer, module } = this;
    do {
      const instance = lexer.name();
      lexer.expect('.');
      const name = lexer.name();
      lexer.expect('=');
      module.overrides.set(
        instance,
        new Map(module.overrides.get(instance)).set(name, this.expressions.parameterValue()),
      );
    } while (lexer.take(','));
    lexer.expect(';');
  }

  /** What follows `#(` where parameters go by name. */
  private parameters(): Parameters {
    const { lexer } = this;
    const parameters = new Map<string, bigint | string>();
    do {
      lexer.expect('.');
      const name = lexer.name();
      lexer.expect('(');
      parameters.set(name, this.expressions.parameterValue());
      lexer.expect(')');
    } while (lexer.take(','));
    lexer.expect(')');
    return parameters;
  }

  private statements(
    operator: string,
    found: (target: Expression, value: Expression, delay?: Delay) => void,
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
    throw new BehaviouralError('an initial value other than 0', this.lexer.place);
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
    let [delay, parameters]: [Delay?, Parameters?] = [];
    if (lexer.take('#')) {
      const isList = lexer.take('(');
      if (isList && lexer.is('.')) parameters = this.parameters();
      else delay = this.expressions.delays(isList);
    }
    do {
      const { line } = lexer;
      const name = lexer.atName ? lexer.advance() : undefined;
      if (lexer.is('[') && !PRIMITIVES.has(type))
        throw new BehaviouralError('an array of instances', lexer.place);
      const range = this.expressions.range();
      lexer.expect('(');
      if (!lexer.is('.') && STRENGTH.test(lexer.text))
        throw new BehaviouralError('a drive strength', lexer.place);
      const ports = lexer.is('.') || lexer.is(')') ? [] : undefined;
      const connections = this.connections(ports);
      const shape = { type, delay, parameters, ports, connectionCount: connections.length };
      const instance = { kind: 'instance', line, shape, name, connections } as const;
      if (range) addGateArray(this.module, instance, range);
      else this.module.items.add(instance);
    } while (lexer.take(','));
    lexer.expect(';');
  }

  /** Where connections go by name, `ports` receives the names. */
  private connections(ports?: string[]): (Expression | undefined)[] {
    const { lexer } = this;
    const connections: (Expression | undefined)[] = [];
    if (lexer.take(')')) return connections;
    do {
      const net = ports && lexer.plainConnection(ports);
      if (net !== undefined) {
        connections.push(reference(this.module.wire(net)));
        continue;
      }
      if (ports) {
        lexer.expect('.');
        ports.push(lexer.name());
        lexer.expect('(');
      }
      connections.push(lexer.is(')') || lexer.is(',') ? undefined : this.expressions.expression());
      if (ports) lexer.expect(')');
    } while (lexer.take(','));
    lexer.expect(')');
    return connections;
  }
}
