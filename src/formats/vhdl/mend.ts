// GHDL 2.0 writes Verilog that is wrong in places: it drops the default of a case, and takes signed operators for
// unsigned ones. Each mend here matches only the faulty form, so the output of a later GHDL passes as it is.

/** The words of Verilog that VHDL leaves free. GHDL would write them unescaped, so it gets them with a suffix. */
const KEYWORDS = new RegExp(
  `\\b(${(
    'always assign automatic buf bufif0 bufif1 byte casex casez cmos defparam disable edge enum forever fork genvar import ' +
      'initial input int join localparam logic macromodule module negedge nmos notif0 notif1 output pmos posedge primitive ' +
      'pulldown pullup reg repeat specify specparam struct supply0 supply1 task tran tri tri0 tri1 triand trior typedef uwire wand wire wor'
  ).replaceAll(' ', '|')})\\b`,
  'gi',
);
const SUFFIX = '_rnsgate';

export const withSafeNames = (vhdl: string): string => vhdl.replace(KEYWORDS, `$1${SUFFIX}`);
export const withOwnNames = (text: string): string => text.replaceAll(SUFFIX, '');

export const lacksDefaults = (verilog: string): boolean =>
  /^ +case \(/m.test(verilog) && !/^ +default:/m.test(verilog);

/** The default of each case, by the name that it assigns, from the same netlist written as VHDL. */
export function defaultsIn(vhdl: string): Map<string, string> {
  const selections = vhdl.matchAll(/^ *with .* select (\w+) <=\n(?:.*,\n)* *(.*) when others;/gm);
  return new Map(
    [...selections].map(([, target, value]) => {
      const [, high, level] = /^\((\d+) downto 0 => '(.)'\)$/.exec(value) ?? [];
      return [target, level ? `{${Number(high) + 1}{1'b${level}}}` : value.replace(/^'(.)'$/, "1'b$1")];
    }),
  );
}

/** The nets that are cut from a wider one by a call of `resize`. */
export function resizesIn(verilog: string, textOfFile: (index: string) => string): string[] {
  const cuts = [...verilog.matchAll(/\/\* u(\d+)\.vhd:(\d+):(\d+) +\*\/\n +assign (\w+) = .*\/\/ trunc$/gm)];
  const isResize = ([, file, line, column]: RegExpExecArray): boolean =>
    /^resize\b/i.test(
      textOfFile(file)
        .split('\n')
        [Number(line) - 1]?.slice(Number(column) - 1) ?? '',
    );
  return cuts.filter(isResize).map((cut) => cut[4]);
}

/** The nets that are cut from a signed one, which only GHDL's raw netlist tells. */
export const signedCutsIn = (raw: string): Set<string> =>
  new Set([...raw.matchAll(/%(\d+):\$o\S* := \$strunc/g)].map(([, net]) => `n${net}_o`));

interface Mends {
  readonly defaults: ReadonlyMap<string, string>;
  /** Whether the user wrote any X. If not, one in a default is GHDL's, for a case that is complete. */
  readonly hasUnknowns: boolean;
  /** These keep their sign bit. */
  readonly signedResizes: ReadonlySet<string>;
}

export function mended(verilog: string, { defaults, hasUnknowns, signedResizes }: Mends): string {
  const widths = new Map(
    [...verilog.matchAll(/^ *wire \[(\d+):0\] (n\d+_o);/gm)].map(([, high, name]) => [name, high]),
  );
  return (
    verilog
      .replace(/^( +\d+'b[01]+: (\w+) <= .*\n)(?= +endcase)/gm, (row, _, target) => {
        const value = defaults.get(target);
        if (value === undefined) return row;
        return `${row}default: ${target} <= ${hasUnknowns ? value : value.replace(/(?<=^"[01X]*|'b)X/g, '0')};\n`;
      })
      .replace(/assign (\w+) = (\S+)\[(\d+):0\]; +\/\/ trunc$/gm, (cut, y, x, high) =>
        signedResizes.has(y)
          ? `assign ${y} = {$signed(${x}) < 0${high === '0' ? '' : `, ${x}[${high - 1}:0]`}};`
          : cut,
      )
      // A register with a reset loses its initial value, which only its signal has.
      .replace(
        /^ +\w+ = (n\d+_q); \/\/ \(isignal\)\n +initial\n +\w+( <= .*)/gm,
        (signal, register, value) =>
          verilog.includes(`initial\n    ${register} <=`) ? signal : `${signal} initial ${register}${value}`,
      )
      .replace(/"([01XZ]+)"/g, (_, digits) => `${digits.length}'b${digits}`)
      .replace(/= \$signed\((\S+)\) >> /g, '= $signed($1) >>> ')
      .replace(/= ([^\s$]+) ([/%]) ([^\s$]+); \/\/ (sdiv|srem)$/gm, '= $signed($1) $2 $signed($3);')
      .replace(
        /assign (\w+) = (?:\$signed\()?([^\s$)]+)\)? % (?:\$signed\()?([^\s$)]+)\)?; \/\/ smod$/gm,
        (_, y, a, b) => {
          // VHDL's mod takes the sign of the divisor, and Verilog's % that of the dividend.
          const [high, rest] = [widths.get(y) ?? 0, `${y}_rem`];
          const differs = /^\d+'b0/.test(b)
            ? `${rest}[${high}]`
            : `${rest} != 0 && ${rest}[${high}] != ($signed(${b}) < 0)`;
          return `wire [${high}:0] ${rest} = $signed(${a}) % $signed(${b}); assign ${y} = ${differs} ? ${rest} + ${b} : ${rest};`;
        },
      )
      .replace(
        /^ +(\w+) <= std_logic_vector\(abs \$signed\((\S+)\)\);/gm,
        'assign $1 = $signed($2) < 0 ? -$2 : $2;',
      )
      .replace(/^ +(\w+) <= (\S+) when (.*) else (\S+);/gm, 'assign $1 = $3 ? $2 : $4;')
      .replace(new RegExp(String.raw`\b\w+${SUFFIX}\w*`, 'g'), (name) => `\\${withOwnNames(name)} `)
  );
}
