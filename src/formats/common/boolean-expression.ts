import { FALSE, invert, type Literal, type LogicBuilder, TRUE } from '../../netlist/logic/logic.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';

/** Reads a function of pins, written with `~ ! & ^ | ?:`, parentheses, 0 and 1, at Verilog's precedence. */
export function parseBooleanExpression(
  text: string,
  logic: LogicBuilder,
  pins: ReadonlyMap<string, Literal>,
  place: Place,
): Literal {
  const tokens = text.match(/\w+|&&|\|\||\S/g) ?? [];
  checkLimit(tokens.length, 4 * LIMITS.nesting, 'symbols in a function', place);
  let at = 0;
  const take = (...symbols: string[]): boolean => symbols.includes(tokens[at]) && ++at > 0;
  const refuse = (wanted: string): never => {
    throw new InputError(
      `the function "${text}" has ${tokens[at] ?? 'nothing'} where it needs ${wanted}.`,
      place,
    );
  };

  const operand = (): Literal => {
    if (take('~', '!')) return invert(operand());
    if (take('0', '1')) return tokens[at - 1] === '1' ? TRUE : FALSE;
    if (take('(')) {
      const inner = choice();
      return take(')') ? inner : refuse('a closing parenthesis');
    }
    const pin = pins.get(tokens[at]) ?? refuse(`one of the inputs ${[...pins.keys()].join(', ')}`);
    at++;
    return pin;
  };
  const chain =
    (next: () => Literal, operator: 'and' | 'xor' | 'or', ...symbols: string[]) =>
    (): Literal => {
      let value = next();
      while (take(...symbols)) value = logic[operator](value, next());
      return value;
    };
  const disjunction = chain(chain(chain(operand, 'and', '&', '&&'), 'xor', '^'), 'or', '|', '||');
  const choice = (): Literal => {
    const select = disjunction();
    if (!take('?')) return select;
    const ifOne = choice();
    return take(':') ? logic.mux(select, ifOne, choice()) : refuse('a colon');
  };

  const result = choice();
  return at < tokens.length ? refuse('one of the operators & ^ | ?') : result;
}
