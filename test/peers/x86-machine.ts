// An x86-64 machine with AVX-512, for processors that have none. It runs GNU objdump's reading of our code, by the
// meanings in Intel's Software Developer's Manual, so it shares nothing with the encoder. It refuses any access
// outside the kernel's memory, its stack and its constants.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../support/cli.ts';
import { peer } from './peer.ts';

/** The instructions in some bytes, in Intel's syntax. */
export function disassemble(bytes) {
  const file = join(folderWith(), 'code.bin');
  writeFileSync(file, bytes);
  const flags = '-D -z -b binary -m i386:x86-64 -M intel --no-show-raw-insn'.split(' ');
  const listing = peer('objdump', [...flags, file]);
  return [...listing.matchAll(/^ *([0-9a-f]+):\t(.*)$/gm)].map(([, at, text]) => ({
    at: Number.parseInt(at, 16),
    text: text.replace(/ +/g, ' ').trim(),
  }));
}

const LOW = 'ax cx dx bx sp bp si di'.split(' ');
const HIGH = [8, 9, 10, 11, 12, 13, 14, 15];
export const SCALAR_NAMES = {
  8: [...LOW.map((name) => `r${name}`), ...HIGH.map((n) => `r${n}`)],
  4: [...LOW.map((name) => `e${name}`), ...HIGH.map((n) => `r${n}d`)],
  1: [...'al cl dl bl spl bpl sil dil'.split(' '), ...HIGH.map((n) => `r${n}b`)],
};
const SIZES = { BYTE: 1, DWORD: 4, QWORD: 8, XMMWORD: 16, YMMWORD: 32, ZMMWORD: 64, x: 16, y: 32, z: 64 };
const [STACK, MEMORY, STACK_BYTES] = [2 ** 32, 2 ** 40, 2 ** 20];
const RSP = 4;

function parseOperand(text, comment) {
  for (const [size, names] of Object.entries(SCALAR_NAMES))
    if (names.includes(text)) return { register: names.indexOf(text), size: Number(size) };
  const vector = /^([xyz])mm(\d+)$/.exec(text);
  if (vector) return { vector: Number(vector[2]), size: SIZES[vector[1]] };
  if (/^(0x[0-9a-f]+|1)$/.test(text)) return { constant: BigInt(text) };
  if (text === 'k1') return {};
  const [, size, inside] = /^(?:(\w+) PTR )?\[(.*)\]$/.exec(text);
  if (inside.startsWith('rip')) return { size: SIZES[size], terms: [], offset: BigInt(comment) };
  const operand = { size: SIZES[size], terms: [], offset: 0n };
  for (const [, sign, name, scale = 1] of inside.matchAll(/([+-]?)(\w+)(?:\*(\d))?/g)) {
    if (name.startsWith('0x')) operand.offset += (sign === '-' ? -1n : 1n) * BigInt(name);
    else operand.terms.push([parseOperand(name).register, BigInt(scale)]);
  }
  return operand;
}

