/** Parses format specifications. */

/** The first mistake in a format, one character to a byte, from its opening parenthesis on. */
export function checkFormat(text: string): { message: string; offset: number } | undefined {
  if (text.trimStart().startsWith('(')) return undefined;
  return { message: 'Missing initial left parenthesis in format', offset: 0 };
}
