/** `[make(0), make(1), ...]`, `count` long. */
export function times<T>(count: number, make: (index: number) => T): T[] {
  const items: T[] = [];
  for (let index = 0; index < count; index++) items.push(make(index));
  return items;
}

/** Cuts a list into runs of `size` from its start; the last may be shorter. */
export function chunks<T>(items: readonly T[], size: number): T[][] {
  return times(Math.ceil(items.length / size), (i) => items.slice(i * size, (i + 1) * size));
}

/** Joins neighbours, level by level, until one is left. An odd one out passes to the next level. */
export function reduceTree<T>(items: readonly T[], join: (low: T, high: T) => T): T {
  let level = items;
  while (level.length > 1) {
    level = chunks(level, 2).map((pair) => (pair.length === 2 ? join(pair[0], pair[1]) : pair[0]));
  }
  return level[0];
}

/** Every way to take one item from each list. The last list changes fastest. */
export function crossProduct<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}

export function sum(numbers: Iterable<number>): number {
  let total = 0;
  for (const number of numbers) total += number;
  return total;
}

function keptIn<Key, Value>(
  results: Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown },
  compute: (key: Key) => Value,
): (key: Key) => Value {
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key));
    return results.get(key) as Value;
  };
}

/** Remembers a function's result for as long as its argument lives. */
export function cached<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  return keptIn(new WeakMap<Key, Value>(), compute);
}

/** Remembers a function's result for good, so it is for arguments of which there are few. */
export function remembered<Value>(compute: (key: number) => Value): (key: number) => Value {
  return keptIn(new Map<number, Value>(), compute);
}

/** Remembers up to `most` results, each under a text that says all that it depends on. */
export function recent<Value>(most: number): (key: string, compute: () => Value) => Value {
  const results = new Map<string, Value>();
  return (key, compute) => {
    if (results.has(key)) return results.get(key) as Value;
    const value = compute();
    if (results.size >= most) results.clear();
    results.set(key, value);
    return value;
  };
}

/** Remembers the result of a function with no argument. */
export function once<Value>(compute: () => Value): () => Value {
  const kept = remembered(compute);
  return () => kept(0);
}
