import { nodesAt } from '../../analysis/timing/constrained/clock-network.ts';
import { modelOf } from '../../analysis/timing/timing-graph.ts';
import { FALL, RISE } from '../../library/cell-model.ts';
import { clockPins } from '../../netlist/cells.ts';
import { storageCells, typeOf } from '../../netlist/netlist.ts';
import { matchesPattern } from '../tcl/patterns.ts';
import { elementsOf, textOf, Unsupported, type Value } from '../tcl/values.ts';
import { type Call, command, leavesOf, networkOf, query, type Scene, type SdcCommand } from './call.ts';
import { busOf } from './names.ts';
import type { DesignObject, DesignObjects, ObjectKind } from './objects.ts';
import { filterOf, propertyOf } from './properties.ts';

const KINDS: readonly ObjectKind[] = ['clock', 'port', 'pin', 'cell', 'net'];

const distinct = (objects: readonly DesignObject[]): DesignObject[] => [
  ...new Map(objects.map((object) => [`${object.kind} ${object.name}`, object])).values(),
];

/** What `-of_objects` leads to from one object. */
function neighboursOf(object: DesignObject, kind: ObjectKind, objects: DesignObjects): DesignObject[] {
  if (object.kind === kind) return [object];
  if (kind === 'clock' || object.kind === 'clock')
    throw new Unsupported('-of_objects is not supported with clocks');
  if (object.kind === 'cell')
    return objects.pinsOf(object).flatMap((pin) => neighboursOf(pin, kind, objects));
  if (kind === 'net') return [objects.net(object.net)];
  if (kind === 'port') return objects.ports.filter(({ net }) => net === object.net);
  const pins = object.kind === 'pin' ? [object] : objects.pinsOn(object.net);
  return kind === 'pin' ? pins : pins.map(({ index, isBlock }) => objects.cell(index, isBlock));
}

const getter = (kind: ObjectKind): SdcCommand =>
  query('quiet hierarchical regexp nocase leaf filter= of_objects=', Infinity, (call, scene) => {
    const search = {
      hierarchical: call.has('hierarchical'),
      regexp: call.has('regexp'),
      nocase: call.has('nocase'),
    };
    const owners = call.get('of_objects');
    // Splitting a regular expression as a list would take its backslashes away.
    const asPatterns = (operand: Value): Value =>
      search.regexp && typeof operand === 'string' && !operand.startsWith('{')
        ? (operand.match(/\S+/g) ?? [])
        : operand;
    const found =
      owners !== undefined
        ? call
            .find(owners, ['cell', 'pin', 'net', 'port'])
            .flatMap((object) => neighboursOf(object, kind, scene.objects))
        : call.operands.length === 0
          ? scene.objects.find(kind, '*', search)
          : call.find(call.operands.map(asPatterns), [kind], {
              ...search,
              quiet: call.has('quiet'),
              byName: true,
            });
    const filter = call.get('filter');
    return distinct(filter === undefined ? found : found.filter(filterOf(textOf(filter), scene, search)));
  });

const anyObjects = (call: Call, value: Value = ''): DesignObject[] => call.find(value, KINDS);
const alone = (values: readonly Value[]): Value => (values.length === 1 ? values[0] : values);

const getProperty = query('object_type= class= quiet', 2, (call, scene) => {
  const kind = KINDS.find(
    (each) => each === textOf(call.get('object_type') ?? call.get('class')).replace('instance', 'cell'),
  );
  const found = call.find(call.operands[0] ?? '', kind ? [kind] : KINDS);
  return alone(found.map((object) => propertyOf(object, textOf(call.operands[1]), scene)));
});
const fullNames = query('', 1, (call) => alone(leavesOf(call.operands).map(textOf)));

/** Libraries and designs are known by their names alone. */
const names = query('quiet', Infinity, (call) => leavesOf(call.operands));

