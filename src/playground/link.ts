/**
 * A link carries a Work in its fragment, which a browser sends to no server. Version 1 is `v1=` and
 * the JSON, in zlib's format, in base64url. The checksum of that format shows a link that was cut.
 */

import { workFrom, type Work } from './work.js';

const VERSION = 1;

/** Mail and chat programs cut longer ones. */
const LONGEST_LINK = 16_000;
const MOST_JSON_BYTES = 2 ** 18;

/** Its message is for the user. */
export class LinkError extends Error {}

async function piped(
  bytes: Uint8Array<ArrayBuffer>,
  through: CompressionStream | DecompressionStream,
): Promise<Uint8Array | undefined> {
  const reader = new Blob([bytes]).stream().pipeThrough(through).getReader();
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  for (let length = 0; length <= MOST_JSON_BYTES;) {
    const { done, value } = await reader.read();
    if (done) return new Uint8Array(await new Blob(pieces).arrayBuffer());
    pieces.push(value);
    length += value.length;
  }
  await reader.cancel();
  return undefined;
}

export async function fragmentOf(work: Work): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(work));
  const packed = await piped(json, new CompressionStream('deflate'));
  const text = packed && btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''));
  if (text === undefined || text.length > LONGEST_LINK || json.length > MOST_JSON_BYTES)
    throw new LinkError(
      'This program and its input are too long for a link. Send the file instead.',
    );
  return `v${VERSION}=${text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

export async function workOfFragment(fragment: string): Promise<Work> {
  const damaged = new LinkError(
    'This link is cut or damaged. Ask for it again, and copy all of it.',
  );
  const oversized = new LinkError('This link is too large to be opened.');
  const [, version, text] = /^v(\d+)=(.*)$/s.exec(fragment) ?? [];
  if (version === undefined) throw damaged;
  if (Number(version) > VERSION) throw new LinkError('This link needs a newer playground.');
  if (text.length > LONGEST_LINK) throw oversized;
  let work: Work | undefined;
  try {
    const packed = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = Uint8Array.from(packed, (byte) => byte.charCodeAt(0));
    const json = await piped(bytes, new DecompressionStream('deflate'));
    if (json === undefined) throw oversized;
    work = workFrom(JSON.parse(new TextDecoder().decode(json)));
  } catch (error) {
    throw error === oversized ? oversized : damaged;
  }
  if (work === undefined) throw damaged;
  return work;
}
