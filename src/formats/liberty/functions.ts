import { FALSE, invert, type Literal, type LogicBuilder, TRUE } from '../../netlist/logic/logic.ts';
import { LIMITS } from '../../support/limits.ts';
import type { Group } from './syntax.ts';

const TOKEN = /[\w.$]+(?:\[\d+\])?|&&|\|\||[^\s\\"]/g;
const STARTS_OPERAND = /^[\w.$(!~]/;

/**
 * Reads an attribute that is a Boolean function, if the group has it. From the tightest: `!` and `'`, then `^`,
 * then `&`, `*` or a space, then `|` or `+`. `signal` gives what a name stands for.
 */
export function readFunction(
  group: Group,
  name: string,
  logic: LogicBuilder,
  signal: (name: string) => Literal | undefined,
): Literal | undefined {
  const attribute = group.attribute(name);
  const tokens = attribute?.values[0]?.match(TOKEN);
  if (!attribute || !tokens) return undefined;
  let at = 0;
  const take = (...symbols: string[]): boolean => symbols.includes(tokens[at]) && ++at > 0;
  const refuse = (wanted: string): never =>
    group.refuse(`this ${name} has ${tokens[at] ?? 'nothing'} where it needs ${wanted}.`, attribute.at);

  const operand = (depth: number): Literal => {
    if (depth > LIMITS.nesting) refuse(`no more than ${LIMITS.nesting} levels of nesting`);
    if (take('!', '~')) return invert(operand(depth + 1));
    let value: Literal;
    if (take('(')) {
      value = disjunction(depth + 1);
      if (!take(')')) refuse('a closing parenthesis');
    } else {
      const token = tokens[at] ?? '';
      value = token === '0' ? FALSE : token === '1' ? TRUE : (signal(token) ?? refuse('a pin of the cell'));
      at++;
    }
    while (take("'")) value = invert(value);
    return value;
  };
  const parity = (depth: number): Literal => {
    let value = operand(depth);
    while (take('^')) value = logic.xor(value, operand(depth));
    return value;
  };
  const conjunction = (depth: number): Literal => {
    let value = parity(depth);
    while (take('&', '*', '&&') || STARTS_OPERAND.test(tokens[at] ?? ''))
      value = logic.and(value, parity(depth));
    return value;
  };
  const disjunction = (depth: number): Literal => {
    let value = conjunction(depth);
    while (take('|', '+', '||')) value = logic.or(value, conjunction(depth));
    return value;
  };

  const result = disjunction(0);
  return at < tokens.length ? refuse('an operator') : result;
}

/** The names that a function mentions. */
export function namesIn(text = ''): string[] {
  return (text.match(TOKEN) ?? []).filter((token) => /^[\w.$]/.test(token) && !/^[01]$/.test(token));
}
