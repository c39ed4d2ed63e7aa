/** Thrown for code that the compiler leaves to the tree walker on purpose. Its message says why. */
export class Bailout extends Error {}
