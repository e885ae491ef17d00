import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError, located, type Place } from '../../../support/errors.ts';
import { checkLimit, LIMITS } from '../../../support/limits.ts';
import { isPlainFile } from '../../hdl/kinds.ts';
import { readText } from '../../text-file.ts';
import { type Macro, parseDefinition, substitute } from './macros.ts';

/** What is wrong or doubtful at an offset of the text. It counts only if the design needs that part. */
export interface Remark {
  readonly offset: number;
  readonly error?: InputError;
  readonly caveat?: string;
}

/** A text with its includes and macros expanded. Lines keep their numbers; `` `line `` marks where a file changes. */
export interface Expanded {
  readonly file: string;
  readonly text: string;
  readonly remarks: readonly Remark[];
}

export interface PreprocessorOptions {
  readonly defines?: ReadonlyMap<string, string>;
  readonly includeFolders?: readonly string[];
  /** The file that defines a macro which is used with no definition. */
  readonly definerOf?: (macro: string) => string | undefined;
}

/** A file, or the body of a macro, whose text then stays on the line of its use. */
interface Frame {
  readonly file: string;
  readonly text: string;
  readonly macro?: string;
  at: number;
  line: number;
}

interface Condition {
  readonly place: Place;
  readonly start: number;
  isActive: boolean;
  isSettled: boolean;
  asksSynthesis: boolean;
}

const NOTABLE = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\\n]|\\[\s\S])*"|\\\S+|`\w*/g;
const pragma = (state: string): string =>
  String.raw`\/[/*]\s*(?:synopsys|synthesis|pragma|cadence|xilinx|altera)\s+(?:translate|synthesis)[_ ]${state}\b`;
const PRAGMA_OFF = new RegExp(`^${pragma('off')}`, 'i');
const PRAGMA_ON = new RegExp(`(?=${pragma('on')})|$`, 'gi');
const WITHOUT_ARGUMENTS =
  /^((end)?celldefine|resetall|nounconnected_drive|end_keywords|(end)?protect|delay_mode_\w+|(no)?suppress_faults|(en|dis)able_portfaults)$/;
const WITH_ARGUMENTS =
  /^(default_(nettype|decay_time|trireg_strength)|unconnected_drive|line|pragma|begin_keywords|uselib)$/;

/** Verilog's directives. Every reader gets its text from here, so all see the same design. Macros carry over from file to file. */
export class Preprocessor {
  /** The files that were included, or read for their macros. */
  readonly included = new Set<string>();
  private readonly macros = new Map<string, Macro>([['SYNTHESIS', { body: '1' }]]);
  private readonly frames: Frame[] = [];
  private output = { pieces: [] as string[], length: 0, remarks: [] as Remark[], includes: 0, uses: 0 };

  constructor(private readonly options: PreprocessorOptions = {}) {
    for (const [name, body] of options.defines ?? []) this.macros.set(name, { body });
  }

  expand(file: string, text: string): Expanded {
    const outer = this.output;
    this.output = { pieces: [], length: 0, remarks: [], includes: 0, uses: 0 };
    try {
      this.scan({ file, text, at: 0, line: 1 });
      return { file, text: this.output.pieces.join(''), remarks: this.output.remarks };
    } finally {
      this.output = outer;
    }
  }

  private scan(frame: Frame): void {
    const { text } = frame;
    const conditions: Condition[] = [];
    const isActive = (): boolean => conditions.at(-1)?.isActive ?? true;
    // A large netlist has a few directives at its head, if any.
    const last = Math.max(
      text.lastIndexOf('`'),
      /(translate|synthesis)[_ ]off/i.test(text) ? text.length : -1,
    );
    this.frames.push(frame);
    try {
      for (let from = 0; from <= last; ) {
        NOTABLE.lastIndex = from;
        const found = NOTABLE.exec(text);
        if (!found) break;
        from = NOTABLE.lastIndex;
        const isDirective = found[0][0] === '`';
        if (!isDirective && !(isActive() && PRAGMA_OFF.test(found[0]))) continue;
        this.pass(frame, found.index, isActive());
        this.pass(frame, from, false);
        const name = found[0].slice(1);
        if (!isDirective) this.hide(frame);
        else if (/^(ifn?def|elsif|else|endif)$/.test(name)) this.branch(frame, name, conditions);
        else if (isActive()) this.directive(frame, name);
        from = frame.at;
      }
      const open = conditions.at(-1);
      if (open) throw new InputError('this `ifdef never ends. Close it with `endif.', open.place);
      this.pass(frame, text.length, true);
    } finally {
      this.frames.pop();
    }
  }

