import type { Draft } from '../../netlist/draft.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { InputError } from '../../support/errors.ts';
import { IntList } from '../../support/int-list.ts';

const NOTHING = -1;
const CELL = -2;

const onLine = (line: number): string => (line ? ` on line ${line}` : '');

/** Assignments of one net to another. A draft only joins the two, so their faults are told here, by the file's names. */
export class Aliases {
  /** For each net: the net that is assigned to it, `CELL` or `NOTHING`; and the line that says so. */
  private readonly sources = new IntList();
  private readonly lines = new IntList();

  constructor(private readonly draft: Draft) {}

  assign(target: Net, source: Net, line: number): void {
    const { draft } = this;
    const isJoined = draft.find(target) === draft.find(source);
    if (this.sourceOf(target) >= 0 && isJoined) return;
    if (this.sourceOf(target) !== NOTHING) this.refuseSecond(target, 'an assignment', line);
    if (isJoined && !isConstant(draft.find(target))) this.refuseLoop(target, source, line);
    if (!isConstant(target)) this.note(target, source, line);
    draft.join(target, source, line);
  }

  drivenByCell(net: Net, line: number): void {
    if (this.sourceOf(net) >= 0) this.refuseSecond(net, 'a gate', line);
    this.note(net, CELL, line);
  }

  checkInputs(): void {
    for (const net of this.draft.inputs.flatMap(({ nets }) => nets))
      if (this.sourceOf(net) >= 0) this.refuseSecond(net, 'an input port', 0);
  }

  private sourceOf(net: Net): number {
    return net < this.sources.length ? this.sources.items[net] : NOTHING;
  }

  private note(net: Net, source: number, line: number): void {
    while (this.sources.length <= net) {
      this.sources.push(NOTHING);
      this.lines.push(0);
    }
    this.sources.items[net] = source;
    this.lines.items[net] = line;
  }

  private refuseSecond(net: Net, second: string, line: number): never {
    const earlier = this.lines.items[net];
    const first = `${this.sourceOf(net) === CELL ? 'a gate' : 'an assignment'}${onLine(earlier)}`;
    const cause = `net ${this.draft.nameOf(net)} is driven twice, by ${first} and by ${second}${onLine(line)}`;
    throw new InputError(`${cause}. Give each driver its own net.`, {
      file: this.draft.file,
      line: line || earlier || undefined,
    });
  }

  private refuseLoop(target: Net, source: Net, line: number): never {
    const upstream: Net[] = [];
    for (let net = source; net !== target && net >= 0 && upstream.length < 12; net = this.sourceOf(net))
      upstream.push(net);
    const names = [target, ...upstream.reverse(), target].map((net) => this.draft.nameOf(net));
    throw new InputError(
      `combinational loop ${names.join(' -> ')}. Drive one of these nets from elsewhere.`,
      { file: this.draft.file, line: line || undefined },
    );
  }
}
