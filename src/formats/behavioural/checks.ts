import { after, find, inserted, type Token, type Tokens } from '../verilog/tokens.ts';
import { type Outline, statementEnd } from './outline.ts';

const REPORT = /^\$(f?(display|write|strobe|monitor)[bho]?|info|warning|error|fatal|finish|stop|dump\w+)$/;
const ASSERTION = /^(assert|assume|cover|restrict)$/;

/**
 * Edits that take out what only prints or asserts while a design runs. It is no hardware, and each front end refuses some
 * of it. An `$error` among a module's items stays, since it rejects parameters.
 */
export function withoutChecks({ items, tokens: all }: Outline): Map<Token, Tokens> {
  const edits = new Map<Token, Tokens>();
  const drop = (tokens: Tokens, rest?: string): void => {
    for (const token of tokens) edits.set(token, []);
    if (rest) edits.set(tokens[0], [inserted(rest, tokens[0])]);
  };
  for (const { kind, tokens, at, isGenerated } of items) {
    const isCheck =
      kind === 'other' && (ASSERTION.test(tokens[0].text) || /^(property|sequence)$/.test(tokens[0].text));
    if (isCheck && !isGenerated)
      drop(
        all.slice(
          all[at - 1].text === ':' ? at - 2 : at,
          at + tokens.length + (all[at + tokens.length].text === ':' ? 2 : 0),
        ),
      );
    for (let i = 1; (kind === 'process' || kind === 'routine') && i < tokens.length - 1; i++) {
      const { text } = tokens[i];
      // To a simulator `unique` is only a check, and the first branch that fits is taken.
      if (text === 'unique' && /^(if|case[zx]?)$/.test(tokens[i + 1].text))
        drop([tokens[i]], tokens[i + 1].text === 'if' ? '' : 'priority');
      else if (REPORT.test(text)) {
        const end = tokens[i + 1].text === '(' ? after(tokens, i + 1) : i + 1;
        if (tokens[end]?.text === ';' && !edits.has(tokens[i])) drop(tokens.slice(i, end + 1), 'begin end');
      } else if (
        ASSERTION.test(text) &&
        /^(\(|property|final|#)$/.test(tokens[i + 1].text) &&
        tokens[i - 1].text !== ':'
      ) {
        const end = statementEnd(tokens, i);
        const actions = tokens.slice(after(tokens, find(tokens, '(', i)), end);
        if (!actions.some(assigns)) drop(tokens.slice(i, end), 'begin end');
      }
    }
  }
  return edits;
}

const assigns = ({ text }: Token): boolean => text === '=' || text === '<=';
