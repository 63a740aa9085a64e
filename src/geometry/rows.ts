/** Flat tables of `width` numbers a row, such as points, cells and fields. */

export function rowOf(table: ArrayLike<number>, width: number, row: number): number[] {
  const values: number[] = [];
  for (let i = width * row; i < width * (row + 1); i++) values.push(table[i]);
  return values;
}

/** A new table of the listed rows. */
export function rowsOf<Table extends Int32Array | Float64Array>(table: Table, width: number, rows: Int32Array): Table {
  const kept = new (table.constructor as new (length: number) => Table)(width * rows.length);
  for (let i = 0; i < rows.length; i++)
    for (let k = 0; k < width; k++) kept[width * i + k] = table[width * rows[i] + k];
  return kept;
}
