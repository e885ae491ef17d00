import type { Value } from './values.ts';

/** The variables of a script or of one call of a procedure. An element of an array goes by its name `array(key)`. */
export class Frame {
  /** Undefined for a variable whose command was ignored. */
  private readonly own = new Map<string, Value | undefined>();
  private readonly links = new Map<string, readonly [Frame, string]>();
  readonly top: Frame;
  readonly level: number;

  constructor(readonly caller?: Frame) {
    this.top = caller?.top ?? this;
    this.level = caller ? caller.level + 1 : 0;
  }

  /** Makes a name here stand for one in another frame. */
  link(name: string, frame: Frame, other: string): void {
    const target = frame.resolve(other);
    this.links.set(name, target);
  }

  /** Where a variable is kept, and its name there. */
  locate(name: string): [Map<string, Value | undefined>, string] {
    const [frame, key] = this.resolve(name);
    return [frame.own, key];
  }

  /** The keys of an array. */
  keysOf(array: string): string[] {
    const [variables, name] = this.locate(array);
    return [...variables.keys()]
      .filter((each) => each.startsWith(`${name}(`))
      .map((each) => each.slice(name.length + 1, -1));
  }

  private resolve(name: string): readonly [Frame, string] {
    if (name.startsWith('::')) return [this.top, name.slice(2)];
    const base = name.includes('(') ? name.slice(0, name.indexOf('(')) : name;
    const link = this.links.get(base);
    return link ? [link[0], link[1] + name.slice(base.length)] : [this, name];
  }
}
