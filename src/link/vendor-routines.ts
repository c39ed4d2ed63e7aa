/** SGI's and Compaq's routines for threads, as a library that `--mp` links after all others. */

export const VENDOR_LIBRARY_NAME = '<mp library>';

function query(names: string, type: string, value: string): string[] {
  return names
    .split(' ')
    .map((name) => `${type} function ${name}()\n  use omp_lib\n  ${name} = ${value}\nend`);
}

/** Each heading has its dummy arguments. */
function routine(headings: string, ...body: string[]): string[] {
  const lines = body.map((line) => `  ${line}\n`).join('');
  return headings.split(' ').map((heading) => `subroutine ${heading}\n${lines}end`);
}

const THE_LOCK = ['integer(8) lock', 'logical ready', 'common /mp_the_lock/ lock, ready'];

export function isVendorRoutine(name: string): boolean {
  return /^(?:MPC?_|OTS)/.test(name) && vendorLibrary().toUpperCase().split(/\W+/).includes(name);
}

/** In free form. A caller of Compaq's declares them without the underscore that their true names start with. */
export function vendorLibrary(): string {
  return [
    ...query('mp_my_threadnum mpc_my_threadnum OtsGetThreadNum', 'integer', 'omp_get_thread_num()'),
    ...query(
      'mp_numthreads',
      'integer',
      'merge(omp_get_num_threads(), omp_get_max_threads(), omp_in_parallel())',
    ),
    ...query('OtsGetNumThreads', 'integer', 'omp_get_num_threads()'),
    ...query('OtsGetMaxThreads', 'integer', 'omp_get_max_threads()'),
    ...query('mp_is_master', 'integer', 'merge(1, 0, omp_get_thread_num() == 0)'),
    ...query('mp_in_doacross_loop OtsInParallel', 'logical', 'omp_in_parallel()'),
    ...routine(
      'mp_set_numthreads(n) mp_create(n) OtsSetNumThreads(n) OtsInitParallel(n,attributes)',
      'if (n > 0) call omp_set_num_threads(n)',
    ),
    ...routine(
      'mp_setup mp_destroy mp_block mp_unblock mp_blocktime(n) mp_set_slave_stacksize(n) mpc_destroy OtsStopWorkers',
    ),
    ...routine('mp_barrier', '!$omp barrier'),
    ...routine(
      'mp_setlock',
      ...THE_LOCK,
      'data ready /.false./',
      '!$omp critical (mp_first_lock)',
      'if (.not. ready) call omp_init_lock(lock)',
      'ready = .true.',
      '!$omp end critical (mp_first_lock)',
      'call omp_set_lock(lock)',
    ),
    ...routine('mp_unsetlock', ...THE_LOCK, 'call omp_unset_lock(lock)'),
  ].join('\n');
}
