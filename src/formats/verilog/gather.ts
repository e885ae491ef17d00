import { resolve } from 'node:path';
import { InputError, located } from '../../support/errors.ts';
import { noteRead } from '../../support/inputs.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { declaratorsOf, packagesIn } from '../behavioural/outline.ts';
import { isVerilog } from '../hdl/kinds.ts';
import { ambiguous, Nearby, peek } from '../hdl/nearby.ts';
import { bundledCells, type HdlOptions } from '../hdl/options.ts';
import { groupsAround, type Project } from '../hdl/project.ts';
import { cellsByName } from '../modules/elaborate.ts';
import { chooseTop } from '../modules/hierarchy.ts';
import { isPhysical } from '../modules/pins.ts';
import { PRIMITIVES } from '../modules/syntax.ts';
import { readText } from '../text-file.ts';
import { type Expanded, Preprocessor } from './directives/preprocess.ts';
import {
  hasPorts,
  instantiated,
  isSame,
  isStub,
  outline,
  parseSource,
  type Source,
  tokensOf,
  type Unit,
} from './source.ts';
import { isName, nameOf } from './tokens.ts';

/** The part of a user's Verilog that a design needs. */
export interface Gathered {
  readonly top: Unit;
  /** By name. A package comes after those that it uses. */
  readonly units: ReadonlyMap<string, Unit>;
  readonly sources: readonly Source[];
  readonly files: readonly string[];
  readonly caveats: readonly string[];
}

