// The prover against ABC's `cec` and CaDiCaL, as circuits grow. Both get the circuit beside a schoolbook model of its spec.
import { abcProgram } from './abc.mjs';
import { internals } from './internals.mjs';
import { agree, built, figure, onOneThread, timed } from './tools.mjs';

const SECONDS = 20;
const SIZES = {
  adder: [(n) => `adder/modular:m=2^${n}-5`, [16, 64, 256]],
  converter: [(n) => `reverse/piestrak:n=${n}`, [4, 6, 16, 64]],
  multiplier: [(n) => `multiplier/modular:m=2^${n}-1`, [6, 8, 16, 32]],
  reducer: [(n) => `reducer/gorodecky:width=${n},m=251`, [16, 24, 64]],
};

/** Logic that is 1 where the operands are in range and the circuit is wrong. */
function faultOf(netlist, spec) {
  const { logic, fields } = internals.miterOf(netlist, spec, false);
  return internals.logicOf(logic.inputCount, (builder, inputs) => {
    const [plain, rest] = [new internals.PlainLogic(builder), [...inputs]];
    const isPast = fields.map(({ width, modulus }) =>
      plain.atLeast(rest.splice(0, width), internals.constantBits(modulus)),
    );
    return [builder.tree('and', [builder.inline(logic, inputs)[0], ...isPast.map(internals.invert)])];
  });
}

/** That logic as BLIF, and the constant that it must equal. */
function blifsOf({ inputCount, nodes, outputs }) {
  const { Op } = internals;
  const inputs = Array.from({ length: inputCount }, (_, i) => `n${i + 1}`);
  const head = `.model top\n.inputs ${inputs.join(' ')}\n.outputs wrong\n`;
  const covers = { [Op.and]: ['11'], [Op.xor]: ['10', '01'], [Op.mux]: ['11-', '0-1'] };
  const table = (literals, result, cover) => {
    const flipped = (row) => [...row].map((bit, i) => (bit === '-' ? bit : bit ^ (literals[i] & 1))).join('');
    const rows = cover.map((row) => `${flipped(row)} 1\n`).join('');
    return `.names ${literals.map((literal) => `n${literal >> 1}`).join(' ')} ${result}\n${rows}`;
  };
  const tables = ['.names n0\n', table([outputs[0]], 'wrong', ['1'])];
  for (let node = inputCount + 1; 4 * node < nodes.length; node++) {
    const cover = covers[nodes[4 * node]];
    tables.push(table([...nodes.subarray(4 * node + 1, 4 * node + 1 + cover[0].length)], `n${node}`, cover));
  }
  return { 'miter.blif': `${head}${tables.join('')}.end\n`, 'zero.blif': `${head}.names wrong\n.end\n` };
}

async function against(text) {
  const { netlist, spec } = await internals.loadDesign(text);
  const { folder } = await built(
    blifsOf(faultOf(netlist, spec)),
    `"${abcProgram()}" -q 'read miter.blif; strash; write_cnf miter.cnf'`,
  );
  const ask = async (command, isProof, isFailure) => {
    const run = await timed('sh', ['-c', `timeout ${SECONDS} ${command}; true`], { cwd: folder });
    agree(!isFailure.test(run.text), `${command} finds ${text} wrong`);
    return isProof.test(run.text) ? figure(run.seconds) : `over ${SECONDS}`;
  };
  const own = await onOneThread(['verify', text, '--prove']);
  const { status, method } = JSON.parse(own.text).verification;
  agree(status === 'proved', `${text} is ${status}`);
  return {
    cells: netlist.cellCount.toLocaleString('en-US'),
    'rnsgate, s': figure(own.seconds),
    by: method === 'exhaustive' ? 'every input' : 'algebra',
    'ABC, s': await ask(
      `"${abcProgram()}" -q 'cec -T ${SECONDS} -C 100000000 miter.blif zero.blif'`,
      /are equivalent/,
      /NOT EQUIV/,
    ),
    'CaDiCaL, s': await ask('cadical -q miter.cnf', /^s UNSAT/m, /^s SAT/m),
  };
}

export default Object.entries(SIZES).flatMap(([name, [textOf, sizes]]) =>
  sizes.map((size) => [`${name}-${size}`, () => against(textOf(size))]),
);
