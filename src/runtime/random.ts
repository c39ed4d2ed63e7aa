/** RAND and RANDOM_NUMBER, which give gfortran's sequences from the same seeds. */

import { Fault } from '../diagnostics/fault.js';
import { RANDOM_SEED_SIZE } from '../program/services.js';
import type { RuntimeContext } from './context.js';
import { jump, nextFraction, STATE_WORDS, stateFrom } from './random-xoshiro.js';

const STREAMS_LOCK = 1;

/** The words that all threads share: RAND's seed, and the next stream of RANDOM_NUMBER. */
const RAND_SEED = 0;
const STREAMS_SEEDED = 1;
const NEXT_STREAM = 2;

const SEED_BYTES = 4 * RANDOM_SEED_SIZE;

export function createRandomState(): SharedArrayBuffer {
  const state = new SharedArrayBuffer(4 * (NEXT_STREAM + STATE_WORDS));
  new Int32Array(state)[RAND_SEED] = 1;
  return state;
}

const MULTIPLIER = 16807;
const MODULUS = 2 ** 31 - 1;
const RESTART_SEED = 123459876;

function successor(seed: number): number {
  // gfortran takes a negative product as an unsigned one, and 2**64 leaves a remainder of 4.
  const product = MULTIPLIER * seed + (seed < 0 ? 4 : 0);
  return product - Math.floor(product / MODULUS) * MODULUS;
}

/** Park and Miller's generator. All threads draw from one sequence. */
export function createRandServices(state: SharedArrayBuffer) {
  const shared = new Int32Array(state);

  function srand(seed: number): void {
    Atomics.store(shared, RAND_SEED, seed || RESTART_SEED);
  }

  /** A flag of 0 goes on, 1 restarts, and any other is a new seed. */
  function irand(flag: number): number {
    for (;;) {
      const seed = shared[RAND_SEED];
      const next = successor(flag === 1 ? RESTART_SEED : flag || seed);
      if (Atomics.compareExchange(shared, RAND_SEED, seed, next) === seed) return next;
    }
  }

  function rand(flag: number): number {
    return ((irand(flag) - 1) >>> 9) * 2 ** -22;
  }

  return { rand, irand, srand };
}

/** gfortran reverses the user's seed and mixes it with these, so that a poor seed does no harm. */
const SEED_KEYS = [
  0x50c2df49, 0xbd0c5b6e, 0x46e1df38, 0xd46061cd, 0xd6103544, 0xbb4f4d4e, 0x0756ad39, 0x114a583d,
];

function checkSeedSize(keyword: string, length: number): void {
  if (length >= SEED_BYTES) return;
  throw new Fault('bounds', `the ${keyword} array of RANDOM_SEED is too small`, {
    help: `give it ${RANDOM_SEED_SIZE} elements, the number that RANDOM_SEED(SIZE=N) reports`,
  });
}

/** Each thread has a stream of its own, which it takes from the shared state when it first draws. */
export function createRandomNumberServices(
  context: RuntimeContext,
  state: SharedArrayBuffer,
  stream: Uint32Array = new Uint32Array(STATE_WORDS),
) {
  const { memory, locks, settings } = context;
  const shared = new Uint32Array(state);
  const nextStream = shared.subarray(NEXT_STREAM);
  let hasStream = false;

  function takeStream(seed?: ArrayLike<number>): void {
    locks.lock(STREAMS_LOCK);
    if (seed || !shared[STREAMS_SEEDED]) nextStream.set(seed ?? stateFrom(settings.randomSeed));
    shared[STREAMS_SEEDED] = 1;
    stream.set(nextStream);
    jump(nextStream);
    locks.unlock(STREAMS_LOCK);
    hasStream = true;
  }

  function randomNumber(to: number, length: number, elementBytes: number): void {
    if (!hasStream) takeStream();
    const { view } = memory;
    for (let at = to; at < to + length; at += elementBytes) {
      const fraction = nextFraction(stream);
      if (elementBytes === 8) view.setFloat64(at, fraction, true);
      else view.setFloat32(at, Math.floor(fraction * 2 ** 24) * 2 ** -24, true);
    }
    memory.wrote(to, length);
  }

  function randomSeedPut(from: number, length: number): void {
    checkSeedSize('PUT', length);
    memory.reading(from, SEED_BYTES);
    takeStream(
      SEED_KEYS.map((key, i) => key ^ memory.view.getInt32(from + SEED_BYTES - 4 - 4 * i, true)),
    );
  }

  function randomSeedGet(to: number, length: number): void {
    checkSeedSize('GET', length);
    if (!hasStream) takeStream();
    SEED_KEYS.forEach((key, i) =>
      memory.view.setInt32(to + SEED_BYTES - 4 - 4 * i, key ^ stream[i], true),
    );
    memory.wrote(to, SEED_BYTES);
  }

  /** Goes on to a sequence that is new at each call, and differs between runs as their seeds do. */
  function randomSeedReset(): void {
    if (!hasStream) takeStream();
    takeStream(stateFrom(settings.randomSeed + nextFraction(stream) * 2 ** 52));
  }

  return { randomNumber, randomSeedPut, randomSeedGet, randomSeedReset };
}
