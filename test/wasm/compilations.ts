/**
 * What the hot tier did during a run. The walker stands in for code that fails to compile, so output
 * shows nothing of that. Each worker's last message does: see support/environment.js.
 */

const { compilations } = globalThis.outside;

/**
 * Yields the result of one run, and what was compiled for it, as in "while MAIN". Nothing may have
 * failed, and only the `bailouts` may have been left to the walker.
 */
export async function withCompilations(run, bailouts = []) {
  compilations.length = 0;
  const result = await run();
  const name = ({ kind, procedure }) => `${kind} ${procedure}`;
  const others = compilations.filter(({ reason }) => reason !== undefined);
  expect(others.map((one) => `${name(one)} ${one.outcome}: ${one.reason}`)).toEqual(bailouts);
  const made = compilations.filter((one) => !others.includes(one));
  return {
    result,
    compiled: made.filter(({ replaces }) => !replaces).map(name),
    steps: made.map((one) => `${one.outcome} ${name(one)}`),
  };
}

/** The engines must agree. Yields their result, and what `auto` compiled. */
export async function underEveryEngine(run) {
  const tree = await withCompilations(() => run('tree'));
  expect(tree.compiled).toEqual([]);
  const wasm = await withCompilations(() => run('wasm'));
  expect(wasm.result).toEqual(tree.result);
  expect(wasm.compiled).toContainEqual(expect.stringMatching(/^procedure /));
  const auto = await withCompilations(() => run('auto'));
  expect(auto.result).toEqual(tree.result);
  return auto;
}
