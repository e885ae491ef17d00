import { gate, INV } from '../../src/netlist/cells.ts';
import { Draft } from '../../src/netlist/draft.ts';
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
  return withCellChanged(netlist, random.index(netlist.cellCount), ({ type, inputs }, draft) => {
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
export async function judgeMutants({ netlist, spec }, count, random, options) {
  const tally = { wrong: 0, harmless: 0, proved: 0, falselyProved: [] };
  for (let i = 0; i < count; i++) {
    const mutant = mutantOf(netlist, random);
    // Every other one has no marks, as a user's file has none.
    const given = i % 2 === 0 ? mutant : { ...mutant, marks: [] };
    const isWrong = (await verify(mutant, spec, { exhaustive: true })).status === 'failed';
    const isProved = (await proveBlind(given, spec, options)).outcome === 'proved';
    tally[isWrong ? 'wrong' : 'harmless']++;
    if (isProved && isWrong) tally.falselyProved.push(i);
    else if (isProved) tally.proved++;
  }
  return tally;
}
