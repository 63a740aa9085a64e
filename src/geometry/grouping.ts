/** Row r holds `entries[starts[r]]` up to `entries[starts[r + 1]]`. */
export interface Rows {
  starts: Int32Array;
  entries: Int32Array;
}

/** Groups the positions 0, 1, ... of `keys` by their key, in linear time and keeping their order. */
export function groupByKey(keys: Int32Array, keyCount: number): Rows {
  const starts = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i]]++;
  for (let key = 1; key <= keyCount; key++) starts[key] += starts[key - 1];
  const entries = new Int32Array(keys.length);
  for (let i = keys.length - 1; i >= 0; i--) entries[--starts[keys[i]]] = i;
  return { starts, entries };
}
