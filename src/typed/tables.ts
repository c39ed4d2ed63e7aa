/** Tables by the name of a procedure. */

/** One table of several. A spread would give V8 a class to make for each of its hundreds of names. */
export function merged<Table extends object>(...tables: Table[]): Table {
  return Object.assign(Object.create(null), ...tables) as Table;
}
