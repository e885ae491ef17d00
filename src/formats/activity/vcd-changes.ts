import { ONE, type Word, ZERO } from '../../netlist/words.ts';
import { CHANGE_SHIFT, type Watcher } from '../../sim/events/event-driven.ts';

const CHUNK_BYTES = 1 << 18;
const DIGITS = Uint8Array.from('01x', (digit) => digit.charCodeAt(0));
const [HASH, NEWLINE] = [0x23, 0x0a];
const LONGEST_STAMP = 32;
const BILLION = 1e9;

/** Writes the values of a waveform's variables as they change. */
export interface VcdChanges {
  readonly write: Watcher;
  end(time: number): void;
}

/**
 * Each variable's line is kept as text. A change mends its digit, and the lines are copied out, four bytes at once,
 * for each instant. `scale` turns a time into the file's unit.
 */
export function vcdChanges(
  variables: readonly { readonly nets: Word; readonly code: string }[],
  netCount: number,
  scale: number,
  write: (bytes: Uint8Array) => void,
): VcdChanges {
  const lines = variables.map(({ nets, code }) => {
    const digits = nets
      .map((net) => (net === ZERO || net === ONE ? net : 'x'))
      .reverse()
      .join('');
    return nets.length === 1 ? `${digits}${code}\n` : `b${digits} ${code}\n`;
  });
  const lengths = Int32Array.from(lines, (line) => line.length);
  const lineStart = new Int32Array(lines.length + 1);
  for (const [i, length] of lengths.entries()) lineStart[i + 1] = lineStart[i] + Math.ceil(length / 4);
  const quads = new Int32Array(lineStart[lines.length]);
  const text = Buffer.from(quads.buffer);
  for (const [i, line] of lines.entries()) text.write(line, 4 * lineStart[i], 'latin1');
  const { useStart, uses } = usesOf(variables, netCount, lineStart);

  // Most nets show in one short line alone. Theirs is kept with no digit, and with its length less 4 in its eighth byte.
  const shortLines = new Int32Array(2 * netCount);
  for (const [line, { nets }] of variables.entries()) {
    const [net] = nets;
    if (nets.length > 1 || lengths[line] > 7 || useStart[net + 1] - useStart[net] > 1) continue;
    shortLines[2 * net] = quads[lineStart[line]] & ~0xff;
    shortLines[2 * net + 1] =
      (lengths[line] > 4 ? quads[lineStart[line] + 1] : 0) | ((lengths[line] - 4) << 24);
  }

  const changed = Int32Array.from(lines.keys());
  const isChanged = new Uint8Array(lines.length).fill(1);
  // There is room for every line beyond a chunk.
  const bytes = new Uint8Array(CHUNK_BYTES + text.length + 2 * LONGEST_STAMP);
  const view = new DataView(bytes.buffer);
  const at = { time: 0, changed: lines.length, length: 0 };

  const putDigits = (value: number, least: number): void => {
    let count = 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) count++;
    const first = at.length;
    at.length += Math.max(count, least);
    for (let i = at.length - 1, rest = value; i >= first; i--, rest = (rest / 10) | 0)
      bytes[i] = DIGITS[0] + (rest % 10);
  };
  const putStamp = (time: number): void => {
    const stamp = Math.round(time * scale);
    const billions = Math.floor(stamp / BILLION);
    bytes[at.length++] = HASH;
    if (billions >= BILLION) putDigits(Math.floor(billions / BILLION), 1);
    if (billions > 0) putDigits((billions % BILLION) | 0, billions >= BILLION ? 9 : 1);
    putDigits((stamp - billions * BILLION) | 0, billions > 0 ? 9 : 1);
    bytes[at.length++] = NEWLINE;
  };
  const handOver = (length: number): number => {
    write(Buffer.from(bytes.subarray(0, length)));
    return 0;
  };
  const putChanged = (): void => {
    for (let i = 0; i < at.changed; i++) {
      const line = changed[i];
      for (let quad = lineStart[line], to = at.length; quad < lineStart[line + 1]; quad++, to += 4)
        view.setInt32(to, quads[quad], true);
      at.length += lengths[line];
      isChanged[line] = 0;
    }
    at.changed = 0;
  };
  const reach = (time: number): void => {
    putChanged();
    putStamp(time);
    at.time = time;
    if (at.length >= CHUNK_BYTES) at.length = handOver(at.length);
  };

  putStamp(0);
  return {
    write(time, changes, from, to) {
      if (time !== at.time) reach(time);
      // Time 0 shows every variable, so all of them wait for its end.
      const mayBeShort = time > 0;
      let { length } = at;
      for (let i = from; i < to; i++) {
        const net = changes[i] >> CHANGE_SHIFT;
        const digit = DIGITS[changes[i] & 3];
        const short = shortLines[2 * net];
        if (short !== 0 && mayBeShort) {
          view.setInt32(length, short | digit, true);
          view.setInt32(length + 4, shortLines[2 * net + 1], true);
          length += 4 + (shortLines[2 * net + 1] >> 24);
          if (length >= CHUNK_BYTES) length = handOver(length);
          continue;
        }
        for (let use = useStart[net]; use < useStart[net + 1]; use++) {
          const line = uses[2 * use];
          text[uses[2 * use + 1]] = digit;
          if (isChanged[line] === 0) changed[at.changed++] = line;
          isChanged[line] = 1;
        }
      }
      at.length = length;
    },
    end(time) {
      reach(time);
      handOver(at.length);
    },
  };
}

/** For each net, from `useStart`: pairs of a variable that shows it and the place of its digit in the text. */
function usesOf(
  variables: readonly { readonly nets: Word }[],
  netCount: number,
  lineStart: Int32Array,
): { useStart: Int32Array; uses: Int32Array } {
  const useStart = new Int32Array(netCount + 1);
  for (const { nets } of variables) for (const net of nets) useStart[net + 1]++;
  for (let net = 0; net < netCount; net++) useStart[net + 1] += useStart[net];
  const uses = new Int32Array(2 * useStart[netCount]);
  const next = useStart.slice();
  for (const [line, { nets }] of variables.entries()) {
    for (const [bit, net] of nets.entries()) {
      uses[2 * next[net]] = line;
      uses[2 * next[net]++ + 1] = 4 * lineStart[line] + (nets.length === 1 ? 0 : nets.length - bit);
    }
  }
  return { useStart, uses };
}
