import { expect } from 'vitest';
import { gate, INV } from '../../src/netlist/cells.ts';
import { Draft } from '../../src/netlist/draft.ts';
import { hasLoop } from '../../src/netlist/loops/loops.ts';
import { inputNets, outputNets, typeOf } from '../../src/netlist/netlist.ts';
import { Random } from '../../src/support/random.ts';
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

/** Judges mutants by every input and by the prover, which must prove none that is wrong. */
export async function expectSound({ netlist, spec }, count = 78) {
  const random = new Random(count);
  let wrong = 0;
  for (let i = 0; i < count; i++) {
    let mutant = mutantOf(netlist, random);
    while (hasLoop(mutant)) mutant = mutantOf(netlist, random);
    if ((await verify(mutant, spec, { exhaustive: true })).status !== 'failed') continue;
    wrong++;
    // With the marks of the right circuit, with none as in a user's file, and with false ones.
    const given = [mutant, { ...mutant, marks: [] }, withFalseMarks(mutant, random)][i % 3];
    // Half of them have the right circuit as their source, as if mapping had broken it.
    const source = i % 6 < 3 ? given : netlist;
    expect((await proveBlind(given, spec, { source })).outcome, `mutant ${i}`).toBe('open');
  }
  expect(wrong).toBeGreaterThan(count / 2);
  // A prover that proves nothing would pass the rest.
  expect((await proveBlind(netlist, spec)).outcome).toBe('proved');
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
