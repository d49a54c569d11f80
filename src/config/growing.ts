/**
 * For a directive that adds to a list or a table of its own section. Copying on each line would make a blocklist of
 * 50,000 lines take minutes, so what these functions made earlier is changed in place. Never use them in a merge.
 */

const growing = new WeakSet<object>();
let keepsEveryState = false;

/** From now on each line leaves the collections of earlier lines as they were, for `explain` to look at. */
export function keepHistory(): void {
  keepsEveryState = true;
}

export const keepsHistory = (): boolean => keepsEveryState;

function markGrowing<T extends object>(collection: T): T {
  if (!keepsEveryState) growing.add(collection);
  return collection;
}

const writableList = <T>(own: readonly T[] = []): T[] => (growing.has(own) ? (own as T[]) : markGrowing([...own]));

export function append<T>(own: readonly T[] | undefined, items: readonly T[]): readonly T[] {
  const list = writableList(own);
  for (const item of items) list.push(item);
  return list;
}

export function replaceLast<T>(own: readonly T[], item: T): readonly T[] {
  const list = writableList(own);
  list[list.length - 1] = item;
  return list;
}

export function put<K, V>(own: ReadonlyMap<K, V> | undefined, key: K, value: V): ReadonlyMap<K, V> {
  return (own && growing.has(own) ? (own as Map<K, V>) : markGrowing(new Map(own))).set(key, value);
}
