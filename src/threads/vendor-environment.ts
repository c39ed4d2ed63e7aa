/** SGI's and Compaq's environment variables, as OpenMP's. */

const SCHEDULES: Record<string, (chunk: string) => string> = {
  SIMPLE: () => 'static',
  STATIC: () => 'static',
  INTERLEAVE: (chunk) => `static,${chunk}`,
  INTERLEAVED: (chunk) => `static,${chunk}`,
  GSS: (chunk) => `guided,${chunk}`,
};

export function openMpVariablesFor(
  variables: Readonly<Record<string, string | undefined>>,
): Record<string, string> {
  const { MP_SET_NUMTHREADS, NUM_THREADS, MP_CHUNK } = variables;
  const threads = MP_SET_NUMTHREADS ?? NUM_THREADS;
  const mode = variables.MP_SCHEDTYPE?.trim().toUpperCase();
  const chunk = MP_CHUNK ?? '1';
  return {
    ...(threads && { OMP_NUM_THREADS: threads }),
    ...(mode && { OMP_SCHEDULE: SCHEDULES[mode]?.(chunk) ?? `${mode},${chunk}` }),
  };
}
