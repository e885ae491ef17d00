import { INSTALL_SLANG, type Yosys } from './installed.ts';
import { yosysName } from './run.ts';

export const [SOURCE, BOXES] = ['design.v', 'boxes.v'];

/** One way to have Yosys read RTL. */
export interface FrontEnd {
  readonly yosys: Yosys;
  readonly command: 'read_slang' | 'read_verilog' | 'read_verilog -sv';
}

const SLANG_FLAGS = [
  '-j 1 --keep-hierarchy --no-synthesis-define --ignore-timing --ignore-assertions --compat vcs',
  '--unroll-limit 10000000 --max-generate-steps 10000000 --max-constexpr-steps 100000000 --max-instance-array 10000000',
  // Only warnings in simulators.
  '-Wno-index-oob -Wno-range-oob -Wno-range-width-oob -Wno-implicit-port-type-mismatch',
].join(' ');

/**
 * The front ends to try in turn. Each language refuses names or forms that the other allows, and a file's name may not tell
 * which it is. For SystemVerilog slang comes first, since Yosys's own reader knows only part of it.
 */
export function frontEndsOf(builds: readonly Yosys[], isSystemVerilog: boolean): FrontEnd[] {
  const withSlang = builds.find(({ hasSlang }) => hasSlang);
  const slang: FrontEnd[] = withSlang ? [{ yosys: withSlang, command: 'read_slang' }] : [];
  const [plain, extended] = (['read_verilog', 'read_verilog -sv'] as const).map((command) => ({
    yosys: builds[0],
    command,
  }));
  return isSystemVerilog ? [...slang, extended, plain] : [plain, ...slang, extended];
}

/** What to install where no front end could read a design. */
export const betterThan = (tried: readonly FrontEnd[]): string | undefined =>
  tried.some(({ command }) => command === 'read_slang') ? undefined : INSTALL_SLANG;

/** The module that holds an instance of each root, since Yosys's own reader takes one top. */
const HOLDER = 'rnsgate_roots';

/** The text to add to the source, and the commands that elaborate `roots` with all below them. */
export function elaborationOf(
  { command }: FrontEnd,
  roots: readonly string[],
): { text: string; script: string[] } {
  if (command === 'read_slang') {
    const tops = roots.map((root) => `--top ${yosysName(root)}`).join(' ');
    return { text: '', script: [`read_slang ${SLANG_FLAGS} ${tops} ${SOURCE} ${BOXES}`] };
  }
  const instances = roots.map((root, i) => `\\${root} root${i} ();`).join(' ');
  // Deferred, a module is built only with the parameters that it gets.
  return {
    text: `module ${HOLDER}; ${instances} endmodule\n`,
    script: [
      `read_verilog ${BOXES}`,
      `${command} -defer -icells ${SOURCE}`,
      `hierarchy -top ${HOLDER}`,
      `delete ${HOLDER}`,
    ],
  };
}