const DEFINITION =
  /\/\/.*|\/\*[\s\S]*?\*\/|\b(?:(?:macro)?module|primitive|(package|interface))\s+(?:(?:automatic|static)\s+)?(?:\\(\S+)|([\w$]+))|(`)define\s+(\w+)/g;

/** The names that a text defines. That of a package or an interface ends in `::`, and that of a macro starts with a backtick. */
function* definedIn(text: string, file: string): Generator<string> {
  if (!isVerilog(file)) return;
  for (const [, scope, escaped, plain, tick, macro] of text.matchAll(DEFINITION)) {
    if (macro) yield tick + macro;
    else if (escaped ?? plain) yield (escaped ?? plain) + (scope ? '::' : '');
  }
}

/** Finds the top of a project and all that it needs. `text` stands for the content of a lone file, with none around it. */
export function gather(project: Project, options: HdlOptions, text?: string | Expanded): Gathered {
  const cells = cellsByName(options);
  const topAmong = (units: readonly Unit[], wanted?: string): Unit => {
    const modules = units.filter(({ kind }) => kind === 'module');
    const candidates = modules.map((unit) => ({
      unit,
      name: unit.name,
      uses: instantiated(unit),
      isStub: isStub(unit),
      isTestbench: !hasPorts(unit),
    }));
    const real = candidates.filter(
      ({ name, isStub }) => !isStub || !candidates.some((each) => each.name === name && !each.isStub),
    );
    const distinct = [...new Map(real.toReversed().map((each) => [each.name, each])).values()].reverse();
    return chooseTop(distinct, cells, project.name, wanted).unit;
  };
  if (!project.isFolder) {
    const finder = new Finder(project, project.files, options, text);
    if (options.top !== undefined) finder.seek(options.top);
    return finder.gather(topAmong(finder.units, options.top));
  }
  const all = project.files.flatMap(
    (file) => peek(file, () => new Finder(project, [file], options).units) ?? [],
  );
  // With no module at all, a file that could not be read tells why.
  if (all.length === 0) new Finder(project, project.files, options);
  const { name, source } = topAmong(all, options.top);
  const rivals = all.filter((unit) => unit.name === name && !isStub(unit));
  if (!rivals.every((unit) => isSame(unit, rivals[0])))
    throw ambiguous(
      `module ${name}`,
      rivals.map(({ file }) => file),
      { file: project.name },
    );
  const finder = new Finder(project, [source.file], options);
  return finder.gather(topAmong(finder.units, name));
}

class Finder {
  private readonly sources = new Map<string, Source>();
  private readonly own: ReadonlySet<Source>;
  private readonly byName = new Map<string, Unit[]>();
  private readonly nearby: Nearby;
  private readonly preprocessor: Preprocessor;
  /** The cells of a library that the user gave. */
  private readonly given: ReadonlySet<string>;
  private readonly caveats = new Set<string>();
  private readonly needed = new Map<string, Unit>();

  constructor(
    project: Project,
    files: readonly string[],
    { cells = [] }: HdlOptions,
    text?: string | Expanded,
  ) {
    this.given = new Set(cells.filter((cell) => !bundledCells.has(cell)).map(({ name }) => name));
    this.nearby = new Nearby(text === undefined ? groupsAround(project, files) : [], definedIn);
    const definerOf = (macro: string): string | undefined => {
      const [found = []] = this.nearby.definers(`\`${macro}`);
      return found.length === 1 ? found[0] : undefined;
    };
    this.preprocessor = new Preprocessor({ ...project, definerOf });
    this.own = new Set(files.map((file) => this.load(file, text)));
  }

  get units(): Unit[] {
    return [...this.sources.values()].flatMap(({ units }) => units);
  }

  /** Reads the file that defines a module, if none so far does. */
  seek(name: string): void {
    const [[file] = []] = this.byName.has(name) ? [] : this.nearby.definers(name);
    if (file !== undefined) this.load(file);
  }

  gather(top: Unit): Gathered {
    this.agreed(this.byName.get(top.name)?.filter((unit) => !isStub(unit)) ?? [], top);
    this.need(top, []);
    const units = [...this.needed.values()];
    const sources = [...new Set([top, ...units].map(({ source }) => source))];
    const caveats = sources.flatMap((source) => {
      const remarks = source.remarks.filter(({ offset }) => {
        const unit = source.units.find(({ start, end }) => start < offset && offset < end);
        return !unit || units.includes(unit);
      });
      for (const { error } of remarks) if (error) throw error;
      return remarks.flatMap(({ caveat }) => caveat ?? []);
    });
    const files = new Set([...sources.map(({ file }) => file), ...this.preprocessor.included]);
    for (const file of files) noteRead(file);
    return { top, units: this.needed, sources, files: [...files], caveats: [...caveats, ...this.caveats] };
  }

  private load(file: string, text?: string | Expanded): Source {
    const known = this.sources.get(resolve(file));
    if (known) return known;
    // As in a simulator, a time scale carries over from the file before.
    const before = [...this.sources.values()].at(-1)?.units.at(-1);
    const expanded = typeof text === 'object' ? text : this.preprocessor.expand(file, text ?? readText(file));
    const source = parseSource(expanded, before?.timescale);
    this.sources.set(resolve(file), source);
    for (const unit of source.units)
      this.byName.set(unit.name, [...(this.byName.get(unit.name) ?? []), unit]);
    return source;
  }

  private need(unit: Unit, path: readonly Unit[]): void {
    const known = this.needed.get(unit.name);
    if (known && !isStub(known) && !isStub(unit) && !isSame(known, unit))
      throw ambiguous(`${unit.kind} ${unit.name}`, [known.file, unit.file], unit);
    if (path.includes(unit) || (known && (isStub(unit) || !isStub(known)))) return;
    checkLimit(path.length, LIMITS.nesting, 'levels of hierarchy', unit);
    for (const name of unit.isSetAside ? [] : usesOf(unit, this.byName)) {
      const used = this.definitionOf(name, unit);
      if (used) this.need(used, [...path, unit]);
    }
    this.needed.set(unit.name, unit);
  }

  /** First the user's own file; then a library that was given; then the files around. An empty stub comes last. */
  private definitionOf(wanted: string, user: Unit): Unit | undefined {
    const name = wanted.replace(/::$/, '');
    const isScope = ({ kind }: Unit): boolean => kind === 'package' || kind === 'interface';
    const among = (isWanted: (source: Source) => boolean): Unit | undefined => {
      const units = (this.byName.get(name) ?? []).filter(
        (unit) => isWanted(unit.source) && (name === wanted || isScope(unit)),
      );
      return this.agreed(
        units.filter((unit) => !isStub(unit)),
        user,
      );
    };
    const own = among((source) => source === user.source) ?? among((source) => this.own.has(source));
    const stub = (): Unit | undefined => this.byName.get(name)?.find(isStub);
    if (own && this.given.has(wanted) && this.holdsSequentialTable(own)) return this.setAside(own);
    if (own || this.given.has(wanted)) return own ?? stub();
    const used = this.needed.get(name);
    if (used && !isStub(used) && (name === wanted || isScope(used))) return used;
    for (const key of new Set([wanted, `${name}::`])) {
      for (const files of this.nearby.definers(key, name)) {
        const sources = files.flatMap((file) =>
          files.length === 1 ? this.load(file) : (peek(file, () => this.load(file)) ?? []),
        );
        const found = among((source) => sources.includes(source));
        if (found) return found;
      }
    }
    // A file that was read for another module may include this one.
    return among(() => true) ?? stub();
  }

  /** Vendors' models of flip-flops are built on sequential primitives, which we cannot read. */
  private holdsSequentialTable(unit: Unit, seen = new Set<Unit>()): boolean {
    if (seen.has(unit)) return false;
    if (unit.kind === 'primitive') return tokensOf(unit).some(({ text }) => text === 'reg');
    seen.add(unit);
    return instantiated(unit).some((name) =>
      this.byName.get(name)?.some((each) => this.holdsSequentialTable(each, seen)),
    );
  }

  private setAside(unit: Unit): Unit {
    const cause = `module ${unit.name} is built on a sequential primitive, which is not read`;
    this.caveats.add(located(`${cause}. The library's cell stands in for it, unchecked.`, unit));
    return { ...unit, module: undefined, error: undefined, isSetAside: true };
  }

  /** One of several definitions, which must all be the same. */
  private agreed(units: readonly Unit[], user: Unit): Unit | undefined {
    const [first] = units;
    const other = units.find((unit) => !isSame(unit, first));
    if (!other) return first;
    if (other.file !== first.file)
      throw ambiguous(`${first.kind} ${first.name}`, [first.file, other.file], user);
    const cause = `${first.kind} ${first.name} is already defined on line ${first.line}`;
    throw new InputError(`${cause}. Remove or rename one.`, other);
  }
}

