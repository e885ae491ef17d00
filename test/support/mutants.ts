import { gate, INV } from '../../src/netlist/cells.ts';
import { Draft } from '../../src/netlist/draft.ts';
import { hasLoop } from '../../src/netlist/loops/loops.ts';
import { inputNets, outputNets, typeOf } from '../../src/netlist/netlist.ts';
import { prove } from '../../src/verify/proof/prove.ts';
import { verify } from '../../src/verify/verify.ts';

const KINDS = ['and', 'or', 'xor', 'nand', 'nor', 'xnor'];

/** The netlist with one cell changed by `change`, which gets its type and pins and the draft. The marks stay as they were. */
export function withCellChanged(netlist, target, change) {
  const draft = Draft.around(netlist);
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const own = { type: typeOf(netlist, cell), inputs: [...inputNets(netlist, cell)] };
    const { type, inputs } = cell === target ? change(own, draft) : own;
    draft.addCell(type, [...inputs, ...outputNets(netlist, cell)]);
  }
  return draft.finish();
}

/** One fault: a pin stuck, inverted or moved to a net nearby, or a gate of another kind. */
export function mutantOf(netlist, random) {
  const gates = [...Array(netlist.cellCount).keys()].filter((cell) => !typeOf(netlist, cell).storage);
  return withCellChanged(netlist, gates[random.index(gates.length)], ({ type, inputs }, draft) => {
    const pin = random.index(inputs.length);
    const kind = random.index(4);
    if (kind === 0 && inputs.length === 2 && type.outputs.length === 1)
      return { type: gate(KINDS[random.index(KINDS.length)]), inputs };
    if (kind <= 1) return { type, inputs: inputs.with(pin, random.index(2)) };
    if (kind === 2) return { type, inputs: inputs.with(pin, Math.max(0, inputs[pin] - 1 - random.index(4))) };
    const inverted = draft.addNet();
    draft.addCell(INV, [inputs[pin], inverted]);
    return { type, inputs: inputs.with(pin, inverted) };
  });
}

/** The netlist with one output bit flipped where the input ports hold just these values. */
export function wrongAt(netlist, inputs, bit = 0) {
  const draft = Draft.around(netlist);
  draft.addCellsOf(netlist);
  const place = (type, ...nets) => {
    const output = draft.addNet();
    draft.addCell(type, [...nets, output]);
    return output;
  };
  const matches = netlist.inputs.flatMap(({ name, nets }) =>
    nets.map((net, i) => ((inputs[name] >> BigInt(i)) & 1n ? net : place(INV, net))),
  );
  const trigger = matches.reduce((all, net) => place(gate('and'), all, net));
  const [first] = draft.outputs;
  draft.outputs[0] = { ...first, nets: first.nets.with(bit, place(gate('xor'), first.nets[bit], trigger)) };
  return draft.finish();
}

/** The prover alone: nothing that it suspects is simulated, so only its reasoning stands between a fault and `proved`. */
export const proveBlind = (netlist, spec, options = {}) =>
  prove(netlist, spec, { confirm: () => undefined, ...options });

/** Judges mutants by every input, and by the prover. Returns those that are wrong yet proved, and the counts. */
export async function judgeMutants({ netlist, spec }, count, random) {
  const tally = { wrong: 0, harmless: 0, proved: 0, falselyProved: [] };
  for (let i = 0; i < count; i++) {
    let mutant = mutantOf(netlist, random);
    while (hasLoop(mutant)) mutant = mutantOf(netlist, random);
    // With the marks of the right circuit, with none as in a user's file, and with false ones.
    const given = [mutant, { ...mutant, marks: [] }, withFalseMarks(mutant, random)][i % 3];
    const isWrong = (await verify(mutant, spec, { exhaustive: true })).status === 'failed';
    // Half of them have the right circuit as their source, as if mapping had broken it.
    const source = i % 6 < 3 ? given : netlist;
    const isProved = (await proveBlind(given, spec, { source })).outcome === 'proved';
    tally[isWrong ? 'wrong' : 'harmless']++;
    if (isProved && isWrong) tally.falselyProved.push(i);
    else if (isProved) tally.proved++;
  }
  return tally;
}

/** The netlist with marks that lie: operands, sums and addresses are swapped, shifted, or taken from other marks. */
export function withFalseMarks(netlist, random) {
  const near = (net) =>
    net < 2 ? net : Math.min(netlist.netCount - 1, Math.max(2, net + random.index(5) - 2));
  const spoil = (word) => {
    if (word.length === 0) return word;
    const [i, j] = [random.index(word.length), random.index(word.length)];
    return [word, word.with(i, word[j]).with(j, word[i]), word.with(i, near(word[i])), word.toReversed()][
      random.index(4)
    ];
  };
  const marks = netlist.marks.map((mark) => {
    if ('modulus' in mark) return { ...mark, bits: spoil(mark.bits), modulus: mark.modulus + random.bits(1) };
    if ('address' in mark) {
      const rows = mark.rows.slice(0, random.index(mark.rows.length) + 1);
      return { address: spoil(mark.address), bits: spoil(mark.bits), rows };
    }
    const carryIn = [mark.carryIn, 0, 1][random.index(3)];
    return { ...mark, a: spoil(mark.a), b: spoil(mark.b), sum: spoil(mark.sum), carryIn };
  });
  return { ...netlist, marks };
}

/** Each is small enough to try in full, and between them they need every kind of lemma. */
export const SMALL_CIRCUITS = [
  'adder/eac:n=5',
  'adder/diminished-one:n=4',
  'adder/modular:m=29',
  'adder/auto:m=61',
  'subtractor/modular:m=17',
  'multiplier/modular:m=15',
  'multiplier/modular:m=17',
  'multiplier/modular:m=13',
  'multiplier/auto:m=29',
  'multiplier/charantej-booth8:n=6',
  'reducer/gorodecky:width=10,m=13',
  'reducer/butler-restoring:width=8,m=11',
  'reducer/barrett:width=9,m=23',
  'reducer/montgomery:m=13',
  'forward/auto:moduli=7,8,9',
  'reverse/piestrak:n=3',
  'reverse/piestrak:n=3,stages=2',
  'reverse/majd:n=2',
  'reverse/akama:n=2',
  'reverse/bi:n=4',
  'reverse/cardarilli:moduli=3,5,7',
  'reverse/auto:moduli=7,8,9,signed=true',
  'compare/bi:n=2',
  'multiplier/binary:width=5,style=booth4',
  'sign/auto:moduli=7,8,9',
];
