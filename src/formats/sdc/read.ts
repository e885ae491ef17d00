import { basename } from 'node:path';
import { type Constraints, emptyConstraints } from '../../analysis/timing/constraints.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import { InputError, located, type Warn } from '../../support/errors.ts';
import { cached } from '../../support/lists.ts';
import { Call, type Scene } from './call.ts';
import { CLOCK_COMMANDS } from './clocks.ts';
import { EXCEPTION_COMMANDS } from './exceptions.ts';
import { DesignObjects } from './objects.ts';
import { QUERIES } from './queries.ts';
import { SURROUNDINGS } from './surroundings.ts';
import { TclReader, Unsupported } from './tcl.ts';
import { type Command, TclScanner } from './tcl-syntax.ts';

const COMMANDS = new Map(
  Object.entries({ ...QUERIES, ...CLOCK_COMMANDS, ...EXCEPTION_COMMANDS, ...SURROUNDINGS }),
);

/** Reads an SDC file. What its names and units mean depends on the netlist and the library, which come later. */
export function parseSdc(
  text: string,
  file: string,
  warn: Warn,
): (netlist: MappedNetlist, library: Library) => Constraints {
  const script = new TclScanner(text, file).script();
  if (script.length === 0)
    warn(located('there is no command in this file, so nothing is constrained.', { file }));
  const byNetlist = cached((netlist: MappedNetlist) =>
    cached((library: Library) => apply(script, file, netlist, library, warn)),
  );
  return (netlist, library) => byNetlist(netlist)(library);
}

function apply(
  script: readonly Command[],
  file: string,
  netlist: MappedNetlist,
  library: Library,
  warn: Warn,
): Constraints {
  const constraints = emptyConstraints();
  const { timeUnit: time = 1, capacitanceUnit: capacitance = 1 } = library.process ?? {};
  const objects = new DesignObjects(netlist, constraints.clocks);
  const scene: Scene = { netlist, library, constraints, objects, units: { time, capacitance }, warn };
  const [ignored, reasons] = [new Set<string>(), new Set<string>()];
  new TclReader(file, {
    call(name, given, place) {
      const known = COMMANDS.get(name);
      if (known) return known.apply(new Call(name, given, known, scene, place), scene) ?? '';
      if (/^[a-z_:][\w:.]*$/i.test(name)) throw new Unsupported(`${name} is not supported`);
      throw new InputError(`"${name.slice(0, 40)}" is not a command. Give an SDC file.`, place);
    },
    ignore(command, reason, place) {
      ignored.add(located(command, { ...place, file: basename(file) }));
      if (reasons.has(`${command} ${reason}`)) return;
      reasons.add(`${command} ${reason}`);
      const cause = reason.replace(`${command} is`, 'it is').replace(/[^.?]$/, '$&.');
      warn(located(`${command} is ignored: ${cause}`, place));
    },
  }).read(script);
  return { ...constraints, ignored: [...ignored] };
}