  /** Moves on to `end`, and writes either the text or only its line ends. */
  private pass(frame: Frame, end: number, isKept: boolean): void {
    const piece = frame.text.slice(frame.at, end);
    frame.at = end;
    let lines = 0;
    if (!frame.macro && (!isKept || end < frame.text.length))
      for (let at = piece.indexOf('\n'); at >= 0; at = piece.indexOf('\n', at + 1)) lines++;
    frame.line += lines;
    this.write(!isKept ? '\n'.repeat(lines) : frame.macro ? piece.replaceAll('\n', ' ') : piece);
  }

  private take(frame: Frame, pattern: RegExp): string {
    pattern.lastIndex = frame.at;
    const [text] = pattern.exec(frame.text) ?? [''];
    this.pass(frame, frame.at + text.length, false);
    return text.trim();
  }

  private write(text: string): void {
    this.output.pieces.push(text);
    this.output.length += text.length;
    if (this.output.length > LIMITS.fileBytes)
      checkLimit(this.output.length, LIMITS.fileBytes, 'bytes of expanded text', this.frames[0]);
  }

  private remark(remark: Omit<Remark, 'offset'>): void {
    this.output.remarks.push({ ...remark, offset: this.output.length });
  }

  private branch(frame: Frame, name: string, conditions: Condition[]): void {
    const place = { file: frame.file, line: frame.line };
    const macro = name === 'else' || name === 'endif' ? undefined : this.take(frame, /\s*\w+/y);
    if (macro === '') throw new InputError(`\`${name} names no macro. Give it one name.`, place);
    if (name.startsWith('if')) {
      const isSettled = conditions.at(-1)?.isActive === false;
      conditions.push({ place, start: frame.at, isActive: false, isSettled, asksSynthesis: false });
    }
    const open = conditions.at(-1);
    if (!open) throw new InputError(`\`${name} has no \`ifdef before it. Remove it.`, place);
    open.asksSynthesis ||=
      macro === 'SYNTHESIS' && !open.isSettled && this.macros.has(macro) && !this.options.defines?.has(macro);
    open.isActive = !open.isSettled && (!macro || this.macros.has(macro) !== (name === 'ifndef'));
    open.isSettled ||= open.isActive;
    if (name !== 'endif') return;
    conditions.pop();
    if (!open.asksSynthesis || onlyChecks(frame.text.slice(open.start, frame.at))) return;
    const cause = 'SYNTHESIS is taken as defined, so what simulators run here goes unchecked';
    this.remark({ caveat: located(`${cause}. Give -D SYNTHESIS to say that this is meant.`, open.place) });
  }

  /** Leaves out what lies between `translate_off` and `translate_on`. Quartus keeps the tables of its cells there. */
  private hide(frame: Frame): void {
    PRAGMA_ON.lastIndex = frame.at;
    const end = (PRAGMA_ON.exec(frame.text) as RegExpExecArray).index;
    const hidden = frame.text.slice(frame.at, end);
    if (/^\s*defparam\b/.test(hidden) && hidden.split(';').every((each) => /^\s*(defparam\b|$)/.test(each)))
      return;
    const cause =
      'the text up to translate_on is left out, as in synthesis, so what simulators run there goes unchecked';
    if (!onlyChecks(hidden) && !this.options.defines?.has('SYNTHESIS'))
      this.remark({ caveat: located(`${cause}. Give -D SYNTHESIS to say that this is meant.`, frame) });
    this.pass(frame, end, false);
  }

  private directive(frame: Frame, name: string): void {
    if (name === 'define') {
      const place = { file: frame.file, line: frame.line };
      this.macros.set(
        ...parseDefinition(this.take(frame, /(?:.*\\[ \t]*\n)*(?:\/\*[\s\S]*?\*\/|\/\/.*|.)*/y), place),
      );
    } else if (name === 'undef') this.macros.delete(this.take(frame, /\s*\w+/y));
    else if (name === 'undefineall') this.macros.clear();
    else if (name === 'include') this.include(frame);
    else if (name === 'timescale') this.write('`timescale');
    else if (name === '__LINE__') this.write(String(frame.line));
    else if (name === '__FILE__') this.write(JSON.stringify(frame.file));
    else if (this.macros.has(name)) this.use(frame, name);
    else if (WITH_ARGUMENTS.test(name)) this.take(frame, name === 'default_nettype' ? /\s*\w+/y : /[^\n/]*/y);
    else if (!WITHOUT_ARGUMENTS.test(name)) this.use(frame, name);
  }

