import {
  add,
  BitHeap,
  cat,
  compare,
  defineCircuit,
  param,
  pow2,
  specs,
  subtract,
  TREE_STYLES,
  times,
  widthFor,
} from 'rnsgate';

const width = param.integer({ about: 'bits of each operand', min: 1, max: 4096, default: 16 });

const binaryAdder = defineCircuit({
  id: 'adder/binary',
  title: 'Binary adder',
  parameters: { width, adder: param.adder() },
  spec: ({ width }) => specs.add(width),
  build(c, { a, b }, { adder }) {
    const { sum, carry } = add(c, a, b, { adder });
    return { y: cat(carry, sum) };
  },
});

const binarySubtractor = defineCircuit({
  id: 'subtractor/binary',
  title: 'Binary subtractor; the top bit of y is the borrow',
  parameters: { width, adder: param.adder() },
  spec: ({ width }) => specs.subtract(width),
  build(c, { a, b }, { adder }) {
    const { difference, borrow } = subtract(c, a, b, { adder });
    return { y: cat(borrow, difference) };
  },
});

const binaryComparator = defineCircuit({
  id: 'compare/binary',
  title: 'Binary magnitude comparator',
  parameters: { width, adder: param.adder() },
  spec: ({ width }) => specs.compare(width),
  build: (c, { a, b }, { adder }) => ({ ...compare(c, a, b, { adder }) }),
});

const csaTree = defineCircuit({
  id: 'adder/csa-tree',
  title: 'Multi-operand adder: a carry-save tree, then one adder',
  parameters: {
    width: param.integer({ about: 'bits of each operand', min: 1, max: 1024, default: 8 }),
    operands: param.integer({ about: 'how many numbers are added', min: 1, max: 1024, default: 6 }),
    tree: param.choice(TREE_STYLES, { about: 'how the bits are compressed' }),
    eac: param.flag({ about: 'add modulo 2^width-1, with end-around carries' }),
    adder: param.adder(),
  },
  spec({ width, operands, eac }) {
    const allOnes = pow2(width) - 1n;
    const range = eac ? allOnes : BigInt(operands) * allOnes + 1n;
    return specs.stating(
      {
        summary: eac ? `y = (x1 + x2 + ...) mod (2^${width}-1)` : 'y = x1 + x2 + ...',
        moduli: eac ? [allOnes] : undefined,
        operands: times(operands, (i) => specs.binary(`x${i + 1}`, pow2(width))),
        outputs: [specs.port('y', range)],
        reference: (values) => ({ y: Object.values(values).reduce((total, x) => total + x) % range }),
      },
      `y = (${times(operands, (i) => `x${i + 1}`).join(' + ')})${eac ? ' mod range' : ''}`,
      { range },
    );
  },
  build(c, inputs, { width, operands, tree, eac, adder }) {
    const sumWidth = eac ? width : widthFor(BigInt(operands) * (pow2(width) - 1n) + 1n);
    const heap = new BitHeap(c, sumWidth, { endAround: eac });
    for (const word of Object.values(inputs)) heap.add({ word });
    return { y: heap.sum({ adder, tree }) };
  },
});

export default [binaryAdder, binarySubtractor, binaryComparator, csaTree];
