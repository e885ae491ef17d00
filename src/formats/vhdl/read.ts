import { resolve } from 'node:path';
import { parseInteger } from '../../rns/notation.ts';
import { InputError, located, type Place } from '../../support/errors.ts';
import { noteRead } from '../../support/inputs.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { isVhdl } from '../hdl/kinds.ts';
import { ambiguous, Nearby, peek } from '../hdl/nearby.ts';
import type { HdlOptions } from '../hdl/options.ts';
import { givenParameters } from '../hdl/parameters.ts';
import { groupsAround, loneFile, type Project } from '../hdl/project.ts';
import type { OpenDesign } from '../hdl/read.ts';
import { chooseTop } from '../modules/hierarchy.ts';
import { readText } from '../text-file.ts';
import { openVerilog } from '../verilog/read.ts';
import { crossCheckOf } from './cross-check.ts';
import { runGhdl } from './ghdl.ts';
import { deafProcessesOf, interfaceOf, librariesOf, unitsIn, usesOf, type VhdlUnit } from './units.ts';

const isSecondary = ({ kind }: VhdlUnit): boolean => kind === 'architecture' || kind === 'body';
/** An architecture or a body is sought under its entity's or package's name and a mark. */
const keyOf = (unit: VhdlUnit): string => unit.name.toLowerCase() + (isSecondary(unit) ? '()' : '');
const peekUnits = (file: string): VhdlUnit[] => peek(file, (text) => unitsIn(text, file)) ?? [];

/** Whether the VHDL of a project in two languages holds its top: the entity that is wanted, or any with ports. */
export function hasEntity({ files }: Project, wanted?: string): boolean {
  const entities = files.flatMap(peekUnits).filter(({ kind }) => kind === 'entity');
  return entities.some((unit) =>
    wanted ? keyOf(unit) === wanted.toLowerCase() : interfaceOf(unit, 'port').length > 0,
  );
}

