/** What every writer takes. */
export interface Caption {
  /** The module's name. Default: the netlist's. */
  readonly name?: string;
  /** A line of comment. */
  readonly heading?: string;
}

/** Hands out names that differ from each other. */
export class UniqueNames {
  private readonly uses = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    for (const name of taken) this.uses.set(name, 1);
  }

  /** `wanted`, or that with a number after it. */
  claim(wanted: string): string {
    let name = wanted;
    while (this.uses.has(name)) {
      const count = (this.uses.get(wanted) as number) + 1;
      this.uses.set(wanted, count);
      name = `${wanted}_${count}`;
    }
    this.uses.set(name, 1);
    return name;
  }
}

/** Printable ASCII with no space, as formats that end a name at white space need. */
export const withoutBlanks = (name: string): string => name.replace(/[^!-~]/g, '_') || '_';
