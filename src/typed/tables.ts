/** Tables by the name of a procedure. */

type All<Tables> = Tables extends [infer First, ...infer Rest] ? First & All<Rest> : unknown;

/** One table of several. A spread would give V8 a class to make for each of its hundreds of names. */
export function merged<Tables extends object[]>(...tables: Tables): All<Tables> {
  return Object.assign(Object.create(null), ...tables) as All<Tables>;
}
