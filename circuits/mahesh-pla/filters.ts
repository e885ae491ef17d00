import {
  type Builder,
  type Code,
  constant,
  defineCircuit,
  type Net,
  param,
  type Spec,
  specs,
  type Word,
} from 'rnsgate';
import { codedOperands, codeParameters, m, refuseCode } from './codes.ts';
import { paper } from './paper.ts';
import { FORMS, operator, type Shape, widthOf } from './tables.ts';

const style = param.choice(FORMS, { about: 'the form of each operator' });
type Styled = { readonly style: Shape['form'] };

const NOTES =
  'Reconstructed from the captions. It takes a tap in each cycle, with the coefficient on a and the sample on b; ' +
  'their memories stay outside. clear loads the word for 0, and the register inverts the bits that are 1 in ' +
  'that word, so that it also starts there.';

/** Verification takes its streams long enough for sums of so many taps. */
const TAPS = 8;

function spec({ code }: { readonly code: readonly bigint[] }): Spec {
  const coded = codedOperands(['a', 'b'], code);
  return {
    summary: `y = the sum of a * b since the last clear, mod ${code.length}, in the code ${code}`,
    ...coded,
    operands: [...coded.operands, specs.binary('clear', 2n)],
    latency: 1,
    memory: TAPS,
    reference(_, earlier, age = 0) {
      let sum = 0;
      for (let ago = 0; ago <= age && earlier(ago).clear === 0n; ago++)
        sum += code.indexOf(earlier(ago).a) * code.indexOf(earlier(ago).b);
      return { y: code[sum % code.length] };
    },
  };
}

/** The register y, which takes `next(y)` in every cycle but those of `clear`. */
function accumulator(c: Builder, clear: Net, code: Code, next: (y: Word) => Word): Word {
  const zero = constant(code[0], widthOf(code));
  const y = c.wire('y', zero.length);
  const sum = next(y);
  c.drive(
    y,
    c.block('register', () => c.xor(c.register(c.and(c.xor(sum, zero), c.not(clear))), zero)),
  );
  return y;
}

const twoTables = defineCircuit({
  id: 'filter/mahesh-two-lut',
  title: 'A FIR channel of a multiplying and an adding PLA',
  fidelity: ['reconstructed'],
  paper,
  notes: `${NOTES} Both operators share one code, so a search weighs them together.`,
  parameters: {
    m,
    style,
    ...codeParameters(0, ({ style: form }: Styled) => [
      { op: 'mul', form },
      { op: 'add', form },
    ]),
  },
  refuse: refuseCode,
  spec,
  build(c, { a, b, clear }, { style: form, code: words }) {
    const code = words.map(Number);
    const product = c.block('mul', () => operator(c, [a, b], code, { op: 'mul', form }));
    const add = (y: Word): Word => c.block('add', () => operator(c, [product, y], code, { op: 'add', form }));
    return { y: accumulator(c, clear[0], code, add) };
  },
});

const oneTable = defineCircuit({
  id: 'filter/mahesh-mac',
  title: 'A FIR channel of one MAC PLA',
  fidelity: ['reconstructed'],
  paper,
  notes: NOTES,
  parameters: { m, style, ...codeParameters(0, ({ style: form }: Styled) => [{ op: 'mac', form }]) },
  refuse: refuseCode,
  spec,
  build(c, { a, b, clear }, { style: form, code: words }) {
    const code = words.map(Number);
    const mac = (y: Word): Word => c.block('mac', () => operator(c, [a, b, y], code, { op: 'mac', form }));
    return { y: accumulator(c, clear[0], code, mac) };
  },
});

export default [twoTables, oneTable];
