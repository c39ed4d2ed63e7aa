/** A Program as it is sent to workers and kept in the cache: each procedure is decoded on first use. */

import type { Codec } from '../host/host.js';
import type { Procedure, Program } from '../program/program.js';

type Code = Pick<Procedure, 'parameters' | 'body'>;

export interface PackedProgram extends Omit<Program, 'procedures'> {
  procedures: (Omit<Procedure, keyof Code> & { start: number; end: number })[];
  /** The Code of all the procedures. Over a shared buffer, it is not copied for each worker. */
  code: Uint8Array;
}

export function inSharedBuffer(pieces: Uint8Array[]): Uint8Array {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const whole = new Uint8Array(new SharedArrayBuffer(length));
  let end = 0;
  for (const piece of pieces) whole.set(piece, (end += piece.length) - piece.length);
  return whole;
}

export function pack(program: Program, codec: Codec): PackedProgram {
  const pieces: Uint8Array[] = [];
  let end = 0;
  const procedures = program.procedures.map(({ parameters, body, ...heading }) => {
    const piece = codec.encode({ parameters, body } satisfies Code);
    pieces.push(piece);
    return { ...heading, start: end, end: (end += piece.length) };
  });
  return { ...program, procedures, code: inSharedBuffer(pieces) };
}

/**
 * A Variable that two procedures use comes back as two equal objects. That is nothing to the engines,
 * but observers tell variables apart by identity, so they are given the Program itself.
 */
export function unpack({ procedures, code, ...rest }: PackedProgram, codec: Codec): Program {
  return {
    ...rest,
    procedures: procedures.map(({ start, end, ...heading }) => {
      let decoded: Code | undefined;
      const decode = () => (decoded ??= codec.decode(code.slice(start, end)) as Code);
      return {
        ...heading,
        get parameters() {
          return decode().parameters;
        },
        get body() {
          return decode().body;
        },
      };
    }),
  };
}
