import type { Netlist } from '../../netlist/netlist.ts';
import { InputError, located, type Place } from '../../support/errors.ts';
import type { Outcome } from '../../support/programs.ts';
import type { ModuleOptions } from '../modules/elaborate.ts';
import type { Modules } from '../modules/hierarchy.ts';
import { BehaviouralError } from '../modules/syntax.ts';
import { checkDrivers } from './drivers.ts';
import { BOXES, betterThan, elaborationOf, type FrontEnd, frontEndsOf, SOURCE } from './front-ends.ts';
import { PASS_FILES, passesFor } from './passes.ts';
import { parseYosysJson } from './read-json.ts';
import { parseRtlil, type RtlilModule } from './rtlil.ts';
import { complaintOf, neededYosys, runScript, runYosys, yosysName } from './run.ts';
import { DRIVER_FILES, FIND_DRIVERS, KEEP_DRIVERS } from './three-state.ts';
import { unknownsIn } from './unknowns.ts';

const [AS_WRITTEN, RESULT] = ['written.il', 'gates.json'];

/** Yosys has no gates for `**`. This squares and multiplies; with a constant exponent only the products are left. */
const POWERS = `(* techmap_celltype = "$pow" *)
module power (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  parameter _TECHMAP_CONSTMSK_B_ = 0, _TECHMAP_CONSTVAL_B_ = 0;
  localparam [B_WIDTH-1:0] ONES = _TECHMAP_CONSTMSK_B_ & _TECHMAP_CONSTVAL_B_, ZEROS = _TECHMAP_CONSTMSK_B_ & ~ONES;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire _TECHMAP_FAIL_ = B_SIGNED && !ZEROS[B_WIDTH-1];
  wire [Y_WIDTH-1:0] base = {{Y_WIDTH{A_SIGNED ? A[A_WIDTH-1] : 1'b0}}, A};
  wire [Y_WIDTH*(B_WIDTH+1)-1:0] powers;
  assign powers[Y_WIDTH*B_WIDTH +: Y_WIDTH] = 1;
  genvar i;
  for (i = 0; i < B_WIDTH; i = i + 1) begin : step
    wire [Y_WIDTH-1:0] above = powers[Y_WIDTH*(i+1) +: Y_WIDTH];
    wire [Y_WIDTH-1:0] square, product;
    if (&(ZEROS | {B_WIDTH{1'b1}} >> B_WIDTH - 1 - i)) assign square = 1, product = base;
    else assign square = above * above, product = square * base;
    assign powers[Y_WIDTH*i +: Y_WIDTH] = ONES[i] ? product : ZEROS[i] ? square : B[i] ? product : square;
  end
  assign Y = powers[Y_WIDTH-1:0];
endmodule
`;

/** A memory's ports have x on the pins that they do not use, until they are collected. */
const ZERO_UNKNOWNS = ['opt_clean', 'memory_collect', 'setundef -zero'];

/** A falling edge becomes a rising one behind an inverter. */
const toGates = (options: ModuleOptions): string[] => [
  'techmap -map power.v t:$pow',
  ...passesFor(options),
  'dfflegalize -cell $_DFF_P_ 01 -cell $_DLATCH_P_ 01',
  'opt_merge t:$_NOT_',
  'setundef -zero',
  `write_json ${RESULT}`,
];
const helpers = (): Record<string, string> => ({ ...PASS_FILES, ...DRIVER_FILES, 'power.v': POWERS });

/** Behavioural Verilog, made ready for Yosys. */
export interface Rtl {
  readonly text: string;
  /** For each line of the text, where it came from. */
  readonly places: readonly Place[];
  /** The files that memories are loaded from, under the plain names that the text has for them. */
  readonly files: Readonly<Record<string, string>>;
  /** The black boxes that it instantiates. */
  readonly boxes: readonly string[];
  /** The modules to elaborate. */
  readonly roots: readonly string[];
  readonly isSystemVerilog: boolean;
  /** The modules that are netlists, which Yosys sees as black boxes. */
  readonly modules: Modules;
  /** What needs Yosys. */
  readonly cue: { readonly what: string; readonly place: Place };
}

export interface Synthesised {
  readonly netlist: Netlist;
  readonly frontEnd: FrontEnd;
  readonly written: ReadonlyMap<string, RtlilModule>;
  readonly caveats: readonly string[];
}

/** No front end could read the text. */
export class UnreadableError extends InputError {
  constructor(
    message: string,
    readonly place: Place,
  ) {
    super(message, place);
  }
}

