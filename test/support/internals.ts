/** The large parts of src/ that several test files use: see environment.js. */

const internals = await globalThis.outside.internals();

export const { compile, execute, exploreOn, FileError, parseSources } = internals;
export const { readSources, settingsOf, stepsOn, translate, withPool } = internals;
