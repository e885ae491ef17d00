import { basename } from 'node:path';
import { type Constraints, emptyConstraints } from '../../analysis/timing/constraints.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import { InputError, located, type Warn } from '../../support/errors.ts';
import { checkLimit } from '../../support/limits.ts';
import { cached } from '../../support/lists.ts';
import { tclFor } from '../tcl/commands.ts';
import { type Command, TclScanner } from '../tcl/syntax.ts';
import { Unsupported } from '../tcl/values.ts';
import { Call, type Scene } from './call.ts';
import { CLOCK_COMMANDS, groupExceptions } from './clocks.ts';
import { EXCEPTION_COMMANDS, exceptionsOf } from './exceptions.ts';
import { DesignObjects } from './objects.ts';
import { QUERIES } from './queries.ts';
import { Rules } from './rules.ts';
import { SURROUNDINGS } from './surroundings.ts';

const COMMANDS = new Map(
  Object.entries({ ...QUERIES, ...CLOCK_COMMANDS, ...EXCEPTION_COMMANDS, ...SURROUNDINGS }),
);

/** Design rules, aims of synthesis and reports. To leave one out changes no slack. */
const HARMLESS =
  /^(set_(max|min)_(fanout|transition|capacitance|area|porosity|pulse_width|(dynamic|leakage|total)_power)|set_(dont_\w+|size_only|fanout_load|fix_\w+|critical_range|cost_priority|level_shifter_\w+|switching_activity|power_activity|clock_gating_style)|create_voltage_area|group_path|(report|check|write)_\w+|puts|echo)$/;

const MOVES_CLOCKS = /^(create_|set_(case_analysis|logic_|disable_timing))/;

const MOST_COMPARISONS = 1_000_000_000;

/** Reads an SDC file. What its names and units mean depends on the netlist and the library, which come later. */
export function parseSdc(
  text: string,
  file: string,
  warn: Warn,
): (netlist: MappedNetlist, library: Library) => Constraints {
  const script = new TclScanner(text, file).script();
  if (script.length === 0)
    warn(located('there is no command in this file, so nothing is constrained.', { file }));
  if (/(?<![\w-])(source|read_sdc)\s/.test(text)) noteSources(script, file);
  const byNetlist = cached((netlist: MappedNetlist) =>
    cached((library: Library) => apply(script, file, netlist, library, warn)),
  );
  return (netlist, library) => byNetlist(netlist)(library);
}

/** Runs a script on no design, so that the files which it sources are among the inputs before any work starts. */
function noteSources(script: readonly Command[], file: string): void {
  try {
    tclFor({ call: () => '', done: () => {} }).read(script, file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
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
  const units = { time, capacitance };
  const scene: Scene = {
    netlist,
    library,
    constraints,
    objects,
    units,
    rules: new Rules(),
    groups: [],
    unmatched: [],
  };
  const [ignored, warned] = [new Set<string>(), new Set<string>()];
  let incomplete: true | undefined;
  const warnOnce = (subject: string, message: string): void => {
    if (!warned.has(subject)) warn(message);
    warned.add(subject);
  };
  tclFor({
    call({ name, given, place }) {
      checkLimit(objects.compared, MOST_COMPARISONS, 'names held against patterns', place);
      const known = COMMANDS.get(name);
      if (known) {
        const result = known.apply(new Call(name, given, known, scene, place), scene);
        if (MOVES_CLOCKS.test(name)) scene.network = undefined;
        return result;
      }
      if (/^[a-z_:][\w:.]*$/i.test(name)) throw new Unsupported(`${name} is not supported`);
      throw new InputError(`"${name.slice(0, 40)}" is not a command. Give an SDC file.`, place);
    },
    done(command, place, failure) {
      const unmatched = scene.unmatched.splice(0);
      if (failure === undefined && unmatched.length === 0) return;
      for (const message of unmatched) warnOnce(message, message);
      ignored.add(
        located(failure ? command : `${command}, in part`, { ...place, file: basename(place.file ?? file) }),
      );
      if (!HARMLESS.test(command)) incomplete = true;
      const cause = failure?.replace(`${command} is`, 'it is').replace(/[^.?]$/, '$&.');
      if (cause) warnOnce(`${command} ${cause}`, located(`${command} is ignored: ${cause}`, place));
    },
  }).read(script, file);
  const exceptions = [...exceptionsOf(scene), ...groupExceptions(scene)];
  return { ...constraints, exceptions, ignored: [...ignored], incomplete };
}