/** The modules that a unit instantiates, and with `::` the packages and interfaces that it may name. */
function usesOf(unit: Unit, known: ReadonlyMap<string, unknown>): Set<string> {
  const scopes = packagesIn(unit.source.loose).map(nameOf);
  if (unit.module) {
    const { shapes } = unit.module.items;
    const types = shapes.flatMap(({ type }, i) =>
      typeof type === 'string' &&
      (known.has(type) || !(type[0] === '$' || PRIMITIVES.has(type) || isPhysical(type, shapes[i])))
        ? type
        : [],
    );
    return new Set([...scopes.map((name) => `${name}::`), ...types]);
  }
  scopes.push(...packagesIn(tokensOf(unit)).map(nameOf));
  const declarations =
    unit.kind === 'module' ? outline(unit).items.filter(({ kind }) => kind === 'declaration') : [];
  for (const { head } of declarations.flatMap(({ tokens }) => declaratorsOf(tokens)))
    if (isName(head[0]) && (head[1]?.text === '.' || (head.length === 1 && !KNOWN_TYPE.test(head[0].text))))
      scopes.push(nameOf(head[0]));
  return new Set([
    ...scopes.filter((name) => name !== unit.name).map((name) => `${name}::`),
    ...instantiated(unit),
  ]);
}

const KNOWN_TYPE = /^(input|output|inout|wire|reg|logic|bit|int|integer|real|tri\w*|supply[01])$/;
