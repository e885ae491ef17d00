import type { CellType } from '../../netlist/cells.ts';
import { InputError } from '../../support/errors.ts';
import type { ModuleOptions } from '../modules/elaborate.ts';

/** How to read a design in Verilog, SystemVerilog or VHDL. The lists are as the flags gave them. */
export interface SourceOptions {
  /** -y: where else to seek modules, packages and entities. */
  readonly search?: readonly string[];
  /** -I */
  readonly include?: readonly string[];
  /** -D: each `NAME` or `NAME=VALUE`. */
  readonly define?: readonly string[];
  /** -G: each `NAME=VALUE`. Of two with one name, the later counts. */
  readonly parameter?: readonly string[];
}

export interface HdlOptions extends ModuleOptions, SourceOptions {}

/** The cells that come with rnsgate. A user's file beside the design takes precedence over them. */
export const bundledCells: WeakSet<CellType> = new WeakSet();

/** `NAME=VALUE` as a map. A name alone has the value `usual`, if there is one. */
export function settingsOf(flag: string, texts: readonly string[] = [], usual?: string): Map<string, string> {
  return new Map(
    texts.map((text) => {
      const [, name, value = usual] = /^\s*([a-z_][\w$]*)\s*(?:=(.*))?$/i.exec(text) ?? [];
      if (name && value !== undefined) return [name, value.trim()];
      throw new InputError(`${flag} ${text} is not allowed. Write ${flag} NAME=VALUE.`);
    }),
  );
}
