import { type Builder, cat, defineCircuit, hasSlip, param, printedSlips, type Word, ZERO } from 'rnsgate';
import { arithmeticCell, controlCell, form, refuseCompactAsPrinted } from './cells.ts';
import { majorityGates } from './majority.ts';
import { NAMES, OPERATIONS, SLIPS } from './operations.ts';
import { paper } from './paper.ts';

/** What passes from row to row: S, D, E and the bits of f so far, and the inputs that are still to be used. */
type Cut = Readonly<Record<string, Word>>;

function row(c: Builder, cut: Cut, k: number, style: Parameters<typeof arithmeticCell>[2]): Cut {
  const gates = majorityGates(c);
  const [sub] = cut.sub;
  const A = cat(cut.S, cut.a.slice(-2));
  const [B, C] = [cat(cut.D, cut.b.slice(-1)), cat(cut.E, cut.c.slice(-1))];
  // f returns into the row that makes it. No carry depends on it, so there is no loop.
  const [f] = c.wire(`f${k}`, 1);
  let carry = sub;
  const cells = A.map((a, i) => {
    const inputs = { a, b: B[i] ?? ZERO, c: C[i] ?? ZERO, sub, f, cin: carry };
    const cell = c.block(`cell${i}`, () => arithmeticCell(gates, inputs, style));
    carry = cell.cout;
    return cell;
  });
  c.drive(
    [f],
    [c.block('control', () => controlCell(gates, { sub, cout: carry, p: cut.p[cut.p.length - 1] }))],
  );
  return {
    S: cells.map(({ s }) => s),
    D: cells.map(({ d }) => d),
    E: cells.map(({ e }) => e),
    F: cat(cut.F, f),
    a: cut.a.slice(0, -2),
    b: cut.b.slice(0, -1),
    c: cut.c.slice(0, -1),
    p: cut.p.slice(0, -1),
    sub: cut.sub,
  };
}

export default defineCircuit({
  id: 'qca/dajani-pipeline-array',
  title: 'Array of majority-gate cells that takes roots, squares, multiplies and divides',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    "Fig. 7.6 was not available: the wiring is reconstructed from the thesis's cell count, Table 7.3 and its " +
    'operand sizes, and the place of the latches is ours. An operation other than "any" ties the ports for ' +
    "that use. printed takes the thesis's carry (carry), its six input pairs for a root (root), its 3-bit " +
    'multiplicand (product), or any divisor (divisor).',
  parameters: {
    n: param.integer({ about: 'rows', min: 2, max: 128, default: 5 }),
    operation: param.choice(NAMES, { about: 'the use that the ports are wired for' }),
    form,
    pipelined: param.flag({ about: 'put registers after each row' }),
    printed: printedSlips(SLIPS),
  },
  refuse({ operation, form, printed }) {
    if (hasSlip(printed, 'carry') && form === 'compact') return refuseCompactAsPrinted;
    const needed = { root: 'root', product: 'multiply', divisor: 'divide' }[String(printed)];
    return needed && needed !== operation
      ? `printed=${printed} concerns one use. Add operation=${needed}.`
      : undefined;
  },
  spec: ({ n, operation, pipelined, printed }) => ({
    ...OPERATIONS[operation](n, printed).spec,
    latency: pipelined ? n : 0,
  }),
  build(c, ports, { n, operation, form, pipelined, printed }) {
    const { inputs, outputs } = OPERATIONS[operation](n, printed);
    const wired = inputs(ports);
    const [D, E] = [wired.b.slice(n), wired.c.slice(n)];
    let cut: Cut = { ...wired, S: [ZERO], D, E, F: [], b: wired.b.slice(0, n), c: wired.c.slice(0, n) };
    for (let k = 1; k <= n; k++) {
      const next = c.block(`row${k}`, () => row(c, cut, k, { form, printed: hasSlip(printed, 'carry') }));
      const latch = (): Cut =>
        Object.fromEntries(Object.entries(next).map(([name, word]) => [name, c.register(word)]));
      cut = pipelined ? c.block(`latch${k}`, latch) : next;
    }
    return outputs({ s: cut.S, f: cut.F });
  },
});