function registers(call: Call, scene: Scene): DesignObject[] {
  const { netlist, objects } = scene;
  const option = ['clock', 'rise_clock', 'fall_clock'].find((each) => call.has(each));
  const clocks = option ? call.objects(call.get(option), 'clock').map(({ index }) => index) : [];
  const network = option && networkOf(scene);
  const unwanted = option === 'rise_clock' ? FALL : option === 'fall_clock' ? RISE : undefined;
  return storageCells(netlist).flatMap((index) => {
    const type = typeOf(netlist, index);
    const { arcs, checks } = modelOf(type);
    const [own, other] =
      type.storage === 'latch'
        ? ['level_sensitive', 'edge_triggered']
        : ['edge_triggered', 'level_sensitive'];
    const launches = arcs.filter(({ kind }) => kind === 'clock');
    const isClocked = launches.some(({ from, causes }) => {
      const point = netlist.pinStart[index] + from;
      return (
        !network ||
        nodesAt(network, point, netlist.pins[point]).some(
          ({ clock, clockEdge, edge }) =>
            clocks.includes(clock) && clockEdge !== unwanted && causes.flat().includes(edge),
        )
      );
    });
    if (!isClocked || (call.has(other) && !call.has(own))) return [];
    if (!call.has('data_pins', 'clock_pins', 'async_pins', 'output_pins')) return [objects.cell(index)];
    return objects.pinsOf({ index }).filter(({ isInput }, pin) => {
      if (!isInput || clockPins(type).includes(pin)) return call.has(isInput ? 'clock_pins' : 'output_pins');
      const isAsync =
        arcs.some(({ kind, from }) => kind === 'reset' && from === pin) ||
        checks.some((check) => check.kind === 'recovery' && check.pin === pin);
      return call.has(isAsync ? 'async_pins' : 'data_pins');
    });
  });
}

export const QUERIES: Readonly<Record<string, SdcCommand>> = {
  ...Object.fromEntries(
    KINDS.flatMap((kind) => [`get_${kind}s`, `get_${kind}`].map((name) => [name, getter(kind)])),
  ),
  get_lib_cells: query('quiet', Infinity, (call, { library }) =>
    leavesOf(call.operands).flatMap((pattern) => {
      const wanted = textOf(pattern).replace(/^.*\//, '');
      return library.cells.map(({ name }) => name).filter((name) => matchesPattern(wanted, name));
    }),
  ),
  get_libs: names,
  get_designs: names,
  current_design: command('', 1, () => {}),
  all_clocks: query('', 0, (_, { objects }) => objects.find('clock', '*')),
  all_outputs: query('', 0, (_, { objects }) => objects.ports.filter(({ isInput }) => !isInput)),
  all_inputs: query('no_clocks', 0, (call, { objects, constraints }) => {
    const sources = call.has('no_clocks') ? constraints.clocks.flatMap((clock) => clock.sources) : [];
    return objects.ports.filter(
      ({ isInput, point }) => isInput && !sources.some((source) => source.point === point),
    );
  }),
  all_registers: query(
    'cells data_pins clock_pins async_pins output_pins edge_triggered level_sensitive clock= rise_clock= fall_clock=',
    0,
    registers,
  ),

  get_property: getProperty,
  get_attribute: getProperty,
  get_full_name: fullNames,
  get_object_name: fullNames,
  get_name: query('', 1, (call, { objects }) =>
    alone(anyObjects(call, call.operands[0]).map((object) => objects.localName(object))),
  ),

  sizeof_collection: query('', 1, (call) => String(leavesOf(call.operands).length)),
  index_collection: query(
    '',
    2,
    (call) => elementsOf(call.operands[0])[call.number(call.operands[1], 'an index')] ?? '',
  ),
  add_to_collection: query('unique', 2, (call) => {
    const all = leavesOf(call.operands);
    return call.has('unique') ? [...new Map(all.map((leaf) => [textOf(leaf), leaf])).values()] : all;
  }),
  remove_from_collection: query('intersect', 2, (call) => {
    const others = leavesOf(call.operands.slice(1)).map(textOf);
    const [named, patterns] = [new Set(others), others.filter((name) => /[*?]/.test(name))];
    const isAmong = (name: string): boolean =>
      named.has(name) || named.has(busOf(name)) || patterns.some((pattern) => matchesPattern(pattern, name));
    return leavesOf(call.operands.slice(0, 1)).filter(
      (leaf) => isAmong(textOf(leaf)) === call.has('intersect'),
    );
  }),
  filter_collection: query('regexp nocase', 2, (call, scene) =>
    anyObjects(call, call.operands[0]).filter(
      filterOf(textOf(call.operands[1]), scene, { regexp: call.has('regexp'), nocase: call.has('nocase') }),
    ),
  ),
};