/** Finds what a VHDL design needs. GHDL turns it into Verilog, which is then read like any other. */
export function openVhdl(project: Project, options: HdlOptions): OpenDesign {
  const own = project.files.flatMap((file) =>
    project.isFolder ? peekUnits(file) : unitsIn(readText(file), file),
  );
  const nearby = new Nearby(groupsAround(project, project.files), (text, file) =>
    isVhdl(file) ? unitsIn(text, file).map(keyOf) : [],
  );
  const definitionsOf = (key: string, user: VhdlUnit | Place): VhdlUnit[] => {
    const known = own.filter((unit) => keyOf(unit) === key);
    const [files = []] = known.length > 0 ? [] : nearby.definers(key, key.replace('()', ''));
    const all = [...known, ...files.flatMap(peekUnits).filter((unit) => keyOf(unit) === key)];
    const near = all.filter(({ file }) => resolve(file) === resolve(user.file ?? ''));
    const units = near.length > 0 ? near : all;
    const other = units.find(
      ({ file, text }) =>
        file !== units[0].file && text.replace(/\s/g, '') !== units[0].text.replace(/\s/g, ''),
    );
    if (other) throw ambiguous(`${other.kind} ${other.name}`, [units[0].file, other.file], user);
    return units.filter(({ file }) => file === units[0].file);
  };

  const wanted = options.top?.toLowerCase();
  const libraries = own.flatMap(({ text }) => librariesOf(text));
  const entities = [...own, ...(wanted ? definitionsOf(wanted, {}) : [])].filter(
    ({ kind }) => kind === 'entity',
  );
  if (entities.length === 0)
    throw new InputError('there is no entity in it. Name the design.', { file: project.name });
  const candidates = [...new Map(entities.map((unit) => [keyOf(unit), unit]))].map(([name, unit]) => ({
    name,
    uses: own
      .filter((each) => keyOf(each) === `${name}()`)
      .flatMap((each) => usesOf(each, libraries).map((use) => use.name)),
    isStub: false,
    isTestbench: interfaceOf(unit, 'port').length === 0,
  }));
  const top = definitionsOf(chooseTop(candidates, new Set(), project.name, wanted).name, {
    file: project.name,
  }).at(-1) as VhdlUnit;

  const cells = new Set(options.cells?.map(({ name }) => name.toLowerCase()));
  const [units, seen] = [[] as VhdlUnit[], new Set<string>()];
  const need = (unit: VhdlUnit, depth: number): void => {
    checkLimit(depth, LIMITS.nesting, 'levels of hierarchy', unit);
    seen.add(keyOf(unit));
    libraries.push(...librariesOf(unit.text));
    for (const { name, line, isComponent } of usesOf(unit, libraries)) {
      const place = { file: unit.file, line };
      const used = seen.has(name) ? null : definitionsOf(name, place).at(-1);
      if (used) need(used, depth + 1);
      else if (used === undefined && !(isComponent && cells.has(name)))
        throw new InputError(
          `there is no ${isComponent ? 'entity' : 'package or entity'} ${name} in VHDL. Define it, or give its folder with -y.`,
          place,
        );
    }
    units.push(unit);
    if (!isSecondary(unit)) for (const part of definitionsOf(`${keyOf(unit)}()`, unit)) need(part, depth + 1);
  };
  need(top, 0);
  const files = [...new Set([top, ...units].map(({ file }) => file))];
  for (const file of files) noteRead(file);

  const parameterNames = interfaceOf(top, 'generic').map(({ name }) => name);
  const read: OpenDesign['read'] = async (settings) => {
    const given = [...givenParameters(top, parameterNames, options, settings)];
    const generics = new Map(given.map(([name, text]) => [name, genericOf(name, text, top)]));
    const { verilog, values, simulate } = await runGhdl(top, units, generics);
    const name = [...verilog.matchAll(/ module \\?(\w+)/g)]
      .map(([, each]) => each)
      .find((each) => each.toLowerCase() === keyOf(top));
    const netlist = await openVerilog(
      loneFile(top.file),
      { ...options, top: name, parameter: [] },
      { file: top.file, text: verilog, remarks: [] },
    ).read();
    const caveats = units.flatMap((unit) => {
      const entity = unit.kind === 'architecture' && units.find((each) => `${keyOf(each)}()` === keyOf(unit));
      return [
        ...unit.caveats,
        ...(entity
          ? deafProcessesOf(
              unit,
              interfaceOf(entity, 'port').map((port) => port.name),
            )
          : []),
      ];
    });
    const map = [...generics].map(
      ([name, value]) => `${name} => ${isText(name, top) ? `"${value.replaceAll('"', '""')}"` : value}`,
    );
    const check = caveats.length === 0 ? crossCheckOf(top, map, netlist) : undefined;
    const difference = check?.differenceIn(await simulate(check.text));
    if (difference)
      caveats.push(
        located(
          `${difference}. A verdict is on the gates; write that part more plainly, or use a newer GHDL.`,
          top,
        ),
      );
    for (const caveat of caveats) options.warn?.(caveat);
    const reader = netlist.hdl?.reader ? 'GHDL and Yosys' : 'GHDL';
    const hdl = {
      files,
      reader,
      parameters: values,
      settable: parameterNames,
      caveats: [...caveats, ...(netlist.hdl?.caveats ?? [])],
    };
    return Object.freeze({ ...netlist, hdl });
  };
  return { parameterNames, read };
}

const isText = (name: string, top: VhdlUnit): boolean =>
  /^(string|\w*vector|(un)?signed)\b/i.test(
    interfaceOf(top, 'generic').find((each) => each.name === name)?.type ?? '',
  );

/** GHDL takes an integer, the name of a value, or the characters of a string or a vector. */
function genericOf(name: string, text: string, top: VhdlUnit): string {
  return String((isText(name, top) ? undefined : parseInteger(text)) ?? text.replace(/^"(.*)"$/, '$1'));
}