/** Has Yosys turn behavioural Verilog into gates, with the first front end that can. */
export async function synthesise(rtl: Rtl, file: string, options: ModuleOptions): Promise<Synthesised> {
  const placeAt = (line = 0): Place => rtl.places[line - 1] ?? { file };
  const placeOf = (source: string): Place => placeAt(Number(/design\.v:([1-9]\d*)/.exec(source)?.[1] ?? 0));
  const frontEnds = frontEndsOf(
    await neededYosys(`${rtl.cue.what} is not structural, so this file`, rtl.cue.place),
    rtl.isSystemVerilog,
  );
  const complaints: { reason: string; line?: number }[] = [];
  for (const frontEnd of frontEnds) {
    let outcome = await elaborateWith(
      frontEnd,
      rtl,
      file,
      options,
      'opt_expr -mux_undef -keepdc t:$mux t:$pmux',
    );
    const text = outcome.results[AS_WRITTEN];
    if (text === undefined) {
      complaints.push(complaintOf(outcome));
      if (
        frontEnd.command === 'read_slang' &&
        !/unsupported|not supported|unimplemented|expected|assert|without a result/i.test(
          complaintOf(outcome).reason,
        ) &&
        rtl.isSystemVerilog
      )
        break;
      continue;
    }
    const written = parseRtlil(text);
    for (const module of written.values()) checkDrivers(module, written, placeOf);
    const unknowns = [...written.values()].flatMap((module) => unknownsIn(module, written));
    // An x that can be seen is to be 0, not whatever makes the least logic.
    if (unknowns.length > 0) outcome = await elaborateWith(frontEnd, rtl, file, options);
    const json = outcome.results[RESULT];
    if (!outcome.succeeded || json === undefined) {
      const { reason, line } = complaintOf(outcome);
      throw new InputError(
        `Yosys cannot make gates of this: ${reason} Mend it, or give a netlist of gates.`,
        placeAt(line),
      );
    }
    const caveats = [
      ...unknowns.map(({ cause, source }) =>
        located(
          `${cause}. Simulators then give x, and the gates 0 or 1; a verdict is on the gates.`,
          placeOf(source),
        ),
      ),
      ...slipsIn(outcome, placeAt),
    ];
    const netlist = gatesOf(() => parseYosysJson(json, file, options, { placeOf, modules: rtl.modules }));
    return { netlist, frontEnd, written, caveats };
  }
  // The one that read furthest knows the language best.
  const { reason, line } = complaints.reduce((best, each) =>
    (each.line ?? Infinity) > (best.line ?? Infinity) && /syntax error/.test(best.reason) ? each : best,
  );
  const missing = /^unknown module '(.*)'/.exec(reason)?.[1];
  if (missing)
    throw new InputError(
      `there is no module or cell ${missing}. Define it, give its folder with -y, or its library with -l.`,
      placeAt(line),
    );
  const better = rtl.isSystemVerilog ? betterThan(frontEnds) : undefined;
  const words = reason.replaceAll(`${SOURCE}:`, 'line ');
  throw new UnreadableError(
    `Yosys cannot read this: ${words} ${better ?? 'Mend it, or give a netlist of gates.'}`,
    line ? placeAt(line) : rtl.cue.place,
  );
}

function elaborateWith(
  frontEnd: FrontEnd,
  rtl: Rtl,
  file: string,
  options: ModuleOptions,
  ...pruning: string[]
): Promise<Outcome> {
  const { text, script } = elaborationOf(frontEnd, rtl.roots);
  const record = ['design -push-copy', 'opt_merge', `write_rtlil ${AS_WRITTEN}`, 'design -pop'];
  return runScript(
    frontEnd.yosys,
    [
      ...script,
      'proc -noopt',
      FIND_DRIVERS,
      ...record,
      ...KEEP_DRIVERS,
      ...pruning,
      ...ZERO_UNKNOWNS,
      ...toGates(options),
    ],
    {
      files: { ...rtl.files, ...helpers(), [SOURCE]: rtl.text + text, [BOXES]: `${rtl.boxes.join('\n')}\n` },
      results: [AS_WRITTEN, RESULT],
      place: { file },
    },
  );
}

/** The warnings of a front end that point to a slip of the pen. */
function slipsIn({ results }: Outcome, placeAt: (line?: number) => Place): string[] {
  const found = (results.log ?? '').matchAll(
    /^(?:design\.v:(\d+)\S* )?Warning: (Resizing cell port .*|Range .*out of bounds.*)/gm,
  );
  return [...found].flatMap(([, line, words]) => {
    const [, port, given, width] = /^Resizing cell port (\S+) from (\d+) bits to (\d+)/.exec(words) ?? [];
    if (given === '32') return [];
    const cause = port
      ? `port ${port.replace(/^.*\.(?=.*\.)/, '')} has ${width} bits, and is connected to ${given}; the high bits are cut or filled.`
      : words.replace(/[`\\']/g, '');
    return located(cause, placeAt(Number(line)));
  });
}

function gatesOf(parse: () => Netlist): Netlist {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof BehaviouralError)) throw error;
    const { what, place } = error;
    if (what.includes('$pow'))
      throw new InputError('the exponent of this ** may be negative. Make it unsigned.', place);
    throw new InputError(`Yosys left ${what}, which is no gate. Write this part as plain logic.`, place);
  }
}

/** Reads Yosys JSON. Cells that are more than gates, such as `$add`, go back through Yosys. */
export async function readYosysJson(text: string, file: string, options: ModuleOptions): Promise<Netlist> {
  try {
    return parseYosysJson(text, file, options);
  } catch (error) {
    if (!(error instanceof BehaviouralError)) throw error;
    const top = options.top === undefined ? '-auto-top' : `-top ${yosysName(options.top, { file })}`;
    const json = await runYosys({
      script: [
        'read_json design.json',
        `hierarchy ${top}`,
        ...toGates(options).filter((pass) => pass !== 'setundef -zero'),
      ],
      files: { ...helpers(), 'design.json': text },
      result: RESULT,
      purpose: `${error.what} is not structural, so this file`,
      place: error.place,
    });
    return gatesOf(() => parseYosysJson(json, file, options));
  }
}
