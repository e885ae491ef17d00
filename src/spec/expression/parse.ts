import { LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import { evaluator, NoValue } from './evaluate.ts';
import { type Size, sizer } from './size.ts';
import { mistake, numberIn, type Token, tokensOf } from './tokens.ts';
import {
  apply,
  bitsOf,
  constant,
  type Expression,
  isCondition,
  namesIn,
  type Operator,
  signed,
} from './tree.ts';

/** What a name stands for. A port has a width, and the indices that its file gave it; a parameter has neither. */
export interface Meaning {
  readonly tree: Expression;
  readonly width?: number;
  readonly range?: { readonly msb: number; readonly lsb: number };
}

/** The names that an expression may use. They match in another letter case too, where only one does. */
export type Scope = ReadonlyMap<string, Meaning>;

export const scopeOfValues = (values: Iterable<readonly [string, bigint]>): Map<string, Meaning> =>
  new Map(Array.from(values, ([name, value]) => [name, { tree: constant(value) }]));

/** Conditions, with commas between them, and after `where` those that the inputs are assumed to meet. */
export interface Claim {
  readonly conditions: readonly Expression[];
  readonly assumptions: readonly Expression[];
}

export function parseClaim(text: string, scope: Scope): Claim {
  const parser = new Parser(text, scope);
  const conditions = parser.conditions(true);
  return parser.ending({ conditions, assumptions: parser.take('where') ? parser.conditions(false) : [] });
}

/** Conditions on the inputs alone. */
export function parseAssumptions(text: string, scope: Scope): Expression[] {
  const parser = new Parser(text, scope);
  return parser.ending(parser.conditions(false));
}

/** Any one expression. What has no port in it comes back as a constant. */
export function parseExpression(text: string, scope: Scope): Expression {
  const parser = new Parser(text, scope);
  return parser.ending(parser.choice());
}

const MENDS: Readonly<Record<string, string>> = {
  '<<': 'Write x * 2^k for a shift.',
  '>>': 'Write x / 2^k for a shift.',
  '&': 'Write "and" between conditions, and x[7:0] for some bits.',
  '|': 'Write "or" between conditions.',
  '~': 'Write "not" before a condition, and 2^n - 1 - x for a complement.',
  '{': 'Write high * 2^n + low to join words.',
  $: 'Write signed(port) with no $.',
  '.': 'Every value is an integer.',
};

const namesOutput = (tree: Expression): boolean => namesIn(tree, 'output').length > 0;

/** Recursive descent, with a method for each level of binding, the loosest first. */
class Parser {
  private readonly tokens: Token[];
  private at = 0;
  private depth = 0;
  private allowsOutputs = true;
  private readonly widths = new Map<string, number>();
  private readonly sizeOf: (tree: Expression) => Size = sizer(({ name }) => this.widths.get(name) ?? 1);

  constructor(
    private readonly text: string,
    private readonly scope: Scope,
  ) {
    this.tokens = tokensOf(text);
  }

  conditions(allowsOutputs: boolean): Expression[] {
    this.allowsOutputs = allowsOutputs;
    const found: Expression[] = [];
    do {
      const first = this.next;
      const tree = this.choice();
      if (!this.sees(',', 'where')) this.ending(tree);
      if (!isCondition(tree) && tree.op !== 'constant' && this.sizeOf(tree).bits > 1)
        this.refuse('this is a number, and a condition is needed. Compare it, with = or <.', first);
      found.push(tree);
    } while (this.take(','));
    return found;
  }

  ending<Result>(result: Result): Result {
    return this.next.text === '' ? result : this.lacks('an operator');
  }

  choice(): Expression {
    return this.nested(() => {
      const test = this.chain(['or'], () => this.chain(['and'], () => this.negation()));
      return this.branches(test, () => this.choice());
    });
  }

  private branches(test: Expression, last: () => Expression): Expression {
    const token = this.next;
    if (!this.take('?')) return test;
    const ifTrue = this.choice();
    this.expect(':');
    return this.node(token, apply('?', test, ifTrue, last()));
  }

  private negation(): Expression {
    const token = this.next;
    if (!this.take('not')) return this.equation();
    return this.nested(() => this.node(token, apply('not', this.negation())));
  }

  /** After `output =`, all that makes a value belongs to the right side: `eq = a = b`, `y = c ? p : q`. */
  private equation(): Expression {
    const left = this.ordering();
    const token = this.next;
    const op = this.take('=', '!=');
    if (!op) return left;
    const right = op === '=' && namesOutput(left) ? this.value() : this.ordering();
    if (this.sees('=', '!=')) this.refuse('this compares a comparison. Add parentheses, or "and".');
    return this.node(token, apply(op, left, right));
  }

  private value(): Expression {
    let test = this.ordering();
    const token = this.next;
    const op = namesOutput(test) ? undefined : this.take('=', '!=');
    if (op) test = this.node(token, apply(op, test, this.ordering()));
    return this.branchNamesOutput() ? test : this.branches(test, () => this.nested(() => this.value()));
  }

  /** Whether a `?` follows that chooses between conditions on the outputs, and not between values. */
  private branchNamesOutput(): boolean {
    if (!this.sees('?')) return false;
    let [open, inIndex] = [0, false];
    for (const token of this.tokens.slice(this.at)) {
      const meaning = token.kind === 'name' ? this.lookUp(token) : undefined;
      if (meaning && namesOutput(meaning.tree)) return true;
      if (token.text === '[' || token.text === ']') inIndex = token.text === '[';
      if (token.text === '?') open++;
      if (token.text === ':' && !inIndex && --open === 0) break;
    }
    return false;
  }

  /** `0 <= y < m` says both. */
  private ordering(): Expression {
    let left = this.total();
    let all: Expression | undefined;
    for (let token = this.next; this.take('<', '<=', '>', '>='); token = this.next) {
      const right = this.total();
      const link = this.node(token, apply(token.text as Operator, left, right));
      all = all ? this.node(token, apply('and', all, link)) : link;
      left = right;
    }
    return all ?? left;
  }

  private total(): Expression {
    return this.chain(['+', '-'], () => this.chain(['*', '/', 'mod'], () => this.power()));
  }

  private chain(ops: readonly Operator[], part: () => Expression): Expression {
    let left = part();
    for (;;) {
      const token = this.next;
      const op = this.take(...ops);
      if (!op) return left;
      left = this.node(token, apply(op, left, part()));
    }
  }

  private power(isExponent = false): Expression {
    const first = this.next;
    const sign = this.take('-', '+', '!');
    if (sign) {
      const rest = this.nested(() => this.power(isExponent));
      return sign === '+' ? rest : this.node(first, sign === '-' ? apply('-', 0n, rest) : apply('not', rest));
    }
    const base = this.atom(isExponent);
    const token = this.next;
    if (this.take('^')) return this.nested(() => this.node(token, apply('^', base, this.power(true))));
    // Papers write 2n for 2*n.
    const adjoins = first.kind === 'number' && token.start === first.end;
    if (!adjoins || !(this.sees('(') || (token.kind === 'name' && this.lookUp(token)))) return base;
    if (isExponent) this.refuse('this exponent is unclear. Put it in parentheses, as in 2^(2n).', first);
    return this.node(token, apply('*', base, this.power()));
  }

  private atom(isExponent: boolean): Expression {
    const token = this.next;
    const opening = isExponent ? this.take('(', '{') : this.take('(');
    if (opening) {
      const inner = this.choice();
      this.expect(opening === '(' ? ')' : '}');
      return inner;
    }
    if (token.kind === 'number') {
      if (token.text.length > LIMITS.wordBits)
        this.refuse('this number has too many digits. Use a smaller one.');
      this.at++;
      return constant(
        numberIn(token) ?? this.refuse('these digits do not suit the base or the size.', token),
      );
    }
    if (token.kind !== 'name') return this.lacks('a name or a number');
    if (this.tokens[this.at + 1].text === '(' && !this.lookUp(token)?.width) return this.call();
    return this.word().tree;
  }

  private call(): Expression {
    const token = this.next;
    const name = this.take('signed', 'inverse');
    if (!name) this.refuse(`there is no function ${token.text}. There are signed(port) and inverse(a, m).`);
    this.expect('(');
    let tree: Expression;
    if (name === 'inverse') {
      const value = this.choice();
      this.expect(',');
      tree = apply('inverse', value, this.choice());
    } else {
      const first = this.next;
      const { tree: word, width } = first.kind === 'name' ? this.word() : this.lacks('a port');
      tree = signed(word, width ?? this.refuse('only a port, or a part of one, has a sign bit.', first));
    }
    this.expect(')');
    return this.node(token, tree);
  }

  /** A name, or some bits of a port. */
  private word(): Meaning {
    const token = this.next;
    const meaning = this.lookUp(token) ?? this.refuseName(token);
    if (!this.allowsOutputs && namesOutput(meaning.tree))
      this.refuse(`${token.text} is an output, and only inputs can be assumed. Put this in the spec.`);
    this.at++;
    for (const kind of ['operand', 'output'] as const)
      for (const name of namesIn(meaning.tree, kind))
        this.widths.set(name, Math.max(this.widths.get(name) ?? 1, meaning.width ?? 1));
    const bracket = this.next;
    if (!this.take('[')) return meaning;
    const width =
      meaning.width ?? this.refuse(`${token.text} is no port. Use / and mod for its bits.`, bracket);
    const { msb = width - 1, lsb = 0 } = meaning.range ?? {};
    const place = (): number => {
      const first = this.next;
      const index = this.nested(() => this.total());
      if (index.op !== 'constant') return this.refuse('an index must be a constant.', first);
      const bit = (Number(index.value) - lsb) * (msb >= lsb ? 1 : -1);
      return bit >= 0 && bit < width
        ? bit + 0
        : this.refuse(`this lies outside ${token.text}[${msb}:${lsb}].`, first);
    };
    const high = place();
    const low = this.take(':') ? place() : high;
    if (high < low)
      this.refuse(`these indices are the wrong way round for ${token.text}[${msb}:${lsb}].`, bracket);
    this.expect(']');
    return { tree: this.node(bracket, bitsOf(meaning.tree, high, low)), width: high - low + 1 };
  }

  private lookUp({ text }: Token): Meaning | undefined {
    const name = text.replace(/^\\/, '');
    const loose = [...this.scope].filter(([known]) => known.toLowerCase() === name.toLowerCase());
    return this.scope.get(name) ?? (loose.length === 1 ? loose[0][1] : undefined);
  }

  private refuseName({ text }: Token): never {
    const known = [...this.scope].filter(([, { tree }]) => this.allowsOutputs || !namesOutput(tree));
    const names = known.map(([name]) => name);
    const listed = `${names.slice(0, 12).join(', ')}${names.length > 12 ? '...' : ''}`;
    const mend = names.length > 0 ? `Use ${listed}.` : `Give it a value, as in ${text}=8.`;
    const hint = text.length > 2 ? didYouMean(text, names) : '';
    return this.refuse(`there is no port or parameter ${text}. ${mend}${hint}`);
  }

  /** Checks a new node's size, and works it out if it is constant. */
  private node(token: Token, tree: Expression): Expression {
    if (this.sizeOf(tree).bits > LIMITS.expressionBits) {
      const mend = tree.op === '^' ? ' ^ is a power; narrow its exponent, as in 2^k[4:0].' : '';
      this.refuse(`this value may be past the limit of ${LIMITS.expressionBits} bits.${mend}`, token);
    }
    if (!('args' in tree)) return tree;
    const [, second] = tree.args;
    if (['/', 'mod', 'inverse'].includes(tree.op) && second?.op === 'constant' && second.value === 0n)
      this.refuse('this divides by 0.', token);
    if (tree.op === '^' && second?.op === 'constant' && second.value < 0n)
      this.refuse('this exponent is negative. Modulo m, write inverse(2^k, m) for 2^-k.', token);
    if (tree.args.some(({ op }) => op !== 'constant')) return tree;
    try {
      return constant(evaluator(tree)({}));
    } catch (error) {
      if (error instanceof NoValue) this.refuse(`this ${error.message}.`, token);
      throw error;
    }
  }

  private nested(read: () => Expression): Expression {
    if (this.depth++ > LIMITS.nesting) this.refuse(`this is nested past the limit of ${LIMITS.nesting}.`);
    const tree = read();
    this.depth--;
    return tree;
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private sees(...symbols: string[]): boolean {
    return symbols.includes(this.next.text.toLowerCase());
  }

  take<const Text extends string>(...symbols: Text[]): Text | undefined {
    return this.sees(...symbols) ? (this.tokens[this.at++].text.toLowerCase() as Text) : undefined;
  }

  private expect(symbol: string): void {
    if (!this.take(symbol)) this.lacks(`"${symbol}"`);
  }

  private lacks(wanted: string): never {
    const { text } = this.next;
    const mend = Object.hasOwn(MENDS, text) ? ` ${MENDS[text]}` : '';
    return this.refuse(`${wanted} is needed ${text === '' ? 'at the end' : 'here'}.${mend}`);
  }

  private refuse(problem: string, token: Token = this.next): never {
    throw mistake(this.text, token.start, problem);
  }
}