function parse({ text }) {
  const [, name, operands, comment] = /^(\w+) ?([^#]*?) ?(?:# (\w+))?$/.exec(text);
  return { name, operands: operands ? operands.split(',').map((each) => parseOperand(each, comment)) : [] };
}

const onesIn = (value) => BigInt(value.toString(2).replaceAll('0', '').length);

/** `seen` collects the text of every instruction that was run. */
export function emulatedHost(vectorBytes, seen = new Set()) {
  const buffers = [];
  return {
    vectorBytes,
    addressOf: (buffer) => MEMORY * buffers.push(buffer),
    load(code) {
      const listing = disassemble(code);
      return (...given) => run(code, listing, buffers[given[0] / MEMORY - 1], given, seen);
    },
  };
}

function run(code, listing, buffer, given, seen) {
  const places = new Map(listing.map(({ at }, line) => [at, line]));
  const regions = [
    [given[0], new Uint8Array(buffer)],
    [STACK, new Uint8Array(STACK_BYTES).fill(0xa5)],
    [0, code],
  ];
  // What the caller leaves is rubbish, but for the low halves of the integers that it passes.
  const rubbish = (n) => 0xdeadbeef00000000n + BigInt(n);
  const scalars = Array.from({ length: 16 }, (_, n) => rubbish(n));
  const vectors = Array.from({ length: 32 }, (_, n) => new Uint8Array(64).fill(n + 1));
  for (const [i, n] of [7, 6, 2, 1, 8].entries()) scalars[n] = i ? rubbish(given[i] >>> 0) : BigInt(given[i]);
  scalars[RSP] = BigInt(STACK + STACK_BYTES - 8);
  const saved = [3, 4, 5, 12, 13, 14, 15].map((n) => [n, scalars[n]]);
  let [flags, mask, line, depth] = [undefined, false, 0, 0];

  const addressOf = ({ terms, offset }) =>
    terms.reduce((sum, [n, scale]) => sum + scalars[n] * scale, offset);
  const bytesAt = (operand, isWritten) => {
    const address = Number(BigInt.asUintN(64, addressOf(operand)));
    const [start, bytes] = regions.find(([first]) => address >= first);
    if (address - start + operand.size > bytes.length || (isWritten && bytes === code))
      throw new Error(`${listing[line - 1].text} strays to ${address.toString(16)}`);
    return bytes.subarray(address - start, address - start + operand.size);
  };
  const bytesOf = (operand) =>
    (operand.terms ? bytesAt(operand) : vectors[operand.vector].subarray(0, operand.size)).slice();
  const lanes = (Type, operand) => new Type(bytesOf(operand).buffer);
  const setVector = (operand, list) => {
    const bytes = new Uint8Array(list.buffer);
    if (operand.terms) bytesAt(operand, true).set(bytes.subarray(0, operand.size));
    else vectors[operand.vector].fill(0).set(bytes.subarray(0, operand.size));
  };
  const get = (operand) => {
    if (operand.terms) return bytesOf(operand).reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    return operand.constant ?? BigInt.asUintN(8 * operand.size, scalars[operand.register]);
  };
  const set = (operand, wide) => {
    const value = BigInt.asUintN(8 * operand.size, wide);
    if (operand.terms) setVector(operand, BigUint64Array.of(value));
    else
      scalars[operand.register] = operand.size === 1 ? (scalars[operand.register] & ~0xffn) | value : value;
  };
  const top = { terms: [[RSP, 1n]], offset: 0n, size: 8 };
  const push = (value) => {
    scalars[RSP] -= 8n;
    set(top, value);
  };
  const pop = () => {
    const value = get(top);
    scalars[RSP] += 8n;
    return value;
  };
  const jump = (address) => {
    line = places.get(Number(address));
  };
  /** Flags that our code is not meant to read are unknown, and reading them fails. */
  const arithmetic = (compute) => (a, b, c) => {
    set(a, c ? compute(get(b), get(c), a) : compute(get(a), get(b), a));
    if (!c) flags = undefined;
  };
  const shiftBy = (places, { size }) => places & BigInt(8 * size - 1);
  const each = (Type, compute) => (to, a, b) => {
    const second = b?.size ? lanes(Type, b) : undefined;
    setVector(
      to,
      lanes(Type, a).map((x, i) => compute(x, second ? second[i] : Number(b?.constant), i)),
    );
  };
  const bitwise = (name, compute) => ({
    [name]: each(Int32Array, compute),
    [`${name}d`]: each(Int32Array, compute),
  });
  const move = (to, from) => setVector(to, bytesOf(from));
  const extract = (to, from, half) => setVector(to, bytesOf(from).slice(Number(half.constant) * to.size));
  const holds = (condition) => {
    const negated = { ne: 'e', ae: 'b', ge: 'l', le: 'g' }[condition];
    if (flags?.[negated ?? condition] === undefined)
      throw new Error(`${listing[line - 1].text} reads unknown flags`);
    return negated ? !flags[negated] : flags[condition];
  };

  const meanings = {
    mov: (a, b) => set(a, get(b)),
    movzx: (a, b) => set(a, get(b)),
    lea: (a, b) => set(a, addressOf(b)),
    add: arithmetic((a, b) => a + b),
    sub: arithmetic((a, b) => a - b),
    imul: arithmetic((a, b) => a * b),
    and: arithmetic((a, b) => a & b),
    or: arithmetic((a, b) => a | b),
    xor: arithmetic((a, b) => a ^ b),
    shl: arithmetic((a, b, to) => a << shiftBy(b, to)),
    shr: arithmetic((a, b, to) => a >> shiftBy(b, to)),
    shlx: arithmetic((a, b, to) => a << shiftBy(b, to)),
    shrx: arithmetic((a, b, to) => a >> shiftBy(b, to)),
    popcnt: arithmetic((_, b) => onesIn(b)),
    cmp(a, b) {
      const [x, y] = [a, b].map((operand) => BigInt.asUintN(8 * a.size, get(operand)));
      const [p, q] = [x, y].map((value) => BigInt.asIntN(8 * a.size, value));
      flags = { e: x === y, b: x < y, l: p < q, g: p > q };
    },
    test(a, b) {
      flags = { e: (get(a) & get(b)) === 0n };
    },
    push: (a) => push(get(a)),
    pop: (a) => set(a, pop()),
    jmp: (a) => jump(get(a)),
    call(a) {
      const target = get(a);
      push(BigInt(listing[line].at));
      depth++;
      jump(target);
    },
    ret: () => (depth-- > 0 ? jump(pop()) : undefined),
    vzeroupper() {},
    vmovdqu: move,
    vmovdqu32: move,
    vmovsd: move,
    ...bitwise('vpand', (a, b) => a & b),
    ...bitwise('vpandn', (a, b) => ~a & b),
    ...bitwise('vpor', (a, b) => a | b),
    ...bitwise('vpxor', (a, b) => a ^ b),
    vpaddd: each(Int32Array, (a, b) => a + b),
    vpaddq: each(BigUint64Array, (a, b) => a + b),
    vpslld: each(Int32Array, (a, b) => a << b),
    vpsrld: each(Int32Array, (a, b) => a >>> b),
    vpopcntq: each(BigUint64Array, onesIn),
    vpshufb(to, table, indices) {
      const bytes = bytesOf(table);
      setVector(
        to,
        bytesOf(indices).map((index, i) => (index & 0x80 ? 0 : bytes[(i & ~15) | (index & 15)])),
      );
    },
    vpsadbw(to, a, b) {
      const [x, y, sums] = [bytesOf(a), bytesOf(b), new Int32Array(to.size / 4)];
      for (const i of x.keys()) sums[2 * (i >> 3)] += Math.abs(x[i] - y[i]);
      setVector(to, sums);
    },
    vpternlogd(to, b, c, table) {
      const [y, z] = [lanes(Int32Array, b), lanes(Int32Array, c)];
      const lookUp = (x, i) => {
        let result = 0;
        for (let bit = 0; bit < 32; bit++) {
          const row = (((x >> bit) & 1) << 2) | (((y[i] >> bit) & 1) << 1) | ((z[i] >> bit) & 1);
          result |= ((Number(table.constant) >> row) & 1) << bit;
        }
        return result;
      };
      setVector(to, lanes(Int32Array, to).map(lookUp));
    },
    vptest(a, b) {
      const y = bytesOf(b);
      flags = { e: bytesOf(a).every((x, i) => (x & y[i]) === 0) };
    },
    vptestmd(_, a, b) {
      const y = lanes(Int32Array, b);
      mask = lanes(Int32Array, a).some((x, i) => x & y[i]);
    },
    kortestw() {
      flags = { e: !mask };
    },
    vextracti128: extract,
    vextracti64x4: extract,
    vpunpckhqdq: (to, a, b) =>
      setVector(to, BigUint64Array.of(lanes(BigUint64Array, a)[1], lanes(BigUint64Array, b)[1])),
    vpextrq: (to, from, half) => set(to, lanes(BigUint64Array, from)[Number(half.constant)]),
    vmovd: (to, from) => setVector(to, BigUint64Array.of(get(from), 0n)),
    vpbroadcastd: (to, from) => setVector(to, new Int32Array(16).fill(lanes(Int32Array, from)[0])),
    vcvtsi2sd: (to, a, b) =>
      setVector(to, lanes(Float64Array, a).fill(Number(BigInt.asIntN(64, get(b))), 0, 1)),
    vaddsd: (to, a, b) =>
      setVector(
        to,
        lanes(Float64Array, a).map((x, i) => (i ? x : x + lanes(Float64Array, b)[0])),
      ),
  };
  for (const condition of ['e', 'ne', 'b', 'ae', 'l', 'ge', 'g', 'le']) {
    meanings[`j${condition}`] = (a) => holds(condition) && jump(get(a));
    meanings[`cmov${condition}`] = (a, b) => set(a, get(holds(condition) ? b : a));
    meanings[`set${condition}`] = (a) => set(a, BigInt(holds(condition)));
  }

  while (depth >= 0) {
    const instruction = listing[line++];
    if (!instruction.parsed) seen.add(instruction.text);
    instruction.parsed ??= parse(instruction);
    meanings[instruction.parsed.name](...instruction.parsed.operands);
  }
  if (saved.some(([n, value]) => scalars[n] !== value))
    throw new Error("a register of the caller's was lost");
  return Number(BigInt.asIntN(32, scalars[0]));
}