  private use(frame: Frame, name: string): void {
    const { file, line } = frame;
    const definer = this.macros.has(name) ? undefined : this.options.definerOf?.(name);
    if (
      definer &&
      !this.included.has(definer) &&
      !this.frames.some((each) => resolve(each.file) === resolve(definer))
    ) {
      this.included.add(definer);
      this.expand(definer, readText(definer));
    }
    const macro = this.macros.get(name);
    if (!macro) {
      const mend = `Define it with -D ${name}=VALUE, or include the file that does.`;
      this.remark({ error: new InputError(`the macro \`${name} is not defined. ${mend}`, frame) });
      return;
    }
    if (this.frames.length > LIMITS.nesting)
      throw new InputError(`the macro \`${name} expands to itself without end. Mend its definition.`, frame);
    checkLimit(++this.output.uses, LIMITS.macroUses, 'uses of macros', frame);
    const { text, end } = substitute(name, macro, frame.text, frame.at, frame);
    this.scan({ file, line, text, macro: name, at: 0 });
    this.pass(frame, end, false);
  }

  private include(frame: Frame): void {
    const given = this.take(frame, /\s*(?:"[^"\n]*"|<[^>\n]*>|`\w+)/y);
    const wanted = (given[0] === '`' ? (this.macros.get(given.slice(1))?.body ?? '') : given).slice(1, -1);
    const folders = [
      dirname(frame.file),
      ...(this.options.includeFolders ?? []),
      dirname(this.frames[0].file),
      '.',
    ];
    const name = wanted.replaceAll('\\', '/');
    const file = (isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name))).find(isPlainFile);
    if (!file) {
      const cause = `the included file ${JSON.stringify(wanted)} is not found`;
      this.remark({ error: new InputError(`${cause}. Give its folder with -I.`, frame) });
      return;
    }
    // Once round is no fault, since a guard may end it there.
    const open = this.frames.filter(({ macro }) => !macro).map((each) => each.file);
    const rounds = open.flatMap((each, i) => (resolve(each) === resolve(file) ? i : []));
    if (rounds.length > 1) {
      const circle = [...open.slice(rounds[1]), file].join(' -> ');
      throw new InputError(`files include each other without end: ${circle}. Remove one \`include.`, frame);
    }
    checkLimit(open.length, LIMITS.nesting, 'levels of included files', frame);
    checkLimit(++this.output.includes, LIMITS.includedFiles, 'included files', frame);
    this.included.add(file);
    this.write(lineMark({ file, line: 1 }));
    this.scan({ file, text: readText(file), at: 0, line: 1 });
    this.write(`\n${lineMark(frame)}`);
  }
}

/** Tells the lexer where the text after it stands. */
export const lineMark = ({ file, line }: Place): string => `\`line ${line} ${JSON.stringify(file)} `;

/** What is left of checks once their brackets are replaced by `%`. */
const CHECKING =
  /\b(?:begin|end)\s*:\s*\w+|\b\w+\s*:|\$(?!readmem|deposit)\w+|`\w*assert\w*|#\s*\d*|[;%@*]|\b(?:always\w*|initial|final|begin|end|if|else|for|assert|assume|cover|property|(?:end)?generate)\b/gi;

/** Whether a text only prints, asserts or tests, and so cannot change what a design computes. */
function onlyChecks(text: string): boolean {
  let bare = text
    .replace(
      /\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"|`(?:ifn?def|elsif)\s+\w+|`(?:else|endif|timescale.*)/g,
      ' ',
    )
    .replace(/\bmodule\s+\w+\s*(?:\(\s*\))?\s*;[\s\S]*?\bendmodule\b/g, ' ');
  for (let depth = 0; depth < LIMITS.nesting && /\([^()]*\)/.test(bare); depth++)
    bare = bare.replace(/\([^()]*\)/g, ' % ');
  return bare.replace(CHECKING, '').trim() === '';
}
