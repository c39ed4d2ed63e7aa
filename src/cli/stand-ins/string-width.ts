/**
 * Stands in for `string-width` in the bundle of yargs. The help is plain ASCII, and that package's
 * Unicode tables take longer to load than a small program takes to run.
 */
export default function asciiWidth(text: string): number {
  return text.length;
}
